package org.hms.scheduler.internal.reference.fit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.PowerFit;
import org.hms.scheduler.model.Rational;

/**
 * Fits {@code alpha * speed ^ beta + static} to levels for the least mean absolute percentage error.
 *
 * <p>For a given exponent the error is convex in the other two: alpha is a weighted median, and the static power is
 * found by golden section. The exponent is scanned and then narrowed the same way.
 */
public final class CurveFit {

    /** Under this a curve is concave, and only its ends would be used. */
    private static final double LEAST_EXPONENT = 1;

    /** The grid on which the best exponent is bracketed, */
    private static final double EXPONENT_STEP = 0.05;

    /** up to an exponent of 8. */
    private static final int EXPONENT_STEPS = 140;

    /** Golden sections that narrow the bracket to under the printed digits. */
    private static final int SECTIONS = 45;

    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** As many as a model is written with. */
    private static final MathContext DIGITS = new MathContext(6);

    private final double[] speed;
    private final double[] power;

    private CurveFit(Platform platform, Cluster cluster) {
        speed = cluster.levels().stream()
                .mapToDouble(level -> platform.speed(cluster, level.frequency()).toDouble())
                .toArray();
        power = cluster.levels().stream()
                .mapToDouble(level -> level.power().toDouble())
                .toArray();
    }

    public static PowerFit fit(Platform platform, Cluster cluster) {
        if (cluster.levels().size() < PowerFit.MIN_LEVELS
                || cluster.levels().stream().anyMatch(level -> level.power().signum() == 0)) {
            throw new IllegalArgumentException(
                    "Cluster " + cluster.name() + " has " + cluster.levels().size() + " levels; a fit needs "
                            + PowerFit.MIN_LEVELS + " or more, all of positive power");
        }
        CurveFit fit = new CurveFit(platform, cluster);
        double scanned = IntStream.rangeClosed(0, EXPONENT_STEPS)
                .mapToObj(step -> LEAST_EXPONENT + step * EXPONENT_STEP)
                .map(beta -> Map.entry(beta, fit.leastError(beta)))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
        double narrowed =
                minimum(fit::leastError, Math.max(LEAST_EXPONENT, scanned - EXPONENT_STEP), scanned + EXPONENT_STEP);
        Rational beta = Rational.of(BigDecimal.valueOf(narrowed).setScale(4, RoundingMode.HALF_EVEN));
        double[] shape = fit.shape(beta.toDouble());
        double staticPower = fit.bestStatic(shape);
        PowerCurve curve = new PowerCurve(
                cluster.levels().get(0).frequency(),
                cluster.topFrequency(),
                rounded(fit.bestAlpha(shape, staticPower)),
                beta,
                rounded(staticPower < 1e-7 * fit.power[0] ? 0 : staticPower));
        double mape =
                fit.error(shape, curve.alpha().toDouble(), curve.staticPower().toDouble());
        return new PowerFit(
                curve, mape, fit.efficientSpeed(curve, cluster.idlePower().toDouble()));
    }

    private static Rational rounded(double value) {
        return Rational.of(new BigDecimal(value, DIGITS));
    }

    /** Where the derivative of {@code (power - idle) / speed} is 0, within the range. */
    private double efficientSpeed(PowerCurve curve, double idle) {
        double beta = curve.beta().toDouble();
        double fixed = curve.staticPower().toDouble() - idle;
        double best = fixed <= 0 ? 0 : StrictMath.pow(fixed / (curve.alpha().toDouble() * (beta - 1)), 1 / beta);
        return Math.max(speed[0], Math.min(speed[speed.length - 1], best));
    }

    private static double minimum(DoubleUnaryOperator function, double from, double to) {
        double low = from;
        double high = to;
        double inner = low + GOLDEN * (high - low);
        double value = function.applyAsDouble(inner);
        for (int section = 0; section < SECTIONS; section++) {
            double probe = low + (1 - GOLDEN) * (high - low);
            double probed = function.applyAsDouble(probe);
            if (probed < value) {
                high = inner;
                inner = probe;
                value = probed;
            } else {
                low = high;
                high = probe;
            }
        }
        return inner;
    }

    private double[] shape(double beta) {
        return Arrays.stream(speed).map(each -> StrictMath.pow(each, beta)).toArray();
    }

    private double leastError(double beta) {
        double[] shape = shape(beta);
        double staticPower = bestStatic(shape);
        return error(shape, bestAlpha(shape, staticPower), staticPower);
    }

    private double bestStatic(double[] shape) {
        return minimum(
                staticPower -> error(shape, bestAlpha(shape, staticPower), staticPower),
                0,
                Arrays.stream(power).max().orElseThrow());
    }

    private double bestAlpha(double[] shape, double staticPower) {
        IntToDoubleFunction exact = level -> (power[level] - staticPower) / shape[level];
        List<Integer> order = IntStream.range(0, shape.length)
                .boxed()
                .sorted(Comparator.comparingDouble(exact::applyAsDouble))
                .toList();
        double half = IntStream.range(0, shape.length)
                        .mapToDouble(level -> shape[level] / power[level])
                        .sum()
                / 2;
        int index = 0;
        while (index < shape.length - 1 && (half -= shape[order.get(index)] / power[order.get(index)]) > 0) {
            index++;
        }
        return Math.max(0, exact.applyAsDouble(order.get(index)));
    }

    private double error(double[] shape, double alpha, double staticPower) {
        return 100
                * IntStream.range(0, shape.length)
                        .mapToDouble(
                                level -> Math.abs(alpha * shape[level] + staticPower - power[level]) / power[level])
                        .average()
                        .orElseThrow();
    }
}
