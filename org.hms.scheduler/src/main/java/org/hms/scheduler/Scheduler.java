package org.hms.scheduler;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.scheduler.internal.check.ChangeRule;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.modes.ModeSolver;
import org.hms.scheduler.internal.reference.fit.CurveFit;
import org.hms.scheduler.internal.relaxation.PaperProgram;
import org.hms.scheduler.internal.review.Revision;
import org.hms.scheduler.internal.review.RoomSearch;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.internal.verdicts.Solver;
import org.hms.scheduler.internal.verdicts.Verdicts;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesAudit;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerFit;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.ProgramSink;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Room;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/** Decides feasibility, finds tables and checks them. Every method is thread-safe and deterministic. */
public final class Scheduler {
    /** The most jobs that a table may hold. */
    public static final int MAX_JOBS = Limits.MAX_JOBS;

    private Scheduler() {}

    /** Decides exactly whether the tasks fit and, if not, says why and names a remedy. Quick enough for an editor. */
    public static Analysis decide(TaskSystem system, Monitor monitor) {
        return Feasibility.analyse(Specification.of(system), false, monitor);
    }

    /** Like {@link #decide}, but goes on to find the headroom itself, where that leaves only a bound on it. */
    public static Analysis analyse(TaskSystem system, Monitor monitor) {
        return Feasibility.analyse(Specification.of(system), true, monitor);
    }

    /** Every kind of remedy that works for an infeasible or too large system. Slower than {@link #decide}. */
    public static List<Remedy> remedies(TaskSystem system, Monitor monitor) {
        return Feasibility.remedies(Specification.of(system), monitor);
    }

    /** The largest wcet of one task, in whole ticks, with which the system fits; empty if none or no limit is known. */
    public static Optional<Rational> largestWcet(TaskSystem system, String task, Monitor monitor) {
        return system.task(task)
                .flatMap(found -> Feasibility.largestWcet(
                        Specification.of(system), system.tasks().indexOf(found), monitor));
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
        return solve(Specification.of(system), method, timeLimit, monitor).outcome();
    }

    /** A verified table of least energy that keeps every rule, with its sleeps and the proof of its bound. */
    public static Result solve(Specification specification) {
        return solve(specification, Method.defaultFor(specification.platform()), null, Monitor.NONE);
    }

    /**
     * The same by the given method. One that cannot honour a rule refuses it with {@link Problem#METHOD}.
     *
     * @param timeLimit at which the search stops, with the best table so far if it has found any
     */
    public static Result solve(
            Specification specification, Method method, @Nullable Duration timeLimit, Monitor monitor) {
        return new Solver(specification, method, new Budget(monitor, timeLimit)).solve();
    }

    /**
     * What is quick to prove of whether a table exists, with the tick, the overheads and the rules. Feasible means that a
     * table was verified. If the verdict is undecided and there is no problem, {@link #settle} goes on.
     */
    public static Analysis decide(Specification specification, Monitor monitor) {
        return verdicts(specification, null, monitor).decide(Aim.QUICK_TABLE);
    }

    /** Searches until it has a table or a proof that there is none, or gives up with a problem. Finds the headroom too. */
    public static Analysis settle(Specification specification, Monitor monitor) {
        return settle(specification, null, monitor);
    }

    /** The same within a time limit. If the verdict is feasible, {@link #solve} finds a table too. */
    public static Analysis settle(Specification specification, @Nullable Duration timeLimit, Monitor monitor) {
        return verdicts(specification, timeLimit, monitor).decide(Aim.ANY_TABLE);
    }

    /** Changes of a rule, the tick, times or cores with which a specification that has no table gets one. */
    public static List<Remedy> remedies(Specification specification, Monitor monitor) {
        return verdicts(specification, null, monitor).remedies();
    }

    private static Verdicts verdicts(Specification specification, @Nullable Duration timeLimit, Monitor monitor) {
        return new Verdicts(specification, Method.defaultFor(specification.platform()), new Budget(monitor, timeLimit));
    }

    /**
     * A verified table that differs from an earlier one as little as it can. The earlier one may be of another version of the system,
     * with other tasks, times or ticks. The first of the notes says what moved.
     */
    public static Result revise(
            Specification specification, Schedule earlier, @Nullable Duration timeLimit, Monitor monitor) {
        return new Revision(specification, earlier, new Budget(monitor, timeLimit)).solve();
    }

    /** The same for modes. The earlier tables are given by mode, and one that has none gets a table that suits the others. */
    public static ModesResult revise(
            Modes modes, Map<String, Schedule> earlier, @Nullable Duration timeLimit, Monitor monitor) {
        return Revision.solve(modes, earlier, new Budget(monitor, timeLimit));
    }

    /** The specification's own result, or a better one from a table of another version of the system that is valid for it as it is. */
    public static Result best(Specification specification, Result own, List<Schedule> others, Monitor monitor) {
        return Revision.best(specification, own, others, new Budget(monitor, null));
    }

    /** How much longer all tasks together may take, and then each alone. Empty if the system is too large for a table. */
    public static List<Room> room(Specification specification, Monitor monitor) {
        List<@Nullable String> tasks = new ArrayList<>();
        tasks.add(null);
        specification.tasks().forEach(task -> tasks.add(task.name()));
        return Limits.exceeded(specification).isPresent()
                ? List.of()
                : RoomSearch.of(specification, tasks, new Budget(monitor, null));
    }

    /** The same for one task. */
    public static Optional<Room> room(Specification specification, String task, Monitor monitor) {
        return specification
                .task(task)
                .filter(found -> Limits.exceeded(specification).isEmpty())
                .map(found -> RoomSearch.of(specification, List.of(task), new Budget(monitor, null))
                        .get(0));
    }

    /** Verified tables of little energy for all the modes, with change points that are as close as each change asks for. */
    public static ModesResult solve(Modes modes, Method method, @Nullable Duration timeLimit, Monitor monitor) {
        return new ModeSolver(modes, method, new Budget(monitor, timeLimit)).solve(Aim.OPTIMUM);
    }

    /** The first such tables that are found, whatever their energy. If there are any, {@link #solve} finds some too. */
    public static ModesResult settle(Modes modes, @Nullable Duration timeLimit, Monitor monitor) {
        return new ModeSolver(
                        modes,
                        Method.defaultFor(modes.modes().get(0).specification().platform()),
                        new Budget(monitor, timeLimit))
                .solve(Aim.ANY_TABLE);
    }

    /** Checks each mode's table, which is given by its name, and every change's points. */
    public static ModesAudit verify(Modes modes, Map<String, Schedule> tables, List<ChangePoints> changes) {
        return ChangeRule.verify(modes, tables, changes);
    }

    /** Checks any table against the system, in exact arithmetic. */
    public static Audit verify(TaskSystem system, Schedule schedule) {
        return verify(Specification.of(system), schedule);
    }

    /** Checks any table against every rule of the specification, and its bound against its proof if it has one. */
    public static Audit verify(Specification specification, Schedule schedule) {
        return Verifier.verify(specification, schedule);
    }

    /**
     * Streams the paper's linear program, whose optimum is the least energy in millijoules, idle energy included.
     *
     * @return why nothing was streamed, if the program is too large
     */
    public static Optional<Problem> linearProgram(TaskSystem system, ProgramSink sink) {
        return linearProgram(Specification.of(system), sink);
    }

    /**
     * The same with base power and each task's own power.
     *
     * @return why nothing was streamed, if the program is too large, or cannot state a rule or a sleep state
     */
    public static Optional<Problem> linearProgram(Specification specification, ProgramSink sink) {
        Optional<Part> unstated = specification.withMarginInTimes().parts().stream()
                .filter(part -> part.feature()
                        .filter(feature -> feature != Feature.OWN_POWER)
                        .isPresent())
                .min(Comparator.comparing(part -> part instanceof Part.Power));
        if (unstated.isPresent()) {
            return Optional.of(Problem.of(
                    Problem.METHOD,
                    "The linear program of " + specification.name() + " cannot state "
                            + (unstated.get() instanceof Part.Power
                                    ? "its sleep states."
                                    : "\"" + unstated.get() + "\"."),
                    "Leave the MPS file out; the table does not need it."));
        }
        if (Limits.exceeded(specification).isPresent()) {
            return Feasibility.analyse(specification, false, Monitor.NONE).problems().stream()
                    .filter(problem -> problem.code().equals(Problem.TOO_LARGE))
                    .findFirst();
        }
        return PaperProgram.stream(Reservations.relaxed(specification.withMarginInTimes()), sink);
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
