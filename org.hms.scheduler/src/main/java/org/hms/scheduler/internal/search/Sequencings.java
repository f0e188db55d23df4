package org.hms.scheduler.internal.search;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.sequence.Sequencing;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** The state that the strategies of the sequence search share within one search. */
final class Sequencings {
    private final Search search;
    private @Nullable Sequencing current;
    private boolean hasTable;

    Sequencings(Search search) {
        this.search = search;
    }

    /** Looks for a first table, with each fineness of server if there are sporadic tasks, and offers it. */
    void findFirst(boolean patient) {
        for (List<Task> tasks : Reservations.withServers(search.system())) {
            if (!hasTable) {
                current = Sequencing.of(new Instance(search.specification(), tasks), search.budget())
                        .orElse(null);
                hasTable = current != null && current.findFirst(patient);
            }
        }
        withTable().ifPresent(found -> search.offer(found.slices()));
    }

    /** The search, with the best table so far among its starts if it can read that. Empty if it has no table. */
    Optional<Sequencing> adoptBest() {
        if (!Reservations.areNeeded(search.system()) && search.hasTable()) {
            current = current != null
                    ? current
                    : Sequencing.of(
                                    new Instance(
                                            search.specification(),
                                            search.system().tasks()),
                                    search.budget())
                            .orElse(null);
            hasTable |= current != null && current.adopt(search.slices().orElseThrow());
        }
        return withTable();
    }

    Optional<Sequencing> withTable() {
        return Optional.ofNullable(hasTable ? current : null);
    }

    /** The last search that found no table. */
    Optional<Sequencing> failed() {
        return Optional.ofNullable(hasTable ? null : current);
    }
}
