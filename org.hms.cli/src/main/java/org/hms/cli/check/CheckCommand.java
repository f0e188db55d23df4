package org.hms.cli.check;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.hms.cli.arguments.Converters;
import org.hms.cli.arguments.ModelFiles;
import org.hms.cli.arguments.Variation;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Json;
import org.hms.cli.console.Program;
import org.hms.cli.console.Status;
import org.hms.cli.console.Style;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.TextTable;
import org.hms.cli.console.UserError;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.table.Measures;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code hms check}. */
@Command(description = "Reports problems, and fails unless each system has a table.", sortOptions = false)
public final class CheckCommand implements Callable<Integer> {
    @ParentCommand
    private Program hms;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = ModelFiles.DESCRIPTION)
    private List<Path> files;

    @Option(names = "--format", paramLabel = "FORMAT", description = "${COMPLETION-CANDIDATES}. The default is text.")
    private Format format = Format.text;

    @Option(names = "--tasks", description = "Also list each task's density and utilisation, in the text format.")
    private boolean listsTasks;

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            converter = Converters.TimeLimit.class,
            description = "For each system, such as 30s. One that has no table by then is an error.")
    private @Nullable Duration timeLimit;

    @Mixin
    private Variation variation;

    /** In lower case, as the help shows them. */
    enum Format {
        text,
        json,
        sarif
    }

    @Override
    public Integer call() {
        Terminal terminal = hms.terminal();
        if (listsTasks && format != Format.text) {
            throw UserError.wrongCall("--tasks is for the text format. Leave out either it or --format.");
        }
        Workspace workspace = variation.apply(ModelFiles.read(files), null);
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        List<Diagnostic> all = new ArrayList<>(workspace.sanity());
        if (format == Format.text) {
            printer.print(all);
        }
        List<CheckedSystem> systems = workspace.systems();
        Set<String> refused = new HashSet<>();
        for (CheckedSystem checked : systems) {
            Monitor monitor = terminal.monitor(checked.system().name());
            Analysis analysis = Scheduler.settle(checked.specification(), timeLimit, monitor);
            List<Diagnostic> found = checked.gate(analysis);
            all.addAll(found);
            if (!analysis.problems().isEmpty()) {
                refused.add(checked.system().name());
            }
            if (format == Format.text) {
                printer.print(found);
                summarise(checked.specification(), analysis);
            }
        }
        for (CheckedModes checked : workspace.modes()) {
            if (Collections.disjoint(checked.systemNames(), refused)) {
                all.addAll(check(checked, printer));
            }
        }
        boolean failed =
                all.stream().anyMatch(diagnostic -> diagnostic.finding().isError());
        if (format != Format.text) {
            Json.print(format == Format.json ? Json.diagnostics(all) : Sarif.log(all), terminal);
        } else if (systems.isEmpty() && !failed) {
            terminal.out().println("No errors, and no system to check.");
        }
        return failed ? Status.BAD_INPUT : Status.OK;
    }

    private List<Diagnostic> check(CheckedModes checked, DiagnosticPrinter printer) {
        Terminal terminal = hms.terminal();
        Modes modes = checked.modes();
        ModesResult result = Scheduler.settle(modes, timeLimit, terminal.monitor(modes.name()));
        List<Diagnostic> found = checked.diagnostics(result);
        if (format == Format.text) {
            printer.print(found);
            new Summary(
                            terminal,
                            modes.name(),
                            found.isEmpty()
                                    ? terminal.outStyle().good("feasible")
                                    : terminal.outStyle().severity(true, "no tables"))
                    .line("modes", String.join(", ", checked.systemNames()))
                    .line("changes", Words.count(modes.changes().size()));
        }
        return found;
    }

    /** The headroom is that of independent tasks in continuous time. */
    private static String proviso(Specification specification) {
        String ignored = Measures.beyondHeadroom(specification);
        return ignored.isEmpty() ? "" : ", before " + ignored;
    }

    private void summarise(Specification specification, Analysis analysis) {
        TaskSystem system = specification.system();
        Style style = hms.terminal().outStyle();
        String verdict =
                switch (analysis.verdict()) {
                    case FEASIBLE -> style.good("feasible");
                    case INFEASIBLE -> style.severity(true, "infeasible");
                    case UNDECIDED -> style.severity(true, "undecided");
                };
        Summary summary = Summary.of(hms.terminal(), system, verdict)
                .line("density", Words.number(analysis.density()))
                .line("capacity", Words.number(analysis.capacity()));
        if (analysis.hyperperiod().signum() > 0) {
            summary.line("hyperperiod", Figures.time(analysis.hyperperiod()));
        }
        if (!analysis.horizon().equals(analysis.hyperperiod())) {
            summary.line("horizon", Figures.time(analysis.horizon()));
        }
        summary.line("jobs", Figures.count(analysis.jobs()));
        if (Measures.hasHeadroom(analysis)) {
            summary.line("headroom", "at most " + Measures.headroom(analysis) + proviso(specification));
        }
        if (listsTasks) {
            TextTable table = new TextTable("task", ">density", ">utilisation");
            for (Task task : system.tasks()) {
                table.row(
                        task.name(),
                        Figures.fixed(task.density().toDouble(), 4),
                        Figures.fixed(task.utilisation().toDouble(), 4));
            }
            table.print(hms.terminal());
        }
    }
}
