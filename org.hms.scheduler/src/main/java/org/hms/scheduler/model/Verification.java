package org.hms.scheduler.model;

import java.util.List;

/**
 * The verifier's verdict on a table.
 *
 * @param violations the first broken rules, each a sentence that names its slices or job
 * @param energy the table's energy, computed afresh; like the statistics, meaningful for a valid table only
 */
public record Verification(List<String> violations, double energy, Statistics statistics) {
    public Verification {
        violations = List.copyOf(violations);
    }

    public boolean isValid() {
        return violations.isEmpty();
    }
}
