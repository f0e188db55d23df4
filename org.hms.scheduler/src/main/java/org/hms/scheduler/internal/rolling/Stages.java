package org.hms.scheduler.internal.rolling;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Relaxation;

/**
 * A table cut into stages of one length, with what all of them share.
 *
 * @param middle the tick at which the second half starts; 0 if there is only one stage
 * @param jobs in order of release
 * @param earnings by stage, what the linear program's prices let the cores earn, in watts times ticks
 * @param typicalSpeed the mean work of a core in a tick
 * @param typicalPrice the mean price of all work
 */
record Stages(
        Rates rates,
        long length,
        long middle,
        List<Forecast.Job> jobs,
        double[] earnings,
        double typicalSpeed,
        double typicalPrice) {
    /** Each half needs one stage to begin and another to end. */
    static final int FEWEST = 4;

    /** Annealing does well on so many jobs, and worse on more. */
    private static final int MOST_JOBS = 120;

    /** That is no fewer than so many for each task, and no more than twice as many. */
    private static final int USUAL_JOBS_PER_TASK = 4;

    /** With fewer, most jobs are cut at a stage's end, and the stages take long in all. */
    private static final int FEWEST_JOBS_PER_TASK = 1;

    /** With offsets all lengths are crossed about as often. The number of stages, to this power, then decides. */
    private static final double FOR_FEWER_STAGES = 0.1;

    /** Part of a job must take so many times its migration and dispatch to be set apart. */
    private static final int WORK_PER_OVERHEAD = 2;

    static Stages of(Rates rates, Relaxation relaxation) {
        Workload workload = relaxation.bundles().workload();
        long length = length(workload);
        long middle = workload.horizon() / length / 2 * length;
        Forecast forecast = new Forecast(relaxation, rates.speeds, length);
        List<Forecast.Job> jobs =
                forecast.jobs(middle, WORK_PER_OVERHEAD * (rates.chip.migrationTicks + rates.chip.dispatchTicks + 1));
        double work = jobs.stream().mapToDouble(Forecast.Job::work).sum();
        double worth =
                jobs.stream().mapToDouble(job -> job.work() * job.price()).sum();
        return new Stages(
                rates,
                length,
                middle,
                jobs,
                forecast.earnings(),
                work / workload.horizon() / rates.chip.cores,
                worth / work);
    }

    /** What the work of a mean stage is worth, to scale costs by. */
    double scale() {
        return typicalPrice * typicalSpeed * rates.chip.cores * length;
    }

    /**
     * Of the lengths that give stages of neither too many jobs nor too few, the one whose ends the fewest windows cross. A
     * task's period comes before any other length, since stages of that length are most alike.
     */
    private static long length(Workload workload) {
        long horizon = workload.horizon();
        int jobsPerTask = workload.jobs() / workload.tasks();
        int most = Math.max(USUAL_JOBS_PER_TASK, Math.min(2 * USUAL_JOBS_PER_TASK, MOST_JOBS / workload.tasks()));
        Set<Integer> counts = IntStream.range(0, workload.tasks())
                .mapToObj(task -> workload.firstJob(task + 1) - workload.firstJob(task))
                .collect(Collectors.toSet());
        return horizon
                / IntStream.rangeClosed(Math.max(FEWEST, jobsPerTask / most + 1), jobsPerTask / FEWEST_JOBS_PER_TASK)
                        .filter(count -> horizon % count == 0)
                        .boxed()
                        .min(Comparator.comparing((Integer count) -> !counts.contains(count))
                                .thenComparingDouble(count -> crossings(workload, horizon / count)
                                        / StrictMath.pow(count, 1 - FOR_FEWER_STAGES)))
                        .orElse(1);
    }

    private static long crossings(Workload workload, long length) {
        return IntStream.range(0, workload.jobs())
                .mapToLong(job -> (workload.release(job) % length + workload.window(job) - 1) / length)
                .sum();
    }
}
