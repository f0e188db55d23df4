package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.hms.dsl.diagnostics.Words;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Schedule;
import org.jspecify.annotations.Nullable;

/** What a table file holds: the table, and the latencies, typical energy and digest of its model that it states. */
public record StoredTable(
        Schedule table,
        List<Latency> chains,
        OptionalDouble typicalEnergy,
        @Nullable String digest) {
    public static final String INVALID = "invalid-table";
    public static final String OTHER_MODEL = "other-model";

    private static final double ENERGY_TOLERANCE = 1e-6;

    public record Latency(String chain, long reactionTicks, long ageTicks) {}

    /** The stated figures that are not those which the verifier measured in a valid table. */
    public List<String> misstatements(Audit audit) {
        Map<String, Audit.Latency> measured = new HashMap<>();
        audit.chains().forEach(latency -> measured.put(latency.chain(), latency));
        List<String> faults = new ArrayList<>();
        for (Latency stated : chains) {
            Audit.Latency real = measured.get(stated.chain());
            if (real == null) {
                faults.add("The table lists chain " + Words.clip(stated.chain()) + ", which the system lacks.");
            } else if (real.reactionTicks() != stated.reactionTicks() || real.ageTicks() != stated.ageTicks()) {
                faults.add("The table gives chain " + stated.chain() + " a reaction of " + stated.reactionTicks()
                        + " and an age of " + stated.ageTicks() + " ticks, but its slices give " + real.reactionTicks()
                        + " and " + real.ageTicks() + ".");
            }
        }
        double typical = audit.typical().energy();
        if (typicalEnergy.isPresent()
                && Math.abs(typicalEnergy.getAsDouble() - typical) > ENERGY_TOLERANCE * Math.abs(typical)) {
            faults.add("The table states a typical energy of " + Literals.decimal(typicalEnergy.getAsDouble())
                    + " J, but a typical pass uses " + Literals.decimal(typical) + " J.");
        }
        return faults;
    }
}
