package org.hms.scheduler.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.IntervalPricing.IntervalClass;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Solves the program for shared clocks. Of all the combinations of their levels few are ever used, and few kinds of
 * interval need different ones. So it starts with the top phase and few groups. Round by round, the intervals that
 * would earn more in another phase at the current prices get that phase, and a group of their own.
 *
 * <p>This is column generation (Dantzig and Wolfe, 1960). Each round solves one program and prices every interval, which
 * gives a valid bound.
 */
public final class PhaseSearch {

    /** Most systems need under twenty; this ends one that goes on gaining next to nothing. */
    private static final int MOST_ROUNDS = 80;

    /** Up to so many pairs of job and interval, the whole program with phases takes about a second. */
    private static final int FEW_PAIRS = 8000;

    /** Up to this many visits, a phase found for one group is offered to all. */
    private static final int FEW_VISITS = 400;

    /** A group with so many takes no more that were found for others. */
    private static final int MOST_COMMON_PHASES = 16;

    /** For a group in one round. Each splits the group. */
    private static final int MOST_NEW_PHASES = 3;

    /** A round leaves alone the classes that together hold less than this part of the gap. */
    private static final double FOR_LATER = 1.0 / 16;
    /** A class joins a new phase that leaves no more than this part of its regret. */
    private static final double NEARLY_AS_GOOD = 0.2;

    /** A group's phases, and those that it has dropped. */
    private record Menu(List<int[]> phases, Set<String> dropped) {
        Menu copy() {
            return new Menu(new ArrayList<>(phases), new HashSet<>(dropped));
        }

        boolean add(int[] phase) {
            return phases.stream().noneMatch(other -> Arrays.equals(other, phase)) && phases.add(phase);
        }
    }

    private final Speeds speeds;
    private final double tolerance;
    private final long mostVisits;
    private final Budget budget;
    private Bundles bundles;
    private List<Menu> menus = new ArrayList<>();
    private Prices prices;
    /** The room for rounding in the search's own programs, as in {@link Relaxation}. */
    private double margin;

    private @Nullable Relaxation latest;

    /**
     * @param mostVisits groups are not split into a program larger than this
     */
    public PhaseSearch(Grouping grouping, Speeds speeds, double tolerance, long mostVisits, Budget budget) {
        this.speeds = speeds;
        this.tolerance = tolerance;
        this.mostVisits = mostVisits;
        this.budget = budget;
        bundles = new Bundles(grouping);
        prices = Prices.none(grouping.workload());
    }

    /** Searches until the program is within the tolerance of its bound, or time is up. */
    public PhaseSearch run() {
        Clocks free = Clocks.free(speeds.clusters(), grouping().workload().intervals());
        return run(Relaxation.on(bundles, speeds, free, budget), 0);
    }

    /**
     * The same from the program for a clock per core on these groups, whose prices are a good first guess. With the margin that
     * {@link #shares} will be asked for, they take no further program.
     */
    public PhaseSearch run(Relaxation guess, double searchMargin) {
        margin = searchMargin;
        int[] top = Clocks.topPhase(speeds);
        for (int group = 0; group < grouping().groups(); group++) {
            menus.add(new Menu(new ArrayList<>(List.of(top)), new HashSet<>()));
        }
        offer(guess, choosePhases(guess, classes(guess), tolerance / 2));
        search();
        return this;
    }

    /** Whether the program with every interval on its own is quickly solved. */
    public static boolean isSmall(Workload workload) {
        return workload.pairs() <= FEW_PAIRS;
    }

    /** Goes on with finer groups, and returns whether they were new and not too many. */
    public boolean refine(Grouping finer) {
        boolean changed = regroup(finer);
        if (changed) {
            search();
        }
        return changed;
    }

    private void search() {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            budget.progress("Choosing the shared clocks' levels", 1 - Math.pow(0.8, round));
            Relaxation relaxation = budget.attempt(
                            monitor -> Relaxation.solve(bundles, speeds, phases(), margin, monitor))
                    .orElse(null);
            if (relaxation == null) {
                return;
            }
            IntervalPricing classes = classes(relaxation);
            latest = relaxation;
            double gap = relaxation.cost() - relaxation.marginCost() - prices.estimate();
            if (gap <= tolerance) {
                dropUnused(relaxation);
                return;
            }
            Map<IntervalClass, int[]> choices =
                    choosePhases(relaxation, classes, Math.max(tolerance / 2, FOR_LATER * gap));
            boolean offered = offer(relaxation, choices);
            if (!regroup(splitByChoice(classes, choices)) && !offered) {
                return;
            }
        }
    }

    private List<List<int[]>> phases() {
        return menus.stream().map(menu -> List.copyOf(menu.phases)).toList();
    }

    /** Prices every interval, which raises the bound. */
    private IntervalPricing classes(Relaxation relaxation) {
        IntervalPricing classes = new IntervalPricing(relaxation, speeds).price(budget);
        prices = prices.orBetter(LowerBound.of(relaxation, speeds, classes), relaxation);
        return classes;
    }

    /** What the class could earn beyond what its group's phases do. */
    private double regret(Relaxation relaxation, IntervalClass alike) {
        double earned = 0;
        double time = 0;
        List<int[]> phases = menus.get(alike.group).phases;
        for (int phase = 0; phase < phases.size(); phase++) {
            double share = relaxation.share(alike.group, phase);
            earned += share > 0 ? share * alike.pricing.earnings(phases.get(phase)) : 0;
            time += share;
        }
        return (alike.earnings - (time > 0 ? earned / time : 0)) * (double) alike.length;
    }

    /** A better phase for each class, the worst off first, until the regrets that are left are bearable. */
    private Map<IntervalClass, int[]> choosePhases(Relaxation relaxation, IntervalPricing classes, double bearable) {
        Map<IntervalClass, Double> regrets = new HashMap<>();
        classes.all().forEach(alike -> regrets.put(alike, regret(relaxation, alike)));
        List<IntervalClass> worstFirst = new ArrayList<>(classes.all());
        worstFirst.sort(Comparator.comparingDouble(alike -> -regrets.getOrDefault(alike, 0.0) / alike.length));
        double left = worstFirst.stream()
                .mapToDouble(alike -> regrets.getOrDefault(alike, 0.0))
                .sum();
        Map<Integer, List<int[]>> wanted = new HashMap<>();
        Map<IntervalClass, int[]> choices = new LinkedHashMap<>();
        for (int at = 0; at < worstFirst.size() && left > bearable; at++) {
            IntervalClass alike = worstFirst.get(at);
            double regret = regrets.getOrDefault(alike, 0.0);
            choices.put(alike, choose(alike, regret, wanted.computeIfAbsent(alike.group, key -> new ArrayList<>())));
            left -= regret;
        }
        return choices;
    }

    /** One of the phases that its group already wants, if that serves the class; else its own best, which is added. */
    private static int[] choose(IntervalClass alike, double regret, List<int[]> wanted) {
        int[] nearest = alike.best;
        double least = Double.POSITIVE_INFINITY;
        for (int[] phase : wanted) {
            double loss = (alike.earnings - alike.pricing.earnings(phase)) * (double) alike.length;
            nearest = loss < least ? phase : nearest;
            least = Math.min(least, loss);
        }
        if (least <= NEARLY_AS_GOOD * regret || wanted.size() == MOST_NEW_PHASES) {
            return nearest;
        }
        wanted.add(alike.best);
        return alike.best;
    }

    /** Puts the chosen phases in place of unused ones, and returns whether any was new to its group. */
    private boolean offer(Relaxation relaxation, Map<IntervalClass, int[]> choices) {
        dropUnused(relaxation);
        boolean added = false;
        for (Map.Entry<IntervalClass, int[]> choice : choices.entrySet()) {
            added |= menus.get(choice.getKey().group).add(choice.getValue());
        }
        if (bundles.totalVisits() <= FEW_VISITS) {
            for (int[] phase : choices.values()) {
                menus.stream()
                        .filter(menu -> menu.phases.size() < MOST_COMMON_PHASES)
                        .forEach(menu -> menu.add(phase));
            }
        }
        return added;
    }

    private Grouping splitByChoice(IntervalPricing classes, Map<IntervalClass, int[]> choices) {
        // The classes of a group that chose the same phase hold the same array.
        Map<int[], Integer> numbers = new IdentityHashMap<>();
        choices.values().forEach(phase -> numbers.putIfAbsent(phase, numbers.size() + 1));
        return grouping().splitBy(interval -> numbers.getOrDefault(choices.get(classes.of(interval)), 0));
    }

    private boolean regroup(Grouping split) {
        Grouping coarser = grouping();
        Bundles finerBundles = Bundles.sparse(split);
        Grouping finer = finerBundles.grouping();
        if (finer.groups() == coarser.groups() || finerBundles.totalVisits() > mostVisits) {
            return false;
        }
        List<Menu> inherited = menus;
        menus = IntStream.range(0, finer.groups())
                .mapToObj(group ->
                        inherited.get(coarser.of(finer.firstInterval(group))).copy())
                .toList();
        bundles = finerBundles;
        return true;
    }

    /** Keeps large programs small. A phase is dropped only once, so the search cannot go round in circles. */
    private void dropUnused(Relaxation relaxation) {
        for (int group = 0; group < menus.size() && bundles.totalVisits() > FEW_VISITS; group++) {
            Menu menu = menus.get(group);
            for (int phase = menu.phases.size() - 1; phase >= 0 && menu.phases.size() > 1; phase--) {
                if (relaxation.share(group, phase) == 0 && menu.dropped.add(Arrays.toString(menu.phases.get(phase)))) {
                    menu.phases.remove(phase);
                }
            }
        }
    }

    public Grouping grouping() {
        return bundles.grouping();
    }

    /** Those with the highest bound so far. */
    public Prices prices() {
        return prices;
    }

    /**
     * An optimum, by group. A small system gets one with few phases. A large one gets the middle of all optima, in which
     * groups that are alike have the same phases.
     *
     * @param speeds those of this search, or ones that differ only in the tasks' work
     * @param margin room for rounding, as in {@link Relaxation}
     */
    public List<Map<List<Integer>, Double>> shares(Speeds speeds, double margin, Monitor monitor) {
        Relaxation relaxation = latest;
        if (relaxation == null || relaxation.bundles() != bundles || margin != this.margin || speeds != this.speeds) {
            // More work may need the top phase where the search has dropped it.
            menus.forEach(menu -> menu.add(Clocks.topPhase(speeds)));
            relaxation = Relaxation.solve(bundles, speeds, phases(), margin, monitor);
        }
        return isSmall(bundles.workload()) ? relaxation.fewPhaseShares(monitor) : relaxation.phaseShares();
    }
}
