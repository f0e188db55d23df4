package org.hms.scheduler.internal.fluid.ordering;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.internal.fluid.placement.Placement;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Rational;

/**
 * Gives each job's pieces the cheapest frequencies that do its work, and cuts off the ticks that it does not need.
 *
 * <p>From idling, a job's time on each cluster climbs that cluster's ladder, cheapest step first. The last step is
 * taken for only as many ticks as exact arithmetic says are needed. So a job has two levels on at most one cluster,
 * and one on the others; on a range, one frequency between the two replaces them.
 */
public final class LevelChoice {

    /** Work under this part of the need in floating point is short in exact arithmetic too. */
    private static final double SAFELY_LESS = 1 - 1e-9;

    /** By cluster, a level and the ticks to spend one above it; and the work that clocked pieces can give up. */
    private record Choice(int[] level, long[] raised, Rational spare) {}

    private final double negligible;
    private final Workload workload;
    private final Speeds speeds;
    private final Clocks clocks;

    /** For a job with one piece on a free clock, by all that decides it: its task, cluster, ticks and need. */
    private final Map<List<Object>, Choice> known = new HashMap<>();

    private double energy;

    /** Takes the energy that a job may waste in order to need one level less. */
    public LevelChoice(Placement placement, double negligible) {
        this.negligible = negligible;
        workload = placement.workload();
        speeds = placement.speeds();
        clocks = placement.clocks();
    }

    /** The energy above idle of all runs so far, in watts times ticks. */
    public double energy() {
        return energy;
    }

    private int clockLevel(Piece piece) {
        return clocks.level(0, piece.cluster()) == Clocks.FREE
                ? Clocks.FREE
                : clocks.level(workload.intervalAt(piece.start()), piece.cluster());
    }

    private Rational speed(int task, int cluster, int level) {
        return level < 0
                ? Rational.ZERO
                : speeds.exactSpeed(task, cluster, speeds.ladder(cluster).frequency(level));
    }

    /** Appends the runs of one job, in the order of its pieces, which must be able to do the work. */
    public void choose(int job, List<Piece> pieces, Rational need, List<Run> runs) {
        int task = workload.task(job);
        long[] time = new long[speeds.clusters()];
        Rational left = need;
        for (Piece piece : pieces) {
            int level = clockLevel(piece);
            if (level == Clocks.FREE) {
                time[piece.cluster()] += piece.end() - piece.start();
            } else {
                left = left.minus(speed(task, piece.cluster(), level).times(piece.end() - piece.start()));
            }
        }
        Choice choice = pieces.size() == 1 && clockLevel(pieces.get(0)) == Clocks.FREE
                ? known.computeIfAbsent(
                        List.of(
                                task,
                                pieces.get(0).cluster(),
                                time[pieces.get(0).cluster()],
                                need),
                        key -> climb(task, time, need))
                : climb(task, time, left);
        int first = runs.size();
        long[] raised = choice.raised.clone();
        for (Piece piece : pieces) {
            int cluster = piece.cluster();
            int clocked = clockLevel(piece);
            int level = clocked == Clocks.FREE ? choice.level[cluster] : clocked;
            if (clocked == Clocks.FREE
                    && level >= 0
                    && choice.raised[cluster] > 0
                    && speeds.ladder(cluster).isContinuous()) {
                addBetween(piece, level, Rational.of(choice.raised[cluster], time[cluster]), runs);
                continue;
            }
            long split = Math.min(piece.end(), piece.start() + raised[cluster]);
            raised[cluster] -= split - piece.start();
            add(piece, piece.start(), split, level + 1, runs);
            add(piece, split, piece.end(), level, runs);
        }
        if (choice.spare.signum() > 0) {
            trim(runs, first, choice.spare);
        }
    }

    private Choice climb(int task, long[] time, Rational need) {
        int[] level = new int[time.length];
        Arrays.fill(level, -1);
        long[] raised = new long[time.length];
        double whole = need.toDouble();
        double done = 0;
        for (int cluster = cheapestStep(task, time, level);
                need.signum() > 0 && cluster >= 0;
                cluster = cheapestStep(task, time, level)) {
            done += time[cluster]
                    * (speeds.speed(task, cluster, level[cluster] + 1) - speeds.speed(task, cluster, level[cluster]));
            if (done >= whole * SAFELY_LESS) {
                Rational left = need;
                for (int each = 0; each < time.length; each++) {
                    left = level[each] < 0
                            ? left
                            : left.minus(speed(task, each, level[each]).times(time[each]));
                }
                Rational step = speed(task, cluster, level[cluster] + 1).minus(speed(task, cluster, level[cluster]));
                long ticks = left.over(step).ceil().longValueExact();
                if (ticks <= time[cluster]) {
                    ticks = isWorthLowering(task, cluster, level[cluster], time[cluster] - ticks)
                            ? ticks
                            : time[cluster];
                    level[cluster] += ticks == time[cluster] ? 1 : 0;
                    raised[cluster] = ticks == time[cluster] ? 0 : Math.max(0, ticks);
                    break;
                }
            }
            level[cluster]++;
        }
        return new Choice(level, raised, need.negate().max(Rational.ZERO));
    }

    /** Whether so many ticks at a level, rather than at the one above, are worth their slice. Idling takes none. */
    private boolean isWorthLowering(int task, int cluster, int level, long ticks) {
        SpeedLadder ladder = speeds.ladder(cluster);
        return level < 0
                || ladder.isContinuous()
                || ticks * (ladder.power(level + 1) - ladder.power(level)) * speeds.powerFactor(task, cluster)
                        > negligible;
    }

    private int cheapestStep(int task, long[] time, int[] level) {
        int cheapest = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int cluster = 0; cluster < time.length; cluster++) {
            if (time[cluster] > 0 && level[cluster] < speeds.ladder(cluster).top()) {
                double price = speeds.ladder(cluster).slope(level[cluster] + 1)
                        * speeds.powerFactor(task, cluster)
                        / speeds.gain(task, cluster);
                if (price < least) {
                    least = price;
                    cheapest = cluster;
                }
            }
        }
        return cheapest;
    }

    private void add(Piece piece, long start, long end, int level, List<Run> runs) {
        if (level >= 0 && end > start) {
            SpeedLadder ladder = speeds.ladder(piece.cluster());
            runs.add(new Run(
                    workload.task(piece.job()), piece.job(), piece.cluster(), start, end, ladder.frequency(level)));
            energy += (end - start)
                    * ladder.power(level)
                    * speeds.powerFactor(workload.task(piece.job()), piece.cluster());
        }
    }

    private void addBetween(Piece piece, int level, Rational part, List<Run> runs) {
        SpeedLadder ladder = speeds.ladder(piece.cluster());
        Rational low = ladder.frequency(level);
        Rational high = ladder.frequency(level + 1);
        Rational frequency =
                SpeedLadder.roundedUp(low.plus(high.minus(low).times(part))).min(high);
        runs.add(new Run(
                workload.task(piece.job()), piece.job(), piece.cluster(), piece.start(), piece.end(), frequency));
        energy += (piece.end() - piece.start())
                * speeds.powerFactor(workload.task(piece.job()), piece.cluster())
                * (ladder.power(level) + part.toDouble() * (ladder.power(level + 1) - ladder.power(level)));
    }

    private void trim(List<Run> runs, int first, Rational surplus) {
        Rational spare = surplus;
        for (int index = runs.size() - 1; index >= first; index--) {
            Run run = runs.get(index);
            Rational speed = speeds.exactSpeed(run.task(), run.cluster(), run.frequency());
            long ticks = Math.min(run.length(), spare.over(speed).floor().longValueExact());
            energy -= ticks
                    * speeds.powerFactor(run.task(), run.cluster())
                    * speeds.ladder(run.cluster()).power(clocks.level(workload.intervalAt(run.start()), run.cluster()));
            if (ticks < run.length()) {
                runs.set(index, run.during(run.start(), run.end() - ticks));
                return;
            }
            runs.remove(index);
            spare = spare.minus(speed.times(ticks));
        }
    }
}
