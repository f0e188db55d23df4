package org.hms.scheduler.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.RuleRemedy;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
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

    /** The analysis in continuous time. Its remedies know no rules, so those that fail with them are left out. */
    Analysis inContinuousTime(boolean findHeadroom) {
        Analysis analysis = Feasibility.analyse(system, findHeadroom, budget);
        if (specification.rules().isEmpty() || analysis.verdict() != Analysis.Verdict.INFEASIBLE) {
            return analysis;
        }
        List<Problem> problems = new ArrayList<>(analysis.problems());
        Problem overload = problems.get(0);
        List<Remedy> remedies =
                tested(overload.remedies(), overload.tasks(), false, findHeadroom ? Aim.ANY_TABLE : Aim.QUICK_TABLE);
        problems.set(
                0,
                new Problem(
                        overload.code(),
                        overload.message(),
                        Explanation.advice(remedies, "Shorten these tasks, or give them more time or faster cores."),
                        overload.tasks(),
                        remedies));
        return with(analysis, analysis.verdict(), problems);
    }

    private List<Remedy> tested(List<Remedy> untested, List<String> tasks, boolean all, Aim aim) {
        TestedRemedies tester = new TestedRemedies(specification, aim, budget);
        List<Remedy> working = untested.stream().filter(tester::works).toList();
        return working.isEmpty() ? tester.ofTimes(tasks, all) : working;
    }

    /** With {@link Aim#QUICK_TABLE} the verdict may stay undecided with no problem. */
    public Analysis decide(Aim aim) {
        Analysis analysis = inContinuousTime(aim != Aim.QUICK_TABLE);
        if (analysis.verdict() == Analysis.Verdict.INFEASIBLE) {
            return analysis;
        }
        if (Limits.exceeded(system).isPresent()) {
            boolean fluid = specification.rules().isEmpty() && !system.hasOverheads() && leavesRoomForTicks();
            return fluid ? analysis : with(analysis, Analysis.Verdict.UNDECIDED, analysis.problems());
        }
        Search search = new Search(specification, method, aim, budget).run();
        if (search.hasTable() || (aim == Aim.QUICK_TABLE && !search.isExhausted())) {
            return with(
                    analysis, search.hasTable() ? Analysis.Verdict.FEASIBLE : Analysis.Verdict.UNDECIDED, List.of());
        }
        Problem problem =
                new Refusals(search).explain(analysis.problems().stream().findFirst());
        boolean proven = problem.code().equals(Problem.INFEASIBLE)
                || (problem.code().equals(Problem.COARSE_TICK) && search.isExhausted());
        return with(analysis, proven ? Analysis.Verdict.INFEASIBLE : Analysis.Verdict.UNDECIDED, List.of(problem));
    }

    /** Whether the tasks still fit once their windows are rounded inwards, and their least times up, to whole ticks. */
    private boolean leavesRoomForTicks() {
        Rational tick = system.tick();
        List<Task> rounded = new ArrayList<>();
        for (Task task : system.tasks()) {
            Rational least = system.platform().clusters().stream()
                    .filter(task::mayRunOn)
                    .map(cluster -> task.timeOn(system.platform(), cluster).over(tick))
                    .reduce(Rational::min)
                    .orElseThrow();
            boolean releasedOnTicks = task.period().over(tick).isInteger()
                    && task.offset().over(tick).isInteger();
            Rational window =
                    Rational.of(task.deadline().over(tick).floor()).minus(Rational.of(releasedOnTicks ? 0 : 2));
            if (window.signum() <= 0) {
                return false;
            }
            rounded.add(Tasks.scaled(task, Rational.of(least.ceil()).over(least))
                    .withTiming(task.period(), window.times(tick), task.offset()));
        }
        return rounded.equals(system.tasks()) || Feasibility.fits(system.withTasks(rounded), budget);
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
        Optional<Problem> overload = Feasibility.overload(system, budget);
        if (overload.isPresent() || Limits.exceeded(system).isPresent()) {
            List<Remedy> remedies = Feasibility.remedies(system, budget);
            return specification.rules().isEmpty() || overload.isEmpty()
                    ? remedies
                    : tested(remedies, overload.get().tasks(), true, Aim.ANY_TABLE);
        }
        List<Remedy> remedies = new ArrayList<>();
        diagnosis().ifPresent(diagnosis -> {
            FinerTick.find(
                            specification,
                            method,
                            specification.rules().isEmpty() ? Aim.ANY_TABLE : Aim.QUICK_TABLE,
                            budget)
                    .ifPresent(remedies::add);
            remedies.addAll(new TestedRemedies(specification, Aim.ANY_TABLE, budget).ofTimes(diagnosis.tasks(), true));
        });
        return remedies;
    }

    /** Empty if there is a table. */
    private Optional<Diagnosis> diagnosis() {
        Search search = new Search(specification, method, Aim.ANY_TABLE, budget).run();
        return search.hasTable() ? Optional.empty() : Optional.of(new Refusals(search).diagnosis());
    }

    /** Every change to one rule that works. */
    public List<RuleRemedy> ruleRemedies() {
        if (specification.rules().isEmpty()
                || Limits.exceeded(system).isPresent()
                || Feasibility.overload(system, budget).isPresent()) {
            return List.of();
        }
        return diagnosis()
                .map(diagnosis -> new TestedRemedies(specification, Aim.ANY_TABLE, budget)
                        .ofRules(diagnosis.rules(), Integer.MAX_VALUE))
                .orElse(List.of());
    }
}
