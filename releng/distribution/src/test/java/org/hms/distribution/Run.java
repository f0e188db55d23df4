package org.hms.distribution;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process that has ended. */
record Run(int status, String out, String err) {
    static final Path ROOT = Path.of(System.getProperty("hms.root"));
    static final String VERSION = System.getProperty("hms.version");

    private static final int MINUTES = 10;

    static Run in(Path folder, Map<String, String> environment, Object... command)
            throws IOException, InterruptedException {
        Path out = Files.createTempFile("hms-out", ".txt");
        Path err = Files.createTempFile("hms-err", ".txt");
        Process process = builder(folder, environment, command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            process.getOutputStream().close();
            assertTrue(process.waitFor(MINUTES, TimeUnit.MINUTES), () -> Arrays.toString(command) + " hangs");
            return new Run(process.exitValue(), text(out), text(err));
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }

    static ProcessBuilder builder(Path folder, Map<String, String> environment, Object... command) {
        ProcessBuilder builder =
                new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList()).directory(folder.toFile());
        // With any of the JVM's own option variables set, it announces them on standard error.
        builder.environment().keySet().removeIf(name -> name.startsWith("HMS_") || name.matches(".*JAVA.*_OPT(ION)?S"));
        builder.environment().putAll(environment);
        return builder;
    }

    private static String text(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    }

    Run expect(int expected) {
        assertEquals(expected, status, this::toString);
        return this;
    }
}
