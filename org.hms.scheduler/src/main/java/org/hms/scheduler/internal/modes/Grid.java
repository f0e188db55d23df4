package org.hms.scheduler.internal.modes;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Frame;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Evenly spaced change points for one change, each rounded down to a tick.
 *
 * @param step in seconds; it divides the time after which both modes' tables come round together
 * @param cost a rough measure of what the points take from the tables; 0 if they cut no job's window
 */
record Grid(Rational step, Rational phase, double cost) {
    /** So many multiples of each period, and parts of the common horizon, are tried as steps. */
    private static final int STEPS_TRIED = 12;

    /** So many of the tasks' offsets are tried as phases. */
    private static final int PHASES_TRIED = 6;

    /** So many of them are kept for each step, so that a second try has other points. */
    private static final int PHASES_KEPT = 2;

    /** The windows of so many jobs of each task give its share of the cost. */
    private static final int JOBS_SAMPLED = 48;

    /** A cycle has so many points at most, since the firmware holds them all. */
    private static final long MOST_POINTS = 4096;

    /** A task that uses next to no energy must still find room. */
    private static final double LEAST_WEIGHT = 0.05;

    /** What it costs to double the time after which a mode's fast tasks and the points come round together. */
    private static final double PER_DOUBLING = 0.05;

    /**
     * The grids on which the change is quick enough and each job has room between two points, the most promising first.
     *
     * @param guard the most seconds after a point in which some core starts no slice
     */
    static List<Grid> of(Modes modes, Modes.Change change, Rational guard) {
        List<Specification> both = List.of(modes.specification(change.from()), modes.specification(change.to()));
        Rational tick = both.get(0).tick();
        Rational common = both.get(0).horizon().lcm(both.get(1).horizon());
        Rational widest = tick.times(Rational.of(
                        change.within().minus(modes.lead()).over(tick).floor()))
                .min(common);
        if (widest.signum() <= 0) {
            return List.of();
        }
        List<Task> tasks = both.stream().flatMap(mode -> mode.tasks().stream()).toList();
        List<Rational> frames = both.stream()
                .map(mode -> Frame.of(mode).map(Frame::system).orElse(mode).hyperperiod())
                .toList();
        Set<Rational> steps = new TreeSet<>();
        for (int less = 0; less < STEPS_TRIED; less++) {
            steps.add(common.over(Rational.of(common.over(widest).ceil()).plus(Rational.of(less))));
            for (Rational period : tasks.stream().map(Task::period).distinct().toList()) {
                steps.add(period.times(Rational.of(widest.over(period).floor()).minus(Rational.of(less))));
                steps.add(period.over(Rational.of(period.over(widest).ceil()).plus(Rational.of(less))));
            }
        }
        Map<Rational, Integer> phases = new HashMap<>();
        return steps.stream()
                .filter(step -> step.signum() > 0
                        && both.stream()
                                .noneMatch(mode -> step.gcd(mode.horizon()).isLessThan(tick))
                        && common.over(step).isInteger()
                        && !step.lcm(tick).over(step).isMoreThan(Rational.of(MOST_POINTS)))
                .flatMap(step -> Stream.concat(
                                Stream.of(Rational.ZERO), tasks.stream().map(task -> modulo(task.offset(), step)))
                        .distinct()
                        .limit(PHASES_TRIED)
                        .map(phase -> new Grid(
                                step,
                                phase,
                                both.stream()
                                        .mapToDouble(mode -> cost(mode, step.gcd(mode.horizon()), phase, guard))
                                        .sum())))
                .filter(grid -> grid.cost < Double.POSITIVE_INFINITY)
                .sorted(Comparator.comparingDouble(grid -> grid.cost
                        + IntStream.range(0, 2)
                                .mapToDouble(mode -> grid.within(both.get(mode)).lengthening(frames.get(mode)))
                                .sum()))
                .filter(grid -> phases.merge(grid.step, 1, Integer::sum) <= PHASES_KEPT)
                .toList();
    }

    private static Rational modulo(Rational time, Rational step) {
        return time.minus(step.times(Rational.of(time.over(step).floor())));
    }

    /** The guards' share of the time, and for each task how much denser its jobs become, by its share of the load. */
    private static double cost(Specification mode, Rational step, Rational phase, Rational guard) {
        double cost = guard.over(step).toDouble();
        double load = mode.tasks().stream()
                .mapToDouble(task -> task.utilisation().toDouble())
                .sum();
        for (Task task : mode.tasks()) {
            double least = ModeSolver.leastTime(mode, task).toDouble();
            double weight = LEAST_WEIGHT + task.utilisation().toDouble() / load;
            // A task that keeps its phase meets the points at every multiple of this.
            Rational apart = step.gcd(task.period());
            if (mode.limit(Rule.START_JITTER, task.name())
                    .filter(jitter -> apart.plus(jitter).toDouble() < least)
                    .isPresent()) {
                return Double.POSITIVE_INFINITY;
            }
            int jobs = step.lcm(task.period())
                    .over(task.period())
                    .min(Rational.of(JOBS_SAMPLED))
                    .floor()
                    .intValueExact();
            for (int job = 0; job < jobs; job++) {
                Rational first =
                        step.minus(modulo(task.release(job).minus(phase), step)).min(task.deadline());
                double room = first.max(task.deadline().minus(first).min(step)).toDouble();
                cost += room < least
                        ? Double.POSITIVE_INFINITY
                        : weight * (least / room - least / task.deadline().toDouble()) / jobs;
            }
        }
        return cost;
    }

    /** The firmware's table repeats with its frame and the points together. */
    private double lengthening(Rational frame) {
        return PER_DOUBLING * Math.log(frame.lcm(step).over(frame).toDouble()) / Math.log(2);
    }

    /** The moments of the mode's horizon on which a point falls in some pass. */
    Grid within(Specification mode) {
        Rational finer = step.gcd(mode.horizon());
        return new Grid(finer, modulo(phase, finer), cost);
    }

    /** Whether a point falls within one of the table's slices in some pass. */
    boolean cuts(Schedule table) {
        Rational finer = step.gcd(table.horizon());
        return table.slices().stream().anyMatch(slice -> {
            // A point is rounded down to its tick.
            Rational inside = table.tick().times(slice.start() + 1);
            return inside.plus(modulo(phase.minus(inside), finer))
                    .isLessThan(table.tick().times(slice.end()));
        });
    }

    ChangePoints points(Modes.Change change, Rational tick) {
        Rational cycle = step.lcm(tick);
        return new ChangePoints(
                change.from(),
                change.to(),
                cycle.over(tick).floor().longValueExact(),
                LongStream.range(0, cycle.over(step).floor().longValueExact())
                        .mapToObj(turn ->
                                phase.plus(step.times(turn)).over(tick).floor().longValueExact())
                        .toList());
    }
}
