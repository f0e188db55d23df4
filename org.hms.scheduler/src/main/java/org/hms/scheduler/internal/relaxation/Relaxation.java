package org.hms.scheduler.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.lp.InteriorPoint;
import org.hms.scheduler.internal.lp.LinearProgram;
import org.hms.scheduler.internal.lp.Solution;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * LP-DVFS in compact form, on bundles and groups.
 *
 * <p>A column is a bundle's time on a cluster in one phase of a group (the paper's omega times h). Since energy
 * depends only on a job's total time at each level, level columns stand once per bundle. Where clocks are shared, a
 * group is cut into phases of variable length, each with one level per shared clock. Work may be left undone at a
 * high price, so the program is always feasible and has an interior, even at full load.
 */
public final class Relaxation {

    /** Far under the promised gap, so that the prices tell which columns the optima use. */
    private static final double TOLERANCE = 1e-9;

    /** Work left undone costs so many times the steepest level, far more than any way of doing it. */
    private static final double PENALTY = 2000;

    /** Giving up the margin costs this part of that. */
    private static final double MARGIN_PENALTY = 0.1;

    /** The size of the random costs that single out one vertex. */
    private static final double TIE_BREAK = 0.05;

    /** A phase with less of its group's time is the solver's noise. */
    private static final double SHORTEST_SHARE = 3e-8;

    private static final int NONE = -1;

    /** A row that keeps time within a part of a phase's length. */
    private record Within(int row, double part) {}

    private final Bundles bundles;
    private final Grouping grouping;
    private final Speeds speeds;
    private final List<List<int[]>> phases;
    private final double margin;
    private final int clusters;
    private final double unitPower;
    private final EliminationOrder elimination;
    private final LinearProgram program = new LinearProgram();
    /** By group, then phase times clusters plus cluster. */
    private final int[][] capacityRow;

    private final int[] lengthRow;
    private final int[][] lengthColumn;
    /** By group and phase. */
    private final List<List<List<Within>>> withinPhase = new ArrayList<>();

    private final int[] workRow;
    private final int[] shortfallColumn;
    /** By bundle and visit. */
    private final int[][] serialRow;
    /** By bundle, then visit times clusters plus cluster; of the last phase. */
    private final int[][] timeColumn;
    /** By bundle times clusters plus cluster: the column of the lowest level. */
    private final int[] levelColumn;

    private final Map<Bundles.Link, Integer> carryColumn = new LinkedHashMap<>();
    private @Nullable Solution solved;

    /**
     * @param phases by group, the phases that it may be cut into. They are laid out evenly over the group, so a bundle
     *     gets only its windows' part of each. With several phases the program's cost is therefore no bound.
     * @param margin this much more work per job where it fits, as room for rounding; more for a job of many intervals
     */
    public static Relaxation solve(
            Bundles bundles, Speeds speeds, List<List<int[]>> phases, double margin, Monitor monitor) {
        Relaxation relaxation = new Relaxation(bundles, speeds, phases, margin);
        relaxation.build(monitor);
        relaxation.solved = InteriorPoint.solve(relaxation.program, TOLERANCE, monitor);
        return relaxation;
    }

    private Solution solution() {
        return Objects.requireNonNull(solved);
    }

    private Relaxation(Bundles bundles, Speeds speeds, List<List<int[]>> phases, double margin) {
        this.bundles = bundles;
        this.speeds = speeds;
        this.phases = phases;
        this.margin = margin;
        grouping = bundles.grouping();
        clusters = speeds.clusters();
        unitPower = speeds.typicalPower();
        elimination = new EliminationOrder(bundles, rowsPerGroup());
        capacityRow = new int[grouping.groups()][];
        lengthRow = new int[grouping.groups()];
        lengthColumn = new int[grouping.groups()][];
        workRow = new int[bundles.count()];
        shortfallColumn = new int[bundles.count()];
        serialRow = new int[bundles.count()][];
        timeColumn = new int[bundles.count()][];
        levelColumn = new int[bundles.count() * clusters];
    }

    private void build(Monitor monitor) {
        for (int group = 0; group < grouping.groups(); group++) {
            addCapacities(group);
        }
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            monitor.check();
            addBundle(bundle);
        }
        bundles.links().forEach(this::addCarry);
        for (int group = 0; group < grouping.groups(); group++) {
            addPhaseLengths(group);
        }
    }

    /** The program for clocks that are already set; the grouping must keep different phases apart. */
    public static Relaxation on(Bundles bundles, Speeds speeds, Clocks clocks, Monitor monitor) {
        Grouping grouping = bundles.grouping();
        List<List<int[]>> phases = IntStream.range(0, grouping.groups())
                .mapToObj(group -> List.of(clocks.phase(grouping.firstInterval(group))))
                .toList();
        return solve(bundles, speeds, phases, 0, monitor);
    }

    /** About how many more rows a group has than a bundle, whose rows are by cluster only where it picks levels. */
    private double rowsPerGroup() {
        double mean = phases.stream().mapToInt(List::size).average().orElse(1);
        if (mean > 1) {
            return mean * (clusters + 1);
        }
        return phases.get(0).get(0)[0] == Clocks.FREE ? 1 : clusters;
    }

    private void addCapacities(int group) {
        int count = phases.get(group).size();
        capacityRow[group] = new int[count * clusters];
        withinPhase.add(new ArrayList<>());
        for (int phase = 0; phase < count; phase++) {
            for (int cluster = 0; cluster < clusters; cluster++) {
                double whole = (double) speeds.cores(cluster) * grouping.length(group);
                capacityRow[group][phase * clusters + cluster] =
                        program.atMost(count == 1 ? whole : 0, whole / count, elimination.ofGroup(group));
            }
            if (count > 1) {
                withinPhase.get(group).add(new ArrayList<>());
            }
        }
        double length = (double) grouping.length(group);
        lengthRow[group] = count == 1 ? NONE : program.equation(length, length, elimination.ofGroup(group) + 0.2);
    }

    private void addPhaseLengths(int group) {
        int count = withinPhase.get(group).size();
        lengthColumn[group] = new int[count];
        for (int phase = 0; phase < count; phase++) {
            lengthColumn[group][phase] =
                    program.linkingColumn(0, (double) grouping.length(group) / count, elimination.ofGroup(group) + 0.1);
            program.entry(lengthRow[group], 1);
            for (int cluster = 0; cluster < clusters; cluster++) {
                program.entry(capacityRow[group][phase * clusters + cluster], -speeds.cores(cluster));
            }
            withinPhase.get(group).get(phase).forEach(within -> program.entry(within.row, -within.part));
        }
    }

    private boolean picksLevels(int cluster) {
        return phases.get(0).get(0)[cluster] == Clocks.FREE
                && speeds.ladder(cluster).size() > 1;
    }

    private void addBundle(int bundle) {
        int task = bundles.task(bundle);
        double extra = extraWork(bundle);
        double size = bundles.members(bundle) * speeds.work(task) + extra;
        double order = elimination.ofBundle(bundle);
        workRow[bundle] = program.equation(bundles.released(bundle) * speeds.work(task) + extra, size, order);
        if (extra > 0) {
            int limit = program.atMost(extra, extra, LinearProgram.FIRST);
            program.column(MARGIN_PENALTY * penalty(task), extra);
            program.entry(limit, 1);
            program.entry(workRow[bundle], 1);
        }
        shortfallColumn[bundle] = program.column(penalty(task), size);
        program.entry(workRow[bundle], 1);
        double available = Math.max(1, (double) bundles.available(bundle));
        double typicalTime = Math.min(available, size / speeds.fastest(task)) / clusters;
        double longestTime = 0;
        int[] totalRow = new int[clusters];
        for (int cluster = 0; cluster < clusters; cluster++) {
            boolean usable = speeds.gain(task, cluster) > 0 && bundles.visits(bundle) > 0;
            totalRow[cluster] = usable && picksLevels(cluster) ? addLevels(bundle, cluster, typicalTime, order) : NONE;
            levelColumn[bundle * clusters + cluster] = totalRow[cluster] == NONE
                    ? NONE
                    : program.columns() - speeds.ladder(cluster).size();
            if (usable) {
                longestTime =
                        Math.max(longestTime, size * (1 + bundles.backlog(bundle)) / speeds.speed(task, cluster, 0));
            }
        }
        serialRow[bundle] = new int[bundles.visits(bundle)];
        timeColumn[bundle] = new int[bundles.visits(bundle) * clusters];
        for (int visit = 0; visit < bundles.visits(bundle); visit++) {
            double here = (double) bundles.available(bundle, visit);
            int group = bundles.group(bundle, visit);
            boolean impliedByPhases = lengthRow[group] != NONE;
            serialRow[bundle][visit] =
                    longestTime > here && !impliedByPhases ? program.atMost(here, here, LinearProgram.FIRST) : NONE;
            addTimes(bundle, visit, totalRow, typicalTime * here / available);
        }
    }

    private double extraWork(int bundle) {
        return bundles.members(bundle)
                * margin
                * (1 + Math.sqrt(bundles.workload().span(bundles.job(bundle))));
    }

    private double penalty(int task) {
        double steepest = 1;
        for (int cluster = 0; cluster < clusters; cluster++) {
            steepest = Math.max(
                    steepest,
                    speeds.powerFactor(task, cluster)
                            * speeds.ladder(cluster)
                                    .slope(speeds.ladder(cluster).top())
                            / unitPower);
        }
        return PENALTY * steepest / speeds.fastest(task);
    }

    private int addLevels(int bundle, int cluster, double typicalTime, double order) {
        SpeedLadder ladder = speeds.ladder(cluster);
        int total = program.equation(0, typicalTime, order);
        for (int level = 0; level < ladder.size(); level++) {
            program.column(
                    speeds.powerFactor(bundles.task(bundle), cluster) * ladder.leastPower(level) / unitPower,
                    typicalTime / ladder.size());
            program.entry(workRow[bundle], speeds.speed(bundles.task(bundle), cluster, level));
            program.entry(total, 1);
        }
        return total;
    }

    private void addTimes(int bundle, int visit, int[] totalRow, double typicalTime) {
        int task = bundles.task(bundle);
        int group = bundles.group(bundle, visit);
        int count = phases.get(group).size();
        for (int phase = 0; phase < count; phase++) {
            int within = count > 1 ? withinRow(bundle, visit, phase) : NONE;
            for (int cluster = 0; cluster < clusters; cluster++) {
                if (speeds.gain(task, cluster) == 0 || phases.get(group).get(phase)[cluster] == Clocks.SWITCHING) {
                    timeColumn[bundle][visit * clusters + cluster] = NONE;
                    continue;
                }
                int level = Math.max(0, phases.get(group).get(phase)[cluster]);
                boolean direct = totalRow[cluster] == NONE;
                double cost = direct
                        ? speeds.powerFactor(task, cluster)
                                * speeds.ladder(cluster).leastPower(level)
                                / unitPower
                        : 0;
                timeColumn[bundle][visit * clusters + cluster] = program.column(cost, typicalTime / count);
                program.entry(
                        direct ? workRow[bundle] : totalRow[cluster], direct ? speeds.speed(task, cluster, level) : -1);
                program.entry(serialRow[bundle][visit], 1);
                program.entry(within, 1);
                program.entry(capacityRow[group][phase * clusters + cluster], 1);
            }
        }
    }

    /** A job runs on one core at a time, so a bundle has no more of a phase than falls in its windows. */
    private int withinRow(int bundle, int visit, int phase) {
        int group = bundles.group(bundle, visit);
        double available = (double) bundles.available(bundle, visit);
        int row = program.atMost(0, available / phases.get(group).size(), LinearProgram.FIRST);
        withinPhase.get(group).get(phase).add(new Within(row, available / (double) grouping.length(group)));
        return row;
    }

    private void addCarry(Bundles.Link link, int jobs) {
        double work = jobs * speeds.work(bundles.task(link.from()));
        double most = work * bundles.backlog(link.from());
        int limit = program.atMost(most, most, LinearProgram.FIRST);
        carryColumn.put(link, program.column(0, work));
        program.entry(limit, 1);
        program.entry(workRow[link.from()], 1);
        program.entry(workRow[link.to()], -1);
    }

    public Bundles bundles() {
        return bundles;
    }

    /** What one more unit of the bundle's work would cost, in watts at speed 1. */
    public double price(int bundle) {
        return Math.max(0, solution().dual(workRow[bundle])) * unitPower;
    }

    /** What one more core in a group of one phase would save, in watts. */
    double corePrice(int group, int cluster) {
        return Math.max(0, -solution().dual(capacityRow[group][cluster])) * unitPower;
    }

    /** What a longer window in the visited group would save, in watts. */
    private double windowValue(int bundle, int visit) {
        return Math.max(0, -solution().dual(serialRow[bundle][visit])) * unitPower;
    }

    /** By group, the phases of the middle of all optima with their shares of its time. */
    List<Map<List<Integer>, Double>> phaseShares() {
        return phaseShares(solution());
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
        double[] preference = new double[program.columns()];
        for (int group = 0; group < middle.size(); group++) {
            for (int phase = 0; phase < lengthColumn[group].length; phase++) {
                preference[lengthColumn[group][phase]] =
                        1 - use.getOrDefault(key(group, phase), 0.0) + TIE_BREAK * ties.nextDouble();
            }
        }
        return phaseShares(solution().preferring(column -> preference[column], TOLERANCE, monitor));
    }

    /** The part of the group's time that the phase has; 0 if no optimum uses it. */
    double share(int group, int phase) {
        if (lengthRow[group] == NONE) {
            return 1;
        }
        int column = lengthColumn[group][phase];
        return solution().isUsed(column) ? solution().value(column) / (double) grouping.length(group) : 0;
    }

    private List<Integer> key(int group, int phase) {
        return Arrays.stream(phases.get(group).get(phase)).boxed().toList();
    }

    private List<Map<List<Integer>, Double>> phaseShares(Solution point) {
        List<Map<List<Integer>, Double>> byGroup = new ArrayList<>();
        for (int group = 0; group < lengthColumn.length; group++) {
            Map<List<Integer>, Double> shares = new LinkedHashMap<>();
            for (int phase = 0; phase < lengthColumn[group].length; phase++) {
                // A phase that only the margin calls for is very short, and must not be taken for noise.
                double length = point.value(lengthColumn[group][phase]);
                if (point.isUsed(lengthColumn[group][phase])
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
        return solution().cost() * unitPower;
    }

    /** The part of that cost that goes on the margin. */
    double marginCost() {
        return IntStream.range(0, bundles.count())
                .mapToDouble(bundle -> extraWork(bundle)
                        * Math.min(price(bundle), MARGIN_PENALTY * penalty(bundles.task(bundle)) * unitPower))
                .sum();
    }

    /** The work left undone beyond the solver's noise. */
    public double shortfall() {
        return Arrays.stream(shortfallColumn)
                .filter(solution()::isUsed)
                .mapToDouble(solution()::value)
                .sum();
    }

    /** The most work that a job of the task leaves undone. */
    public double shortfall(int task) {
        return IntStream.range(0, bundles.count())
                .filter(bundle -> bundles.task(bundle) == task && solution().isUsed(shortfallColumn[bundle]))
                .mapToDouble(bundle -> solution().value(shortfallColumn[bundle]) / bundles.members(bundle))
                .max()
                .orElse(0);
    }

    /** How much a bundle's time on a cluster in a group is disliked, from about -1 to 1. */
    public interface TieBreak {
        double of(int bundle, int group, int cluster);
    }

    /** The solution of a program with one phase per group: the middle of all optima. */
    public Allocation allocation() {
        return allocation(solution());
    }

    /** An optimum at a vertex, and so with few pieces, chosen by solving the program again for the least tieBreak. */
    public Allocation allocation(TieBreak tieBreak, Monitor monitor) {
        double[] preference =
                new Random(1).doubles(program.columns(), 0, TIE_BREAK).toArray();
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            for (int place = 0; place < timeColumn[bundle].length; place++) {
                if (timeColumn[bundle][place] != NONE) {
                    preference[timeColumn[bundle][place]] +=
                            tieBreak.of(bundle, bundles.group(bundle, place / clusters), place % clusters);
                }
            }
        }
        return allocation(solution().preferring(column -> preference[column], TOLERANCE, monitor));
    }

    private Allocation allocation(Solution point) {
        Allocation allocation = new Allocation(bundles, clusters);
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            for (int visit = 0; visit < bundles.visits(bundle); visit++) {
                for (int cluster = 0; cluster < clusters; cluster++) {
                    int column = timeColumn[bundle][visit * clusters + cluster];
                    if (column != NONE && (solution().isUsed(column) || point.isUsed(column))) {
                        allocation.allow(bundle, visit, cluster, point.isUsed(column) ? point.value(column) : 0);
                    }
                }
                if (solution().isTight(serialRow[bundle][visit])) {
                    allocation.forbidPause(bundle, visit, windowValue(bundle, visit));
                }
            }
            for (int cluster = 0; cluster < clusters; cluster++) {
                readLevels(allocation, point, bundle, cluster);
            }
        }
        for (int group = 0; group < grouping.groups(); group++) {
            for (int cluster = 0; cluster < clusters; cluster++) {
                boolean full = solution().isTight(capacityRow[group][cluster]);
                allocation.setCorePrice(group, cluster, full ? corePrice(group, cluster) : 0);
            }
        }
        carryColumn.forEach((link, column) -> allocation.setCarried(
                link, point.value(column) / bundles.links().getOrDefault(link, 1)));
        return allocation;
    }

    private void readLevels(Allocation allocation, Solution point, int bundle, int cluster) {
        SpeedLadder ladder = speeds.ladder(cluster);
        int first = levelColumn[bundle * clusters + cluster];
        double[] time = new double[first == NONE ? 0 : ladder.size()];
        Arrays.setAll(
                time, level -> solution().isUsed(first + level) ? Math.max(1e-100, point.value(first + level)) : 0);
        if (!allocation.setLevels(bundle, cluster, ladder, time)) {
            int level = speeds.bestLevel(bundles.task(bundle), cluster, price(bundle));
            allocation.setLevels(bundle, cluster, level, level, ladder.ratio(level));
        }
    }
}
