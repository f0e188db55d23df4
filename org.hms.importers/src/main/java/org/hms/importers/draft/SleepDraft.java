package org.hms.importers.draft;

import java.util.Locale;
import java.util.regex.Pattern;
import org.hms.importers.input.Names;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.jspecify.annotations.Nullable;

/**
 * A sleep state of a core or of a cluster.
 *
 * @param name as in the file
 * @param power null until it is known or assumed
 * @param exit null if no file gives it
 * @param residency with entry and exit, and never less than their sum
 */
public record SleepDraft(
        boolean ofCluster,
        String name,
        @Nullable Quantity power,
        Quantity entry,
        @Nullable Quantity exit,
        Quantity residency) {
    private static final Pattern RESTARTING =
            Pattern.compile("(?is).*((soft|system).?off|suspend.to.disk|shut.?down).*");

    public SleepDraft {
        residency = residency.max(exit == null ? entry : entry.plus(exit));
    }

    /** Linux and Zephyr give a break-even time without the exit, in microseconds. */
    public static SleepDraft ofKernel(boolean ofCluster, String name, long entry, long exit, long leastResidency) {
        return new SleepDraft(
                ofCluster, name, null, Unit.US.of(entry), Unit.US.of(exit), Unit.US.of(leastResidency + exit));
    }

    /** Where all states stand in one list, only its name tells a cluster's. */
    public static boolean namesACluster(String name) {
        return name.toLowerCase(Locale.ROOT).contains("cluster");
    }

    /** Whether the chip starts anew after this state, so that no table goes on. */
    boolean restarts() {
        return RESTARTING.matcher(name).matches();
    }

    boolean isNamedLike(SleepDraft other) {
        return Names.valid(name, "").equalsIgnoreCase(Names.valid(other.name, ""));
    }

    /** This state with another's power, and with the longer of each of their times. */
    SleepDraft with(SleepDraft other) {
        Quantity longerExit = exit == null ? other.exit : other.exit == null ? exit : exit.max(other.exit);
        return new SleepDraft(
                ofCluster,
                name,
                other.power == null ? power : other.power,
                entry.max(other.entry),
                longerExit,
                residency.max(other.residency));
    }

    SleepDraft withPower(Quantity other) {
        return new SleepDraft(ofCluster, name, other, entry, exit, residency);
    }

    public SleepDraft withExit(@Nullable Quantity other) {
        return new SleepDraft(ofCluster, name, power, entry, other, residency);
    }

    public void write(StringBuilder out, Names names) {
        out.append(ofCluster ? "cluster sleep " : "core sleep ")
                .append(names.claim(name, "sleep"))
                .append(' ')
                .append(power);
        Quantity waking = exit == null ? Timing.ZERO : exit;
        out.append(entry.isPositive() ? " entry " + entry : "").append(waking.isPositive() ? " exit " + waking : "");
        out.append(entry.plus(waking).isLessThan(residency) ? " residency " + residency : "")
                .append('\n');
    }
}
