package org.hms.scheduler.internal.fluid.ordering;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Orders any portions on any number of clusters (Gonzalez and Sahni; Lawler and Labetoulle).
 *
 * <p>It keeps one invariant: no job has more ticks left than the interval, and no cluster more than its cores. So a
 * job without slack must run, and a cluster may idle only as many cores as it has slack for. Alternating paths always
 * find such an assignment, since the portions themselves are a fractional one. Within that freedom it never stops a
 * running job, and it puts portions at the interval's ends where they join their neighbours.
 */
public final class OpenShop {
    private static final class Job {
        final List<Item> items = new ArrayList<>(1);
        long left;

        @Nullable
        Item running;
    }

    private static final class Item {
        final Portion portion;
        final Job job;
        /** Whether it should wait so as to end with the interval. */
        boolean last;

        long left;
        long since;

        Item(Portion portion, Job job) {
            this.portion = portion;
            this.job = job;
            left = portion.ticks();
            last = portion.continuing() && !(portion.continued() && portion.hint() == 0);
        }
    }

    private final int[] cores;
    private final long length;
    private final long[] slack;
    private final List<Job> jobs = new ArrayList<>();
    /** By cluster, in the order in which they should start. */
    private final List<List<Item>> queues = new ArrayList<>();

    private final int[] firstUnfinished;
    private final List<List<Item>> running = new ArrayList<>();
    private final List<Piece> pieces = new ArrayList<>();
    /** No waiting job has more ticks left than this. */
    private long longestWaiting;

    private long now;

    private OpenShop(List<Portion> portions, int[] cores, long length) {
        this.cores = cores;
        this.length = length;
        slack = new long[cores.length];
        firstUnfinished = new int[cores.length];
        for (int cluster = 0; cluster < cores.length; cluster++) {
            slack[cluster] = cores[cluster] * length;
            queues.add(new ArrayList<>());
            running.add(new ArrayList<>());
        }
        Map<Integer, Job> byNumber = new HashMap<>();
        for (Portion portion : portions) {
            Job job = byNumber.get(portion.job());
            if (job == null) {
                job = new Job();
                byNumber.put(portion.job(), job);
                jobs.add(job);
            }
            Item item = new Item(portion, job);
            job.items.add(item);
            job.left += item.left;
            slack[portion.cluster()] -= item.left;
            queues.get(portion.cluster()).add(item);
        }
        queues.forEach(queue -> queue.sort((first, second) -> Long.compare(turn(first), turn(second))));
        longestWaiting = length;
    }

    /** Orders one interval that starts at 0. No job may exceed its length, and no cluster that of its cores. */
    public static List<Piece> order(List<Portion> portions, int[] cores, long length) {
        return new OpenShop(portions, cores, length).run();
    }

    private long turn(Item item) {
        if (item.last) {
            return 3 * length - item.left;
        }
        return item.portion.continued() && item.portion.hint() == 0 ? -1 : item.portion.hint();
    }

    private List<Piece> run() {
        for (List<Item> queue : queues) {
            for (int index = 0; index < queue.size() && turn(queue.get(index)) < 0; index++) {
                start(queue.get(index));
            }
        }
        while (now < length) {
            fillCores();
            if (longestWaiting >= length - now) {
                seatJobsWithoutSlack();
                fillCores();
            }
            for (int cluster = 0; cluster < cores.length; cluster++) {
                while (idle(cluster) > slack[cluster]) {
                    require(recruit(cluster, new boolean[cores.length]));
                }
            }
            advance();
        }
        return pieces;
    }

    private static void require(boolean found) {
        if (!found) {
            throw new IllegalArgumentException("The portions exceed the interval; no order exists");
        }
    }

    private int idle(int cluster) {
        return cores[cluster] - running.get(cluster).size();
    }

    private void fillCores() {
        for (int cluster = 0; cluster < cores.length; cluster++) {
            List<Item> queue = queues.get(cluster);
            while (firstUnfinished[cluster] < queue.size() && queue.get(firstUnfinished[cluster]).left == 0) {
                firstUnfinished[cluster]++;
            }
            for (int index = firstUnfinished[cluster]; index < queue.size() && idle(cluster) > 0; index++) {
                Item item = queue.get(index);
                if (item.left > 0 && item.job.running == null && !item.last) {
                    start(item);
                }
            }
        }
    }

    private void seatJobsWithoutSlack() {
        for (Job job : jobs) {
            if (job.running == null && job.left == length - now) {
                require(seat(job, new boolean[cores.length]));
            }
        }
        longestWaiting = 0;
        for (Job job : jobs) {
            longestWaiting = job.running == null ? Math.max(longestWaiting, job.left) : longestWaiting;
        }
    }

    /** Starts the job on a cluster not yet tried, moving jobs without slack to other clusters if it must. */
    private boolean seat(Job job, boolean[] tried) {
        List<Item> choices = new ArrayList<>(job.items);
        choices.removeIf(item -> item.left == 0 || tried[item.portion.cluster()]);
        choices.sort(Comparator.comparingLong(this::turn));
        for (Item item : choices) {
            tried[item.portion.cluster()] = true;
            if (makeRoom(item.portion.cluster())) {
                start(item);
                return true;
            }
        }
        for (Item item : choices) {
            for (Item other : List.copyOf(running.get(item.portion.cluster()))) {
                if (seat(other.job, tried)) {
                    start(item);
                    return true;
                }
            }
        }
        return false;
    }

    private boolean makeRoom(int cluster) {
        if (idle(cluster) > 0) {
            return true;
        }
        Item victim = null;
        for (Item item : running.get(cluster)) {
            if (item.job.left < length - now && (victim == null || isCheaperToStop(item, victim))) {
                victim = item;
            }
        }
        if (victim != null) {
            stop(victim);
            victim.last = victim.portion.continuing();
        }
        return victim != null;
    }

    /** Stopping is free for a portion that has only just started, or that can join the next interval instead. */
    private boolean isCheaperToStop(Item item, Item other) {
        return isFreeToStop(item) != isFreeToStop(other) ? isFreeToStop(item) : item.job.left < other.job.left;
    }

    private boolean isFreeToStop(Item item) {
        return (item.since == now && !(now == 0 && item.portion.continued())) || item.portion.continuing();
    }

    /** Busies one more core of the cluster, taking a job from another cluster if it must. */
    private boolean recruit(int cluster, boolean[] tried) {
        tried[cluster] = true;
        for (Item item : queues.get(cluster)) {
            if (item.left > 0 && item.job.running == null) {
                start(item);
                return true;
            }
        }
        for (Item item : queues.get(cluster)) {
            Item elsewhere = item.job.running;
            if (item.left > 0 && elsewhere != null && !tried[elsewhere.portion.cluster()]) {
                int other = elsewhere.portion.cluster();
                stop(elsewhere);
                start(item);
                if (idle(other) <= slack[other] || recruit(other, tried)) {
                    return true;
                }
                start(elsewhere);
            }
        }
        return false;
    }

    private void start(Item item) {
        if (item.job.running != null) {
            stop(item.job.running);
        }
        item.job.running = item;
        item.since = now;
        running.get(item.portion.cluster()).add(item);
    }

    private void stop(Item item) {
        if (now > item.since) {
            pieces.add(new Piece(item.portion.job(), item.portion.cluster(), item.since, now));
        }
        item.job.running = null;
        running.get(item.portion.cluster()).remove(item);
        longestWaiting = Math.max(longestWaiting, item.job.left);
    }

    /** Goes on until a portion ends, or a job or a cluster runs out of slack. */
    private void advance() {
        long step = length - now;
        for (int cluster = 0; cluster < cores.length; cluster++) {
            for (Item item : running.get(cluster)) {
                step = Math.min(step, item.left);
            }
            step = idle(cluster) > 0 ? Math.min(step, slack[cluster] / idle(cluster)) : step;
        }
        if (longestWaiting >= length - now - step) {
            seatJobsWithoutSlack();
            step = Math.min(step, length - now - longestWaiting);
        }
        now += step;
        for (int cluster = 0; cluster < cores.length; cluster++) {
            slack[cluster] -= idle(cluster) * step;
            List<Item> items = running.get(cluster);
            for (int index = items.size() - 1; index >= 0; index--) {
                Item item = items.get(index);
                item.left -= step;
                item.job.left -= step;
                if (item.left == 0) {
                    stop(item);
                }
            }
        }
    }
}
