package org.hms.scheduler.internal.check;

import org.hms.scheduler.model.Rational;

/**
 * Floating-point operations that round outwards. Java rounds to the nearest double, so the exact result lies between
 * that double's neighbours.
 */
final class Outward {
    /** Covers a conversion from a fraction, and a library function's error with that of its arguments, many times over. */
    private static final double MARGIN = 0x1p-40;

    private Outward() {}

    static double sumUp(double first, double second) {
        return first == 0 || second == 0 ? first + second : Math.nextUp(first + second);
    }

    static double sumDown(double first, double second) {
        return -sumUp(-first, -second);
    }

    static double productUp(double first, double second) {
        return first == 0 || second == 0 ? 0 : Math.nextUp(first * second);
    }

    static double productDown(double first, double second) {
        return -productUp(-first, second);
    }

    /** No less than the exact value of which this is a close approximation, or which overflowed to this infinity. */
    static double above(double approximation) {
        double finite = Math.max(approximation, -Double.MAX_VALUE);
        return finite + MARGIN * Math.abs(finite);
    }

    static double below(double approximation) {
        return -above(-approximation);
    }

    static double above(Rational value) {
        return above(value.toDouble());
    }

    static double below(Rational value) {
        return below(value.toDouble());
    }
}
