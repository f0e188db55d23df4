package org.hms.scheduler.internal.typical;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * Independent tasks, each cut at one moment of its window into its typical part and its reserve. The reserve draws next to nothing, so
 * the table of least energy for these runs the typical parts as cheaply as the reserves allow.
 *
 * @param leeway by task, how far the reserve's window grows from its least, at 0, towards its share of the whole window, at 1
 */
public record Split(Specification whole, double[] leeway) {
    /** The leeway of a task that stays whole, for a system in which no cut of it fits. */
    static final double UNCUT = 2;

    /** What a reserve's energy counts for, so that the table stays good when jobs take a little longer than is typical. */
    private static final double RESERVE_WEIGHT = 2e-3;

    /** No task's own name ends so. */
    private static final String RESERVE = " (reserve)";

    /** A job may go on from its typical part on another core, so every slice allows for a migration. */
    public Specification system() {
        List<Task> tasks = new ArrayList<>();
        for (int index = 0; index < leeway.length; index++) {
            Task task = whole.tasks().get(index);
            Rational window = task.kind() == Task.Kind.SINGLE
                    ? task.deadline()
                    : task.deadline().min(task.period());
            Rational share = whole.typical(task.name());
            Rational first = window.minus(reserveWindow(task, window, leeway[index]));
            if (leeway[index] == UNCUT
                    || share.equals(Rational.ONE)
                    || first.isLessThan(leastTime(task.scaled(share)))) {
                tasks.add(task);
            } else {
                tasks.add(task.scaled(share).withTiming(task.period(), first, task.offset()));
                Task reserve = task.scaled(Rational.ONE.minus(share));
                tasks.add(new Task(
                        task.name() + RESERVE,
                        task.kind(),
                        reserve.wcet(),
                        task.period(),
                        window.minus(first),
                        task.offset().plus(first),
                        task.onlyOn(),
                        reserve.takes()));
            }
        }
        Specification parts = Specifications.standIn(
                whole.spanning(whole.horizon()), whole.platform(), tasks, name -> name.replace(RESERVE, ""));
        Specification.Builder builder = parts
                .withSystem(
                        new TaskSystem(whole.name(), whole.platform(), tasks, whole.tick(), overhead(), Rational.ZERO))
                .toBuilder();
        for (Cluster cluster : whole.platform().clusters()) {
            double top = whole.platform().topPowerAboveIdle(cluster);
            tasks.stream()
                    .filter(task -> top > 0 && task.name().endsWith(RESERVE))
                    .forEach(task -> builder.draws(
                            task.name(),
                            cluster.name(),
                            cluster.idlePower().plus(Rational.of(BigDecimal.valueOf(RESERVE_WEIGHT * top)))));
        }
        return builder.build();
    }

    private Rational overhead() {
        return whole.dispatch().plus(whole.migration());
    }

    /** On the fastest core that it may use, in whole ticks and with one to spare for a release between two. */
    private Rational leastTime(Task part) {
        Rational least = whole.platform().clusters().stream()
                .filter(part::mayRunOn)
                .map(cluster -> part.timeOn(whole.platform(), cluster).plus(cluster.switchTime()))
                .reduce(Rational::min)
                .orElseThrow();
        boolean onTicks = part.period().over(whole.tick()).isInteger()
                && part.offset().over(whole.tick()).isInteger();
        return inTicks(least.plus(overhead())).plus(onTicks ? Rational.ZERO : whole.tick());
    }

    private Rational inTicks(Rational time) {
        return whole.tick().times(Rational.of(time.over(whole.tick()).ceil()));
    }

    private Rational reserveWindow(Task task, Rational window, double part) {
        Rational share = Rational.ONE.minus(whole.typical(task.name()));
        if (share.signum() == 0) {
            return Rational.ZERO;
        }
        Rational least = leastTime(task.scaled(share));
        return inTicks(least.plus(
                window.times(share).minus(least).max(Rational.ZERO).times(Rational.of(BigDecimal.valueOf(part)))));
    }

    /** The slices of a table of {@link #system} as those of the whole jobs. */
    public List<Slice> joined(List<Slice> slices) {
        return Slices.joined(
                whole,
                slices.stream()
                        .map(slice -> new Slice(
                                slice.cluster(),
                                slice.core(),
                                slice.start(),
                                slice.end(),
                                slice.task().replace(RESERVE, ""),
                                slice.job(),
                                slice.frequency()))
                        .toList());
    }
}
