package org.hms.scheduler.internal.rolling;

import java.util.SplittableRandom;

/** The sizes of random moves. */
final class StepSizes {
    private StepSizes() {}

    static int sign(SplittableRandom random) {
        return random.nextBoolean() ? 1 : -1;
    }

    /** A length up to half of a span, and mostly far less. */
    static long step(SplittableRandom random, long span) {
        double draw = random.nextDouble();
        return 1 + (long) (span * draw * draw * draw / 2);
    }
}
