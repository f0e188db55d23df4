package org.hms.dsl.run;

import static org.hms.dsl.run.Deviations.EARLY_ARRIVAL;
import static org.hms.dsl.run.Deviations.LATE;
import static org.hms.dsl.run.Deviations.MISSED_DEADLINE;
import static org.hms.dsl.run.Deviations.OFF_PLAN;
import static org.hms.dsl.run.Deviations.OVERRUN;
import static org.hms.dsl.run.Deviations.OVER_BUDGET;
import static org.hms.dsl.run.Deviations.SKIPPED;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Words;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** A run against its plan: each job's lateness, budget and deadline here, and the application's rules in {@link RunRules}. */
public final class Comparison {
    private final Run run;
    private final Plan plan;
    private final TaskSystem system;
    private final Deviations deviations = new Deviations();
    private final List<TaskFigures> tasks = new ArrayList<>();
    private final List<ChainFigures> chains = new ArrayList<>();
    private final List<Wait> waits = new ArrayList<>();

    /**
     * The worst of a task's jobs. Times are in seconds, and empty if no job shows them.
     *
     * @param lateness from the start of a slice to its job's running, or to its overrun if it never ran there
     * @param response from a release to the job's return
     * @param used the share of the task's wcet
     */
    public record TaskFigures(
            Task task,
            int done,
            int overruns,
            int missed,
            OptionalDouble lateness,
            OptionalDouble response,
            OptionalDouble used) {}

    /** A chain's longest latencies in seconds; empty if the trace holds no whole sequence of jobs. */
    public record ChainFigures(String name, OptionalDouble reaction, OptionalDouble age) {}

    /** From the start of a slice whose job never came to run in it, to that job's overrun, in seconds. */
    public record Wait(int core, Rational start, Rational end) {}

    /** Slices of a job that follow each other on one core, from the start of the first. */
    private record Visit(int core, Rational start) {}

    private Comparison(Run run) {
        this.run = run;
        this.plan = run.plan();
        this.system = plan.system();
    }

    public static Comparison of(Run run) {
        Comparison comparison = new Comparison(run);
        comparison.system.tasks().forEach(task -> comparison.tasks.add(comparison.compare(task)));
        comparison.chains.addAll(new RunRules(run, comparison.deviations).check());
        comparison.deviations.checkWhole(run.trace(), run.faults);
        return comparison;
    }

    public Run run() {
        return run;
    }

    public Deviations deviations() {
        return deviations;
    }

    public List<TaskFigures> tasks() {
        return tasks;
    }

    public List<ChainFigures> chains() {
        return chains;
    }

    public List<Wait> waits() {
        return waits;
    }

    /** What limits the meaning of the figures. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        Trace trace = run.trace();
        if (run.seconds(trace.end()).isLessThan(plan.table().horizon())) {
            notes.add("The trace is shorter than one pass of the table.");
        }
        if (!trace.frequenciesSet()) {
            notes.add("The port set no frequencies. The shares of wcet are what the times would mean at the table's.");
        }
        return notes;
    }

    private TaskFigures compare(Task task) {
        List<JobRun> jobs = run.jobs(task.name());
        List<Double> lateness = new ArrayList<>();
        int missed = 0;
        for (JobRun job : jobs) {
            if (task.kind() == Task.Kind.SPORADIC) {
                checkArrival(job, jobs);
            } else if (!job.stretches.isEmpty() || job.overran()) {
                checkStarts(job, lateness);
            }
            checkBudget(job);
            missed += missesDeadline(job) ? 1 : 0;
        }
        List<JobRun> done = jobs.stream().filter(JobRun::isDone).toList();
        return new TaskFigures(
                task,
                done.size(),
                (int) jobs.stream().filter(JobRun::overran).count(),
                missed,
                lateness.stream().mapToDouble(Double::doubleValue).max(),
                done.stream()
                        .mapToDouble(job ->
                                run.seconds(job.doneAt).minus(job.release).toDouble())
                        .max(),
                jobs.stream()
                        .filter(job -> job.isDone() || job.overran())
                        .mapToDouble(job -> job.used)
                        .max());
    }

    private void checkArrival(JobRun job, List<JobRun> jobs) {
        if (job.number > 0) {
            Rational gap = job.release.minus(jobs.get((int) job.number - 1).release);
            if (gap.plus(run.seconds(1)).isLessThan(job.task.period())) {
                deviations.add(
                        EARLY_ARRIVAL,
                        job.task.name(),
                        job,
                        () -> job + " arrived " + time(gap) + " after the one before, but its gap is "
                                + time(job.task.period()),
                        "Lower the gap.");
            }
        }
    }

    /** A stretch is as late as the first visit that the job has not yet been seen at. */
    private void checkStarts(JobRun job, List<Double> lateness) {
        List<Visit> visits = visits(plan.job(job.task, job.number));
        int next = 0;
        for (JobRun.Stretch stretch : job.stretches) {
            if (stretch.start() >= job.overranAt) {
                break; // A late job goes on in the slices of later ones.
            }
            Rational start = run.seconds(stretch.start());
            int first = next;
            while (next < visits.size() && !start.isLessThan(visits.get(next).start())) {
                next++;
            }
            if (visits.subList(0, next).stream().noneMatch(visit -> visit.core() == stretch.core())) {
                deviations.add(
                        OFF_PLAN,
                        job.task.name(),
                        job,
                        () -> job + " ran on core " + plan.coreName(stretch.core()) + " at " + time(start)
                                + ", before any slice of it there",
                        "Check the port's timers, and that all cores count from the same 0.");
            } else if (next > first) {
                Rational late = start.minus(visits.get(first).start());
                boolean migrates = first > 0
                        && visits.get(first - 1).core() != visits.get(first).core();
                Rational allowed = system.dispatch()
                        .plus(migrates ? system.migration() : Rational.ZERO)
                        .plus(plan.cluster(stretch.core()).switchTime())
                        .plus(interruptsOf(job)
                                .map(entry -> entry.getValue().latency())
                                .reduce(Rational.ZERO, Rational::max));
                lateness.add(late.toDouble());
                if (late.isMoreThan(allowed.plus(run.seconds(1)))) {
                    deviations.add(
                            LATE,
                            "",
                            job,
                            () -> job + " ran " + time(late) + " after its slice began, but the overheads allow "
                                    + time(allowed),
                            "Raise dispatch, or migration, to cover the worst lateness.");
                }
            }
        }
        if (job.overran() && next < visits.size()) {
            checkWait(job, visits.get(next), lateness);
        }
    }

    /** The latest jobs of all are those that overran while they still waited for their core. */
    private void checkWait(JobRun job, Visit missed, List<Double> lateness) {
        Rational discarded = run.seconds(job.overranAt);
        if (discarded.isMoreThan(missed.start())
                && job.stretches.stream()
                        .noneMatch(stretch -> run.seconds(stretch.end()).isMoreThan(missed.start()))) {
            waits.add(new Wait(missed.core(), missed.start(), discarded));
            lateness.add(discarded.minus(missed.start()).toDouble());
        }
    }

    private List<Visit> visits(Plan.Job job) {
        List<Visit> visits = new ArrayList<>();
        long origin = job.slices().get(0).start();
        long end = -1;
        for (Slice slice : job.slices()) {
            long start = Math.floorMod(slice.start() - origin, plan.horizonTicks());
            if (start != end || visits.get(visits.size() - 1).core() != plan.core(slice)) {
                Rational ticks = Rational.of(job.start().add(BigInteger.valueOf(start)));
                visits.add(new Visit(plan.core(slice), ticks.times(system.tick())));
            }
            end = start + slice.length();
        }
        return visits;
    }

    /** Those of the cores that it ran on. */
    private Stream<Map.Entry<Interrupt, Audit.Response>> interruptsOf(JobRun job) {
        return plan.interrupts().entrySet().stream().filter(entry -> {
            Audit.Core at = entry.getKey().core();
            return job.stretches.stream()
                    .anyMatch(stretch -> stretch.core() == plan.firstCore(at.cluster()) + at.index());
        });
    }

    /** A job's recorded time includes a little of the port's own, which dispatch stands for, and that of any interrupts. */
    private boolean isOverBudget(JobRun job) {
        if (job.used <= 1) {
            return false;
        }
        Rational span = run.seconds(job.stretches.get(job.stretches.size() - 1).end() - job.start());
        Rational others = interruptsOf(job)
                .map(entry -> entry.getValue()
                        .time()
                        .times(Rational.of(span.plus(entry.getValue().latency())
                                .over(entry.getKey().gap())
                                .ceil())))
                .reduce(system.dispatch().plus(run.seconds(1)).times(job.stretches.size()), Rational::plus);
        return job.used
                > 1
                        + others.over(job.task.wcet())
                                .plus(plan.specification().margin())
                                .toDouble();
    }

    private void checkBudget(JobRun job) {
        long percent = Math.round(100 * job.used);
        if (job.skipped) {
            deviations.add(
                    SKIPPED,
                    job.task.name(),
                    job,
                    () -> job
                            + " was skipped, because an earlier job of its task, or one that it shares data with, was late",
                    "Mend the overrun before it.");
        } else if (job.overran()) {
            deviations.add(
                    OVERRUN,
                    job.task.name(),
                    job,
                    () -> job.discarded
                            ? job + " was discarded at " + time(run.seconds(job.overranAt)) + ", having used " + percent
                                    + "% of its wcet"
                            : job + " ran out of slices at " + time(run.seconds(job.overranAt)) + ", and "
                                    + (job.isDone() ? "returned at " + time(run.seconds(job.doneAt)) : "never returned")
                                    + ", having used " + percent + "% of its wcet",
                    overrunAdvice(job));
        } else if (isOverBudget(job)) {
            deviations.add(
                    OVER_BUDGET,
                    job.task.name(),
                    job,
                    () -> job + " used " + percent + "% of its wcet",
                    "Raise its wcet.");
        }
    }

    private String overrunAdvice(JobRun job) {
        Rational until = run.seconds(job.overranAt).plus(plan.table().horizon());
        return run.throttles.stream()
                .takeWhile(event -> !run.seconds(event.time()).isMoreThan(until))
                .filter(event -> job.stretches.stream()
                        .anyMatch(stretch -> plan.clock(stretch.core()) == plan.clock(event.core())))
                .findFirst()
                .map(event -> "Its clock was held down to " + Words.count(event.value() / 1000) + " kHz"
                        + ", as by a thermal limit. Cool the board, or take the faster levels out of the model.")
                .orElse(
                        job.used < 1 || job.isDone() && !isOverBudget(job)
                                ? "It lost its time to lateness: mend any overrun before it, or raise dispatch."
                                : "Raise its wcet.");
    }

    private boolean missesDeadline(JobRun job) {
        Rational deadline = job.release.plus(job.task.deadline());
        if (job.isDone()
                ? !run.seconds(job.doneAt).isMoreThan(deadline)
                : !job.discarded
                        && !job.skipped
                        && !run.seconds(run.trace().end()).isMoreThan(deadline)) {
            return false;
        }
        if (!job.overran() && !job.skipped) {
            deviations.add(
                    MISSED_DEADLINE,
                    job.task.name(),
                    job,
                    () -> job + " was due at " + time(deadline) + ", but "
                            + (job.isDone() ? "returned at " + time(run.seconds(job.doneAt)) : "never returned"),
                    "Check its wcet, and how late the port's timers are.");
        }
        return true;
    }

    static String time(Rational seconds) {
        return Quantities.time(seconds);
    }
}
