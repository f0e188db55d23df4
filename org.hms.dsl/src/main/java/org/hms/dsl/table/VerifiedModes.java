package org.hms.dsl.table;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesAudit;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Schedule;

/**
 * The tables and change points of some modes, which the verifier has accepted together.
 *
 * @param tables in the order of the modes
 */
public record VerifiedModes(Modes modes, List<VerifiedTable> tables, List<ChangePoints> changes, ModesAudit audit) {
    /** What a search found, if it found tables. */
    public static Optional<VerifiedModes> of(Modes modes, ModesResult result) {
        if (!(result instanceof ModesResult.Solved solved)) {
            return Optional.empty();
        }
        Stamp stamp = Stamp.of(modes);
        List<VerifiedTable> tables = modes.modes().stream()
                .map(mode -> VerifiedTable.of(
                                mode.specification(),
                                Objects.requireNonNull(solved.tables().get(mode.name())))
                        .orElseThrow()
                        .stamped(stamp))
                .toList();
        return Optional.of(new VerifiedModes(modes, tables, solved.changes(), solved.audit()));
    }

    /** @param earlier by mode, the table that it was to stay near */
    public VerifiedModes revising(Map<String, Schedule> earlier) {
        return new VerifiedModes(
                modes,
                tables.stream()
                        .map(table -> table.revising(earlier.get(table.system().name())))
                        .toList(),
                changes,
                audit);
    }

    public Stamp stamp() {
        return tables.get(0).stamp();
    }

    /** The name of the modes, then those of their systems. */
    public List<String> names() {
        return Stream.concat(Stream.of(modes.name()), modes.modes().stream().map(Modes.Mode::name))
                .toList();
    }
}
