package org.hms.scheduler.internal.overheads;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.IntToLongFunction;

/** Runs one core's tasks by earliest deadline at one frequency, with dispatches charged, as a repeating table. */
final class CoreSimulation {
    /** A task's jobs in the first pass: their releases within the horizon, and their windows. */
    record Jobs(int task, long[] release, long[] window) {}

    /** A job from one tick up to another, within the horizon. */
    record Stay(int task, int job, long start, long end) {}

    private static final class Pending {
        final int task;
        final int number;
        final long release;
        final long due;
        long left;

        Pending(int task, int number, long release, long due, long left) {
            this.task = task;
            this.number = number;
            this.release = release;
            this.due = due;
            this.left = left;
        }
    }

    private final long horizon;
    private final long dispatch;
    private final List<Pending> jobs = new ArrayList<>();
    private final List<Stay> stays = new ArrayList<>();
    private final PriorityQueue<Pending> ready = new PriorityQueue<>(Comparator.<Pending>comparingLong(job -> job.due)
            .thenComparingLong(job -> job.release)
            .thenComparingInt(job -> job.task));

    private CoreSimulation(long horizon, long dispatch) {
        this.horizon = horizon;
        this.dispatch = dispatch;
    }

    /** One horizon of stays; empty if a deadline is missed. Takes each task's ticks per job. */
    static Optional<List<Stay>> run(List<Jobs> tasks, IntToLongFunction ticks, long horizon, long dispatch) {
        CoreSimulation simulation = new CoreSimulation(horizon, dispatch);
        for (Jobs task : tasks) {
            long work = ticks.applyAsLong(task.task);
            for (int job = 0; job < task.release.length; job++) {
                simulation.jobs.add(
                        new Pending(task.task, job, task.release[job], task.release[job] + task.window[job], work));
            }
        }
        simulation.jobs.sort(Comparator.comparingLong(job -> job.release));
        // A pass must start with nothing pending. If work is left at its end, it starts again where that is done.
        int first = 0;
        for (int attempt = 0; attempt < 3 && first >= 0; attempt++) {
            int next = simulation.pass(first);
            if (next == first + simulation.jobs.size()) {
                return Optional.of(simulation.stays);
            }
            first = next < 0 ? next : next % simulation.jobs.size();
        }
        return Optional.empty();
    }

    private long release(int index) {
        return jobs.get(index % jobs.size()).release + index / jobs.size() * horizon;
    }

    /** Returns the first job, a whole pass on or later, that finds the core idle; -1 if a deadline is missed. */
    private int pass(int first) {
        stays.clear();
        ready.clear();
        int next = first;
        long now = 0;
        while (next < first + 2 * jobs.size()) {
            if (ready.isEmpty()) {
                if (next >= first + jobs.size() && now <= release(next)) {
                    return next;
                }
                now = Math.max(now, release(next));
            }
            next = admit(next, now);
            Pending job = ready.remove();
            // A slice cannot end within its overhead, and the table's end cuts slices.
            long start = now / horizon < (now + dispatch) / horizon ? (now + dispatch) / horizon * horizon : now;
            long end = start + dispatch + job.left;
            while (release(next) < end && (ready.isEmpty() || ready.element().due >= job.due)) {
                now = release(next);
                next = admit(next, now);
            }
            boolean preempted = !ready.isEmpty() && ready.element().due < job.due;
            end = preempted ? now : end;
            if (end > job.due) {
                return -1;
            }
            if (end > start + dispatch) {
                job.left -= end - start - dispatch;
                record(job, start, end);
            }
            if (job.left > 0) {
                ready.add(job);
            }
            now = end;
        }
        return -1;
    }

    private int admit(int from, long now) {
        int next = from;
        for (; release(next) <= now; next++) {
            Pending job = jobs.get(next % jobs.size());
            ready.add(
                    new Pending(job.task, job.number, release(next), release(next) + job.due - job.release, job.left));
        }
        return next;
    }

    private void record(Pending job, long start, long end) {
        long lap = start / horizon * horizon;
        stays.add(new Stay(job.task, job.number, start - lap, Math.min(end - lap, horizon)));
        if (end - lap > horizon) {
            stays.add(new Stay(job.task, job.number, 0, end - lap - horizon));
        }
    }
}
