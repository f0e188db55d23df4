package org.hms.scheduler.internal.typical;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.relaxation.RelaxedSystem;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Looks for the moments at which to cut the jobs, by a pattern search. It starts from the best common leeway, and then changes that of
 * one group of tasks of like density at a time. The linear program's first estimate scores each choice; a choice is taken only if its parts are proven to fit.
 */
public final class SplitSearch {
    /** The energy rises slowly with the leeway once the reserves fit, so the steps are fine near 0. */
    private static final double[] LEEWAYS = {0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1, Split.UNCUT};

    private static final int GROUPS = 4;

    /** The estimates together may unroll so many jobs. Each also counts as some. */
    private static final long MOST_JOBS = 40_000;

    private static final long JOBS_PER_ESTIMATE = 800;

    /** Whatever the size, so many estimates are made. */
    private static final int LEAST_ESTIMATES = 6;

    private final Specification system;
    private final Optimiser optimiser;
    private final Budget budget;

    /** By task, the densest in group 0. */
    private final int[] group;

    /** By each group's step of leeway. */
    private final Map<List<Integer>, Double> estimates = new HashMap<>();

    private final long mostEstimates;

    public SplitSearch(Specification system, Optimiser optimiser, Budget budget) {
        this.system = system;
        this.optimiser = optimiser;
        this.budget = budget;
        List<Task> tasks = system.tasks();
        group = new int[tasks.size()];
        int[] densestFirst = IntStream.range(0, group.length)
                .boxed()
                .sorted(Comparator.comparing(task -> tasks.get(task).density().negate()))
                .mapToInt(Integer::intValue)
                .toArray();
        // The dense tasks use most of the energy, so their groups are the small ones.
        IntStream.range(0, group.length)
                .forEach(rank -> group[densestFirst[rank]] = (int) (GROUPS * Math.sqrt((double) rank / group.length)));
        mostEstimates = Math.max(
                LEAST_ESTIMATES,
                MOST_JOBS / (JOBS_PER_ESTIMATE + system.jobCount().longValueExact()));
    }

    /** The best split, and then looser ones in case overheads or ticks leave it no table.  */
    public Stream<Split> best() {
        List<Integer> best = Collections.nCopies(GROUPS, LEEWAYS.length - 1);
        for (int step = 1; step < LEEWAYS.length - 1; step += 2) {
            best = better(best, Collections.nCopies(GROUPS, step));
        }
        int common = best.get(0);
        best = better(
                better(best, Collections.nCopies(GROUPS, common - 1)),
                Collections.nCopies(GROUPS, Math.min(common + 1, LEEWAYS.length - 1)));
        for (int stride = 2; stride > 0; ) {
            List<Integer> centre = best;
            for (int moved = 0; moved < GROUPS; moved++) {
                List<Integer> from = best;
                best = better(best, moved(from, moved, -stride));
                best = best.equals(from) ? better(best, moved(from, moved, stride)) : best;
            }
            stride = best.equals(centre) ? stride / 2 : stride;
        }
        List<Integer> found = best;
        return IntStream.of(0, 1, 3)
                .mapToObj(looser -> found.stream()
                        .map(step -> Math.min(step + looser, LEEWAYS.length - 1))
                        .toList())
                .distinct()
                .map(this::split);
    }

    private static List<Integer> moved(List<Integer> steps, int moved, int by) {
        List<Integer> other = new ArrayList<>(steps);
        other.set(moved, Math.max(0, Math.min(LEEWAYS.length - 1, steps.get(moved) + by)));
        return other;
    }

    private List<Integer> better(List<Integer> best, List<Integer> other) {
        return estimates.size() < mostEstimates
                        && !budget.isSpent()
                        && estimate(other) < estimate(best)
                        && Feasibility.fits(split(other).system(), budget)
                ? other
                : best;
    }

    private double estimate(List<Integer> steps) {
        return estimates.computeIfAbsent(steps, key -> {
            Specification parts = split(steps).system();
            return optimiser
                    .firstPrices(
                            parts.has(Feature.OVERHEADS)
                                    ? RelaxedSystem.of(parts).system()
                                    : parts,
                            false)
                    .estimate();
        });
    }

    private Split split(List<Integer> steps) {
        return new Split(
                system,
                Arrays.stream(group).mapToDouble(own -> LEEWAYS[steps.get(own)]).toArray());
    }
}
