package org.hms.scheduler.internal.relaxation;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Workload;

/**
 * A partition of the grid's intervals. The program has one set of capacity rows per group, so it is a relaxation that
 * is exact whenever some optimum puts one price on all intervals of a group.
 */
public final class Grouping {
    private final Workload workload;
    private final int[] groupOf;
    private final int[] endOfStretch;
    private final int[] firstInterval;
    private final int[] lastInterval;
    private final int[] members;
    private final long[] length;

    /** Groups the intervals that have the same key. */
    public Grouping(Workload workload, IntToLongFunction key) {
        this.workload = workload;
        int intervals = workload.intervals();
        groupOf = new int[intervals];
        Map<Long, Integer> numbers = new HashMap<>();
        long before = 0;
        for (int interval = 0; interval < intervals; interval++) {
            long own = key.applyAsLong(interval);
            groupOf[interval] = interval > 0 && own == before
                    ? groupOf[interval - 1]
                    : numbers.computeIfAbsent(own, unused -> numbers.size());
            before = own;
        }
        firstInterval = new int[numbers.size()];
        lastInterval = new int[numbers.size()];
        members = new int[numbers.size()];
        length = new long[numbers.size()];
        endOfStretch = new int[intervals];
        for (int interval = intervals - 1; interval >= 0; interval--) {
            int group = groupOf[interval];
            boolean goesOn = interval + 1 < intervals && groupOf[interval + 1] == group;
            endOfStretch[interval] = goesOn ? endOfStretch[interval + 1] : interval + 1;
            firstInterval[group] = interval;
            lastInterval[group] = Math.max(lastInterval[group], interval);
            members[group]++;
            length[group] += workload.length(interval);
        }
    }

    /** Every interval on its own: the paper's program. */
    public static Grouping finest(Workload workload) {
        return new Grouping(workload, interval -> interval);
    }

    /** Splits every group by a further key, from 0 to 2^31. */
    public Grouping splitBy(IntUnaryOperator key) {
        return new Grouping(workload, interval -> (long) key.applyAsInt(interval) * groups() + groupOf[interval]);
    }

    public Workload workload() {
        return workload;
    }

    public int groups() {
        return length.length;
    }

    public int of(int interval) {
        return groupOf[interval];
    }

    /** The first later interval of another group, or the number of intervals. */
    public int endOfStretch(int interval) {
        return endOfStretch[interval];
    }

    public int firstInterval(int group) {
        return firstInterval[group];
    }

    public long length(int group) {
        return length[group];
    }

    /** Whether the interval is a group of its own. */
    public boolean isAlone(int interval) {
        return members[groupOf[interval]] == 1;
    }

    /** Whether the group's intervals follow one another. */
    public boolean isLocal(int group) {
        return lastInterval[group] - firstInterval[group] + 1 == members[group];
    }

    /** The number of groups that are not local. */
    public long scattered() {
        return IntStream.range(0, groups()).filter(group -> !isLocal(group)).count();
    }

    /** When a sweep over time is done with the group. Scattered groups wait until the end. */
    public double order(int group) {
        return isLocal(group) ? lastInterval[group] : groupOf.length + group;
    }
}
