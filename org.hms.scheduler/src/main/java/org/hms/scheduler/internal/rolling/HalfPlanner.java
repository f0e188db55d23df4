package org.hms.scheduler.internal.rolling;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.model.Slice;

/** One half of the table, planned stage by stage. Each stage takes over the work, cores and levels that the last left. */
final class HalfPlanner {
    private record Pending(Forecast.Job job, double work, int lastCore) {}

    /** All that a stage takes over. */
    private record Handover(List<Pending> pending, int[] levels, double markup, int released, int slices) {}

    /** A half gives up after so many stages without a valid plan. */
    private static final int MOST_FAILURES = 6;

    /** In the stages that are planned again after a failure, work left for later costs this multiple of its price. */
    private static final double HASTE = 2;

    /** The part of the rise in price, as the lag behind the forecast shows it, that a stage adds to the markup. */
    private static final double LEARNING = 0.5;

    /** The markup falls below 1 when the jobs run ahead of the forecast, but no further than this. */
    private static final double LEAST_MARKUP = 0.5;

    private final Stages stages;
    private final Rates rates;
    private final long start;
    private final long end;
    private final boolean thorough;
    private final Budget budget;
    private final SplittableRandom random;
    private final EarlierPlans earlierPlans;
    private final List<Slice> slices = new ArrayList<>();
    private final List<Forecast.Job> jobs;

    /** By clock, {@link Setting#UNKNOWN}. */
    private final int[] anyLevels;

    private final List<Pending> pending = new ArrayList<>();
    private int[] levels;
    private int released;

    /** The stages before this tick leave less work than is cheapest. */
    private long hurryUntil;

    /** The factor on the linear program's prices, which leave out what the overheads cost. */
    private double markup = 1;

    private long now;

    HalfPlanner(Stages stages, long start, long end, boolean thorough, Budget budget) {
        this.stages = stages;
        this.start = start;
        this.end = end;
        this.thorough = thorough;
        this.budget = budget;
        rates = stages.rates();
        now = start;
        random = new SplittableRandom(start);
        earlierPlans = new EarlierPlans(stages);
        jobs = stages.jobs().stream()
                .filter(job -> job.release() >= start && job.release() < end)
                .toList();
        anyLevels = new int[rates.chip.clocks];
        Arrays.fill(anyLevels, Setting.UNKNOWN);
        levels = anyLevels;
    }

    /**
     * Plans the first stage, in which every clock pauses as if its level changed. If no slice starts that pause, or there is
     * no time for pauses, the clock must not change. Returns, by clock, the level at which the stage before must then end.
     */
    Optional<int[]> begin() {
        Optional<StagePlan> first = planStage(anyLevels);
        if (first.isEmpty()) {
            levels = IntStream.range(0, rates.chip.clocks)
                    .map(clock -> Setting.MATCHED)
                    .toArray();
            first = planStage(anyLevels);
        }
        return first.map(plan -> IntStream.range(0, rates.chip.clocks)
                .map(clock -> plan.setting(clock).changesAt(0) && (plan.led(clock) & 1) != 0
                        ? Setting.UNKNOWN
                        : plan.setting(clock).level(0))
                .toArray());
    }

    /**
     * Plans the other stages, to end at the given levels. A stage without a valid plan was left too much work, so the stages
     * before it are planned again in haste: one at first, and three times as many after each further failure there.
     */
    Optional<List<Slice>> finish(int[] lastLevels) {
        List<Handover> handovers = new ArrayList<>();
        int back = 1;
        for (int failures = 0; now < end; ) {
            budget.progress("Fitting the overheads in", (double) released / Math.max(1, jobs.size()));
            handovers.add(new Handover(List.copyOf(pending), levels, markup, released, slices.size()));
            if (planStage(now + stages.length() == end ? lastLevels : anyLevels).isEmpty()) {
                if (++failures == MOST_FAILURES) {
                    return Optional.empty();
                }
                back = now < hurryUntil + back * stages.length() ? 3 * back : 1;
                hurryUntil = Math.max(hurryUntil, now);
                int stage = Math.max(0, handovers.size() - 1 - back);
                restore(handovers.get(stage));
                handovers.subList(stage, handovers.size()).clear();
                now = start + (1 + stage) * stages.length();
            }
        }
        return Optional.of(slices);
    }

    private void restore(Handover handover) {
        pending.clear();
        pending.addAll(handover.pending);
        levels = handover.levels;
        markup = handover.markup;
        released = handover.released;
        slices.subList(handover.slices, slices.size()).clear();
    }

    private Optional<StagePlan> planStage(int[] lastLevels) {
        long stop = now + stages.length();
        for (; released < jobs.size() && jobs.get(released).release() < stop; released++) {
            Forecast.Job job = jobs.get(released);
            pending.add(new Pending(job, job.work(), job.resumes() ? Entry.UNKNOWN : Entry.NOWHERE));
        }
        pending.sort(Comparator.comparingInt(each -> each.job.task()));
        double crowding = Math.max(
                1,
                (double) pending.stream().filter(each -> each.job.due() > stop).count() / rates.chip.cores);
        Entry[] entries = new Entry[pending.size()];
        Arrays.setAll(
                entries,
                index -> new Entry(
                        pending.get(index).job,
                        index,
                        now,
                        pending.get(index).work,
                        pending.get(index).lastCore,
                        now < hurryUntil ? HASTE * markup : markup,
                        crowding,
                        stages));
        List<EarlierPlans.Start> starts = earlierPlans.suggest(entries, now, levels, lastLevels);
        StagePlan plan = new StagePlan(rates, now, stop, entries, starts.get(0).plan());
        double bound = Arrays.stream(entries)
                        .mapToDouble(job -> job.source.price() * job.work)
                        .sum()
                - stages.earnings()[(int) (now / stages.length())];
        StageAnnealing annealing =
                new StageAnnealing(plan, new StageMoves(plan, lastLevels, random), stages.scale(), random, budget);
        Optional<StageAnnealing.Verdict> verdict = annealing.solve(starts, bound, mayGoOn());
        if (verdict.isEmpty()) {
            return Optional.empty();
        }
        earlierPlans.add(plan, verdict.get());
        commit(plan);
        now = stop;
        return Optional.of(plan);
    }

    /** Whether a stage that has a valid plan may look for a better one. Under a time limit, it gets its share of the time. */
    private BooleanSupplier mayGoOn() {
        Optional<Duration> kept =
                budget.left().map(left -> left.minus(left.dividedBy(1 + (end - now) / stages.length())));
        return () -> thorough
                && kept.map(least -> budget.left().orElseThrow().compareTo(least) > 0)
                        .orElse(true);
    }

    private void commit(StagePlan plan) {
        long[] lastEnd = new long[plan.jobs.length];
        int[] lastCore = Arrays.stream(plan.jobs).mapToInt(job -> job.lastCore).toArray();
        double[] left = new double[lastEnd.length];
        plan.play(new CoreRun.Listener() {
            @Override
            public void slice(Segment segment, long from, long stop, int level) {
                Entry job = segment.job();
                slices.add(rates.slice(job.source, segment.core(), from, stop, level));
                if (stop > lastEnd[job.index]) {
                    lastEnd[job.index] = stop;
                    lastCore[job.index] = segment.core();
                }
            }

            @Override
            public void left(Segment segment, double work) {
                left[segment.job().index] = work;
            }
        });
        markup = Math.max(LEAST_MARKUP, markup + LEARNING * rise(plan.jobs, left));
        pending.clear();
        for (Entry job : plan.jobs) {
            if (left[job.index] > 0) {
                pending.add(new Pending(job.source, left[job.index], lastCore[job.index]));
            }
        }
        levels = IntStream.range(0, rates.chip.clocks)
                .map(clock -> plan.setting(clock).last())
                .toArray();
    }

    /** By what part of itself the price would have to rise for the open jobs together to have left what was expected. */
    private static double rise(Entry[] jobs, double[] left) {
        double lag = 0;
        double give = 0;
        for (Entry job : jobs) {
            if (job.open) {
                lag += left[job.index] - job.expected;
                give += 1 / job.stiffness;
            }
        }
        return give > 0 ? lag / give : 0;
    }
}
