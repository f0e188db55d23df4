package org.hms.scheduler;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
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
import org.jspecify.annotations.Nullable;

/** Decides feasibility, finds tables and checks them. Every method is thread-safe and deterministic. */
public final class Scheduler {
    /** The most jobs that a table may hold. */
    public static final int MAX_JOBS = 1_000_000;

    private Scheduler() {}

    /** Decides exactly whether the tasks fit and, if not, says why and names a remedy. Quick enough for an editor. */
    public static Analysis analyse(TaskSystem system, Monitor monitor) {
        throw new UnsupportedOperationException();
    }

    /** Every kind of remedy that works for an infeasible or too large system. Slower than {@link #analyse}. */
    public static List<Remedy> remedies(TaskSystem system, Monitor monitor) {
        throw new UnsupportedOperationException();
    }

    /** The largest wcet of one task, in whole ticks, with which the system fits; empty if none or no limit is known. */
    public static Optional<Rational> largestWcet(TaskSystem system, String task, Monitor monitor) {
        throw new UnsupportedOperationException();
    }

    /** A verified table of least energy. It decides feasibility itself, so no {@link #analyse} need come first. */
    public static Outcome solve(TaskSystem system) {
        return solve(system, Method.defaultFor(system.platform()), null, Monitor.NONE);
    }

    /**
     * A verified table by the given method.
     *
     * @param timeLimit after which the search for less energy stops and the best table so far is returned
     */
    public static Outcome solve(TaskSystem system, Method method, @Nullable Duration timeLimit, Monitor monitor) {
        throw new UnsupportedOperationException();
    }

    /** Checks any table against the system, in exact arithmetic. */
    public static Verification verify(TaskSystem system, Schedule schedule) {
        throw new UnsupportedOperationException();
    }

    /**
     * Streams the paper's linear program, whose optimum is the least energy in millijoules, idle energy included.
     *
     * @return why nothing was streamed, if the program is too large
     */
    public static Optional<Problem> linearProgram(TaskSystem system, ProgramSink sink) {
        throw new UnsupportedOperationException();
    }

    /** The levels that an optimal table may use: no mix of other levels and idling does their work more cheaply. */
    public static List<Level> usefulLevels(Cluster cluster) {
        throw new UnsupportedOperationException();
    }

    /** Fits a power curve to a cluster with at least {@link PowerFit#MIN_LEVELS} levels, all of positive power. */
    public static PowerFit fit(Platform platform, Cluster cluster) {
        throw new UnsupportedOperationException();
    }
}
