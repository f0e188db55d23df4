package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.List;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** Rules 1, 2, 4, 5 and 15 for a periodic task or single job: each job runs in its window, in order, and gets its work. */
final class JobCheck {
    private final Specification system;
    private final Task task;
    private final Progress progress;
    private final InterruptRule.Threat threat;
    private final Findings findings;
    private final int jobs;
    private final long horizonTicks;

    private final JobTimes times;

    /** In ticks. */
    private final Rational deadline;

    private List<Placed> lastProven = List.of();

    JobCheck(
            Specification system,
            JobTimes times,
            long horizonTicks,
            Progress progress,
            InterruptRule.Threat threat,
            Findings findings) {
        this.system = system;
        this.times = times;
        this.horizonTicks = horizonTicks;
        this.progress = progress;
        this.threat = threat;
        this.findings = findings;
        task = times.task;
        jobs = times.count();

        // No slice can end later than two passes after its release.
        deadline = task.deadline().over(system.tick()).min(Rational.of(2 * horizonTicks + 1));
    }

    /** Takes the task's slices in order of their starts. */
    void check(List<Placed> slices) {
        List<Placed> byJob = new ArrayList<>(slices);
        byJob.sort((first, second) -> Integer.compare(first.slice.job(), second.slice.job()));
        for (Placed placed : byJob) {
            if (placed.slice.job() < 0 || placed.slice.job() >= jobs) {
                findings.violation(
                        "The slice of " + placed + " names no job: the task has jobs 0 to " + (jobs - 1) + ".");
                return;
            }
        }
        int from = 0;
        long firstStart = 0;
        long lastEnd = 0;
        for (int job = 0; job < jobs; job++) {
            int to = from;
            while (to < byJob.size() && byJob.get(to).slice.job() == job) {
                to++;
            }
            if (to == from) {
                findings.violation("Job " + job + " of " + task.name() + " misses its deadline: it has no slice.");
                return;
            }
            List<Placed> own = new ArrayList<>(byJob.subList(from, to));
            long released = checkWindow(job, own);
            checkWork(job, own);
            long start = released + own.get(0).sinceRelease;
            if (job == 0) {
                firstStart = start;
            } else if (start < lastEnd) {
                outOfOrder(job - 1, job);
            }
            Placed last = own.get(own.size() - 1);
            lastEnd = released + last.sinceRelease + last.slice.length();
            times.starts[job] = start;
            times.ends[job] = lastEnd;
            from = to;
        }
        if (firstStart + horizonTicks < lastEnd) {
            outOfOrder(jobs - 1, 0);
        }
    }

    private void outOfOrder(int earlier, int later) {
        findings.violation("Jobs of " + task.name() + " run out of order: job " + later + " starts before job "
                + earlier + " ends.");
    }

    /** Sorts the job's slices as it runs them, and returns the first whole tick of its window. */
    private long checkWindow(int job, List<Placed> own) {
        Rational release = times.release(job);
        long released = release.ceil().longValueExact();
        long window = release.plus(deadline).floor().longValueExact() - released;
        for (Placed placed : own) {
            placed.sinceRelease = Math.floorMod(placed.slice.start() - released, horizonTicks);
            if (placed.sinceRelease + placed.slice.length() > window) {
                Rational from = task.release(job);
                findings.violation("The slice of " + placed + " lies outside its job's window, " + Quantities.time(from)
                        + " to " + Quantities.time(from.plus(task.deadline())) + ".");
            }
        }
        own.sort((first, second) -> Long.compare(first.sinceRelease, second.sinceRelease));
        return released;
    }

    private void checkWork(int job, List<Placed> own) {
        // Most jobs of a task have one slice, the same as the job before.
        if (own.size() == 1 && lastProven.size() == 1 && isAlike(own.get(0), lastProven.get(0))) {
            own.get(0).lost = lastProven.get(0).lost;
            return;
        }
        Rational done = Rational.ZERO;
        Placed before = null;
        for (Placed placed : own) {
            boolean moved = before != null && !before.sharesCoreWith(placed);
            boolean paused = before != null && before.sinceRelease + before.slice.length() != placed.sinceRelease;
            times.interrupted = times.interrupted < 0 && (moved || paused) ? job : times.interrupted;
            findings.migrations += moved ? 1 : 0;
            findings.preemptions += paused && !moved ? 1 : 0;
            placed.lost = placed.settling
                    .plus(before == null || moved || paused ? system.dispatch() : Rational.ZERO)
                    .plus(moved ? system.migration() : Rational.ZERO);
            Rational useful = system.tick().times(placed.slice.length()).minus(placed.lost);
            if (useful.signum() < 0) {
                findings.violation("The slice of " + placed + " is shorter than its overhead of "
                        + Quantities.time(placed.lost) + ".");
            }
            done = done.plus(useful.times(progress.perSecond(placed)));
            before = placed;
        }
        if (!threat.interrupts().isEmpty()) {
            Placed last = own.get(own.size() - 1);
            Rational underWay = system.tick().times(last.sinceRelease + last.slice.length() - own.get(0).sinceRelease);
            done = done.minus(threat.during(underWay)
                    .times(own.stream().map(progress::perSecond).reduce(Rational.ZERO, Rational::max)));
        }
        if (done.isLessThan(Rational.ONE)) {
            findings.violation("Job " + job + " of " + task.name() + " misses its deadline: it lacks "
                    + Quantities.time(
                            Rational.ONE.minus(done).times(task.wcet()).times(Rational.ONE.plus(system.margin())))
                    + " of work" + (threat.interrupts().isEmpty() ? "." : ", if interrupts come."));
        } else {
            lastProven = own;
        }
    }

    private static boolean isAlike(Placed first, Placed second) {
        return first.cluster == second.cluster
                && first.settling.equals(second.settling)
                && first.slice.length() == second.slice.length()
                && first.slice.frequency().equals(second.slice.frequency());
    }
}
