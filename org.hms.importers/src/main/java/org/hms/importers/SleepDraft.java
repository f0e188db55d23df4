package org.hms.importers;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A sleep state of a core or of a cluster.
 *
 * @param name as in the file
 * @param power null until it is known or assumed
 * @param residency with entry and exit, and never less than their sum
 */
record SleepDraft(
        boolean ofCluster, String name, @Nullable Quantity power, Quantity entry, Quantity exit, Quantity residency) {
    SleepDraft {
        residency = residency.max(entry.plus(exit));
    }

    /** Linux and Zephyr give a break-even time without the exit, in microseconds. */
    static SleepDraft ofKernel(boolean ofCluster, String name, long entry, long exit, long leastResidency) {
        return new SleepDraft(
                ofCluster, name, null, Unit.US.of(entry), Unit.US.of(exit), Unit.US.of(leastResidency + exit));
    }

    /** Where all states stand in one list, only its name tells a cluster's. */
    static boolean namesACluster(String name) {
        return name.toLowerCase(Locale.ROOT).contains("cluster");
    }

    SleepDraft withPower(@Nullable Quantity other) {
        return new SleepDraft(ofCluster, name, other, entry, exit, residency);
    }

    void write(StringBuilder out, Names names) {
        out.append(ofCluster ? "cluster sleep " : "core sleep ")
                .append(names.claim(name, "sleep"))
                .append(' ')
                .append(power);
        out.append(entry.isPositive() ? " entry " + entry : "").append(exit.isPositive() ? " exit " + exit : "");
        out.append(entry.plus(exit).isLessThan(residency) ? " residency " + residency : "")
                .append('\n');
    }
}
