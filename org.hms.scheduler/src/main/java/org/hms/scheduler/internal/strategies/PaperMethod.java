package org.hms.scheduler.internal.strategies;

import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.hms.scheduler.internal.overheads.Adapter;
import org.hms.scheduler.internal.reference.gwa.Baseline;
import org.hms.scheduler.internal.reference.minlp.MixedInteger;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;

/** One of the paper's other methods. Each takes tasks to be independent and free to move; the store adds the sleeps. */
record PaperMethod(Method method) implements Strategy {

    @Override
    public String name() {
        return "the chosen method";
    }

    @Override
    public Gives gives() {
        return Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.with(Honours.INDEPENDENT, Feature.SLEEP);
    }

    @Override
    public void run(Search search) {
        if (method == Method.MINLP_DVFS) {
            MixedInteger solver = new MixedInteger(search.optimiser(), search.budget());
            run(search, solver.obstacle(search.system()), solver::plan, solver::isComplete);
        } else {
            Baseline baseline = new Baseline(method, search.budget());
            run(search, baseline.obstacle(search.system()), baseline::plan, baseline::isComplete);
        }
    }

    private static void run(
            Search search, Optional<Problem> obstacle, Adapter.Source source, BooleanSupplier complete) {
        if (obstacle.isPresent()) {
            search.refuse(obstacle.get());
        } else if (search.system().has(Feature.OVERHEADS)) {
            Adapter adapter = new Adapter(search.system(), 0, search.budget());
            adapter.adapt(source, false);
            adapter.tables().forEach(search.store()::offer);
        } else {
            source.plan(search.system()).ifPresent(search.store()::offer);
        }
        if (!complete.getAsBoolean()) {
            search.noteIncomplete();
        }
    }
}
