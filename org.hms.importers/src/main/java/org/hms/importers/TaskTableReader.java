package org.hms.importers;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.hms.importers.Table.Row;
import org.hms.importers.Unit.Dimension;

/** Reads a table with one task in each row. */
final class TaskTableReader {
    private final Table table;
    private final Source source;
    private final SystemDraft system;
    private final TaskLinks links;
    private double utilisation;

    private TaskTableReader(Table table, List<ClusterDraft> board) {
        links = new TaskLinks(table, board);
        this.table = table;
        source = table.source;
        system = new SystemDraft(source, source.stem());
    }

    static SystemDraft read(Table table, List<ClusterDraft> board, boolean needsPlatform) throws ImportException {
        table.assign(
                table.mentions(Role.AFTER)
                        ? List.of(Role.NAME, Role.KIND, Role.CORE, Role.AFTER, Role.ID)
                        : List.of(Role.NAME, Role.KIND, Role.CORE),
                List.of(
                        Role.WCET,
                        Role.CYCLES,
                        Role.PERIOD,
                        Role.RATE,
                        Role.GAP,
                        Role.DEADLINE,
                        Role.ABSOLUTE_DEADLINE,
                        Role.OFFSET,
                        Role.JITTER,
                        Role.RELEASE_JITTER));
        if (!table.has(Role.WCET) && !table.has(Role.CYCLES)) {
            throw table.lacks("the worst-case execution time", "name,wcet,period");
        }
        boolean recurs = table.has(Role.PERIOD) || table.has(Role.RATE) || table.has(Role.GAP);
        boolean arrives = table.has(Role.OFFSET) && (table.has(Role.DEADLINE) || table.has(Role.ABSOLUTE_DEADLINE));
        if (!recurs && !arrives) {
            throw table.lacks("the period", "name,wcet,period");
        }
        TaskTableReader reader = new TaskTableReader(table, board);
        for (Row row : table.rows) {
            reader.read(row);
        }
        if (reader.system.isEmpty()) {
            throw table.source.nothingLeft("The table has no task to import.");
        }
        reader.links.link();
        table.reportUnusedColumns();
        if (needsPlatform) {
            reader.system.addPlaceholder(reader.utilisation);
        }
        return reader.system;
    }

    private void read(Row row) throws ImportException {
        String name = table.text(row, Role.NAME);
        String label = name.isEmpty() ? "The row on line " + row.line() : Foreign.quote(name);
        Optional<Quantity> work = row.hasNumber() ? work(row) : Optional.empty();
        if (work.isEmpty()) {
            source.omitted(row.line(), label + " is left out: it has no execution time above zero.");
            return;
        }
        List<String> properties = new ArrayList<>();
        boolean inCycles = work.get().unit() == Unit.CYCLES;
        properties.add(inCycles ? "cycles " + Quantity.plain(work.get().value()) : "wcet " + work.get());

        String kind = table.text(row, Role.KIND).toLowerCase(Locale.ROOT);
        Optional<Quantity> period = time(row, Role.PERIOD);
        Optional<Quantity> gap = time(row, Role.GAP);
        Optional<Quantity> rate = period.isPresent()
                ? Optional.empty()
                : table.quantity(row, Role.RATE, Dimension.FREQUENCY).filter(Quantity::isPositive);
        Optional<Quantity> offset = time(row, Role.OFFSET);
        Optional<Quantity> deadline = deadline(row, offset);
        boolean periodic = period.isPresent() || rate.isPresent();
        if (kind.matches("p|periodic.*|s|sporadic.*") && !periodic && gap.isEmpty()) {
            throw source.error(
                    row.line(), label + " is of type " + Foreign.quote(kind) + " but has no period. Give it one.");
        }
        String keyword;
        if (kind.matches("a|aperiodic.*|one.?(shot|off)|single.*|job") || !(periodic || gap.isPresent())) {
            if (deadline.isEmpty()) {
                source.omitted(row.line(), label + " is left out: it has neither a period nor a deadline.");
                return;
            }
            keyword = "job";
            properties.add("arrival " + offset.orElse(deadline.get().unit().of(0)));
            source.assumed(
                    row.line(),
                    label + " has no period, so it is a single job, due " + deadline.get() + " after it arrives.");
        } else if (!periodic
                || (kind.matches("s|sporadic.*") && gap.or(() -> period).isPresent())) {
            keyword = "sporadic";
            properties.add("gap " + gap.or(() -> period).orElseThrow());
            deadline = deadline.or(() -> gap).or(() -> period);
            if (offset.isPresent()) {
                source.omitted(row.line(), "The offset of " + label + " is left out: the task is sporadic.");
            }
        } else {
            keyword = "task";
            properties.add(period.isPresent() ? "period " + period.get() : "rate " + rate.orElseThrow());
            if (gap.isPresent()) {
                source.omitted(row.line(), "The gap of " + label + " is left out: the task has a period.");
            }
            if (!kind.matches("|p|periodic.*")) {
                source.assumed(table.headerLine, "Tasks of type " + Foreign.quote(kind) + " are taken as periodic.");
            }
            if (deadline.isEmpty() && !table.text(row, Role.DEADLINE).isEmpty()) {
                source.assumed(row.line(), label + " has a deadline of zero; its period is taken instead.");
            }
        }
        Optional<Quantity> late = time(row, Role.RELEASE_JITTER);
        Optional<Quantity> window = deadline.or(() -> period);
        if (late.isPresent() && keyword.equals("task") && window.isPresent()) {
            // A job that starts after its latest release is ready whenever the release came.
            deadline = Optional.of(window.get().minus(late.get()));
            offset = Optional.of(offset.map(late.get()::plus).orElse(late.get()));
            if (!deadline.get().isPositive()) {
                throw table.wrong(row, Role.RELEASE_JITTER, "leaves no time before the deadline. Correct it");
            }
            source.assumed(
                    table.headerLine,
                    "A task with release jitter starts after its latest release, and is due as before.");
        } else if (late.isPresent()) {
            source.omitted(row.line(), "The release jitter of " + label + " is left out: the task has no period.");
        }
        deadline.ifPresent(value -> properties.add("deadline " + value));
        if (keyword.equals("task")) {
            offset.ifPresent(value -> properties.add("offset " + value));
        }
        links.add(row, system.add(keyword, name, row.line(), properties));
        if (period.isPresent() && !table.text(row, Role.RATE).isEmpty()) {
            source.omitted(table.headerLine, "Where a task has both a period and a rate, the rate is left out.");
        }
        double seconds = work.get().base().doubleValue() * (inCycles ? 1e-9 : 1);
        utilisation +=
                period.or(() -> gap).map(p -> seconds / p.base().doubleValue()).orElse(0.0);
        utilisation += rate.map(r -> seconds * r.base().doubleValue()).orElse(0.0);
    }

    private Optional<Quantity> work(Row row) throws ImportException {
        Optional<Quantity> wcet = time(row, Role.WCET);
        return wcet.isPresent()
                ? wcet
                : table.number(row, Role.CYCLES).map(Unit.CYCLES::of).filter(Quantity::isPositive);
    }

    private Optional<Quantity> deadline(Row row, Optional<Quantity> offset) throws ImportException {
        Optional<Quantity> relative = time(row, Role.DEADLINE);
        Optional<Quantity> absolute = time(row, Role.ABSOLUTE_DEADLINE);
        if (relative.isPresent() || absolute.isEmpty() || offset.isEmpty()) {
            return relative.or(() -> absolute);
        }
        Quantity window = Unit.S.of(absolute.get().base().subtract(offset.get().base()));
        if (!window.isPositive()) {
            throw table.wrong(row, Role.ABSOLUTE_DEADLINE, "is not after the release. Correct it");
        }
        return Optional.of(window.in(absolute.get().unit()));
    }

    private Optional<Quantity> time(Row row, Role role) throws ImportException {
        return table.quantity(row, role, Dimension.TIME).filter(Quantity::isPositive);
    }
}
