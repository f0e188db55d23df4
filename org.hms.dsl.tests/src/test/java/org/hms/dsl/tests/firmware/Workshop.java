package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.hms.dsl.generator.AtomicFiles;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.ModesRun;
import org.hms.dsl.run.Plan;
import org.hms.dsl.run.Run;
import org.hms.dsl.run.TraceException;
import org.hms.dsl.run.TraceReader;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;

/** A folder in which C is generated, compiled strictly and run. */
final class Workshop {
    static final String STRICT =
            "-std=c99 -Wall -Wextra -Wconversion -Wshadow -Wmissing-prototypes -Werror -pedantic -I.";

    /** Not position-independent: older sanitizers crash now and then where addresses are highly randomised. */
    static final String SANITIZED = "-fsanitize=address,undefined -fno-sanitize-recover=all -no-pie";

    final Path folder;

    // The leak check needs ptrace, which containers often forbid, and the dispatcher has no heap.
    final Map<String, String> environment = new HashMap<>(Map.of("ASAN_OPTIONS", "detect_leaks=0"));

    record Ended(int status, String out, String err) {
        Ended exits(int expected) {
            assertEquals(expected, status, this::toString);
            return this;
        }

        Ended reports(String text) {
            assertTrue(err.contains(text), this::toString);
            return this;
        }
    }

    Workshop(Path folder) {
        this.folder = folder;
    }

    Plan generate(VerifiedTable table, Output output) throws IOException {
        AtomicFiles.write(folder, Output.artifacts(Set.of(output), table));
        return Plan.of(table.specification(), table.schedule());
    }

    ModesPlan generate(VerifiedModes modes, Output output) throws IOException {
        AtomicFiles.write(folder, Output.artifacts(Set.of(output), modes));
        return ModesPlan.of(modes);
    }

    ModesRun compare(ModesPlan plan, String trace) throws IOException, TraceException {
        try (InputStream in = Files.newInputStream(folder.resolve(trace))) {
            return ModesRun.of(plan, TraceReader.read(in, plan));
        }
    }

    void copy(String resource, String name) throws IOException {
        try (InputStream in = Workshop.class.getResourceAsStream(resource)) {
            Files.write(folder.resolve(name), in.readAllBytes());
        }
    }

    void write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), text);
    }

    String read(String name) throws IOException {
        return new String(Files.readAllBytes(folder.resolve(name)), StandardCharsets.UTF_8);
    }

    /** Builds ./firmware for this machine, with sanitizers. */
    void compile(String arguments) throws IOException, InterruptedException {
        run("gcc", STRICT, SANITIZED, arguments, "-o firmware").exits(0);
    }

    /** Runs the words as one line of the shell. */
    Ended run(Object... words) throws IOException, InterruptedException {
        List<String> line = new ArrayList<>(List.of("exec"));
        Arrays.stream(words).forEach(word -> line.add(word.toString()));
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", String.join(" ", line))
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("stdout").toFile())
                .redirectError(folder.resolve("stderr").toFile());
        builder.environment().putAll(environment);
        Process process = builder.start();
        try {
            assertTrue(process.waitFor(3, TimeUnit.MINUTES), () -> line + " hangs");
            return new Ended(process.exitValue(), read("stdout"), read("stderr"));
        } finally {
            process.destroyForcibly();
        }
    }

    Comparison compare(Plan plan, String trace) throws IOException, TraceException {
        try (InputStream in = Files.newInputStream(folder.resolve(trace))) {
            return Comparison.of(Run.of(plan, TraceReader.read(in, plan)));
        }
    }
}
