package org.hms.scheduler.internal.rolling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.Relaxation;

/**
 * What the linear program expects of each job: the price of its work, and how much of it is left at each stage's end. A
 * window that crosses the table's end or its middle counts as one job on each side.
 */
final class Forecast {

    /** A price is at least this part of the typical power, so that work left undone always costs something. */
    private static final double LEAST_PRICE = 0.05;

    /**
     * A job, or one side of it.
     *
     * @param left the work that is expected to be left at each end of a stage inside the window
     * @param resumes whether the job may have run elsewhere before
     */
    record Job(
            int task, int number, long release, long due, double work, double price, double[] left, boolean resumes) {}

    private record Side(long from, long to) {}

    private final Relaxation relaxation;
    private final Allocation allocation;
    private final Bundles bundles;
    private final Workload workload;
    private final Speeds speeds;
    private final long stageLength;

    Forecast(Relaxation relaxation, Speeds speeds, long stageLength) {
        this.relaxation = relaxation;
        this.speeds = speeds;
        this.stageLength = stageLength;
        allocation = relaxation.allocation();
        bundles = relaxation.bundles();
        workload = bundles.workload();
    }

    /** In order of release. No window crosses the table's end or the given tick. */
    List<Job> jobs(long middle, long leastWork) {
        List<Job> jobs = new ArrayList<>();
        long horizon = workload.horizon();
        for (int job = 0; job < workload.jobs(); job++) {
            List<Side> sides = new ArrayList<>();
            long from = workload.release(job);
            long due = from + workload.window(job);
            for (long cut : new long[] {middle, horizon, horizon + middle, due}) {
                if (cut > from && cut <= due) {
                    sides.add(new Side(from % horizon, from % horizon + cut - from));
                    from = cut;
                }
            }
            addParts(job, sides, leastWork, jobs);
        }
        jobs.sort(Comparator.comparingLong(Job::release));
        return jobs;
    }

    /** Divides the job's work as the program does. A side with little of it is not worth a migration. */
    private void addParts(int job, List<Side> sides, long leastWork, List<Job> jobs) {
        double work = speeds.work(workload.task(job));
        if (sides.size() == 1) {
            jobs.add(part(job, sides.get(0), work, false));
            return;
        }
        double[] shares = sides.stream()
                .mapToDouble(side -> planned(job, side.from, side.to))
                .toArray();
        double least = Math.min(
                Arrays.stream(shares).max().orElseThrow(), Arrays.stream(shares).sum() * leastWork / work);
        double kept = Arrays.stream(shares).filter(share -> share >= least).sum();
        int first = jobs.size();
        for (int index = 0; index < shares.length; index++) {
            if (shares[index] >= least) {
                jobs.add(part(job, sides.get(index), work * (shares[index] / kept), jobs.size() > first));
            }
        }
    }

    private Job part(int job, Side side, double work, boolean resumes) {
        int task = workload.task(job);
        long release = side.from;
        long due = side.to;
        long first = release / stageLength + 1;
        double[] left = new double[(int) Math.max(0, (due - 1) / stageLength - first + 1)];
        double sum = 0;
        for (int end = left.length - 1; end >= 0; end--) {
            long time = (first + end) * stageLength;
            sum += planned(job, time, Math.min(due, time + stageLength));
            left[end] = sum;
        }
        double whole = left.length == 0 ? 1 : sum + planned(job, release, first * stageLength);
        Arrays.setAll(left, end -> work * (left[end] / whole));
        double price = Math.max(relaxation.price(bundles.of(job)), LEAST_PRICE * speeds.typicalPower());
        return new Job(task, job - workload.firstJob(task), release, due, work, price, left, resumes);
    }

    /** The job's work between two times of its window, if it runs evenly within each group of intervals. Never 0. */
    private double planned(int job, long from, long to) {
        Grouping grouping = bundles.grouping();
        int bundle = bundles.of(job);
        double work = Double.MIN_NORMAL;
        for (int interval = workload.intervalAt(from);
                workload.point(interval) < to;
                interval = grouping.endOfStretch(interval)) {
            int visit = bundles.visit(bundle, grouping.of(interval));
            long ticks = Math.min(to, workload.point(grouping.endOfStretch(interval)))
                    - Math.max(from, workload.point(interval));
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                double speed = speeds.gain(workload.task(job), cluster) * allocation.meanRatio(bundle, cluster);
                work += ticks * speed * allocation.time(bundle, visit, cluster) / bundles.available(bundle, visit);
            }
        }
        return work;
    }

    /** By stage, the most that the cores could earn at the jobs' prices, as in the lower bound. */
    double[] earnings() {
        Grouping grouping = bundles.grouping();
        double[] rate = new double[workload.intervals()];
        for (int interval = 0; interval < rate.length; interval++) {
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                rate[interval] += speeds.cores(cluster) * allocation.corePrice(grouping.of(interval), cluster);
            }
        }
        double[] worth = new double[speeds.clusters()];
        for (int job = 0; job < workload.jobs(); job++) {
            int task = workload.task(job);
            double price = relaxation.price(bundles.of(job));
            Arrays.setAll(
                    worth,
                    cluster -> speeds.worth(
                            task, cluster, price, 0, speeds.ladder(cluster).top()));
            for (int step = 0; step < workload.span(job); step++) {
                int interval = workload.interval(job, step);
                double surplus = 0;
                for (int cluster = 0; cluster < worth.length; cluster++) {
                    surplus = Math.max(surplus, worth[cluster] - allocation.corePrice(grouping.of(interval), cluster));
                }
                rate[interval] += surplus;
            }
        }
        double[] earnings = new double[(int) (workload.horizon() / stageLength)];
        for (long now = 0; now < workload.horizon(); ) {
            int interval = workload.intervalAt(now);
            long next = Math.min(workload.point(interval + 1), (now / stageLength + 1) * stageLength);
            earnings[(int) (now / stageLength)] += rate[interval] * (next - now);
            now = next;
        }
        return earnings;
    }
}
