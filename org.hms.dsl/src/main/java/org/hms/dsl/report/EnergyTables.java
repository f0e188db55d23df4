package org.hms.dsl.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;

/** The report's account of where the energy goes: by kind, and by cluster, level and sleep state. */
final class EnergyTables {
    private static final int RANGE_BANDS = 10;
    private static final String IDLE_COLOUR = "#c2c7cd";
    private static final String SLEEP_COLOUR = "#8f9fd8";

    private static final Map<String, String> MEANINGS = Map.of(
            "work",
            "cores that run a slice",
            "idle",
            "cores that are awake with nothing to run",
            "base",
            "the clusters' own power while they are awake",
            "sleep",
            "cores and clusters while they sleep",
            "waking",
            "what entering and leaving the sleeps costs on top",
            "devices",
            "devices while jobs wait for them");

    private final VerifiedTable table;
    private final Timeline timeline;
    private final Markup page;
    private final double tick;
    private final double horizon;

    /** One level, or the nearby frequencies of a range. */
    private record Band(double low, double high, double seconds, double joules) {
        Band plus(Band other) {
            return new Band(
                    Math.min(low, other.low),
                    Math.max(high, other.high),
                    seconds + other.seconds,
                    joules + other.joules);
        }
    }

    EnergyTables(VerifiedTable table, Timeline timeline, Markup page) {
        this.table = table;
        this.timeline = timeline;
        this.page = page;
        tick = table.schedule().tick().toDouble();
        horizon = table.schedule().horizon().toDouble();
    }

    void write() {
        if (Measures.hasChipPower(table.specification())) {
            page.add("<section id=\"energy-split\">\n<h2>Energy by kind</h2>\n");
            page.table("Kind", "Spent by", "Energy", "Share of energy", "");
            Measures.energy(table.audit())
                    .forEach((kind, joules) -> page.row(
                            kind,
                            MEANINGS.getOrDefault(kind, ""),
                            Figures.si(joules, "J"),
                            Figures.percent(share(joules)),
                            Markup.bar(share(joules), Palette.cluster(0))));
            page.total("total", "", total(), "100.0%", "").endTable().add("</section>\n");
        }
        page.add("<section id=\"energy\">\n<h2>Energy by cluster and level</h2>\n");
        page.table("Cluster", "Level", "Share of core time", "Energy", "Share of energy", "");
        int index = 0;
        for (Cluster cluster : table.system().platform().clusters()) {
            cluster(cluster, Palette.cluster(index++));
        }
        double devices = table.audit().energySplit().devices();
        if (devices > 0) {
            page.row(
                    "devices",
                    "",
                    "",
                    Figures.si(devices, "J"),
                    Figures.percent(share(devices)),
                    Markup.bar(share(devices), IDLE_COLOUR));
        }
        page.total("total", "", "", total(), "100.0%", "").endTable();
        if (table.specification().canSleep()) {
            page.add("<p class=\"hint\">The energy of a sleep state includes entering and leaving it.</p>\n");
        }
        page.add("</section>\n");
    }

    /** What is left awake is counted in ticks, so that it is exactly 0 for a cluster that never wakes. */
    private void cluster(Cluster cluster, String colour) {
        double coreTime = horizon * cluster.cores();
        Map<Double, Band> bands = new TreeMap<>();
        long busy = 0;
        for (Timeline.Point point : timeline.points) {
            if (point.cluster.name().equals(cluster.name())) {
                Band band = new Band(point.hertz, point.hertz, point.ticks * tick, point.ticks * tick * point.watts);
                double share = point.hertz / cluster.topFrequency().toDouble();
                bands.merge(cluster.range() == null ? point.hertz : Math.ceil(RANGE_BANDS * share), band, Band::plus);
                busy += point.ticks;
            }
        }
        for (Band band : bands.values()) {
            row(cluster, Figures.span(band.low(), band.high(), "Hz"), band.seconds() / coreTime, band.joules(), colour);
        }
        double idlePower = cluster.idlePower().toDouble();
        long ticks = table.schedule().horizonTicks();
        double idle = tick * (ticks * cluster.cores() - busy - sleeps(cluster, false, idlePower, coreTime));
        row(cluster, "idle", idle / coreTime, idle * idlePower, IDLE_COLOUR);
        double base = table.specification().power(cluster.name()).base().toDouble();
        double awake = tick * (ticks - sleeps(cluster, true, base, horizon));
        if (base > 0) {
            row(cluster, "base", awake / horizon, awake * base, IDLE_COLOUR);
        }
    }

    /** Adds a row for each state that the cores, or the cluster itself, sleep in. Returns the ticks asleep. */
    private long sleeps(Cluster cluster, boolean own, double awakePower, double wholeTime) {
        Map<SleepState, List<Sleep>> byState = table.schedule().sleeps().stream()
                .filter(sleep -> sleep.cluster().equals(cluster.name()) && (sleep.core() == null) == own)
                .collect(Collectors.groupingBy(
                        sleep -> Measures.state(table.specification(), sleep),
                        LinkedHashMap::new,
                        Collectors.toList()));
        long total = 0;
        for (Map.Entry<SleepState, List<Sleep>> entry : byState.entrySet()) {
            SleepState state = entry.getKey();
            long ticks = entry.getValue().stream().mapToLong(Sleep::length).sum();
            double seconds = ticks * tick;
            long wakings = entry.getValue().stream()
                    .filter(sleep -> sleep.length() < table.schedule().horizonTicks())
                    .count();
            double power = state.power().toDouble();
            double joules = seconds * power
                    + wakings * (awakePower - power) * state.residency().toDouble();
            String label = (own ? "cluster" : "core") + " sleep " + state.name() + ", "
                    + Words.count(entry.getValue().size(), "time");
            row(cluster, label, seconds / wholeTime, joules, SLEEP_COLOUR);
            total += ticks;
        }
        return total;
    }

    private void row(Cluster cluster, String level, double timeShare, double joules, String colour) {
        page.row(
                cluster.name(),
                level,
                Figures.percent(timeShare),
                Figures.si(joules, "J"),
                Figures.percent(share(joules)),
                Markup.bar(share(joules), colour));
    }

    private String total() {
        return Figures.si(table.schedule().energy(), "J");
    }

    private double share(double joules) {
        return table.schedule().energy() > 0 ? joules / table.schedule().energy() : 0;
    }
}
