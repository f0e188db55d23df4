package org.hms.importers;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A cluster as a reader fills it in. */
final class ClusterDraft {
    /** Stands in where a file has no power figures. */
    static final Quantity PLACEHOLDER_POWER = Unit.MW.of(1000);

    /**
     * One operating point.
     *
     * @param estimated whether no file gives its power, which {@link Boards#complete} then fills in
     */
    record Level(
            Quantity frequency, Quantity power, @Nullable Quantity voltage, boolean estimated) {}

    final String name;

    /** The operating system's numbers of those of its cores that the file names. */
    final List<Integer> cpus = new ArrayList<>();

    /** By frequency in hertz. */
    final NavigableMap<BigDecimal, Level> levels = new TreeMap<>();

    final List<SleepDraft> sleeps = new ArrayList<>();

    /** Other clusters on the same clock. */
    final List<ClusterDraft> clockMates = new ArrayList<>();

    int cores = 1;
    boolean sharedClock;

    @Nullable
    BigDecimal performance;

    @Nullable
    Quantity idle;

    @Nullable
    Quantity base;

    @Nullable
    Quantity switchTime;

    ClusterDraft(String name) {
        this.name = name;
    }

    static ClusterDraft placeholder(String name, int cores, Quantity frequency) {
        ClusterDraft cluster = new ClusterDraft(name);
        cluster.cores = cores;
        cluster.add(new Level(frequency, PLACEHOLDER_POWER, null, false));
        return cluster;
    }

    /**
     * Scales performances so that the largest is 1. They are rounded down, so that no core seems
     * faster than it is.
     */
    static void normalise(List<ClusterDraft> clusters, int decimals) {
        BigDecimal best = BigDecimal.ZERO;
        for (ClusterDraft cluster : clusters) {
            best = cluster.performance == null ? best : best.max(cluster.performance);
        }
        for (ClusterDraft cluster : clusters) {
            if (cluster.performance != null) {
                cluster.performance = cluster.performance
                        .divide(best, decimals, RoundingMode.DOWN)
                        .max(BigDecimal.ONE.movePointLeft(decimals));
            }
        }
    }

    /** Numbers the cores in order, unless the file has numbered them all. */
    static void number(List<ClusterDraft> clusters) {
        if (clusters.stream().anyMatch(cluster -> cluster.cpus.size() != cluster.cores)) {
            int next = 0;
            for (ClusterDraft cluster : clusters) {
                cluster.cpus.clear();
                while (cluster.cpus.size() < cluster.cores) {
                    cluster.cpus.add(next++);
                }
            }
        }
    }

    /** Whether another cluster's core is just like those of this one, which have a clock each. */
    boolean takesAsOwnClock(ClusterDraft other) {
        return !sharedClock
                && clockMates.isEmpty()
                && levels.equals(other.levels)
                && sleeps.equals(other.sleeps)
                && Objects.equals(performance, other.performance)
                && Objects.equals(switchTime, other.switchTime);
    }

    /** Adds a state with its power. One of the same name keeps its times, if this one has none. */
    void addMeasured(SleepDraft measured) {
        for (int i = 0; i < sleeps.size(); i++) {
            if (Names.valid(sleeps.get(i).name(), "").equalsIgnoreCase(Names.valid(measured.name(), ""))) {
                sleeps.set(
                        i,
                        measured.residency().isPositive()
                                ? measured
                                : sleeps.get(i).withPower(measured.power()));
                return;
            }
        }
        sleeps.add(measured);
    }

    /** Adds a level. Returns false if its frequency was there, and keeps the higher power then. */
    boolean add(Level level) {
        Level earlier = levels.get(level.frequency().base());
        if (earlier == null || earlier.power().base().compareTo(level.power().base()) < 0) {
            levels.put(level.frequency().base(), level);
        }
        return earlier == null;
    }

    void write(StringBuilder out) {
        out.append("cluster ").append(name).append(" {\ncores ").append(cores).append('\n');
        if (idle != null) {
            out.append("idle ").append(idle).append('\n');
        }
        if (performance != null && performance.compareTo(BigDecimal.ONE) != 0) {
            out.append("performance ").append(Quantity.plain(performance)).append('\n');
        }
        if (sharedClock) {
            out.append("clock shared\n");
        }
        if (switchTime != null) {
            out.append("switch ").append(switchTime).append('\n');
        }
        if (base != null) {
            out.append("base ").append(base).append('\n');
        }
        Names states = new Names();
        sleeps.forEach(sleep -> sleep.write(out, states));
        for (Level level : levels.values()) {
            out.append("level ").append(level.frequency()).append(' ').append(level.power());
            Quantity voltage = level.voltage();
            out.append(voltage == null ? "" : " " + voltage.in(Unit.V))
                    .append(level.estimated() ? " // estimate\n" : "\n");
        }
        out.append("}\n");
    }
}
