package org.hms.scheduler.internal.feasibility;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.lp.ExactSimplex;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/**
 * The headroom of tasks that run differently on the clusters: the least factor by which all times must stretch.
 *
 * <p>Floating point finds shares and prices. Exact arithmetic then turns the shares into a lower bound on the headroom
 * and the prices into an upper one. Only if 1 lies between the two does the exact simplex method decide, on the
 * demands that bind and in the room that the others leave.
 */
final class StretchProgram {

    /** A larger tableau of fractions would take minutes. */
    private static final int MOST_EXACT_COLUMNS = 6000;

    /** Bounds on the headroom, and the demands that limit it. */
    record Result(Rational least, Rational most, BitSet binding) {
        boolean isOpen() {
            return least.isLessThan(Rational.ONE) && !most.isLessThan(Rational.ONE);
        }
    }

    /** Work that may use so much time of each of some groups. */
    record Demand(int task, Rational work, int[] groups, List<Rational> available, double order) {}

    record Carry(int from, int to, Rational most) {}

    final Rational[][] gains;
    final int clusters;
    /** By group times clusters plus cluster: the time of all its cores. */
    final Rational[] capacity;

    final double[] groupOrder;
    final List<Demand> demands = new ArrayList<>();
    final List<Carry> carries = new ArrayList<>();

    StretchProgram(Specification system, Rational[][] gains, List<Rational> lengths, double[] groupOrder) {
        this.gains = gains;
        this.groupOrder = groupOrder;
        clusters = system.platform().clusters().size();
        capacity = lengths.stream()
                .flatMap(length -> system.platform().clusters().stream()
                        .map(cluster -> length.times(Math.min(cluster.cores(), gains.length))))
                .toArray(Rational[]::new);
    }

    Result solve(Monitor monitor) {
        StretchEstimate estimate = new StretchEstimate(this).solve(monitor);
        Result result = estimate.result();
        if (!result.isOpen()) {
            return result;
        }
        BitSet core = withLinked(result.binding);
        if (core.cardinality() < demands.size()) {
            Optional<Result> beside = estimate.leftBy(core).flatMap(room -> solveExactly(core, room, monitor));
            if (beside.isPresent() && !beside.get().least.isLessThan(Rational.ONE)) {
                return new Result(Rational.ONE, result.most, result.binding);
            }
            Optional<Result> alone = solveExactly(core, capacity, monitor);
            if (alone.isPresent() && alone.get().most.isLessThan(Rational.ONE)) {
                return new Result(result.least, alone.get().most, alone.get().binding);
            }
            core.set(0, demands.size());
        }
        return solveExactly(core, capacity, monitor).orElse(result);
    }

    /** The chosen demands, and all those of any task of theirs that carries work over. */
    private BitSet withLinked(BitSet chosen) {
        BitSet carrying = new BitSet();
        carries.stream()
                .filter(carry -> chosen.get(carry.from) || chosen.get(carry.to))
                .forEach(carry -> carrying.set(demands.get(carry.from).task));
        BitSet linked = new BitSet();
        IntStream.range(0, demands.size())
                .filter(index -> chosen.get(index) || carrying.get(demands.get(index).task))
                .forEach(linked::set);
        return linked;
    }

    /** The exact headroom of the chosen demands in the given capacity. */
    private Optional<Result> solveExactly(BitSet chosen, Rational[] room, Monitor monitor) {
        long columns = chosen.stream()
                        .mapToLong(index -> demands.get(index).groups.length)
                        .sum()
                * clusters;
        if (columns > MOST_EXACT_COLUMNS) {
            return Optional.empty();
        }
        ExactSimplex simplex = new ExactSimplex(1 + (int) columns + carries.size());
        Map<Integer, Integer> roomRows = new HashMap<>();
        int[] workRow = new int[demands.size()];
        int column = 1;
        for (int index : chosen.stream().toArray()) {
            Demand demand = demands.get(index);
            workRow[index] = simplex.addRow(Rational.ZERO);
            simplex.addEntry(workRow[index], 0, demand.work);
            for (int visit = 0; visit < demand.groups.length; visit++) {
                int serial = simplex.addRow(demand.available.get(visit));
                for (int cluster = 0; cluster < clusters; cluster++, column++) {
                    simplex.addEntry(workRow[index], column, gains[demand.task][cluster].negate());
                    simplex.addEntry(serial, column, Rational.ONE);
                    simplex.addEntry(
                            roomRows.computeIfAbsent(
                                    demand.groups[visit] * clusters + cluster, place -> simplex.addRow(room[place])),
                            column,
                            Rational.ONE);
                }
            }
        }
        for (Carry carry : carries) {
            if (chosen.get(carry.from)) {
                int limit = simplex.addRow(Rational.ZERO);
                simplex.addEntry(limit, 0, carry.most.negate());
                simplex.addEntry(limit, column, Rational.ONE);
                simplex.addEntry(workRow[carry.from], column, Rational.ONE.negate());
                simplex.addEntry(workRow[carry.to], column++, Rational.ONE);
            }
        }
        return simplex.maximise(0, monitor).map(headroom -> {
            BitSet binding = new BitSet();
            chosen.stream().filter(index -> simplex.binds(workRow[index])).forEach(binding::set);
            return new Result(headroom, headroom, binding);
        });
    }
}
