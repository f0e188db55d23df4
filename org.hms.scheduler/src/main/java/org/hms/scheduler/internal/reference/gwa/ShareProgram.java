package org.hms.scheduler.internal.reference.gwa;

import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.lp.InteriorPoint;
import org.hms.scheduler.internal.lp.LinearProgram;
import org.hms.scheduler.internal.lp.Simplex;
import org.hms.scheduler.internal.lp.Solution;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The program of the GWA baselines. A column is the part of its window that a task spends at one level of a machine
 * (the paper's delta); together they make up the task's density. As in the paper, a cluster must hold all tasks'
 * shares at once, and a task draws power only in its windows. Work may be left undone at a high price.
 */
final class ShareProgram {

    /** Work left undone costs so many times the usual, far more than any way of doing it. */
    private static final double PENALTY = 2000;

    /** Far under the promised gap. */
    private static final double TOLERANCE = 1e-9;

    /** ojAlgo's simplex method is slow beyond this. */
    private static final int MOST_SIMPLEX_COLUMNS = 600;

    final LinearProgram program = new LinearProgram();

    private final Specification system;
    private final Speeds speeds;
    private final int[] workRow;
    private final int[] serialRow;
    private final int[] shortfallColumn;
    /** The part of the horizon that lies in each task's windows. */
    private final double[] presence;

    private final double[] density;

    ShareProgram(Specification system, Speeds speeds) {
        this.system = system;
        this.speeds = speeds;
        int tasks = system.tasks().size();
        workRow = new int[tasks];
        serialRow = new int[tasks];
        shortfallColumn = new int[tasks];
        presence = new double[tasks];
        density = new double[tasks];
        Rational horizon = system.horizon();
        for (int index = 0; index < tasks; index++) {
            Task task = system.tasks().get(index);
            density[index] = task.density().toDouble();
            presence[index] = task.deadline()
                    .over(task.kind() == Task.Kind.SINGLE ? horizon : task.period())
                    .toDouble();
            serialRow[index] = program.atMost(1, 1, LinearProgram.FIRST);
            workRow[index] = program.equation(density[index], density[index], LinearProgram.FIRST);
            shortfallColumn[index] = program.column(PENALTY / speeds.fastest(index), density[index]);
            program.entry(workRow[index], 1);
        }
    }

    /** Adds a column per task for a level whose cores are the given row. Returns them by task, -1 where it may not run. */
    int[] addLevel(int clusterIndex, Level level, int capacityRow) {
        Cluster cluster = system.platform().clusters().get(clusterIndex);
        double ratio = level.frequency().over(cluster.topFrequency()).toDouble();
        double cost = level.power().minus(cluster.idlePower()).toDouble() / speeds.typicalPower();
        int[] columns = new int[workRow.length];
        for (int task = 0; task < columns.length; task++) {
            double speed = speeds.gain(task, clusterIndex) * ratio;
            columns[task] = speed == 0
                    ? -1
                    : program.column(
                            cost * presence[task] * speeds.powerFactor(task, clusterIndex),
                            Math.min(1, density[task] / speed) / 4);
            if (speed > 0) {
                program.entry(workRow[task], speed);
                program.entry(serialRow[task], 1);
                program.entry(capacityRow, 1);
            }
        }
        return columns;
    }

    /** A vertex where the program is small, which gives fewer slices. */
    Solution solveToVertex(Monitor monitor) {
        Optional<Solution> vertex =
                program.columns() <= MOST_SIMPLEX_COLUMNS ? Simplex.solve(program) : Optional.empty();
        return vertex.filter(this::doesAllWork).orElseGet(() -> {
            double[] ties = new Random(1).doubles(program.columns()).toArray();
            return solve(monitor).preferring(column -> ties[column], TOLERANCE, monitor);
        });
    }

    Solution solve(Monitor monitor) {
        return InteriorPoint.solve(program, TOLERANCE, monitor);
    }

    boolean doesAllWork(Solution solution) {
        return solution.isFeasible()
                && IntStream.range(0, density.length)
                        .allMatch(task -> solution.value(shortfallColumn[task]) <= 1e-7 * density[task]);
    }
}
