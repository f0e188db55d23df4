package org.hms.dsl.generator;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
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
import org.jspecify.annotations.Nullable;

/** What a port needs to sleep early when a job ends early: the states that are allowed, and when devices forbid them. */
final class CRests {
    private static final int FULL_SAVING = 1 << 16;
    private static final BigInteger NEVER = BigInteger.ONE.shiftLeft(62);

    private final Plan plan;
    private final Specification system;
    private final List<Audit.Waiting> waits;

    /** The states that a device forbids, in the order of the lists of holds. */
    private final List<Device.Forbidden> forbidden;

    private final List<List<long[]>> holds;
    final CRows holdRows;

    CRests(Plan plan, Audit audit) {
        this.plan = plan;
        this.system = plan.specification();
        this.waits = audit.waits();
        forbidden = system.parts(Device.class).stream()
                .flatMap(device -> device.forbids().stream())
                .filter(state -> isWanted())
                .distinct()
                .toList();
        holds = forbidden.stream().map(this::holds).toList();
        holdRows = CRows.of(List.of("start", "length"), 2, holds, plan);
    }

    boolean hasHolds() {
        return holds.stream().anyMatch(rows -> !rows.isEmpty());
    }

    String holdArrays() {
        StringBuilder text = new StringBuilder();
        try {
            holdRows.write("hold_row", "holds", text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\nstatic uint32_t latest_holds[" + holds.size() + "];\n";
    }

    boolean isWanted() {
        return system.has(Feature.TYPICAL_TIMES) && system.canSleep();
    }

    List<String> ofCore(CTable.Core core) {
        return states(core, core.index, system.power(core.cluster.name()).coreSleeps(), core.cluster.idlePower());
    }

    /** A cluster of several cores sleeps only as planned, since its sleeping cores cannot agree on more. */
    List<String> ofCluster(CTable.Core core) {
        ClusterPower power = system.power(core.cluster.name());
        return core.cluster.cores() > 1 ? List.of() : states(core, null, power.clusterSleeps(), power.base());
    }

    /** Whether a core may sleep through slices: not if another counts on the frequency changes that those make. */
    boolean skips(CTable.Core core) {
        Cluster cluster = core.cluster;
        return !cluster.sharedClock()
                || cluster.cores() == 1
                || cluster.switchTime().signum() == 0
                || plan.table().slices().stream()
                                .filter(slice -> slice.cluster().equals(cluster.name()))
                                .map(Slice::frequency)
                                .distinct()
                                .count()
                        < 2;
    }

    /** Rounded up. */
    BigInteger ticks(Rational seconds) {
        return seconds.over(system.tick()).ceil().min(NEVER);
    }

    private List<String> states(CTable.Core core, @Nullable Integer index, List<SleepState> states, Rational awake) {
        String cluster = core.cluster.name();
        boolean interrupted = system.interrupts().stream()
                .anyMatch(interrupt -> interrupt.core().equals(new Audit.Core(cluster, core.index)));
        Rational slowest = plan.table().sleeps().stream()
                .filter(sleep -> sleep.cluster().equals(cluster) && Objects.equals(sleep.core(), index))
                .map(sleep -> Measures.state(system, sleep).shortest())
                .reduce(Rational.ZERO, Rational::max);
        List<String> all = new ArrayList<>();
        for (SleepState state : core.slices.isEmpty() ? List.<SleepState>of() : states) {
            boolean allowed = state.power().isLessThan(awake)
                    && !(interrupted && state.shortest().isMoreThan(slowest));
            Rational longest = state.longest();
            int list = forbidden.indexOf(new Device.Forbidden(cluster, state.name()));
            all.add(String.format(
                    Locale.ROOT,
                    "{%s, %su, %su}, %su, %s, %su, %su, %s, %s",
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
                            : 0,
                    list < 0 ? 0 : holds.get(list).size(),
                    list < 0 ? "NULL" : holdRows.pointer("holds", list),
                    list < 0 || holds.get(list).isEmpty() ? "NULL" : "&latest_holds[" + list + "]"));
        }
        return all;
    }

    private List<long[]> holds(Device.Forbidden state) {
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
                .map(span -> new long[] {span.lowerEndpoint(), span.upperEndpoint() - span.lowerEndpoint()})
                .toList();
    }
}
