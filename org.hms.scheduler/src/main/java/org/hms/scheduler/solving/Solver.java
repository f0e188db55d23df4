package org.hms.scheduler.solving;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.hms.scheduler.feasibility.Explanation;
import org.hms.scheduler.feasibility.Feasibility;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.overheads.DispatchLimit;
import org.hms.scheduler.sporadic.Reservations;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Limits;

/** Decides feasibility, searches for a table, and explains a failure no more strongly than is proven. */
public final class Solver {
    static final double PROMISED_GAP = 1e-4;
    private static final int FEW_JOBS = 2000;
    private static final int MOST_TICKS_TRIED = 14;
    private static final int MOST_TICKS_TRIED_WHEN_LARGE = 4;

    private final TaskSystem system;
    private final Method method;
    private final Budget budget;

    public Solver(TaskSystem system, Method method, Budget budget) {
        this.system = system;
        this.method = method;
        this.budget = budget;
    }

    public Outcome solve() {
        budget.progress("Checking feasibility", 0);
        Analysis analysis = Feasibility.analyse(system, false, budget);
        Optional<Problem> problem = analysis.problems().stream().findFirst();
        if (problem.isPresent() && !problem.get().code().equals(Problem.NO_TABLE)) {
            return new Outcome.Refused(problem.get());
        }
        Optional<Problem> undispatchable = DispatchLimit.exceeded(system);
        if (undispatchable.isPresent()) {
            return new Outcome.Refused(undispatchable.get());
        }
        Search search = new Search(system, method, true, budget);
        Schedule schedule = search.schedule().orElse(null);
        if (schedule == null) {
            return new Outcome.Refused(search.obstacle().or(() -> problem).orElseGet(() -> failure(search)));
        }
        return new Outcome.Solved(schedule, search.statistics(), fullSpeedEnergy(schedule), notes(search, schedule));
    }

    private double fullSpeedEnergy(Schedule schedule) {
        Platform platform = system.platform();
        Map<String, Double> perCycle = new HashMap<>();
        for (Cluster cluster : platform.clusters()) {
            double power = platform.power(cluster, cluster.topFrequency())
                    - cluster.idlePower().toDouble();
            perCycle.put(cluster.name(), power / cluster.topFrequency().toDouble());
        }
        double sum = 0;
        for (Slice slice : schedule.slices()) {
            sum += slice.length() * slice.frequency().toDouble() * perCycle.getOrDefault(slice.cluster(), 0.0);
        }
        return sum * system.tick().toDouble()
                + system.horizon().times(platform.idlePower()).toDouble();
    }

    private List<String> notes(Search search, Schedule schedule) {
        String gap = String.format(Locale.ROOT, "%.3f%%", 100 * schedule.gap());
        if (schedule.gap() <= PROMISED_GAP) {
            return List.of();
        }
        if (!search.isComplete()) {
            boolean timed = budget.isSpent() || method == Method.MINLP_DVFS;
            return List.of(
                    (timed ? "The time limit stopped the search " : "The search ended ") + gap + " above the bound.");
        }
        if (method != Method.LP_DVFS && method != Method.NLP_DVFS) {
            return List.of();
        }
        String leftOut = Reservations.areNeeded(system)
                ? "what reserving for sporadic tasks wastes"
                : (system.hasOverheads() ? "overheads and " : "") + "rounding to whole ticks";
        return List.of(
                "The bound leaves out " + leftOut + ", so the table may be closer to the optimum than " + gap + ".");
    }

    private Problem failure(Search search) {
        if (method == Method.MINLP_DVFS && !search.isComplete()) {
            return Problem.of(
                    Problem.NO_TABLE,
                    "minlp-dvfs found no table for " + system.name() + " within its time limit.",
                    "Raise the time limit, or use "
                            + Method.defaultFor(system.platform()).id() + ".");
        }
        List<Remedy> finer = finerTick().stream().toList();
        String tick = Quantities.time(system.tick());
        Method best = Method.defaultFor(system.platform());
        if (finer.isEmpty()
                && method != Method.LP_DVFS
                && method != Method.NLP_DVFS
                && new Search(system, best, false, budget).schedule().isPresent()) {
            return Problem.of(
                    Problem.METHOD,
                    method.id() + " found no table for " + system.name() + " in whole ticks of " + tick
                            + (system.hasOverheads() ? " with its overheads charged." : "."),
                    "Use " + best.id() + ", which does.");
        }
        if (finer.isEmpty() && system.hasOverheads()) {
            return Problem.of(
                    Problem.NO_TABLE,
                    "No table for " + system.name()
                            + " was found once its overheads are charged, and it is not proven that none exists: the tasks fit without them.",
                    "Leave more headroom: shorten a wcet, extend a tight deadline, add a core, or lower the overheads.");
        }
        if (finer.isEmpty() && Reservations.areNeeded(system)) {
            return Reservations.failure(system);
        }
        return new Problem(
                Problem.COARSE_TICK,
                "The tasks of " + system.name() + " fit in continuous time, but no table was found in whole ticks of "
                        + tick + (finer.isEmpty() ? ", nor in the finer ticks that were tried." : "."),
                Explanation.advice(
                        finer, "Leave a little headroom: shorten a wcet or extend a tight deadline by a few ticks."),
                List.of(),
                finer);
    }

    /** The longest of the ticks 5, 2, 1, 0.5 and so on that gives a table. */
    private Optional<Remedy> finerTick() {
        boolean small = system.jobCount().intValueExact() <= FEW_JOBS && method != Method.MINLP_DVFS;
        BigDecimal leading = system.tick().toDecimal(new MathContext(1, RoundingMode.FLOOR));
        Rational decade = Rational.of(BigDecimal.ONE.scaleByPowerOfTen(-leading.scale()));
        List<Rational> ticks = new ArrayList<>();
        for (int step = 0; step < MOST_TICKS_TRIED; step++, decade = decade.over(10)) {
            for (int digit : small && step < 3 ? new int[] {5, 2, 1} : new int[] {1}) {
                ticks.add(decade.times(digit));
            }
        }
        Rational finest = system.hasOverheads() || Reservations.areNeeded(system)
                ? TaskSystem.DEFAULT_TICK
                : TaskSystem.DEFAULT_TICK.over(1000);
        return ticks.stream()
                .filter(tick -> tick.isLessThan(system.tick()) && !tick.isLessThan(finest))
                .map(system::withTick)
                .filter(finer -> Limits.exceeded(finer).isEmpty())
                .limit(small ? MOST_TICKS_TRIED : MOST_TICKS_TRIED_WHEN_LARGE)
                .takeWhile(finer -> !budget.isSpent())
                .filter(finer ->
                        new Search(finer, method, false, budget).schedule().isPresent())
                .map(finer -> new Remedy(
                        "Set the tick to " + Quantities.time(finer.tick()),
                        List.of(new Remedy.Change(Remedy.Property.TICK, system.name(), finer.tick()))))
                .findFirst();
    }
}
