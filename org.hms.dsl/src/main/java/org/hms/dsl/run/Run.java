package org.hms.dsl.run;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.run.Trace.Event;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** A trace's events, put together into jobs and sleeps. It has every job that was released, whether it ran or not. */
public final class Run {
    private static final int MOST_JOBS = 20_000_000;

    private final Plan plan;
    private final Trace trace;
    private final Map<String, List<JobRun>> jobs = new HashMap<>();
    private final List<JobRun.Stretch> sleeps = new ArrayList<>();
    private final Map<Integer, Long> asleepSince = new HashMap<>();
    private final Core[] cores;

    /** The jobs in which the port itself found a deadline or a rule broken. */
    final List<JobRun> faults = new ArrayList<>();

    final List<Event> throttles = new ArrayList<>();

    private static final class Core {
        @Nullable
        JobRun job;

        long since;
        long countedTo;
        long hertz;
    }

    private Run(Plan plan, Trace trace) {
        this.plan = plan;
        this.trace = trace;
        cores = new Core[plan.coreCount()];
        for (int core = 0; core < cores.length; core++) {
            cores[core] = new Core();
        }
    }

    public static Run of(Plan plan, Trace trace) throws TraceException {
        return of(plan, trace, 0, Long.MAX_VALUE);
    }

    /** Of one stay in a mode: it has the jobs that the table starts from one tick up to another. */
    static Run of(Plan plan, Trace trace, long from, long to) throws TraceException {
        Run run = new Run(plan, trace);
        long last = trace.events().isEmpty()
                ? 0
                : trace.events().get(trace.events().size() - 1).time();
        long end = Math.max(last, trace.end());
        run.release(Rational.of(end, trace.countsPerSecond()), from, to);
        for (Event event : trace.events()) {
            run.follow(event);
        }
        for (int core = 0; core < run.cores.length; core++) {
            run.suspend(core, end);
        }
        run.asleepSince.forEach((domain, since) -> run.sleeps.add(new JobRun.Stretch(domain, since, end)));
        return run;
    }

    public Plan plan() {
        return plan;
    }

    public Trace trace() {
        return trace;
    }

    /** By number. */
    public List<JobRun> jobs(String task) {
        return Objects.requireNonNull(jobs.get(task), task);
    }

    /** The sleeps of cores and clusters, each under its domain's number, up to where waking began. */
    public List<JobRun.Stretch> sleeps() {
        return sleeps;
    }

    Rational seconds(long counts) {
        return Rational.of(counts, trace.countsPerSecond());
    }

    private void release(Rational end, long from, long to) throws TraceException {
        BigInteger total = BigInteger.ZERO;
        for (Task task : plan.system().tasks()) {
            List<JobRun> released = new ArrayList<>();
            jobs.put(task.name(), released);
            if (task.kind() != Task.Kind.SPORADIC) {
                Rational period = plan.period(task);
                BigInteger count = end.minus(task.offset())
                        .over(period)
                        .floor()
                        .add(BigInteger.ONE)
                        .max(BigInteger.ZERO);
                long first = from == 0 ? 0 : startedBefore(task, from);
                count = (to == Long.MAX_VALUE ? count : BigInteger.valueOf(startedBefore(task, to)))
                        .subtract(BigInteger.valueOf(first))
                        .max(BigInteger.ZERO);
                total = total.add(count);
                if (total.compareTo(BigInteger.valueOf(MOST_JOBS)) > 0) {
                    throw new TraceException(
                            1, "The run has more than the limit of " + Words.count(MOST_JOBS) + " jobs. Record less.");
                }
                for (long number = first; number < first + count.intValue(); number++) {
                    released.add(new JobRun(task, number, task.offset().plus(period.times(number))));
                }
            }
        }
    }

    private long startedBefore(Task task, long tick) {
        long number = plan.system()
                .tick()
                .times(tick)
                .minus(task.offset())
                .over(plan.period(task))
                .ceil()
                .max(BigInteger.ZERO)
                .longValueExact();
        while (number > 0 && plan.job(task, number - 1).start().compareTo(BigInteger.valueOf(tick)) >= 0) {
            number--;
        }
        return number;
    }

    private void follow(Event event) throws TraceException {
        switch (event.kind()) {
            case RUN -> resume(event);
            case STOP, DONE -> {
                JobRun job = job(event);
                if (cores[event.core()].job != job) {
                    throw impossible(event, job + " ends on core " + plan.coreName(event.core()) + " without running");
                }
                suspend(event.core(), event.time());
                job.doneAt = event.kind() == Trace.Kind.DONE ? event.time() : JobRun.NEVER;
            }
            case OVERRUN -> job(event).overranAt = event.time();
            case DISCARD -> job(event).discarded = true;
            case SKIP -> job(event).skipped = true;
            case FAULT -> faults.add(job(event));
            case REQUEST, MODE -> throw impossible(event, "the mode changes, though this table is no mode's");
            case THROTTLE -> throttles.add(event);
            case ARRIVE -> {
                Task task = plan.system().tasks().get(event.task());
                if (task.kind() != Task.Kind.SPORADIC) {
                    throw impossible(event, "a job arrives for task " + task.name() + ", which is not sporadic");
                }
                List<JobRun> arrived = jobs(task.name());
                arrived.add(new JobRun(task, arrived.size(), seconds(event.time())));
                arrived.get(arrived.size() - 1).line = event.line();
            }
            case FREQUENCY -> {
                for (int core = 0; core < cores.length; core++) {
                    if (plan.clock(core) == plan.clock(event.core())) {
                        countWork(core, event.time());
                        cores[core].hertz = event.value();
                    }
                }
            }
            case SLEEP -> asleepSince.put(event.core(), event.time());
            case WAKE -> {
                Long since = asleepSince.remove(event.core());
                if (since == null) {
                    throw impossible(event, "a core or cluster wakes that was not asleep");
                }
                sleeps.add(new JobRun.Stretch(event.core(), since, event.time()));
            }
        }
    }

    private void resume(Event event) throws TraceException {
        JobRun job = job(event);
        for (int core = 0; core < cores.length; core++) {
            JobRun other = cores[core].job;
            if (other != null && (core == event.core() || other.task == job.task)) {
                throw impossible(event, job + " runs while " + other + " is still on core " + plan.coreName(core));
            }
        }
        if (job.isDone() || cores[event.core()].hertz == 0) {
            throw impossible(
                    event, job + (job.isDone() ? " runs after it is done" : " runs before any frequency is set"));
        }
        Core core = cores[event.core()];
        core.job = job;
        core.since = event.time();
        core.countedTo = event.time();
    }

    private void suspend(int number, long time) {
        Core core = cores[number];
        JobRun job = core.job;
        if (job != null) {
            countWork(number, time);
            job.stretches.add(new JobRun.Stretch(number, core.since, time));
            core.job = null;
        }
    }

    private void countWork(int number, long time) {
        Core core = cores[number];
        JobRun job = core.job;
        if (job != null) {
            Cluster cluster = plan.cluster(number);
            double atTop = trace.seconds(time - core.countedTo)
                    * core.hertz
                    / cluster.topFrequency().toDouble();
            job.used +=
                    atTop / job.task.timeOn(plan.system().platform(), cluster).toDouble();
            core.countedTo = time;
        }
    }

    private JobRun job(Event event) throws TraceException {
        String task = plan.system().tasks().get(event.task()).name();
        long index = event.value() - (jobs(task).isEmpty() ? 0 : jobs(task).get(0).number);
        if (index < 0 || index >= jobs(task).size()) {
            throw impossible(event, "job " + event.value() + " of " + task + " has not been released");
        }
        JobRun job = jobs(task).get((int) index);
        job.line = event.line();
        return job;
    }

    static TraceException impossible(Event event, String cause) {
        return new TraceException(
                event.line(), "No port may do this: " + cause + ". Check the port, and how it records its events.");
    }
}
