package org.hms.dsl.generator;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.hms.dsl.run.Plan;
import org.hms.dsl.table.Measures;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** What a port needs to sleep early when a job ends early: the states that are allowed, and when devices forbid them. */
final class CRests {
    private static final int FULL_SAVING = 1 << 16;
    private static final BigInteger NEVER = BigInteger.ONE.shiftLeft(62);

    private final Plan plan;
    private final Specification system;
    private final List<Audit.Waiting> waits;

    /** One state, as the members of its C structure. Not a record: Xtend cannot see the accessors of one in its own module. */
    static final class State {
        final String members;
        final List<String> holds;

        private State(String members, List<String> holds) {
            this.members = members;
            this.holds = holds;
        }
    }

    CRests(Plan plan, Audit audit) {
        this.plan = plan;
        this.system = plan.specification();
        this.waits = audit.waits();
    }

    boolean isWanted() {
        return system.has(Feature.TYPICAL_TIMES) && system.canSleep();
    }

    List<State> ofCore(CTable.Core core) {
        return states(core, core.index, system.power(core.cluster.name()).coreSleeps(), core.cluster.idlePower());
    }

    /** A cluster of several cores sleeps only as planned, since its sleeping cores cannot agree on more. */
    List<State> ofCluster(CTable.Core core) {
        ClusterPower power = system.power(core.cluster.name());
        return core.cluster.cores() > 1 ? List.of() : states(core, null, power.clusterSleeps(), power.base());
    }

    /** For each of a core's rows, the ticks since its job's start; none if another core counts on its frequency changes. */
    List<Long> leads(CTable.Core core) {
        Cluster cluster = core.cluster;
        boolean dependedOn = cluster.sharedClock()
                && cluster.cores() > 1
                && cluster.switchTime().signum() > 0
                && plan.table().slices().stream()
                                .filter(slice -> slice.cluster().equals(cluster.name()))
                                .map(Slice::frequency)
                                .distinct()
                                .count()
                        > 1;
        Map<String, Task> tasks = system.tasks().stream().collect(Collectors.toMap(Task::name, task -> task));
        return dependedOn
                ? List.of()
                : core.slices.stream()
                        .map(slice -> {
                            Task task = Objects.requireNonNull(tasks.get(slice.task()));
                            long first =
                                    plan.job(task, slice.job()).slices().get(0).start();
                            // A lead that is too short only keeps the core from sleeping through that row.
                            return Math.min(Math.floorMod(slice.start() - first, plan.horizonTicks()), 0xFFFF_FFFFL);
                        })
                        .toList();
    }

    /** Rounded up. */
    BigInteger ticks(Rational seconds) {
        return seconds.over(system.tick()).ceil().min(NEVER);
    }

    private List<State> states(CTable.Core core, @Nullable Integer index, List<SleepState> states, Rational awake) {
        String cluster = core.cluster.name();
        boolean interrupted = system.interrupts().stream()
                .anyMatch(interrupt -> interrupt.core().equals(new Audit.Core(cluster, core.index)));
        Rational slowest = plan.table().sleeps().stream()
                .filter(sleep -> sleep.cluster().equals(cluster) && Objects.equals(sleep.core(), index))
                .map(sleep -> Measures.state(system, sleep).shortest())
                .reduce(Rational.ZERO, Rational::max);
        List<State> all = new ArrayList<>();
        for (SleepState state : core.slices.isEmpty() ? List.<SleepState>of() : states) {
            boolean allowed = state.power().isLessThan(awake)
                    && !(interrupted && state.shortest().isMoreThan(slowest));
            Rational longest = state.longest();
            all.add(new State(
                    String.format(
                            Locale.ROOT,
                            "{%s, %su, %su}, %su, %s, %su",
                            CNames.string(state.name()),
                            ticks(state.entry()),
                            ticks(state.exit()),
                            ticks(state.residency()),
                            longest == null
                                    ? "HMS_NEVER"
                                    : longest.over(system.tick()).floor().min(NEVER) + "u",
                            allowed
                                    ? awake.minus(state.power())
                                            .over(awake)
                                            .times(FULL_SAVING)
                                            .ceil()
                                    : 0),
                    holds(new Device.Forbidden(cluster, state.name()))));
        }
        return all;
    }

    private List<String> holds(Device.Forbidden state) {
        long horizon = plan.horizonTicks();
        RangeSet<Long> held = TreeRangeSet.create();
        for (Audit.Waiting wait : waits) {
            if (Optional.ofNullable(wait.rule().device())
                    .flatMap(system::device)
                    .filter(device -> device.forbids().contains(state))
                    .isPresent()) {
                long start = Math.floorMod(wait.awaited().start(), horizon);
                long end = start + wait.until() - wait.awaited().start();
                held.add(Range.closedOpen(start, end));
                held.add(Range.closedOpen(start - horizon, end - horizon));
            }
        }
        return held.subRangeSet(Range.closedOpen(0L, horizon)).asRanges().stream()
                .map(span -> "{" + span.lowerEndpoint() + "u, " + span.upperEndpoint() + "u}")
                .toList();
    }
}
