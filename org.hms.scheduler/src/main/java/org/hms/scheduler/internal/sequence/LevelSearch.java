package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.jspecify.annotations.Nullable;

/**
 * Chooses one level for each cluster, or leaves it unused. It builds and repairs a table for each choice that it tries,
 * and descends over the choices by a pattern search: from the best so far, in steps that halve.
 */
final class LevelSearch {
    /** How often a choice is built, each time with the tasks that did not fit brought forward. */
    private static final int BUILDS = 4;

    /** A choice is given up at once if its first build leaves out more than this part of the jobs. */
    private static final double HOPELESS = 0.15;

    private final Groundwork groundwork;
    private final Instance instance;
    private final Chip chip;
    private final Budget budget;
    private final long repairEffort;
    private final long seed;
    private final Map<List<Integer>, Double> tried = new HashMap<>();
    private final List<Timetable.Snapshot> found = new ArrayList<>();
    private long effort;

    /** @param repairEffort what the repair of one choice may take */
    LevelSearch(Groundwork groundwork, long repairEffort, long seed, Budget budget) {
        this.groundwork = groundwork;
        this.repairEffort = repairEffort;
        this.seed = seed;
        this.budget = budget;
        instance = groundwork.instance();
        chip = instance.chip;
    }

    /** The valid tables that it found within about so much effort, the cheapest first. */
    List<Timetable.Snapshot> run(int[] start, long mostEffort) {
        int[] best = start;
        double least = energy(best, Double.POSITIVE_INFINITY);
        int widest = IntStream.range(0, chip.clusters).map(chip::top).max().orElseThrow();
        for (int step = Math.max(1, Integer.highestOneBit(widest) / 2);
                step > 0 && effort < mostEffort && !budget.isSpent(); ) {
            int[] centre = best;
            for (int[] levels : neighbours(centre, step)) {
                double energy = effort < mostEffort && !budget.isSpent() ? energy(levels, least) : least;
                best = energy < least ? levels : best;
                least = Math.min(least, energy);
            }
            step = Arrays.equals(best, centre) ? step / 2 : step;
        }
        return found;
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

    private double energy(int[] levels, double toBeat) {
        List<Integer> key = Arrays.stream(levels).boxed().toList();
        if (!tried.containsKey(key)) {
            Timetable table = mayFit(levels) ? valid(levels, toBeat) : null;
            tried.put(key, table == null ? Double.POSITIVE_INFINITY : table.energy());
            if (table != null) {
                found.add(table.snapshot());
                found.sort(Comparator.comparingDouble(Timetable.Snapshot::energy));
                found.subList(Math.min(found.size(), Sequencing.STARTS), found.size())
                        .clear();
            }
        }
        return tried.getOrDefault(key, Double.POSITIVE_INFINITY);
    }

    /** Whether each job fits its window on some cluster. */
    private boolean mayFit(int[] levels) {
        for (int task = 0; task < instance.tasks(); task++) {
            Demand demand = instance.demands[task];
            long window = groundwork.window(instance.firstJob[task]);
            IntPredicate fits = cluster -> levels[cluster] != Construction.OFF
                    && demand.ticks(cluster, chip.shared[cluster] ? levels[cluster] : chip.top(cluster)) <= window;
            if (IntStream.range(0, chip.clusters).noneMatch(fits)) {
                return false;
            }
        }
        return true;
    }

    private @Nullable Timetable valid(int[] levels, double toBeat) {
        Construction construction = new Construction(groundwork, levels, false);
        Timetable best = null;
        for (int build = 0; build < BUILDS && (best == null || best.unbooked() > 0); build++) {
            Timetable table = construction.build(budget);
            effort += table.effort;
            best = best == null || table.unbooked() < best.unbooked() ? table : best;
            if (best.unbooked() > 2 + HOPELESS * instance.jobs && build > 0
                    || best.unbooked() > 0 && best.energy() > toBeat) {
                return null;
            }
        }
        Timetable table = Objects.requireNonNull(best);
        long before = table.effort;
        boolean valid = new Repair(groundwork, table, seed + tried.size())
                .run(table.energy() > toBeat ? 0 : repairEffort, budget);
        effort += table.effort - before;
        return valid ? table : null;
    }
}
