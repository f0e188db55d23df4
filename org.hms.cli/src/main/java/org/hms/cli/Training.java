package org.hms.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.hms.cli.arguments.StartUp;
import org.hms.cli.console.Status;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.WatchedStream;

/** Runs the common commands once, so that the launcher can see which classes they load and archive those. */
public final class Training {
    private Training() {}

    /** Takes a scratch folder. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        Path file = folder.resolve("training.hms");
        try (InputStream in = Objects.requireNonNull(Training.class.getResourceAsStream("training.hms"))) {
            Files.copy(in, file);
        }
        String model = file.toString();
        StartUp.begin(new String[] {"check", model});
        Terminal terminal = Terminal.ofProcess(new WatchedStream(OutputStream.nullOutputStream()));
        Hms.run(terminal, "generate", model, "-o", folder.toString(), "--emit", "c");
        Hms.run(terminal, "check", model);
        Hms.run(terminal, "check", model, "--format", "json");
        Hms.run(
                terminal,
                "verify",
                model,
                folder.resolve("Implicit.schedule.json").toString());
        Hms.run(terminal, "format", "--check", model);
        Hms.run(terminal, "compare", model, "--system", "Continuous", "--method", "nlp-dvfs");
        Hms.run(terminal, "--help");
        terminal.finish();
        System.exit(Status.OK);
    }
}
