package org.hms.scheduler.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Verified tables with their change points, or the reason why there are none. */
public sealed interface ModesResult {
    /**
     * @param tables by mode, in order; each is {@link Result#solved}
     * @param changes in the order of the modes' changes
     */
    record Solved(Map<String, Result> tables, List<ChangePoints> changes, ModesAudit audit) implements ModesResult {
        public Solved {
            tables = Collections.unmodifiableMap(new LinkedHashMap<>(tables));
            changes = List.copyOf(changes);
        }
    }

    /**
     * @param mode the one that has no table even by itself, if that is the reason
     * @param change the one at fault otherwise, if that is known
     */
    record Refused(Problem problem, @Nullable String mode, Modes.@Nullable Change change) implements ModesResult {}
}
