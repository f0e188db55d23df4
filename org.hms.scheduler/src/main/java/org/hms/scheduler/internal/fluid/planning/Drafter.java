package org.hms.scheduler.internal.fluid.planning;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.fluid.placement.Completion;
import org.hms.scheduler.internal.fluid.placement.Placement;
import org.hms.scheduler.internal.fluid.placement.Realiser;
import org.hms.scheduler.internal.fluid.placement.Tuning;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/** Makes drafts from allocations, and keeps the best: the smallest of those cheap enough, else the cheapest. */
public final class Drafter {
    /** Constant shares give every job a slice in every interval, which is affordable up to this many pairs. */
    public static final int MOST_PAIRS_TO_SHARE = 1_000_000;

    /** Further tunings are tried while they have handled fewer jobs and intervals than this. */
    private static final int TUNING_EFFORT = 9000;

    /** Further random tunings seldom find a smaller table. */
    private static final int MOST_TUNINGS = 100;

    /** Only so many search for the last fractions of a tick, which is slow. */
    private static final int THOROUGH_TUNINGS = 8;

    /** Hetero-Wrap doubles the ordering, and has the smaller table only on small systems. */
    private static final int MOST_PAIRS_TO_WRAP = 2000;

    /** The part of the energy that may go on sparing jobs a second level for a few ticks. It is a part of every accuracy. */
    private static final double FOR_FEWER_LEVELS = 1e-5;

    /** What came of a placement: its drafts, or the search for the last fractions of a tick that failed. */
    private record Attempt(List<Draft> drafts, @Nullable Completion failed) {
        static final Attempt NONE = new Attempt(List.of(), null);
    }

    private final Workload workload;
    private final Speeds speeds;
    private final Clocks clocks;
    private final boolean mayRaiseClocks;
    private final Budget budget;
    /** The tasks for which a margin did not fit. */
    private final BitSet tight = new BitSet();

    /** How often the costly search for the last fractions of a tick has failed. */
    private int failures;

    private double goodEnergy;
    private @Nullable Draft best;

    public Drafter(Workload workload, Speeds speeds, Clocks clocks, Budget budget) {
        this(workload, speeds, clocks, false, budget);
    }

    /** @param mayRaiseClocks whether a draft may depart from the clocks for a moment, which takes free switches */
    Drafter(Workload workload, Speeds speeds, Clocks clocks, boolean mayRaiseClocks, Budget budget) {
        this.mayRaiseClocks = mayRaiseClocks;
        this.workload = workload;
        this.speeds = speeds;
        this.clocks = clocks;
        this.budget = budget;
    }

    /** Sets the energy up to which a draft counts as optimal, in watts times ticks above idle. */
    void accept(double energy) {
        goodEnergy = energy;
    }

    public Optional<Draft> best() {
        return Optional.ofNullable(best);
    }

    boolean isGood() {
        return best != null && best.energy() <= goodEnergy;
    }

    /** Places the jobs by a sweep with the given tuning, or else by the allocation's constant shares. */
    Realiser place(Allocation allocation, int tuning, boolean constantShares) {
        Realiser realiser = realiser(allocation);
        if (constantShares) {
            realiser.share();
        } else {
            realiser.sweep(Tuning.variant(workload, speeds, tuning));
        }
        return realiser;
    }

    /** Places the jobs as an earlier placement does, except in the intervals that the allocation has in detail. */
    Realiser amend(Allocation allocation, Placement earlier) {
        Realiser realiser = realiser(allocation);
        realiser.amend(earlier);
        return realiser;
    }

    private Realiser realiser(Allocation allocation) {
        Rational[] work =
                IntStream.range(0, workload.tasks()).mapToObj(this::work).toArray(Rational[]::new);
        return new Realiser(allocation, speeds, clocks, work, budget);
    }

    /** Jobs that queue behind each other need room for the part of a tick that each one's end wastes. */
    private Rational work(int task) {
        Rational work = speeds.exactWork(task);
        if (workload.backlog(workload.firstJob(task)) == 0) {
            return work;
        }
        if (!tight.get(task)) {
            return work.plus(Rational.of((long) Math.ceil(speeds.fastest(task))));
        }
        return IntStream.range(0, speeds.clusters()).allMatch(cluster -> speeds.gain(task, cluster) % 1 == 0)
                ? Rational.of(work.ceil())
                : work;
    }

    /** Completes and orders a placement. */
    void finish(Realiser realiser, boolean toTheTick) {
        note(attempt(realiser, toTheTick));
    }

    /** Changes nothing in this drafter, so two attempts may run side by side. */
    private Attempt attempt(Realiser realiser, boolean toTheTick) {
        Completion completion = realiser.completion();
        if (!completion.run(toTheTick, mayRaiseClocks)) {
            return new Attempt(List.of(), toTheTick ? completion : null);
        }
        double negligible = FOR_FEWER_LEVELS * goodEnergy / workload.jobs();
        List<Draft> drafts = new ArrayList<>();
        Draft.of(realiser, false, negligible, budget).ifPresent(drafts::add);
        if (workload.pairs() <= MOST_PAIRS_TO_WRAP && speeds.clusters() <= 2) {
            Draft.of(realiser, true, negligible, budget).ifPresent(drafts::add);
        }
        return new Attempt(drafts, null);
    }

    private void note(Attempt attempt) {
        attempt.drafts.forEach(this::offer);
        Completion failed = attempt.failed;
        if (failed != null) {
            failures++;
            failed.stuckJobs()
                    .filter(job -> workload.backlog(job) > 0)
                    .map(workload::task)
                    .forEach(tight::set);
        }
    }

    /** Places and finishes, and again for as long as that shows more margins not to fit. */
    public void draft(Allocation allocation, boolean constantShares) {
        int known;
        do {
            known = tight.cardinality();
            finish(place(allocation, 0, constantShares), true);
        } while (tight.cardinality() > known);
    }

    private void offer(Draft draft) {
        if (best == null
                || (isGood()
                        ? draft.energy() <= goodEnergy
                                && draft.runs().size() < best.runs().size()
                        : draft.energy() < best.energy())) {
            best = draft;
        }
    }

    /** Tries as many other tunings as the workload's size allows, two at a time, for a cheaper or smaller draft. */
    void tune(Allocation allocation, double tolerableWaste) {
        int tunings = Math.min(MOST_TUNINGS, TUNING_EFFORT / (workload.jobs() + workload.intervals()));
        for (int tuning = 1; tuning < tunings && !isPerfect() && !budget.isSpent(); tuning += 2) {
            int first = tuning;
            BothCores.run(side ->
                            first + side < tunings ? tryTuning(allocation, first + side, tolerableWaste) : Attempt.NONE)
                    .forEach(this::note);
        }
    }

    private Attempt tryTuning(Allocation allocation, int tuning, double tolerableWaste) {
        Realiser realiser = place(allocation, tuning, false);
        return realiser.waste() <= tolerableWaste
                ? attempt(realiser, tuning < THOROUGH_TUNINGS && failures < THOROUGH_TUNINGS)
                : Attempt.NONE;
    }

    private boolean isPerfect() {
        return best != null && isGood() && best.runs().size() <= workload.jobs();
    }
}
