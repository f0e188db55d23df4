package org.hms.scheduler.internal.reference.minlp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.lp.LinearProgram;

/**
 * MINLP-DVFS as a mixed-integer linear program. Each interval is cut into steps of variable length, and in each step a
 * binary says whether a job runs at a level of a cluster.
 *
 * <p>The product of a step's length and a binary (the paper's h times a) is a column of its own, at most both. Cores of
 * a cluster are alike, so a count replaces the paper's index k. An interval with n active jobs gets n + 1 steps: by
 * Caratheodory's theorem that many realise any work for each job in the given time, where the paper's M does not.
 */
final class MinorGrid {
    /** A job at a level of a cluster in a step, and the column of its time there. */
    record Option(int job, int cluster, int level, int column) {}

    /** A step of an interval, the column of its length, and its options. */
    record Step(int interval, int column, List<Option> options) {}

    final LinearProgram program = new LinearProgram();
    final BitSet binary = new BitSet();
    final List<Step> steps = new ArrayList<>();
    /** By job, the column of the work that it carries over, or -1. */
    final int[] carryColumn;

    private final Workload workload;
    private final Speeds speeds;
    private final Offer offer;
    private final int[] workRow;

    /** The levels that a job may use on a cluster. */
    interface Offer {
        int[] levels(int job, int cluster);
    }

    MinorGrid(Workload workload, Speeds speeds, Offer offer, double margin) {
        this.workload = workload;
        this.speeds = speeds;
        this.offer = offer;
        workRow = new int[workload.jobs()];
        carryColumn = new int[workload.jobs()];
        for (int job = 0; job < workRow.length; job++) {
            double work = speeds.work(workload.task(job)) + margin;
            workRow[job] = program.equation(workload.bringsWork(job) ? work : 0, work, 0);
        }
        List<List<Integer>> active = workload.activeJobs();
        for (int job = 0; job < workRow.length; job++) {
            carryColumn[job] = workload.backlog(job) == 0 ? -1 : addCarry(job);
        }
        for (int interval = 0; interval < active.size(); interval++) {
            double length = (double) workload.length(interval);
            int lengthRow = active.get(interval).isEmpty() ? -1 : program.atMost(length, length, 0);
            for (int step = 0; lengthRow >= 0 && step <= active.get(interval).size(); step++) {
                addStep(interval, active.get(interval), lengthRow);
            }
        }
    }

    /** The number of binaries, without building anything. */
    static long binaries(Workload workload, Speeds speeds, Offer offer) {
        int[] active = workload.activeCounts();
        long count = 0;
        for (int job = 0; job < workload.jobs(); job++) {
            long options = 0;
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                options += offer.levels(job, cluster).length;
            }
            for (int step = 0; step < workload.span(job); step++) {
                count += options * (active[workload.interval(job, step)] + 1);
            }
        }
        return count;
    }

    private int addCarry(int job) {
        double most = workload.backlog(job) * speeds.work(workload.task(job));
        int limit = program.atMost(most, most, 0);
        int column = program.column(0, most);
        program.entry(limit, 1);
        program.entry(workRow[job], 1);
        program.entry(workRow[workload.next(job)], -1);
        return column;
    }

    private void addStep(int interval, List<Integer> jobs, int lengthRow) {
        double length = (double) workload.length(interval);
        Map<Integer, Double> withinStep = new LinkedHashMap<>();
        int[] busyRow = new int[speeds.clusters()];
        int[] coresRow = new int[speeds.clusters()];
        // By shared clock and level: the row that lets jobs run only at the level that the clock has.
        Map<List<Integer>, Integer> clockRows = new LinkedHashMap<>();
        for (int cluster = 0; cluster < busyRow.length; cluster++) {
            busyRow[cluster] = program.atMost(0, length, 0);
            withinStep.put(busyRow[cluster], (double) -speeds.cores(cluster));
            coresRow[cluster] = program.atMost(speeds.cores(cluster), 1, 0);
        }
        List<Option> options = new ArrayList<>();
        for (int job : jobs) {
            int serialRow = program.atMost(0, length, 0);
            withinStep.put(serialRow, -1.0);
            int oneCoreRow = program.atMost(1, 1, 0);
            for (int cluster = 0; cluster < busyRow.length; cluster++) {
                for (int level : offer.levels(job, cluster)) {
                    int clockRow = speeds.isShared(cluster)
                            ? clockRows.computeIfAbsent(List.of(cluster, level), key -> program.atMost(0, 1, 0))
                            : -1;
                    double speed = speeds.speed(workload.task(job), cluster, level);
                    int productRow = program.atMost(0, length, 0);
                    binary.set(program.column(0, 1));
                    program.entry(productRow, -length);
                    program.entry(oneCoreRow, 1);
                    program.entry(coresRow[cluster], 1);
                    program.entry(clockRow, 1);
                    options.add(new Option(
                            job,
                            cluster,
                            level,
                            program.column(
                                    speeds.powerFactor(workload.task(job), cluster)
                                            * speeds.ladder(cluster).power(level)
                                            / speeds.typicalPower(),
                                    length)));
                    program.entry(productRow, 1);
                    program.entry(serialRow, 1);
                    program.entry(busyRow[cluster], 1);
                    program.entry(workRow[job], speed);
                }
            }
        }
        addClocks(clockRows);
        steps.add(new Step(interval, program.column(0, length), options));
        program.entry(lengthRow, 1);
        withinStep.forEach(program::entry);
    }

    private void addClocks(Map<List<Integer>, Integer> clockRows) {
        Map<Integer, Integer> oneLevelRows = new HashMap<>();
        clockRows.forEach((level, row) -> {
            int oneLevelRow = oneLevelRows.computeIfAbsent(level.get(0), cluster -> program.atMost(1, 1, 0));
            binary.set(program.column(0, 1));
            program.entry(oneLevelRow, 1);
            program.entry(row, -speeds.cores(level.get(0)));
        });
    }
}
