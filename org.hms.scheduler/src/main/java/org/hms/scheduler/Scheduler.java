package org.hms.scheduler;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.feasibility.Feasibility;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerFit;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.ProgramSink;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.model.Verification;
import org.hms.scheduler.partition.PaperProgram;
import org.hms.scheduler.power.CurveFit;
import org.hms.scheduler.solving.Solver;
import org.hms.scheduler.sporadic.Reservations;
import org.hms.scheduler.verification.Verifier;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Limits;
import org.hms.scheduler.workload.SpeedLadder;
import org.jspecify.annotations.Nullable;

/** Decides feasibility, finds tables and checks them. Every method is thread-safe and deterministic. */
public final class Scheduler {
    /** The most jobs that a table may hold. */
    public static final int MAX_JOBS = Limits.MAX_JOBS;

    private Scheduler() {}

    /** Decides exactly whether the tasks fit and, if not, says why and names a remedy. Quick enough for an editor. */
    public static Analysis decide(TaskSystem system, Monitor monitor) {
        return Feasibility.analyse(system, false, monitor);
    }

    /** Like {@link #decide}, but goes on to find the headroom itself, where that leaves only a bound on it. */
    public static Analysis analyse(TaskSystem system, Monitor monitor) {
        return Feasibility.analyse(system, true, monitor);
    }

    /** Every kind of remedy that works for an infeasible or too large system. Slower than {@link #decide}. */
    public static List<Remedy> remedies(TaskSystem system, Monitor monitor) {
        return Feasibility.remedies(system, monitor);
    }

    /** The largest wcet of one task, in whole ticks, with which the system fits; empty if none or no limit is known. */
    public static Optional<Rational> largestWcet(TaskSystem system, String task, Monitor monitor) {
        return system.task(task)
                .flatMap(found -> Feasibility.largestWcet(system, system.tasks().indexOf(found), monitor));
    }

    /** A verified table of least energy. It decides feasibility itself, so no {@link #decide} need come first. */
    public static Outcome solve(TaskSystem system) {
        return solve(system, Method.defaultFor(system.platform()), null, Monitor.NONE);
    }

    /**
     * A verified table by the given method.
     *
     * @param timeLimit after which the search for less energy stops and the best table so far is returned
     */
    public static Outcome solve(TaskSystem system, Method method, @Nullable Duration timeLimit, Monitor monitor) {
        return new Solver(system, method, new Budget(monitor, timeLimit)).solve();
    }

    /** Checks any table against the system, in exact arithmetic. */
    public static Verification verify(TaskSystem system, Schedule schedule) {
        return Verifier.verify(system, schedule);
    }

    /**
     * Streams the paper's linear program, whose optimum is the least energy in millijoules, idle energy included.
     *
     * @return why nothing was streamed, if the program is too large
     */
    public static Optional<Problem> linearProgram(TaskSystem system, ProgramSink sink) {
        if (Limits.exceeded(system).isPresent()) {
            return decide(system, Monitor.NONE).problems().stream()
                    .filter(problem -> problem.code().equals(Problem.TOO_LARGE))
                    .findFirst();
        }
        return PaperProgram.stream(Reservations.relaxed(system), sink);
    }

    /** The levels that an optimal table may use: no mix of other levels and idling does their work more cheaply. */
    public static List<Level> usefulLevels(Cluster cluster) {
        return List.copyOf(SpeedLadder.hull(cluster.levels(), cluster.idlePower(), true));
    }

    /** Fits a power curve to a cluster with at least {@link PowerFit#MIN_LEVELS} levels, all of positive power. */
    public static PowerFit fit(Platform platform, Cluster cluster) {
        return CurveFit.fit(platform, cluster);
    }
}
