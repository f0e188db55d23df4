package org.hms.scheduler.internal.sequence;

import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Instance;
import org.jspecify.annotations.Nullable;

/** The bookings of an earlier table, and which jobs of a timetable now differ from them. Each of those costs a price. */
final class Baseline {
    private final Instance instance;
    private final @Nullable Booking[] earlier;
    private final double price;

    /** As of the timetable's last {@link Timetable#keep}. */
    private final BitSet changed = new BitSet();

    private int[] listed;

    /** @param price in watts times ticks */
    Baseline(Timetable table, @Nullable Booking[] earlier, double price) {
        instance = table.instance;
        this.earlier = earlier;
        this.price = price;
        IntStream.range(0, earlier.length).forEach(job -> changed.set(job, differs(table, job)));
        listed = changed.stream().toArray();
    }

    private boolean differs(Timetable table, int job) {
        Booking old = earlier[job];
        Booking now = table.booking(job);
        return old == null || now == null || !old.runsLike(now);
    }

    int changes() {
        return listed.length;
    }

    double cost(Timetable table) {
        int count = listed.length;
        for (int index = 0; index < table.changes(); index++) {
            int job = table.changedJob(index);
            count += (differs(table, job) ? 1 : 0) - (changed.get(job) ? 1 : 0);
        }
        return price * count;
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

    /** A move that puts a job back where it was, if that gives it its work. */
    boolean restore(int job, Timetable table, Moves moves) {
        Booking old = earlier[job];
        table.effort++;
        return old != null && old.lacking(instance) <= 0 && moves.put(old);
    }
}
