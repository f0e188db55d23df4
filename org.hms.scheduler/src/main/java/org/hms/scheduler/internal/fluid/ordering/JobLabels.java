package org.hms.scheduler.internal.fluid.ordering;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.hms.scheduler.internal.fluid.placement.Placement;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Rational;

/**
 * Gives runs the numbers of their jobs. A task whose deadline exceeds its period has its time handed to its oldest
 * pending job, which may waste a part of a tick wherever one job ends and the next begins.
 */
public final class JobLabels {
    private final Placement placement;
    private final Workload workload;
    private final List<Run> labelled = new ArrayList<>();

    private JobLabels(Placement placement) {
        this.placement = placement;
        workload = placement.workload();
    }

    /** Takes runs in order of job and window; empty if the waste would make a job late. */
    public static Optional<List<Run>> label(Placement placement, List<Run> runs) {
        JobLabels labels = new JobLabels(placement);
        Workload workload = placement.workload();
        int from = 0;
        for (int task = 0; task < workload.tasks(); task++) {
            int to = from;
            while (to < runs.size() && runs.get(to).task() == task) {
                to++;
            }
            int first = workload.firstJob(task);
            if (workload.backlog(first) == 0) {
                runs.subList(from, to).forEach(run -> labels.labelled.add(run.numbered(run.job() - first)));
            } else if (!labels.serveInOrder(task, runs.subList(from, to))) {
                return Optional.empty();
            }
            from = to;
        }
        return Optional.of(labels.labelled);
    }

    private boolean serveInOrder(int task, List<Run> runs) {
        int first = workload.firstJob(task);
        int stretches = workload.firstJob(task + 1) - first;
        int perJob = workload.bringsWork(first + 1) ? 1 : 2;
        int emptiest = first;
        for (int stretch = first; stretch < first + stretches; stretch++) {
            emptiest = placement.carry(stretch) < placement.carry(emptiest) ? stretch : emptiest;
        }
        Map<Integer, List<Run>> byStretch = runs.stream().collect(Collectors.groupingBy(Run::job));
        Deque<Integer> pending = new ArrayDeque<>();
        Rational left = placement.speeds().exactWork(task);
        int stretch = emptiest;
        for (int count = 0; count < stretches; count++) {
            stretch = workload.next(stretch);
            if (workload.bringsWork(stretch)) {
                pending.add((stretch - first) / perJob);
            }
            for (Run run : byStretch.getOrDefault(stretch, List.of())) {
                left = serve(run, pending, left);
            }
            if (pending.size() > workload.backlog(stretch)) {
                return false;
            }
        }
        return pending.isEmpty();
    }

    /** Returns what is then left of the oldest pending job. */
    private Rational serve(Run run, Deque<Integer> pending, Rational work) {
        Rational speed = placement.speeds().exactSpeed(run.task(), run.cluster(), run.frequency());
        Rational left = work;
        long start = run.start();
        while (start < run.end() && !pending.isEmpty()) {
            long ticks =
                    left.over(speed).min(Rational.of(run.end() - start)).ceil().longValueExact();
            append(run.during(start, start + ticks).numbered(pending.getFirst()));
            left = left.minus(speed.times(ticks));
            start += ticks;
            if (left.signum() <= 0) {
                pending.removeFirst();
                left = placement.speeds().exactWork(run.task());
            }
        }
        return left;
    }

    private void append(Run run) {
        Run last = labelled.isEmpty() ? null : labelled.get(labelled.size() - 1);
        if (last != null
                && last.end() == run.start()
                && last.during(run.start(), run.end()).equals(run)) {
            labelled.set(labelled.size() - 1, last.during(last.start(), run.end()));
        } else {
            labelled.add(run);
        }
    }
}
