package org.hms.scheduler.internal.rolling;

import java.util.Arrays;
import java.util.Collections;
import java.util.SplittableRandom;

/** The random changes that annealing tries on a stage's plan. */
final class StageMoves {
    /** Each with the percentage of the draws that it gets, which is about its share of the gains. */
    private enum Kind {
        RELOCATE(20),
        SWAP(16),
        SPLIT(20),
        REBALANCE(20),
        RELOCATE_TASK(3),
        JOIN(8),
        CHANGE_CLOCK(11),
        FOLLOW_TASK(2);

        private final int percent;

        Kind(int percent) {
            this.percent = percent;
        }
    }

    private static final Kind[] KINDS = Arrays.stream(Kind.values())
            .flatMap(kind -> Collections.nCopies(kind.percent, kind).stream())
            .toArray(Kind[]::new);

    /** A job that fills a core for the whole stage is drawn so many times as often as the shortest. */
    private static final int MOST_TICKETS = 28;

    /** A segment may move to a core that it overloads by this factor, since work can then be passed on. */
    private static final double MOST_OVERLOAD = 1.2;

    /** Draws in search of a job with several segments. */
    private static final int DRAWS = 8;

    private final StagePlan plan;
    private final Rates rates;
    private final SplittableRandom random;
    private final WorkShifts shifts;
    private final SegmentList list;

    /** The jobs, each about as often as the root of its work. */
    private final Entry[] lottery;

    private final SettingMoves clocks;

    StageMoves(StagePlan plan, int[] lastLevels, SplittableRandom random) {
        this.plan = plan;

        this.random = random;
        rates = plan.rates;
        shifts = new WorkShifts(plan, random);
        list = shifts.list;
        clocks = new SettingMoves(plan, lastLevels, shifts, random);
        lottery = Arrays.stream(plan.jobs)
                .flatMap(job -> Collections.nCopies(tickets(job, plan.end - plan.start), job).stream())
                .toArray(Entry[]::new);
    }

    private static int tickets(Entry job, long stageLength) {
        return 1 + (int) (MOST_TICKETS * Math.sqrt(Math.min(1, Math.max(0, job.work - job.expected) / stageLength)));
    }

    /** Changes the plan, and returns whether it did. */
    boolean change() {
        return plan.jobs.length > 0
                && switch (KINDS[random.nextInt(KINDS.length)]) {
                    case RELOCATE -> relocate();
                    case SWAP -> swap();
                    case SPLIT -> split();
                    case REBALANCE -> rebalance();
                    case RELOCATE_TASK -> relocateTask();
                    case JOIN -> join();
                    case CHANGE_CLOCK -> clocks.vary();
                    case FOLLOW_TASK -> clocks.follow(anySegment());
                };
    }

    /** Prefers long segments, and those on cores that lack time. */
    private Segment anySegment() {
        StagePlan.Core core = plan.core(random.nextInt(rates.chip.cores));
        if (core.lack() == 0) {
            return anyOf(plan.of(lottery[random.nextInt(lottery.length)]));
        }
        Segment one = anyOf(core.segments());
        Segment other = anyOf(core.segments());
        return one.work() > other.work() ? one : other;
    }

    private Segment anyOf(Segment[] segments) {
        return segments[random.nextInt(segments.length)];
    }

    private int otherCore(int core) {
        return (core + 1 + random.nextInt(Math.max(1, rates.chip.cores - 1))) % rates.chip.cores;
    }

    private boolean mayRun(Segment segment, int core) {
        double gain = rates.gain(segment.job().task, core);
        return gain > 0
                && core != segment.core()
                && (segment.open() || segment.work() <= MOST_OVERLOAD * gain * (segment.to() - segment.from()));
    }

    private boolean relocate() {
        Segment segment = anySegment();
        int core = otherCore(segment.core());
        if (!mayRun(segment, core)) {
            return false;
        }
        relocate(segment, core);
        return true;
    }

    private void relocate(Segment segment, int core) {
        shifts.move(segment, core);
        shifts.fill(segment.core());
        shifts.relieve(core);
    }

    private boolean swap() {
        Segment one = anySegment();
        Segment other = anySegment();
        if (one.job() == other.job() || !mayRun(one, other.core()) || !mayRun(other, one.core())) {
            return false;
        }
        shifts.move(one, other.core());
        shifts.move(other, one.core());
        shifts.relieve(one.core());
        shifts.relieve(other.core());
        return true;
    }

    /** Gives one segment of a job to its neighbour. */
    private boolean join() {
        Segment segment = shifts.sharedOn(random.nextInt(rates.chip.cores), null);
        if (segment == null) {
            return false;
        }
        relocate(segment, list.cores[shifts.neighbour(shifts.edit(segment))]);
        return true;
    }

    /** Moves all of a task's jobs to one core. */
    private boolean relocateTask() {
        Segment chosen = plan.of(plan.jobs[random.nextInt(plan.jobs.length)])[0];
        int core = otherCore(chosen.core());
        if (!mayRun(chosen, core)) {
            return false;
        }
        for (Entry job : plan.jobs) {
            if (job.task == chosen.job().task) {
                shifts.move(plan.of(job)[0], core);
            }
        }
        return true;
    }

    /** Gives the start or the end of a segment to another core, mostly cut where that core's longest gap is. */
    private boolean split() {
        Segment segment = anySegment();
        Entry job = segment.job();
        int core = otherCore(segment.core());
        if (rates.gain(job.task, core) == 0
                || core == segment.core()
                || segment.to() - segment.from() < 2
                || plan.of(job).length == StagePlan.MOST_SEGMENTS) {
            return false;
        }
        StagePlan.Core target = plan.core(core);
        boolean toEnd = random.nextBoolean();
        long at = toEnd ? target.gapStart() : target.gapEnd();
        if (at <= segment.from() || at >= segment.to() || random.nextInt(3) == 0) {
            at = random.nextLong(segment.from() + 1, segment.to());
        }
        int index = shifts.edit(segment);
        list.cut(index, at);
        list.cores[toEnd ? index + 1 : index] = core;
        return shifts.divide(job, index, toEnd);
    }

    /** Moves work, and half of the time the cut, between two neighbouring segments of a job. */
    private boolean rebalance() {
        Entry job = anySegment().job();
        for (int draw = 0; draw < DRAWS && plan.of(job).length == 1; draw++) {
            job = lottery[random.nextInt(lottery.length)];
        }
        list.read(plan.of(job));
        if (list.count == 1) {
            return false;
        }
        int index = random.nextInt(list.count - 1);
        long from = index == 0 ? job.from : list.ends[index - 1];
        long to = list.ends[index + 1];
        if (random.nextBoolean()) {
            list.ends[index] += StepSizes.sign(random) * StepSizes.step(random, to - from);
            return list.ends[index] > from && list.ends[index] < to && shifts.divide(job, index, random.nextBoolean());
        }
        if (random.nextBoolean()) {
            return shifts.divide(job, index, random.nextBoolean());
        }
        int giver = index + random.nextInt(2);
        int core = list.cores[giver];
        double some = plan.core(core).lack() > 0
                ? shifts.excess(job, core)
                : StepSizes.step(random, to - from) * rates.gain(job.task, core);
        shifts.shift(job, giver, 2 * index + 1 - giver, random.nextInt(4) == 0 ? job.work : some);
        return true;
    }
}
