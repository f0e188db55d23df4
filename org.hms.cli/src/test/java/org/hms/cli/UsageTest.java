package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.hms.cli.console.Terminal;
import org.hms.dsl.diagnostics.Codes;
import org.hms.scheduler.model.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            genrate                                  | Did you mean 'generate'?
            generate DRONE                           | --output
            generate DRONE -o OUT --sytem Drone      | Did you mean '--system'?
            generate DRONE -o OUT --system Drne      | Did you mean Drone?
            generate DRONE -o OUT --method best      | choose lp-dvfs,
            generate DRONE -o OUT --emit pdf         | There is no output 'pdf'
            generate DRONE -o OUT --time-limit soon  | such as 2s
            generate DRONE -o DRONE                  | is a file
            check                                    | FILE
            check missing.hms                        | no such file
            check OUT                                | no .hms file
            check DRONE --format xml                 | sarif
            check DRONE --format json --tasks        | for the text format
            verify DRONE                             | the table last
            fit DRONE --cluster gpu                  | Choose big or little.
            simulate DRONE --seed 3                  | --arrivals sporadic
            simulate DRONE --arrivals random         | periodic, sporadic or a CSV file
            """)
    void aWrongCallExitsWithTwoAndSaysWhy(String call, String words, @TempDir Path out) {
        Map<String, Object> places = Map.of("DRONE", Call.DRONE, "OUT", out);
        Call result = Call.of(Arrays.stream(call.split(" "))
                .map(word -> places.getOrDefault(word, word))
                .toArray());
        assertEquals("", result.exits(2).reports(words).out());
    }

    @Test
    void helpsAndTellsItsVersion() {
        Call.of().exits(2).reports("Usage: hms", "generate");
        Call.of("--help").exits(0).prints("check", "simulate");
        Call.of("help", "fit").exits(0).prints("--cluster");
        Call.of("check", "tasks.csv").exits(1).reports("hms import tasks.csv");
        Call.of("check", "S.schedule.json").exits(1).reports("hms verify MODEL S.schedule.json");
        Call.of("generate", "--help").exits(0).prints("--time-limit", "gwa-svfs");
        assertTrue(Call.of("--version").exits(0).out().matches("hms \\d+\\.\\d+\\.\\d+.*\\R"));
    }

    @Test
    void theManualNamesEveryCommandOptionAndCode() throws Exception {
        Path docs = Call.EXAMPLES.resolveSibling("docs");
        String commands =
                Files.readString(docs.resolve("commands.md")) + Files.readString(docs.resolve("importing.md"));
        Terminal terminal = new Terminal(new StringWriter(), new StringWriter(), false, false);
        Hms.commandLine(terminal, "").getSubcommands().forEach((name, command) -> {
            assertTrue(commands.contains("hms " + name), name);
            command.getCommandSpec()
                    .options()
                    .forEach(option -> assertTrue(commands.contains(option.longestName()), option.longestName()));
        });
        String diagnostics = Files.readString(docs.resolve("diagnostics.md"));
        for (Class<?> codes : List.of(Codes.class, Problem.class)) {
            for (java.lang.reflect.Field code : codes.getFields()) {
                assertTrue(diagnostics.contains("| `" + code.get(null) + "` |"), code.getName());
            }
        }
    }
}
