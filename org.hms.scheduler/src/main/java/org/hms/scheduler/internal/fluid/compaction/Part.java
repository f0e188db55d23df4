package org.hms.scheduler.internal.fluid.compaction;

import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/** A slice whose ends may move, linked to its neighbours on its core and among its task's slices. */
final class Part {
    /** A cluster at one frequency. There is one object for each. */
    static final class Point {
        final int cluster;
        final Rational frequency;

        /** The frequency over the top one. */
        final double ratio;

        Point(int cluster, Rational frequency, double ratio) {
            this.cluster = cluster;
            this.frequency = frequency;
            this.ratio = ratio;
        }
    }

    final Job job;
    final int core;
    final Point point;

    /** The work that a tick does. */
    final double speed;

    /** The job's window, as far as it lies in this pass of the table. */
    final long from;

    final long to;

    long start;
    long end;
    boolean isLinked;

    /** On the core. */
    @Nullable
    Part left;

    @Nullable
    Part right;

    /** Of the task. */
    @Nullable
    Part earlier;

    @Nullable
    Part later;

    Part(Job job, int core, Point point, double gain, long from, long to) {
        this.job = job;
        this.core = core;
        this.point = point;
        this.from = from;
        this.to = to;
        speed = gain * point.ratio;
    }

    long length() {
        return end - start;
    }

    /** The neighbour on one side, if the two meet at one frequency. Only such a boundary moves at no cost. */
    @Nullable
    Part touching(boolean toRight) {
        Part other = toRight ? right : left;
        return other != null && other.point == point && (toRight ? other.start == end : other.end == start)
                ? other
                : null;
    }

    /** The first tick at which the job may run here. */
    long earliest() {
        return earlier == null ? from : Math.max(from, earlier.end);
    }

    long latest() {
        return later == null ? to : Math.min(to, later.start);
    }

    /** By how many ticks the window and the task's other slices let it grow on one side. */
    long room(boolean toRight) {
        return Math.max(0, toRight ? latest() - end : start - earliest());
    }
}
