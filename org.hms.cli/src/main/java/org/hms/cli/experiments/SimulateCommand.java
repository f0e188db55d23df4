package org.hms.cli.experiments;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.hms.cli.arguments.Converters;
import org.hms.cli.arguments.OutputFolder;
import org.hms.cli.arguments.SystemSelection;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Json;
import org.hms.cli.console.Program;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.lowering.Rules;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.online.Arrival;
import org.hms.scheduler.online.Simulator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code hms simulate}. */
@Command(
        description = "Offers jobs to the online scheduler as they arrive, and compares it with the offline optimum.",
        sortOptions = false)
public final class SimulateCommand implements Callable<Integer> {
    private static final String PERIODIC = "periodic";
    private static final String SPORADIC = "sporadic";

    @ParentCommand
    private Program hms;

    @Mixin
    private SystemSelection selection;

    @Option(
            names = "--arrivals",
            paramLabel = "KIND|CSV",
            description =
                    "periodic (the default): every task at its densest. sporadic: gaps of one to two periods, at random."
                            + " Or a CSV file with the columns task and arrival.")
    private String source = PERIODIC;

    @Option(names = "--seed", paramLabel = "N", description = "For sporadic arrivals. The default is 1.")
    private @Nullable Long seed;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            converter = Converters.Time.class,
            description =
                    "No job arrives from then on, such as 200ms. The default is the horizon, or the CSV file's end.")
    private @Nullable Rational until;

    @Mixin
    private ArrivalFile recorded;

    @Option(names = "--format", paramLabel = "FORMAT", description = "${COMPLETION-CANDIDATES}. The default is text.")
    private Format format = Format.text;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "Also write the Gantt report and each decision here.")
    private @Nullable Path folder;

    /** In lower case, as the help shows them. */
    enum Format {
        text,
        json
    }

    @Override
    public Integer call() {
        Terminal terminal = hms.terminal();
        if (seed != null && !source.equals(SPORADIC)) {
            throw UserError.wrongCall("--seed is for random arrivals. Add --arrivals sporadic, or leave it out.");
        }
        if (recorded.hasOptions() && !isRecorded()) {
            throw UserError.wrongCall(
                    "--time-unit, --columns, --decimal and --encoding are for recorded arrivals. Add --arrivals FILE.");
        }
        OutputFolder.check(folder);
        terminal.cancelGently();
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        List<Object> results = new ArrayList<>();
        List<CheckedSystem> systems = selection.read(printer);
        for (CheckedSystem checked : systems) {
            TaskSystem system = checked.system();
            if (Simulator.unhonoured(checked.specification()).isPresent()) {
                printer.print(checked.source().locate(List.of(refusal(checked))));
                continue;
            }
            SimulationResult result = simulate(checked.specification(), arrivals(system));
            List<Path> written = folder == null ? List.of() : OutputFolder.write(folder, result.artifacts());
            if (format == Format.text) {
                result.summarise(terminal).files(written);
            }
            results.add(result.json());
        }
        if (format == Format.json) {
            Json.print(results, terminal);
        }
        return printer.status();
    }

    private static Finding refusal(CheckedSystem checked) {
        return Finding.error(
                Problem.METHOD,
                Rules.of(checked.declaration()).stream()
                        .findFirst()
                        .map(first -> first.member().origin().whole())
                        .orElse(checked.declaration().origin().name()),
                "The online scheduler takes independent jobs at their wcet, so it cannot honour \""
                        + Simulator.unhonoured(checked.specification()).orElseThrow() + "\".",
                "Use 'hms generate' for this system, or remove its rules, interrupts, margin and typical times.");
    }

    private boolean isRecorded() {
        return !source.equals(PERIODIC) && !source.equals(SPORADIC);
    }

    private List<Arrival> arrivals(TaskSystem system) {
        if (isRecorded()) {
            return recorded.read(source, system, hms.terminal()).stream()
                    .filter(arrival -> until == null || arrival.time().isLessThan(until))
                    .toList();
        }
        Rational end = until != null ? until : Specification.of(system).horizon();
        BigInteger most = BigInteger.ZERO;
        for (Task task : system.tasks()) {
            most = most.add(
                    task.kind() == Task.Kind.SINGLE
                            ? BigInteger.ONE
                            : end.over(task.period()).ceil());
        }
        if (most.compareTo(BigInteger.valueOf(Simulator.MAX_ARRIVALS)) > 0) {
            throw new UserError("System " + system.name() + " releases up to " + Figures.count(most) + " jobs in "
                    + Figures.time(end) + "; a simulation's limit is " + Words.count(Simulator.MAX_ARRIVALS)
                    + ". End it sooner with --until.");
        }
        return source.equals(PERIODIC)
                ? Simulator.periodic(system, end)
                : Simulator.sporadic(system, end, seed == null ? 1 : seed);
    }

    private SimulationResult simulate(Specification specification, List<Arrival> arrivals) {
        TaskSystem system = specification.system();
        if (arrivals.isEmpty()) {
            throw new UserError("No job of system " + system.name() + " arrives in time. Give a later --until.");
        }
        try {
            return new SimulationResult(
                    specification,
                    Simulator.run(specification, arrivals, hms.terminal().monitor(system.name()))
                            .orElseThrow(() -> new UserError("Every arrival of system " + system.name()
                                    + " was rejected: no job fits even by itself, in whole ticks"
                                    + " and with its overheads. Shorten a wcet or extend a deadline.")));
        } catch (IllegalArgumentException e) {
            throw new UserError(String.valueOf(e.getMessage()));
        }
    }
}
