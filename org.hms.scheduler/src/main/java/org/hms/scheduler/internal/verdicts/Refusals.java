package org.hms.scheduler.internal.verdicts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.refutation.Conflict;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** The words for a search that found no table: a proof with its cause, or what was hardest to meet. */
final class Refusals {
    /** Advice names so many changes at most, and so many tasks. */
    private static final int MOST_ADVISED = 3;

    private final Specification system;
    private final Search search;
    private final Method method;
    private final Aim effort;
    private final boolean proven;
    private final boolean hasRules;

    /** @param effort of the proofs and searches behind the cause and the remedies */
    Refusals(Search search, Method method, Aim effort) {
        this.search = search;
        this.method = method;
        this.effort = effort;
        system = search.given();
        proven = search.proven() == Search.Proven.NO_TABLE;
        hasRules = Specifications.hasRules(system);
    }

    static Problem outOfTime(Specification system, Method method) {
        Method own = Method.defaultFor(system.platform());
        return Problem.of(
                Problem.NO_TABLE,
                method.id() + " found no table for " + system.name() + " within its time limit.",
                "Raise the time limit" + (method == own ? "." : ", or use " + own.id() + "."));
    }

    /** The refusal of a system whose search would not fit a heap of so many bytes. */
    static Optional<Problem> outOfHeap(Specification system, long heap) {
        long needed = Limits.leastHeap(system);
        return needed <= heap
                ? Optional.empty()
                : Optional.of(Problem.of(
                        Problem.TOO_LARGE,
                        "The table of " + system.name() + " would hold " + Explanation.count(system.jobCount())
                                + " jobs. With its rules or sleep states that needs " + (needed >> 20)
                                + " MB of heap, and Java has " + (heap >> 20) + " MB.",
                        "Give Java more with -Xmx, for the command in HMS_JAVA_OPTS, or shorten the longest periods."));
    }

    /** A sentence for the end of a message that states times. */
    static String margin(Specification system) {
        return system.has(Feature.MARGIN)
                ? " Execution times include the margin of " + Quantities.percent(system.margin()) + "."
                : "";
    }

    /** What is at fault as far as is known. Takes no proof for granted. */
    Diagnosis diagnosis() {
        if (proven) {
            return Diagnosis.of(system, effort, search.budget());
        }
        List<String> tasks =
                search.failure().hardestTasks().stream().limit(MOST_ADVISED).toList();
        List<String> chains = search.failure().hardestChains();
        List<Rule> rules = system.rules().stream()
                .filter(rule -> (rule.isOfChain() ? chains : tasks).contains(rule.owner()))
                .sorted(Comparator.comparingInt(rule -> tasks.indexOf(rule.owner())))
                .toList();
        String hardest = (tasks.isEmpty()
                        ? ""
                        : " The hardest to fit " + (tasks.size() == 1 ? "was " : "were ") + Explanation.list(tasks, 0)
                                + ".")
                + (rules.isEmpty()
                        ? ""
                        : " The hardest " + (rules.size() == 1 ? "rule to keep was " : "rules to keep were ")
                                + Diagnosis.quoted(rules) + ".");
        String charged = hasRules ? "" : " once its overheads are charged";
        String without = !hasRules
                ? "them"
                : !system.has(Feature.INTERRUPTS)
                        ? "their rules"
                        : system.rules().isEmpty() ? "the interrupts" : "their rules and the interrupts";
        return new Diagnosis(
                new Conflict(
                        "No table for " + system.name() + " was found" + charged
                                + ", and it is not proven that none exists: the tasks fit without " + without + "."
                                + hardest,
                        tasks,
                        true),
                rules);
    }

    /** @param open what the analysis in continuous time left open, if anything */
    Problem explain(Optional<Problem> open) {

        Budget budget = search.budget();
        if (effort == Aim.QUICK_TABLE && proven && hasRules) {
            // Testing remedies takes seconds, and an editor is waiting for the proof.
            Diagnosis diagnosis = diagnosis();
            return new Problem(
                    Problem.INFEASIBLE,
                    cause(diagnosis),
                    "Relax a rule, shorten a wcet, extend a tight deadline or add a core.",
                    diagnosis.tasks(),
                    List.of());
        }
        if (!proven) {
            Optional<Problem> known = search.obstacle().or(() -> open);
            if (known.isPresent() || budget.isSpent() || (method == Method.MINLP_DVFS && !search.isComplete())) {
                return known.orElseGet(() -> outOfTime(system, method));
            }
        }
        List<Remedy> finer =
                FinerTick.find(system, method, effort, budget).stream().toList();
        Method own = Method.defaultFor(system.platform());
        String tick = Quantities.time(system.tick());
        if (finer.isEmpty()
                && !new Strategies(method).isOwn()
                && Lengths.search(system, own, Aim.ANY_TABLE, budget).store().hasTable()) {
            return Problem.of(
                    Problem.METHOD,
                    method.id() + " found no table for " + system.name() + " in whole ticks of " + tick
                            + (system.has(Feature.OVERHEADS) ? " with its overheads charged." : "."),
                    "Use " + own.id() + ", which does.");
        }
        if (hasRules || (finer.isEmpty() && system.has(Feature.OVERHEADS))) {
            return withRemedies(finer);
        }
        if (finer.isEmpty() && system.has(Feature.SPORADIC)) {
            return Reservations.failure(system);
        }
        return new Problem(
                Problem.COARSE_TICK,
                "The tasks of " + system.name() + " fit in continuous time, but no table "
                        + (proven ? "exists" : "was found") + " in whole ticks of " + tick
                        + (finer.isEmpty() ? ", and the finer ticks that were tried gave none." : "."),
                Explanation.advice(
                        finer, "Leave a little headroom: shorten a wcet or extend a tight deadline by a few ticks."),
                List.of(),
                finer);
    }

    /** The words of a diagnosis, and what a single job has to do with it. */
    private String cause(Diagnosis diagnosis) {
        Optional<String> single = diagnosis.tasks().stream()
                .filter(name -> system.task(name)
                        .filter(task -> task.kind() == Task.Kind.SINGLE)
                        .isPresent())
                .findFirst();
        String message = diagnosis.message() + margin(system);
        return single.isEmpty() || system.hyperperiod().signum() == 0
                ? message
                : message + " A job recurs in every pass of the table, so " + single.get() + " runs every "
                        + Quantities.time(system.horizon())
                        + ", and these times count from the start of a pass. Work that runs only once belongs in your start-up code, before the table starts.";
    }

    private Problem withRemedies(List<Remedy> finer) {
        Diagnosis diagnosis = diagnosis();
        TestedRemedies tested = new TestedRemedies(system, effort, search.budget());
        List<Remedy> remedies = new ArrayList<>(tested.ofRules(diagnosis.rules(), 1));
        remedies.addAll(finer);
        tested.ofTimes(diagnosis.tasks(), false).stream()
                .limit(MOST_ADVISED - remedies.size())
                .forEach(remedies::add);
        return new Problem(
                proven ? Problem.INFEASIBLE : Problem.NO_TABLE,
                cause(diagnosis),
                Explanation.advice(
                        remedies,
                        "Leave more headroom: shorten a wcet, extend a tight deadline, add a core, or "
                                + (hasRules ? "relax a rule." : "lower the overheads.")),
                diagnosis.tasks(),
                remedies);
    }
}
