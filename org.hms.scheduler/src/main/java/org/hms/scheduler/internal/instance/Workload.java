package org.hms.scheduler.internal.instance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * One horizon's jobs on the major grid, in whole time units. Windows are rounded inwards and may wrap round the end.
 *
 * <p>In the paper's symbols, {@link #release} is b, {@link #window} is d, {@link #point} is tau and {@link #length}
 * is h. One task's windows never overlap here. Where a deadline exceeds the period, the task's time is cut at its
 * releases and deadlines into stretches that stand in for its jobs, and a stretch may carry over to the next one as
 * much work as is released but not yet due. That states exactly that the jobs run in order, one at a time.
 */
public final class Workload {

    /** Times of a few passes must fit a long. */
    private static final long MOST_UNITS = 1L << 58;

    private final Specification system;
    private final Rational unit;
    private final long horizon;
    private final int[] firstOfTask;
    private final int[] task;
    private final long[] release;
    private final long[] window;
    private final boolean[] bringsWork;
    private final int[] backlog;
    private final boolean[] rounded;
    private final long[] points;
    private final int[] first;
    private final int[] span;

    /** Unrolls a system whose horizon is at most 2^61 units. Sporadic tasks count as periodic. */
    public Workload(Specification system, Rational unit) {
        this(system, unit, new long[0]);
    }

    private Workload(Specification system, Rational unit, long[] cuts) {
        this.system = system;
        this.unit = unit;
        Rational seconds = system.horizon();
        horizon = seconds.over(unit).ceil().longValueExact();
        List<Task> tasks = system.tasks();
        firstOfTask = new int[tasks.size() + 1];
        for (int index = 0; index < tasks.size(); index++) {
            firstOfTask[index + 1] = firstOfTask[index] + stretches(tasks.get(index), seconds);
        }
        int jobs = firstOfTask[tasks.size()];
        task = new int[jobs];
        release = new long[jobs];
        window = new long[jobs];
        bringsWork = new boolean[jobs];
        backlog = new int[tasks.size()];
        rounded = new boolean[tasks.size()];
        for (int index = 0; index < tasks.size(); index++) {
            unroll(index, tasks.get(index), seconds);
        }
        points = grid(cuts);
        first = new int[jobs];
        span = new int[jobs];
        for (int job = 0; job < jobs; job++) {
            long due = release[job] + window[job];
            first[job] = intervalAt(release[job]);
            span[job] = (due > horizon ? intervals() + intervalAt(due - horizon) : intervalAt(due)) - first[job];
        }
    }

    /** Unrolls a system in the longest unit that makes all its times whole, or else in the finest that fits. */
    public static Workload exact(Specification system) {
        Rational unit = system.tasks().stream()
                .flatMap(task -> Stream.of(task.period(), task.deadline(), task.offset()))
                .distinct()
                .reduce(Rational.ZERO, Rational::gcd);
        return new Workload(system, unit.max(system.horizon().over(MOST_UNITS)));
    }

    /** The same jobs on a grid with further points. */
    public Workload cutAt(long[] cuts) {
        return new Workload(system, unit, cuts);
    }

    private static boolean carries(Task task, Rational horizon) {
        return task.kind() != Task.Kind.SINGLE
                && task.deadline().isMoreThan(task.period())
                && task.period().isLessThan(horizon);
    }

    /** Where in its period a deadline past the period falls. */
    private static Rational phaseOfDeadline(Task task, Rational horizon) {
        Rational deadline = task.deadline().min(horizon);
        return deadline.minus(
                task.period().times(Rational.of(deadline.over(task.period()).floor())));
    }

    private static int stretches(Task task, Rational horizon) {
        if (task.kind() == Task.Kind.SINGLE) {
            return 1;
        }
        int jobs = horizon.over(task.period()).floor().intValueExact();
        return carries(task, horizon) && phaseOfDeadline(task, horizon).signum() > 0 ? 2 * jobs : jobs;
    }

    private void unroll(int index, Task source, Rational seconds) {
        Rational reach = source.deadline().min(seconds);
        int perJob = 1;
        if (carries(source, seconds)) {
            backlog[index] = reach.over(source.period()).ceil().intValueExact() - 1;
            Rational phase = phaseOfDeadline(source, seconds);
            perJob = phase.signum() > 0 ? 2 : 1;
            reach = phase.signum() > 0 ? phase : source.period();
        }
        Rational laps = Rational.of(source.offset().over(seconds).floor());
        Rational offset = source.offset().minus(seconds.times(laps)).over(unit);
        Rational period = source.period().over(unit);
        Rational length = reach.over(unit);
        rounded[index] = !(offset.isInteger() && period.isInteger() && length.isInteger());
        Progression releases = new Progression(offset, period);
        Progression dues = new Progression(offset.plus(length), period);
        for (int job = firstOfTask[index]; job < firstOfTask[index + 1]; job++) {
            int number = (job - firstOfTask[index]) / perJob;
            bringsWork[job] = (job - firstOfTask[index]) % perJob == 0;
            long from = bringsWork[job] ? releases.ceil(number) : dues.ceil(number);
            long to = bringsWork[job] ? dues.floor(number) : releases.floor(number + 1);
            task[job] = index;
            release[job] = from % horizon;
            window[job] = Math.max(0, to - from);
        }
    }

    private long[] grid(long[] cuts) {
        int jobs = jobs();
        long[] all = Arrays.copyOf(cuts, cuts.length + 2 * jobs + 2);
        for (int job = 0; job < jobs; job++) {
            all[cuts.length + 2 * job] = release[job];
            all[cuts.length + 2 * job + 1] = (release[job] + window[job]) % horizon;
        }
        all[all.length - 1] = horizon;
        Arrays.sort(all);
        int count = 1;
        for (long point : all) {
            if (point != all[count - 1]) {
                all[count++] = point;
            }
        }
        return Arrays.copyOf(all, count);
    }

    public Specification system() {
        return system;
    }

    /** The length of one time unit in seconds. */
    public Rational unit() {
        return unit;
    }

    public long horizon() {
        return horizon;
    }

    public int jobs() {
        return task.length;
    }

    public int tasks() {
        return backlog.length;
    }

    public int task(int job) {
        return task[job];
    }

    /** A task's jobs are those from here up to the next task's first. */
    public int firstJob(int taskIndex) {
        return firstOfTask[taskIndex];
    }

    public long release(int job) {
        return release[job];
    }

    public long window(int job) {
        return window[job];
    }

    /** False for a stretch that starts at a deadline, and so has only the work carried over to it. */
    public boolean bringsWork(int job) {
        return bringsWork[job];
    }

    /** How many jobs' work this one may carry over to its {@link #next}; 0 unless the deadline exceeds the period. */
    public int backlog(int job) {
        return backlog[task[job]];
    }

    /** The task's following job, round the end too. */
    public int next(int job) {
        return job + 1 < firstOfTask[task[job] + 1] ? job + 1 : firstOfTask[task[job]];
    }

    public int previous(int job) {
        return job > firstOfTask[task[job]] ? job - 1 : firstOfTask[task[job] + 1] - 1;
    }

    /** Whether the true window may be longer, by less than a unit at each end. */
    public boolean isRounded(int job) {
        return rounded[task[job]];
    }

    public int intervals() {
        return points.length - 1;
    }

    /** The start of an interval, or the horizon after the last one. */
    public long point(int interval) {
        return points[interval];
    }

    public long length(int interval) {
        return points[interval + 1] - points[interval];
    }

    public int intervalAt(long time) {
        int found = Arrays.binarySearch(points, time);
        return found >= 0 ? found : -found - 2;
    }

    /** The number of intervals in the job's window. */
    public int span(int job) {
        return span[job];
    }

    /** The interval that lies {@code step} intervals after the job's release. */
    public int interval(int job, int step) {
        int interval = first[job] + step;
        return interval < points.length - 1 ? interval : interval - (points.length - 1);
    }

    /** The number of pairs of a job and an interval in its window: the size of the paper's program. */
    public long pairs() {
        return Arrays.stream(span).asLongStream().sum();
    }

    /** By interval, the jobs whose windows hold it. */
    public List<List<Integer>> activeJobs() {
        List<List<Integer>> active = new ArrayList<>();
        IntStream.range(0, intervals()).forEach(interval -> active.add(new ArrayList<>()));
        for (int job = 0; job < jobs(); job++) {
            for (int step = 0; step < span[job]; step++) {
                active.get(interval(job, step)).add(job);
            }
        }
        return active;
    }

    /** By interval, how many jobs' windows hold it. */
    public int[] activeCounts() {
        return activeCounts(job -> true);
    }

    /** The same for one task's jobs. */
    public int[] activeCounts(int taskIndex) {
        return whole(activeSums(firstOfTask[taskIndex], firstOfTask[taskIndex + 1], job -> 1));
    }

    /** The same for the chosen jobs. */
    public int[] activeCounts(IntPredicate chosen) {
        return whole(activeSums(job -> chosen.test(job) ? 1 : 0));
    }

    private static int[] whole(double[] sums) {
        int[] counts = new int[sums.length];
        for (int interval = 0; interval < counts.length; interval++) {
            counts[interval] = (int) sums[interval];
        }
        return counts;
    }

    /** By interval, the sum of a value over the jobs whose windows hold it. */
    public double[] activeSums(IntToDoubleFunction valueOfJob) {
        return activeSums(0, jobs(), valueOfJob);
    }

    private double[] activeSums(int fromJob, int toJob, IntToDoubleFunction valueOfJob) {
        int intervals = intervals();
        double[] sums = new double[intervals + 1];
        for (int job = fromJob; job < toJob; job++) {
            double value = valueOfJob.applyAsDouble(job);
            int end = first[job] + span[job];
            sums[first[job]] += value;
            sums[Math.min(end, intervals)] -= value;
            if (end > intervals) {
                sums[0] += value;
                sums[end - intervals] -= value;
            }
        }
        for (int interval = 1; interval < intervals; interval++) {
            sums[interval] += sums[interval - 1];
        }
        return Arrays.copyOf(sums, intervals);
    }
}
