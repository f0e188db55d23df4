package org.hms.scheduler.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Clocks;
import org.hms.scheduler.workload.Speeds;

/**
 * Solves the program for shared clocks. Of all the combinations of their levels few are ever used, so each group
 * starts with the top one and gains, round by round, the phase that earns most at the current prices.
 */
public final class PhaseSearch {
    private static final int MOST_ROUNDS = 80;
    /** Up to this many visits, a phase found for one group is offered to all. */
    private static final int FEW_VISITS = 400;

    private static final int MOST_COMMON_PHASES = 16;

    private final Bundles bundles;
    private final Speeds speeds;
    private final List<List<int[]>> phases = new ArrayList<>();
    private final List<List<int[]>> visitors = new ArrayList<>();
    private final Set<String> dropped = new HashSet<>();
    private Relaxation latest;
    private double bound;

    /** Generates phases until the program is within the tolerance of its bound, or time is up. */
    public PhaseSearch(Bundles bundles, Speeds speeds, double tolerance, Budget budget) {
        this.bundles = bundles;
        this.speeds = speeds;
        int[] top = IntStream.range(0, speeds.clusters())
                .map(c -> speeds.isShared(c) ? speeds.ladder(c).top() : Clocks.FREE)
                .toArray();
        for (int group = 0; group < bundles.grouping().groups(); group++) {
            phases.add(new ArrayList<>(List.of(top)));
            visitors.add(new ArrayList<>());
        }
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            for (int visit = 0; visit < bundles.visits(bundle); visit++) {
                visitors.get(bundles.group(bundle, visit)).add(new int[] {bundle, visit});
            }
        }
        // Prices for a clock per core are a good first guess.
        latest = Relaxation.on(
                bundles,
                speeds,
                Clocks.free(speeds.clusters(), bundles.workload().intervals()),
                budget);
        addBestPhases(latest, budget);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            budget.progress("Choosing the shared clocks' levels", 1 - Math.pow(0.8, round));
            Relaxation relaxation = budget.attempt(monitor -> new Relaxation(bundles, speeds, phases, 0, monitor))
                    .orElse(null);
            if (relaxation == null) {
                break;
            }
            latest = relaxation;
            dropUnused(relaxation);
            if (!addBestPhases(relaxation, budget) || relaxation.cost() <= bound + tolerance) {
                break;
            }
        }
    }

    /** Keeps large programs small. A phase is dropped only once, so the search cannot go round in circles. */
    private void dropUnused(Relaxation relaxation) {
        for (int group = 0; group < phases.size() && bundles.totalVisits() > FEW_VISITS; group++) {
            for (int phase = phases.get(group).size() - 1; phase > 0; phase--) {
                if (!relaxation.usesPhase(group, phase)
                        && dropped.add(group + Arrays.toString(phases.get(group).get(phase)))) {
                    phases.get(group).remove(phase);
                }
            }
        }
    }

    /** Raises the bound with the relaxation's prices, and returns whether they called for a new phase. */
    private boolean addBestPhases(Relaxation relaxation, Monitor monitor) {
        double[] earnings = new double[phases.size()];
        boolean added = false;
        for (int group = 0; group < earnings.length; group++) {
            PhasePricing.Box best = new PhasePricing(relaxation, speeds, visitors.get(group)).best(monitor);
            earnings[group] = best.earnings();
            int[] phase = IntStream.range(0, speeds.clusters())
                    .map(c -> speeds.isShared(c) ? best.low()[c] : Clocks.FREE)
                    .toArray();
            added |= add(phases.get(group), phase);
            if (bundles.totalVisits() <= FEW_VISITS) {
                phases.stream()
                        .filter(known -> known.size() < MOST_COMMON_PHASES)
                        .forEach(known -> add(known, phase));
            }
        }
        bound = Math.max(bound, LowerBound.of(relaxation, speeds, earnings));
        return added;
    }

    private static boolean add(List<int[]> known, int[] phase) {
        return known.stream().noneMatch(other -> Arrays.equals(other, phase)) && known.add(phase);
    }

    /** The last program solved, for its prices. */
    public Relaxation relaxation() {
        return latest;
    }

    /** No table uses less energy above idle, in watts times ticks. */
    public double bound() {
        return bound;
    }

    /**
     * An optimum with few phases, by group.
     *
     * @param speeds those of this search, or ones that differ only in the tasks' work
     * @param margin room for rounding, as in {@link Relaxation}
     */
    public List<Map<List<Integer>, Double>> shares(Speeds speeds, double margin, Monitor monitor) {
        return new Relaxation(bundles, speeds, phases, margin, monitor).phaseShares(monitor);
    }
}
