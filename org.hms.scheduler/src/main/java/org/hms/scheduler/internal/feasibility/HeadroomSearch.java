package org.hms.scheduler.internal.feasibility;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** Narrows the bounds on a system's headroom, from the cheapest test to the costliest. Sporadic tasks count as periodic. */
final class HeadroomSearch {

    /** A flow over more pairs of job and interval would take minutes. */
    private static final long MOST_PAIRS = 400_000_000;

    /** The headroom takes several flows, and is worth less waiting than the verdict. */
    private static final long MOST_PAIRS_FOR_HEADROOM = 30_000_000;

    /** Of a system too large to unroll, so many first jobs are tested, as an editor can wait for. */
    private static final int OPENING_JOBS = 3000;

    private final Specification system;
    private final Rational[][] gains;
    private final @Nullable Cores cores;
    private final Monitor monitor;

    HeadroomSearch(Specification system, Monitor monitor) {
        this.system = system;
        this.monitor = monitor;
        gains = Speeds.gains(system);
        cores = Arrays.stream(gains).allMatch(gain -> Arrays.equals(gain, gains[0]))
                ? new Cores(system, gains[0])
                : null;
    }

    /** The factor up to which every job can run at its density, which holds however jobs arrive. */
    Rational byDensity() {
        return new RateAnalysis(system, gains, cores, monitor).at(Task::density).least();
    }

    /** Stops at the verdict unless it is to find the headroom too. */
    Headroom run(boolean findHeadroom) {
        Headroom headroom = Headroom.atMost(hardestJob());
        List<Task> tasks = system.tasks();
        if (tasks.stream().anyMatch(task -> task.kind() != Task.Kind.SINGLE)) {
            Headroom longRun = new RateAnalysis(system, gains, cores, monitor).at(Task::utilisation);
            if (Tasks.isUnconstrained(system)) {
                return headroom.and(longRun);
            }
            headroom = headroom.and(Headroom.atMost(longRun.limit()));
        }
        if (findHeadroom || !headroom.isDecided()) {
            headroom = headroom.atLeast(byDensity());
        }
        return (findHeadroom ? headroom.isExact() : headroom.isDecided()) ? headroom : unroll(headroom, findHeadroom);
    }

    /** The job that has the least time for its work even with the fastest core to itself. */
    private Overload hardestJob() {
        Overload hardest = null;
        for (int index = 0; index < gains.length; index++) {
            Task task = system.tasks().get(index);
            Rational capacity = Collections.max(Arrays.asList(gains[index])).times(task.deadline());
            Overload job = new Overload(
                    Map.of(index, Rational.ONE),
                    task.offset(),
                    task.offset().plus(task.deadline()),
                    false,
                    task.wcet(),
                    capacity,
                    task.takes().isEmpty());
            hardest = hardest == null || job.ratio().isLessThan(hardest.ratio()) ? job : hardest;
        }
        return Objects.requireNonNull(hardest);
    }

    private Headroom unroll(Headroom known, boolean findHeadroom) {

        boolean hasSingles = system.tasks().stream().anyMatch(task -> task.kind() == Task.Kind.SINGLE);
        // The tick lengthens the horizon, which matters only to how often single jobs recur.
        Specification unrolled = hasSingles ? system : system.withTick(system.hyperperiod());
        if (unrolled.jobCount().compareTo(BigInteger.valueOf(Limits.mostJobs(system.platform()))) > 0) {
            return known.isDecided() ? known : opening(known);
        }
        Workload workload = Workload.exact(unrolled);
        if (workload.pairs() > (known.isDecided() ? MOST_PAIRS_FOR_HEADROOM : MOST_PAIRS)) {
            return known.isDecided() ? known : opening(known);
        }
        return cores != null
                ? FlowAnalysis.run(
                        workload, cores, known, findHeadroom && workload.pairs() <= MOST_PAIRS_FOR_HEADROOM, monitor)
                : UnrelatedAnalysis.run(workload, gains, known, monitor);
    }

    /** Tests the first jobs of a system that is too large to unroll. If they do not fit, nothing does. */
    private Headroom opening(Headroom known) {
        List<Task> tasks = system.tasks();
        long[] taken = new long[tasks.size()];
        Rational[] due =
                tasks.stream().map(task -> task.offset().plus(task.deadline())).toArray(Rational[]::new);
        PriorityQueue<Integer> byDue = new PriorityQueue<>(
                Comparator.<Integer, Rational>comparing(task -> due[task]).thenComparing(task -> task));
        IntStream.range(0, tasks.size()).forEach(byDue::add);
        List<Task> jobs = new ArrayList<>();
        List<Integer> owners = new ArrayList<>();
        while (jobs.size() < OPENING_JOBS && !byDue.isEmpty()) {
            int index = byDue.remove();
            Task task = tasks.get(index);
            jobs.add(Tasks.single(task, "job" + jobs.size(), task.release(taken[index]++), task.deadline()));
            owners.add(index);
            if (task.kind() != Task.Kind.SINGLE) {
                due[index] = due[index].plus(task.period());
                byDue.add(index);
            }
        }
        Overload limit =
                new HeadroomSearch(system.withTasks(jobs), monitor).run(false).limit();
        Map<Integer, Rational> counts = new TreeMap<>();
        limit.jobs().forEach((job, count) -> counts.merge(owners.get(job), count, Rational::plus));
        return known.and(Headroom.atMost(new Overload(
                counts, limit.from(), limit.to(), false, limit.demand(), limit.capacity(), limit.linear())));
    }
}
