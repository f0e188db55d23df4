package org.hms.cli.verify;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.hms.cli.arguments.OutputFolder;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.TextTable;
import org.hms.cli.console.UserError;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Deviations;
import org.hms.dsl.run.Deviations.Deviation;
import org.hms.dsl.run.Plan;
import org.hms.dsl.run.Run;
import org.hms.dsl.run.Trace;
import org.hms.dsl.run.TraceException;
import org.hms.dsl.run.TraceReader;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code hms verify} that compare a recorded run with the table. */
final class TraceCheck {
    @Option(
            names = "--trace",
            paramLabel = "FILE",
            description = "A run that a port recorded, to compare with the table.")
    private @Nullable Path file;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "With --trace: the folder for <System>.run.html, the report with the run beneath the plan.")
    private @Nullable Path folder;

    void checkCall() {
        if (folder != null && file == null) {
            throw UserError.wrongCall("-o writes the report of a run. Give the run with --trace FILE.");
        }
        OutputFolder.check(folder);
    }

    /** For change points, which have no run of their own. */
    void refuse() {
        if (file != null) {
            throw UserError.wrongCall("--trace compares a run with one table. Give that .schedule.json file.");
        }
    }

    /** Prints the comparison, and returns whether the run kept to its model. */
    boolean passes(Terminal terminal, Specification specification, Schedule table) {
        if (file == null) {
            return true;
        }
        Comparison comparison = compare(file, Plan.of(specification, table));
        List<Deviation> deviations = comparison.deviations().all();
        for (Deviation deviation : deviations) {
            terminal.problem(
                    file + ":" + deviation.line() + ":1", deviation.isError(), deviation.message(), deviation.code());
        }
        boolean kept = !comparison.deviations().hasErrors();
        Summary summary = summarise(terminal, comparison, kept);
        if (folder != null) {
            Artifact report = new Artifact(
                    specification.system().name() + ".run.html",
                    out -> ScheduleReport.write(VerifiedTable.of(specification, table, List.of()), comparison, out));
            summary.files(OutputFolder.write(folder, List.of(report)));
        }
        TextTable tasks =
                new TextTable("task", ">done", ">overruns", ">missed", ">lateness", ">response", ">wcet used");
        for (Comparison.TaskFigures task : comparison.tasks()) {
            tasks.row(
                    task.task().name(),
                    Words.count(task.done()),
                    Words.count(task.overruns()),
                    Words.count(task.missed()),
                    time(task.lateness()),
                    time(task.response()),
                    task.used().isPresent() ? Figures.percent(task.used().getAsDouble(), 1) : "-");
        }
        terminal.out().println();
        tasks.print(terminal);
        return kept;
    }

    private static Comparison compare(Path file, Plan plan) {
        try (InputStream in = Files.newInputStream(file)) {
            return Comparison.of(Run.of(plan, TraceReader.read(in, plan)));
        } catch (TraceException e) {
            throw UserError.at(file + ":" + e.line() + ":1", String.valueOf(e.getMessage()), TraceException.CODE);
        } catch (IOException e) {
            throw UserError.cannotRead(file, e);
        }
    }

    private static Summary summarise(Terminal terminal, Comparison comparison, boolean kept) {
        Trace trace = comparison.run().trace();
        List<Comparison.TaskFigures> tasks = comparison.tasks();
        double seconds = trace.seconds(trace.end());
        double passes = seconds / comparison.run().plan().table().horizon().toDouble();
        Summary summary = new Summary(
                        terminal,
                        "The run",
                        kept
                                ? terminal.outStyle().good("kept") + " every deadline and rule"
                                : trace.full() ? "was recorded only in part" : "did not keep to the model")
                .line(
                        "length",
                        Figures.scaled(seconds, "s") + ", " + Figures.fixed(passes, 1) + " passes, "
                                + Words.count(
                                        tasks.stream()
                                                .mapToInt(Comparison.TaskFigures::done)
                                                .sum(),
                                        "job") + " done")
                .line(
                        "faults",
                        Words.count(comparison.deviations().count(Deviations.OVERRUN), "overrun") + ", "
                                + Words.count(
                                        tasks.stream()
                                                .mapToInt(Comparison.TaskFigures::missed)
                                                .sum(),
                                        "missed deadline")
                                + ", "
                                + Words.count(comparison.deviations().count(Deviations.BROKEN_RULE), "broken rule"))
                .line(
                        "lateness",
                        time(tasks.stream()
                                        .flatMapToDouble(task -> task.lateness().stream())
                                        .max()) + " at worst");
        for (Comparison.ChainFigures chain : comparison.chains()) {
            summary.line("chain", chain.name() + ": reaction " + time(chain.reaction()) + ", age " + time(chain.age()));
        }
        comparison.notes().forEach(note -> summary.line("note", note));
        return summary;
    }

    private static String time(OptionalDouble seconds) {
        return seconds.isPresent() ? Figures.scaled(seconds.getAsDouble(), "s") : "-";
    }
}
