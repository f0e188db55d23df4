package org.hms.dsl.lowering;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Turns resolved declarations that have no errors into the scheduler's model. Clusters, tasks and rules keep their order. */
public final class Lowering {
    private Lowering() {}

    /** A system, on its platform as {@link #platform} gave it. */
    public static Specification system(Entry system, Platform platform) {
        List<Entry> tasks = system.all(Block.TASK);
        Specification.Builder builder = Specification.builder(new TaskSystem(
                system.name(),
                platform,
                tasks.stream().map(task -> task(task, platform)).toList(),
                system.amount(Keyword.TICK).orElse(TaskSystem.DEFAULT_TICK),
                orZero(system, Keyword.DISPATCH),
                orZero(system, Keyword.MIGRATION)));
        for (Entry cluster : system.target().orElseThrow().all(Keyword.CLUSTER)) {
            ClusterPower power = power(cluster);
            if (!power.equals(ClusterPower.NONE)) {
                builder.power(cluster.name(), power);
            }
        }
        for (Entry task : tasks) {
            for (Entry draws : task.all(Keyword.DRAWS)) {
                builder.draws(task.name(), targetName(draws), amount(draws, 0));
            }
        }
        for (Entry chain : system.all(Keyword.CHAIN)) {
            builder.chain(
                    chain.name(),
                    chain.references().stream().map(Reference::name).toList());
        }
        Rules.of(system).forEach(written -> builder.add(written.rule()));
        return builder.build();
    }

    /** A cluster's base power and sleep states. */
    public static ClusterPower power(Entry cluster) {
        return new ClusterPower(
                orZero(cluster, Keyword.BASE),
                cluster.all(Keyword.CORE_SLEEP).stream().map(Lowering::state).toList(),
                cluster.all(Keyword.CLUSTER_SLEEP).stream().map(Lowering::state).toList());
    }

    public static SleepState state(Entry sleep) {
        Rational entry = orZero(sleep, Keyword.ENTRY);
        Rational exit = orZero(sleep, Keyword.EXIT);
        return new SleepState(
                sleep.name(),
                amount(sleep, 0),
                entry,
                exit,
                sleep.amount(Keyword.RESIDENCY).orElse(entry.plus(exit)));
    }

    public static Platform platform(Entry platform) {
        return new Platform(
                platform.name(),
                platform.all(Keyword.CLUSTER).stream().map(Lowering::cluster).toList());
    }

    public static Level level(Entry level) {
        return new Level(amount(level, 0), amount(level, 1));
    }

    /** The speed at which a task's wcet is written: that of its frequency on a cluster of the highest performance, or 1. */
    public static Rational wcetSpeed(Entry task, Platform platform) {
        Rational performance = platform.clusters().stream()
                .map(Cluster::performance)
                .reduce(Rational::max)
                .orElseThrow();
        return task.first(Keyword.WCET)
                .flatMap(wcet -> wcet.amount(1))
                .map(frequency -> frequency.times(performance).over(platform.topRate()))
                .orElse(Rational.ONE);
    }

    private static Cluster cluster(Entry cluster) {
        return new Cluster(
                cluster.name(),
                cluster.amount(Keyword.CORES).orElseThrow().floor().intValueExact(),
                orZero(cluster, Keyword.IDLE),
                cluster.amount(Keyword.PERFORMANCE).orElse(Rational.ONE),
                cluster.has(Keyword.CLOCK_SHARED),
                orZero(cluster, Keyword.SWITCH),
                cluster.all(Keyword.LEVEL).stream().map(Lowering::level).toList(),
                cluster.first(Keyword.RANGE).map(Lowering::curve).orElse(null));
    }

    private static PowerCurve curve(Entry range) {
        return new PowerCurve(
                amount(range, 0),
                amount(range, 1),
                amount(range, 2),
                amount(range, 3),
                range.amount(4).orElse(Rational.ZERO));
    }

    private static Task task(Entry task, Platform platform) {
        Task.Kind kind =
                switch (task.keyword()) {
                    case JOB -> Task.Kind.SINGLE;
                    case SPORADIC -> Task.Kind.SPORADIC;
                    default -> Task.Kind.PERIODIC;
                };
        Rational wcet = task.amount(Keyword.WCET)
                .map(time -> time.times(wcetSpeed(task, platform)))
                .orElseGet(() -> task.amount(Keyword.CYCLES).orElseThrow().over(platform.topRate()));
        Rational period = task.amount(Keyword.PERIOD)
                .or(() -> task.amount(Keyword.RATE).map(Rational.ONE::over))
                .orElse(orZero(task, Keyword.GAP));
        Map<String, Rational> times = new HashMap<>();
        task.all(Keyword.TAKES).forEach(takes -> times.put(targetName(takes), amount(takes, 0)));
        return new Task(
                task.name(),
                kind,
                wcet,
                period,
                task.amount(Keyword.DEADLINE).orElse(period),
                task.amount(Keyword.OFFSET).orElse(orZero(task, Keyword.ARRIVAL)),
                task.first(Keyword.ONLY_ON).map(Lowering::targetName).orElse(null),
                times);
    }

    private static Rational orZero(Entry owner, Keyword property) {
        return owner.amount(property).orElse(Rational.ZERO);
    }

    private static Rational amount(Entry entry, int index) {
        return entry.amount(index).orElseThrow();
    }

    private static String targetName(Entry entry) {
        return entry.target().orElseThrow().name();
    }
}
