package org.hms.importers.draft;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.hms.importers.input.Names;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.jspecify.annotations.Nullable;

/** A cluster as a reader fills it in. */
public final class ClusterDraft {
    /** Stands in where a file has no power figures. */
    public static final Quantity PLACEHOLDER_POWER = Unit.MW.of(1000);

    /**
     * One operating point.
     *
     * @param estimated whether no file gives its power, which {@link Boards#complete} then fills in
     */
    public record Level(
            Quantity frequency, Quantity power, @Nullable Quantity voltage, boolean estimated) {}

    public final String name;

    /** The operating system's numbers of those of its cores that the file names. */
    public final List<Integer> cpus = new ArrayList<>();

    /** By frequency in hertz. */
    public final NavigableMap<BigDecimal, Level> levels = new TreeMap<>();

    public final List<SleepDraft> sleeps = new ArrayList<>();

    /** States that only some of its cores list. They lend their times to a power table's states of the same names. */
    public final List<SleepDraft> partialSleeps = new ArrayList<>();

    /** In hertz, the frequencies that the board says it has, with whether each can be held. */
    public final NavigableMap<BigDecimal, Boolean> offered = new TreeMap<>();

    /** Other clusters on the same clock. */
    public final List<ClusterDraft> clockMates = new ArrayList<>();

    public int cores = 1;
    public boolean sharedClock;

    public @Nullable BigDecimal performance;

    public @Nullable Quantity idle;

    public @Nullable Quantity base;

    public @Nullable Quantity switchTime;

    public ClusterDraft(String name) {
        this.name = name;
    }

    public static ClusterDraft placeholder(String name, int cores, Quantity frequency) {
        ClusterDraft cluster = new ClusterDraft(name);
        cluster.cores = cores;
        cluster.add(new Level(frequency, PLACEHOLDER_POWER, null, false));
        return cluster;
    }

    /**
     * Scales performances so that the largest is 1. They are rounded down, so that no core seems
     * faster than it is.
     */
    public static void normalise(List<ClusterDraft> clusters, int decimals) {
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
    public static void number(List<ClusterDraft> clusters) {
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
    public boolean takesAsOwnClock(ClusterDraft other) {
        return !sharedClock
                && clockMates.isEmpty()
                && levels.equals(other.levels)
                && sleeps.equals(other.sleeps)
                && Objects.equals(performance, other.performance)
                && Objects.equals(switchTime, other.switchTime);
    }

    /** Adds a power table's state. Of its times and those of the board's state of that name, the longer hold. */
    void addMeasured(SleepDraft measured) {
        for (int i = 0; i < sleeps.size(); i++) {
            if (sleeps.get(i).isNamedLike(measured)) {
                sleeps.set(i, sleeps.get(i).with(measured));
                return;
            }
        }
        sleeps.add(partialSleeps.stream()
                .filter(measured::isNamedLike)
                .reduce(measured, (state, partial) -> partial.with(state)));
    }

    /** Cycles in a second at a frequency in hertz, counted on a core of performance 1. */
    BigDecimal speed(BigDecimal hertz) {
        return performance == null ? hertz : hertz.multiply(performance);
    }

    /** The frequency at which a core of the highest performance has speed 1, rounded up. */
    static Quantity fullSpeed(List<ClusterDraft> clusters) {
        BigDecimal fastest = BigDecimal.ZERO;
        BigDecimal best = BigDecimal.ZERO;
        for (ClusterDraft cluster : clusters) {
            fastest = fastest.max(cluster.speed(cluster.levels.lastKey()));
            best = best.max(cluster.speed(BigDecimal.ONE));
        }
        return Unit.HZ.of(fastest.divide(best, 0, RoundingMode.UP)).in(Unit.MHZ);
    }

    /** Adds a level. Returns false if its frequency was there, and keeps the higher power then. */
    public boolean add(Level level) {
        Level earlier = levels.get(level.frequency().base());
        if (earlier == null || earlier.power().base().compareTo(level.power().base()) < 0) {
            levels.put(level.frequency().base(), level);
        }
        return earlier == null;
    }

    public void write(StringBuilder out) {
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
