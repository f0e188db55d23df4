package org.hms.scheduler.internal.verdicts;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Specification;

/** Whether a specification has a table, said no more strongly than is proven. Feasible needs a verified table, and infeasible a proof. */
public record Verdicts(Specification system, Method method, Budget budget) {
    /** The analysis in continuous time. Its remedies know no rules, interrupts or margin, so those that fail with them are left out. */
    Analysis inContinuousTime(boolean findHeadroom) {
        Analysis analysis = Feasibility.analyse(system, findHeadroom, budget);
        if (analysis.verdict() != Analysis.Verdict.INFEASIBLE) {
            return Refusals.outOfHeap(system, Runtime.getRuntime().maxMemory())
                    .filter(problem -> Limits.exceeded(system).isEmpty())
                    .map(problem -> analysis.with(Analysis.Verdict.UNDECIDED, List.of(problem)))
                    .orElse(analysis);
        }
        List<Problem> problems = new ArrayList<>(analysis.problems());
        Problem overload = problems.get(0);
        List<Remedy> remedies =
                tested(overload.remedies(), overload.tasks(), false, findHeadroom ? Aim.ANY_TABLE : Aim.QUICK_TABLE);
        problems.set(
                0,
                new Problem(
                        overload.code(),
                        overload.message() + Refusals.margin(system),
                        Explanation.advice(remedies, "Shorten these tasks, or give them more time or faster cores."),
                        overload.tasks(),
                        remedies));
        return analysis.with(analysis.verdict(), problems);
    }

    private List<Remedy> tested(List<Remedy> untested, List<String> tasks, boolean all, Aim aim) {
        if (!Specifications.hasRules(system) && !system.has(Feature.MARGIN)) {
            return untested;
        }
        TestedRemedies tester = new TestedRemedies(system, aim, budget);
        List<Remedy> working = untested.stream().filter(tester::works).toList();
        return working.isEmpty() || system.has(Feature.MARGIN)
                ? Stream.concat(tester.ofTimes(tasks, all).stream(), working.stream())
                        .distinct()
                        .toList()
                : working;
    }

    /** With {@link Aim#QUICK_TABLE} the verdict may stay undecided with no problem. */
    public Analysis decide(Aim aim) {
        Analysis analysis = new Analysis(
                Analysis.Verdict.UNDECIDED,
                system.density(),
                system.platform().capacity(),
                system.hyperperiod(),
                system.horizon(),
                system.jobCount(),
                Rational.ZERO,
                false,
                List.of());
        try {
            // The headroom can take seconds, which a time limit is better spent on the verdict.
            analysis = inContinuousTime(aim != Aim.QUICK_TABLE && budget.left().isEmpty());
            if (analysis.verdict() == Analysis.Verdict.INFEASIBLE) {
                return analysis;
            }
            return analysis.problems().stream()
                            .anyMatch(problem -> problem.code().equals(Problem.TOO_LARGE))
                    ? analysis.with(Analysis.Verdict.UNDECIDED, analysis.problems())
                    : bySearch(analysis, aim);
        } catch (Budget.TimeUp stopped) {
            return analysis.with(Analysis.Verdict.UNDECIDED, List.of(Refusals.outOfTime(system, method)));
        }
    }

    private Analysis bySearch(Analysis fluid, Aim aim) {
        Search search = Lengths.searchToTheLimit(system, method, aim, budget);
        if (search.store().hasTable()) {
            return new Analysis(
                    Analysis.Verdict.FEASIBLE,
                    fluid.density(),
                    fluid.capacity(),
                    fluid.hyperperiod(),
                    search.system().horizon(),
                    search.system().jobCount(),
                    fluid.headroom(),
                    fluid.headroomIsExact(),
                    List.of());
        }
        boolean proven = search.proven() == Search.Proven.NO_TABLE;
        return fluid.with(
                proven ? Analysis.Verdict.INFEASIBLE : Analysis.Verdict.UNDECIDED,
                aim == Aim.QUICK_TABLE && !proven
                        ? List.of()
                        : List.of(new Refusals(search, method, aim)
                                .explain(fluid.problems().stream().findFirst())));
    }

    /** Every kind of change that works: to one rule, to the tick, to times or to cores. */
    public List<Remedy> remedies() {
        Optional<Problem> overload = Feasibility.overload(system, budget);
        if (overload.isPresent() || Limits.exceeded(system).isPresent()) {
            List<Remedy> remedies = Feasibility.remedies(system, budget);
            return overload.map(problem -> tested(remedies, problem.tasks(), true, Aim.ANY_TABLE))
                    .orElse(remedies);
        }
        Search search = Lengths.search(system, method, Aim.ANY_TABLE, budget);
        if (search.store().hasTable()) {
            return List.of();
        }
        Diagnosis diagnosis = new Refusals(search, method, Aim.ANY_TABLE).diagnosis();
        List<Remedy> remedies = new ArrayList<>(
                new TestedRemedies(system, Aim.ANY_TABLE, budget).ofRules(diagnosis.rules(), Integer.MAX_VALUE));
        FinerTick.find(system, method, Aim.ANY_TABLE, budget).ifPresent(remedies::add);
        remedies.addAll(new TestedRemedies(system, Aim.ANY_TABLE, budget).ofTimes(diagnosis.tasks(), true));
        return remedies;
    }
}
