package org.hms.scheduler.internal.strategies;

import java.util.Optional;
import java.util.Set;
import org.hms.scheduler.internal.instance.Frame;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.FirstTable;
import org.hms.scheduler.model.Feature;

/** Where order matters: a table of the {@link Frame}, repeated, with the slow tasks in its gaps. A small system takes that as a start. */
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
                && frame(search).isPresent();
    }

    private Optional<Frame> frame(Search search) {
        return aim == Aim.OPTIMUM ? Frame.shortest(search.system()) : Frame.of(search.system());
    }

    @Override
    public void run(Search search) {
        Frame frame = frame(search).orElseThrow();
        Search inner = search.under(frame.system(), search.terms(), aim);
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
