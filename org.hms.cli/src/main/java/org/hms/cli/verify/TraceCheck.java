package org.hms.cli.verify;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.hms.cli.arguments.OutputFolder;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.TextTable;
import org.hms.cli.console.UserError;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.generator.Output;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Comparison.TaskFigures;
import org.hms.dsl.run.Deviations;
import org.hms.dsl.run.Deviations.Deviation;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.ModesRun;
import org.hms.dsl.run.Plan;
import org.hms.dsl.run.Run;
import org.hms.dsl.run.Trace;
import org.hms.dsl.run.TraceException;
import org.hms.dsl.run.TraceReader;
import org.hms.dsl.table.Stamp;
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

    /** Prints the comparison, and returns whether the run kept to its model. */
    boolean passes(Terminal terminal, Specification specification, Schedule table, Stamp stamp) {
        if (file == null) {
            return true;
        }
        Plan plan = Plan.of(specification, table);
        Comparison comparison = read(file, in -> Comparison.of(Run.of(plan, TraceReader.read(in, plan))));
        Summary summary = summarise(terminal, comparison.run().trace(), comparison.deviations(), List.of(comparison));
        for (Comparison.ChainFigures chain : comparison.chains()) {
            summary.line("chain", chain.name() + ": reaction " + time(chain.reaction()) + ", age " + time(chain.age()));
        }
        finish(terminal, summary, specification.name(), stamp, comparison.deviations(), List.of(comparison));
        return !comparison.deviations().hasErrors();
    }

    /** The same for a program with modes. */
    boolean passes(Terminal terminal, ModesPlan plan) {
        if (file == null) {
            return true;
        }
        ModesRun run = read(file, in -> ModesRun.of(plan, TraceReader.read(in, plan)));
        Summary summary = summarise(terminal, run.trace(), run.deviations(), run.stays())
                .line(
                        "changes",
                        Words.count(run.stays().size() - 1) + " of mode, at most "
                                + Figures.scaled(run.longestDelay().toDouble(), "s") + " after their requests");
        finish(terminal, summary, plan.modes().name(), Stamp.of(plan.modes()), run.deviations(), run.stays());
        return !run.deviations().hasErrors();
    }

    private interface Reading<T> {
        T from(InputStream in) throws IOException, TraceException;
    }

    private static <T> T read(Path file, Reading<T> reading) {
        try (InputStream in = Files.newInputStream(file)) {
            return reading.from(in);
        } catch (TraceException e) {
            throw UserError.at(file + ":" + e.line() + ":1", String.valueOf(e.getMessage()), TraceException.CODE);
        } catch (IOException e) {
            throw UserError.cannotRead(file, e);
        }
    }

    /** The report is of the first stay with a fault, or else of the first. */
    private void finish(
            Terminal terminal, Summary summary, String name, Stamp stamp, Deviations whole, List<Comparison> stays) {
        Comparison shown = stays.stream()
                .filter(stay -> stay.deviations().hasErrors())
                .findFirst()
                .orElse(stays.get(0));
        shown.notes().forEach(note -> summary.line("note", note));
        if (folder != null) {
            Plan plan = shown.run().plan();
            Artifact report = new Artifact(
                    name + Output.RUN_REPORT,
                    out -> ScheduleReport.write(
                            VerifiedTable.of(plan.specification(), plan.table(), List.of())
                                    .stamped(stamp),
                            shown,
                            whole,
                            out));
            summary.files(OutputFolder.write(folder, List.of(report)));
        }
        TextTable tasks =
                new TextTable("task", ">done", ">overruns", ">missed", ">lateness", ">response", ">wcet used");
        stays.stream()
                .flatMap(stay -> stay.tasks().stream())
                .collect(Collectors.groupingBy(task -> task.task().name(), LinkedHashMap::new, Collectors.toList()))
                .forEach((task, own) -> tasks.row(
                        task,
                        Words.count(sum(own, TaskFigures::done)),
                        Words.count(sum(own, TaskFigures::overruns)),
                        Words.count(sum(own, TaskFigures::missed)),
                        time(worst(own, TaskFigures::lateness)),
                        time(worst(own, TaskFigures::response)),
                        worst(own, TaskFigures::used).stream()
                                .mapToObj(used -> Figures.percent(used, 1))
                                .findFirst()
                                .orElse("-")));
        terminal.out().println();
        tasks.print(terminal);
    }

    private static int sum(List<TaskFigures> tasks, ToIntFunction<TaskFigures> figure) {
        return tasks.stream().mapToInt(figure).sum();
    }

    private static OptionalDouble worst(List<TaskFigures> tasks, Function<TaskFigures, OptionalDouble> figure) {
        return tasks.stream()
                .flatMapToDouble(task -> figure.apply(task).stream())
                .max();
    }

    private Summary summarise(Terminal terminal, Trace trace, Deviations deviations, List<Comparison> stays) {
        for (Deviation deviation : deviations.all()) {
            terminal.problem(
                    file + ":" + deviation.line() + ":1", deviation.isError(), deviation.message(), deviation.code());
        }
        List<TaskFigures> tasks =
                stays.stream().flatMap(stay -> stay.tasks().stream()).toList();
        double seconds = trace.seconds(trace.end());
        double passes = seconds / stays.get(0).run().plan().table().horizon().toDouble();
        String verdict = !deviations.hasErrors()
                ? terminal.outStyle().good("kept") + " every deadline and rule"
                : trace.full() ? "was recorded only in part" : "did not keep to the model";
        return new Summary(terminal, "The run", verdict)
                .line(
                        "length",
                        Figures.scaled(seconds, "s") + ", " + Figures.fixed(passes, 1) + " passes, "
                                + Words.count(sum(tasks, TaskFigures::done), "job") + " done")
                .line(
                        "faults",
                        Words.count(deviations.count(Deviations.OVERRUN), "overrun") + ", "
                                + Words.count(sum(tasks, TaskFigures::missed), "missed deadline") + ", "
                                + Words.count(deviations.count(Deviations.BROKEN_RULE), "broken rule"))
                .line("lateness", time(worst(tasks, TaskFigures::lateness)) + " at worst");
    }

    private static String time(OptionalDouble seconds) {
        return seconds.isPresent() ? Figures.scaled(seconds.getAsDouble(), "s") : "-";
    }
}
