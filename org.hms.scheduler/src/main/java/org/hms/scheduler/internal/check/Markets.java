package org.hms.scheduler.internal.check;

import java.util.List;

/**
 * The horizon, cut into stretches in each of which the same bids could win a core.
 *
 * @param bids each distinct set of them, in order of first appearance; one may be empty
 * @param marketOf by stretch, in order of time
 * @param lengths by stretch, in the units of the windows
 */
record Markets(List<Bid[]> bids, int[] marketOf, long[] lengths) {
    /** By market, the units of all its stretches. */
    long[] totals() {
        long[] totals = new long[bids.size()];
        for (int stretch = 0; stretch < lengths.length; stretch++) {
            totals[marketOf[stretch]] += lengths[stretch];
        }
        return totals;
    }
}
