package org.hms.scheduler.internal.search;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.hms.scheduler.internal.overheads.Adapter;
import org.hms.scheduler.internal.reference.gwa.Baseline;
import org.hms.scheduler.internal.reference.minlp.MixedInteger;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.TaskSystem;

/** One of the paper's other methods, bounded by the linear program. Each assumes independent, preemptible tasks. */
final class ReferenceStrategy implements Strategy {
    @Override
    public String name() {
        return "the chosen method";
    }

    @Override
    public boolean appliesTo(Search search) {
        return !search.isOwnMethod() && (search.hasRules() || !Reservations.areNeeded(search.system()));
    }

    @Override
    public void run(Search search) {
        TaskSystem system = search.system();
        if (search.hasRules()) {
            Rule rule = search.specification().rules().get(0);
            search.refuse(new Problem(
                    Problem.METHOD,
                    search.method().id() + " cannot schedule " + system.name()
                            + ": it takes tasks to be independent and free to move, so it cannot honour \"" + rule
                            + "\".",
                    "Use " + Method.defaultFor(system.platform()).id() + ", which can.",
                    rule.isOfChain() ? List.of() : List.of(rule.owner()),
                    List.of()));
        } else if (search.method() == Method.MINLP_DVFS) {
            MixedInteger solver = new MixedInteger(search.optimiser(), search.budget());
            run(search, solver.obstacle(system), solver::plan, solver::isComplete);
        } else {
            Baseline baseline = new Baseline(search.method(), search.factors(), search.budget());
            run(search, baseline.obstacle(system), baseline::plan, baseline::isComplete);
        }
    }

    private static void run(
            Search search, Optional<Problem> obstacle, Adapter.Source source, BooleanSupplier complete) {
        if (obstacle.isPresent()) {
            search.refuse(obstacle.get());
        } else if (search.system().hasOverheads()) {
            Adapter adapter = new Adapter(search.system(), 0, search.budget());
            adapter.adapt(source, false);
            adapter.tables().forEach(search::offer);
        } else {
            source.plan(search.system()).ifPresent(search::offer);
        }
        if (!complete.getAsBoolean()) {
            search.noteIncomplete();
        }
    }
}
