package org.hms.scheduler.internal.instance;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.hms.scheduler.model.ChangeTerms;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The tasks of a system whose periods divide a short frame. A table for them is found far sooner than one for the whole.
 *
 * @param system those tasks, with the frame as its horizon
 */
public record Frame(Specification whole, Specification system) {
    /** A smaller system is only searched whole. */
    private static final int LEAST_JOBS = 60;

    /** With more jobs the whole is not searched at all, so its frames stay alike and the firmware's table small. */
    private static final int LARGE = 2000;

    /** A large system's frame must be at most this part of the horizon to be worth the detour. */
    private static final long LEAST_REPEATS = 3;

    /** Of the shortest frame, for the sake of long deadlines. */
    private static final long MOST_MULTIPLE = 16;

    /** The slow tasks may have this part of the work. The frame's levels leave no room for much more. */
    private static final double MOST_LEFT_OUT = 0.03;

    /** Or so much of the cores' capacity. */
    private static final double NEXT_TO_NOTHING = 0.002;

    /** That of a large system, whose table is to repeat it. */
    public static Optional<Frame> of(Specification whole) {
        return isLarge(whole) ? shortest(whole) : Optional.empty();
    }

    private static boolean isLarge(Specification whole) {
        return whole.jobCount().intValueExact() >= LARGE;
    }

    /** The shortest frame that holds every task of a chain and nearly all the work. */
    public static Optional<Frame> shortest(Specification whole) {
        if (whole.jobCount().intValueExact() < LEAST_JOBS) {
            return Optional.empty();
        }
        ChangeTerms changes = whole.changeTerms();
        Rational length = changes.points().stream()
                .map(points -> whole.tick().times(points.cycle()))
                .reduce(whole.tick(), Rational::lcm);
        for (Rational period : whole.tasks().stream()
                .map(Task::period)
                .filter(time -> time.signum() > 0)
                .distinct()
                .sorted()
                .toList()) {
            length = length.lcm(period);
            if (length.times(isLarge(whole) ? LEAST_REPEATS : 2).isMoreThan(whole.horizon())) {
                break;
            }
            Rational frame = length;
            List<Task> fast = whole.tasks().stream()
                    .filter(task -> task.kind() == Task.Kind.PERIODIC
                            && frame.over(task.period())
                                    .over(Math.max(
                                            1,
                                            changes.windows()
                                                    .getOrDefault(task.name(), List.of())
                                                    .size()))
                                    .isInteger())
                    .toList();
            Set<String> names = fast.stream().map(Task::name).collect(Collectors.toSet());
            double leftOut = load(whole.tasks()) - load(fast);
            if (!fast.isEmpty()
                    && leftOut
                            <= Math.max(
                                    MOST_LEFT_OUT * load(whole.tasks()),
                                    NEXT_TO_NOTHING
                                            * whole.platform().capacity().toDouble())
                    && isClosed(whole, names)) {
                Rational longest =
                        Collections.max(fast.stream().map(Task::deadline).toList());
                // A slice must start within a pass of its release, so a long deadline is of use only in a long frame.
                return LongStream.rangeClosed(1, MOST_MULTIPLE)
                        .mapToObj(frame::times)
                        .filter(multiple ->
                                !longest.isMoreThan(multiple.times(3).over(2)))
                        .filter(multiple ->
                                whole.horizon().over(multiple).isInteger() && multiple.isLessThan(whole.horizon()))
                        .findFirst()
                        .map(multiple -> new Frame(
                                whole, Specifications.only(whole, names).spanning(multiple)));
            }
        }
        return Optional.empty();
    }

    private static double load(List<Task> tasks) {
        return tasks.stream().mapToDouble(task -> task.utilisation().toDouble()).sum();
    }

    /** Whether no chain names another task, nor in a large system any rule of these tasks. */
    private static boolean isClosed(Specification whole, Set<String> names) {
        Set<Part> kept = Specifications.only(whole, names).parts();
        return whole.rules().stream()
                .allMatch(rule ->
                        kept.contains(rule) || !(rule.isOfChain() || isLarge(whole) && names.contains(rule.owner())));
    }

    /** The slices of the frame's table over the whole horizon. */
    public List<Slice> repeated(List<Slice> slices) {
        long length = system.horizonTicks();
        int repeats = (int) (whole.horizonTicks() / length);
        List<Slice> all = new ArrayList<>(repeats * slices.size());
        for (Slice slice : slices) {
            Task task = system.task(slice.task()).orElseThrow();
            // The pass of the frame in which this slice serves the job of its number.
            int pass = task.release(slice.job())
                    .over(system.tick())
                    .minus(Rational.of(slice.start()))
                    .over(length)
                    .ceil()
                    .mod(BigInteger.valueOf(repeats))
                    .intValueExact();
            int jobs = system.jobs(task);
            for (int repeat = 0; repeat < repeats; repeat++) {
                all.add(new Slice(
                        slice.cluster(),
                        slice.core(),
                        slice.start() + repeat * length,
                        slice.end() + repeat * length,
                        slice.task(),
                        slice.job() + Math.floorMod(repeat - pass, repeats) * jobs,
                        slice.frequency()));
            }
        }
        return all;
    }
}
