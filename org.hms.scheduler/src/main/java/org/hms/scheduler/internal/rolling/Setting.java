package org.hms.scheduler.internal.rolling;

import java.util.Arrays;

/** A clock in one stage, as a row of spans with one level each. Neighbours differ in level. It never changes. */
final class Setting {
    /** The level before the first stage of a half of the table, which the other half decides. */
    static final int UNKNOWN = -1;

    /** The same, where the other half must then end at the level with which this one starts. */
    static final int MATCHED = -2;

    /** A set of spans is the bits of a long. */
    static final int MOST_SPANS = Long.SIZE - 1;

    /** The level at which the stage before ended. */
    final int previous;

    /** Where each span starts, and last where the stage ends. */
    private final long[] bounds;

    private final int[] levels;

    private Setting(int previous, long[] bounds, int[] levels) {
        this.previous = previous;
        this.bounds = bounds;
        this.levels = levels;
    }

    static Setting constant(int previous, long start, long end, int level) {
        return new Setting(previous, new long[] {start, end}, new int[] {level});
    }

    int spans() {
        return levels.length;
    }

    long start(int span) {
        return bounds[span];
    }

    long end(int span) {
        return bounds[span + 1];
    }

    int level(int span) {
        return levels[span];
    }

    int last() {
        return levels[levels.length - 1];
    }

    /** Whether the level changes at the span's start. */
    boolean changesAt(int span) {
        return span > 0 || (previous != levels[0] && previous != MATCHED);
    }

    /** The span that holds a tick; the last one for any later tick. */
    int spanAt(long tick) {
        int span = 0;
        while (span + 1 < levels.length && bounds[span + 1] <= tick) {
            span++;
        }
        return span;
    }

    /** The level of the longest span. */
    int main() {
        int longest = 0;
        for (int span = 1; span < levels.length; span++) {
            longest = end(span) - start(span) >= end(longest) - start(longest) ? span : longest;
        }
        return levels[longest];
    }

    /** The highest level between two ticks. */
    int highest(long from, long to) {
        int highest = 0;
        for (int span = spanAt(from); span < levels.length && bounds[span] < to; span++) {
            highest = Math.max(highest, levels[span]);
        }
        return highest;
    }

    /** The time between two ticks, with each level's weighted by its frequency over the top one. */
    double ticksAtTop(long from, long to, double[] ratio) {
        double sum = 0;
        for (int span = spanAt(from); span < levels.length && bounds[span] < to; span++) {
            sum += Math.max(0, Math.min(to, end(span)) - Math.max(from, start(span))) * ratio[levels[span]];
        }
        return sum;
    }

    /** The same for a stage that is so many ticks later. */
    Setting later(long ticks, int newPrevious) {
        return new Setting(
                newPrevious, Arrays.stream(bounds).map(bound -> bound + ticks).toArray(), levels);
    }

    /** The spans in reverse order. */
    Setting mirrored() {
        int count = levels.length;
        long[] newBounds = new long[count + 1];
        int[] newLevels = new int[count];
        Arrays.setAll(newBounds, span -> bounds[0] + bounds[count] - bounds[count - span]);
        Arrays.setAll(newLevels, span -> levels[count - 1 - span]);
        return new Setting(previous, newBounds, newLevels);
    }

    /** One level throughout. */
    Setting holding(int level) {
        return constant(previous, bounds[0], bounds[levels.length], level);
    }

    /** With this level between two ticks, as far as they lie in the stage. */
    Setting with(long from, long to, int level) {
        long[] newBounds = new long[levels.length + 3];
        int[] newLevels = new int[levels.length + 2];
        long end = bounds[levels.length];
        int count = 0;
        int span = 0;
        for (long now = bounds[0]; now < end; ) {
            while (end(span) <= now) {
                span++;
            }
            boolean inside = from <= now && now < to;
            int here = inside ? level : levels[span];
            if (count == 0 || newLevels[count - 1] != here) {
                newBounds[count] = now;
                newLevels[count++] = here;
            }
            now = inside ? to : Math.min(end(span), now < from ? from : end);
        }
        newBounds[count] = end;
        return new Setting(previous, Arrays.copyOf(newBounds, count + 1), Arrays.copyOf(newLevels, count));
    }

    /** Without the spans of so many ticks or fewer. A neighbour takes their time. */
    Setting withoutShortSpans(long ticks) {
        for (int span = 0; span < levels.length && levels.length > 1; span++) {
            if (end(span) - start(span) <= ticks) {
                return with(start(span), end(span), levels[span == 0 ? 1 : span - 1])
                        .withoutShortSpans(ticks);
            }
        }
        return this;
    }

    boolean isLike(Setting other) {
        return Arrays.equals(bounds, other.bounds) && Arrays.equals(levels, other.levels);
    }
}
