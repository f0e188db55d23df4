package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Latencies;

/** By how much a timetable's chains exceed their bounds. It measures again only those whose jobs have changed. */
final class ChainWatch {
    private final SearchSpace space;
    private final Timetable table;
    private final List<Instance.BoundedChain> chains;
    private final Latencies latencies;
    private final double[] kept;
    private final double[] current;
    private final boolean[] stale;
    private final boolean[] watched;

    ChainWatch(SearchSpace space, Timetable table) {
        this(space, table, task -> true);
    }

    /** Watches only the chains all of whose tasks are in the table. */
    ChainWatch(SearchSpace space, Timetable table, IntPredicate isIn) {
        this.space = space;
        this.table = table;
        chains = table.instance.chains;
        latencies = new Latencies(table.instance, table.start, table.end);
        kept = new double[chains.size()];
        current = new double[chains.size()];
        stale = new boolean[chains.size()];
        watched = new boolean[chains.size()];
        IntStream.range(0, watched.length)
                .forEach(index -> watched[index] =
                        Arrays.stream(chains.get(index).tasks()).allMatch(isIn));
    }

    /** Measures all, and keeps the result. */
    double measureAll() {
        Arrays.fill(stale, true);
        double excess = measure();
        keep();
        return excess;
    }

    /** The excess in ticks with the table's changes, summed over the chains and the jobs that they are counted from. */
    double measure() {
        for (int index = 0; index < table.changes() && !chains.isEmpty(); index++) {
            int job = table.changedJob(index);
            Booking before = table.keptBooking(job);
            if (before == null || before.start() != table.start[job] || before.end() != table.end[job]) {
                for (int chain : space.chainsOfTask()[table.instance.taskOf[job]]) {
                    stale[chain] = true;
                }
            }
        }
        double sum = 0;
        for (int index = 0; index < current.length; index++) {
            int[] tasks = chains.get(index).tasks();
            stale[index] &= watched[index];
            current[index] = stale[index] ? latencies.excess(chains.get(index)) : kept[index];
            table.effort += stale[index]
                    ? (long) (table.instance.count(tasks[0]) + table.instance.count(tasks[tasks.length - 1]))
                            * tasks.length
                            / 2
                    : 0;
            stale[index] = false;
            sum += current[index];
        }
        return sum;
    }

    /** Keeps what was last measured. */
    void keep() {
        System.arraycopy(current, 0, kept, 0, kept.length);
    }

    /** The indices of the chains that are over a bound. */
    int[] exceeded() {
        return IntStream.range(0, kept.length).filter(index -> kept[index] > 0).toArray();
    }

    /** A job that bears on a latency which is over its bound. At least one must be. */
    int culprit(SplittableRandom random) {
        int[] over = exceeded();
        Instance.BoundedChain chain = chains.get(over[random.nextInt(over.length)]);
        int[] tasks = chain.tasks();
        int reactions = table.instance.count(tasks[0]);
        int all = reactions + table.instance.count(tasks[tasks.length - 1]);
        List<Integer> path = new ArrayList<>();
        boolean found = false;
        for (int step = 0, from = random.nextInt(all); step < all && !found; step++) {
            int number = (from + step) % all;
            path.clear();
            table.effort += tasks.length;
            found = number < reactions
                    ? latencies.reaction(tasks, number, path::add) > chain.reaction()
                    : latencies.age(tasks, number - reactions, path::add) > chain.age();
        }
        return path.get(random.nextInt(path.size()));
    }
}
