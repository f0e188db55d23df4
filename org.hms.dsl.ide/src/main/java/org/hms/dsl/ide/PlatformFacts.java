package org.hms.dsl.ide;

import static org.hms.dsl.diagnostics.Words.number;
import static org.hms.dsl.report.Figures.si;
import static org.hms.scheduler.model.Quantities.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;

/** What a hover says of a platform without errors, or of one of its clusters, levels or sleep states. */
final class PlatformFacts {
    private static final int RANGE_SAMPLES = 1000;

    private PlatformFacts() {}

    static List<String> of(Entry entry, Platform platform) {
        if (entry.keyword() == Keyword.PLATFORM) {
            return platform(platform);
        }
        if (entry.keyword() == Keyword.DEVICE) {
            return device(entry);
        }
        Entry declaration =
                entry.keyword() == Keyword.CLUSTER ? entry : entry.parent().orElseThrow();
        Cluster cluster = platform.cluster(declaration.name()).orElseThrow();
        ClusterPower power = Lowering.power(declaration);
        if (entry.keyword() == Keyword.LEVEL) {
            return level(platform, cluster, Lowering.level(entry));
        }
        if (entry.block() == Block.SLEEP) {
            return sleep(Lowering.state(entry), entry.keyword() == Keyword.CORE_SLEEP, cluster, power);
        }
        List<String> lines = cluster(platform, cluster);
        if (power.base().signum() > 0) {
            lines.add("While it is awake, the cluster itself draws "
                    + si(power.base().toDouble(), "W"));
        }
        return lines;
    }

    private static List<String> device(Entry device) {
        List<String> states = device.members().stream()
                .map(forbids -> forbids.references().get(0).name() + " on "
                        + forbids.references().get(1).name())
                .toList();
        return List.of(
                "Draws " + si(device.amount(0).orElse(Rational.ZERO).toDouble(), "W") + " during a wait",
                states.isEmpty()
                        ? "Any sleep is allowed while it is held"
                        : "While it is held there is no sleep in " + Words.or(states));
    }

    private static List<String> sleep(SleepState state, boolean ofCore, Cluster cluster, ClusterPower power) {
        Rational awake = ofCore ? cluster.idlePower() : power.base();
        Rational saved = awake.minus(state.power());
        List<String> lines = new ArrayList<>();
        lines.add(
                saved.signum() > 0
                        ? "Break-even time: " + time(state.residency()) + ". Only a longer sleep saves energy"
                        : "No break-even time: it draws as much as staying awake");
        lines.add("Draws " + si(state.power().toDouble(), "W") + " in place of the " + (ofCore ? "idle" : "base")
                + " power of " + si(awake.toDouble(), "W"));
        lines.add("Entering and leaving take " + time(state.shortest()) + " and cost "
                + si(saved.times(state.residency()).toDouble(), "J"));
        for (SleepState lighter : ofCore ? power.coreSleeps() : power.clusterSleeps()) {
            Rational other = awake.minus(lighter.power());
            if (other.isLessThan(saved)
                    && other.signum() > 0
                    && lighter.residency().isLessThan(state.residency())) {
                Rational crossing = saved.times(state.residency())
                        .minus(other.times(lighter.residency()))
                        .over(saved.minus(other));
                lines.add("Saves more than " + lighter.name() + " in a sleep of over " + si(crossing.toDouble(), "s"));
            }
        }
        if (!ofCore) {
            lines.add("All cores of " + cluster.name() + " must be "
                    + (power.coreSleeps().isEmpty() ? "idle" : "asleep") + " throughout");
        }
        return lines;
    }

    private static List<String> platform(Platform platform) {
        int cores = platform.clusters().stream().mapToInt(Cluster::cores).sum();
        return List.of(
                Words.count(cores, "core") + " with a capacity of " + number(platform.capacity()),
                "Speed 1 is " + fastestCore(platform),
                "Idle power of all cores: " + si(platform.idlePower().toDouble(), "W"));
    }

    private static List<String> cluster(Platform platform, Cluster cluster) {
        Rational top = platform.speed(cluster, cluster.topFrequency());
        List<Rational> frequencies =
                new ArrayList<>(cluster.levels().stream().map(Level::frequency).toList());
        PowerCurve range = cluster.range();
        for (int i = 0; range != null && i <= RANGE_SAMPLES; i++) {
            frequencies.add(
                    range.low().plus(range.high().minus(range.low()).times(i).over(RANGE_SAMPLES)));
        }
        Rational best = frequencies.stream()
                .min(Comparator.comparingDouble(frequency -> energyAboveIdle(platform, cluster, frequency)))
                .orElseThrow();
        List<String> lines = new ArrayList<>();
        lines.add(Words.count(cluster.cores(), "core") + " of speed up to " + number(top) + ", with "
                + (cluster.sharedClock() ? "one shared clock" : "a clock for each"));
        lines.add("Most efficient " + (range == null ? "level: " : "frequency: about ") + hertz(best) + ", with "
                + si(energyAboveIdle(platform, cluster, best), "J") + " above idle for each ms of work");
        if (cluster.switchTime().signum() > 0) {
            lines.add("A frequency change takes " + time(cluster.switchTime()));
        }
        return lines;
    }

    private static List<String> level(Platform platform, Cluster cluster, Level level) {
        Rational speed = platform.speed(cluster, level.frequency());
        String unless = cluster.switchTime().signum() > 0 ? ", unless it saves a frequency change" : "";
        return List.of(
                "Speed " + number(speed),
                "Energy for each ms of work: " + si(level.power().over(speed).toDouble() / 1000, "J") + ", of which "
                        + si(energyAboveIdle(platform, cluster, level.frequency()), "J") + " is above idle",
                Scheduler.usefulLevels(cluster).contains(level)
                        ? "Worth using: nothing on this cluster does work at this speed for less"
                        : "Never worth using" + unless
                                + ": a mix of other levels and idling does its work for no more");
    }

    /** In joules for one millisecond of work at speed 1. */
    private static double energyAboveIdle(Platform platform, Cluster cluster, Rational frequency) {
        double watts = platform.power(cluster, frequency) - cluster.idlePower().toDouble();
        return watts / platform.speed(cluster, frequency).toDouble() / 1000;
    }

    static String fastestCore(Platform platform) {
        Cluster fastest = platform.clusters().stream()
                .filter(cluster ->
                        platform.speed(cluster, cluster.topFrequency()).equals(Rational.ONE))
                .findFirst()
                .orElseThrow();
        return "a core of " + fastest.name() + " at " + hertz(fastest.topFrequency());
    }

    static String hertz(Rational frequency) {
        return si(frequency.toDouble(), "Hz");
    }
}
