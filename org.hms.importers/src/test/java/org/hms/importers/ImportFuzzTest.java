package org.hms.importers;

import static org.hms.importers.Imports.file;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damaged files end in a valid model or a one-line refusal. {@code -Dfuzz.rounds} makes the search longer. */
class ImportFuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 400);
    private static final Pattern VALUE = Pattern.compile("(?<==\")[^\"]*|(?<=[,;:\n])[^,;:\n<{}]+");
    private static final List<String> PIECES = List.of(
            "",
            "0",
            "-1",
            "1e29",
            "1e-29",
            "9".repeat(400),
            "0.000000000000000001",
            "NaN",
            "1,5",
            "\"",
            "\n",
            ";",
            "*/",
            "µ",
            "\0",
            "%",
            "idle",
            "1*2*3",
            "Filter",
            "am:Ticks",
            "ps");

    static List<Named<Source>> samples() {
        return List.of(
                Named.of(
                        "task table",
                        file(
                                "t.csv",
                                "Type,Name,WCET (ms),Period,Rate (Hz),Offset,Deadline\nPeriodic,a,1.5,10,,2,8\nSporadic,b,2,20,,0,9\nAperiodic,c,1,0,,3,4\n")),
                Named.of("power table", file("p.csv", PowerTableTest.FREQBENCH)),
                Named.of(
                        "board table",
                        file(
                                "p.csv",
                                "Cluster;Cores;Freq (MHz);Power (mW);V;Idle (mW)\nbig;2;800;327;0,93;7\nbig;2;900;392;0,96;7\n")),
                Named.of("device tree", DeviceTreeTest.board()),
                Named.of("sleep states", DeviceTreeSleepsTest.throughDomains()),
                Named.of("sysfs", file("board.txt", SysfsTest.board())),
                Named.of("rt-app", file("app.json", RtAppTest.PLAYER)),
                Named.of(
                        "Amalthea rules", AmaltheaRulesTest.model(AmaltheaRulesTest.PIPELINE, AmaltheaRulesTest.CHAIN)),
                Named.of(
                        "linked tasks",
                        file(
                                "t.csv",
                                "Task,WCET,Period,After,Core,Jitter,Release jitter\na,1,10,,0,1,2\nb,1,10,a,1-2,,\n")),
                Named.of("SimSo", file("s.xml", SimsoTest.SIMULATION)),
                Named.of(
                        "Amalthea",
                        AmaltheaTest.model("m", AmaltheaTest.SOFTWARE + AmaltheaTest.HARDWARE + AmaltheaTest.TIMING)));
    }

    @ParameterizedTest
    @MethodSource("samples")
    @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void survivesDamage(Source sample) {
        Random random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < ROUNDS; round++) {
            String damaged = new String(sample.bytes(), StandardCharsets.ISO_8859_1);
            for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
                damaged = damage(damaged, random);
            }
            byte[] bytes = damaged.getBytes(StandardCharsets.ISO_8859_1);
            try {
                Imports.run("--time-unit ms", new Source(sample.fileName(), bytes));
                accepted++;
            } catch (ImportException e) {
                assertFalse(
                        e.getMessage().isBlank()
                                || e.getMessage().contains("\n")
                                || e.getMessage().length() > 900,
                        e::getMessage);
            } catch (RuntimeException e) {
                fail("Round " + round + ", in Base64: " + Base64.getEncoder().encodeToString(bytes), e);
            }
        }
        assertTrue(accepted > ROUNDS / 50, "The damage is so heavy that the readers are hardly reached");
    }

    private static String damage(String text, Random random) {
        int from = random.nextInt(text.length() + 1);
        int to = Math.min(text.length(), from + random.nextInt(12));
        List<MatchResult> values = VALUE.matcher(text).results().toList();
        int kind = random.nextInt(6);
        if (kind < 3 && !values.isEmpty()) {
            MatchResult value = values.get(random.nextInt(values.size()));
            return text.substring(0, value.start())
                    + PIECES.get(random.nextInt(PIECES.size()))
                    + text.substring(value.end());
        }
        return switch (kind) {
            case 3 -> text.substring(0, from) + text.substring(to);
            case 4 -> text.substring(0, to) + text.substring(from);
            default ->
                text.substring(0, from)
                        + (char) random.nextInt(256)
                        + text.substring(Math.min(text.length(), from + 1));
        };
    }
}
