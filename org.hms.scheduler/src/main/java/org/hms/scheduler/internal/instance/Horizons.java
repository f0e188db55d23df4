package org.hms.scheduler.internal.instance;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** What is known of tables that are a multiple of a specification's horizon. */
public final class Horizons {
    /** In ticks: far beyond any table, and yet a few dozen of them fit a long. */
    private static final long ENDLESS = 1L << 55;

    /** With these, one pass of a table that is run at full speed need not be valid by itself. */
    private static final Set<Feature> ACROSS_PASSES =
            Set.of(Feature.CHAIN_BOUNDS, Feature.WAITS, Feature.NEEDED_FREQUENCY, Feature.INTERRUPTS);

    private Horizons() {}

    /**
     * Whether a longer table may exist where there is none of one horizon. With single jobs there is no other length. And if no
     * window crosses the table's end, each pass of a longer table, run at full speed, is mostly a table by itself.
     */
    public static boolean mayNeedLonger(Specification system) {
        return system.tasks().stream().noneMatch(task -> task.kind() == Task.Kind.SINGLE)
                && (!Collections.disjoint(system.features(), ACROSS_PASSES)
                        || system.tasks().stream()
                                .anyMatch(task -> task.kind() == Task.Kind.PERIODIC && crossesEnd(task)));
    }

    private static boolean crossesEnd(Task task) {
        Rational phase = task.offset()
                .minus(task.period()
                        .times(Rational.of(task.offset().over(task.period()).floor())));
        return phase.plus(task.deadline()).isMoreThan(task.period());
    }

    /** The jobs with their whole windows, which stand for those of tables of every length. Empty if a window is too long to count. */
    public static Optional<Instance> ofAnyLength(Specification system) {
        Rational longest = system.tick().times(ENDLESS);
        return system.tasks().stream().anyMatch(task -> task.deadline().isMoreThan(longest))
                ? Optional.empty()
                : Optional.of(new Instance(system, InterruptTerms.quickest(system), List.of(), ENDLESS));
    }

    /** The periodic tasks and single jobs on the same horizon, if there are any. Without the others a table is only easier. */
    public static Optional<Specification> timedPart(Specification system) {
        Set<String> timed = system.tasks().stream()
                .filter(task -> task.kind() != Task.Kind.SPORADIC)
                .map(Task::name)
                .collect(Collectors.toSet());
        return timed.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        system.has(Feature.SPORADIC)
                                ? Specifications.only(system, timed).spanning(system.horizon())
                                : system);
    }

    /** No table has fewer horizons, since a job must start within one pass of its release, and after the jobs that it awaits. */
    public static long leastMultiple(Specification system) {
        return timedPart(system.withMarginInTimes())
                .flatMap(Horizons::ofAnyLength)
                .map(instance -> {
                    long[] earliest = instance.release.clone();
                    instance.precedences.tighten(
                            earliest,
                            instance.due.clone(),
                            job -> instance.demandOf(job).leastTicks(),
                            new Precedences.Edge[instance.jobs]);
                    return 1
                            + IntStream.range(0, instance.jobs)
                                            .mapToLong(job -> earliest[job] - instance.release[job])
                                            .max()
                                            .orElseThrow()
                                    / instance.horizon;
                })
                .orElse(1L);
    }
}
