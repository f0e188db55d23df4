package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.exhaustive.ExhaustiveSearch;
import org.hms.scheduler.internal.instance.Limits;

/** Every table of a system with few ticks. */
final class ExhaustiveStrategy implements Strategy {
    @Override
    public String name() {
        return "exhaustive search";
    }

    @Override
    public boolean appliesTo(Search search) {
        return search.isOwnMethod()
                && search.aim() != Aim.QUICK_TABLE
                && search.mayGain(Limits.PROMISED_GAP)
                && ExhaustiveSearch.mayServe(search.system());
    }

    @Override
    public void run(Search search) {
        search.budget().progress("Searching every table", 0);
        ExhaustiveSearch.Finding finding = ExhaustiveSearch.run(
                search.specification(), search.energy(), search.aim() != Aim.OPTIMUM, search.budget());
        finding.slices().ifPresent(search::offer);
        if (finding.complete()) {
            search.noteExhausted();
        }
    }
}
