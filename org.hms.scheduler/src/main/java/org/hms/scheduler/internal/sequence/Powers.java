package org.hms.scheduler.internal.sequence;

/** Powers for drawing sizes of every magnitude. They are far quicker than {@link StrictMath}'s, and likewise the same on every machine. */
final class Powers {
    private static final long ONE = Double.doubleToLongBits(1);

    private Powers() {}

    /** Within some percent, since a double's bits rise about like its logarithm. The base is 1 or more. */
    static double of(double base, double exponent) {
        return Double.longBitsToDouble(ONE + (long) ((Double.doubleToLongBits(base) - ONE) * exponent));
    }
}
