package org.hms.scheduler.internal.refutation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Latencies;
import org.hms.scheduler.internal.instance.Precedences;
import org.hms.scheduler.model.Monitor;

/** Narrows {@link Domains} by every rule in turn, until nothing changes or a conflict shows. It uses whole numbers only. */
final class Propagation {
    /** Bounds can creep by a tick a round. Stopping early only leaves the domains wider. */
    private static final int MOST_ROUNDS = 40;

    private final Instance instance;
    private final Reasons reasons;
    private final StrictPairs pairs;
    private final long mostEffort;

    private final Monitor monitor;
    private final Precedences withinPass;

    /** By resource, the jobs that use it. */
    private final List<int[]> users;

    long effort;

    Propagation(Instance instance, long mostEffort, Monitor monitor) {
        this.monitor = monitor;
        withinPass = instance.precedences.withinPass();
        List<IntStream.Builder> using =
                instance.resources.stream().map(resource -> IntStream.builder()).toList();
        for (int job = 0; job < instance.jobs; job++) {
            for (Demand.Hold hold : instance.demandOf(job).holds) {
                using.get(hold.resource()).add(job);
            }
        }
        users = using.stream().map(jobs -> jobs.build().toArray()).toList();
        this.instance = instance;
        this.mostEffort = mostEffort;
        reasons = new Reasons(instance);
        pairs = new StrictPairs(instance);
    }

    Optional<Conflict> run(Domains domains) {
        Optional<Conflict> conflict = Optional.empty();
        domains.changed = true;
        for (int round = 0;
                domains.changed && conflict.isEmpty() && round < MOST_ROUNDS && (round == 0 || effort < mostEffort);
                round++) {
            monitor.check();
            domains.changed = false;
            effort += 4L * instance.jobs + pairs.size();
            boolean first = round == 0;
            conflict = precedences(domains)
                    .or(() -> tasks(domains))
                    .or(() -> pairs.conflict(domains, reasons))
                    .or(() -> first ? devices(domains) : Optional.empty())
                    .or(() -> sharing(domains, group -> group.blocking(mostEffort - effort), true));
        }
        // Latencies need each task's times in order, which holds where nothing changes any more.
        boolean ordered = !domains.changed;
        return conflict.or(() -> chains(domains, ordered)).or(() -> sharing(domains, SharedTime::overload, false));
    }

    private Optional<Conflict> precedences(Domains domains) {
        Precedences.Edge[] cause = new Precedences.Edge[instance.jobs];
        Precedences precedences = domains.everyPass ? instance.precedences : withinPass;
        int stuck =
                precedences.tighten(domains.earliestStart, domains.latestEnd, job -> domains.leastTicks[job], cause);
        for (int job = 0; job < instance.jobs && stuck < 0; job++) {
            stuck = domains.earliestStart[job] + domains.leastTicks[job] > domains.latestEnd[job] ? job : -1;
            for (Precedences.Edge edge : precedences.into[job]) {
                domains.startFrom(job, domains.earliestEnd[edge.earlier()] + edge.shift());
                domains.endUntil(edge.earlier(), domains.latestStart[job] - edge.shift());
            }
        }
        if (stuck < 0) {
            return Optional.empty();
        }
        List<Integer> path = new ArrayList<>(List.of(stuck));
        Set<Integer> seen = new HashSet<>(path);
        long length = domains.leastTicks[stuck];
        long shift = 0;
        long waits = 0;
        for (Precedences.Edge edge = cause[stuck]; edge != null; edge = cause[edge.earlier()]) {
            shift += edge.shift() - edge.lag();
            if (!seen.add(edge.earlier())) {
                List<Integer> circle = new ArrayList<>(path.subList(path.indexOf(edge.earlier()), path.size()));
                Collections.sort(circle);
                return Optional.of(shift == 0 ? reasons.cycle(circle) : reasons.noTimes(stuck));
            }
            path.add(edge.earlier());
            length += domains.leastTicks[edge.earlier()] + edge.lag();
            waits += edge.lag();
        }
        Collections.reverse(path);
        return Optional.of(reasons.path(
                path,
                domains.earliestStart[stuck] + domains.leastTicks[stuck] - length,
                length,
                waits,
                domains.latestEnd[stuck]));
    }

    /** Pinning and start jitter tie a task's jobs together. */
    private Optional<Conflict> tasks(Domains domains) {
        for (int task = 0; task < instance.tasks(); task++) {
            Demand demand = instance.demands[task];
            // A period of p/q ticks leaves the delays q different parts of a tick.
            if (demand.exactJitter && demand.jitter < demand.delayScale - 1) {
                return Optional.of(demand.jitter < 0 ? reasons.delayed(task) : reasons.periodOffTick(task));
            }
            long cores = -1;
            long leastDelay = Long.MIN_VALUE;
            long mostDelay = Long.MAX_VALUE;
            for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
                if (!domains.settle(job)) {
                    return Optional.of(reasons.noTimes(job));
                }
                cores &= domains.cores[job];
                leastDelay = Math.max(leastDelay, instance.delay(job, domains.earliestStart[job]));
                mostDelay = Math.min(mostDelay, instance.delay(job, domains.latestStart[job]));
            }
            for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
                domains.keepCores(job, demand.pinned ? cores : -1);
                if (demand.jitter != Demand.ANY_JITTER && demand.exactJitter) {
                    domains.startFrom(job, instance.startFrom(job, leastDelay - demand.jitter));
                    domains.startUntil(job, instance.startUntil(job, mostDelay + demand.jitter));
                }
            }
        }
        return Optional.empty();
    }

    /** Applies a rule to each resource and core and, unless it is for single ones only, to each cluster and the whole chip. */
    private Optional<Conflict> sharing(
            Domains domains, Function<SharedTime, Optional<Conflict>> rule, boolean singleOnly) {
        Chip chip = instance.chip;
        List<SharedTime> groups = new ArrayList<>();
        for (int index = 0; index < instance.resources.size(); index++) {
            groups.add(new SharedTime(domains, reasons, users.get(index), instance.resources.get(index), 1, index));
        }
        for (int core = 0; core < chip.cores && domains.hasCores; core++) {
            groups.add(new SharedTime(
                    domains, reasons, confinedTo(domains, 1L << core), reasons.core(core), 1, SharedTime.CORES));
        }
        for (int cluster = 0; cluster < chip.clusters && domains.hasCores && !singleOnly; cluster++) {

            groups.add(new SharedTime(
                    domains,
                    reasons,
                    confinedTo(domains, domains.coresOf(cluster)),
                    "the cores of " + chip.names[cluster],
                    chip.coresOf(cluster),
                    SharedTime.CORES));
        }
        if (!singleOnly && domains.hasCores && chip.clusters > 1) {
            groups.add(
                    new SharedTime(domains, reasons, confinedTo(domains, -1), "a core", chip.cores, SharedTime.CORES));
        }
        for (SharedTime group : groups) {
            monitor.check();
            Optional<Conflict> conflict = rule.apply(group);
            effort += group.effort;
            if (conflict.isPresent()) {
                return conflict;
            }
        }
        return Optional.empty();
    }

    /** A device that is overloaded is the plainest cause, so it comes before any job's search for a gap. */
    private Optional<Conflict> devices(Domains domains) {
        return IntStream.range(0, users.size())
                .filter(index -> instance.resources.get(index).startsWith(Instance.DEVICE))
                .mapToObj(index -> new SharedTime(
                                domains, reasons, users.get(index), instance.resources.get(index), 1, index)
                        .overload())
                .flatMap(Optional::stream)
                .findFirst();
    }

    private int[] confinedTo(Domains domains, long cores) {
        int[] jobs = new int[instance.jobs];
        int count = 0;
        for (int job = 0; job < jobs.length; job++) {
            if ((domains.cores[job] & ~cores) == 0) {
                jobs[count++] = job;
            }
        }
        return Arrays.copyOf(jobs, count);
    }

    /**
     * At most as many different jobs of a chain's slowest task carry data as it has in a pass. So some event waits for at
     * least that task's period, and then for every task in turn.
     */
    private Optional<Conflict> chains(Domains domains, boolean ordered) {
        Latencies latencies = new Latencies(instance, domains.latestStart, domains.earliestEnd);
        for (Instance.BoundedChain chain : instance.chains) {
            int[] tasks = chain.tasks();
            int slowest = Arrays.stream(tasks)
                    .boxed()
                    .min(Comparator.comparingInt(instance::count))
                    .orElseThrow();
            long work = Arrays.stream(tasks)
                    .mapToLong(task -> Arrays.stream(
                                    domains.leastTicks, instance.firstJob[task], instance.firstJob[task + 1])
                            .min()
                            .orElseThrow())
                    .sum();
            if (domains.everyPass && (work + reasons.period(slowest) > chain.reaction() || work > chain.age())) {
                boolean reaction = work <= chain.age();
                return Optional.of(
                        reasons.slow(chain, reaction, work + (reaction ? reasons.period(slowest) : 0), slowest));
            }
            long reaction = ordered ? latencies.longest(tasks, true, domains.everyPass) : 0;
            long age = ordered ? latencies.longest(tasks, false, domains.everyPass) : 0;
            if (reaction > chain.reaction() || age > chain.age()) {
                return Optional.of(reasons.slow(
                        chain, reaction > chain.reaction(), reaction > chain.reaction() ? reaction : age, -1));
            }
            effort += (long) tasks.length * instance.count(tasks[0]);
        }
        return Optional.empty();
    }
}
