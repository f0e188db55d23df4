package org.hms.scheduler.internal.instance;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.scheduler.model.ChangeTerms;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The tasks of a large system whose periods divide a short frame. A table for them is found far sooner than one for the whole.
 *
 * @param system those tasks, with the frame as its horizon
 */
public record Frame(Specification whole, Specification system) {
    /** A smaller system is searched whole. */
    private static final int LEAST_JOBS = 2000;

    /** The frame must be at most this part of the horizon to be worth the detour. */
    private static final long LEAST_REPEATS = 3;

    /** The slow tasks may have this part of the work. The frame's levels leave no room for much more. */
    private static final double MOST_LEFT_OUT = 0.03;

    /** Or so much of the cores' capacity. */
    private static final double NEXT_TO_NOTHING = 0.002;

    /** The shortest frame that holds every task of a chain, and every task that one of its own awaits. */
    public static Optional<Frame> of(Specification whole) {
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
            if (length.times(LEAST_REPEATS).isMoreThan(whole.horizon())) {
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
                    && fast.stream().noneMatch(task -> task.deadline().isMoreThan(frame))
                    && isClosed(whole, names)) {
                return Optional.of(
                        new Frame(whole, Specifications.only(whole, names).spanning(frame)));
            }
        }
        return Optional.empty();
    }

    private static double load(List<Task> tasks) {
        return tasks.stream().mapToDouble(task -> task.utilisation().toDouble()).sum();
    }

    /** Whether no rule of these tasks or of a chain names another task. */
    private static boolean isClosed(Specification whole, Set<String> names) {
        Set<Part> kept = Specifications.only(whole, names).parts();
        return whole.rules().stream()
                .allMatch(rule -> kept.contains(rule) || !(rule.isOfChain() || names.contains(rule.owner())));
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
