package org.hms.dsl.lowering;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.hms.ChainDecl;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.Draws;
import org.hms.dsl.hms.LevelDecl;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.OnlyOn;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.RangeDecl;
import org.hms.dsl.hms.SharedClock;
import org.hms.dsl.hms.SleepDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.Takes;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Values;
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

/** Turns declarations that have no errors into the scheduler's model. Clusters, tasks and rules keep their order. */
public final class Lowering {
    private Lowering() {}

    /** A system, on its platform as {@link #platform} gave it. */
    public static Specification system(SystemDecl declaration, Platform platform) {
        List<Member> members = declaration.getMembers();
        Specification.Builder builder = Specification.builder(new TaskSystem(
                declaration.getName(),
                platform,
                Values.all(members, TaskDecl.class).stream()
                        .map(task -> task(task, platform))
                        .toList(),
                Values.of(members, Property.TICK).orElse(TaskSystem.DEFAULT_TICK),
                Values.of(members, Property.DISPATCH).orElse(Rational.ZERO),
                Values.of(members, Property.MIGRATION).orElse(Rational.ZERO)));
        for (ClusterDecl cluster : declaration.getPlatform().getClusters()) {
            ClusterPower power = power(cluster);
            if (!power.equals(ClusterPower.NONE)) {
                builder.power(cluster.getName(), power);
            }
        }
        for (TaskDecl task : Values.all(members, TaskDecl.class)) {
            for (Draws draws : Values.all(task.getMembers(), Draws.class)) {
                builder.draws(task.getName(), draws.getCluster().getName(), value(draws.getPower()));
            }
        }
        for (ChainDecl chain : Values.all(members, ChainDecl.class)) {
            builder.chain(
                    chain.getName(),
                    chain.getSteps().stream()
                            .map(step -> step.getTask().getName())
                            .toList());
        }
        Rules.of(declaration).forEach(written -> builder.add(written.rule()));
        return builder.build();
    }

    /** A cluster's base power and sleep states. */
    public static ClusterPower power(ClusterDecl cluster) {
        List<SleepDecl> sleeps = Values.all(cluster.getMembers(), SleepDecl.class);
        return new ClusterPower(
                Values.of(cluster.getMembers(), Property.BASE).orElse(Rational.ZERO),
                sleeps.stream()
                        .filter(sleep -> sleep.getKind().equals("core"))
                        .map(Lowering::state)
                        .toList(),
                sleeps.stream()
                        .filter(sleep -> sleep.getKind().equals("cluster"))
                        .map(Lowering::state)
                        .toList());
    }

    public static SleepState state(SleepDecl sleep) {
        Rational entry = Values.of(sleep.getMembers(), Property.ENTRY).orElse(Rational.ZERO);
        Rational exit = Values.of(sleep.getMembers(), Property.EXIT).orElse(Rational.ZERO);
        Rational residency = Values.of(sleep.getMembers(), Property.RESIDENCY).orElse(entry.plus(exit));
        return new SleepState(sleep.getName(), value(sleep.getPower()), entry, exit, residency);
    }

    public static Platform platform(PlatformDecl platform) {
        return new Platform(
                platform.getName(),
                platform.getClusters().stream().map(Lowering::cluster).toList());
    }

    private static Cluster cluster(ClusterDecl cluster) {
        List<Member> members = cluster.getMembers();
        List<RangeDecl> ranges = Values.all(members, RangeDecl.class);
        return new Cluster(
                cluster.getName(),
                Values.of(members, Property.CORES).orElseThrow().floor().intValueExact(),
                Values.of(members, Property.IDLE).orElse(Rational.ZERO),
                Values.of(members, Property.PERFORMANCE).orElse(Rational.ONE),
                !Values.all(members, SharedClock.class).isEmpty(),
                Values.of(members, Property.SWITCH).orElse(Rational.ZERO),
                Values.all(members, LevelDecl.class).stream()
                        .map(level -> new Level(value(level.getFrequency()), value(level.getPower())))
                        .toList(),
                ranges.isEmpty() ? null : curve(ranges.get(0)));
    }

    private static PowerCurve curve(RangeDecl range) {
        return new PowerCurve(
                value(range.getLow()),
                value(range.getHigh()),
                value(range.getAlpha()),
                value(range.getBeta()),
                Values.of(range.getBase()).orElse(Rational.ZERO));
    }

    private static Task task(TaskDecl task, Platform platform) {
        List<Member> members = task.getMembers();
        Rational period = Values.of(members, Property.PERIOD)
                .or(() -> Values.of(members, Property.RATE).map(Rational.ONE::over))
                .or(() -> Values.of(members, Property.GAP))
                .orElse(Rational.ZERO);
        Map<String, Rational> times = new HashMap<>();
        for (Takes takes : Values.all(members, Takes.class)) {
            times.put(takes.getCluster().getName(), value(takes.getTime()));
        }
        List<OnlyOn> only = Values.all(members, OnlyOn.class);
        return new Task(
                task.getName(),
                switch (task.getKind()) {
                    case "job" -> Task.Kind.SINGLE;
                    case "sporadic" -> Task.Kind.SPORADIC;
                    default -> Task.Kind.PERIODIC;
                },
                Values.of(members, Property.WCET)
                        .map(time -> time.times(wcetSpeed(task, platform)))
                        .orElseGet(() -> Values.of(members, Property.CYCLES)
                                .orElseThrow()
                                .over(platform.topRate())),
                period,
                Values.of(members, Property.DEADLINE).orElse(period),
                Values.of(members, Property.OFFSET)
                        .or(() -> Values.of(members, Property.ARRIVAL))
                        .orElse(Rational.ZERO),
                only.isEmpty() ? null : only.get(0).getCluster().getName(),
                times);
    }

    /** The speed at which a task's wcet is written: that of its frequency on a cluster of the highest performance, or 1. */
    public static Rational wcetSpeed(TaskDecl task, Platform platform) {
        Rational performance = platform.clusters().stream()
                .map(Cluster::performance)
                .reduce(Rational::max)
                .orElseThrow();
        return Values.setting(task.getMembers(), Property.WCET)
                .flatMap(wcet -> Values.of(wcet.getFrequency()))
                .map(frequency -> frequency.times(performance).over(platform.topRate()))
                .orElse(Rational.ONE);
    }

    private static Rational value(Quantity quantity) {
        return Values.of(quantity).orElseThrow();
    }
}
