package org.hms.scheduler.internal.check;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** What the rules say of jobs that run one after another: how long they may take together, and how often they do so. Times are ticks. */
public final class Sequences {
    /**
     * In each pass, so many sequences with no job in common keep the limit.
     *
     * @param tasks by index, those that have one job in each
     */
    public record OfChain(List<Integer> tasks, long limit, int count) {}

    /** A job that another awaits, and how much later than its end the other may start. Each counts in its own pass. */
    public record Link(int task, int job, long shift) {}

    private final Specification system;
    private final Windows windows;

    Sequences(Specification system, Windows windows) {
        this.system = system;
        this.windows = windows;
    }

    public static Sequences of(Specification system) {
        return new Sequences(system, Windows.of(system, true));
    }

    public long[] from(int task) {
        return windows.from[task];
    }

    public long[] to(int task) {
        return windows.to[task];
    }

    /** The fewest ticks of a job. */
    public long least(int task) {
        return windows.least(task);
    }

    /** Whether no two of the task's windows overlap. */
    public boolean areApart(int task) {
        return IntStream.range(0, from(task).length).allMatch(job -> gapBefore(task, job) >= 0);
    }

    /** From the end of the window before to the start of this job's. */
    public long gapBefore(int task, int job) {
        int count = from(task).length;
        return from(task)[job % count] - (job % count == 0 ? to(task)[count - 1] - windows.horizon : to(task)[job - 1]);
    }

    public List<Link> awaited(int task, int job) {
        return system.targets(Rule.AFTER, system.tasks().get(task).name()).stream()
                .map(name -> windows.link(windows.index(name), task, job))
                .toList();
    }

    /** Empty if the chain lacks that bound, or has a task twice. */
    public Optional<OfChain> of(Rents.Latency latency) {
        boolean age = latency.waitTicks() == 0;
        return system.chains().stream()
                .filter(chain -> chain.name().equals(latency.chain()) && latency.waitTicks() >= 0)
                .map(chain -> chain.tasks().stream().map(windows::index).toList())
                .filter(tasks -> Set.copyOf(tasks).size() == tasks.size())
                .findFirst()
                .flatMap(tasks -> system.limit(age ? Rule.AGE : Rule.REACTION, latency.chain())
                        .map(time -> time.over(system.tick())
                                .min(Rational.of(Long.MAX_VALUE / 2))
                                .floor()
                                .longValueExact())
                        .map(limit -> age ? byAge(tasks, limit) : byReaction(tasks, limit, latency.waitTicks())));
    }

    /** Each job of the last task ends a sequence. Those that start from one job of the first task count once. */
    private OfChain byAge(List<Integer> tasks, long limit) {
        int last = tasks.get(tasks.size() - 1);
        Task task = system.tasks().get(last);
        int jobs = from(last).length;
        long slack = Math.max(0, limit - tasks.stream().mapToLong(this::least).sum());
        Rational spread = task.deadline().minus(system.tick().times(least(last)));
        Rational jitter =
                system.limit(Rule.START_JITTER, task.name()).map(spread::min).orElse(spread);
        Rational further = Rational.of(slack / least(last));
        further = jobs == 1
                ? further
                : further.min(system.tick().times(slack).plus(jitter).over(task.period()));
        long sharing = further.min(Rational.of(jobs)).max(Rational.ZERO).floor().longValueExact() + 1;
        return new OfChain(tasks, limit, (int) Math.min(fewestJobs(tasks), (jobs + sharing - 1) / sharing));
    }

    /** The times for which the inputs of a pass's sequences wait add up to the pass, and none is longer than the chain's slack. */
    private OfChain byReaction(List<Integer> tasks, long limit, long wait) {
        long slack = limit - tasks.stream().mapToLong(this::least).sum();
        int most = fewestJobs(tasks);
        Rational rest = Rational.of(windows.horizon).minus(Rational.of(wait - 1).times(most));
        Rational count = wait > slack
                ? Rational.ZERO
                : rest.over(slack - wait + 1).max(Rational.ZERO).min(Rational.of(most));
        return new OfChain(tasks, limit - wait, count.ceil().intValueExact());
    }

    public int fewestJobs(List<Integer> tasks) {
        return tasks.stream().mapToInt(task -> from(task).length).min().orElseThrow();
    }
}
