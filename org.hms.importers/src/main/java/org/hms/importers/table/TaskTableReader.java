package org.hms.importers.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.draft.SystemDraft;
import org.hms.importers.draft.TaskDraft;
import org.hms.importers.draft.Timing;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Unit.Dimension;
import org.hms.importers.table.Table.Row;
import org.jspecify.annotations.Nullable;

/** Reads a table with one task in each row. */
public final class TaskTableReader {
    private final Table table;
    private final Source source;
    private final SystemDraft system;
    private final TaskLinks links;
    private final RowTiming timings;

    private TaskTableReader(Table table, Options options, List<ClusterDraft> board) {
        timings = new RowTiming(table, options);
        links = new TaskLinks(table, board);
        this.table = table;
        source = table.source;
        system = new SystemDraft(source, source.stem());
    }

    public static SystemDraft read(Table table, Options options, List<ClusterDraft> board, boolean needsPlatform)
            throws ImportException {
        List<Role> textual = new ArrayList<>(
                List.of(Role.NAME, Role.KIND, Role.CORE, Role.RESOURCES, Role.PREEMPTIBLE, Role.NONPREEMPTIVE));
        textual.addAll(table.mentions(Role.AFTER) ? List.of(Role.AFTER, Role.ID) : List.of());
        table.assign(
                textual,
                List.of(
                        Role.WCET,
                        Role.CYCLES,
                        Role.PERIOD,
                        Role.RATE,
                        Role.GAP,
                        Role.DEADLINE,
                        Role.RESPONSE_LIMIT,
                        Role.ABSOLUTE_DEADLINE,
                        Role.OFFSET,
                        Role.JITTER,
                        Role.RELEASE_JITTER,
                        Role.TYPICAL,
                        Role.WAITS));
        if (!table.has(Role.WCET) && !table.has(Role.CYCLES)) {
            throw table.lacks("the worst-case execution time", "name,wcet,period");
        }
        boolean recurs = table.has(Role.PERIOD) || table.has(Role.RATE) || table.has(Role.GAP);
        boolean arrives = table.has(Role.OFFSET) && (table.has(Role.DEADLINE) || table.has(Role.ABSOLUTE_DEADLINE));
        if (!recurs && !arrives) {
            throw table.lacks("the period", "name,wcet,period");
        }
        TaskTableReader reader = new TaskTableReader(table, options, board);
        for (Row row : table.rows) {
            reader.read(row);
        }
        if (reader.system.isEmpty()) {
            throw table.source.nothingLeft("The table has no task to import.");
        }
        reader.links.link();
        reader.timings.reportOriginOfDeadlines();
        UnusedColumns.ofTasks(table);
        if (needsPlatform) {
            reader.system.addPlaceholder();
        }
        return reader.system;
    }

    private void read(Row row) throws ImportException {
        String name = table.text(row, Role.NAME);
        String label = name.isEmpty() ? "the task on line " + row.line() : "task " + Foreign.quote(name);
        if (isTotal(row) || (row.cells().size() == 1 && row.cell(0).matches("(?s).*[.:]|(\\S+ +){3}.*"))) {
            source.harmless(row.line(), "Line " + row.line() + " is left out: it is a total or a remark.");
            return;
        }
        Optional<Quantity> work = row.hasNumber() ? work(row) : Optional.empty();
        if (work.isEmpty()) {
            source.unresolved(
                    row.line(), RowTiming.subject(label) + " is left out: it has no execution time above zero.");
        }
        Optional<Timing> timing = work.isEmpty() ? Optional.empty() : timings.of(row, label, work.get());
        if (timing.isEmpty()) {
            links.leaveOut(row);
            return;
        }
        table.reportUnknownValues(row, label);
        TaskDraft task = system.add(name, row.line(), work.orElseThrow(), timing.get());
        task.frequency = table.frequency(Role.WCET);
        task.typical = typical(row, task).orElse(null);
        links.add(row, task);
    }

    private Optional<Quantity> typical(Row row, TaskDraft task) throws ImportException {
        Optional<Quantity> typical = table.heading(Role.TYPICAL).matches("(?is).*cycles.*")
                ? table.number(row, Role.TYPICAL).map(Unit.CYCLES::of)
                : table.quantity(row, Role.TYPICAL, Dimension.TIME);
        if (typical.filter(usual -> usual.unit().dimension == task.work.unit().dimension && task.work.isLessThan(usual))
                .isPresent()) {
            source.unresolved(
                    row.line(),
                    "Task " + Foreign.quote(task.name) + " typically takes longer than its wcet. Correct the wcet.");
        }
        return typical;
    }

    /** A row that is called Sum is a task all the same if it has a period of its own, and not the sum of those above. */
    private boolean isTotal(Row row) throws ImportException {
        if (!row.isCalledATotal()) {
            return false;
        }
        if (!row.firstCell().equals(table.text(row, Role.NAME))
                || Stream.of(Role.PERIOD, Role.RATE, Role.GAP, Role.DEADLINE, Role.ABSOLUTE_DEADLINE)
                        .noneMatch(role -> Table.startsWithNumber(table.text(row, role)))) {
            return true;
        }
        return system.tasks.size() > 1
                && isSum(row, Role.WCET, task -> task.work)
                && isSum(row, Role.PERIOD, task -> task.timing.distance());
    }

    private boolean isSum(Row row, Role role, Function<TaskDraft, @Nullable Quantity> figure) throws ImportException {
        BigDecimal sum = system.tasks.stream()
                .map(figure)
                .filter(Objects::nonNull)
                .map(Quantity::base)
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return table.quantity(row, role, Dimension.TIME)
                .filter(value -> value.base().compareTo(sum) == 0)
                .isPresent();
    }

    private Optional<Quantity> work(Row row) throws ImportException {
        Optional<Quantity> wcet = table.quantity(row, Role.WCET, Dimension.TIME).filter(Quantity::isPositive);
        return wcet.isPresent()
                ? wcet
                : table.number(row, Role.CYCLES).map(Unit.CYCLES::of).filter(Quantity::isPositive);
    }
}
