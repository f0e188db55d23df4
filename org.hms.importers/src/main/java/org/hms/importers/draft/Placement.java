package org.hms.importers.draft;

import java.util.List;
import java.util.Set;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.jspecify.annotations.Nullable;

/**
 * Where a task may run, in the language's terms. The language can say any core, one cluster or one core, so another set
 * of cores is narrowed to one of those. That is the safe side: a table for fewer cores is valid for more.
 *
 * @param cluster null for any
 * @param core within the cluster; -1 for any
 * @param narrowed whether the file allows more
 */
public record Placement(@Nullable ClusterDraft cluster, int core, boolean narrowed) {
    /** The set must hold some of the clusters' CPUs. Earlier clusters are preferred. */
    public static Placement of(Set<Integer> allowed, List<ClusterDraft> clusters) {
        if (clusters.stream().allMatch(cluster -> allowed.containsAll(cluster.cpus))) {
            return new Placement(null, -1, false);
        }
        for (ClusterDraft cluster : clusters) {
            if (allowed.containsAll(cluster.cpus)) {
                return new Placement(cluster, -1, allowed.size() > cluster.cores);
            }
        }
        return oneCore(allowed, clusters);
    }

    public static Placement oneCore(Set<Integer> allowed, List<ClusterDraft> clusters) {
        for (ClusterDraft cluster : clusters) {
            for (int core = 0; core < cluster.cores; core++) {
                if (allowed.contains(cluster.cpus.get(core))) {
                    return new Placement(cluster, core, allowed.size() > 1);
                }
            }
        }
        throw new IllegalArgumentException("No cluster has any of the CPUs " + allowed);
    }

    /** Such as "only on big core 1"; empty for any core. */
    @Override
    public String toString() {
        return cluster == null ? "" : "only on " + cluster.name + (core < 0 ? "" : " core " + core);
    }

    public void warnIfNarrowed(Source source, int line, String task) throws ImportException {
        if (narrowed) {
            source.assumed(
                    line,
                    "Task " + Foreign.quote(task) + " is kept " + Foreign.quote(toString())
                            + ": a model cannot name its whole set of cores.");
        }
    }
}
