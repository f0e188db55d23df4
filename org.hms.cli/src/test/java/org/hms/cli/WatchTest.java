package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.hms.cli.console.Status;
import org.hms.cli.console.Terminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class WatchTest {
    private static final String A = "system A on P { task a wcet 1 ms period 10 ms }\n";
    private static final String B = "system B on P { task b wcet 2 ms period 10 ms }\n";

    private final StringWriter printed = new StringWriter();
    private int read;

    /** What is printed up to the end of the next round. */
    private String round() throws InterruptedException {
        while (printed.toString().indexOf("Watching for changes", read) < 0) {
            Thread.sleep(20);
        }
        int from = read;
        read = printed.toString().indexOf("Watching for changes", read) + 1;
        return printed.toString().substring(from, read);
    }

    /** As editors do: under another name first. */
    private static void save(Path file, String text) throws IOException {
        Files.move(Files.writeString(file.resolveSibling("swap"), text), file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static void assertGenerated(String round, String... systems) {
        assertEquals(
                List.of(systems),
                Stream.of("A", "B", "C")
                        .filter(name -> round.contains(name + " on P: verified"))
                        .toList(),
                round);
    }

    @Test
    void generatesOnlyWhatChangedAndOutlivesErrors(@TempDir Path folder, @TempDir Path out) throws Exception {
        Path board = Files.writeString(folder.resolve("board.hms"), Call.BOARD);
        Path model = Files.writeString(folder.resolve("model.hms"), A + B);
        Terminal terminal = new Terminal(printed, printed, false, false);
        FutureTask<Integer> status = new FutureTask<>(
                () -> Hms.run(terminal, "generate", folder.toString(), "-o", out.toString(), "--watch"));
        Thread watcher = new Thread(status);
        watcher.start();
        try {
            assertGenerated(round(), "A", "B");
            save(model, "// A comment.\n" + A + B.replace("2 ms", "3 ms"));
            assertGenerated(round(), "B");
            Call.of("verify", folder, out.resolve("B.schedule.json")).exits(0);

            String kept = Files.readString(out.resolve("B.schedule.json"));
            save(model, A + B.replace("2 ms", "30 ms"));
            assertTrue(round().contains("model.hms:2:17: error"));
            save(model, "\n" + A + B.replace("2 ms", "30 ms"));
            assertTrue(round().contains("model.hms:3:17: error"));
            Files.delete(board);
            assertTrue(round().contains("[unknown-platform]"));
            assertEquals(kept, Files.readString(out.resolve("B.schedule.json")));

            save(board, Call.BOARD.replace("40 mW", "30 mW"));
            assertGenerated(round(), "A");
            Files.delete(out.resolve("A.html"));
            save(folder.resolve("new.hms"), A.replace('A', 'C'));
            assertGenerated(round(), "A", "C");
            save(model, A);
            assertGenerated(round());
            assertFalse(Files.exists(out.resolve("B.schedule.json")));
        } finally {
            watcher.interrupt();
        }
        assertEquals(Status.CANCELLED, status.get());
    }

    @Test
    void refusesAFileThatIsMissingFromTheStart(@TempDir Path folder) {
        Call.of("generate", folder.resolve("none.hms"), "-o", folder, "--watch")
                .exits(2)
                .reports("no such file");
    }
}
