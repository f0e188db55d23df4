package org.hms.scheduler.internal.sporadic;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * One short frame, repeated, in which every task gets its density. Since the pattern is the same in every frame, a
 * sporadic job gets its work wherever it arrives and nothing is wasted; but every task has a slice in every frame.
 */
final class Frames implements Reservation {

    /** A table with more would be too large for firmware. */
    private static final long MOST_SLICES = 200_000;

    private final Specification original;
    private final Rational frame;
    private final Specification system;

    private Frames(Specification original, Rational frame) {
        this.original = original;
        this.frame = frame;
        List<Task> tasks = new ArrayList<>();
        for (Task task : original.tasks()) {
            Rational jobs = task.kind() == Task.Kind.SPORADIC ? Reservations.withArrival(original, task) : Rational.ONE;
            Task share = task.scaled(jobs.times(frame).over(window(task)));
            tasks.add(Tasks.periodic(share, task.name(), frame, frame, Rational.ZERO));
        }
        system = Specification.of(Reservations.cautious(original, tasks))
                .withParts(Specifications.withoutTypicalTimes(original).parts());
    }

    /** Empty if there are rules or interrupts, or if the times have no common divisor in whole ticks that keeps the table small. */
    static Optional<Reservation> of(Specification original) {
        Rational frame = original.tasks().stream()
                .flatMap(task -> Stream.of(task.period(), window(task), task.offset()))
                .reduce(Rational.ZERO, Rational::gcd);
        boolean small =
                !original.horizon().over(frame).times(original.tasks().size()).isMoreThan(Rational.of(MOST_SLICES));
        return small
                        && !Specifications.hasRules(original)
                        && frame.over(original.tick()).isInteger()
                ? Optional.of(new Frames(original, frame))
                : Optional.empty();
    }

    private static Rational window(Task task) {
        return task.wcet().over(task.density());
    }

    @Override
    public Specification system() {
        return system;
    }

    @Override
    public List<Slice> translate(List<Slice> slices) {
        long frames = frames(original.horizon());
        long ticks = frame.over(original.tick()).floor().longValueExact();
        List<Slice> table = new ArrayList<>();
        for (Slice slice : slices) {
            Task task = original.task(slice.task()).orElseThrow();
            long period = task.kind() == Task.Kind.SINGLE ? frames : frames(task.period());
            long window = task.kind() == Task.Kind.SPORADIC ? period : frames(window(task));
            long offset = task.offset()
                    .over(frame)
                    .floor()
                    .mod(BigInteger.valueOf(frames))
                    .longValueExact();
            for (long index = 0; index < frames; index++) {
                long since = Math.floorMod(index - offset, frames);
                if (since % period < window) {
                    table.add(new Slice(
                            slice.cluster(),
                            slice.core(),
                            slice.start() + index * ticks,
                            slice.end() + index * ticks,
                            task.name(),
                            (int) (since / period),
                            slice.frequency()));
                }
            }
        }
        return table;
    }

    private long frames(Rational time) {
        return time.over(frame).floor().longValueExact();
    }
}
