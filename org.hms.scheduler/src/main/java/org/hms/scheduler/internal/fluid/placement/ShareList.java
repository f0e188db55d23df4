package org.hms.scheduler.internal.fluid.placement;

import java.util.AbstractList;
import java.util.Arrays;

/** Shares in a plain array. The searches read these lists so often that an {@code ArrayList}'s checks and casts show. */
final class ShareList extends AbstractList<Share> {
    private static final Share[] NOTHING = {};

    private Share[] shares = NOTHING;
    private int size;

    @Override
    public Share get(int index) {
        return shares[index];
    }

    @Override
    public int size() {
        return size;
    }

    void append(Share share) {
        if (size == shares.length) {
            shares = Arrays.copyOf(shares, Math.max(2, 2 * size));
        }
        shares[size++] = share;
    }

    /** Removes a share that is in the list, and keeps the others in order. */
    void drop(Share share) {
        int index = 0;
        while (shares[index] != share) {
            index++;
        }
        System.arraycopy(shares, index + 1, shares, index, --size - index);
    }

    /** Removes the share at an index by moving the last one there, and returns that. */
    Share replaceByLast(int index) {
        shares[index] = shares[--size];
        return shares[index];
    }
}
