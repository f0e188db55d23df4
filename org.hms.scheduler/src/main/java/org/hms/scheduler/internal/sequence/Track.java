package org.hms.scheduler.internal.sequence;

import java.util.Arrays;

/**
 * What occupies one core or resource: pieces that do not overlap, repeated every horizon. A <em>position</em> counts
 * them over all passes, backwards too, and lasts until the next change. Look-ups take O(log n) and changes one array copy.
 */
final class Track {
    /** Later than any time in a table, with room to add to it. */
    static final long NEVER = 1L << 60;

    private final long horizon;
    private long[] starts = new long[4];
    private long[] ends = new long[4];
    private Piece[] pieces = new Piece[4];
    private int size;

    Track(long horizon) {
        this.horizon = horizon;
    }

    boolean isEmpty() {
        return size == 0;
    }

    int size() {
        return size;
    }

    /** The position of the first piece that ends after the time. */
    int after(long time) {
        long within = time;
        int base = 0;
        for (; within >= horizon; within -= horizon) {
            base += size;
        }
        for (; within < 0; within += horizon) {
            base -= size;
        }
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ends[middle] <= within) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return base + low;
    }

    /** {@link #NEVER} on an empty track. */
    long start(int position) {
        return position >= 0 && position < size ? starts[position] : size == 0 ? NEVER : unrolled(starts, position);
    }

    /** On an empty track, {@link #NEVER} from position 0 on, and its negative before. */
    long end(int position) {
        if (position >= 0 && position < size) {
            return ends[position];
        }
        return size > 0 ? unrolled(ends, position) : position < 0 ? -NEVER : NEVER;
    }

    private long unrolled(long[] times, int position) {
        int passes = Math.floorDiv(position, size);
        return times[position - passes * size] + passes * horizon;
    }

    Piece piece(int position) {
        return pieces[position >= 0 && position < size ? position : Math.floorMod(position, size)];
    }

    private long withinPass(long time) {
        return time >= 0 && time < horizon ? time : Math.floorMod(time, horizon);
    }

    /** Takes a free stretch within one pass. */
    void add(long start, long end, Piece piece) {
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            ends = Arrays.copyOf(ends, 2 * size);
            pieces = Arrays.copyOf(pieces, 2 * size);
        }
        long from = withinPass(start);
        int at = after(from);
        System.arraycopy(starts, at, starts, at + 1, size - at);
        System.arraycopy(ends, at, ends, at + 1, size - at);
        System.arraycopy(pieces, at, pieces, at + 1, size - at);
        starts[at] = from;
        ends[at] = from + end - start;
        pieces[at] = piece;
        size++;
    }

    void remove(long start) {
        int at = after(withinPass(start));
        size--;
        System.arraycopy(starts, at + 1, starts, at, size - at);
        System.arraycopy(ends, at + 1, ends, at, size - at);
        System.arraycopy(pieces, at + 1, pieces, at, size - at);
    }
}
