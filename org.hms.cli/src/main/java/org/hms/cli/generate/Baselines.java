package org.hms.cli.generate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.UserError;
import org.hms.cli.verify.TableReader;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.EarlierTables;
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
                    "An earlier .schedule.json, to be changed as little as possible. May be repeated, once for each system.")
    private List<Path> files = new ArrayList<>();

    private final Map<String, Schedule> tables = new LinkedHashMap<>();

    /** Reads them once, since the run may replace them. */
    void read(@Nullable Method method) {
        if (!files.isEmpty() && method != null && method != Method.LP_DVFS && method != Method.NLP_DVFS) {
            throw UserError.wrongCall("--from is for HMS's own search. Leave out either it or --method.");
        }
        for (Path file : files) {
            Schedule table = TableReader.read(file).table();
            if (tables.put(table.system(), table) != null) {
                throw UserError.wrongCall(
                        "--from gives two tables of " + Words.quote(table.system()) + ". Leave one out.");
            }
        }
    }

    /** Refuses a table that would not be used. A system with errors is not among the chosen, and has its own message. */
    void check(Round.Chosen chosen, DiagnosticPrinter printer) {
        for (String name : tables.keySet()) {
            if (chosen.modes().stream().anyMatch(modes -> modes.systemNames().contains(name))) {
                throw UserError.wrongCall(EarlierTables.ofMode(name) + " Leave out its --from.");
            }
            if (!printer.sawErrors()
                    && chosen.systems().stream()
                            .noneMatch(checked -> checked.system().name().equals(name))) {
                throw UserError.wrongCall("--from gives a table of " + Words.quote(name)
                        + ", which is not among the systems to generate.");
            }
        }
    }

    Optional<Schedule> of(Specification system) {
        return Optional.ofNullable(tables.get(system.name()));
    }
}
