package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyTest {
    private static final String TABLE = """
            {"format": "hms-schedule/1", "system": "S", "method": "by hand", "tick_ns": 1e6, "horizon_ticks": 4,
             "energy_j": 8.0e-5, "lower_bound_j": 0, "later": {"field": [1]}, "slices": [
              {"cluster": "cpu", "core": 0, "start": 1, "end": 3, "task": "é", "job": 0, "frequency_hz": 5e8}]}
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,false"})
    void acceptsAValidTableHoweverItWasSaved(String charset, boolean mark) throws IOException {
        verify(((mark ? "\uFEFF" : "") + TABLE.replace("\n", "\r\n")).getBytes(charset))
                .exits(0)
                .prints("valid table", "80 uJ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "end": 3          | "end": 2          | table.json: error:
            "core": 0         | "core": 1         | table.json: error:
            "tick_ns": 1e6    | "tick_ns": 0      | table.json: error:
            8.0e-5            | 7.0e-5            | its slices use
            "end": 3          | "end": 3.5        | table.json:3:101: error: 'end' must be a whole
            "end": 3          | "end": "3"        | 'end' must be a number
            "end": 3,         | ``                | 'end' is missing
            "end": 3          | "end": 3, "end": 3 | duplicate field 'end'
            "end": 3          | "end": 1e999999999 | limit
            "end": 3          | "end" 3           | not valid JSON
            ]}                | ``                | invalid-table
            schedule/1        | schedule/2        | this release reads
            "system": "S"     | "system": "T"     | no such system
            """)
    void namesWhatIsWrong(String part, String damaged, String words) throws IOException {
        assertTrue(TABLE.contains(part));
        assertEquals(
                "",
                verify(TABLE.replace(part, damaged).getBytes(StandardCharsets.UTF_8))
                        .exits(1)
                        .reports(words)
                        .out());
    }

    /** The job takes 2 ms at 40 mW, so 0.08 W for its 1 ms of work is a price that proves all of its 80 uJ. */
    private static String proven(String bound, String price) {
        return TABLE.replace(
                "\"lower_bound_j\": 0",
                "\"lower_bound_j\": " + bound
                        + ", \"proof\": {\"whole_ticks\": false, \"prices\": [{\"task\": \"é\", \"job\": 0, \"work_w\": "
                        + price + ", \"dispatch_w\": 0}]}");
    }

    @Test
    void checksTheBoundAgainstItsProof() throws IOException {
        verify(TABLE.getBytes(StandardCharsets.UTF_8)).exits(0).prints("unchecked: the table has no proof");
        verify(proven("7.99999e-5", "0.08").getBytes(StandardCharsets.UTF_8))
                .exits(0)
                .prints("checked against its proof");
        verify(proven("7.99999e-5", "0.07").getBytes(StandardCharsets.UTF_8))
                .exits(1)
                .reports("its proof gives only");
        verify(proven("0", "-1").getBytes(StandardCharsets.UTF_8)).exits(1).reports("is not between 0 and");
        verify(proven("0", "\"1\"").getBytes(StandardCharsets.UTF_8)).exits(1).reports("'work_w' must be a number");
    }

    @Test
    void aProofWithRentsIsWrittenAndReadAgain() throws IOException {
        Path model = Files.writeString(folder.resolve("rents.hms"), """
                platform Q { cluster cpu { cores 2 idle 5 mW level 500 MHz 30 mW level 1 GHz 200 mW core sleep off 0 mW exit 1 ms } }
                system S on Q {
                    tick 1 ms
                    task a wcet 2 ms period 10 ms  task b wcet 2 ms period 10 ms  chain c a -> b age 4 ms
                    task d wcet 2 ms period 10 ms deadline 5 ms  task e wcet 2 ms period 10 ms deadline 5 ms after d
                }
                """);
        Call.of("generate", model, "-o", folder, "--explain").exits(0).prints("bound from rents");
        Path table = folder.resolve("S.schedule.json");
        String written = Files.readString(table);

        Call.of("verify", model, table).exits(0).prints("checked against its proof");
        assertTrue(written.contains("{\"tasks\": [\"d\", \"e\"], \"jobs\": [0, 0]}"), written);
        Call.of("verify", model, Files.writeString(table, written.replace("{\"name\": \"c\", \"wait_ticks\": 0}", "")))
                .exits(1)
                .reports("its proof gives only");
        Call.of("verify", model, Files.writeString(table, written.replace("[0, 0]", "[0, 1]")))
                .exits(1)
                .reports("a job 1 that e does not have");
        Call.of("verify", model, Files.writeString(table, written.replace("[0, 0]", "0")))
                .exits(1)
                .reports("'jobs' must be a list");
    }

    @Test
    void rejectsAGeneratedTableWhoseBoundIsRaised() throws IOException {
        Path model = Call.model(folder, "system S on P { tick 1 ms task a wcet 1.2 ms period 4 ms }");
        Call.of("generate", model, "-o", folder, "--explain")
                .exits(0)
                .prints("linear program", "the table and the bound");
        Path table = folder.resolve("S.schedule.json");
        Call.of("verify", model, table).exits(0).prints("checked against its proof");
        Files.writeString(
                table,
                Files.readString(table).replaceAll("(?s)(\"energy_j\": ([^,]+),.*?\"lower_bound_j\": )[^,]+", "$1$2"));
        Call.of("verify", model, table).exits(1).reports("its proof gives only");
    }

    @Test
    void aTableForLongerJobsKeepsEveryRuleButNotItsBound() throws IOException {
        String system = "system S on P { tick 1 us task a wcet %s ms period 4 ms }";
        Call.of("generate", Call.model(folder, system.formatted("2.2")), "-o", folder)
                .exits(0);
        Path table = folder.resolve("S.schedule.json");
        Path real = Call.model(folder, system.formatted("2"));
        Call.of("verify", real, table).exits(1).reports("Every rule holds", "--rules-only", "[invalid-table]");
        Call.of("verify", real, table, "--rules-only").exits(0).prints("valid table", "unchecked, with --rules-only");

        Path longer = Call.model(folder, system.formatted("2.3"));
        assertFalse(Call.of("verify", longer, table).exits(1).err().contains("Every rule holds"));
        Call.of("verify", longer, table, "--rules-only").exits(1).reports("[invalid-table]");
    }

    /** A typical pass has 260 us of a and 1,010 us of b at 100 mW, and a wait of 2 ms at 2 mW. */
    @Test
    void checksTheTypicalEnergyAndSumsUpInterruptsAndTheBattery() throws IOException {
        Path model = Path.of("src/test/resources/products/band.hms");
        Path table = model.resolveSibling("band.json");
        Call.of("verify", model, table)
                .exits(0)
                .prints(
                        "13.3 mW, with 131 uJ for a pass",
                        "battery",
                        "radio: served within 30 us (due in 1 ms)",
                        "devices 4 uJ");
        Path wrong = Files.writeString(
                folder.resolve("table.json"), Files.readString(table).replace("131", "130"));
        Call.of("verify", model, wrong).exits(1).reports("states a typical energy of 0.00013 J");
    }

    @Test
    void namesALegacyEncoding() throws IOException {
        verify(TABLE.getBytes("windows-1252")).exits(1).reports("not in UTF-8");
    }

    @Test
    void survivesAnyDamage() throws IOException {
        Random random = new Random(1);
        String alphabet = "{}[]\",:-.e0189 \\";
        for (int run = 0; run < 300; run++) {
            StringBuilder text = new StringBuilder(TABLE);
            text.setCharAt(random.nextInt(text.length()), alphabet.charAt(random.nextInt(alphabet.length())));
            Call call = verify(text.toString().getBytes(StandardCharsets.UTF_8));
            assertTrue(call.status() <= 1, call + " for " + text);
        }
    }

    private Call verify(byte[] table) throws IOException {
        Path model = Call.model(folder, "system S on P { tick 1 ms task é wcet 1 ms period 4 ms }");
        return Call.of("verify", model, Files.write(folder.resolve("table.json"), table));
    }

    @Test
    void checksABoundThatCountsSwitches() throws IOException {
        Path model = folder.resolve("switching.hms");
        Files.writeString(model, """
                platform P { cluster c { cores 1 switch 50 us level 500 MHz 30 mW level 1000 MHz 200 mW } }
                system S on P { tick 10 us
                  task a wcet 4.8 ms period 10 ms deadline 5 ms
                  task b wcet 2 ms period 10 ms offset 5 ms deadline 5 ms }
                """);
        Call.of("generate", model, "-o", folder).exits(0);
        Path table = folder.resolve("S.schedule.json");
        String text = Files.readString(table);
        Call.of("verify", model, table).exits(0).prints("checked against its proof");
        Files.writeString(table, text.replace("\"clock\": \"c\",", ""));
        Call.of("verify", model, table).exits(1).reports("its proof gives only");
        Files.writeString(table, text.replace("\"clock\": \"c\"", "\"clock\": \"d\""));
        Call.of("verify", model, table).exits(1).reports("is not a cluster with levels");
        Files.writeString(table, text.replace("\"window_w\": ", "\"window_w\": -"));
        Call.of("verify", model, table).exits(1).reports("is not between 0 and");
    }
}
