package org.hms.scheduler.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.lp.InteriorPoint;
import org.hms.scheduler.internal.lp.Solution;
import org.hms.scheduler.model.Monitor;

/** A solved {@link CompactProgram}: its prices, its phases and its allocation. */
public final class Relaxation {

    /** Far under the promised gap, so that the prices tell which columns the optima use. */
    private static final double TOLERANCE = 1e-9;

    /** The samples of a range are so alike that it takes this to tell the best from its neighbours. */
    private static final double RANGE_TOLERANCE = 5e-11;

    /** The size of the random costs that single out one vertex. */
    private static final double TIE_BREAK = 0.05;

    /** A phase with less of its group's time is the solver's noise. */
    private static final double SHORTEST_SHARE = 3e-8;

    private final Bundles bundles;
    private final Grouping grouping;
    private final Speeds speeds;

    private final int clusters;

    private final CompactProgram compact;
    private final Solution solution;

    /**
     * @param phases by group, the phases that it may be cut into. They are laid out evenly over the group, so a bundle
     *     gets only its windows' part of each. With several phases the program's cost is therefore no bound.
     * @param margin this much more work per job where it fits, as room for rounding; more for a job of many intervals
     */
    public static Relaxation solve(
            Bundles bundles, Speeds speeds, List<List<int[]>> phases, double margin, Monitor monitor) {
        CompactProgram compact = new CompactProgram(bundles, speeds, phases, margin);
        compact.build(monitor);
        boolean hasRange = IntStream.range(0, speeds.clusters())
                .anyMatch(cluster -> speeds.ladder(cluster).isContinuous());
        Solution solution = InteriorPoint.solve(compact.program, hasRange ? RANGE_TOLERANCE : TOLERANCE, monitor);
        return new Relaxation(bundles, speeds, compact, solution);
    }

    private Relaxation(Bundles bundles, Speeds speeds, CompactProgram compact, Solution solution) {
        this.bundles = bundles;
        this.speeds = speeds;
        this.compact = compact;
        this.solution = solution;
        grouping = bundles.grouping();
        clusters = speeds.clusters();
    }

    /** The program for clocks that are already set; the grouping must keep different phases apart. */
    public static Relaxation on(Bundles bundles, Speeds speeds, Clocks clocks, Monitor monitor) {
        Grouping grouping = bundles.grouping();
        List<List<int[]>> phases = IntStream.range(0, grouping.groups())
                .mapToObj(group -> List.of(clocks.phase(grouping.firstInterval(group))))
                .toList();
        return solve(bundles, speeds, phases, 0, monitor);
    }

    public Bundles bundles() {
        return bundles;
    }

    /** What one more unit of the bundle's work would cost, in watts at speed 1. */
    public double price(int bundle) {
        return Math.max(0, solution.dual(compact.workRow[bundle])) * compact.unitPower;
    }

    /** What one more core in a group of one phase would save, in watts. */
    double corePrice(int group, int cluster) {
        return Math.max(0, -solution.dual(compact.capacityRow[group][cluster])) * compact.unitPower;
    }

    /** What a longer window in the visited group would save, in watts. */
    private double windowValue(int bundle, int visit) {
        return Math.max(0, -solution.dual(compact.serialRow[bundle][visit])) * compact.unitPower;
    }

    /** By group, the phases of the middle of all optima with their shares of its time. */
    List<Map<List<Integer>, Double>> phaseShares() {
        return phaseShares(solution);
    }

    /** The same for an optimum with few phases. It favours those used most overall. */
    List<Map<List<Integer>, Double>> fewPhaseShares(Monitor monitor) {
        Map<List<Integer>, Double> use = new HashMap<>();
        List<Map<List<Integer>, Double>> middle = phaseShares();
        for (int group = 0; group < middle.size(); group++) {
            double weight = (double) grouping.length(group)
                    / (double) bundles.workload().horizon();
            middle.get(group).forEach((phase, share) -> use.merge(phase, share * weight, Double::sum));
        }
        if (middle.stream().allMatch(shares -> shares.size() == 1)) {
            return middle;
        }
        Random ties = new Random(1);
        double[] preference = new double[compact.program.columns()];
        for (int group = 0; group < middle.size(); group++) {
            for (int phase = 0; phase < compact.lengthColumn[group].length; phase++) {
                preference[compact.lengthColumn[group][phase]] =
                        1 - use.getOrDefault(key(group, phase), 0.0) + TIE_BREAK * ties.nextDouble();
            }
        }
        return phaseShares(solution.preferring(column -> preference[column], TOLERANCE, monitor));
    }

    /** The part of the group's time that the phase has; 0 if no optimum uses it. */
    double share(int group, int phase) {
        if (compact.lengthRow[group] == CompactProgram.NONE) {
            return 1;
        }
        int column = compact.lengthColumn[group][phase];
        return solution.isUsed(column) ? solution.value(column) / (double) grouping.length(group) : 0;
    }

    private List<Integer> key(int group, int phase) {
        return Arrays.stream(compact.phases.get(group).get(phase)).boxed().toList();
    }

    private List<Map<List<Integer>, Double>> phaseShares(Solution point) {
        List<Map<List<Integer>, Double>> byGroup = new ArrayList<>();
        for (int group = 0; group < compact.lengthColumn.length; group++) {
            Map<List<Integer>, Double> shares = new LinkedHashMap<>();
            for (int phase = 0; phase < compact.lengthColumn[group].length; phase++) {
                // A phase that only the margin calls for is very short, and must not be taken for noise.
                double length = point.value(compact.lengthColumn[group][phase]);
                if (point.isUsed(compact.lengthColumn[group][phase])
                        || length > Math.max(1, SHORTEST_SHARE * (double) grouping.length(group))) {
                    shares.put(key(group, phase), length / (double) grouping.length(group));
                }
            }
            byGroup.add(shares.isEmpty() ? Map.of(key(group, 0), 1.0) : shares);
        }
        return byGroup;
    }

    /** The energy above idle, penalties included, in watts times time units. */
    public double cost() {
        return solution.cost() * compact.unitPower;
    }

    /** The part of that cost that goes on the margin. */
    double marginCost() {
        return IntStream.range(0, bundles.count())
                .mapToDouble(bundle -> compact.extraWork(bundle)
                        * Math.min(price(bundle), compact.marginPenalty(bundles.task(bundle)) * compact.unitPower))
                .sum();
    }

    /** The work left undone beyond the solver's noise. */
    public double shortfall() {
        return Arrays.stream(compact.shortfallColumn)
                .filter(solution::isUsed)
                .mapToDouble(solution::value)
                .sum();
    }

    /** The most work that a job of the task leaves undone. */
    public double shortfall(int task) {
        return IntStream.range(0, bundles.count())
                .filter(bundle -> bundles.task(bundle) == task && solution.isUsed(compact.shortfallColumn[bundle]))
                .mapToDouble(bundle -> solution.value(compact.shortfallColumn[bundle]) / bundles.members(bundle))
                .max()
                .orElse(0);
    }

    /** How much a bundle's time on a cluster in a group is disliked, from about -1 to 1. */
    public interface TieBreak {
        double of(int bundle, int group, int cluster);
    }

    /** The solution of a program with one phase per group: the middle of all optima. */
    public Allocation allocation() {
        return allocation(solution);
    }

    /** An optimum at a vertex, and so with few pieces, chosen by solving the program again for the least tieBreak. */
    public Allocation allocation(TieBreak tieBreak, Monitor monitor) {
        double[] preference =
                new Random(1).doubles(compact.program.columns(), 0, TIE_BREAK).toArray();
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            for (int place = 0; place < compact.timeColumn[bundle].length; place++) {
                if (compact.timeColumn[bundle][place] != CompactProgram.NONE) {
                    preference[compact.timeColumn[bundle][place]] +=
                            tieBreak.of(bundle, bundles.group(bundle, place / clusters), place % clusters);
                }
            }
        }
        return allocation(solution.preferring(column -> preference[column], TOLERANCE, monitor));
    }

    private Allocation allocation(Solution point) {
        Allocation allocation = new Allocation(bundles, clusters);
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            for (int visit = 0; visit < bundles.visits(bundle); visit++) {
                for (int cluster = 0; cluster < clusters; cluster++) {
                    int column = compact.timeColumn[bundle][visit * clusters + cluster];
                    if (column != CompactProgram.NONE && (solution.isUsed(column) || point.isUsed(column))) {
                        allocation.allow(bundle, visit, cluster, point.isUsed(column) ? point.value(column) : 0);
                    }
                }
                if (solution.isTight(compact.serialRow[bundle][visit])) {
                    allocation.forbidPause(bundle, visit, windowValue(bundle, visit));
                }
            }
            for (int cluster = 0; cluster < clusters; cluster++) {
                readLevels(allocation, point, bundle, cluster);
            }
        }
        for (int group = 0; group < grouping.groups(); group++) {
            for (int cluster = 0; cluster < clusters; cluster++) {
                boolean full = solution.isTight(compact.capacityRow[group][cluster]);
                allocation.setCorePrice(group, cluster, full ? corePrice(group, cluster) : 0);
            }
        }
        compact.carryColumn.forEach((link, column) -> allocation.setCarried(
                link, point.value(column) / bundles.links().getOrDefault(link, 1)));
        return allocation;
    }

    private void readLevels(Allocation allocation, Solution point, int bundle, int cluster) {
        SpeedLadder ladder = speeds.ladder(cluster);
        int first = compact.levelColumn[bundle * clusters + cluster];
        double[] time = new double[first == CompactProgram.NONE ? 0 : ladder.size()];
        Arrays.setAll(time, level -> solution.isUsed(first + level) ? Math.max(1e-100, point.value(first + level)) : 0);
        if (!allocation.setLevels(bundle, cluster, ladder, time)) {
            int level = speeds.bestLevel(bundles.task(bundle), cluster, price(bundle));
            allocation.setLevels(bundle, cluster, level, level, ladder.ratio(level));
        }
    }
}
