package org.hms.scheduler.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.refutation.Conflict;
import org.hms.scheduler.internal.sequence.Sequencing;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** The words for a search that found no table: a proof with its cause, or what was hardest to meet. */
final class Refusals {
    /** Advice names so many changes at most, and so many tasks. */
    private static final int MOST_ADVISED = 3;

    private final Specification specification;
    private final TaskSystem system;
    private final Search search;

    Refusals(Search search) {
        this.search = search;
        specification = search.specification();
        system = search.system();
    }

    static Problem outOfTime(TaskSystem system, Method method) {
        Method own = Method.defaultFor(system.platform());
        return Problem.of(
                Problem.NO_TABLE,
                method.id() + " found no table for " + system.name() + " within its time limit.",
                "Raise the time limit" + (method == own ? "." : ", or use " + own.id() + "."));
    }

    /** What is at fault as far as is known. Takes no proof for granted. */
    Diagnosis diagnosis() {
        if (search.isExhausted()) {
            return Diagnosis.of(specification, effort(), search.budget());
        }
        Optional<Sequencing> failed = search.sequencings().latest();
        List<String> tasks = failed.map(Sequencing::hardestTasks).orElse(List.of()).stream()
                .limit(MOST_ADVISED)
                .toList();
        List<String> chains = failed.map(Sequencing::hardestChains).orElse(List.of());
        List<Rule> rules = specification.rules().stream()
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
        String charged = search.hasRules() ? "" : " once its overheads are charged";
        String without = search.hasRules() ? "their rules" : "them";
        return new Diagnosis(
                new Conflict(
                        "No table for " + system.name() + " was found" + charged
                                + ", and it is not proven that none exists: the tasks fit without " + without + "."
                                + hardest,
                        tasks,
                        true),
                rules);
    }

    private Aim effort() {
        return search.aim() == Aim.QUICK_TABLE ? Aim.QUICK_TABLE : Aim.ANY_TABLE;
    }

    /** @param open what the analysis in continuous time left open, if anything */
    Problem explain(Optional<Problem> open) {
        Method method = search.method();
        Budget budget = search.budget();
        if (search.aim() == Aim.QUICK_TABLE && search.isExhausted() && search.hasRules()) {
            // Testing remedies takes seconds, and an editor is waiting for the proof.
            Diagnosis diagnosis = diagnosis();
            return new Problem(
                    Problem.INFEASIBLE,
                    diagnosis.message(),
                    "Relax a rule, shorten a wcet, extend a tight deadline or add a core.",
                    diagnosis.tasks(),
                    List.of());
        }
        if (!search.isExhausted()) {
            Optional<Problem> known = search.obstacle().or(() -> open);
            if (known.isPresent() || budget.isSpent() || (method == Method.MINLP_DVFS && !search.isComplete())) {
                return known.orElseGet(() -> outOfTime(system, method));
            }
        }
        List<Remedy> finer =
                FinerTick.find(specification, method, search.hasRules() ? Aim.QUICK_TABLE : effort(), budget).stream()
                        .toList();
        Method own = Method.defaultFor(system.platform());
        String tick = Quantities.time(system.tick());
        if (finer.isEmpty()
                && !search.isOwnMethod()
                && new Search(specification, own, Aim.ANY_TABLE, budget).run().hasTable()) {
            return Problem.of(
                    Problem.METHOD,
                    method.id() + " found no table for " + system.name() + " in whole ticks of " + tick
                            + (system.hasOverheads() ? " with its overheads charged." : "."),
                    "Use " + own.id() + ", which does.");
        }
        if (search.hasRules() || (finer.isEmpty() && system.hasOverheads())) {
            return withRemedies(finer);
        }
        if (finer.isEmpty() && Reservations.areNeeded(system)) {
            return Reservations.failure(system);
        }
        return new Problem(
                Problem.COARSE_TICK,
                "The tasks of " + system.name() + " fit in continuous time, but no table "
                        + (search.isExhausted() ? "exists" : "was found") + " in whole ticks of " + tick
                        + (finer.isEmpty() ? ", and the finer ticks that were tried gave none." : "."),
                Explanation.advice(
                        finer, "Leave a little headroom: shorten a wcet or extend a tight deadline by a few ticks."),
                List.of(),
                finer);
    }

    private Problem withRemedies(List<Remedy> finer) {
        Diagnosis diagnosis = diagnosis();
        TestedRemedies tested = new TestedRemedies(specification, effort(), search.budget());
        List<String> labels = new ArrayList<>(finer.stream().map(Remedy::label).toList());
        tested.ofRules(diagnosis.rules(), 1).forEach(remedy -> labels.add(remedy.label()));
        List<Remedy> remedies = new ArrayList<>(finer);
        for (Remedy remedy : tested.ofTimes(diagnosis.tasks(), false)) {
            if (labels.size() < MOST_ADVISED) {
                labels.add(remedy.label());
                remedies.add(remedy);
            }
        }
        return new Problem(
                search.isExhausted() ? Problem.INFEASIBLE : Problem.NO_TABLE,
                diagnosis.message(),
                Explanation.alternatives(
                        labels,
                        "Leave more headroom: shorten a wcet, extend a tight deadline, add a core, or "
                                + (search.hasRules() ? "relax a rule." : "lower the overheads.")),
                diagnosis.tasks(),
                remedies);
    }
}
