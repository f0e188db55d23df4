package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;

/** Tries to prove that there is no table of this horizon, and then that there is no longer one. */
record Refutation(long effort) implements Strategy {

    @Override
    public String name() {
        return "refutation";
    }

    @Override
    public Gives gives() {
        return Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.RELAXED;
    }

    @Override
    public void run(Search search) {
        if (Refuter.refuteOneHorizon(search.system(), effort, search.budget()).isPresent()) {
            search.noteExhausted();
            if (search.proven() != Search.Proven.NO_TABLE
                    && Refuter.refute(search.system(), effort, search.budget()).isPresent()) {
                search.noteRefuted();
            }
        }
    }
}
