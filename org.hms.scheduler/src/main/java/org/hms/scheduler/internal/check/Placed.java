package org.hms.scheduler.internal.check;

import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;

/** A slice with its names resolved, and what the checks have found out about it. */
final class Placed {
    final Slice slice;
    final int cluster;
    final int task;
    /** Its start in ticks after the first tick of its job's window, in the pass of the table that it belongs to. */
    long sinceRelease;
    /** The seconds that it waits for its clock to settle. */
    Rational settling = Rational.ZERO;

    /** The seconds of all its overheads. */
    Rational lost = Rational.ZERO;

    Placed(Slice slice, int cluster, int task) {
        this.slice = slice;
        this.cluster = cluster;
        this.task = task;
    }

    Audit.Core core() {
        return new Audit.Core(slice.cluster(), slice.core());
    }

    boolean sharesCoreWith(Placed other) {
        return cluster == other.cluster && slice.core() == other.slice.core();
    }

    @Override
    public String toString() {
        return describe(slice);
    }

    static String describe(Slice slice) {
        return "job " + slice.job() + " of " + slice.task() + " on " + slice.cluster() + "[" + slice.core()
                + "] from tick " + slice.start() + " to " + slice.end();
    }
}
