package org.hms.scheduler.internal.instance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ChangeTerms;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The one model of the machine, in flat form, for all solvers that place jobs on single cores. Cores are numbered through all clusters, and
 * levels within each from the slowest. Overheads are in subticks, a part of a tick that makes them whole.
 */
public final class Chip {
    /** A range gets so many even steps. A step then costs under 1% on the usual curves. */
    private static final int RANGE_STEPS = 64;

    /** Each task has a rate for every level. A table with more frequencies on a range is rounded up to the even steps. */
    private static final int MOST_KNOWN = 1000;

    /** A horizon in subticks must fit a long, with room for sums. */
    private static final long MOST_SUBTICKS = 1L << 58;

    /** Finer overheads are rounded up, so that work can still be counted in whole numbers. */
    private static final long MOST_SUBTICKS_PER_TICK = 1_000_000;

    public final int clusters;
    public final String[] names;
    public final int cores;
    public final int[] clusterOf;

    /** A cluster's cores are those from here up to the next cluster's first. */
    public final int[] firstCore;

    /** Each core's number within its cluster. Cores that no table could need are left out. */
    public final int[] number;

    /** By cluster: whether several cores share a clock. */
    public final boolean[] shared;

    public final Level[][] levels;

    /** By cluster and level, in watts above idle. */
    public final double[][] power;

    /** By cluster, for the sleeps of the cluster itself. */
    public final IdleCost[] idle;

    /** By core, with the states that its interrupts leave it. */
    public final IdleCost[] coreIdle;

    /** By core, with the states that no device forbids either. */
    public final IdleCost[] heldIdle;

    /** By core, the levels that the interrupts on its clock leave it. */
    public final int[] lowest;

    public final int[] highest;

    /** By core, its own interrupts. */
    public final Threat[] threat;

    public final long subticks;
    public final long dispatch;
    public final long migration;
    public final long[] switchTime;

    /** The same in whole ticks, rounded up. */
    public final long dispatchTicks;

    public final long migrationTicks;
    public final long[] switchTicks;

    /** Clocks are numbered through all clusters. */
    public final int clocks;

    public final int[] clockOf;
    public final int[][] coresOfClock;

    /** Whether no overhead was rounded and no range sampled. */
    public final boolean exact;

    public Chip(Specification system) {
        this(system, InterruptTerms.quickest(system), List.of());
    }

    /** @param known slices whose frequencies a range is to have among its steps */
    Chip(Specification system, InterruptTerms terms, List<Slice> known) {
        List<Cluster> all = system.platform().clusters();
        clusters = all.size();
        names = all.stream().map(Cluster::name).toArray(String[]::new);
        int[][] numbers =
                all.stream().map(cluster -> coreNumbers(system, cluster)).toArray(int[][]::new);
        number = Arrays.stream(numbers).flatMapToInt(Arrays::stream).toArray();
        cores = number.length;
        clusterOf = new int[cores];
        firstCore = new int[clusters + 1];
        shared = new boolean[clusters];
        levels = new Level[clusters][];
        power = new double[clusters][];
        for (int index = 0; index < clusters; index++) {
            Cluster cluster = all.get(index);
            firstCore[index + 1] = firstCore[index] + numbers[index].length;
            Arrays.fill(clusterOf, firstCore[index], firstCore[index + 1], index);
            shared[index] = cluster.sharedClock() && numbers[index].length > 1;
            levels[index] = withKnown(levels(system, cluster, RANGE_STEPS), system.platform(), cluster, known);
            power[index] = Arrays.stream(levels[index])
                    .mapToDouble(
                            level -> level.power().minus(cluster.idlePower()).toDouble())
                    .toArray();
        }
        idle = all.stream()
                .map(cluster -> new IdleCost(system, cluster, terms.power(system, cluster.name(), -1)))
                .toArray(IdleCost[]::new);
        long horizon = system.horizonTicks();
        Rational grain = Stream.concat(
                        Stream.of(system.dispatch(), system.migration()),
                        all.stream().map(Cluster::switchTime))
                .reduce(system.tick(), Rational::gcd);
        Rational wanted = system.tick().over(grain);
        subticks = wanted.min(Rational.of(Math.min(MOST_SUBTICKS_PER_TICK, MOST_SUBTICKS / horizon)))
                .floor()
                .longValueExact();
        exact = wanted.equals(Rational.of(subticks)) && all.stream().allMatch(cluster -> cluster.range() == null);
        ToLongFunction<Rational> inSubticks = time -> time.over(system.tick())
                .min(Rational.of(2 * horizon))
                .times(subticks)
                .ceil()
                .longValueExact();
        dispatch = inSubticks.applyAsLong(system.dispatch());
        migration = inSubticks.applyAsLong(system.migration());
        switchTime = all.stream().map(Cluster::switchTime).mapToLong(inSubticks).toArray();
        dispatchTicks = ticks(dispatch);
        migrationTicks = ticks(migration);
        switchTicks = Arrays.stream(switchTime).map(this::ticks).toArray();
        clockOf = new int[cores];
        for (int core = 1; core < cores; core++) {
            clockOf[core] =
                    clockOf[core - 1] + (shared[clusterOf[core]] && clusterOf[core] == clusterOf[core - 1] ? 0 : 1);
        }
        clocks = clockOf[cores - 1] + 1;
        coresOfClock = IntStream.range(0, cores)
                .boxed()
                .collect(Collectors.groupingBy(core -> clockOf[core], TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(own -> own.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        threat = IntStream.range(0, cores)
                .mapToObj(core -> Threat.of(system, terms, this, other -> other == core))
                .toArray(Threat[]::new);
        ChangeTerms changes = system.changeTerms();
        coreIdle = new IdleCost[cores];
        heldIdle = new IdleCost[cores];
        lowest = new int[cores];
        highest = new int[cores];
        for (int core = 0; core < cores; core++) {
            Cluster cluster = all.get(clusterOf[core]);
            boolean interrupted = threat[core] != Threat.NONE;
            coreIdle[core] = interrupted
                    ? new IdleCost(system, cluster, terms.power(system, cluster.name(), number[core]))
                    : idle[clusterOf[core]];
            heldIdle[core] = coreIdle[core].without(system.parts(Device.class).stream()
                    .flatMap(device -> device.forbids().stream())
                    .filter(state -> state.cluster().equals(cluster.name()))
                    .map(Device.Forbidden::state)
                    .toList());
            Optional<InterruptTerms.Term> term =
                    terms.of(cluster.name()).filter(any -> interrupted || cluster.sharedClock());
            int index = clusterOf[core];
            Optional<Rational> fixed = cluster.sharedClock()
                    ? changes.fixedIn(cluster.name())
                    : Optional.ofNullable(changes.fixed().get(new Audit.Core(cluster.name(), number[core])));
            lowest[core] = fixed.or(() -> term.map(InterruptTerms.Term::low))
                    .map(own -> levelFrom(index, own))
                    .orElse(0);
            highest[core] = fixed.or(() -> term.map(InterruptTerms.Term::high))
                    .map(own -> levelFrom(index, own))
                    .orElse(top(index));
        }
    }

    /** The cluster's levels, or so many even steps of its range and the frequencies that tasks need. */
    static List<Level> levels(Specification system, Cluster cluster, int steps) {
        Map<Rational, Level> levels = new TreeMap<>();
        SpeedLadder.evenLevels(system.platform(), cluster, steps)
                .forEach(level -> levels.put(level.frequency(), level));
        Stream.concat(
                        system.changeTerms().fixedIn(cluster.name()).stream(),
                        system.rules().stream()
                                .filter(Rule::isOfFrequency)
                                .flatMap(rule -> Stream.ofNullable(rule.limit())))
                .filter(cluster::offers)
                .forEach(needed ->
                        levels.computeIfAbsent(needed, key -> SpeedLadder.levelAt(system.platform(), cluster, needed)));
        return List.copyOf(levels.values());
    }

    private static Level[] withKnown(List<Level> steps, Platform platform, Cluster cluster, List<Slice> known) {
        Map<Rational, Level> levels = new TreeMap<>();
        steps.forEach(level -> levels.put(level.frequency(), level));
        List<Rational> used = known.stream()
                .filter(slice -> cluster.range() != null && slice.cluster().equals(cluster.name()))
                .map(Slice::frequency)
                .distinct()
                .toList();
        (used.size() > MOST_KNOWN ? List.<Rational>of() : used)
                .forEach(frequency ->
                        levels.computeIfAbsent(frequency, key -> SpeedLadder.levelAt(platform, cluster, frequency)));
        return levels.values().toArray(Level[]::new);
    }

    /** The cluster's first level with at least this frequency. */
    public int levelFrom(int cluster, Rational frequency) {
        int found = Arrays.binarySearch(
                levels[cluster], new Level(frequency, Rational.ZERO), Comparator.comparing(Level::frequency));
        return found < 0 ? -found - 1 : found;
    }

    /** The index of a core; negative if it is left out. */
    public int core(Audit.Core core) {
        int cluster = List.of(names).indexOf(core.cluster());
        return Arrays.binarySearch(number, firstCore[cluster], firstCore[cluster + 1], core.index());
    }

    /** The cores that tasks and interrupts name, and the first others, up to one for each task. */
    private static int[] coreNumbers(Specification system, Cluster cluster) {
        List<Task> tasks = system.tasks();
        Set<Integer> numbers = new TreeSet<>();
        for (Task task : tasks) {
            system.limit(Rule.CORE, task.name())
                    .filter(core -> task.mayRunOn(cluster))
                    .ifPresent(core -> numbers.add(core.floor().intValueExact()));
        }
        system.interrupts().stream()
                .map(Interrupt::core)
                .filter(core -> core.cluster().equals(cluster.name()))
                .forEach(core -> numbers.add(core.index()));
        for (int core = 0;
                numbers.size()
                        < Math.min(
                                cluster.cores(),
                                tasks.size() + system.interrupts().size());
                core++) {
            numbers.add(core);
        }
        return numbers.stream().mapToInt(Integer::intValue).toArray();
    }

    public int top(int cluster) {
        return levels[cluster].length - 1;
    }

    /** Whether the cluster's cores share a clock that has only one level to choose from. */
    public boolean isFixed(int cluster) {
        return shared[cluster] && lowest[firstCore[cluster]] == highest[firstCore[cluster]];
    }

    public int coresOf(int cluster) {
        return firstCore[cluster + 1] - firstCore[cluster];
    }

    public int clusterOfClock(int clock) {
        return clusterOf[coresOfClock[clock][0]];
    }

    /** The slice of a core at a frequency. */
    public Slice slice(int core, long start, long end, String task, int job, Rational frequency) {
        return new Slice(names[clusterOf[core]], number[core], start, end, task, job, frequency);
    }

    public boolean canSleep() {
        return Arrays.stream(idle).anyMatch(IdleCost::canSleep);
    }

    /** The whole ticks that hold so many subticks. */
    public long ticks(long inSubticks) {
        return subticks == 1 ? inSubticks : (inSubticks + subticks - 1) / subticks;
    }
}
