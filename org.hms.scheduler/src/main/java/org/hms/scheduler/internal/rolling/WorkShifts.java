package org.hms.scheduler.internal.rolling;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Edits of one job's segments, and the shifts of work between cores with which a move makes room or uses it. */
final class WorkShifts {
    /** Work is passed on through at most so many cores. Longer chains cost more time than they gain. */
    private static final int LONGEST_CHAIN = 2;

    /** A job that goes on in the next stage is given up to this multiple of the work expected of it. */
    private static final double MOST_OF_EXPECTED = 1.2;

    /** The job that is being edited. */
    final SegmentList list = new SegmentList();

    private final StagePlan plan;
    private final Rates rates;
    private final SplittableRandom random;

    WorkShifts(StagePlan plan, SplittableRandom random) {
        this.plan = plan;
        this.random = random;
        rates = plan.rates;
    }

    /** Reads the segment's job into the list, and returns the segment's place there. */
    int edit(Segment segment) {
        list.read(plan.of(segment.job()));
        int index = 0;
        while (list.ends[index] != segment.to()) {
            index++;
        }
        return index;
    }

    void move(Segment segment, int core) {
        list.cores[edit(segment)] = core;
        plan.set(list.write(segment.job()));
    }

    /** If the core lacks time, passes that much work of a job that it shares on to the job's other core. */
    void relieve(int first) {
        Entry passed = null;
        int core = first;
        for (int link = 0; link < LONGEST_CHAIN && plan.core(core).lack() > 0; link++) {
            Segment segment = sharedOn(core, passed);
            if (segment == null) {
                return;
            }
            passed = segment.job();
            int index = edit(segment);
            int other = neighbour(index);
            double excess = excess(passed, core);
            core = list.cores[other];
            shift(passed, index, other, excess);
        }
    }

    /** If the core has time that no open segment takes, gives it more of a job that it shares. */
    void fill(int core) {
        if (plan.core(core).lack() > 0) {
            return;
        }
        for (Segment segment : plan.core(core).segments()) {
            if (segment.open()) {
                return;
            }
        }
        Segment segment = sharedOn(core, null);
        if (segment != null) {
            int index = edit(segment);
            int other = neighbour(index);
            divide(segment.job(), Math.min(index, other), index > other);
        }
    }

    /** Any segment on the core that must finish and whose job has others, except the given job's. */
    @Nullable
    Segment sharedOn(int core, @Nullable Entry except) {
        Segment[] segments = plan.core(core).segments();
        int offset = random.nextInt(segments.length + 1);
        for (int step = 0; step < segments.length; step++) {
            Segment segment = segments[(offset + step) % segments.length];
            Entry job = segment.job();
            if (!segment.open() && job != except && (segment.from() != job.from || segment.to() != job.to)) {
                return segment;
            }
        }
        return null;
    }

    /** A place in the list next to this one. */
    int neighbour(int index) {
        return index == 0 || (index < list.count - 1 && random.nextBoolean()) ? index + 1 : index - 1;
    }

    /** About how much of the job's work the core must lose to lack nothing. */
    double excess(Entry job, int core) {
        return plan.core(core).lack() / job.price
                + (rates.chip.dispatchTicks + 1) * rates.gain(job.task, core) * random.nextDouble();
    }

    /** Moves up to this much work between two places in the list. */
    void shift(Entry job, int from, int to, double amount) {
        double moved = Math.min(list.work[from], amount);
        list.work[from] -= moved;
        list.work[to] += moved;
        plan.set(list.write(job));
    }

    /**
     * Divides the work of a segment and the next: one takes all that its core has time for, and the other the rest.
     * Returns whether the plan has changed.
     */
    boolean divide(Entry job, int index, boolean secondFirst) {
        boolean open = job.open && index + 2 == list.count;
        int taker = secondFirst && !open ? index + 1 : index;
        int other = 2 * index + 1 - taker;
        int core = list.cores[taker];
        double both = list.work[index] + list.work[index + 1];
        double amount =
                Math.min(both, capacity(job, core, taker == 0 ? job.from : list.ends[taker - 1], list.ends[taker]));
        if (open && random.nextBoolean()) {
            amount = Math.min(amount, (both - job.expected) * MOST_OF_EXPECTED * random.nextDouble());
        }
        if (amount <= 0) {
            return false;
        }
        list.work[taker] = amount;
        list.work[other] = both - amount;
        plan.set(job.segments(list.cores, list.ends, list.work, list.count));
        if (plan.core(core).lack() > 0) {
            shift(job, taker, other, excess(job, core));
        } else {
            plan.set(list.write(job));
        }
        return true;
    }

    /** The most work that the core could do for the job alone. */
    private double capacity(Entry job, int core, long from, long to) {
        int level = plan.setting(rates.chip.clockOf[core]).highest(from, to);
        return (to - from - rates.chip.dispatchTicks - rates.chip.migrationTicks - 1)
                * rates.gain(job.task, core)
                * rates.levels[rates.chip.clusterOf[core]].ratio[level];
    }
}
