package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.hms.dsl.formatting.HmsFormatter;
import org.junit.jupiter.api.Test;

class FormatterTest {
    @Test
    void linesUpLevelsTasksAndComments() {
        String messy = """


                platform P{cluster c{cores 2 // two
                idle 0mW // none
                level 800MHz 90mW level 1600 MHz 1142 mW 1.2V

                }}system S on P{


                tick 1us


                task imu wcet 130us
                   rate 400Hz
                // Slow.
                job  start_up cycles 4000 /* once */ deadline 1 s}
                """;
        assertEquals("""
                platform P {
                    cluster c {
                        cores 2   // two
                        idle 0 mW // none
                        level  800 MHz   90 mW
                        level 1600 MHz 1142 mW 1.2 V
                    }
                }

                system S on P {
                    tick 1 us

                    task imu      wcet    130 us         rate     400 Hz
                    // Slow.
                    job  start_up cycles 4000 /* once */ deadline   1 s
                }
                """, HmsFormatter.format(messy));
    }

    @Test
    void aCommentInsideAStatementSwallowsNothing() {
        String text = Models.system("task a wcet // measured\n 1 ms period 5 ms");
        assertTrue(HmsFormatter.format(text).contains("    task a wcet // measured\n        1 ms period 5 ms\n"));
    }

    @Test
    void keepsWindowsLineEnds() {
        String formatted = HmsFormatter.format(Models.EVERYTHING);
        assertEquals(formatted.replace("\n", "\r\n"), HmsFormatter.format(Models.EVERYTHING.replace("\n", "\r\n")));
    }

    @Test
    void theExamplesAreFormatted() throws IOException {
        try (Stream<Path> files = Files.walk(Models.ROOT.resolve("examples"))) {
            List<Path> models =
                    files.filter(file -> file.toString().endsWith(".hms")).toList();
            assertFalse(models.isEmpty());
            for (Path file : models) {
                assertEquals(HmsFormatter.format(Files.readString(file)), Files.readString(file), file.toString());
            }
        }
    }
}
