package org.hms.scheduler.internal.reference.minlp;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.fluid.ordering.CoreAssignment;
import org.hms.scheduler.internal.fluid.planning.Draft;
import org.hms.scheduler.internal.fluid.planning.Drafter;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.lp.Simplex;
import org.hms.scheduler.internal.lp.Solution;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.sporadic.Reservation;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** Solves the {@link MinorGrid} program with ojAlgo, and rounds its steps to whole ticks. */
public final class MixedInteger {
    /** Beyond this, ojAlgo seldom finds even one solution within a minute. */
    private static final long MOST_BINARIES = 250;

    /** With more pairs of job and interval there are too many binaries even to count quickly. */
    private static final long MOST_PAIRS = 200;

    /** The search may take exponential time, so it always has a limit. */
    private static final Duration DEFAULT_LIMIT = Duration.ofSeconds(60);

    private final Optimiser optimiser;
    private final Budget budget;
    private final Budget limit;
    private boolean complete = true;

    public MixedInteger(Optimiser optimiser, Budget budget) {
        this.optimiser = optimiser;
        this.budget = budget;
        limit = new Budget(budget, budget.left().orElse(DEFAULT_LIMIT));
    }

    /** Why the system is too large for this method, if it is. */
    public Optional<Problem> obstacle(Specification system) {
        Specification simple = frame(system).map(Reservation::system).orElseGet(() -> Tasks.simplified(system));
        Workload workload = new Workload(simple, simple.tick());
        Speeds speeds = optimiser.speeds(simple);
        boolean small = workload.pairs() <= MOST_PAIRS;
        long binaries = small
                ? MinorGrid.binaries(workload, speeds, LevelOffers.of(workload, speeds, false, optimiser, budget))
                : Long.MAX_VALUE;
        return binaries <= MOST_BINARIES
                ? Optional.empty()
                : Optional.of(Problem.of(
                        Problem.TOO_LARGE,
                        "minlp-dvfs would need "
                                + (small ? Explanation.count(BigInteger.valueOf(binaries)) : "far more")
                                + " binary variables for " + system.name() + (small ? "; it can serve " : " than the ")
                                + Explanation.count(BigInteger.valueOf(MOST_BINARIES))
                                + (small ? "." : " that it can serve."),
                        "Use " + Method.defaultFor(system.platform()).id() + ", which reaches the same optimum."));
    }

    /** Whether every search ran to its end within the time limit. */
    public boolean isComplete() {
        return complete;
    }

    /** Where no deadline is shorter than its period all intervals are alike, and one frame stands for them. */
    private static Optional<Reservation> frame(Specification system) {
        boolean fine = !system.tick().isMoreThan(TaskSystem.DEFAULT_TICK) && !system.has(Feature.OVERHEADS);
        return fine && Tasks.isUnconstrained(system) ? Reservations.frames(system) : Optional.empty();
    }

    /** The slices, as if overheads were free; empty if no solution was found. */
    public Optional<List<Slice>> plan(Specification system) {
        Optional<Reservation> frame = frame(system);
        if (frame.isPresent()) {
            return solve(frame.get().system())
                    .map(slices -> Slices.joined(system, frame.get().translate(slices)));
        }
        return solve(Tasks.simplified(system));
    }

    private Optional<List<Slice>> solve(Specification system) {
        Workload workload = new Workload(system, system.tick());
        Speeds speeds = optimiser.speeds(system);

        // A shared clock cannot make up for rounding later, so it asks for a margin first.
        for (int attempt = 0; attempt < 2 && (attempt == 0 || !limit.isSpent()); attempt++) {
            budget.progress("Searching assignments", 0);
            double margin = attempt == 0 && speeds.hasSharedClocks() ? 2 : 0;
            MinorGrid.Offer offer = LevelOffers.of(workload, speeds, attempt > 0, optimiser, budget);
            MinorGrid grid = new MinorGrid(workload, speeds, offer, margin);
            Optional<Simplex.Result> result =
                    Simplex.solve(grid.program, grid.binary, () -> limit.isCancelled() || limit.isSpent());
            budget.check();
            complete &= !limit.isSpent();
            Optional<Draft> draft = result.flatMap(found -> round(workload, speeds, grid, found.solution()));
            if (draft.isPresent()) {
                return Optional.of(CoreAssignment.slices(system, draft.get().runs()));
            }
        }
        return Optional.empty();
    }

    private Optional<Draft> round(Workload major, Speeds speeds, MinorGrid grid, Solution solution) {
        NavigableMap<Long, MinorGrid.Step> starts = new TreeMap<>();
        double[] passed = new double[major.intervals()];
        for (MinorGrid.Step step : grid.steps) {
            long start = Math.round(passed[step.interval()]);
            passed[step.interval()] += solution.value(step.column());
            if (Math.min(Math.round(passed[step.interval()]), major.length(step.interval())) > start) {
                starts.put(major.point(step.interval()) + start, step);
            }
        }
        Workload workload =
                major.cutAt(starts.keySet().stream().mapToLong(Long::longValue).toArray());
        Bundles bundles = new Bundles(Grouping.finest(workload));
        Allocation allocation = new Allocation(bundles, speeds.clusters());
        Map<List<Integer>, double[]> timeByLevel = new HashMap<>();
        List<int[]> phases = new ArrayList<>();
        for (int interval = 0; interval < workload.intervals(); interval++) {
            int[] phase = Clocks.topPhase(speeds);
            phases.add(phase);
            MinorGrid.Step step = starts.get(workload.point(interval));
            for (MinorGrid.Option option : step == null ? List.<MinorGrid.Option>of() : step.options()) {
                double time = solution.value(option.column());
                if (time >= 0.5) {
                    int bundle = bundles.of(option.job());
                    allocation.allow(bundle, bundles.visit(bundle, interval), option.cluster(), time);
                    timeByLevel
                            .computeIfAbsent(
                                    List.of(bundle, option.cluster()),
                                    key -> new double
                                            [speeds.ladder(option.cluster()).size()])[option.level()] += time;
                    phase[option.cluster()] = speeds.isShared(option.cluster()) ? option.level() : Clocks.FREE;
                }
            }
        }
        timeByLevel.forEach(
                (key, time) -> allocation.setLevels(key.get(0), key.get(1), speeds.ladder(key.get(1)), time));
        for (int job = 0; job < workload.jobs(); job++) {
            if (grid.carryColumn[job] >= 0) {
                allocation.setCarried(
                        new Bundles.Link(bundles.of(job), bundles.of(workload.next(job))),
                        solution.value(grid.carryColumn[job]));
            }
        }
        Drafter drafter = new Drafter(
                workload,
                speeds,
                new Clocks(phases, IntStream.range(0, phases.size()).toArray()),
                budget);
        drafter.draft(allocation, true);
        return drafter.best();
    }
}
