package org.hms.scheduler.model;

/**
 * The curve that fits a cluster's levels best.
 *
 * @param curve rounded to a few digits, ready to print; its speeds are those of the platform
 * @param mape the rounded curve's mean absolute error over the levels, in percent
 * @param efficientSpeed the speed within the range at which work costs the least energy above idle
 */
public record PowerFit(PowerCurve curve, double mape, double efficientSpeed) {
    /** The fewest levels that determine a curve. */
    public static final int MIN_LEVELS = 3;
}
