package org.hms.cli.generate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hms.cli.arguments.ModelFiles;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.UserError;
import org.hms.cli.verify.TableReader;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.JsonModes;
import org.hms.dsl.generator.Output;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The earlier tables that {@code hms generate} changes as little as it can. */
final class Baselines {
    @Option(
            names = "--from",
            paramLabel = "TABLE",
            description =
                    "An earlier table, to be changed as little as possible. Name.modes.json stands for the tables beside it. May be repeated.")
    private List<Path> files = new ArrayList<>();

    private final Map<String, Schedule> tables = new LinkedHashMap<>();

    /** The files of change points whose tables are yet to be read. Only the model names all the modes. */
    private final List<Path> blocks = new ArrayList<>();

    /** Reads them once, since the run may replace them. */
    void read(@Nullable Method method) {
        if (!files.isEmpty() && method != null && method != Method.LP_DVFS && method != Method.NLP_DVFS) {
            throw UserError.wrongCall("--from is for HMS's own search. Leave out either it or --method.");
        }
        for (Path file : files) {
            if (file.toString().endsWith(JsonModes.SUFFIX)) {
                TableReader.readChanges(file);
                blocks.add(file);
            } else {
                add(file);
            }
        }
    }

    private void add(Path file) {
        Schedule table = TableReader.read(file).table();
        if (tables.put(table.system(), table) != null) {
            throw UserError.wrongCall("--from gives two tables of " + Words.quote(table.system()) + ". Leave one out.");
        }
    }

    /** Reads the tables of modes, and refuses a table that would not be used. What has errors is not among the chosen, and has its own message. */
    void check(Round.Chosen chosen, DiagnosticPrinter printer) {
        for (Path file : List.copyOf(blocks)) {
            Optional<CheckedModes> block = chosen.modes().stream()
                    .filter(checked -> ModelFiles.matches(
                            file.getFileName().toString(), checked.modes().name() + JsonModes.SUFFIX))
                    .findFirst();
            if (block.isPresent()) {
                addTablesBeside(file, block.get());
                blocks.remove(file);
            } else if (!printer.sawErrors()) {
                throw UserError.wrongCall(
                        "--from gives " + file
                                + ", which is not named after any modes to generate. Rename it, or give each mode's .schedule.json.");
            }
        }
        for (String name : tables.keySet()) {
            if (!printer.sawErrors()
                    && chosen.modes().stream()
                            .noneMatch(checked -> checked.systemNames().contains(name))
                    && chosen.systems().stream()
                            .noneMatch(checked -> checked.system().name().equals(name))) {
                throw UserError.wrongCall("--from gives a table of " + Words.quote(name)
                        + ", which is not among the systems to generate.");
            }
        }
    }

    /** A mode that has no table there is a new one, unless the change points name it. */
    private void addTablesBeside(Path file, CheckedModes block) {
        Set<String> named = new HashSet<>();
        TableReader.readChanges(file).forEach(change -> named.addAll(List.of(change.from(), change.to())));
        for (String mode : block.systemNames()) {
            Path table = file.resolveSibling(Output.JSON.fileName(mode));
            if (Files.exists(table)) {
                add(table);
            } else if (named.contains(mode)) {
                throw UserError.wrongCall("--from gives " + file + ", but " + table
                        + " is missing. Keep the modes' tables beside that file.");
            }
        }
        if (of(block).isEmpty()) {
            throw UserError.wrongCall("--from gives " + file
                    + ", but none of the modes has a table beside it. Copy their .schedule.json files there.");
        }
    }

    /** The tables of those of a block's modes that have one, by name. */
    Map<String, Schedule> of(CheckedModes block) {
        Map<String, Schedule> own = new LinkedHashMap<>(tables);
        own.keySet().retainAll(block.systemNames());
        return own;
    }

    Optional<Schedule> of(Specification system) {
        return Optional.ofNullable(tables.get(system.name()));
    }
}
