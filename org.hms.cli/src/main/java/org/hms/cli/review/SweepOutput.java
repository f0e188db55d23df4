package org.hms.cli.review;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Json;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.TextTable;
import org.hms.dsl.sweep.Sweep;
import org.hms.dsl.sweep.SweepResults;
import org.hms.dsl.table.Stamp;
import org.jspecify.annotations.Nullable;

/** The results of a sweep as text and JSON. */
final class SweepOutput {
    private SweepOutput() {}

    static void print(SweepResults results, Terminal terminal) {
        String[] headings = results.headings().toArray(String[]::new);
        for (int figure = 2; figure < headings.length - 1; figure++) {
            headings[figure] = ">" + headings[figure];
        }
        TextTable table = new TextTable(headings);
        results.cells(watts -> Figures.scaled(watts, "W")).forEach(cells -> table.row(cells.toArray(String[]::new)));
        table.print(terminal);
        terminal.out().println("  made by " + results.stamp());
    }

    static List<Object> json(SweepResults results) {
        List<Object> records = new ArrayList<>();
        for (Sweep.Row row : results.rows()) {
            Map<String, @Nullable Object> record = Json.object(
                    "system",
                    row.system(),
                    "platform",
                    row.platform(),
                    "set",
                    row.point().set());
            for (int i = 0; i < SweepResults.FIGURES.size(); i++) {
                record.put(
                        SweepResults.FIGURES.get(i), SweepResults.figures(row).get(i));
            }
            if (row.cost() == null) {
                record.put("reason", row.reason());
            }
            Stamp stamp = row.stamp();
            records.add(stamp == null ? record : Json.stamped(record, stamp));
        }
        return records;
    }
}
