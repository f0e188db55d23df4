package org.hms.scheduler.internal.rolling;

import org.jspecify.annotations.Nullable;

/**
 * Plays one core through one stage, with every overhead. Segments that must finish run earliest deadline first (Liu and
 * Layland, 1973). The open ones then share the gaps, so that more work is worth the same to each.
 *
 * <p>No work is done for the switch time after a change of level. That is exact if some slice of the clock starts at the
 * change, which {@link #leads} tells. A run takes about one step for each segment, and allocates nothing.
 */
final class CoreRun {
    /** Each segment does this part more than its work, which is far more than floating point can lose. */
    private static final double MARGIN = 1 + 1e-11;

    /** Hears of the slices of a run. */
    interface Listener {
        void slice(Segment segment, long start, long end, int level);

        /** What an open segment has not done. */
        void left(Segment segment, double work);
    }

    /** The energy above idle and the cost of the work left, in watts times ticks. */
    double cost;

    /** The work that was due and not done, times its price. */
    double lack;

    /** The spans of the clock at whose start a slice starts, as bits. */
    long leads;

    /** The longest time in which no segment that must finish runs. */
    long gapStart;

    long gapEnd;

    private final Rates rates;
    private final long start;
    private final long end;

    /** By segment, in ticks at the top frequency. */
    private final double[] needed;

    private final boolean[] started;
    private final int[] ready;
    private final int[] open;
    private final double[] wanted;
    private final long[] gaps;
    private int gapCount;
    private Segment[] segments = new Segment[0];
    private Setting setting = Setting.constant(0, 0, 0, 0);
    private Levels levels;
    private int cluster;

    /** The span of the clock in which the latest slice was tried. */
    private int span;

    private long spanStart;
    private long spanEnd;

    /** When work can be done in that span. */
    private long settled;

    private int last;
    private long lastEnd;
    private @Nullable Listener listener;

    CoreRun(Rates rates, long start, long end, int mostSegments) {
        this.rates = rates;
        this.start = start;
        this.end = end;
        needed = new double[mostSegments];
        started = new boolean[mostSegments];
        ready = new int[mostSegments];
        open = new int[mostSegments];
        wanted = new double[mostSegments];
        gaps = new long[2 * mostSegments + 2];
        levels = rates.levels[0];
    }

    /** Takes the core's segments in order of their starts. */
    void play(int core, Segment[] onCore, Setting clock, @Nullable Listener hearer) {
        segments = onCore;
        setting = clock;
        listener = hearer;
        cluster = rates.chip.clusterOf[core];
        levels = rates.levels[cluster];
        enter(0);
        cost = 0;
        lack = 0;
        leads = 0;
        last = -1;
        gapCount = 0;
        gapStart = start;
        gapEnd = start;
        int opens = runDue();
        if (opens > 0) {
            share(opens);
            runOpen(opens);
        }
    }

    private void enter(int next) {
        span = next;
        spanStart = setting.start(span);
        spanEnd = setting.end(span);
        settled = spanStart + (setting.changesAt(span) ? rates.chip.switchTicks[cluster] : 0);
    }

    /** Returns how many open segments it has set aside. */
    private int runDue() {
        int opens = 0;
        int waiting = 0;
        int next = 0;
        long now = start;
        while (true) {
            for (; next < segments.length && (segments[next].from() <= now || segments[next].open()); next++) {
                Segment segment = segments[next];
                needed[next] = MARGIN * segment.work() / segment.job().gain[cluster];
                started[next] = false;
                if (segment.open()) {
                    open[opens++] = next;
                    continue;
                }
                int place = waiting++;
                for (; place > 0 && segments[ready[place - 1]].to() <= segment.to(); place--) {
                    ready[place] = ready[place - 1];
                }
                ready[place] = next;
            }
            long arrival = next < segments.length ? segments[next].from() : end;
            if (waiting == 0) {
                addGap(now, arrival);
                if (next == segments.length) {
                    return opens;
                }
                now = arrival;
                continue;
            }
            int index = ready[waiting - 1];
            Segment segment = segments[index];
            long reached = run(index, now, arrival, segment.to());
            if (reached == now || needed[index] <= 0) {
                lack += Math.max(0, needed[index]) * segment.job().gain[cluster] * segment.job().price;
                waiting--;
            }
            now = reached;
        }
    }

    private void addGap(long from, long to) {
        if (to > from) {
            gaps[gapCount++] = from;
            gaps[gapCount++] = to;
            if (to - from > gapEnd - gapStart) {
                gapStart = from;
                gapEnd = to;
            }
        }
    }

    /**
     * Runs one slice until the segment is done, the level changes or a tick is reached, and returns the time then. A
     * slice is always longer than its overhead, so it may pass that tick, but never the limit.
     */
    private long run(int index, long now, long until, long limit) {
        Segment segment = segments[index];
        if (now < spanStart || now >= spanEnd) {
            enter(setting.spanAt(now));
        }
        long useful = Math.max(now, settled);
        if (index != last || now != lastEnd) {
            useful +=
                    rates.chip.dispatchTicks + (segment.migrates() && !started[index] ? rates.chip.migrationTicks : 0);
        }
        if (useful >= limit || needed[index] <= 0) {
            return now;
        }
        if (useful >= spanEnd) {
            return spanEnd;
        }
        int level = setting.level(span);
        double ratio = levels.ratio[level];
        long stop = Math.min(Math.min(spanEnd, limit), Math.max(until, useful + 1));
        double done = (stop - useful) * ratio;
        if (done >= needed[index]) {
            stop = Math.min(stop, useful + 1 + (long) (needed[index] / ratio));
            done = needed[index];
        }
        needed[index] -= done;
        started[index] = true;
        leads |= now == spanStart ? 1L << span : 0;
        last = index;
        lastEnd = stop;
        cost += (stop - now) * levels.power[level] * segment.job().powerFactor[cluster];
        if (listener != null) {
            listener.slice(segment, now, stop, level);
        }
        return stop;
    }

    /** Sets what each open segment wants, in ticks at the top frequency. */
    private void share(int opens) {
        int level = setting.main();
        double price = levels.power[level] / levels.ratio[level];
        double sum = want(opens, price);
        if (opens == 1) {
            return;
        }
        double room = 0;
        for (int gap = 0; gap < gapCount; gap += 2) {
            room += setting.ticksAtTop(Math.max(gaps[gap], segments[open[0]].from()), gaps[gap + 1], levels.ratio);
        }
        // The demand is piecewise linear in the price, so Newton's method ends after a few steps.
        for (int step = 0; step <= opens && sum > room + 1; step++) {
            double slope = 0;
            for (int each = 0; each < opens; each++) {
                Entry job = segments[open[each]].job();
                double gain = job.gain[cluster];
                slope += wanted[each] > 0 ? 1 / (gain * gain * job.price * job.stiffness) : 0;
            }
            price += (sum - room) / slope;
            sum = want(opens, price);
        }
    }

    private double want(int opens, double price) {
        double sum = 0;
        for (int each = 0; each < opens; each++) {
            Segment segment = segments[open[each]];
            Entry job = segment.job();
            double gain = job.gain[cluster];
            double left = Math.min(job.mostLeft, job.leftAt(price * job.powerFactor[cluster] / gain));
            wanted[each] = left <= 0 ? needed[open[each]] : Math.max(0, segment.work() - left) / gain;
            sum += wanted[each];
        }
        return sum;
    }

    private void runOpen(int opens) {
        int gap = 0;
        long now = start;
        for (int each = 0; each < opens; each++) {
            int index = open[each];
            Segment segment = segments[index];
            double spared = needed[index] - wanted[each];
            needed[index] = wanted[each];
            while (gap < gapCount && needed[index] > 0) {
                now = Math.max(now, Math.max(gaps[gap], segment.from()));
                long reached = run(index, now, gaps[gap + 1], gaps[gap + 1]);
                gap += reached == now ? 2 : 0;
                now = reached == now ? Math.min(now, gaps[gap - 1]) : reached;
            }
            Entry job = segment.job();
            double left = (spared + needed[index]) * job.gain[cluster];
            cost += job.cost(left);
            lack += Math.max(0, left - job.mostLeft * MARGIN * MARGIN - 1) * job.price;
            if (listener != null) {
                listener.left(segment, left);
            }
        }
    }
}
