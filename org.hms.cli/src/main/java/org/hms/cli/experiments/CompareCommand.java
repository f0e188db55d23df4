package org.hms.cli.experiments;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.cli.arguments.Converters;
import org.hms.cli.arguments.Study;
import org.hms.cli.arguments.SystemSelection;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Json;
import org.hms.cli.console.Program;
import org.hms.cli.console.SolverLog;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.TextTable;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.generator.Csv;
import org.hms.dsl.report.ComparisonPage;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code hms compare}. */
@Command(
        description = "Solves each system by several methods, and compares energy and solve time.",
        sortOptions = false)
public final class CompareCommand implements Callable<Integer> {
    private static final Method BASELINE = Method.GWA_NODVFS;

    @ParentCommand
    private Program hms;

    @Mixin
    private SystemSelection selection;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            split = ",",
            converter = Converters.Methods.class,
            completionCandidates = Converters.Methods.class,
            description = "${COMPLETION-CANDIDATES}. The default is those that the paper compares on such a platform.")
    private List<Method> methods = new ArrayList<>();

    @Mixin
    private Study study;

    @Override
    public Integer call() throws IOException {
        Terminal terminal = hms.terminal();
        study.begin(terminal);
        SolverLog.silence();
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        List<MethodResult> shown = new ArrayList<>();
        List<ComparisonPage.Row> charted = new ArrayList<>();
        for (CheckedSystem checked : selection.read(printer)) {
            List<Method> chosen = methodsFor(checked.system().platform());
            MethodResult baseline = solve(checked, BASELINE, null);
            List<MethodResult> results = new ArrayList<>();
            for (Method method : chosen) {
                results.add(
                        method == BASELINE
                                ? baseline.against(baseline)
                                : solve(checked, method, baseline).against(baseline));
            }
            results.stream()
                    .map(MethodResult::infeasibility)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .ifPresent(problem -> printer.print(checked.diagnostics(new Outcome.Refused(problem))));
            if (study.format() == Study.Format.text) {
                printText(checked.system(), results);
            }
            shown.addAll(results);
            Stream.concat(results.stream(), chosen.contains(BASELINE) ? Stream.empty() : Stream.of(baseline))
                    .forEach(result -> charted.add(result.chartRow()));
        }
        if (study.format() == Study.Format.json) {
            Json.print(shown.stream().map(MethodResult::json).toList(), terminal);
        } else if (study.format() == Study.Format.csv) {
            Csv csv = new Csv(terminal.out(), MethodResult.CSV_COLUMNS);
            for (MethodResult result : shown) {
                result.print(csv);
            }
        }
        if (!charted.isEmpty()) {
            study.write(terminal, () -> charts(charted));
        }
        return printer.status();
    }

    private List<Method> methodsFor(Platform platform) {
        if (!methods.isEmpty()) {
            return methods.stream().distinct().toList();
        }
        return Method.defaultFor(platform) == Method.NLP_DVFS
                ? List.of(Method.NLP_DVFS, Method.MINLP_DVFS, BASELINE, Method.GWA_SVFS)
                : List.of(Method.LP_DVFS, Method.MINLP_DVFS, BASELINE, Method.GWA_DDISCRETE, Method.GWA_SDISCRETE);
    }

    /** What one method has proven infeasible, no other is tried on. */
    private MethodResult solve(CheckedSystem checked, Method method, @Nullable MethodResult earlier) {
        TaskSystem system = checked.system();
        Problem proven = earlier == null ? null : earlier.infeasibility();
        long start = System.nanoTime();
        Outcome outcome = proven != null
                ? new Outcome.Refused(proven)
                : Scheduler.solve(
                                checked.specification(),
                                method,
                                study.timeLimit(),
                                hms.terminal().monitor(system.name() + " by " + method.id()))
                        .outcome();
        return MethodResult.of(checked.specification(), method, outcome, (System.nanoTime() - start) / 1e9);
    }

    private void printText(TaskSystem system, List<MethodResult> results) {
        Summary.of(
                        hms.terminal(),
                        system,
                        "density " + Words.number(Specification.of(system).density()))
                .stamp(results.get(0).stamp());
        TextTable table = new TextTable("method", ">energy", ">saving", ">time");
        results.forEach(result -> table.row(result.cells()));
        table.print(hms.terminal());
        for (MethodResult result : results) {
            result.notes()
                    .forEach(note ->
                            hms.terminal().out().println("  " + result.method().id() + ": " + note));
        }
    }

    private static List<Artifact> charts(List<ComparisonPage.Row> rows) {
        List<Artifact> artifacts = new ArrayList<>();
        artifacts.add(new Artifact("comparison.html", out -> out.write(ComparisonPage.html(rows))));
        rows.stream()
                .collect(Collectors.groupingBy(ComparisonPage.Row::platform, LinkedHashMap::new, Collectors.toList()))
                .forEach((platform, members) -> {
                    if (members.stream()
                                    .map(ComparisonPage.Row::system)
                                    .distinct()
                                    .count()
                            > 1) {
                        artifacts.add(new Artifact(
                                platform + ".comparison.svg", out -> out.write(ComparisonPage.svg(members, platform))));
                    }
                });
        return artifacts;
    }
}
