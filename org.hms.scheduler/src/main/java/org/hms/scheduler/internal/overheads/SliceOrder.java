package org.hms.scheduler.internal.overheads;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * The order of a table's slices, without their times: what follows what on each core, task and clock, and the
 * overhead in whole ticks that this order implies.
 *
 * <p>On a shared clock the first slice at a new frequency pays for the switch, and the other cores wait for it.
 */
final class SliceOrder {
    /** A slice, with the part of its job's window that it may move in. */
    static final class Link {
        final Slice slice;
        final int task;
        final int cluster;
        long earliest;
        long latest;
        /** How long after its job's release it starts, as planned. */
        long sinceRelease;
        /** When its job is released and off every other core, as planned. */
        long ready;

        long overhead;
        /** The part of its switch that fits in the pause before it. */
        long inPause;
        /** It starts after these have ended. */
        final List<Link> after = new ArrayList<>(2);
        /** It starts after the switch that this one pays for. */
        @Nullable
        Link leader;
        /** It goes on from this one with no gap, and so pays no dispatch. */
        @Nullable
        Link joined;

        boolean continued;
        boolean migrates;

        /** Whether leaving it out would add to no other link's overhead. */
        boolean mayBeDropped = true;

        int index;

        Link(Slice slice, int task, int cluster) {
            this.slice = slice;
            this.task = task;
            this.cluster = cluster;
        }

        void follow(@Nullable Link earlier) {
            if (earlier != null && !after.contains(earlier)) {
                after.add(earlier);
            }
        }
    }

    private final Specification system;
    private final long horizon;
    private final long dispatchTicks;
    private final long migrationTicks;
    private final long[] switchTicks;
    private final Monitor monitor;
    private final List<Link> links = new ArrayList<>();
    private final List<List<Link>> jobs = new ArrayList<>();

    /** Takes slices that would be valid if overheads were free, though they may lack work. */
    SliceOrder(Specification system, List<Slice> slices, Monitor monitor) {
        this.system = system;
        this.monitor = monitor;
        Chip chip = new Chip(system);
        horizon = system.horizonTicks();
        dispatchTicks = chip.dispatchTicks;
        migrationTicks = chip.ticks(chip.dispatch + chip.migration);
        switchTicks = chip.switchTicks;
        Map<String, Integer> tasks = new HashMap<>();
        system.tasks().forEach(task -> tasks.put(task.name(), tasks.size()));
        List<String> clusters =
                system.platform().clusters().stream().map(Cluster::name).toList();
        slices.forEach(slice ->
                links.add(new Link(slice, tasks.getOrDefault(slice.task(), 0), clusters.indexOf(slice.cluster()))));
        links.sort(Comparator.comparingLong(link -> link.slice.start()));
        ToLongFunction<Link> jobOf = link -> (long) link.slice.job() * tasks.size() + link.task;
        grouped(jobOf).forEach(this::setWindows);
        grouped(link -> link.task).forEach(SliceOrder::setReady);
        // Of the slices that start together after a switch, the first pays for it, and so starts before the others.
        links.sort(Comparator.<Link>comparingLong(link -> link.slice.start()).thenComparingLong(link -> link.ready));
        IntStream.range(0, links.size()).forEach(index -> links.get(index).index = index);
        grouped(link -> (long) link.slice.core() * clusters.size() + link.cluster)
                .forEach(SliceOrder::inSequence);
        grouped(link -> link.task).forEach(SliceOrder::inSequence);
        grouped(link -> link.cluster + (cluster(link).sharedClock() ? 0 : (long) link.slice.core() * clusters.size()))
                .forEach(this::chargeSwitches);
        grouped(jobOf).forEach(this::chargeJob);
    }

    /** In order of start, which is an order of precedence. */
    List<Link> links() {
        return links;
    }

    /** Each job's links in the order in which it runs them. */
    List<List<Link>> jobs() {
        return jobs;
    }

    long switchTicks(Link link) {
        return switchTicks[link.cluster];
    }

    private Cluster cluster(Link link) {
        return system.platform().clusters().get(link.cluster);
    }

    private Collection<List<Link>> grouped(ToLongFunction<Link> key) {
        monitor.check();
        return links.stream()
                .collect(Collectors.groupingBy(
                        key::applyAsLong, LinkedHashMap::new, Collectors.toCollection(ArrayList::new)))
                .values()
                .stream()
                .map(group -> (List<Link>) group)
                .toList();
    }

    private static void inSequence(List<Link> sequence) {
        for (int index = 1; index < sequence.size(); index++) {
            sequence.get(index).follow(sequence.get(index - 1));
        }
    }

    private void chargeSwitches(List<Link> clock) {
        Rational frequency = clock.get(clock.size() - 1).slice.frequency();
        long ticks = switchTicks(clock.get(0));
        Map<Integer, Link> lastOnCore = new TreeMap<>();
        Link leader = null;
        for (Link link : clock) {
            if (!link.slice.frequency().equals(frequency)) {
                frequency = link.slice.frequency();
                lastOnCore.values().forEach(link::follow);
                long quiet = lastOnCore.values().stream()
                        .mapToLong(last -> last.slice.end())
                        .reduce(link.ready, Math::max);
                link.inPause = Math.max(0, Math.min(ticks, link.slice.start() - quiet));
                lastOnCore.clear();
                link.overhead += ticks;
                link.mayBeDropped &= ticks == 0;
                leader = link;
            } else if (!lastOnCore.containsKey(link.slice.core())) {
                link.leader = leader;
            }
            lastOnCore.put(link.slice.core(), link);
        }
    }

    private void setWindows(List<Link> job) {
        Task task = system.tasks().get(job.get(0).task);
        Rational release = task.release(job.get(0).slice.job()).over(system.tick());
        release = release.minus(Rational.of(release.over(horizon).floor()).times(horizon));
        long released = release.ceil().longValueExact();
        long due = release.plus(task.deadline().over(system.tick()).min(Rational.of(horizon)))
                .floor()
                .longValueExact();
        for (Link link : job) {
            long lap = link.slice.start() < released ? horizon : 0;
            link.earliest = Math.max(0, released - lap);
            link.latest = Math.min(horizon, due - lap);
            link.sinceRelease = Math.floorMod(link.slice.start() - released, horizon);
        }
    }

    private static void setReady(List<Link> task) {
        long end = 0;
        for (Link link : task) {
            link.ready = Math.max(link.earliest, end);
            end = link.slice.end();
        }
    }

    private void chargeJob(List<Link> job) {
        job.sort(Comparator.comparingLong(link -> link.sinceRelease));
        Link before = null;
        for (Link link : job) {
            boolean moved =
                    before != null && (before.cluster != link.cluster || before.slice.core() != link.slice.core());
            if (before != null && !moved && before.slice.end() == link.slice.start() && link.leader == null) {
                link.joined = before;
                before.continued = true;
                before.mayBeDropped = false;
            } else {
                link.overhead += moved ? migrationTicks : dispatchTicks;
            }
            if (before != null && before.migrates && !moved) {
                before.mayBeDropped = false;
            }
            link.migrates = moved;
            before = link;
        }
        jobs.add(job);
    }
}
