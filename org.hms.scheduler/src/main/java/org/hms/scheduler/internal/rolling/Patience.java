package org.hms.scheduler.internal.rolling;

/**
 * Decides how long a stage that has a valid plan looks for a better one: the longer, the more the plan wastes, and the
 * shorter, the more moves have already failed on it and on the plans that it descends from.
 */
final class Patience {
    /** After a gain, a plan that wastes 1% of a stage's worth gets so many moves, */
    private static final int MOVES_AT_ONE_PERCENT = 8000;

    /** and no plan gets more than these, since the bound may be out of reach. */
    private static final int MOST_MOVES_AFTER_GAIN = 30_000;

    private static final int MOST_MOVES = 90_000;

    /** So many moves that failed in earlier stages halve the allowance. */
    private static final double HALVING_MOVES = 20_000;

    /** A gain counts if it is more than this part of the waste. */
    private static final double SIGNIFICANT = 0.1;

    private int inherited;
    private int spent;
    private int sinceGain;
    private double costAtGain;

    /** @param inherited the moves that failed on the plan in earlier stages */
    Patience(int inherited) {
        this.inherited = inherited;
    }

    /**
     * Hears of a round that ended with a valid plan. The first one only fits the plan to its stage, so it is no gain.
     *
     * @param cost of the best plan, as a part of a stage's worth
     * @param waste how far that plan is above its bound, in the same unit
     * @return whether another round is worth its time
     */
    boolean lastsAfter(int moves, double cost, double waste) {
        sinceGain += moves;
        if (spent == 0) {
            costAtGain = cost;
        } else if (costAtGain - cost > SIGNIFICANT * waste) {
            costAtGain = cost;
            inherited = 0;
            sinceGain = 0;
        }
        spent += moves;
        double allowance = Math.min(MOST_MOVES_AFTER_GAIN, MOVES_AT_ONE_PERCENT * StrictMath.pow(100 * waste, 1.5));
        return spent <= MOST_MOVES && sinceGain <= allowance / (1 + inherited / HALVING_MOVES);
    }

    /** The moves since the last gain, in this stage and earlier ones. */
    int fruitless() {
        return inherited + sinceGain;
    }
}
