package org.hms.cli.experiments;

import java.io.File;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.cli.importing.ImportCommand;
import org.hms.importers.ArrivalTable;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.online.Arrival;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reads recorded arrivals, with the options that settle what such a file leaves open. */
final class ArrivalFile {
    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "Of the CSV file's times, if it gives none: s, ms, us or ns.")
    private @Nullable String timeUnit;

    @Option(
            names = "--columns",
            paramLabel = "NAMES",
            description = "Of a CSV file without a header, such as task,arrival; - skips one.")
    private @Nullable String columns;

    @Option(
            names = "--decimal",
            paramLabel = "MARK",
            description = "Of the CSV file, if it is ambiguous: point or comma.")
    private @Nullable String decimal;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Of the CSV file, if it is neither Unicode nor Windows-1252.")
    private @Nullable String encoding;

    boolean hasOptions() {
        return !options().isEmpty();
    }

    List<Arrival> read(String file, TaskSystem system, Terminal terminal) {
        if (!new File(file).exists()) {
            throw UserError.wrongCall(
                    "--arrivals takes periodic, sporadic or a CSV file, and there is no file " + file + ".");
        }
        try {
            ArrivalTable table = ArrivalTable.read(Path.of(file), options(), system);
            ImportCommand.report(table.warnings(), terminal);
            return table.arrivals();
        } catch (ImportException e) {
            throw UserError.of(e);
        } catch (IllegalArgumentException e) {
            throw UserError.wrongCall(String.valueOf(e.getMessage()));
        }
    }

    private Map<ImportOption, String> options() {
        Map<ImportOption, String> options = new EnumMap<>(ImportOption.class);
        Optional.ofNullable(timeUnit).ifPresent(value -> options.put(ImportOption.TIME_UNIT, value));
        Optional.ofNullable(columns).ifPresent(value -> options.put(ImportOption.COLUMNS, value));
        Optional.ofNullable(decimal).ifPresent(value -> options.put(ImportOption.DECIMAL, value));
        Optional.ofNullable(encoding).ifPresent(value -> options.put(ImportOption.ENCODING, value));
        return options;
    }
}
