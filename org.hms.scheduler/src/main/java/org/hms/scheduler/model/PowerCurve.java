package org.hms.scheduler.model;

/** A continuous frequency range whose busy power is {@code alpha * speed ^ beta + staticPower}. */
public record PowerCurve(Rational low, Rational high, Rational alpha, Rational beta, Rational staticPower) {
    public PowerCurve {
        Require.positive("A range's lowest frequency", low);
        Require.that(!high.isLessThan(low), "A range runs from " + low + " down to " + high + "; swap its ends");
        Require.notNegative("A range's factor", alpha);
        Require.notNegative("A range's exponent", beta);
        Require.notNegative("A range's static power", staticPower);
    }

    /** One busy core's power at a speed. */
    public double power(double speed) {
        return alpha.toDouble() * StrictMath.pow(speed, beta.toDouble()) + staticPower.toDouble();
    }
}
