package org.hms.scheduler.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RationalTest {
    @Test
    void arithmeticIsExact() {
        assertEquals(Rational.parse("0.3"), Rational.parse("0.1").plus(Rational.parse("0.2")));
        assertEquals(Rational.of(-1, 2), Rational.of(3, -6));
        assertEquals(Rational.ONE, Rational.of(1, 3).lcm(Rational.of(1, 7)));
        assertEquals(Rational.of(1, 12), Rational.of(1, 4).gcd(Rational.of(1, 6)));
        assertEquals(BigInteger.valueOf(-2), Rational.of(-3, 2).floor());
        assertEquals(BigInteger.valueOf(-1), Rational.of(-3, 2).ceil());
    }

    @Test
    void hugeTermsStillGiveADouble() {
        BigInteger huge = BigInteger.TEN.pow(400);
        assertEquals(
                1.0 / 3,
                Rational.of(huge, huge.multiply(BigInteger.valueOf(3)).add(BigInteger.ONE))
                        .toDouble(),
                1e-16);
    }

    @ParameterizedTest
    @CsvSource({"1, 3, 333.3333 ms", "5, 2, 2.5 s", "1, 2000000000, 0.5 ns", "200001, 1000000000, 200.001 us"})
    void timesAreWrittenInTheirOwnUnit(long numerator, long denominator, String text) {
        assertEquals(text, Quantities.time(Rational.of(numerator, denominator)));
    }
}
