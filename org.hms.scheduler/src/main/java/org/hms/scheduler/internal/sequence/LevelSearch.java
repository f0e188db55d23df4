package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Limits;

/**
 * Chooses one level for each cluster, or leaves it unused. A pattern search, from the best so far in steps that halve,
 * scores each choice by a quick build. The choices that promise less energy than any valid build are then built with
 * repairs: the most promising first, and on by bisection.
 */
final class LevelSearch {
    /** How often a choice is built, each time with the tasks that did not fit brought forward. */
    private static final int BUILDS = 4;

    /** A choice is given up at once if its builds leave out more than this part of the work. */
    private static final double HOPELESS = 0.1;

    /** Work that a build leaves out is expected to cost this many times the usual. */
    private static final double LEFT_OUT_COST = 3;

    /** The estimates are rough, so this many choices that give a valid table are built. */
    private static final int ENOUGH_PACKED = 4;

    /** With so few jobs every choice's chains get a short repair, so that the annealing has varied starts. */
    static final int FEW_TO_REPAIR_ALL = 100;

    private static final long SHORT_REPAIR = 440_000;

    /** In a small table, a repair that adds a fifth to the energy is as bad as a job left out. */
    private static final double THRIFT = 5;

    /** The repairs of so many choices share the effort. */
    private static final int REPAIRS = 4;

    private final SearchSpace space;
    private final Instance instance;
    private final Chip chip;
    private final Budget budget;

    private final long seed;
    private final Map<List<Integer>, Double> tried = new LinkedHashMap<>();
    private final List<Timetable.Snapshot> found = new ArrayList<>();

    /** The tables that have all their jobs, but a chain that is too slow. */
    final List<Timetable.Snapshot> drafts = new ArrayList<>();

    private long effort;

    LevelSearch(SearchSpace space, long seed, Budget budget) {
        this.space = space;

        this.seed = seed;
        this.budget = budget;
        instance = space.instance();
        chip = instance.chip;
    }

    /** The valid tables that it found within about twice so much effort, the cheapest first. */
    List<Timetable.Snapshot> run(int[] start, long mostEffort) {
        int[] best = start;
        double least = score(best, Double.POSITIVE_INFINITY);
        int widest = IntStream.range(0, chip.clusters).map(chip::top).max().orElseThrow();
        for (int step = Math.max(
                        1,
                        Integer.highestOneBit(widest)
                                / (IntStream.range(0, chip.clusters)
                                                .allMatch(cluster -> start[cluster] == chip.top(cluster))
                                        ? 2
                                        : 8));
                step > 0 && effort < mostEffort && !budget.isSpent(); ) {
            int[] centre = best;
            for (int[] levels : neighbours(centre, step)) {
                double score = effort < mostEffort && !budget.isSpent() ? score(levels, least) : least;
                best = score < least ? levels : best;
                least = Math.min(least, score);
            }
            step = Arrays.equals(best, centre) ? step / 2 : step;
        }
        repairPromising(mostEffort / REPAIRS);
        return found;
    }

    /** The same from packed builds: of annealed {@link Partition partitions}, and then of the given choices in order, passing over more of them with each that fails. */
    List<Timetable.Snapshot> runPacked(Packing packing, List<int[]> choices, long mostEffort) {
        int valid = 0;
        for (Packing.Plan plan : Partition.near(space, packing, choices.get(0), budget)) {
            if (valid < ENOUGH_PACKED && effort < mostEffort) {
                Timetable table = new Construction(space, plan.levels(), false).buildPacked(plan.cores(), budget);
                valid += keepIfRepaired(table, mostEffort / (4 * REPAIRS)) ? 1 : 0;
                effort += table.effort;
            }
        }
        for (int at = 0, failed = 0;
                at < choices.size() && valid < ENOUGH_PACKED && effort < 2 * mostEffort && !budget.isSpent();
                at += 1 + failed / 2) {
            boolean any = false;
            for (boolean spread : new boolean[] {false, true}) {
                Timetable table = new Construction(space, choices.get(at), false)
                        .buildPacked(packing.plan(choices.get(at), spread).cores(), budget);
                any |= keepIfRepaired(table, score(table) < Double.POSITIVE_INFINITY ? mostEffort / (4 * REPAIRS) : 0);
                effort += table.effort;
            }
            valid += any ? 1 : 0;
            failed = any ? 0 : failed + 1;
        }
        return found;
    }

    private void repairPromising(long each) {
        double toBeat =
                found.isEmpty() ? Double.POSITIVE_INFINITY : found.get(0).energy();
        List<List<Integer>> open = tried.entrySet().stream()
                .filter(choice -> choice.getValue() < toBeat)
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
        for (int turn = 0; turn < REPAIRS && !open.isEmpty() && !budget.isSpent(); turn++) {
            int at = turn == 0 ? 0 : (open.size() - 1) / 2;
            Timetable table =
                    build(open.get(at).stream().mapToInt(Integer::intValue).toArray(), each, Double.POSITIVE_INFINITY);
            boolean valid = keepIfRepaired(table, each);
            open = valid ? open.subList(0, at) : open.subList(at + 1, open.size());
        }
    }

    private boolean keepIfRepaired(Timetable table, long repairEffort) {
        boolean valid = new Repair(space, table, seed + tried.size())
                .thrifty(Limits.isSmall(instance.system) ? THRIFT : 0)
                .run(repairEffort, budget);

        List<Timetable.Snapshot> kind = valid ? found : drafts;
        if (table.unbooked() == 0) {
            kind.add(table.snapshot());
            kind.sort(Comparator.comparingDouble(Timetable.Snapshot::energy));
            kind.subList(Math.min(kind.size(), Improvement.STARTS), kind.size()).clear();
        }
        return valid;
    }

    private List<int[]> neighbours(int[] centre, int step) {
        List<int[]> neighbours = new ArrayList<>();
        neighbours.add(IntStream.range(0, centre.length)
                .map(cluster -> moved(centre, cluster, -step)[cluster])
                .toArray());
        for (int cluster = 0; cluster < centre.length; cluster++) {
            neighbours.add(moved(centre, cluster, -step));
            neighbours.add(moved(centre, cluster, step));
            for (int other = 0; other < centre.length && step == 1; other++) {
                neighbours.add(moved(moved(centre, cluster, -1), other, 1));
            }
            if (chip.idle[cluster].canSleep() && centre.length > 1) {
                int[] without = IntStream.range(0, centre.length).map(chip::top).toArray();
                without[cluster] = Construction.OFF;
                neighbours.add(without);
            }
        }
        return neighbours;
    }

    private int[] moved(int[] levels, int cluster, int step) {
        int[] moved = levels.clone();
        moved[cluster] = levels[cluster] == Construction.OFF && step < 0
                ? levels[cluster]
                : Math.max(0, Math.min(chip.top(cluster), levels[cluster] + step));
        return moved;
    }

    /** The energy that the choice promises. */
    private double score(int[] levels, double toBeat) {
        return tried.computeIfAbsent(Arrays.stream(levels).boxed().toList(), key -> {
            if (!mayFit(levels)) {
                return Double.POSITIVE_INFINITY;
            }
            Timetable table = build(levels, 0, toBeat);
            double score = score(table);

            if (table.unbooked() == 0) {
                long before = table.effort;
                keepIfRepaired(table, instance.jobs <= FEW_TO_REPAIR_ALL ? SHORT_REPAIR : 0);
                effort += table.effort - before;
            }
            return score;
        });
    }

    private double score(Timetable table) {
        double all = 0;
        double leftOut = 0;
        double busy = 0;
        for (int task = 0; task < instance.tasks(); task++) {
            double ticks = instance.demands[task].leastTicks();
            for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
                Booking booking = table.booking(job);
                all += ticks;
                leftOut += booking == null ? ticks : 0;
                busy += booking == null ? 0 : booking.energy();
            }
        }
        boolean hopeless = table.unbooked() > 2 && leftOut > HOPELESS * all || leftOut == all;
        return hopeless ? Double.POSITIVE_INFINITY : table.energy() + LEFT_OUT_COST * busy * leftOut / (all - leftOut);
    }

    /** Whether each job fits its window on some cluster. */
    private boolean mayFit(int[] levels) {
        for (int task = 0; task < instance.tasks(); task++) {
            Demand demand = instance.demands[task];
            long window = space.window(instance.firstJob[task]);
            IntPredicate fits = core -> levels[chip.clusterOf[core]] != Construction.OFF
                    && demand.ticksOn(
                                    core,
                                    chip.shared[chip.clusterOf[core]]
                                            ? levels[chip.clusterOf[core]]
                                            : chip.highest[core])
                            <= window;
            if (IntStream.range(0, chip.cores).noneMatch(fits)) {
                return false;
            }
        }
        return true;
    }

    /** The best of a few builds. Only the last repairs its chains. */
    private Timetable build(int[] levels, long chainEffort, double toBeat) {
        Construction construction = new Construction(space, levels, false);
        Timetable best = construction.build(0, seed, budget);
        effort += best.effort;
        for (int build = 1; build < BUILDS && best.unbooked() > 0 && best.energy() < toBeat; build++) {
            Timetable table = construction.build(0, seed, budget);
            effort += table.effort;
            best = table.unbooked() < best.unbooked() ? table : best;
        }
        return chainEffort > 0 && !instance.chains.isEmpty() ? construction.build(chainEffort, seed, budget) : best;
    }
}
