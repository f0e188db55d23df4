package org.hms.importers.table;

import java.util.Optional;
import java.util.regex.Pattern;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.draft.SleepDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Unit.Dimension;
import org.hms.importers.table.Table.Row;

/** Reads the rows of a power table that give a sleep state, or a cluster's base power, in place of a level. */
final class SleepRows {
    private static final Pattern SLEEP = Pattern.compile(
            "(?is)(?!\\d).*(sleep|standby|stop|\\boff\\b|retention|suspend|hibernat|shutdown|power.?down).*");
    private static final Pattern AWAKE = Pattern.compile("(?i)|run(ning)?|active|busy|on");

    private SleepRows() {}

    /** What a row is called that has a word for its frequency, or no frequency and a state. */
    static String label(Table table, Row row) {
        String frequency = table.text(row, Role.FREQUENCY);
        String state = table.text(row, Role.STATE);
        if (frequency.matches("(?i)|0+([.,]0*)? ?([kmg]?hz)?")) {
            boolean wakes = !table.text(row, Role.EXIT).matches("|0+([.,]0*)? ?\\D*");
            return !AWAKE.matcher(state).matches() ? state : wakes ? "sleep" : "";
        }
        return frequency.matches("(?i)idle|base") || SLEEP.matcher(frequency).matches()
                ? (frequency + " " + state).strip()
                : "";
    }

    static void add(ClusterDraft cluster, Table table, Row row, Optional<Quantity> power) throws ImportException {
        String label = label(table, row);
        if (power.isEmpty()) {
            table.source.harmless(row.line(), "Line " + row.line() + " is left out: it lacks a power.");
            return;
        }
        if (label.equalsIgnoreCase("base")) {
            cluster.base = power.get();
            return;
        }
        Quantity none = Unit.US.of(0);
        Quantity entry = table.quantity(row, Role.ENTRY, Dimension.TIME).orElse(none);
        Optional<Quantity> exit = table.quantity(row, Role.EXIT, Dimension.TIME);
        Quantity residency = table.quantity(row, Role.RESIDENCY, Dimension.TIME).orElse(none);
        if (residency.isPositive() && table.heading(Role.RESIDENCY).matches("(?is).*(min|target).*")) {
            residency = residency.plus(exit.orElse(none));
            table.source.assumed(
                    table.headerLine, "A minimum or target residency is taken to leave out the exit, as in Linux.");
        }
        String name = label.replaceFirst("(?i)^(core|cluster) sleep +|^sleep +", "");
        cluster.sleeps.add(new SleepDraft(
                SleepDraft.namesACluster(label), name, power.get(), entry, exit.orElse(null), residency));
        table.reportUnknownValues(row, "sleep state " + Foreign.quote(name));
    }
}
