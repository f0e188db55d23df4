package org.hms.cli.importing;

import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.hms.cli.console.Program;
import org.hms.cli.console.Status;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.importers.ImportResult;
import org.hms.importers.Importer;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Warning;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code hms import}. */
@Command(
        description =
                "Prints .hms text for a device tree, a board's sysfs, power or task tables (CSV, Markdown, .xlsx), rt-app, SimSo or Amalthea.")
public final class ImportCommand implements Callable<Integer> {
    private final Map<ImportOption, OptionSpec> options = new EnumMap<>(ImportOption.class);

    @ParentCommand
    private Program hms;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "Files that make one model together, or the folder of a split Amalthea model or of a copy of sysfs.")
    private List<Path> files;

    /** The importers define the options, for Eclipse's wizard too. */
    @Spec
    void addOptions(CommandSpec command) {
        for (ImportOption option : ImportOption.values()) {
            OptionSpec spec = OptionSpec.builder(option.flag())
                    .type(String.class)
                    .paramLabel(option.valueName())
                    .description(option.description())
                    .build();
            options.put(option, spec);
            command.addOption(spec);
        }
    }

    @Override
    public Integer call() {
        for (Path file : files) {
            if (!Files.exists(file)) {
                throw UserError.cannotRead(file, new NoSuchFileException(file.toString()));
            }
        }
        Map<ImportOption, String> values = new EnumMap<>(ImportOption.class);
        options.forEach((option, spec) -> {
            if (spec.getValue() instanceof String value) {
                values.put(option, value);
            }
        });
        try {
            ImportResult result = Importer.run(files, values);
            report(result.warnings(), hms.terminal());
            hms.terminal().out().print(result.text());
            return Status.OK;
        } catch (ImportException e) {
            throw UserError.of(e);
        } catch (IllegalArgumentException e) {
            throw UserError.wrongCall(String.valueOf(e.getMessage()));
        }
    }

    public static void report(List<Warning> warnings, Terminal terminal) {
        for (Warning warning : warnings) {
            terminal.problem(warning.file() + ":" + warning.line() + ":1", false, warning.message(), warning.code());
        }
    }
}
