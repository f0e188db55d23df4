package org.hms.dsl.lowering;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.LevelDecl;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.OnlyOn;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.RangeDecl;
import org.hms.dsl.hms.SharedClock;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.Takes;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.scoping.References;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Values;
import org.hms.dsl.validation.Sanity;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Turns declarations into the scheduler's model. Clusters and tasks keep their order. */
public final class Lowering {
    /** Many systems share a platform. A declaration never changes: an edit parses its file anew. */
    private static final Map<PlatformDecl, Optional<Platform>> PLATFORMS =
            Collections.synchronizedMap(new WeakHashMap<>());

    private Lowering() {}

    /** The system, unless it or its platform has an error. Safe on any half-typed model. */
    public static Optional<TaskSystem> of(SystemDecl system) {
        if (!Sanity.isSound(system) || !References.isResolved(system.getPlatform())) {
            return Optional.empty();
        }
        List<Member> members = system.getMembers();
        return of(system.getPlatform())
                .map(platform -> new TaskSystem(
                        system.getName(),
                        platform,
                        Values.all(members, TaskDecl.class).stream()
                                .map(task -> task(task, platform))
                                .toList(),
                        Values.of(members, Property.TICK).orElse(TaskSystem.DEFAULT_TICK),
                        Values.of(members, Property.DISPATCH).orElse(Rational.ZERO),
                        Values.of(members, Property.MIGRATION).orElse(Rational.ZERO)));
    }

    /** The platform, unless it has an error. */
    public static Optional<Platform> of(PlatformDecl platform) {
        return PLATFORMS.computeIfAbsent(
                platform, key -> Sanity.isSound(key) ? Optional.of(ofChecked(key)) : Optional.empty());
    }

    /** A platform whose clusters are known to have no errors. */
    public static Platform ofChecked(PlatformDecl platform) {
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

    private static Rational value(Quantity quantity) {
        return Values.of(quantity).orElseThrow();
    }
}
