package org.hms.scheduler.internal.sequence;

import java.util.Arrays;

/**
 * What occupies one core or resource: pieces that do not overlap, repeated every horizon. A <em>position</em> counts them over all
 * passes, backwards too, and lasts until the next change. Look-ups take O(log n). The arrays keep their free room where the last change
 * was, so a change moves only the pieces between the two.
 */
final class Track {
    /** Later than any time in a table, with room to add to it. */
    static final long NEVER = 1L << 60;

    /** Moving so many pieces takes as long as a step of the search. */
    private static final int PIECES_PER_STEP = 400;

    private final long horizon;
    private long[] starts = new long[4];
    private long[] ends = new long[4];
    private Piece[] pieces = new Piece[4];
    private int size;

    /** The pieces from this position on lie at the arrays' end, after so much free room. */
    private int split;

    private int room = 4;
    private long moved;

    Track(long horizon) {
        this.horizon = horizon;
    }

    boolean isEmpty() {
        return size == 0;
    }

    int size() {
        return size;
    }

    private int index(int position) {
        return position < split ? position : position + room;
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
        boolean late = split == 0 || ends[split - 1] <= within;
        int low = late ? split + room : 0;
        int high = late ? size + room : split;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ends[middle] <= within) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return base + (late ? low - room : low);
    }

    /** {@link #NEVER} on an empty track. */
    long start(int position) {
        return position >= 0 && position < size
                ? starts[index(position)]
                : size == 0 ? NEVER : unrolled(starts, position);
    }

    /** On an empty track, {@link #NEVER} from position 0 on, and its negative before. */
    long end(int position) {
        if (position >= 0 && position < size) {
            return ends[index(position)];
        }
        return size > 0 ? unrolled(ends, position) : position < 0 ? -NEVER : NEVER;
    }

    private long unrolled(long[] times, int position) {
        int passes = Math.floorDiv(position, size);
        return times[index(position - passes * size)] + passes * horizon;
    }

    Piece piece(int position) {
        return pieces[index(position >= 0 && position < size ? position : Math.floorMod(position, size))];
    }

    private long withinPass(long time) {
        return time >= 0 && time < horizon ? time : Math.floorMod(time, horizon);
    }

    /** The steps that its changes have taken since this was last called, beyond one each. */
    long takeEffort() {
        long steps = moved / PIECES_PER_STEP;
        moved %= PIECES_PER_STEP;
        return steps;
    }

    private void splitAt(int position) {
        int from = position < split ? position : split + room;
        int to = position < split ? position + room : split;
        int count = Math.abs(position - split);
        if (count > 0) {
            moved += count;
            System.arraycopy(starts, from, starts, to, count);
            System.arraycopy(ends, from, ends, to, count);
            System.arraycopy(pieces, from, pieces, to, count);
        }
        split = position;
    }

    /** Takes a free stretch within one pass. */
    void add(long start, long end, Piece piece) {
        if (room == 0) {
            starts = Arrays.copyOf(starts, 2 * size);
            ends = Arrays.copyOf(ends, 2 * size);
            pieces = Arrays.copyOf(pieces, 2 * size);
            split = size;
            room = size;
        }
        long from = withinPass(start);
        splitAt(after(from));
        starts[split] = from;
        ends[split] = from + end - start;
        pieces[split++] = piece;
        room--;
        size++;
    }

    void remove(long start) {
        splitAt(after(withinPass(start)));
        room++;
        size--;
    }
}
