package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** Reads a proof's {@link Rents} against a model: which prices each job pays, and the rows in which the jobs run. */
final class Tenants {
    /** Why the rents do not belong to the model. */
    private static final class Fault extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        private Fault(String message) {
            super("The proof " + message + ".");
        }
    }

    /** By task and job, the number of its entry among the rents. */
    final int[][] entryOf;

    /** In the order of the proof's wakings. Their prices come after all rents. */
    final List<Cell.Sleeper> sleepers = new ArrayList<>();

    /** With how often each comes. Every job is in just one. */
    final Map<Row, Integer> rows = new LinkedHashMap<>();

    private final Specification system;
    private final Windows windows;
    private final Sequences sequences;
    private final int settings;
    private final Ways[] ways;
    private final List<List<Cell.Sleeper>> limited;
    private final boolean[][] inRow;

    Tenants(Specification system, Windows windows, List<Setting> all, Rents rents) {
        this.system = system;
        this.windows = windows;
        sequences = new Sequences(system, windows);
        settings = all.size();
        require(!system.has(Feature.RANGES), "has rents, which only clusters with levels can have");
        int tasks = system.tasks().size();
        ways = IntStream.range(0, tasks)
                .mapToObj(task -> new Ways(system, windows, task, all))
                .toArray(Ways[]::new);
        limited =
                Stream.<List<Cell.Sleeper>>generate(ArrayList::new).limit(tasks).toList();
        inRow = Arrays.stream(windows.from)
                .map(jobs -> new boolean[jobs.length])
                .toArray(boolean[][]::new);
        entryOf = Arrays.stream(windows.from).map(jobs -> new int[jobs.length]).toArray(int[][]::new);
        readRents(rents.rents());
        require(
                rents.wakings().stream()
                                .map(waking -> List.of(waking.cluster(), waking.ofCores()))
                                .distinct()
                                .count()
                        == rents.wakings().size(),
                "limits the same sleeps twice");
        rents.wakings().forEach(waking -> readWaking(waking, rents.rents().size() * settings + sleepers.size()));
        rents.chains().forEach(this::readChain);
        rents.paths().forEach(this::readPath);
        for (int task = 0; task < tasks; task++) {
            addOthers(task);
        }
    }

    static Optional<String> fault(Specification system, Rents rents) {
        try {
            new Tenants(system, Windows.of(system, true), Setting.all(system.platform()), rents);
            return Optional.empty();
        } catch (Fault fault) {
            return Optional.ofNullable(fault.getMessage());
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new Fault(otherwise);
        }
    }

    private int task(String name) {
        require(system.task(name).isPresent(), "names a task " + name + " that the system does not have");
        return windows.index(name);
    }

    private void checkJob(int task, int job) {
        require(
                job >= 0 && job < entryOf[task].length,
                "names a job " + job + " that " + name(task) + " does not have");
    }

    private String name(int task) {
        return system.tasks().get(task).name();
    }

    private void readRents(List<Rents.Rent> rents) {
        int[] others = new int[entryOf.length];
        Arrays.fill(others, -1);
        Arrays.stream(entryOf).forEach(jobs -> Arrays.fill(jobs, -1));
        for (int entry = 0; entry < rents.size(); entry++) {
            Rents.Rent rent = rents.get(entry);
            int task = task(rent.task());
            require(
                    rent.watts().size() == settings && rent.watts().stream().allMatch(BoundCheck::isInRange),
                    "must give " + rent.task() + " a rent between 0 and 1e100 for each of the " + settings + " levels");
            for (int job : rent.jobs()) {
                checkJob(task, job);
                entryOf[task][job] = entry;
            }
            others[task] = rent.jobs().isEmpty() ? entry : others[task];
        }
        for (int task = 0; task < entryOf.length; task++) {
            for (int job = 0; job < entryOf[task].length; job++) {
                entryOf[task][job] = entryOf[task][job] < 0 ? others[task] : entryOf[task][job];
            }
            require(
                    Arrays.stream(entryOf[task]).allMatch(entry -> entry >= 0),
                    "has no rents for some jobs of " + name(task));
            require(
                    isUniform(task) || sequences.areApart(task),
                    "gives different rents to jobs of " + name(task) + ", whose windows overlap");
        }
    }

    private boolean isUniform(int task) {
        return Arrays.stream(entryOf[task]).allMatch(entry -> entry == entryOf[task][0]);
    }

    private void readWaking(Rents.Waking waking, int price) {
        int task = task(waking.task());
        require(
                system.platform().cluster(waking.cluster()).isPresent(),
                "names a cluster " + waking.cluster() + " that the platform does not have");
        require(
                BoundCheck.isInRange(waking.watts()),
                "has a saving for " + waking.cluster() + " that is not between 0 and 1e100");
        require(
                system.tasks().get(task).kind() != Task.Kind.SPORADIC && sequences.areApart(task),
                "limits sleeps by " + waking.task() + ", which is sporadic or whose windows overlap");
        Cluster cluster = system.platform().cluster(waking.cluster()).orElseThrow();
        ClusterPower power = system.power(cluster.name());
        List<SleepState> states = waking.ofCores() ? power.coreSleeps() : power.clusterSleeps();
        Rational awake = waking.ofCores() ? cluster.idlePower() : power.base();
        Cell.Sleeper sleeper = new Cell.Sleeper(
                system.platform().clusters().indexOf(cluster),
                waking.ofCores() ? cluster.cores() : 1,
                price,
                states.stream()
                        .mapToDouble(state -> awake.minus(state.power()).toDouble())
                        .toArray(),
                states.stream()
                        .mapToDouble(
                                state -> state.residency().over(system.tick()).toDouble())
                        .toArray());
        sleepers.add(sleeper);
        limited.get(task).add(sleeper);
    }

    /** It is not known which of a task's jobs are in the sequences, so each counts as the one with most room. */
    private void readChain(Rents.Latency latency) {
        Optional<Sequences.OfChain> found = sequences.of(latency);
        require(
                found.isPresent(),
                "names a bound of chain " + latency.chain() + " that it does not have, or the chain has a task twice");
        Sequences.OfChain chain = found.orElseThrow();
        List<Row.Member> members = new ArrayList<>();
        for (int task : chain.tasks()) {
            require(
                    isUniform(task),
                    "gives different rents to jobs of " + name(task) + ", which is in chain " + latency.chain());
            int[] jobs = IntStream.range(0, inRow[task].length).toArray();
            Arrays.stream(jobs).forEach(job -> take(task, job));
            long gap = Arrays.stream(jobs)
                    .mapToLong(job -> sequences.gapBefore(task, job))
                    .max()
                    .orElseThrow();
            Row.Member member = member(
                    task,
                    0,
                    Arrays.stream(jobs)
                            .mapToLong(job -> windows.length(task, job))
                            .max()
                            .orElseThrow(),
                    gap,
                    gap);
            members.add(member);
            addAlone(member, jobs.length - chain.count());
        }
        rows.put(new Row(members, chain.limit()), chain.count());
    }

    private void readPath(List<Rents.Job> path) {
        require(!path.isEmpty(), "has an empty path");
        List<Row.Member> members = new ArrayList<>();
        long limit = 0;
        for (int at = 0; at < path.size(); at++) {
            int task = task(path.get(at).task());
            int job = path.get(at).job();
            checkJob(task, job);
            take(task, job);
            members.add(member(task, job));
            limit -= at == 0 ? windows.from[task][job] : shift(path.get(at - 1), task, job);
            limit += at == path.size() - 1 ? windows.to[task][job] : 0;
        }
        rows.merge(new Row(members, limit), 1, Integer::sum);
    }

    private long shift(Rents.Job earlier, int task, int job) {
        Optional<Sequences.Link> link = sequences.awaited(task, job).stream()
                .filter(each -> each.task() == task(earlier.task()) && each.job() == earlier.job())
                .findFirst();
        require(
                link.isPresent(),
                "has a path in which job " + job + " of " + name(task) + " does not come after the one before it");
        return link.orElseThrow().shift();
    }

    private void take(int task, int job) {
        require(
                !inRow[task][job] && system.tasks().get(task).kind() != Task.Kind.SPORADIC,
                "has job " + job + " of " + name(task) + " in two paths or chains, or it is sporadic");
        inRow[task][job] = true;
    }

    private Row.Member member(int task, int job) {
        return member(
                task,
                job,
                windows.length(task, job),
                sequences.gapBefore(task, job),
                sequences.gapBefore(task, job + 1));
    }

    private Row.Member member(int task, int job, long window, long gapBefore, long gapAfter) {
        return new Row.Member(
                ways[task],
                entryOf[task][job] * settings,
                system.tasks().get(task).kind() == Task.Kind.SPORADIC ? 0 : windows.least(task),
                window,
                limited.get(task).isEmpty()
                        ? Cell.NONE
                        : new Cell(limited.get(task), gapBefore / 2.0, window, gapAfter / 2.0));
    }

    /** Jobs alike mostly follow each other, and a table may have a million. */
    private void addOthers(int task) {
        for (int job = 0, end = 1; job < inRow[task].length; job = end++) {
            while (end < inRow[task].length && isAlike(task, job, end)) {
                end++;
            }
            if (!inRow[task][job]) {
                addAlone(member(task, job), end - job);
            }
        }
    }

    private boolean isAlike(int task, int job, int other) {
        return inRow[task][job] == inRow[task][other]
                && entryOf[task][job] == entryOf[task][other]
                && windows.length(task, job) == windows.length(task, other)
                && sequences.gapBefore(task, job) == sequences.gapBefore(task, other)
                && sequences.gapBefore(task, job + 1) == sequences.gapBefore(task, other + 1);
    }

    private void addAlone(Row.Member member, int count) {
        rows.merge(new Row(List.of(member), member.window()), count, Integer::sum);
    }
}
