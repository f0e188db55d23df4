package org.hms.dsl.run;

import java.math.BigInteger;
import java.util.List;
import org.hms.dsl.table.VerifiedModes;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Task;

/** The tables of some modes as one program plays them. Its tasks are those of all modes, in the order in which they first appear. */
public record ModesPlan(Modes modes, List<Plan> plans, List<ChangePoints> changes) {
    public static ModesPlan of(VerifiedModes verified) {
        return new ModesPlan(
                verified.modes(),
                verified.tables().stream()
                        .map(table -> Plan.of(table.specification(), table.schedule()))
                        .toList(),
                verified.changes());
    }

    public List<String> tasks() {
        return plans.stream()
                .flatMap(plan -> plan.system().tasks().stream())
                .map(Task::name)
                .distinct()
                .toList();
    }

    public int number(String mode) {
        return modes.modes().stream().map(Modes.Mode::name).toList().indexOf(mode);
    }

    /** At least one, so that a change point is never a moment whose timers have been served. */
    public long leadTicks() {
        return modes.lead()
                .over(plans.get(0).system().tick())
                .ceil()
                .max(BigInteger.ONE)
                .longValueExact();
    }

    /** The point that a request at that tick takes. */
    public long pointFor(ChangePoints change, long request) {
        long earliest = request + leadTicks();
        long position = earliest % change.cycleTicks();
        return earliest
                - position
                + change.points().stream()
                        .filter(each -> each >= position)
                        .findFirst()
                        .orElse(change.cycleTicks() + change.points().get(0));
    }

    /** A 32-bit checksum of the tables in their order, and the points. */
    public long fingerprint() {
        return Plan.crc(plans.stream().map(Plan::fingerprint).toList() + " "
                + changes.stream()
                        .map(change -> List.of(
                                number(change.from()), number(change.to()), change.cycleTicks(), change.points()))
                        .toList());
    }
}
