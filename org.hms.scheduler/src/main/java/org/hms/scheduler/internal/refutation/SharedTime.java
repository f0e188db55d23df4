package org.hms.scheduler.internal.refutation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import org.hms.scheduler.internal.instance.Demand;

/**
 * What follows for jobs that share some cores, or a resource.
 *
 * <p>Overload: earliest-deadline-first on one machine as fast as all those cores is optimal, so if it misses a deadline no
 * table exists (Horn). It takes O(n log n). Blocking: on a single core or a resource, a job that runs without a break
 * cannot start where it would leave another too little of its window.
 */
final class SharedTime {
    /** In place of a resource. */
    static final int CORES = -1;

    private final Domains domains;
    private final Reasons reasons;
    private final int[] jobs;
    private final String place;
    private final int cores;
    private final int resource;
    private final long horizon;

    long effort;

    SharedTime(Domains domains, Reasons reasons, int[] jobs, String place, int cores, int resource) {
        this.domains = domains;
        this.reasons = reasons;
        this.jobs = jobs;
        this.place = place;
        this.cores = cores;
        this.resource = resource;
        horizon = domains.instance.horizon;
    }

    /** For how long after its end a job still holds the device. */
    private long tail(int job) {
        for (Demand.Hold hold : domains.instance.demandOf(job).holds) {
            if (hold.resource() == resource) {
                return hold.tail();
            }
        }
        return 0;
    }

    private long length(int job) {
        return domains.leastTicks[job] + tail(job);
    }

    private record Copy(int job, long from, long to) {}

    Optional<Conflict> overload() {
        effort += 8L * jobs.length;
        List<Copy> copies = new ArrayList<>();
        long all = 0;
        boolean wraps =
                domains.everyPass && Arrays.stream(jobs).anyMatch(job -> domains.latestEnd[job] + tail(job) > horizon);
        for (int job : jobs) {
            long shift = domains.everyPass ? Math.floorDiv(domains.earliestStart[job], horizon) * horizon : 0;
            for (int pass = 0; pass < (wraps ? 2 : 1); pass++, shift -= horizon) {
                copies.add(
                        new Copy(job, domains.earliestStart[job] - shift, domains.latestEnd[job] + tail(job) - shift));
            }
            all += Math.min(2 * horizon, length(job));
        }
        if (domains.everyPass && all > cores * horizon) {
            return Optional.of(reasons.overload(
                    Arrays.stream(jobs).boxed().toList(), place, resource != CORES, 0, horizon, all, cores * horizon));
        }
        copies.sort((first, second) -> Long.compare(first.from, second.from));
        // Each entry is a deadline and the work that is left. Time runs in parts of a tick, one for each core.
        PriorityQueue<long[]> ready = new PriorityQueue<>((first, second) -> Long.compare(first[0], second[0]));
        long now = 0;
        for (int next = 0; next < copies.size() || !ready.isEmpty(); ) {
            now = ready.isEmpty() ? Math.max(now, cores * copies.get(next).from) : now;
            for (; next < copies.size() && cores * copies.get(next).from <= now; next++) {
                ready.add(new long[] {copies.get(next).to, length(copies.get(next).job)});
            }
            long[] first = ready.element();
            if (now + first[1] > cores * first[0]) {
                return Optional.of(overloadUntil(copies, first[0]));
            }
            long run = next < copies.size() ? Math.min(first[1], cores * copies.get(next).from - now) : first[1];
            now += run;
            first[1] -= run;
            if (first[1] == 0) {
                ready.remove();
            }
        }
        return Optional.empty();
    }

    /** The shortest overloaded stretch that ends at a missed deadline. */
    private Conflict overloadUntil(List<Copy> byStart, long end) {
        List<Integer> inside = new ArrayList<>();
        long demand = 0;
        for (int index = byStart.size() - 1; index >= 0; index--) {
            Copy copy = byStart.get(index);
            if (copy.to <= end) {
                inside.add(copy.job);
                demand += length(copy.job);
            }
            if (demand > 0
                    && demand > cores * (end - copy.from)
                    && (index == 0 || byStart.get(index - 1).from < copy.from)) {
                Collections.sort(inside);
                return reasons.overload(
                        inside, place, resource != CORES, copy.from, end, demand, cores * (end - copy.from));
            }
        }
        throw new IllegalStateException("A deadline was missed with no stretch overloaded");
    }

    private boolean isUnbroken(int job) {
        return resource != CORES || domains.instance.demandOf(job).nonpreemptive;
    }

    /** The longest unbroken job that always finds room beside this one. */
    private long room(int job) {
        return isUnbroken(job)
                ? domains.latestStart[job] - domains.earliestEnd[job] - tail(job)
                : domains.latestEnd[job] - domains.earliestStart[job] - domains.leastTicks[job];
    }

    /** Narrows the starts of the unbroken jobs, within so much effort. There must be one core. */
    Optional<Conflict> blocking(long mostEffort) {
        // The longest are the likeliest to find no gap, and each shorter one has fewer jobs in its way.
        int[] longestFirst = Arrays.stream(jobs)
                .filter(this::isUnbroken)
                .boxed()
                .sorted(Comparator.comparingLong(job -> -length(job)))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] tight = jobs;
        for (int index = 0; index < longestFirst.length && effort < mostEffort && tight.length > 0; index++) {
            int job = longestFirst[index];
            if (index == 0 || length(job) < length(longestFirst[index - 1])) {
                tight = Arrays.stream(tight)
                        .filter(other -> room(other) < length(job))
                        .toArray();
            }
            Set<Integer> blockers = new LinkedHashSet<>();
            for (int at = 0; at < 2 * tight.length; at++) {
                int other = tight[at < tight.length ? at : 2 * tight.length - 1 - at];
                effort++;
                if (other != job && room(other) < length(job) && keepOut(job, other)) {
                    blockers.add(other);
                }
                if (domains.earliestStart[job] > domains.latestStart[job]) {
                    return Optional.of(
                            blockers.isEmpty()
                                    ? reasons.noTimes(job)
                                    : reasons.blocked(job, length(job), blockers, place));
                }
            }
        }
        return Optional.empty();
    }

    /** Returns whether the other job, in any pass, moved a bound of this one's start. */
    private boolean keepOut(int job, int other) {
        long after =
                (isUnbroken(other) ? domains.latestStart[other] : domains.latestEnd[other] - domains.leastTicks[other])
                        - length(job);
        long before = isUnbroken(other)
                ? domains.earliestEnd[other] + tail(other)
                : domains.earliestStart[other] + domains.leastTicks[other];
        long first = domains.earliestStart[job];
        long last = domains.latestStart[job];
        long shift = Math.floorDiv(first - after - 1, horizon) * horizon;
        if (domains.everyPass || first > after) {
            domains.startFrom(job, before + (domains.everyPass ? shift : 0));
        }
        shift = -Math.floorDiv(before - last - 1, horizon) * horizon;
        if (domains.everyPass || last < before) {
            domains.startUntil(job, after + (domains.everyPass ? shift : 0));
        }
        return first != domains.earliestStart[job] || last != domains.latestStart[job];
    }
}
