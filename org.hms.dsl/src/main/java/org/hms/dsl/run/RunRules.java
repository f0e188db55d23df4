package org.hms.dsl.run;

import static org.hms.dsl.run.Comparison.time;
import static org.hms.dsl.run.Deviations.BROKEN_RULE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.hms.scheduler.model.Chain;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * An application's rules, on the times at which jobs really started and returned. A job that stays on its planned
 * cores keeps {@code pinned} and {@code core}, and {@link Comparison} checks that.
 */
final class RunRules {
    static final String ADVICE = "Look for an overrun or a late start just before it.";

    private final Run run;
    private final Specification specification;
    private final Deviations deviations;

    RunRules(Run run, Deviations deviations) {
        this.run = run;
        this.specification = run.plan().specification();
        this.deviations = deviations;
    }

    List<Comparison.ChainFigures> check() {
        Map<String, List<JobRun>> users = new TreeMap<>();
        for (Rule rule : specification.rules()) {
            switch (rule.keyword()) {
                case Rule.AFTER -> after(rule, Rational.ZERO, rule.toString());
                case Rule.NONPREEMPTIVE -> nonpreemptive(rule);
                case Rule.START_JITTER -> startJitter(rule);
                case Rule.USES ->
                    users.computeIfAbsent(Objects.requireNonNull(rule.target()), resource -> new ArrayList<>())
                            .addAll(started(rule.owner()));
                case Rule.PINNED, Rule.CORE, Rule.REACTION, Rule.AGE, Rule.NEEDS, Rule.NEEDS_EXACTLY -> {}
                default -> throw new IllegalStateException("A run cannot be checked for " + rule);
            }
        }
        specification.waits().forEach(wait -> after(wait.precedence(), wait.time(), wait.toString()));
        users.forEach(this::exclusion);
        return specification.chains().stream().map(this::chain).toList();
    }

    private void after(Rule rule, Rational wait, String name) {
        List<JobRun> earlier = run.jobs(Objects.requireNonNull(rule.target()));
        for (JobRun job : started(rule.owner())) {
            boolean singles = job.task.kind() == Task.Kind.SINGLE
                    && !earlier.isEmpty()
                    && earlier.get(0).task.kind() == Task.Kind.SINGLE;
            long index = singles
                    ? job.number
                    : first(earlier, i -> earlier.get(i).release.isMoreThan(job.release)) - 1;
            if (index < 0 || index >= earlier.size()) {
                continue;
            }
            JobRun awaited = earlier.get((int) index);
            Supplier<String> start = () -> job + " started at " + time(run.seconds(job.start())) + ", but " + awaited;
            if (awaited.doneAt > job.start()) {
                if (name.equals(rule.toString())) {
                    broken(
                            name,
                            job,
                            () -> start.get()
                                    + (awaited.discarded
                                            ? " was discarded"
                                            : awaited.skipped ? " was skipped" : " had not returned"));
                }
            } else if (wait.signum() > 0
                    && run.seconds(job.start() - awaited.doneAt + 1).isLessThan(wait)) {
                broken(name, job, () -> start.get() + " returned only at " + time(run.seconds(awaited.doneAt)));
            }
        }
    }

    private void nonpreemptive(Rule rule) {
        for (JobRun job : started(rule.owner())) {
            if (job.stretches.size() > 1) {
                broken(rule.toString(), job, () -> job + " was suspended and resumed");
            }
        }
    }

    private void startJitter(Rule rule) {
        List<JobRun> jobs = started(rule.owner());
        Comparator<JobRun> byDelay = Comparator.comparing(this::delay);
        Optional<JobRun> latest = jobs.stream().max(byDelay);
        if (latest.isPresent()) {
            Rational jitter =
                    delay(latest.get()).minus(delay(jobs.stream().min(byDelay).orElseThrow()));
            if (jitter.isMoreThan(
                    run.plan().allowedJitter(rule.owner()).orElseThrow().plus(run.seconds(1)))) {
                broken(rule.toString(), latest.get(), () -> "its jobs' starts varied by " + time(jitter));
            }
        }
    }

    private Rational delay(JobRun job) {
        return run.seconds(job.start()).minus(job.release);
    }

    private void exclusion(String resource, List<JobRun> jobs) {
        jobs.sort(Comparator.comparingLong(JobRun::start));
        JobRun holder = null;
        for (JobRun job : jobs) {
            JobRun other = holder;
            if (other != null && other.end() > job.start()) {
                broken("uses " + resource, job, () -> job + " started before " + other + " had ended");
            }
            holder = other == null || job.end() > other.end() ? job : other;
        }
    }

    /** Only jobs that returned have written anything. */
    private Comparison.ChainFigures chain(Chain chain) {
        List<List<JobRun>> stages = chain.tasks().stream()
                .map(task -> run.jobs(task).stream().filter(JobRun::isDone).toList())
                .toList();
        Longest reaction = new Longest();
        List<JobRun> sources = stages.get(0);
        for (int i = 1; i < sources.size(); i++) {
            JobRun job = sources.get(i);
            for (int stage = 1; stage < stages.size() && job != null; stage++) {
                job = firstReader(stages.get(stage), job);
            }
            reaction.offer(sources.get(i - 1), job);
        }
        Longest age = new Longest();
        for (JobRun last : stages.get(stages.size() - 1)) {
            JobRun job = last;
            for (int stage = stages.size() - 2; stage >= 0 && job != null; stage--) {
                job = lastWriter(stages.get(stage), job);
            }
            age.offer(job, last);
        }
        return new Comparison.ChainFigures(
                chain.name(), bounded(chain, Rule.REACTION, reaction), bounded(chain, Rule.AGE, age));
    }

    private OptionalDouble bounded(Chain chain, String keyword, Longest longest) {
        JobRun last = longest.last;
        if (last == null) {
            return OptionalDouble.empty();
        }
        Rational latency = run.seconds(longest.counts);
        for (Rule rule : specification.rules(keyword, chain.name())) {
            if (latency.isMoreThan(Objects.requireNonNull(rule.limit()))) {
                broken(rule.toString(), last, () -> "it was " + time(latency) + ", up to the end of " + last);
            }
        }
        return OptionalDouble.of(latency.toDouble());
    }

    /** The longest time from one job's start to another's return. */
    private static final class Longest {
        long counts = -1;

        @Nullable
        JobRun last;

        void offer(@Nullable JobRun from, @Nullable JobRun to) {
            if (from != null && to != null && to.doneAt - from.start() > counts) {
                counts = to.doneAt - from.start();
                last = to;
            }
        }
    }

    private @Nullable JobRun firstReader(List<JobRun> jobs, JobRun writer) {
        int index = first(jobs, i -> canRead(jobs.get(i), writer));
        return index < jobs.size() ? jobs.get(index) : null;
    }

    private @Nullable JobRun lastWriter(List<JobRun> jobs, JobRun reader) {
        int index = first(jobs, i -> !canRead(reader, jobs.get(i)));
        return index > 0 ? jobs.get(index - 1) : null;
    }

    /** A logical channel holds a value back until its writer's deadline, and gives a reader what was due at its release. */
    private boolean canRead(JobRun reader, JobRun writer) {
        return writer.doneAt <= reader.start()
                && !(specification.isLogical(writer.task.name(), reader.task.name())
                        && writer.release.plus(writer.task.deadline()).isMoreThan(reader.release));
    }

    /** The first index that passes a test which all later ones pass too, or else the size. */
    private static int first(List<JobRun> jobs, IntPredicate test) {
        int low = 0;
        for (int high = jobs.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private List<JobRun> started(String task) {
        return run.jobs(task).stream().filter(job -> !job.stretches.isEmpty()).toList();
    }

    private void broken(String rule, JobRun job, Supplier<String> cause) {
        deviations.add(BROKEN_RULE, rule, job, () -> "the run broke '" + rule + "': " + cause.get(), ADVICE);
    }
}
