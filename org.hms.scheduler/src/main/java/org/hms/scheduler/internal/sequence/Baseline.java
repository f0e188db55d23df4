package org.hms.scheduler.internal.sequence;

import java.util.BitSet;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Instance;
import org.jspecify.annotations.Nullable;

/** The bookings of an earlier table, and which jobs of a timetable now differ from them. Each of those costs a price. */
final class Baseline {
    /**
     * @param bookings by job; null for one that the earlier table lacks
     * @param fixed the tasks whose jobs may not change at any price, nor wait longer for a switch
     */
    record Earlier(@Nullable Booking[] bookings, Set<String> fixed) {}

    private final Instance instance;
    private final @Nullable Booking[] earlier;
    private final Set<String> fixed;
    private final double price;

    /** As of the timetable's last {@link Timetable#keep}. */
    private final BitSet changed = new BitSet();

    private int[] listed;

    /** @param price in watts times ticks */
    Baseline(Timetable table, Earlier from, double price) {
        instance = table.instance;
        earlier = from.bookings;
        fixed = from.fixed;
        this.price = price;
        IntStream.range(0, earlier.length).forEach(job -> changed.set(job, differs(table, job)));
        listed = changed.stream().toArray();
    }

    private boolean differs(Timetable table, int job) {
        Booking old = earlier[job];
        Booking now = table.booking(job);
        return old == null || now == null || !old.runsLike(now);
    }

    private boolean isIntact(Timetable table, int job) {
        return !differs(table, job)
                && Objects.requireNonNull(table.booking(job)).pieces()[0].settling()
                        <= Objects.requireNonNull(earlier[job]).pieces()[0].settling();
    }

    int changes() {
        return listed.length;
    }

    /** With the timetable's changes. */
    double cost(Timetable table) {
        int count = listed.length;
        for (int index = 0; index < table.changes(); index++) {
            int job = table.changedJob(index);
            if (!fixed.isEmpty() && fixed.contains(instance.demandOf(job).name) && !isIntact(table, job)) {
                return Double.POSITIVE_INFINITY;
            }
            count += (differs(table, job) ? 1 : 0) - (changed.get(job) ? 1 : 0);
        }
        return price * count;
    }

    /** Without them. */
    double keptCost() {
        return price * listed.length;
    }

    /** Notes the timetable's changes, just before it keeps them. */
    void keep(Timetable table) {
        boolean any = false;
        for (int index = 0; index < table.changes(); index++) {
            int job = table.changedJob(index);
            any |= changed.get(job) != differs(table, job);
            changed.set(job, differs(table, job));
        }
        listed = any ? changed.stream().toArray() : listed;
        table.effort += any ? listed.length / Long.SIZE : 0;
    }

    /** A job that differs, or any if none does. */
    int someChanged(SplittableRandom random) {
        return listed.length == 0 ? random.nextInt(earlier.length) : listed[random.nextInt(listed.length)];
    }

    /** Null for a job that the earlier table lacks. */
    @Nullable
    Booking earlier(int job) {
        return earlier[job];
    }
}
