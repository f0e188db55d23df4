package org.hms.scheduler.internal.relaxation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.lp.LinearProgram;
import org.hms.scheduler.model.Monitor;

/**
 * LP-DVFS in compact form, on bundles and groups.
 *
 * <p>A column is a bundle's time on a cluster in one phase of a group (the paper's omega times h). Since energy
 * depends only on a job's total time at each level, level columns stand once per bundle. Where clocks are shared, a
 * group is cut into phases of variable length, each with one level per shared clock. Work may be left undone at a
 * high price, so the program is always feasible and has an interior, even at full load.
 */
final class CompactProgram {
    /** Work left undone costs so many times the steepest level, far more than any way of doing it. */
    private static final double PENALTY = 2000;

    /** Giving up the margin costs this part of that. */
    private static final double MARGIN_PENALTY = 0.1;

    static final int NONE = -1;

    /** A row that keeps time within a part of a phase's length. */
    private record Within(int row, double part) {}

    /** By group, then phase times clusters plus cluster. */
    final int[][] capacityRow;

    final int[] lengthRow;
    final int[][] lengthColumn;
    final int[] workRow;
    final int[] shortfallColumn;
    /** By bundle and visit. */
    final int[][] serialRow;
    /** By bundle, then visit times clusters plus cluster; of the last phase. */
    final int[][] timeColumn;
    /** By bundle times clusters plus cluster: the column of the lowest level. */
    final int[] levelColumn;

    final Map<Bundles.Link, Integer> carryColumn = new LinkedHashMap<>();
    final double unitPower;
    final List<List<int[]>> phases;
    final LinearProgram program = new LinearProgram();

    private final Bundles bundles;
    private final Grouping grouping;
    private final Speeds speeds;
    private final int clusters;
    private final double margin;
    private final EliminationOrder elimination;
    /** By group and phase. */
    private final List<List<List<Within>>> withinPhase = new ArrayList<>();

    CompactProgram(Bundles bundles, Speeds speeds, List<List<int[]>> phases, double margin) {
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

    void build(Monitor monitor) {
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
            program.column(marginPenalty(task), extra);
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

    double extraWork(int bundle) {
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

    /** What it costs to give up a unit of the margin. */
    double marginPenalty(int task) {
        return MARGIN_PENALTY * penalty(task);
    }
}
