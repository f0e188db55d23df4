package org.hms.scheduler.internal.feasibility;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Rational;

/** Sets of jobs, with their exact demand and the capacity that they can reach. */
final class Cuts {
    /** Jobs whose windows cover one unbroken stretch of time, which may run past the horizon. */
    record Part(List<Integer> jobs, int firstInterval, int intervals) {}

    private final Workload workload;

    Cuts(Workload workload) {
        this.workload = workload;
    }

    /** Splits jobs at the times when none of them is active. The earliest part comes first. */
    List<Part> parts(BitSet jobs, int[] active) {
        int intervals = workload.intervals();
        int gap = intervals - 1;
        while (gap >= 0 && active[gap] > 0) {
            gap--;
        }
        // A stretch that merely touches the horizon's end does not join the one at its start.
        boolean crosses = jobs.stream()
                .anyMatch(job ->
                        workload.backlog(job) > 0 || workload.release(job) + workload.window(job) > workload.horizon());
        int first = gap >= 0 && crosses ? (gap + 1) % intervals : 0;
        List<Part> parts = new ArrayList<>();
        int[] partOf = new int[intervals];
        for (int step = 0; step < intervals; ) {
            int start = step;
            while (step < intervals && active[(first + step) % intervals] > 0) {
                partOf[(first + step++) % intervals] = parts.size();
            }
            if (step > start) {
                parts.add(new Part(new ArrayList<>(), (first + start) % intervals, step - start));
            } else {
                step++;
            }
        }
        if (parts.isEmpty()) {
            parts.add(new Part(new ArrayList<>(), 0, intervals));
        }
        jobs.stream()
                .forEach(
                        job -> parts.get(partOf[workload.interval(job, 0)]).jobs.add(job));
        parts.sort(Comparator.comparingInt(Part::firstInterval));
        return parts;
    }

    /** The part of the jobs that has the least capacity for its demand, if any has a demand. */
    Optional<Overload> tightest(BitSet jobs, Cores cores) {
        int[] active = workload.activeCounts(jobs::get);
        int allCores = (int) cores.count(cores.layers() - 1);
        Map<Integer, Rational> serving = new HashMap<>();
        Overload tightest = null;
        for (Part part : parts(jobs, active)) {
            Map<Integer, Long> timeByCount = new HashMap<>();
            for (int step = 0; step < part.intervals; step++) {
                int interval = (part.firstInterval + step) % active.length;
                timeByCount.merge(Math.min(allCores, active[interval]), workload.length(interval), Long::sum);
            }
            // A rounded window may be up to two units longer.
            timeByCount.merge(
                    1, 2 * part.jobs.stream().filter(workload::isRounded).count(), Long::sum);
            Rational capacity = Rational.ZERO;
            for (Map.Entry<Integer, Long> time : timeByCount.entrySet()) {
                capacity = capacity.plus(
                        serving.computeIfAbsent(time.getKey(), cores::serving).times(time.getValue()));
            }
            Overload overload = overload(part, capacity.times(workload.unit()));
            if (overload.demand().signum() > 0
                    && (tightest == null || overload.ratio().isLessThan(tightest.ratio()))) {
                tightest = overload;
            }
        }
        return Optional.ofNullable(tightest);
    }

    /** The part's demand is what is released to it, less what it may carry over to other jobs. */
    Overload overload(Part part, Rational capacity) {
        Map<Integer, Long> counts = new TreeMap<>();
        for (int job : part.jobs) {
            boolean carriesOut =
                    workload.backlog(job) > 0 && Collections.binarySearch(part.jobs, workload.next(job)) < 0;
            counts.merge(
                    workload.task(job),
                    (workload.bringsWork(job) ? 1L : 0) - (carriesOut ? workload.backlog(job) : 0),
                    Long::sum);
        }
        Map<Integer, Rational> jobs = new TreeMap<>();
        counts.forEach((task, count) -> jobs.put(task, Rational.of(count)));
        int end = part.firstInterval + part.intervals;
        long to = end > workload.intervals()
                ? workload.horizon() + workload.point(end - workload.intervals())
                : workload.point(end);
        Rational from = workload.unit().times(workload.point(part.firstInterval));
        return new Overload(
                jobs, from, workload.unit().times(to), false, Overload.demand(workload.system(), jobs), capacity, true);
    }
}
