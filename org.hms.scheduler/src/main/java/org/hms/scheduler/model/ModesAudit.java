package org.hms.scheduler.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * What the verifier found out about the tables and change points of some {@link Modes}. All but the violations is meaningful only if
 * there are none.
 *
 * @param tables by mode. An interrupt's response counts the switch that a change of mode can need.
 * @param delays by change, the most seconds from a request until it takes effect, if no other change is under way
 */
public record ModesAudit(List<String> violations, Map<String, Audit> tables, Map<Modes.Change, Rational> delays) {
    public ModesAudit {
        violations = List.copyOf(violations);
        tables = Collections.unmodifiableMap(new LinkedHashMap<>(tables));
        delays = Collections.unmodifiableMap(new LinkedHashMap<>(delays));
    }

    public boolean isValid() {
        return violations.isEmpty();
    }

    /** In watts, the modes' {@link Audit#typicalPower} by their shares; empty if they have none. */
    public OptionalDouble typicalPower(Modes modes) {
        return modes.modes().stream()
                .filter(mode -> mode.share() != null)
                .mapToDouble(mode -> Objects.requireNonNull(mode.share()).toDouble()
                        * Objects.requireNonNull(tables.get(mode.name())).typicalPower())
                .reduce(Double::sum);
    }

    /** How many seconds the battery lasts at that power; empty without a battery or shares. */
    public OptionalDouble batteryLife(Modes modes) {
        return modes.modes().get(0).specification().parts(Part.Battery.class).stream()
                .flatMapToDouble(battery -> typicalPower(modes).stream()
                        .map(power -> battery.capacity().toDouble() / power))
                .findFirst();
    }
}
