package org.hms.scheduler.internal.search;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.sequence.Sequencing;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** The sequence search that the strategies of one {@link Search} take up in turn. */
final class Sequencings {
    private final Search search;
    private @Nullable Sequencing latest;

    Sequencings(Search search) {
        this.search = search;
    }

    /** Looks for a first table, with each fineness of server if there are sporadic tasks, and offers it. */
    void findFirst(boolean patient) {
        for (List<Task> tasks : Reservations.withServers(search.system())) {
            Optional<Sequencing> found = open(tasks).filter(sequencing -> sequencing.findFirst(patient));
            if (found.isPresent()) {
                search.offer(found.get().slices());
                return;
            }
        }
    }

    private Optional<Sequencing> open(List<Task> tasks) {
        if (latest == null || Reservations.areNeeded(search.system())) {
            latest = Sequencing.of(search.specification(), tasks, search.budget())
                    .orElse(null);
        }
        return latest();
    }

    /** The search, with the best table so far among its starts if it can read that. Empty if it has no table. */
    Optional<Sequencing> withBest() {
        if (!Reservations.areNeeded(search.system())) {
            opened().ifPresent(sequencing -> sequencing.adopt(search.slices().orElseThrow(), search.energy()));
        }
        return latest().filter(Sequencing::hasTable);
    }

    /** The search of a system without sporadic tasks. */
    Optional<Sequencing> opened() {
        return open(search.system().tasks());
    }

    Optional<Sequencing> latest() {
        return Optional.ofNullable(latest);
    }
}
