package org.hms.scheduler.model;

import java.util.List;

/** Tasks through which data flows, in order. Its bounds are {@link Rule}s. */
public record Chain(String name, List<String> tasks) implements Part {
    public Chain {
        tasks = List.copyOf(tasks);
        Require.that(!tasks.isEmpty(), "Chain " + name + " has no task; add one");
    }
}
