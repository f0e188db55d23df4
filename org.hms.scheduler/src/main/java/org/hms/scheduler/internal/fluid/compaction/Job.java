package org.hms.scheduler.internal.fluid.compaction;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A job's slices, and the work that they do beyond its need. */
final class Job {
    final int task;
    final int number;

    /** In ticks. The release lies within the table. */
    final long release;

    final long window;

    /** All that it has had, linked or not. */
    final List<Part> parts = new ArrayList<>(2);

    /** In ticks at speed 1; negative while it is short. */
    double surplus;

    /** The search that last reached it, and the step by which: the taker, and its side that this job touches. */
    int search;

    @Nullable
    Part taker;

    boolean toRight;

    /** Its slice that last changed. */
    @Nullable
    Part latest;

    Job(int task, int number, long release, long window, double work) {
        this.release = release;
        this.window = window;
        this.task = task;
        this.number = number;
        surplus = -work;
    }
}
