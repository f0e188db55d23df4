package org.hms.scheduler.internal.search;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.overheads.DispatchLimit;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.RuleRemedy;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/**
 * Whether a specification has a table, said no more strongly than is proven. Feasible needs a verified table, and
 * infeasible a proof.
 */
public final class Verdicts {
    private final Specification specification;
    private final TaskSystem system;
    private final Method method;
    private final Budget budget;

    public Verdicts(Specification specification, Method method, Budget budget) {
        this.specification = specification;
        this.method = method;
        this.budget = budget;
        system = specification.system();
    }

    /** The analysis in continuous time, with any quick proof that the overheads or the rules leave no table. */
    Analysis byProofs(boolean findHeadroom) {
        Analysis analysis = Feasibility.analyse(system, findHeadroom, budget);
        if (analysis.verdict() == Analysis.Verdict.INFEASIBLE) {
            return analysis;
        }
        return DispatchLimit.exceeded(system)
                .map(problem -> with(analysis, Analysis.Verdict.INFEASIBLE, List.of(problem)))
                .orElse(analysis);
    }

    /** With {@link Aim#QUICK_TABLE} the verdict may stay undecided with no problem. */
    public Analysis decide(Aim aim) {
        Analysis analysis = byProofs(aim != Aim.QUICK_TABLE);
        if (analysis.verdict() == Analysis.Verdict.INFEASIBLE) {
            return analysis;
        }
        if (Limits.exceeded(system).isPresent()) {
            boolean fluid = specification.rules().isEmpty() && !system.hasOverheads();
            return fluid ? analysis : with(analysis, Analysis.Verdict.UNDECIDED, analysis.problems());
        }
        Search search = new Search(specification, method, aim, budget).run();
        if (search.hasTable() || aim == Aim.QUICK_TABLE) {
            return with(
                    analysis, search.hasTable() ? Analysis.Verdict.FEASIBLE : Analysis.Verdict.UNDECIDED, List.of());
        }
        Problem problem = whyNoTable(search, analysis);
        return with(
                analysis,
                problem.code().equals(Problem.INFEASIBLE) ? Analysis.Verdict.INFEASIBLE : Analysis.Verdict.UNDECIDED,
                List.of(problem));
    }

    private static Analysis with(Analysis analysis, Analysis.Verdict verdict, List<Problem> problems) {
        return new Analysis(
                verdict,
                analysis.density(),
                analysis.capacity(),
                analysis.hyperperiod(),
                analysis.horizon(),
                analysis.jobs(),
                analysis.headroom(),
                analysis.headroomIsExact(),
                problems);
    }

    /** Every kind of change to times, cores or the tick that works. */
    public List<Remedy> remedies() {
        return Feasibility.remedies(system, budget);
    }

    /** Every change to one rule that works. */
    public List<RuleRemedy> ruleRemedies() {
        return List.of();
    }

    static Problem outOfTime(TaskSystem system, Method method) {
        Method own = Method.defaultFor(system.platform());
        return Problem.of(
                Problem.NO_TABLE,
                method.id() + " found no table for " + system.name() + " within its time limit.",
                "Raise the time limit" + (method == own ? "." : ", or use " + own.id() + "."));
    }

    /** Explains a search that found nothing. */
    Problem whyNoTable(Search search, Analysis analysis) {
        Optional<Problem> known =
                search.obstacle().or(() -> analysis.problems().stream().findFirst());
        if (known.isPresent()) {
            return known.get();
        }
        if (budget.isSpent() || (method == Method.MINLP_DVFS && !search.isComplete())) {
            return outOfTime(system, method);
        }
        List<Remedy> finer = FinerTick.find(specification, method, Aim.ANY_TABLE, budget).stream()
                .toList();
        String tick = Quantities.time(system.tick());
        Method own = Method.defaultFor(system.platform());
        if (finer.isEmpty()
                && !search.isOwnMethod()
                && new Search(specification, own, Aim.ANY_TABLE, budget).run().hasTable()) {
            return Problem.of(
                    Problem.METHOD,
                    method.id() + " found no table for " + system.name() + " in whole ticks of " + tick
                            + (system.hasOverheads() ? " with its overheads charged." : "."),
                    "Use " + own.id() + ", which does.");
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
}
