package org.hms.scheduler.internal.rolling;

/**
 * A job as one stage sees it. One that goes on in the next stage costs, for the work {@code w} that it leaves,
 * {@code price * (w + stiffness * (w - expected)^2 / 2)}.
 */
final class Entry {
    /** The last core of a job that has not run. */
    static final int NOWHERE = -1;

    /** The last core of a job that ran in the table's other half. */
    static final int UNKNOWN = -2;

    /** A job counts on no more than this part of what the fastest core could do for it. */
    private static final double REACH = 0.9;

    /** Leaving its whole share of the cores more than expected raises a job's price by this multiple of itself. */
    private static final double STIFFNESS = 1.7;

    final Forecast.Job source;
    final int index;
    final int task;
    final long from;
    final long to;
    final boolean open;
    final double work;
    final int lastCore;
    final double price;
    final double expected;
    final double stiffness;

    /** More work than this must not be left. */
    final double mostLeft;

    /** By cluster: its speed at the top frequency, and the factor on the power. */
    final double[] gain;

    final double[] powerFactor;

    /**
     * @param markup the factor on the job's price
     * @param crowding the jobs that go on in the next stage, for each core; at least 1
     */
    Entry(
            Forecast.Job source,
            int index,
            long start,
            double work,
            int lastCore,
            double markup,
            double crowding,
            Stages stages) {
        long length = stages.length();
        long end = start + length;
        this.source = source;
        this.index = index;
        this.work = work;
        this.lastCore = lastCore;
        task = source.task();
        gain = stages.rates().gains[task];
        powerFactor = stages.rates().powerFactors[task];
        price = markup * source.price();
        from = Math.max(start, source.release());
        to = Math.min(end, source.due());
        open = source.due() > end;
        expected = open ? source.left()[(int) (start / length - source.release() / length)] : 0;
        long later = source.due() - to;
        stiffness = open ? STIFFNESS * crowding / (later * stages.typicalSpeed()) : 0;
        mostLeft = Math.max(reach(later, stages.rates()), Math.min(expected, work - reach(to - from, stages.rates())));
    }

    /** The work that can surely be done in so many ticks, even after every overhead. */
    private double reach(long ticks, Rates rates) {
        return REACH * Math.max(0, ticks - rates.longestOverhead()) * rates.speeds.fastest(task);
    }

    /** What leaving so much work costs, in watts times ticks. */
    double cost(double left) {
        return price * (left + stiffness * (left - expected) * (left - expected) / 2);
    }

    /** The work to leave if a unit of it can be done now at this price. */
    double leftAt(double priceNow) {
        return expected + (priceNow / price - 1) / stiffness;
    }

    /** Segments on these cores, cut at these ticks. The last one gets the work that the others leave. */
    Segment[] segments(int[] cores, long[] cuts, double[] amounts, int count) {
        Segment[] segments = new Segment[count];
        double left = work;
        int previous = lastCore;
        for (int index = 0; index < count; index++) {
            boolean last = index == count - 1;
            double amount = last ? left : Math.min(left, amounts[index]);
            segments[index] = new Segment(
                    this,
                    cores[index],
                    index == 0 ? from : cuts[index - 1],
                    last ? to : cuts[index],
                    amount,
                    open && last,
                    previous != NOWHERE && previous != cores[index]);
            left -= amount;
            previous = cores[index];
        }
        return segments;
    }
}
