package org.hms.scheduler.model;

import org.jspecify.annotations.Nullable;

/**
 * A core or a cluster in a sleep state, entry and exit included. It starts inside the horizon, and may end in the
 * table's next pass.
 *
 * @param core none for the cluster's own sleep
 */
public record Sleep(String cluster, @Nullable Integer core, long start, long end, String state) {
    public long length() {
        return end - start;
    }
}
