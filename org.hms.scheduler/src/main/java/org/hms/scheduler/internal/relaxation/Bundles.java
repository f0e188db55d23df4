package org.hms.scheduler.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Workload;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that a grouping cannot tell apart: those of one task whose windows hold the same time of each group. Each
 * bundle is one job to the program. With deadlines equal to periods and one group, the bundles are the tasks.
 */
public final class Bundles {
    /** Jobs of bundle {@code from} that may carry work over to jobs of another bundle. */
    public record Link(int from, int to) {}

    private final Grouping grouping;
    private final int[] bundleOf;
    private final List<Profile> profiles = new ArrayList<>();
    private final int[] members;
    private final int[] visitors;
    private final boolean[] even;
    private final Map<Link, Integer> links = new LinkedHashMap<>();

    /** One job's time in each group that its window meets, in order of group. */
    private static final class Profile {
        final int job;
        final int kind;
        final int[] groups;
        final long[] time;

        Profile(int job, int kind, int[] groups, long[] time) {
            this.job = job;
            this.kind = kind;
            this.groups = groups;
            this.time = time;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Profile that
                    && kind == that.kind
                    && Arrays.equals(groups, that.groups)
                    && Arrays.equals(time, that.time);
        }

        @Override
        public int hashCode() {
            return (kind * 8191 + Arrays.hashCode(groups)) * 31 + Arrays.hashCode(time);
        }
    }

    public Bundles(Grouping grouping) {
        this.grouping = grouping;
        Workload workload = grouping.workload();
        bundleOf = new int[workload.jobs()];
        Map<Profile, Integer> numbers = new HashMap<>();
        long[] timeByGroup = new long[grouping.groups()];
        int[] met = new int[grouping.groups()];
        for (int job = 0; job < bundleOf.length; job++) {
            Profile profile = profile(job, timeByGroup, met);
            Integer known = numbers.putIfAbsent(profile, profiles.size());
            bundleOf[job] = known != null ? known : profiles.size();
            if (known == null) {
                profiles.add(profile);
            }
        }
        members = new int[profiles.size()];
        for (int job = 0; job < bundleOf.length; job++) {
            members[bundleOf[job]]++;
            if (workload.backlog(job) > 0 && bundleOf[job] != bundleOf[workload.next(job)]) {
                links.merge(new Link(bundleOf[job], bundleOf[workload.next(job)]), 1, Integer::sum);
            }
        }
        visitors = new int[grouping.groups()];
        even = new boolean[grouping.groups()];
        Arrays.fill(even, true);
        for (int bundle = 0; bundle < members.length; bundle++) {
            for (int visit = 0; visit < visits(bundle); visit++) {
                int group = group(bundle, visit);
                visitors[group]++;
                even[group] &= available(bundle, visit) == grouping.length(group);
            }
        }
    }

    /** The bundles of these groups, or of their stretches if so many scattered groups would make the program dense. */
    public static Bundles sparse(Grouping grouping) {
        Bundles bundles = new Bundles(grouping);
        return EliminationOrder.staysSparse(bundles) ? bundles : new Bundles(grouping.splitBy(grouping::endOfStretch));
    }

    private Profile profile(int job, long[] timeByGroup, int[] met) {
        Workload workload = grouping.workload();
        int count = 0;
        int step = 0;
        while (step < workload.span(job)) {
            int interval = workload.interval(job, step);
            int steps = Math.min(grouping.endOfStretch(interval) - interval, workload.span(job) - step);
            int group = grouping.of(interval);
            if (timeByGroup[group] == 0) {
                met[count++] = group;
            }
            timeByGroup[group] += workload.point(interval + steps) - workload.point(interval);
            step += steps;
        }
        int[] groups = Arrays.copyOf(met, count);
        Arrays.sort(groups);
        long[] time = new long[count];
        for (int visit = 0; visit < count; visit++) {
            time[visit] = timeByGroup[groups[visit]];
            timeByGroup[groups[visit]] = 0;
        }
        return new Profile(job, 2 * workload.task(job) + (workload.bringsWork(job) ? 1 : 0), groups, time);
    }

    public Grouping grouping() {
        return grouping;
    }

    public Workload workload() {
        return grouping.workload();
    }

    public int count() {
        return members.length;
    }

    public int of(int job) {
        return bundleOf[job];
    }

    /** The first of the bundle's jobs. */
    public int job(int bundle) {
        return profiles.get(bundle).job;
    }

    public int task(int bundle) {
        return workload().task(profiles.get(bundle).job);
    }

    public int members(int bundle) {
        return members[bundle];
    }

    /** How many jobs' work is released to the bundle. */
    public int released(int bundle) {
        return workload().bringsWork(profiles.get(bundle).job) ? members[bundle] : 0;
    }

    /** How many jobs' work each member may carry over. */
    public int backlog(int bundle) {
        return workload().backlog(profiles.get(bundle).job);
    }

    /** The links, each with the number of jobs that it stands for. */
    public Map<Link, Integer> links() {
        return Collections.unmodifiableMap(links);
    }

    /** The number of groups that the bundle's windows meet. */
    public int visits(int bundle) {
        return profiles.get(bundle).groups.length;
    }

    /** The visits of all bundles: a measure of the program's size. */
    public long totalVisits() {
        return Arrays.stream(visitors).asLongStream().sum();
    }

    public int group(int bundle, int visit) {
        return profiles.get(bundle).groups[visit];
    }

    /** Which of the bundle's visits is to the group. */
    public int visit(int bundle, int group) {
        return Arrays.binarySearch(profiles.get(bundle).groups, group);
    }

    /** The time of the visited group that lies in the members' windows. */
    public long available(int bundle, int visit) {
        return profiles.get(bundle).time[visit] * members[bundle];
    }

    public long available(int bundle) {
        return workload().window(profiles.get(bundle).job) * members[bundle];
    }

    /** Whether every visitor is active throughout the group, so that constant shares realise any solution there. */
    public boolean isEven(int group) {
        return even[group];
    }

    /** Whether the program on these bundles is the whole problem, not a relaxation of it. */
    public boolean isExact() {
        return IntStream.range(0, even.length).allMatch(this::isEven);
    }

    /** When a sweep over time is done with the bundle: just before the last local group that it visits. */
    public double order(int bundle) {
        double order = -1;
        for (int group : profiles.get(bundle).groups) {
            if (grouping.isLocal(group)) {
                order = Math.max(order, grouping.order(group) - 0.5);
            }
        }
        return order;
    }
}
