package org.hms.cli.review;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.hms.cli.arguments.ModelFiles;
import org.hms.cli.arguments.Study;
import org.hms.cli.arguments.Variation;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Json;
import org.hms.cli.console.Program;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.sweep.Sweep;
import org.hms.dsl.sweep.SweepResults;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code hms sweep}. */
@Command(
        description = "Solves each system for several values of its constants, and on several platforms.",
        sortOptions = false)
public final class SweepCommand implements Callable<Integer> {
    @ParentCommand
    private Program hms;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = ModelFiles.DESCRIPTION)
    private List<Path> files;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE,VALUE",
            description = "The values of a constant, such as SAMPLE=50Hz,100Hz. May be repeated.")
    private List<String> settings = new ArrayList<>();

    @Option(
            names = "--platform",
            paramLabel = "NAME",
            split = ",",
            description = "The platforms to put the systems on.")
    private List<String> platforms = new ArrayList<>();

    @Option(names = "--system", paramLabel = "NAME", description = "Only this system.")
    private @Nullable String only;

    @Mixin
    private Study study;

    @Override
    public Integer call() throws IOException {
        Terminal terminal = hms.terminal();
        study.begin(terminal);
        List<Sweep.Point> points = points();
        Workspace workspace = ModelFiles.read(files);
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        ModelFiles.systems(workspace, only, printer);
        if (printer.sawErrors()) {
            return printer.status();
        }
        List<String> names = ModelFiles.systemNames(workspace).stream()
                .filter(ModelFiles.chosen(workspace, only))
                .collect(Collectors.toCollection(ArrayList::new));
        Set<String> moved = new HashSet<>(names);
        for (CheckedModes checked : workspace.modes()) {
            if (!Collections.disjoint(checked.systemNames(), names)) {
                moved.addAll(checked.systemNames());
            }
            if (ModelFiles.matches(only, checked.modes().name()) && Sweep.hasRow(checked.modes())) {
                names.add(checked.modes().name());
            }
        }
        Sweep sweep = new Sweep(names, study.timeLimit(), terminal.monitor("Sweep"));
        for (Sweep.Point point : points) {
            point.set().forEach((name, value) -> Variation.set(workspace, name, value));
            if (point.platform() != null) {
                Variation.move(workspace, moved::contains, point.platform());
            }
            sweep.add(point, workspace);
        }
        SweepResults results = sweep.solve();
        if (!names.stream().allMatch(results::hasModel)) {
            printer.print(workspace.sanity());
        }
        switch (study.format()) {
            case text -> SweepOutput.print(results, terminal);
            case json -> Json.print(SweepOutput.json(results), terminal);
            case csv -> results.csv(terminal.out());
        }
        study.write(terminal, results::files);
        return printer.status();
    }

    /** By platform, then by each constant in turn. */
    private List<Sweep.Point> points() {
        if (settings.isEmpty() && platforms.isEmpty()) {
            throw UserError.wrongCall("Say what to vary, with --set NAME=VALUE,VALUE or --platform NAME,NAME.");
        }
        List<Sweep.Point> points = platforms.isEmpty()
                ? List.of(new Sweep.Point(null, Map.of()))
                : platforms.stream()
                        .map(String::strip)
                        .distinct()
                        .map(platform -> new Sweep.Point(platform, Map.of()))
                        .toList();
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            String name = parts[0].strip();
            if (parts.length < 2 || points.get(0).set().containsKey(name)) {
                throw UserError.wrongCall(
                        "--set takes NAME=VALUE,VALUE, once for each name, and not " + Words.quote(setting) + ".");
            }
            List<String> values = Sweep.values(parts[1]);
            if ((long) points.size() * values.size() > Sweep.MOST_POINTS) {
                throw UserError.wrongCall(Sweep.TOO_MANY);
            }
            points = points.stream()
                    .flatMap(point -> values.stream().map(value -> {
                        Map<String, String> set = new LinkedHashMap<>(point.set());
                        set.put(name, value);
                        return new Sweep.Point(point.platform(), set);
                    }))
                    .toList();
        }
        return points;
    }
}
