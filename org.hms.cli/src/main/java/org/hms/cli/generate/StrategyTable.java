package org.hms.cli.generate;

import java.util.ArrayList;
import java.util.List;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.TextTable;
import org.hms.scheduler.model.Result;

/** What {@code hms generate --explain} prints: the strategies that ran, and what each gave. */
final class StrategyTable {
    private StrategyTable() {}

    static void print(Terminal terminal, String system, List<Result.Step> steps) {
        if (steps.isEmpty()) {
            terminal.out().println(system + ": no strategy had to run");
            return;
        }
        terminal.out().println(system + ": strategies, in the order in which they ran");
        TextTable table = new TextTable("strategy", ">time", ">tables", ">rejected", ">energy", ">bound", "gave");
        for (Result.Step step : steps) {
            List<String> gave = new ArrayList<>();
            if (step.gaveTable()) {
                gave.add("the table");
            }
            if (step.gaveBound()) {
                gave.add("the bound");
            }
            table.row(
                    step.strategy(),
                    step.took().toMillis() + " ms",
                    String.valueOf(step.tables()),
                    String.valueOf(step.rejected()),
                    joules(step.energy()),
                    joules(step.bound()),
                    String.join(" and ", gave));
        }
        table.print(terminal);
    }

    private static String joules(double value) {
        return Double.isFinite(value) ? Figures.scaled(value, "J") : "-";
    }
}
