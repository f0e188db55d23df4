package org.hms.scheduler.internal.instance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ChangeTerms;
import org.hms.scheduler.model.Rational;

/** The change points of a mode in flat form: moments that no job may cross, and after each a time in which a core starts no slice. */
public final class Cuts {
    /** Later than any time in a table, with room to add to it. */
    private static final long NEVER = 1L << 60;

    private final long cycle;
    private final long[] points;

    /** By core and point, the first tick at which a slice may start. */
    private final long[][] open;

    Cuts(List<ChangeTerms.Points> all, Chip chip) {
        cycle = all.stream()
                .map(some -> Rational.of(some.cycle()))
                .reduce(Rational.ONE, Rational::lcm)
                .floor()
                .longValueExact();
        points = all.stream().flatMapToLong(this::inCycle).distinct().sorted().toArray();
        open = new long[chip.cores][];
        for (int core = 0; core < chip.cores; core++) {
            long[] own = points.clone();
            for (ChangeTerms.Points some : all) {
                long guard = some.guards()
                        .getOrDefault(new Audit.Core(chip.names[chip.clusterOf[core]], chip.number[core]), 0L);
                inCycle(some)
                        .mapToInt(point -> Arrays.binarySearch(points, point))
                        .forEach(at -> own[at] = Math.max(own[at], points[at] + guard));
            }
            // A guard can reach past the next point, round the cycle's end too.
            for (int step = 1; step < 2 * own.length; step++) {
                int at = step % own.length;
                own[at] = Math.max(own[at], at == 0 ? own[own.length - 1] - cycle : own[at - 1]);
            }
            open[core] = own;
        }
    }

    private LongStream inCycle(ChangeTerms.Points some) {
        return LongStream.range(0, cycle / some.cycle())
                .flatMap(turn -> some.ticks().stream().mapToLong(tick -> tick + turn * some.cycle()));
    }

    /** The number of the last point at or before the time, over all cycles. */
    private long last(long time) {
        int found = Arrays.binarySearch(points, Math.floorMod(time, cycle));
        return Math.floorDiv(time, cycle) * points.length + (found >= 0 ? found : -found - 2);
    }

    private long of(long[] times, long number) {
        return times[Math.floorMod(number, points.length)] + Math.floorDiv(number, points.length) * cycle;
    }

    /** The first point after the time; later than any table if there are none. */
    public long after(long time) {
        return points.length == 0 ? NEVER : of(points, last(time) + 1);
    }

    /** The last point before the time; there must be points. */
    public long before(long time) {
        return of(points, last(time - 1));
    }

    /** The first tick from the time on at which the last point lets the core start a slice. */
    public long openFrom(int core, long time) {
        return points.length == 0 ? time : Math.max(time, of(open[core], last(time)));
    }
}
