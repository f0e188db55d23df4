package org.hms.scheduler.internal.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.PowerFactors;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Table;
import org.hms.scheduler.model.TaskSystem;

/** From a specification to a result: refuses what is proven not to fit, searches, and words the outcome. */
public final class Solver {
    private record Finished(Outcome outcome, Optional<Table> table, Optional<Audit> audit, List<Step> steps)
            implements Result {}

    private final Specification specification;
    private final TaskSystem system;
    private final Method method;
    private final Budget budget;

    public Solver(Specification specification, Method method, Budget budget) {
        this.specification = specification;
        this.method = method;
        this.budget = budget;
        system = specification.system();
    }

    public Result solve() {
        Search search = new Search(specification, method, Aim.OPTIMUM, budget);
        Problem problem;
        try {
            budget.progress("Checking feasibility", 0);
            Verdicts verdicts = new Verdicts(specification, method, budget);
            Analysis analysis = verdicts.inContinuousTime(false);
            problem = analysis.problems().stream()
                    .filter(found -> !found.code().equals(Problem.NO_TABLE))
                    .findFirst()
                    .orElse(null);
            if (problem == null) {
                budget.expect(system.jobCount().longValueExact());
                Optional<Table> table = search.run().table();
                if (table.isPresent()) {
                    return solved(search, table.get());
                }
                problem = new Refusals(search)
                        .explain(analysis.problems().stream().findFirst());
            }
        } catch (Budget.TimeUp stopped) {
            problem = Refusals.outOfTime(system, method);
        }
        return new Finished(new Outcome.Refused(problem), Optional.empty(), Optional.empty(), search.steps());
    }

    private Result solved(Search search, Table table) {
        Audit audit = search.audit().orElseThrow();
        Schedule schedule = table.schedule();
        Outcome outcome = new Outcome.Solved(
                schedule, audit.verification().statistics(), fullSpeedEnergy(schedule), notes(search, schedule));
        return new Finished(outcome, Optional.of(table), Optional.of(audit), search.steps());
    }

    /** The energy of the same cycles on the same clusters at their top frequencies, with no sleep. */
    private double fullSpeedEnergy(Schedule schedule) {
        Platform platform = system.platform();
        PowerFactors factors = PowerFactors.of(specification);
        Map<String, Double> perCycle = new HashMap<>();
        Rational awake = platform.idlePower();
        for (Cluster cluster : platform.clusters()) {
            double power = platform.power(cluster, cluster.topFrequency())
                    - cluster.idlePower().toDouble();
            perCycle.put(cluster.name(), power / cluster.topFrequency().toDouble());
            awake = awake.plus(specification.power(cluster.name()).base());
        }
        double sum = 0;
        for (Slice slice : schedule.slices()) {
            sum += slice.length()
                    * slice.frequency().toDouble()
                    * perCycle.getOrDefault(slice.cluster(), 0.0)
                    * factors.of(slice.task(), slice.cluster());
        }
        return sum * system.tick().toDouble() + system.horizon().times(awake).toDouble();
    }

    private List<String> notes(Search search, Schedule schedule) {
        List<String> notes = new ArrayList<>();
        int rejected = search.steps().stream().mapToInt(Result.Step::rejected).sum();
        if (rejected > 0) {
            notes.add("The verifier rejected " + rejected
                    + " of the search's tables, which is a fault of HMS; please report it. This table is valid.");
        }
        if (schedule.gap() > Limits.PROMISED_GAP) {
            whyGap(search, String.format(Locale.ROOT, "%.3f%%", 100 * schedule.gap()))
                    .ifPresent(notes::add);
        }
        return notes;
    }

    private Optional<String> whyGap(Search search, String gap) {
        for (Cluster cluster : system.platform().clusters()) {
            for (Level level : SpeedLadder.evenLevels(system.platform(), cluster, 1)) {
                if (level.power().isLessThan(cluster.idlePower())) {
                    return Optional.of(
                            "Cluster " + cluster.name() + " draws less at " + level.frequency()
                                    + " Hz than when idle. The bound allows for running there with no work to do; the table does not.");
                }
            }
        }
        if (search.isExhausted()) {
            return Optional.of(
                    "An exhaustive search found no table of less energy. The bound is the part of that which a proof can show.");
        }
        if (budget.isSpent() && search.bound() <= 0) {
            return Optional.of("The time limit stopped the search before it had a bound.");
        }
        if (!search.isComplete()) {
            boolean timed = budget.isSpent() || method == Method.MINLP_DVFS;
            return Optional.of(
                    (timed ? "The time limit stopped the search " : "The search ended ") + gap + " above the bound.");
        }
        List<String> leftOut = new ArrayList<>();
        if (search.hasRules()) {
            leftOut.add("part of the tasks' rules");
        }
        if (specification.canSleep()) {
            leftOut.add("most of what waking costs");
        }
        if (Reservations.areNeeded(system)) {
            leftOut.add("what reserving for sporadic tasks wastes");
        }
        if (system.hasOverheads()) {
            leftOut.add("most overheads");
        }
        leftOut.add("rounding to whole ticks");
        return Optional.of("The bound leaves out " + Explanation.list(leftOut, 0)
                        + ", so the table may be closer to the optimum than " + gap + ".")
                .filter(note -> search.isOwnMethod());
    }
}
