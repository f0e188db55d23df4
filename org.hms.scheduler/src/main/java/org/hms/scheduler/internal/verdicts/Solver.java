package org.hms.scheduler.internal.verdicts;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** From a specification to a result: refuses what is proven not to fit, searches, and words the outcome. */
public record Solver(Specification system, Method method, Budget budget) {
    /** Why no search need start, if that is so. */
    public Optional<Problem> beforeSearch() {
        return refusal(
                new Verdicts(system, method, budget).inContinuousTime(false).problems());
    }

    private Optional<Problem> refusal(List<Problem> problems) {
        return problems.stream()
                .filter(found -> !found.code().equals(Problem.NO_TABLE))
                .findFirst()
                .or(() -> new Strategies(method).unhonoured(system).map(this::unhonoured));
    }

    /** The result of a search that has a table. */
    public Result solved(Search search) {
        Schedule schedule = search.store().schedule(method);
        return solved(search, schedule, audit(search, schedule));
    }

    /** The same with that table, and what the verifier has found of it. */
    public Result solved(Search search, Schedule schedule, Audit audit) {
        return new Result(
                new Outcome.Solved(
                        schedule,
                        audit,
                        fullSpeedEnergy(schedule, audit),
                        new Notes(system, method, search).on(schedule)),
                search.steps());
    }

    public Result solve() {
        List<Result.Step> steps = List.of();
        Problem problem;
        try {
            budget.progress("Checking feasibility", 0);
            List<Problem> problems =
                    new Verdicts(system, method, budget).inContinuousTime(false).problems();
            problem = refusal(problems).orElse(null);
            if (problem == null) {
                budget.expect(system.jobCount().longValueExact());
                Search search = Lengths.searchToTheLimit(system, method, Aim.OPTIMUM, budget);
                steps = search.steps();
                if (search.store().hasTable()) {
                    return solved(search);
                }
                problem = new Refusals(search, method, Aim.ANY_TABLE)
                        .explain(problems.stream().findFirst());
            }
        } catch (Budget.TimeUp stopped) {
            problem = Refusals.outOfTime(system, method);
        }
        return new Result(new Outcome.Refused(problem), steps);
    }

    /** The search knows a margin only as longer times, and plays no typical pass that it does not plan for. So the verifier reads the table once more with the times as they were given. */
    private Audit audit(Search search, Schedule schedule) {
        Audit audit = Verifier.endsEarly(system)
                ? Verifier.verify(search.given(), schedule)
                : search.store().audit();
        if (!audit.isValid()) {
            throw new IllegalStateException(
                    "The table of " + system.name() + " does not keep its margin: " + audit.violations());
        }
        return audit;
    }

    private Problem unhonoured(Part part) {
        return new Problem(
                Problem.METHOD,
                method.id() + " cannot schedule " + system.name()
                        + ": it plans for independent tasks that are free to move and take their wcet, so it cannot honour \""
                        + part + "\".",
                "Use " + Method.defaultFor(system.platform()).id() + ", which can.",
                part.tasks().stream().limit(1).toList(),
                List.of());
    }

    /** The energy of the same cycles on the same clusters at their top frequencies, with no sleep, and that of the devices. */
    public double fullSpeedEnergy(Schedule schedule, Audit audit) {
        Platform platform = system.platform();
        double energy = audit.energySplit().devices();
        for (Cluster cluster : platform.clusters()) {
            double cycles = 0;
            for (Slice slice : schedule.slices()) {
                cycles += slice.cluster().equals(cluster.name())
                        ? slice.length() * slice.frequency().toDouble() * system.powerFactor(slice.task(), cluster)
                        : 0;
            }
            Rational awake = cluster.idlePower()
                    .times(cluster.cores())
                    .plus(system.power(cluster.name()).base());
            energy +=
                    cycles * system.tick().over(cluster.topFrequency()).toDouble() * platform.topPowerAboveIdle(cluster)
                            + schedule.horizon().times(awake).toDouble();
        }
        return energy;
    }
}
