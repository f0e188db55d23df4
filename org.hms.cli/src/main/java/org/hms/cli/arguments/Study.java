package org.hms.cli.arguments;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.hms.cli.console.Terminal;
import org.hms.dsl.generator.Artifact;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a command that solves many times and tabulates the results. */
public final class Study {
    @Option(names = "--format", paramLabel = "FORMAT", description = "${COMPLETION-CANDIDATES}. The default is text.")
    private Format format = Format.text;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "Also write a page of the results, and its plots, here.")
    private @Nullable Path folder;

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            converter = Converters.TimeLimit.class,
            description = "For each solve, such as 30s.")
    private @Nullable Duration timeLimit;

    /** In lower case, as the help shows them. */
    public enum Format {
        text,
        json,
        csv
    }

    public Format format() {
        return format;
    }

    public @Nullable Duration timeLimit() {
        return timeLimit;
    }

    /** Call it before the first solve. */
    public void begin(Terminal terminal) {
        OutputFolder.check(folder);
        terminal.cancelGently();
    }

    /** Writes the files if a folder was given, and names them where they cannot get among JSON or CSV. */
    public void write(Terminal terminal, Supplier<List<Artifact>> files) {
        if (folder != null) {
            for (Path file : OutputFolder.write(folder, files.get())) {
                (format == Format.text ? terminal.out() : terminal.err()).println("wrote " + file);
            }
        }
    }
}
