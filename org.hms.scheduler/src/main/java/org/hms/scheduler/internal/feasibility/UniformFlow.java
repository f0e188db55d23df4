package org.hms.scheduler.internal.feasibility;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Progression;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;

/**
 * The maximum flow of Federgruen and Groenevelt: work goes from jobs to one node per interval and layer of speed.
 *
 * <p>A job can send a node its interval's length times the layer's step, and the node can take that times the layer's
 * cores. All work arrives exactly if a schedule exists. Dinic's algorithm runs on whole numbers, with the arcs left
 * implicit in the windows. Amounts are exact where they fit 61 bits; otherwise work is rounded up and capacity down,
 * so a full flow is still a proof.
 */
final class UniformFlow {

    /** Amounts, and sums of two, must fit a long. */
    private static final int BITS = 61;

    private static final int UNSEEN = -1;
    private static final int DEAD = -2;
    private static final int NONE = -1;

    private final Workload workload;
    private final int layers;
    private final int[] jobs;
    private final BitSet chosen;
    private final long[] arcCapacity;
    private final long[] free;
    private final int[][] senders;
    private final long[][] sent;
    private final int[] senderCount;
    private final long[] unsent;
    private final long[] carry;
    private final long[] mostCarry;
    private final int[] jobDepth;
    private final int[] nodeDepth;
    private final int[] cursor;
    private final int[] queue;
    private final int[] pathJob;
    /** A node, or the complement of a job that takes over or gives back carried work. */
    private final int[] pathArc;

    /** The network of the chosen jobs, with all work multiplied by the factor. */
    UniformFlow(Workload workload, Cores cores, BitSet chosen, Rational factor) {
        this.workload = workload;
        this.chosen = chosen;
        layers = cores.layers();
        jobs = shortestFirst(workload, chosen);
        List<Rational> work = workload.system().tasks().stream()
                .map(task -> task.wcet().over(workload.unit()).times(factor))
                .toList();
        Rational scale = scale(cores, work);
        arcCapacity = new long[workload.intervals() * layers];
        free = new long[arcCapacity.length];
        for (int layer = 0; layer < layers; layer++) {
            Progression capacity =
                    new Progression(Rational.ZERO, cores.step(layer).times(scale));
            Map<Long, Long> known = new HashMap<>();
            for (int interval = 0; interval < workload.intervals(); interval++) {
                arcCapacity[interval * layers + layer] =
                        known.computeIfAbsent(workload.length(interval), capacity::floor);
                free[interval * layers + layer] = arcCapacity[interval * layers + layer] * cores.count(layer);
            }
        }
        unsent = new long[workload.jobs()];
        mostCarry = new long[workload.jobs()];
        long[] up = work.stream()
                .mapToLong(amount -> amount.times(scale).ceil().longValueExact())
                .toArray();
        for (int job : jobs) {
            unsent[job] = workload.bringsWork(job) ? up[workload.task(job)] : 0;
            mostCarry[job] = workload.backlog(job) * up[workload.task(job)];
            if (mostCarry[job] > 0 && !chosen.get(workload.next(job))) {
                // What may be carried out of the chosen jobs leaves by a node that is never full.
                unsent[job] -= mostCarry[job];
                mostCarry[job] = 0;
            }
        }
        senders = new int[free.length][];
        sent = new long[free.length][];
        senderCount = new int[free.length];
        carry = new long[workload.jobs()];
        jobDepth = new int[workload.jobs()];
        nodeDepth = new int[free.length];
        cursor = new int[workload.jobs()];
        queue = new int[jobs.length];
        pathJob = new int[jobs.length + 1];
        pathArc = new int[jobs.length + 1];
    }

    private static int[] shortestFirst(Workload workload, BitSet chosen) {
        return IntStream.range(0, workload.tasks())
                .boxed()
                .sorted(Comparator.comparingLong(task -> workload.window(workload.firstJob(task))))
                .flatMapToInt(task -> IntStream.range(workload.firstJob(task), workload.firstJob(task + 1)))
                .filter(chosen::get)
                .toArray();
    }

    private Rational scale(Cores cores, List<Rational> work) {
        Rational largest = cores.serving(workload.tasks()).times(workload.horizon());
        Rational grain = cores.step(0);
        for (int layer = 1; layer < layers; layer++) {
            grain = grain.gcd(cores.step(layer));
        }
        for (int task = 0; task < work.size(); task++) {
            largest = largest.max(work.get(task).times(1L + workload.backlog(workload.firstJob(task))));
            grain = grain.denominator().bitLength() > 4 * BITS ? grain : grain.gcd(work.get(task));
        }
        Rational finest = Rational.of(1L << BITS).over(largest);
        return Rational.ONE.over(grain).min(finest);
    }

    /** Returns the jobs on the source's side of the minimum cut: none if all work arrives. */
    BitSet overloaded(Monitor monitor) {
        for (int depth = label(); depth != NONE; depth = label()) {
            monitor.check();
            Arrays.fill(cursor, 0);
            for (int job : jobs) {
                if (jobDepth[job] == 0) {
                    send(job, depth);
                }
            }
        }
        BitSet cut = new BitSet();
        Arrays.stream(jobs).filter(job -> jobDepth[job] != UNSEEN).forEach(cut::set);
        return cut;
    }

    /** Labels breadth first, and returns the least depth of a job that can get rid of work, if any. */
    private int label() {
        Arrays.fill(jobDepth, UNSEEN);
        Arrays.fill(nodeDepth, UNSEEN);
        Arrays.fill(cursor, 0);
        int size = 0;
        for (int job : jobs) {
            if (unsent[job] > 0) {
                jobDepth[job] = 0;
                queue[size++] = job;
            }
        }
        int found = NONE;
        for (int head = 0; head < size && (found == NONE || jobDepth[queue[head]] == found); head++) {
            int job = queue[head];
            found = unsent[job] < 0 ? jobDepth[job] : found;
            for (int node = nextNode(job, UNSEEN); node != NONE; node = nextNode(job, UNSEEN)) {
                nodeDepth[node] = jobDepth[job];
                found = free[node] > 0 ? jobDepth[job] : found;
                for (int index = 0; index < senderCount[node]; index++) {
                    if (jobDepth[senders[node][index]] == UNSEEN) {
                        jobDepth[senders[node][index]] = jobDepth[job] + 1;
                        queue[size++] = senders[node][index];
                    }
                }
            }
            for (int other = nextNeighbour(job, UNSEEN); other != NONE; other = nextNeighbour(job, UNSEEN)) {
                jobDepth[other] = jobDepth[job] + 1;
                queue[size++] = other;
            }
        }
        return found;
    }

    private int nextNode(int job, int depth) {
        int first = workload.interval(job, 0) * layers;
        int count = workload.span(job) * layers;
        for (int step = cursor[job]; step < count; step++) {
            int node = first + step < free.length ? first + step : first + step - free.length;
            if (nodeDepth[node] == depth && flow(job, node) < arcCapacity[node]) {
                cursor[job] = step;
                return node;
            }
        }
        cursor[job] = count;
        return NONE;
    }

    private int nextNeighbour(int job, int depth) {
        if (workload.backlog(job) == 0) {
            return NONE;
        }
        if (carry[job] < mostCarry[job] && jobDepth[workload.next(job)] == depth) {
            return workload.next(job);
        }
        int previous = workload.previous(job);
        return chosen.get(previous) && carry[previous] > 0 && jobDepth[previous] == depth ? previous : NONE;
    }

    private void send(int source, int deepest) {
        int depth = 0;
        pathJob[0] = source;
        while (unsent[source] > 0 && depth >= 0) {
            int job = pathJob[depth];
            int node = unsent[job] < 0 ? NONE : nextNode(job, depth);
            if (unsent[job] < 0 || (node != NONE && free[node] > 0)) {
                augment(depth, node);
                depth = 0;
                continue;
            }
            int other = NONE;
            if (depth < deepest) {
                other = node == NONE ? nextNeighbour(job, depth + 1) : nextSender(node, depth + 1);
            }
            if (other != NONE) {
                pathArc[depth] = node != NONE
                        ? node
                        : ~(other == workload.next(job) && carry[job] < mostCarry[job] ? job : other);
                pathJob[++depth] = other;
            } else if (node != NONE) {
                nodeDepth[node] = DEAD;
            } else {
                jobDepth[job] = DEAD;
                depth--;
            }
        }
    }

    private int nextSender(int node, int depth) {
        for (int index = senderCount[node] - 1; index >= 0; index--) {
            if (jobDepth[senders[node][index]] == depth) {
                return senders[node][index];
            }
        }
        return NONE;
    }

    private void augment(int length, int end) {
        int last = pathJob[length];
        long amount = end == NONE ? -unsent[last] : Math.min(free[end], arcCapacity[end] - flow(last, end));
        amount = Math.min(amount, unsent[pathJob[0]]);
        for (int step = 0; step < length; step++) {
            int arc = pathArc[step];
            if (arc >= 0) {
                amount = Math.min(
                        amount, Math.min(arcCapacity[arc] - flow(pathJob[step], arc), flow(pathJob[step + 1], arc)));
            } else {
                amount = Math.min(amount, ~arc == pathJob[step] ? mostCarry[~arc] - carry[~arc] : carry[~arc]);
            }
        }
        for (int step = 0; step < length; step++) {
            int arc = pathArc[step];
            if (arc >= 0) {
                addFlow(pathJob[step + 1], arc, -amount);
                addFlow(pathJob[step], arc, amount);
            } else {
                carry[~arc] += ~arc == pathJob[step] ? amount : -amount;
            }
        }
        unsent[pathJob[0]] -= amount;
        if (end == NONE) {
            unsent[last] += amount;
        } else {
            addFlow(last, end, amount);
            free[end] -= amount;
        }
    }

    private int indexOf(int job, int node) {
        int index = senderCount[node] - 1;
        while (index >= 0 && senders[node][index] != job) {
            index--;
        }
        return index;
    }

    private long flow(int job, int node) {
        int index = indexOf(job, node);
        return index < 0 ? 0 : sent[node][index];
    }

    private void addFlow(int job, int node, long amount) {
        int index = indexOf(job, node);
        if (index < 0) {
            index = senderCount[node]++;
            if (senders[node] == null) {
                senders[node] = new int[4];
                sent[node] = new long[4];
            } else if (index == senders[node].length) {
                senders[node] = Arrays.copyOf(senders[node], 2 * index);
                sent[node] = Arrays.copyOf(sent[node], 2 * index);
            }
            senders[node][index] = job;
            sent[node][index] = 0;
        }
        sent[node][index] += amount;
        if (sent[node][index] == 0) {
            int last = --senderCount[node];
            senders[node][index] = senders[node][last];
            sent[node][index] = sent[node][last];
        }
    }
}
