package org.hms.dsl.lowering;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Dimension;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.model.Wait;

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
        Entry board = system.target().orElseThrow();
        for (Entry cluster : board.all(Keyword.CLUSTER)) {
            ClusterPower power = power(cluster);
            if (!power.isNone()) {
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
        Optional<Rational> common = system.amount(Keyword.ALL_TYPICAL);
        for (Entry task : tasks) {
            ownTypical(task, platform)
                    .or(() -> common.filter(share -> task.keyword() != Keyword.SPORADIC))
                    .ifPresent(share -> builder.typical(task.name(), share));
            task.all(Keyword.AFTER).stream()
                    .filter(after -> !after.values().isEmpty())
                    .forEach(after -> builder.add(waiting(task, after)));
        }
        system.all(Keyword.CHANNEL).forEach(channel -> builder.add(channel(channel)));
        system.amount(Keyword.MARGIN).ifPresent(builder::margin);
        system.all(Keyword.INTERRUPT).forEach(interrupt -> builder.add(interrupt(interrupt, platform)));
        board.amount(Keyword.BATTERY).ifPresent(builder::battery);
        board.all(Keyword.DEVICE).forEach(device -> builder.add(device(device)));
        Rules.of(system).forEach(written -> builder.add(written.rule()));
        return builder.build();
    }

    /** A modes block, with its systems in order. */
    public static Modes modes(Entry block, List<Specification> systems) {
        List<Entry> modes = block.all(Keyword.MODE);
        return new Modes(
                block.name(),
                IntStream.range(0, modes.size())
                        .mapToObj(i -> new Modes.Mode(
                                systems.get(i), modes.get(i).amount(0).orElse(null)))
                        .toList(),
                block.all(Keyword.CHANGE).stream()
                        .map(change -> new Modes.Change(
                                change.references().get(0).name(),
                                change.references().get(1).name(),
                                amount(change, 0)))
                        .toList());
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
                sleep.amount(Keyword.RESIDENCY).orElse(entry.plus(exit)),
                sleep.amount(Keyword.LONGEST).orElse(null));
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

    /** The execution time at speed 1, if it is given without an error. */
    public static Optional<Rational> wcet(Entry task, Platform platform) {
        return task.amount(Keyword.WCET)
                .map(time -> time.times(wcetSpeed(task, platform)))
                .or(() -> task.amount(Keyword.CYCLES).map(cycles -> cycles.over(platform.topRate())));
    }

    /** The period or the gap; 0 if there is none. */
    public static Rational period(Entry task) {
        return task.amount(Keyword.PERIOD)
                .or(() -> task.amount(Keyword.RATE).map(Rational.ONE::over))
                .orElse(orZero(task, Keyword.GAP));
    }

    /** The share of its wcet that the task itself says it typically takes. */
    public static Optional<Rational> ownTypical(Entry task, Platform platform) {
        Optional<Rational> amount = task.amount(Keyword.TYPICAL);
        return amount.isEmpty() || task.value(Keyword.TYPICAL).orElseThrow().dimension() == Dimension.SHARE
                ? amount
                : wcet(task, platform)
                        .map(wcet ->
                                amount.get().times(wcetSpeed(task, platform)).over(wcet));
    }

    private static Wait waiting(Entry task, Entry after) {
        List<Reference> names = after.references();
        return new Wait(
                task.name(),
                names.get(0).name(),
                amount(after, 0),
                names.size() > 1 ? names.get(1).name() : null);
    }

    private static Channel channel(Entry channel) {
        return new Channel(
                channel.name(),
                channel.first(Keyword.TYPE).orElseThrow().name(),
                targetName(channel.first(Keyword.WRITER).orElseThrow()),
                channel.all(Keyword.READER).stream()
                        .map(Lowering::targetName)
                        .distinct()
                        .toList(),
                channel.has(Keyword.LOGICAL));
    }

    private static Device device(Entry device) {
        return new Device(
                device.name(),
                device.amount(0).orElse(Rational.ZERO),
                device.members().stream()
                        .map(forbids ->
                                new Device.Forbidden(forbids.references().get(1).name(), targetName(forbids)))
                        .toList());
    }

    private static Interrupt interrupt(Entry interrupt, Platform platform) {
        String cluster = interrupt
                .first(Keyword.ONLY_ON)
                .map(Lowering::targetName)
                .orElse(platform.clusters().get(0).name());
        Rational gap = period(interrupt);
        Rational takes = interrupt.all(Keyword.TAKES).stream()
                .filter(each -> targetName(each).equals(cluster))
                .findFirst()
                .flatMap(each -> each.amount(0))
                .orElse(null);
        return new Interrupt(
                interrupt.name(),
                wcet(interrupt, platform).orElseThrow(),
                gap,
                interrupt.amount(Keyword.DEADLINE).orElse(gap),
                orZero(interrupt, Keyword.PRIORITY).floor().intValueExact(),
                new Audit.Core(cluster, orZero(interrupt, Keyword.CORE).floor().intValueExact()),
                takes);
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
        Rational period = period(task);
        Map<String, Rational> times = new HashMap<>();
        task.all(Keyword.TAKES).forEach(takes -> times.put(targetName(takes), amount(takes, 0)));
        return new Task(
                task.name(),
                kind,
                wcet(task, platform).orElseThrow(),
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
