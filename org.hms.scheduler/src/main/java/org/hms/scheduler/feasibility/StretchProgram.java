package org.hms.scheduler.feasibility;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.lp.ExactSimplex;
import org.hms.scheduler.lp.InteriorPoint;
import org.hms.scheduler.lp.LinearProgram;
import org.hms.scheduler.lp.Solution;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.TaskSystem;

/**
 * The headroom of tasks that run differently on the clusters: the least factor by which all times must stretch.
 *
 * <p>Floating point finds shares and prices. Exact arithmetic then turns the shares into a lower bound on the headroom
 * and the prices into an upper one. Only if 1 lies between the two does the exact simplex method decide.
 */
final class StretchProgram {
    private static final double TOLERANCE = 1e-11;
    private static final double BINDING = 1e-5;
    private static final int MOST_EXACT_COLUMNS = 6000;

    /** Bounds on the headroom, and the demands that limit it. */
    record Result(Rational least, Rational most, BitSet binding) {}

    private record Demand(int task, Rational work, int[] groups, List<Rational> available, double order) {}

    private record Carry(int from, int to, Rational most) {}

    private final Rational[][] gains;
    private final int[] cores;
    private final List<Rational> lengths;
    private final double[] groupOrder;
    private final List<Demand> demands = new ArrayList<>();
    private final List<Carry> carries = new ArrayList<>();

    StretchProgram(TaskSystem system, Rational[][] gains, List<Rational> lengths, double[] groupOrder) {
        this.gains = gains;
        this.lengths = lengths;
        this.groupOrder = groupOrder;
        cores = system.platform().clusters().stream()
                .mapToInt(c -> Math.min(c.cores(), gains.length))
                .toArray();
    }

    /** Adds work that may use so much time of each of some groups. */
    void addDemand(int task, Rational work, int[] groups, List<Rational> available, double order) {
        demands.add(new Demand(task, work, groups, available, order));
    }

    void addCarry(int from, int to, Rational most) {
        carries.add(new Carry(from, to, most));
    }

    Result solve(Monitor monitor) {
        Result result = new Approximation(monitor).result();
        long columns =
                demands.stream().mapToLong(demand -> demand.groups.length).sum() * cores.length;
        boolean open = result.least.isLessThan(Rational.ONE) && !result.most.isLessThan(Rational.ONE);
        return open && columns <= MOST_EXACT_COLUMNS
                ? solveExactly((int) columns, monitor).orElse(result)
                : result;
    }

    private Optional<Result> solveExactly(int timeColumns, Monitor monitor) {
        ExactSimplex simplex = new ExactSimplex(1 + timeColumns + carries.size());
        for (Demand demand : demands) {
            simplex.addEntry(simplex.addRow(Rational.ZERO), 0, demand.work);
        }
        lengths.forEach(length -> Arrays.stream(cores).forEach(count -> simplex.addRow(length.times(count))));
        int column = 1;
        for (int index = 0; index < demands.size(); index++) {
            Demand demand = demands.get(index);
            for (int visit = 0; visit < demand.groups.length; visit++) {
                int serial = simplex.addRow(demand.available.get(visit));
                for (int cluster = 0; cluster < cores.length; cluster++, column++) {
                    simplex.addEntry(index, column, gains[demand.task][cluster].negate());
                    simplex.addEntry(serial, column, Rational.ONE);
                    simplex.addEntry(
                            demands.size() + demand.groups[visit] * cores.length + cluster, column, Rational.ONE);
                }
            }
        }
        for (Carry carry : carries) {
            int limit = simplex.addRow(Rational.ZERO);
            simplex.addEntry(limit, 0, carry.most.negate());
            simplex.addEntry(limit, column, Rational.ONE);
            simplex.addEntry(carry.from, column, Rational.ONE.negate());
            simplex.addEntry(carry.to, column++, Rational.ONE);
        }
        return simplex.maximise(0, monitor).map(headroom -> {
            BitSet binding = new BitSet();
            IntStream.range(0, demands.size()).filter(simplex::binds).forEach(binding::set);
            return new Result(headroom, headroom, binding);
        });
    }

    /** The floating-point solution, and the exact bounds that follow from it. */
    private final class Approximation {
        private final LinearProgram program = new LinearProgram();
        private final int[] capacityRow = new int[lengths.size() * cores.length];
        private final int[] workRow = new int[demands.size()];
        /** By demand, then visit times clusters plus cluster; -1 where the task may not run. */
        private final int[][] timeColumn = new int[demands.size()][];

        private final int[] carryColumn = new int[carries.size()];
        private final Map<Integer, Double> stretched = new LinkedHashMap<>();
        private final Solution solution;

        Approximation(Monitor monitor) {
            for (int place = 0; place < capacityRow.length; place++) {
                capacityRow[place] = stretchedRow(
                        lengths.get(place / cores.length).toDouble() * cores[place % cores.length],
                        groupOrder[place / cores.length]);
            }
            double total =
                    stretched.values().stream().mapToDouble(Double::doubleValue).sum();
            IntStream.range(0, demands.size()).forEach(this::addTimes);
            for (int index = 0; index < carryColumn.length; index++) {
                Carry carry = carries.get(index);
                int limit = program.atMost(carry.most.toDouble(), carry.most.toDouble(), LinearProgram.FIRST);
                carryColumn[index] = program.column(0, carry.most.toDouble());
                program.entry(limit, 1);
                program.entry(workRow[carry.from], 1);
                program.entry(workRow[carry.to], -1);
            }
            program.linkingColumn(1, total, LinearProgram.LAST);
            stretched.forEach((row, time) -> program.entry(row, -time / total));
            solution = InteriorPoint.solve(program, TOLERANCE, monitor);
        }

        private int stretchedRow(double time, double order) {
            int row = program.atMost(0, time, order);
            stretched.put(row, time);
            return row;
        }

        private void addTimes(int index) {
            Demand demand = demands.get(index);
            double available =
                    demand.available.stream().mapToDouble(Rational::toDouble).sum();
            workRow[index] = program.equation(demand.work.toDouble(), available, demand.order);
            timeColumn[index] = new int[demand.groups.length * cores.length];
            for (int visit = 0; visit < demand.groups.length; visit++) {
                double time = demand.available.get(visit).toDouble();
                int serial = stretchedRow(time, LinearProgram.FIRST);
                for (int cluster = 0; cluster < cores.length; cluster++) {
                    Rational gain = gains[demand.task][cluster];
                    timeColumn[index][visit * cores.length + cluster] =
                            gain.signum() == 0 ? -1 : program.column(0, time / cores.length);
                    if (gain.signum() > 0) {
                        program.entry(workRow[index], gain.toDouble());
                        program.entry(serial, 1);
                        program.entry(capacityRow[demand.groups[visit] * cores.length + cluster], 1);
                    }
                }
            }
        }

        Result result() {
            double highest =
                    Arrays.stream(workRow).mapToDouble(solution::dual).max().orElseThrow();
            BitSet binding = new BitSet();
            IntStream.range(0, workRow.length)
                    .filter(index -> solution.dual(workRow[index]) >= BINDING * highest)
                    .forEach(binding::set);
            return new Result(fromShares(), fromPrices(), binding);
        }

        private Rational exact(double value) {
            return value > 0 && Double.isFinite(value)
                    ? Rational.of(new BigDecimal(value, MathContext.DECIMAL64))
                    : Rational.ZERO;
        }

        /** Scales each demand's shares up to do its work, and finds the fullest row. */
        private Rational fromShares() {
            Rational[] need = demands.stream().map(Demand::work).toArray(Rational[]::new);
            for (int index = 0; index < carryColumn.length; index++) {
                Carry carry = carries.get(index);
                Rational carried = exact(solution.value(carryColumn[index])).min(carry.most);
                need[carry.from] = need[carry.from].minus(carried);
                need[carry.to] = need[carry.to].plus(carried);
            }
            Rational[] load = new Rational[capacityRow.length];
            Arrays.fill(load, Rational.ZERO);
            Rational stretch = Rational.ZERO;
            for (int index = 0; index < need.length; index++) {
                Demand demand = demands.get(index);
                Rational[] time = Arrays.stream(timeColumn[index])
                        .mapToObj(column -> column < 0 ? Rational.ZERO : exact(solution.value(column)))
                        .toArray(Rational[]::new);
                Rational done = Rational.ZERO;
                for (int place = 0; place < time.length; place++) {
                    done = done.plus(time[place].times(gains[demand.task][place % cores.length]));
                }
                if (done.signum() == 0) {
                    return Rational.ZERO;
                }
                Rational scale = Rational.of(
                        need[index].max(Rational.ZERO).over(done).toDecimal(new MathContext(15, RoundingMode.CEILING)));
                for (int visit = 0; visit < demand.groups.length; visit++) {
                    Rational serial = Rational.ZERO;
                    for (int cluster = 0; cluster < cores.length; cluster++) {
                        Rational share = time[visit * cores.length + cluster].times(scale);
                        serial = serial.plus(share);
                        int place = demand.groups[visit] * cores.length + cluster;
                        load[place] = load[place].plus(share);
                    }
                    stretch = stretch.max(serial.over(demand.available.get(visit)));
                }
            }
            for (int place = 0; place < load.length; place++) {
                stretch = stretch.max(
                        load[place].over(lengths.get(place / cores.length).times(cores[place % cores.length])));
            }
            return Rational.ONE.over(stretch);
        }

        /** What the cores can earn at the prices, over what the work is worth. */
        private Rational fromPrices() {
            Rational[] price = Arrays.stream(workRow)
                    .mapToObj(row -> exact(solution.dual(row)))
                    .toArray(Rational[]::new);
            Rational[] rent = Arrays.stream(capacityRow)
                    .mapToObj(row -> exact(-solution.dual(row)))
                    .toArray(Rational[]::new);
            Rational earned = Rational.ZERO;
            for (int place = 0; place < rent.length; place++) {
                earned = earned.plus(
                        rent[place].times(lengths.get(place / cores.length)).times(cores[place % cores.length]));
            }
            Rational worth = Rational.ZERO;
            for (int index = 0; index < price.length; index++) {
                Demand demand = demands.get(index);
                worth = worth.plus(price[index].times(demand.work));
                Rational[] revenue = Arrays.stream(gains[demand.task])
                        .map(price[index]::times)
                        .toArray(Rational[]::new);
                for (int visit = 0; visit < demand.groups.length; visit++) {
                    Rational profit = Rational.ZERO;
                    for (int cluster = 0; cluster < cores.length; cluster++) {
                        profit =
                                profit.max(revenue[cluster].minus(rent[demand.groups[visit] * cores.length + cluster]));
                    }
                    earned = earned.plus(profit.times(demand.available.get(visit)));
                }
            }
            for (Carry carry : carries) {
                worth = worth.minus(carry.most.times(
                        price[carry.from].minus(price[carry.to]).max(Rational.ZERO)));
            }
            return worth.signum() > 0 ? earned.over(worth) : fallbackLimit();
        }

        /** No task can do more than its fastest speed throughout. */
        private Rational fallbackLimit() {
            Rational work = demands.stream().map(Demand::work).reduce(Rational.ZERO, Rational::plus);
            Rational time =
                    lengths.stream().reduce(Rational.ZERO, Rational::plus).times(gains.length);
            return Arrays.stream(gains)
                    .flatMap(Arrays::stream)
                    .reduce(Rational.ZERO, Rational::max)
                    .times(time)
                    .over(work);
        }
    }
}
