package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.FirstTable;
import org.hms.scheduler.model.Feature;

/** Any valid table, by list scheduling at full speed and local repair. */
record ListSchedule(boolean patient) implements Strategy {

    @Override
    public String name() {
        return patient ? "list schedule, repaired" : "list schedule";
    }

    @Override
    public Gives gives() {
        return Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.BOOKINGS;
    }

    @Override
    public void run(Search search) {
        search.space()
                .map(space -> FirstTable.find(space, patient, search.budget()))
                .ifPresent(attempt ->
                        attempt.slices().ifPresentOrElse(search.store()::offer, () -> search.noteFailure(attempt)));
    }
}
