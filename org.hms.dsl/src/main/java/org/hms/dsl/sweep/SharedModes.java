package org.hms.dsl.sweep;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.dsl.table.Cost;
import org.hms.dsl.table.Restated;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesAudit;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;

/** Lets the modes at one point of a sweep take the tables and change points of another point, where they are valid and cheaper. */
public final class SharedModes {
    private SharedModes() {}

    /** The cheapest of a point's own tables and the others'. Those of another point come without a bound. */
    public static Optional<VerifiedModes> best(
            Modes modes, Optional<VerifiedModes> own, List<VerifiedModes> all, Monitor monitor) {
        if (modes.modes().stream()
                .anyMatch(mode -> mode.specification().jobCount().doubleValue() > Scheduler.MAX_JOBS)) {
            return own;
        }
        Stream<VerifiedModes> others = all.stream()
                .filter(other -> other.modes().name().equals(modes.name())
                        && !other.modes().equals(modes))
                .flatMap(other -> adopted(modes, other, monitor).stream());
        return Stream.concat(own.stream(), others).min(Comparator.comparingDouble(SharedModes::planned));
    }

    private static Optional<VerifiedModes> adopted(Modes modes, VerifiedModes other, Monitor monitor) {
        Map<String, Schedule> tables = new HashMap<>();
        for (int i = 0; i < modes.modes().size(); i++) {
            monitor.check();
            Modes.Mode mode = modes.modes().get(i);
            tables.put(
                    mode.name(),
                    Restated.in(mode.specification(), other.tables().get(i).schedule()));
        }
        ModesAudit audit = Scheduler.verify(modes, tables, other.changes());
        if (!audit.isValid()) {
            return Optional.empty();
        }
        List<VerifiedTable> verified = modes.modes().stream()
                .map(mode -> VerifiedTable.of(
                        mode.specification(), Objects.requireNonNull(tables.get(mode.name())), List.of()))
                .toList();
        return Optional.of(new VerifiedModes(modes, verified, other.changes(), audit));
    }

    /** The power that tables are planned for, by the modes' shares if they have any. */
    private static double planned(VerifiedModes verified) {
        double power = 0;
        for (int i = 0; i < verified.tables().size(); i++) {
            VerifiedTable table = verified.tables().get(i);
            Cost cost = Cost.of(table);
            power += Objects.requireNonNullElse(verified.modes().modes().get(i).share(), Rational.ONE)
                            .toDouble()
                    * (table.specification().has(Feature.TYPICAL_TIMES) ? cost.typical() : cost.average());
        }
        return power;
    }
}
