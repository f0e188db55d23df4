package org.hms.importers.table;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Unit;
import org.hms.importers.table.Table.Row;

/** Reports the columns that no reader has taken, and tells those that could make a table unsafe from the others. */
public final class UnusedColumns {
    /** Words of a heading that speak of when, where or with what a task runs. */
    private static final Pattern RULE = Pattern.compile(
            "(?is).*(mutex|lock|semaphor|resource|shared|exclu|critical.?sec|atomic|preempt|interrupt|isr|irq|bus\\b|deadline|due|respon"
                    + "|latenc|jitter|delay|suspen|wait|offset|start|period|trigger|depend|preced|succ|before|after|follow|chain|affin|pinned|core|cpu|cluster|instance|copies).*");

    /** Words of a heading over figures that are no demand on a table: what is derived, and what an online scheduler uses. */
    private static final Pattern BESIDE_TIMING = Pattern.compile(
            "(?is)(.*\\P{L})?(prio\\p{L}*|pri|nice|util\\p{L}*|u|load|density|usage|wcrt|slack|laxity|miss\\p{L}*|stack|memory|ram|rom|flash|size"
                    + "|kb|bytes?|id|no|nr|index|date|reviewed|version|rev|comments?|notes?|remarks?|description|criticality|asil|dal|energy|power|unnamed)(\\P{L}.*)?|.*%.*");

    private static final Pattern WAKING =
            Pattern.compile("(?is).*(latenc|wake|exit|entry|switch|transition|ramp|delay|resume|start.?up|settl).*");
    private static final Pattern TIME = Pattern.compile("(?i)[\\d.,e-]+ ?([mµμun]?s(ec)?|k?hz)");
    private static final Pattern DATE = Pattern.compile("\\d{1,4}([-/.])\\d{1,2}\\1\\d{1,4}.*|.* shown as .*");

    private UnusedColumns() {}

    /** A column of numbers may hold times, unless it is known not to. One of words matters if it reads like a rule. */
    static void ofTasks(Table table) throws ImportException {
        Set<String> names =
                table.rows.stream().map(row -> table.text(row, Role.NAME)).collect(Collectors.toSet());
        report(table, column -> {
            List<String> cells = cells(table, column);
            if (cells.isEmpty()
                    || Column.isLesserExecutionTime(column.heading())
                    || column.key().matches("wcrt|slack|laxity")) {
                return false;
            }
            if (holdsTimes(column, cells)) {
                return true;
            }
            if (BESIDE_TIMING.matcher(column.heading()).matches()) {
                return RULE.matcher(column.heading()).matches()
                        && !column.heading().matches("(?is).*(util|load|usage|prio|miss|cpu.?.?%).*");
            }
            boolean isIndex = column.index() == 0 && column.heading().isEmpty();
            return RULE.matcher(column.heading()).matches()
                    || (!isIndex
                            && cells.stream()
                                    .anyMatch(cell -> Table.startsWithNumber(cell)
                                            && !cell.endsWith("%")
                                            && !DATE.matcher(cell).matches()))
                    || table.rows.stream().anyMatch(row -> namesAnother(table, row, column, names));
        });
    }

    private static boolean namesAnother(Table table, Row row, Column column, Set<String> names) {
        String cell = row.cell(column.index());
        return !cell.isEmpty() && names.contains(cell) && !cell.equals(table.text(row, Role.NAME));
    }

    /** Of a power table, only the times of waking and of switching bear on deadlines. How long a measurement took does not. */
    static void ofLevels(Table table) throws ImportException {
        report(
                table,
                column -> !cells(table, column).isEmpty()
                        && (WAKING.matcher(column.heading()).matches()
                                || column.key().contains("shared")
                                || (column.unit() != null
                                        && column.unit().dimension == Unit.Dimension.TIME
                                        && !column.key().matches("time|duration|elapsed.*"))));
    }

    /** Recorded arrivals make no model. */
    public static void ofArrivals(Table table) throws ImportException {
        report(table, column -> false);
    }

    private static boolean holdsTimes(Column column, List<String> cells) {
        Unit unit = column.unit();
        return (unit != null
                        && Set.of(Unit.Dimension.TIME, Unit.Dimension.FREQUENCY, Unit.Dimension.CYCLES)
                                .contains(unit.dimension))
                || cells.stream().anyMatch(TIME.asMatchPredicate());
    }

    private static List<String> cells(Table table, Column column) {
        return table.rows.stream()
                .map(row -> row.cell(column.index()))
                .filter(cell -> !Table.isAbsent(cell))
                .toList();
    }

    private static void report(Table table, Predicate<Column> couldBeUnsafe) throws ImportException {
        Set<String> harmless = new LinkedHashSet<>();
        for (Column column : table.unusedColumns()) {
            String name = column.heading().isEmpty()
                    ? "number " + (column.index() + 1) + ", which has no heading,"
                    : Foreign.quote(column.heading());
            if (couldBeUnsafe.test(column)) {
                table.source.unresolved(
                        table.headerLine,
                        "Column " + name
                                + " is left out, and may hold times or rules. With --columns, name it or skip it.");
            } else {
                harmless.add(name.replaceFirst(",$", ""));
            }
        }
        if (!harmless.isEmpty()) {
            table.source.harmless(table.headerLine, "These columns are left out: " + String.join(", ", harmless) + ".");
        }
    }
}
