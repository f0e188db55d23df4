package org.hms.scheduler.internal.fluid.placement;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.model.Rational;

/**
 * The work that each job needs and has.
 *
 * <p>On free clocks a job runs between two levels that are equally good for it. Its <em>pace</em>, from 0 to 1, says
 * where between them, on all clusters alike. A boosted job may go up to the top level, at a loss of energy.
 */
final class WorkBalance {

    /** In ticks of work: the rounding of sums of doubles, far under a tick. */
    private static final double ABSOLUTE_NOISE = 1e-5;

    /** The same for a long job, about ten units in the last place. */
    private static final double RELATIVE_NOISE = 2e-15;

    /** With fewer jobs, taking turns misses the mean pace by too much. */
    private static final int FEWEST_TO_ALTERNATE = 3;

    private final Placement placement;
    private final Workload workload;
    private final Speeds speeds;
    private final Allocation allocation;
    private final Bundles bundles;
    private final Rational[] exactWork;
    private final double[] work;
    private final double[] pace;
    private final double[] extra;

    /** By job, the work that it is left to lack. */
    private final Map<Integer, Rational> excused = new TreeMap<>();

    /** By job and cluster: the frequency at pace 0 and at pace 1, over the top one. */
    private final double[] lowRatio;

    private final double[] highRatio;
    private final int clusters;

    /** Takes each task's work per job, which may hold a margin. */
    WorkBalance(Placement placement, Allocation allocation, Rational[] exactWork) {
        this.placement = placement;
        this.allocation = allocation;
        this.exactWork = exactWork;
        workload = placement.workload();
        speeds = placement.speeds();
        bundles = allocation.bundles();
        work = Arrays.stream(exactWork).mapToDouble(Rational::toDouble).toArray();
        pace = new double[workload.jobs()];
        extra = new double[workload.jobs()];
        clusters = speeds.clusters();
        lowRatio = new double[workload.jobs() * clusters];
        highRatio = new double[lowRatio.length];
        double[] meanPace =
                IntStream.range(0, bundles.count()).mapToDouble(this::meanPace).toArray();
        for (int job = 0; job < pace.length; job++) {
            pace[job] = meanPace[bundles.of(job)];
            for (int cluster = 0; cluster < clusters; cluster++) {
                SpeedLadder ladder = speeds.ladder(cluster);
                lowRatio[job * clusters + cluster] = ladder.ratio(allocation.lowLevel(bundles.of(job), cluster));
                highRatio[job * clusters + cluster] = ladder.ratio(allocation.highLevel(bundles.of(job), cluster));
            }
            if (workload.backlog(job) > 0) {
                placement.addCarry(job, Math.min(mostCarry(job), Math.round(allocation.carried(job))));
            }
        }
    }

    private double meanPace(int bundle) {
        double above = 0;
        double range = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
            double weight = 0;
            for (int visit = 0; visit < bundles.visits(bundle); visit++) {
                weight += allocation.time(bundle, visit, cluster) * speeds.gain(bundles.task(bundle), cluster);
            }
            SpeedLadder ladder = speeds.ladder(cluster);
            double low = ladder.ratio(allocation.lowLevel(bundle, cluster));
            above += weight * (allocation.meanRatio(bundle, cluster) - low);
            range += weight * (ladder.ratio(allocation.highLevel(bundle, cluster)) - low);
        }
        return range > 0 ? Math.min(1, Math.max(0, above / range)) : 0;
    }

    /** Rounds the work that is carried over to whole jobs, so that no job need be cut where a stretch ends. */
    void carryWholeJobs() {
        for (int task = 0; task < workload.tasks(); task++) {
            int first = workload.firstJob(task);
            int end = workload.backlog(first) == 0 ? first : workload.firstJob(task + 1);
            long least = IntStream.range(first, end)
                    .mapToLong(placement::carry)
                    .min()
                    .orElse(0);
            for (int job = first; job < end; job++) {
                long jobs = Math.round((placement.carry(job) - least) / work[task]);
                placement.addCarry(job, Math.min(mostCarry(job), (long) (jobs * work[task])) - placement.carry(job));
            }
        }
    }

    /** Takes the carried work from an earlier placement, except where the allocation has it job by job. */
    void keepCarries(Placement earlier) {
        for (int job = 0; job < pace.length; job++) {
            if (workload.backlog(job) > 0
                    && bundles.members(bundles.of(job)) > 1
                    && bundles.members(bundles.of(workload.next(job))) > 1) {
                placement.addCarry(job, Math.min(mostCarry(job), earlier.carry(job)) - placement.carry(job));
            }
        }
    }

    /** Lets the jobs of a task take turns at pace 0 and 1, so that they need one level each, not two. */
    void alternatePaces() {
        double[] owed = new double[workload.tasks()];
        for (int job = 0; job < pace.length; job++) {
            int task = workload.task(job);
            if (workload.firstJob(task + 1) - workload.firstJob(task) < FEWEST_TO_ALTERNATE || pace[job] == 0) {
                continue;
            }
            double slowest = 0;
            for (int cluster = 0; cluster < clusters; cluster++) {
                if (workload.span(job) > 0 && allocation.isAllowed(bundles.of(job), 0, cluster)) {
                    slowest = Math.max(slowest, speed(job, workload.interval(job, 0), cluster, 0));
                }
            }
            if (slowest * workload.window(job) > need(job)) {
                owed[task] += pace[job];
                pace[job] = Math.min(1, Math.max(0, Math.round(owed[task])));
                owed[task] -= pace[job];
            }
        }
    }

    /** The most work that the job may leave to its next. */
    long mostCarry(int job) {
        return (long) (workload.backlog(job) * work[workload.task(job)]);
    }

    double need(int job) {
        double need = (workload.bringsWork(job) ? work[workload.task(job)] : 0) + extra[job];
        return workload.backlog(job) == 0 ? need : need + carriedIn(job);
    }

    private long carriedIn(int job) {
        return placement.carry(workload.previous(job)) - placement.carry(job);
    }

    Rational exactNeed(int job) {
        Rational own = workload.bringsWork(job) ? exactWork[workload.task(job)] : Rational.ZERO;
        return workload.backlog(job) == 0
                ? own.minus(excused.getOrDefault(job, Rational.ZERO))
                : own.plus(Rational.of(carriedIn(job)));
    }

    /** Asks no more of a job without a backlog than it has, in whole units of work. */
    void excuse(int job) {
        Rational lack =
                Rational.of(exactNeed(job).minus(placement.mostWork(job)).ceil());
        excused.merge(job, lack, Rational::plus);
        extra[job] -= lack.toDouble();
    }

    Set<Integer> excused() {
        return excused.keySet();
    }

    /** Differences of work under this are rounding noise. */
    double noise(int job) {
        return ABSOLUTE_NOISE + RELATIVE_NOISE * work[workload.task(job)];
    }

    /** Asks for a little more work, for a job whose shortfall hides in the noise. */
    void insist(int job) {
        extra[job] += 3 * noise(job);
    }

    double pace(int job) {
        return pace[job];
    }

    double speed(int job, int interval, int cluster) {
        return speed(job, interval, cluster, pace[job]);
    }

    /** The job's speed on a cluster at a pace; 0 on cluster -1, which is waiting. */
    double speed(int job, int interval, int cluster, double atPace) {
        if (cluster < 0) {
            return 0;
        }
        double ratio = placement.isClocked(cluster)
                ? speeds.ladder(cluster).ratio(placement.clocks().level(interval, cluster))
                : freeRatio(job, cluster, atPace);
        return speeds.gain(workload.task(job), cluster) * ratio;
    }

    private double freeRatio(int job, int cluster, double atPace) {
        double low = lowRatio[job * clusters + cluster];
        double high = highRatio[job * clusters + cluster];
        return atPace == 1 ? high : low + atPace * (high - low);
    }

    /** The work that the job has beyond its need at a pace; negative if it is short. */
    double surplus(int job, double atPace) {
        double done = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
            long time = placement.time(job, cluster);
            if (time > 0) {
                done += speeds.gain(workload.task(job), cluster)
                        * (placement.isClocked(cluster)
                                ? placement.clockedCycles(job, cluster)
                                : time * freeRatio(job, cluster, atPace));
            }
        }
        return done - need(job);
    }

    /** The surplus with every free clock at its top. */
    double topSurplus(int job) {
        double done = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
            double cycles =
                    placement.isClocked(cluster) ? placement.clockedCycles(job, cluster) : placement.time(job, cluster);
            done += speeds.gain(workload.task(job), cluster) * cycles;
        }
        return done - need(job);
    }

    double surplus(int job) {
        return surplus(job, pace[job]);
    }

    boolean isShort(int job) {
        return surplus(job) < -noise(job);
    }

    /** Sets the pace that does the job's work in the time that it has, or the nearest. */
    void fitPace(int job) {
        double slow = surplus(job, 0);
        double fast = surplus(job, 1);
        pace[job] = fast <= 0 ? 1 : slow >= 0 ? 0 : slow / (slow - fast);
    }

    void slowDown(int job) {
        pace[job] = 0;
    }

    void boost(int job) {
        Arrays.fill(highRatio, job * clusters, (job + 1) * clusters, 1);
        fitPace(job);
    }

    /** Boosts the job to the top on every cluster. */
    void rush(int job) {
        Arrays.fill(highRatio, job * clusters, (job + 1) * clusters, 1);
        pace[job] = 1;
    }

    /** Gives up whole ticks of surplus from the chosen shares, the latest first. */
    void release(int job, Predicate<Share> chosen) {
        double surplus = surplus(job) + noise(job);
        for (Share share : placement.latestFirst(job)) {
            double speed = speed(job, share.interval, share.cluster);
            long ticks = Math.min(share.ticks, (long) (surplus / speed));
            if (ticks > 0 && chosen.test(share)) {
                placement.add(job, share.interval, share.cluster, -ticks);
                surplus -= ticks * speed;
            }
        }
    }

    /** Whether the share's job runs faster on one cluster than on another, in the share's interval. */
    boolean isFaster(Share share, int cluster, int other) {
        return speed(share.job, share.interval, cluster) > speed(share.job, share.interval, other) * (1 + 1e-12);
    }
}
