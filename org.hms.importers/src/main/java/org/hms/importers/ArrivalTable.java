package org.hms.importers;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hms.dsl.diagnostics.Words;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Warning;
import org.hms.importers.table.Role;
import org.hms.importers.table.Table;
import org.hms.importers.table.TableParser;
import org.hms.importers.table.UnusedColumns;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.online.Arrival;

/**
 * Recorded arrivals of a system's tasks, from a table with one in each row.
 *
 * @param arrivals in order of time
 * @param warnings whatever was assumed or left out
 */
public record ArrivalTable(List<Arrival> arrivals, List<Warning> warnings) {
    /** Copies the lists. */
    public ArrivalTable {
        arrivals = List.copyOf(arrivals);
        warnings = List.copyOf(warnings);
    }

    /**
     * Reads a table that was saved in any of the ways that a task table can be.
     *
     * @throws ImportException if a row is not an arrival of one of the system's tasks
     * @throws IllegalArgumentException if an option has a value that it cannot have
     */
    public static ArrivalTable read(Path file, Map<ImportOption, String> options, TaskSystem system)
            throws ImportException {
        Options checked = new Options(options);
        TableParser.checkColumns(checked);
        Source source = Source.read(file);
        Table table = TableParser.parse(source, checked, "Task and Arrival", "task,arrival");
        table.assign(List.of(Role.NAME), List.of(Role.ARRIVAL));
        if (!table.has(Role.NAME) || !table.has(Role.ARRIVAL)) {
            throw table.lacks(table.has(Role.NAME) ? "the time of arrival" : "the task", "task,arrival");
        }
        List<String> tasks = system.tasks().stream().map(Task::name).toList();
        Set<String> known = Set.copyOf(tasks);
        List<Arrival> arrivals = new ArrayList<>();
        for (Table.Row row : table.rows) {
            String task = Normalizer.normalize(table.text(row, Role.NAME), Normalizer.Form.NFC)
                    .replaceFirst("^'", "");
            if (!known.contains(task)) {
                throw table.wrong(
                        row, Role.NAME, "is no task of system " + system.name() + ". Choose " + Words.or(tasks));
            }
            Quantity time = table.quantity(row, Role.ARRIVAL, Unit.Dimension.TIME)
                    .orElseThrow(() ->
                            source.error(row.line(), "This row has no time of arrival. Add one, or remove the row."));
            arrivals.add(new Arrival(task, Rational.of(time.base())));
        }
        if (arrivals.isEmpty()) {
            throw source.error(table.headerLine, "The table has no arrivals. Add a row for each.");
        }
        UnusedColumns.ofArrivals(table);
        arrivals.sort(Comparator.comparing(Arrival::time));
        return new ArrivalTable(arrivals, List.copyOf(source.warnings()));
    }
}
