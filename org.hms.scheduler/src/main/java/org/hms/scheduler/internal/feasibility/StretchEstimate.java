package org.hms.scheduler.internal.feasibility;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.lp.InteriorPoint;
import org.hms.scheduler.internal.lp.LinearProgram;
import org.hms.scheduler.internal.lp.Solution;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/** The floating-point solution of a {@link StretchProgram}, and the exact bounds that follow from it. */
final class StretchEstimate {

    /** The closer the two exact bounds, the rarer the exact simplex method. */
    private static final double TOLERANCE = 1e-11;

    /** A demand whose price is under this part of the highest is not named as a cause. */
    private static final double BINDING = 1e-5;

    /** Keeps the fractions short, and rounds to the safe side. */
    private static final MathContext UPWARDS = new MathContext(15, RoundingMode.CEILING);

    /** The time that some demands take of each capacity, and the most that one takes of its own window. */
    private record Load(Rational[] byPlace, Rational serial) {}

    private final StretchProgram stretch;
    private final List<StretchProgram.Demand> demands;
    private final int clusters;
    private final LinearProgram program = new LinearProgram();
    private final int[] capacityRow;
    private final int[] workRow;
    /** By demand, then visit times clusters plus cluster; -1 where the task may not run. */
    private final int[][] timeColumn;

    private final int[] carryColumn;
    /** The rows whose times stretch, with those times. */
    private final Map<Integer, Double> stretched = new LinkedHashMap<>();

    private @Nullable Solution solved;

    StretchEstimate(StretchProgram stretch) {
        this.stretch = stretch;
        demands = stretch.demands;
        clusters = stretch.clusters;
        capacityRow = new int[stretch.capacity.length];
        workRow = new int[demands.size()];
        timeColumn = new int[demands.size()][];
        carryColumn = new int[stretch.carries.size()];
    }

    /** Builds and solves the program, and returns this estimate. */
    StretchEstimate solve(Monitor monitor) {
        for (int place = 0; place < capacityRow.length; place++) {
            capacityRow[place] = stretchedRow(stretch.capacity[place].toDouble(), stretch.groupOrder[place / clusters]);
        }
        double total =
                stretched.values().stream().mapToDouble(Double::doubleValue).sum();
        IntStream.range(0, demands.size()).forEach(this::addTimes);
        for (int index = 0; index < carryColumn.length; index++) {
            StretchProgram.Carry carry = stretch.carries.get(index);
            double most = carry.most().toDouble();
            int limit = program.atMost(most, most, LinearProgram.FIRST);
            carryColumn[index] = program.column(0, most);
            program.entry(limit, 1);
            program.entry(workRow[carry.from()], 1);
            program.entry(workRow[carry.to()], -1);
        }
        program.linkingColumn(1, total, LinearProgram.LAST);
        stretched.forEach((row, time) -> program.entry(row, -time / total));
        solved = InteriorPoint.solve(program, TOLERANCE, monitor);
        return this;
    }

    private Solution solution() {
        return Objects.requireNonNull(solved);
    }

    private int stretchedRow(double time, double order) {
        int row = program.atMost(0, time, order);
        stretched.put(row, time);
        return row;
    }

    private void addTimes(int index) {
        StretchProgram.Demand demand = demands.get(index);
        double available =
                demand.available().stream().mapToDouble(Rational::toDouble).sum();
        workRow[index] = program.equation(demand.work().toDouble(), available, demand.order());
        timeColumn[index] = new int[demand.groups().length * clusters];
        for (int visit = 0; visit < demand.groups().length; visit++) {
            double time = demand.available().get(visit).toDouble();
            int serial = stretchedRow(time, LinearProgram.FIRST);
            for (int cluster = 0; cluster < clusters; cluster++) {
                Rational gain = stretch.gains[demand.task()][cluster];
                timeColumn[index][visit * clusters + cluster] =
                        gain.signum() == 0 ? -1 : program.column(0, time / clusters);
                if (gain.signum() > 0) {
                    program.entry(workRow[index], gain.toDouble());
                    program.entry(serial, 1);
                    program.entry(capacityRow[demand.groups()[visit] * clusters + cluster], 1);
                }
            }
        }
    }

    StretchProgram.Result result() {
        // A demand counts by its price alone, so that a short job that is hard to place is not lost among long ones.
        double highest =
                Arrays.stream(workRow).mapToDouble(solution()::dual).max().orElseThrow();
        BitSet binding = new BitSet();
        IntStream.range(0, workRow.length)
                .filter(index -> solution().dual(workRow[index]) >= BINDING * highest)
                .forEach(binding::set);
        return new StretchProgram.Result(
                load(new BitSet(), false).map(this::headroom).orElse(Rational.ZERO), fromPrices(), binding);
    }

    /** The capacity that remains if all but the chosen demands keep their shares; empty if those do not fit. */
    Optional<Rational[]> leftBy(BitSet chosen) {
        return load(chosen, true)
                .filter(load -> !headroom(load).isLessThan(Rational.ONE))
                .map(load -> IntStream.range(0, capacityRow.length)
                        .mapToObj(place -> stretch.capacity[place].minus(load.byPlace[place]))
                        .toArray(Rational[]::new));
    }

    private static Rational exact(double value) {
        return value > 0 && Double.isFinite(value)
                ? Rational.of(new BigDecimal(value, MathContext.DECIMAL64))
                : Rational.ZERO;
    }

    private Rational headroom(Load load) {
        Rational fullest = load.serial;
        for (int place = 0; place < capacityRow.length; place++) {
            fullest = fullest.max(load.byPlace[place].over(stretch.capacity[place]));
        }
        return fullest.signum() == 0 ? Rational.ONE : Rational.ONE.over(fullest);
    }

    /** Scales the shares of each demand that is not left out up to do its work exactly. */
    private Optional<Load> load(BitSet leftOut, boolean usedOnly) {
        Rational[] need = demands.stream().map(StretchProgram.Demand::work).toArray(Rational[]::new);
        for (int index = 0; index < carryColumn.length; index++) {
            StretchProgram.Carry carry = stretch.carries.get(index);
            Rational carried = exact(solution().value(carryColumn[index])).min(carry.most());
            need[carry.from()] = need[carry.from()].minus(carried);
            need[carry.to()] = need[carry.to()].plus(carried);
        }
        Rational[] byPlace = new Rational[capacityRow.length];
        Arrays.fill(byPlace, Rational.ZERO);
        Rational serial = Rational.ZERO;
        for (int index = leftOut.nextClearBit(0); index < need.length; index = leftOut.nextClearBit(index + 1)) {
            StretchProgram.Demand demand = demands.get(index);
            Rational[] time = Arrays.stream(timeColumn[index])
                    .mapToObj(column -> column < 0 || (usedOnly && !solution().isUsed(column))
                            ? Rational.ZERO
                            : exact(solution().value(column)))
                    .toArray(Rational[]::new);
            Rational done = Rational.ZERO;
            for (int place = 0; place < time.length; place++) {
                done = done.plus(time[place].times(stretch.gains[demand.task()][place % clusters]));
            }
            if (done.signum() == 0 && need[index].signum() > 0) {
                return Optional.empty();
            }
            Rational scale = need[index].signum() > 0
                    ? Rational.of(need[index].over(done).toDecimal(UPWARDS))
                    : Rational.ZERO;
            for (int visit = 0; visit < demand.groups().length; visit++) {
                Rational own = Rational.ZERO;
                for (int cluster = 0; cluster < clusters; cluster++) {
                    Rational share = time[visit * clusters + cluster].times(scale);
                    int place = demand.groups()[visit] * clusters + cluster;
                    own = own.plus(share);
                    byPlace[place] = byPlace[place].plus(share);
                }
                serial = serial.max(own.over(demand.available().get(visit)));
            }
        }
        return Optional.of(new Load(byPlace, serial));
    }

    /** What the cores can earn at the prices, over what the work is worth. Equal prices serve if these are useless. */
    private Rational fromPrices() {
        Rational[] price = Arrays.stream(workRow)
                .mapToObj(row -> exact(solution().dual(row)))
                .toArray(Rational[]::new);
        Rational[] corePrice = Arrays.stream(capacityRow)
                .mapToObj(row -> exact(-solution().dual(row)))
                .toArray(Rational[]::new);
        if (worth(price).signum() <= 0) {
            Arrays.fill(price, Rational.ONE);
        }
        Rational earned = Rational.ZERO;
        for (int place = 0; place < corePrice.length; place++) {
            earned = earned.plus(corePrice[place].times(stretch.capacity[place]));
        }
        for (int index = 0; index < price.length; index++) {
            StretchProgram.Demand demand = demands.get(index);
            Rational[] revenue = Arrays.stream(stretch.gains[demand.task()])
                    .map(price[index]::times)
                    .toArray(Rational[]::new);
            for (int visit = 0; visit < demand.groups().length; visit++) {
                Rational profit = Rational.ZERO;
                for (int cluster = 0; cluster < clusters; cluster++) {
                    profit = profit.max(revenue[cluster].minus(corePrice[demand.groups()[visit] * clusters + cluster]));
                }
                earned = earned.plus(profit.times(demand.available().get(visit)));
            }
        }
        return earned.over(worth(price));
    }

    private Rational worth(Rational[] price) {
        Rational worth = Rational.ZERO;
        for (int index = 0; index < price.length; index++) {
            worth = worth.plus(price[index].times(demands.get(index).work()));
        }
        for (StretchProgram.Carry carry : stretch.carries) {
            worth = worth.minus(carry.most()
                    .times(price[carry.from()].minus(price[carry.to()]).max(Rational.ZERO)));
        }
        return worth;
    }
}
