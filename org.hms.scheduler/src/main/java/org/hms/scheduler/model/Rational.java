package org.hms.scheduler.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An exact fraction of any size, always in lowest terms with a positive denominator. */
public final class Rational implements Comparable<Rational> {
    public static final Rational ZERO = new Rational(BigInteger.ZERO, BigInteger.ONE);
    public static final Rational ONE = new Rational(BigInteger.ONE, BigInteger.ONE);

    private static final int SMALL_BITS = 62;
    private static final int DOUBLE_BITS = 53;

    private final BigInteger numerator;
    private final BigInteger denominator;

    private Rational(BigInteger numerator, BigInteger denominator) {
        this.numerator = numerator;
        this.denominator = denominator;
    }

    public static Rational of(long value) {
        return of(BigInteger.valueOf(value));
    }

    public static Rational of(BigInteger value) {
        return new Rational(value, BigInteger.ONE);
    }

    public static Rational of(long numerator, long denominator) {
        return of(BigInteger.valueOf(numerator), BigInteger.valueOf(denominator));
    }

    public static Rational of(BigInteger numerator, BigInteger denominator) {
        if (denominator.signum() == 0) {
            throw new ArithmeticException("Division of " + numerator + " by zero");
        }
        if (denominator.equals(BigInteger.ONE)) {
            return of(numerator);
        }
        if (numerator.bitLength() <= SMALL_BITS && denominator.bitLength() <= SMALL_BITS) {
            long top = numerator.longValue();
            long bottom = denominator.longValue();
            long common = gcd(Math.abs(top), Math.abs(bottom)) * Long.signum(bottom);
            return new Rational(BigInteger.valueOf(top / common), BigInteger.valueOf(bottom / common));
        }
        BigInteger common = numerator.gcd(denominator).multiply(BigInteger.valueOf(denominator.signum()));
        return new Rational(numerator.divide(common), denominator.divide(common));
    }

    public static Rational of(BigDecimal value) {
        return value.scale() > 0
                ? of(value.unscaledValue(), BigInteger.TEN.pow(value.scale()))
                : of(value.toBigIntegerExact());
    }

    /** The value of a decimal such as {@code 0.125}. */
    public static Rational parse(String decimal) {
        return of(new BigDecimal(decimal));
    }

    private static long gcd(long first, long second) {
        long larger = first;
        long smaller = second;
        while (smaller != 0) {
            long rest = larger % smaller;
            larger = smaller;
            smaller = rest;
        }
        return larger;
    }

    public BigInteger numerator() {
        return numerator;
    }

    public BigInteger denominator() {
        return denominator;
    }

    public Rational plus(Rational other) {
        if (other.signum() == 0) {
            return this;
        }
        if (signum() == 0) {
            return other;
        }
        if (denominator.equals(other.denominator)) {
            return of(numerator.add(other.numerator), denominator);
        }
        if (Math.max(denominator.bitLength(), other.denominator.bitLength()) > SMALL_BITS) {
            // Only what the denominators share can cancel (Knuth), so a long sum never takes the divisor of two large
            // numbers.
            BigInteger shared = denominator.gcd(other.denominator);
            BigInteger sum = numerator
                    .multiply(other.denominator.divide(shared))
                    .add(other.numerator.multiply(denominator.divide(shared)));
            BigInteger common = sum.gcd(shared);
            return new Rational(
                    sum.divide(common), denominator.divide(shared).multiply(other.denominator.divide(common)));
        }
        return of(
                numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
                denominator.multiply(other.denominator));
    }

    public Rational minus(Rational other) {
        return plus(other.negate());
    }

    public Rational times(Rational other) {
        return of(numerator.multiply(other.numerator), denominator.multiply(other.denominator));
    }

    public Rational times(long factor) {
        return of(numerator.multiply(BigInteger.valueOf(factor)), denominator);
    }

    public Rational over(Rational other) {
        return of(numerator.multiply(other.denominator), denominator.multiply(other.numerator));
    }

    public Rational over(long divisor) {
        return of(numerator, denominator.multiply(BigInteger.valueOf(divisor)));
    }

    public Rational negate() {
        return new Rational(numerator.negate(), denominator);
    }

    public Rational min(Rational other) {
        return compareTo(other) <= 0 ? this : other;
    }

    public Rational max(Rational other) {
        return compareTo(other) >= 0 ? this : other;
    }

    /** The least positive value that is a whole multiple of both positive values. */
    public Rational lcm(Rational other) {
        return times(other).over(gcd(other));
    }

    /** The largest value of which both values are whole multiples. */
    public Rational gcd(Rational other) {
        BigInteger common = denominator.divide(denominator.gcd(other.denominator));
        return of(numerator.gcd(other.numerator), common.multiply(other.denominator));
    }

    public BigInteger floor() {
        if (isInteger()) {
            return numerator;
        }
        BigInteger quotient = numerator.divide(denominator);
        return signum() < 0 ? quotient.subtract(BigInteger.ONE) : quotient;
    }

    public BigInteger ceil() {
        return isInteger() ? numerator : floor().add(BigInteger.ONE);
    }

    public int signum() {
        return numerator.signum();
    }

    public boolean isInteger() {
        return denominator.equals(BigInteger.ONE);
    }

    public boolean isLessThan(Rational other) {
        return compareTo(other) < 0;
    }

    public boolean isMoreThan(Rational other) {
        return compareTo(other) > 0;
    }

    public double toDouble() {
        if (numerator.bitLength() <= DOUBLE_BITS && denominator.bitLength() <= DOUBLE_BITS) {
            return numerator.doubleValue() / denominator.doubleValue();
        }
        int shift = SMALL_BITS - numerator.bitLength() + denominator.bitLength();
        BigInteger scaled = shift >= 0
                ? numerator.shiftLeft(shift).divide(denominator)
                : numerator.divide(denominator.shiftLeft(-shift));
        return Math.scalb(scaled.doubleValue(), -shift);
    }

    /** This value rounded to a decimal, without trailing zeros. */
    public BigDecimal toDecimal(MathContext precision) {
        return new BigDecimal(numerator)
                .divide(new BigDecimal(denominator), precision)
                .stripTrailingZeros();
    }

    /** This value as a decimal, if it has a finite one. */
    public Optional<BigDecimal> toExactDecimal() {
        BigInteger odd = denominator.shiftRight(denominator.getLowestSetBit());
        boolean finite = BigInteger.valueOf(5).pow(odd.bitLength()).mod(odd).signum() == 0;
        return finite ? Optional.of(toDecimal(MathContext.UNLIMITED)) : Optional.empty();
    }

    @Override
    public int compareTo(Rational other) {
        if (denominator.equals(other.denominator)) {
            return numerator.compareTo(other.numerator);
        }
        return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Rational that
                && numerator.equals(that.numerator)
                && denominator.equals(that.denominator);
    }

    @Override
    public int hashCode() {
        return 31 * numerator.hashCode() + denominator.hashCode();
    }

    /** A plain decimal where one is exact, otherwise {@code numerator/denominator}. */
    @Override
    public String toString() {
        return isInteger()
                ? numerator.toString()
                : toExactDecimal().map(BigDecimal::toPlainString).orElseGet(() -> numerator + "/" + denominator);
    }
}
