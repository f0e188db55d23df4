package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.instance.Frame;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.FirstTable;
import org.hms.scheduler.model.Feature;

/** For a large system in which order matters: a table of the {@link Frame}, repeated, with the slow tasks in its gaps. */
record RepeatedFrame(Aim aim) implements Strategy {

    @Override
    public String name() {
        return aim == Aim.OPTIMUM ? "repeated frame" : "repeated frame, quick";
    }

    @Override
    public Gives gives() {
        return aim == Aim.OPTIMUM ? Gives.GOOD_TABLE : Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.BOOKINGS;
    }

    @Override
    public boolean suits(Search search) {
        return !search.isAnnealed()
                && Specifications.dependsOnOrder(search.system())
                && Frame.of(search.system()).isPresent();
    }

    @Override
    public void run(Search search) {
        Frame frame = Frame.of(search.system()).orElseThrow();
        Search inner = search.keepingTerms(frame.system(), aim);
        inner.store()
                .slices()
                .filter(slices -> search.space().isPresent())
                .flatMap(slices -> FirstTable.mend(
                        search.space().orElseThrow(), frame.repeated(slices), aim != Aim.QUICK_TABLE, search.budget()))
                .ifPresent(slices -> {
                    search.store().offer(slices);
                    if (aim == Aim.OPTIMUM) {
                        search.noteAnnealed();
                    }
                });
    }
}
