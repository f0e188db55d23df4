package org.hms.cli.generate;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.hms.cli.arguments.Converters;
import org.hms.cli.arguments.OutputFolder;
import org.hms.cli.arguments.SystemSelection;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Program;
import org.hms.cli.console.SolverLog;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.CTable;
import org.hms.dsl.generator.GeneratedFolder;
import org.hms.dsl.generator.Output;
import org.hms.dsl.generator.OutputTime;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code hms generate}. */
@Command(description = "Writes a verified table of least energy for each system without errors.", sortOptions = false)
public final class GenerateCommand implements Callable<Integer> {
    @ParentCommand
    private Program hms;

    @Mixin
    private SystemSelection selection;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DIR",
            description = "The folder to write to.")
    private Path folder;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            converter = Converters.Methods.class,
            completionCandidates = Converters.Methods.class,
            description = "${COMPLETION-CANDIDATES}. The default is lp-dvfs, or nlp-dvfs if a cluster has a range.")
    private @Nullable Method method;

    @Option(
            names = "--emit",
            paramLabel = "OUTPUT",
            split = ",",
            converter = Converters.Outputs.class,
            completionCandidates = Converters.Outputs.class,
            description =
                    "Outputs besides JSON, CSV and HTML: c (table and dispatcher), linux, aarch64, cortex-m or freertos (those and a port),"
                            + " trace (for Perfetto), mps (the linear program).")
    private List<Output> extras = new ArrayList<>();

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            converter = Converters.TimeLimit.class,
            description = "For each system, such as 30s. Then the best valid table so far is written, with its gap.")
    private @Nullable Duration timeLimit;

    @Option(names = "--watch", description = "Keep running, and generate a system again whenever its model changes.")
    private boolean watches;

    @Option(
            names = "--explain",
            description = "Say which strategies ran, how long each took, and which gave the table and the bound.")
    private boolean explains;

    @Override
    public Integer call() {
        Terminal terminal = hms.terminal();
        OutputFolder.check(folder);
        terminal.cancelGently();
        if (method == Method.MINLP_DVFS) {
            SolverLog.silence();
        }
        if (watches) {
            return new Watch(terminal, selection, folder, this::generate).run();
        }
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        try (Round round = new Round(terminal, folder)) {
            for (CheckedSystem checked : round.read(selection, printer)) {
                generate(
                        checked,
                        round,
                        printer,
                        terminal.monitor(checked.system().name()));
            }
        }
        return printer.status();
    }

    private Watch.Generated generate(CheckedSystem checked, Round round, DiagnosticPrinter printer, Monitor monitor) {
        try {
            return solveAndWrite(checked, round, printer, monitor);
        } catch (OutputFolder.Refusal refusal) {
            printer.print(checked.diagnostics(refusal.outcome()));
            return new Watch.Generated(List.of(), refusal.outcome().problem());
        }
    }

    private Watch.Generated solveAndWrite(
            CheckedSystem checked, Round round, DiagnosticPrinter printer, Monitor monitor) {
        Set<Output> outputs = EnumSet.copyOf(Output.DEFAULTS);
        outputs.addAll(extras);
        Method chosen =
                method != null ? method : Method.defaultFor(checked.system().platform());
        Duration limit = timeLimit;
        Duration search = limit == null
                ? null
                : OutputFolder.change(
                        folder, () -> OutputTime.leftForSearch(limit, outputs, checked.specification(), monitor));
        Result result = Scheduler.solve(checked.specification(), chosen, search, monitor);
        printer.print(checked.diagnostics(result.outcome()));
        if (explains) {
            StrategyTable.print(hms.terminal(), checked.system().name(), result.steps());
        }
        VerifiedTable table = VerifiedTable.of(checked.specification(), result).orElse(null);
        if (table == null) {
            return new Watch.Generated(List.of(), ((Outcome.Refused) result.outcome()).problem());
        }
        GeneratedFolder.Changes changes = round.write(checked, outputs, table);
        Summary summary = summarise(table, outputs).files(changes.written());
        changes.kept().forEach(file -> summary.line("kept", file + ", which you have edited"));
        changes.removed().forEach(file -> summary.line("removed", file + ", of an earlier run"));
        return new Watch.Generated(changes.written(), null);
    }

    private Summary summarise(VerifiedTable table, Set<Output> outputs) {
        TaskSystem system = table.system();
        Outcome.Solved solved = table.solved();
        Schedule schedule = table.schedule();
        double saving = solved.fullSpeedEnergy() > 0 ? 1 - schedule.energy() / solved.fullSpeedEnergy() : 0;
        Summary summary = Summary.of(
                        hms.terminal(),
                        system,
                        hms.terminal().outStyle().good("verified") + " table by " + schedule.method())
                .energy(schedule.energy(), schedule.horizon())
                .line(
                        "saving",
                        Figures.percent(saving, 1) + " against full speed"
                                + (table.specification().canSleep() ? " with no sleep" : ""))
                .line(
                        "gap",
                        schedule.lowerBound() <= 0 && schedule.energy() > 0
                                ? "unknown: no bound above 0 J is proven"
                                : Figures.percent(schedule.gap(), 4) + " over the proven bound of "
                                        + Figures.scaled(schedule.lowerBound(), "J"))
                .statistics(solved.audit().statistics())
                .measures(table.specification(), table.schedule(), table.audit());
        if (outputs.stream().anyMatch(Output::isFirmware)) {
            summary.line("C table", Words.count(CTable.of(table).bytes(), "byte"));
        }
        solved.notes().forEach(note -> summary.line("note", note));
        return summary;
    }
}
