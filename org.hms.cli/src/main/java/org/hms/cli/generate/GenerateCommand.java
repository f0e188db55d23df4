package org.hms.cli.generate;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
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
import org.hms.dsl.CheckedModes;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.CTable;
import org.hms.dsl.generator.GeneratedFolder;
import org.hms.dsl.generator.Output;
import org.hms.dsl.generator.OutputTime;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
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

    @Mixin
    private Baselines baselines;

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
        baselines.read(method);
        if (method == Method.MINLP_DVFS) {
            SolverLog.silence();
        }
        if (watches) {
            return new Watch(terminal, selection, folder, baselines, this::generate, this::generateModes).run();
        }
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        try (Round round = new Round(terminal, folder)) {
            Round.Chosen chosen = round.read(selection, printer);
            baselines.check(chosen, printer);
            for (CheckedSystem checked : chosen.systems()) {
                generate(
                        checked,
                        round,
                        printer,
                        terminal.monitor(checked.system().name()));
            }
            for (CheckedModes checked : chosen.modes()) {
                generateModes(
                        checked,
                        round,
                        printer,
                        terminal.monitor(checked.modes().name()));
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
        Set<Output> outputs = outputs();
        Specification system = checked.specification();
        Duration search = forSearch(List.of(system), monitor);
        Result result = baselines
                .of(system)
                .map(earlier -> Scheduler.revise(system, earlier, search, monitor))
                .orElseGet(() -> Scheduler.solve(system, method(system), search, monitor));
        printer.print(checked.diagnostics(result.outcome()));
        if (explains) {
            StrategyTable.print(hms.terminal(), checked.system().name(), result.steps());
        }
        VerifiedTable table = VerifiedTable.of(system, result)
                .map(found -> found.revising(baselines.of(system).orElse(null)))
                .orElse(null);
        if (table == null) {
            return new Watch.Generated(List.of(), ((Outcome.Refused) result.outcome()).problem());
        }
        GeneratedFolder.Changes changes = round.write(checked, outputs, table);
        return listed(changes, summarise(table, outputs));
    }

    private Watch.Generated generateModes(
            CheckedModes checked, Round round, DiagnosticPrinter printer, Monitor monitor) {
        Modes modes = checked.modes();
        List<Specification> systems =
                modes.modes().stream().map(Modes.Mode::specification).toList();
        ModesResult.Refused refused;
        try {
            Map<String, Schedule> earlier = baselines.of(checked);
            Duration search = forSearch(systems, monitor);
            ModesResult result = earlier.isEmpty()
                    ? Scheduler.solve(modes, method(systems.get(0)), search, monitor)
                    : Scheduler.revise(modes, earlier, search, monitor);
            if (result instanceof ModesResult.Solved solved) {
                return write(checked, solved, round);
            }
            refused = (ModesResult.Refused) result;
        } catch (OutputFolder.Refusal refusal) {
            refused = new ModesResult.Refused(refusal.outcome().problem(), null, null);
        }
        printer.print(checked.diagnostics(refused));
        return new Watch.Generated(List.of(), refused.problem());
    }

    private Watch.Generated write(CheckedModes checked, ModesResult.Solved solved, Round round) {
        Terminal terminal = hms.terminal();
        if (explains) {
            solved.tables().forEach((mode, result) -> StrategyTable.print(terminal, mode, result.steps()));
        }
        VerifiedModes verified =
                VerifiedModes.of(checked.modes(), solved).orElseThrow().revising(baselines.of(checked));
        GeneratedFolder.Changes changes = round.write(checked, outputs(), verified);
        verified.tables().forEach(table -> summarise(table, outputs()));
        return listed(
                changes,
                new Summary(
                                terminal,
                                checked.modes().name(),
                                terminal.outStyle().good("verified") + " change points")
                        .changes(checked.modes(), verified.audit()));
    }

    private Set<Output> outputs() {
        Set<Output> outputs = EnumSet.copyOf(Output.DEFAULTS);
        outputs.addAll(extras);
        return outputs;
    }

    private Method method(Specification system) {
        return method != null ? method : Method.defaultFor(system.platform());
    }

    /** What the outputs of some systems leave of the time limit. */
    private @Nullable Duration forSearch(List<Specification> systems, Monitor monitor) {
        Duration limit = timeLimit;
        return limit == null
                ? null
                : OutputFolder.change(folder, () -> {
                    Duration left = limit;
                    for (Specification system : systems) {
                        left = OutputTime.leftForSearch(left, outputs(), system, monitor);
                    }
                    return left;
                });
    }

    private static Watch.Generated listed(GeneratedFolder.Changes changes, Summary summary) {
        summary.files(changes.written());
        changes.kept().forEach(file -> summary.line("kept", file + ", which you have edited"));
        changes.removed().forEach(file -> summary.line("removed", file + ", of an earlier run"));
        return new Watch.Generated(changes.written(), null);
    }

    /** The bound is on the worst case, so it says nothing of a table that was planned for typical times. */
    private static String gap(VerifiedTable table) {
        Schedule schedule = table.schedule();
        String bound = Figures.scaled(schedule.lowerBound(), "J");
        if (table.specification().has(Feature.TYPICAL_TIMES)) {
            return "unknown: planned for typical energy, but the proven bound of " + bound + " is on the worst case";
        }
        return schedule.lowerBound() <= 0 && schedule.energy() > 0
                ? "unknown: no bound above 0 J is proven"
                : Figures.percent(schedule.gap(), 4) + " over the proven bound of " + bound;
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
                .line("gap", gap(table))
                .statistics(solved.audit().statistics())
                .measures(table.specification(), table.schedule(), table.audit());
        if (outputs.stream().anyMatch(Output::isFirmware)) {
            summary.line("C table", Words.count(CTable.of(table).bytes(), "byte"));
        }
        summary.stamp(table.stamp());
        for (int i = 0; i < solved.notes().size(); i++) {
            summary.line(
                    i == 0 && table.earlier() != null ? "moved" : "note",
                    solved.notes().get(i));
        }
        return summary;
    }
}
