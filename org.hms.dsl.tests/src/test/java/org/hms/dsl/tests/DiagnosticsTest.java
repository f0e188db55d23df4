package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.dsl.Source;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.dsl.syntax.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnosticsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            task a wcet 1 ms period 10                        | missing-unit       | 10       | A period needs a time unit: s, ms, us, ns, min or h.
            task a wcet 1 ms at 5 ms period 10 ms             | wrong-unit         | ms       | The frequency of a wcet needs
            task a wcet 1 ms at 0 Hz period 10 ms             | bad-value          | 0 Hz     | more than 0
            task a wcet 1 ms at period 10 ms                  | syntax             | period   | Expected a number after 'at'
            task a wcet 1 ms period 10 ms at 1 GHz            | syntax             | at       | only follow the time of a wcet
            unresolved task a wcet 1 ms period 10 ms          | syntax             | task     | a text in quotation marks
            task a wcet 1 ms period 10 MHz                    | wrong-unit         | MHz      | 'MHz' measures frequency
            task a wcet 1 msec period 10 ms                   | wrong-unit         | msec     | 'msec' is no unit
            task a cycles 5 ms period 10 ms                   | wrong-unit         | ms       | has no unit
            task a wcet 1 ms rate 1 Khz                       | unit-case          | Khz      | Write 'kHz'.
            task a wcet 1,5 ms period 10 ms                   | decimal-comma      | 1,5      | Write 1.5.
            task a cycles 4,000,000 period 10 ms              | decimal-comma      | 4,000,000 | Write 4000000.
            task a wcet 1,500 us period 10 ms                 | decimal-comma      | 1,500    | Write 1.500 or 1500.
            task a wcet 1.000,5 us period 10 ms               | decimal-comma      | 1.000,5  | Write 1000.5.
            task a wcet .5 ms period 10 ms                    | bad-number         | .5       | Write 0.5.
            task a cycles 4e6 period 10 ms                    | bad-number         | 4e6      | no exponent
            task a wcet 0 ms period 10 ms                     | bad-value          | 0 ms     | more than 0
            task a wcet 1 ms period 10 ms offset -1 ms        | bad-value          | -1 ms    | 0 or more
            task a cycles 1.5 period 10 ms                    | bad-value          | 1.5      | whole number
            task a wcet period 10 ms                          | missing-value      | wcet     | such as 1 ms
            task a period 10 ms                               | missing-property   | a        | wcet or cycles
            task a wcet 1 ms                                  | missing-property   | a        | a period or a rate
            job a wcet 1 ms                                   | missing-property   | a        | a deadline
            sporadic a wcet 1 ms                              | missing-property   | a        | a gap
            task a wcet 1 ms period 5 ms period 6 ms          | repeated-property  | period   | twice
            task a wcet 1 ms period 5 ms rate 6 Hz            | repeated-property  | rate     | both 'period' and 'rate'
            task a wcet 1 ms rate 5 Hz takes 1 s on big takes 2 s on big | repeated-property | takes | twice
            tick 1 us tick 1 ns task a wcet 1 ms period 5 ms  | repeated-property  | tick     | twice
            sporadic a wcet 1 ms period 5 ms                  | misplaced-property | period   | Write 'gap' instead.
            sporadic a wcet 1 ms gap 5 ms offset 1 ms         | misplaced-property | offset   | cannot have 'offset'
            job a wcet 1 ms deadline 5 ms offset 1 ms         | misplaced-property | offset   | Write 'arrival' instead.
            task a wcet 1 ms rate 5 Hz job a wcet 1 s deadline 2 s | duplicate-name | a       | already has a task named a
            task a wcet 1 ms period 5 ms only on bigg         | unknown-cluster    | bigg     | Did you mean 'big'?
            task a wcet 1 ms period 5 ms takes 1 ms on gpu    | unknown-cluster    | gpu      | Choose big or little.
            task a wcet 1 ms rate 5 Hz only on big takes 2 ms on little | unused-takes | takes | no effect
            tick 2 ms task a wcet 1 ms period 4 ms deadline 1 ms | short-window    | 1 ms     | shorter than the tick of 2 ms
            tick 1 us                                         | empty              | S        | has no task
            task a wcet 1 ms peroid 5 ms                      | syntax             | peroid   | Did you mean 'period'?
            task a cycles 100 peroid 5 ms                     | syntax             | peroid   | Did you mean 'period'?
            task a wcet 1 ms rate 5 Hz tsak b wcet 1 s rate 1 Hz | syntax          | tsak     | Did you mean 'task'?
            task a wcet 1 ms, period 5 ms                     | syntax             | ,        | Unexpected ','
            task a wcet = 1 ms period 5 ms                    | syntax             | =        | Unexpected '='
            task a cycles 40 00 period 5 ms                   | syntax             | 00       | without spaces
            task a wcet 1 ms period 5 ms 😀                   | syntax             | 😀       | Unexpected '😀'
            task 😀 wcet 1 ms period 5 ms                     | syntax             | 😀       | found '😀'
            task a😀 wcet 1 ms period 5 ms                    | syntax             | 😀       | cannot contain '😀'
            task wcet 1 ms period 5 ms                        | syntax             | task     | has no name
            task imu-read wcet 1 ms period 5 ms               | syntax             | -        | A name cannot contain '-'
            task 1a wcet 1 ms period 5 ms                     | syntax             | 1        | Expected a name after 'task'
            task a wcet 1 ms period 5 ms only big             | syntax             | big      | Expected 'on' after 'only'
            task a wcet 1 ms period 5 ms takes 2 ms big       | syntax             | big      | takes 9 ms on little
            task a wcet 1 ms period 5 ms cores 2              | syntax             | cores    | belongs to a cluster
            wcet 1 ms                                         | syntax             | wcet     | belongs to a task
            task a wcet 1 ms period 5 ms /* to do             | syntax             | /*       | never ends
            """)
    void namesTheFaultInASystem(String body, String code, String marked, String words) {
        assertOnly(Models.system(body), code, marked, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            level 1 GHz 1 W                                   | missing-property    | c        | number of cores
            cores 0 level 1 GHz 1 W                           | bad-value           | 0        | at least 1
            cores 1025 level 1 GHz 1 W                        | limit               | 1025     | 1,024
            cores 1                                           | missing-property    | c        | a level or a range
            cores 1 level 1 GHz                               | missing-value       | level 1 GHz | A level's power is missing
            cores 1 level 1 GHz 1 MW                          | unit-case           | MW       | Write 'mW'.
            cores 1 level 1 Mhz 1 mW                          | unit-case           | Mhz      | Write 'MHz'.
            cores 1 level 1 GHz 1 V                           | wrong-unit          | V        | needs a power unit
            cores 1 level 1 GHz 1 W level 1000 MHz 2 W        | duplicate-frequency | 1000 MHz | already has a level
            cores 1 idle 2 W level 1 GHz 1 W                  | power-under-idle    | 1 W      | idle power of 2000 mW
            cores 1 level 1 GHz 2 W level 2 GHz 2 W           | dominated-level     | 1 GHz    | the faster one at 2 GHz
            cores 1 clock shared clock shared level 1 GHz 1 W | repeated-property   | clock    | twice
            cores 1 idel 1 mW level 1 GHz 1 W                 | syntax              | idel     | Did you mean 'idle'?
            cores 1 clock level 1 GHz 1 W                     | syntax              | level    | Expected 'shared' after 'clock'
            cores 1 range 1 GHz 2 GHz                         | syntax              | 2        | Expected 'to'
            cores 1 range 2 GHz to 1 GHz power 1 W * speed ^ 2 | bad-value          | 2 GHz to 1 GHz | Swap
            cores 1 idle 1 W range 1 GHz to 2 GHz power 1 W * speed ^ 2 | power-under-idle | range | draws 250 mW
            cores 1 idle 1 W range 1 GHz to 2 GHz power 3.99999 W * speed ^ 2 | power-under-idle | range | draws 999.9 mW
            cores 1 level 1 GHz 1 W range 1 Hz to 2 Hz power 1 W * speed ^ 2 | repeated-property | range | both levels and a range
            cores 1 level 1 GHz 1 W cluster d {               | syntax              | cluster  | cluster c is not closed
            """)
    void namesTheFaultInACluster(String body, String code, String marked, String words) {
        assertOnly(Models.cluster(body), code, marked, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            platform P {}                                     | empty            | P       | has no cluster
            platform P { cores 1 }                            | syntax           | cores   | belongs to a cluster
            platform {                                        | syntax           | {       | Expected a name
            platfrom P {}                                     | syntax           | platfrom | Did you mean 'platform'?
            system S { }                                      | syntax           | {       | Expected 'on' or 'extends' after 'S'
            system S on P { task a wcet 1 ms period 2 ms      | syntax           | ms      | system S is not closed
            system S on P { task a wcet 1 ms period 2 ms }    | unknown-platform | P       | no platform named P
            }                                                 | syntax           | }       | closes nothing
            """)
    void namesTheFaultInAFile(String text, String code, String marked, String words) {
        assertOnly(text, code, marked, words);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "task a wcet 1 ms period 10",
                "task a wcet 1,5 ms period 10 ms",
                "task a wcet 1 MS period 10 ms",
                "task a cycles 5 ms period 10 ms",
                "task a wcet 1 ms peroid 10 ms",
                "task a wcet 1 ms; period 10 ms",
                "task a wcet 1 ms period 10 ms rate 5 Hz",
                "task a wcet 1 ms period 10 ms only on Big",
                "task a wcet 1 ms period 10 ms only on big takes 1 ms on little",
                "sporadic a wcet 1 ms period 10 ms",
                "job a wcet 1 ms deadline 10 ms period 2 ms"
            })
    void everyQuickFixLeavesAValidModel(String body) {
        String text = Models.system(body);
        List<Fix> fixes = Fix.decode(Models.findings(text).get(0).issueData());
        assertFalse(fixes.isEmpty());
        for (Fix fix : fixes) {
            assertEquals(List.of(), Models.findings(fix.applyTo(text)), fix.label());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            cycles 4e6 period 9 ms                      | cycles 4000000 period 9 ms
            cycles 4_000_000 period 9 ms                | cycles 4000000 period 9 ms
            cycles 4 000 000 period 9 ms                | cycles 4000000 period 9 ms
            cycles 4'000'000 period 9 ms                | cycles 4000000 period 9 ms
            cycles 1.5M period 9 ms                     | cycles 1500000 period 9 ms
            cycles 40 k period 9 ms                     | cycles 40000 period 9 ms
            wcet 1e-3 s period 9 ms                     | wcet 0.001 s period 9 ms
            wcet 1.5e3 us period 9 ms                   | wcet 1500 us period 9 ms
            wcet 1.5e3us period 9 ms                    | wcet 1500us period 9 ms
            wcet 1.50E+03 us period 9 ms                | wcet 1500 us period 9 ms
            wcet 1 ms period 9 ms takes 2e3 us on big   | wcet 1 ms period 9 ms takes 2000 us on big
            wcet 1 ms period 400 Hz                     | wcet 1 ms rate 400 Hz
            wcet 1 ms rate 9 ms                         | wcet 1 ms period 9 ms
            wcet 1 ms period 9 ms # later               | wcet 1 ms period 9 ms // later
            """)
    void theFirstQuickFixKeepsWhatWasMeant(String written, String meant) {
        String text = Models.system("task a " + written);
        List<Finding> findings = Models.findings(text);
        assertEquals(1, findings.size(), findings::toString);
        assertEquals(
                Models.system("task a " + meant), findings.get(0).fixes().get(0).applyTo(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cycles 4 million", "wcet 1/3 ms", "wcet 1 ms offset −1 ms"})
    void noQuickFixChangesAValueByRemovingPartOfIt(String work) {
        List<Finding> findings = Models.findings(Models.system("task a period 9 s " + work));
        assertEquals(List.of(), findings.get(0).fixes());
    }

    @ParameterizedTest
    @ValueSource(strings = {"platform P {\n", "system S on P {\n", "period 5 ms\n"})
    void anUnresolvedLineIsAnErrorUntilItIsDeleted(String before) {
        String clean = Models.system("task a wcet 1 ms period 5 ms");
        String line = "unresolved \"No time for /* vision // (row 3) }\"";
        String text = clean.replace(before, before + line + "\n");
        assertOnly(text, "unresolved", line, "No time for /* vision // (row 3) }");
        assertEquals(List.of(), Models.source(text).systems());
        assertEquals(clean, Models.findings(text).get(0).fixes().get(0).applyTo(text));
        assertTrue(HmsFormatter.format(text).contains("\n    " + line + "\n"));
    }

    @Test
    void removingADominatedLevelTakesItsLine() {
        String text = Models.cluster("  cores 1\n  level 1 GHz 2 W\n  level 2 GHz 1 W");
        Finding finding = Models.findings(text).get(0);
        assertFalse(finding.isError());
        assertEquals(
                Models.cluster("  cores 1\n  level 2 GHz 1 W"),
                finding.fixes().get(0).applyTo(text));
    }

    @Test
    void aSlipCostsOnlyItsOwnSystem() {
        Source source = Models.source(Models.PLATFORM + """
                system A on P { task a wcet 1 ms peroid 5 ms task b wcet 1 period 5 ms }
                system B on P { task a wcet 1 ms period 5 ms }
                """);
        assertEquals(
                List.of("syntax", "missing-unit"),
                source.sanity().stream().map(d -> d.finding().code()).toList());
        assertEquals(
                List.of("B"),
                source.systems().stream().map(s -> s.system().name()).toList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "system A on P { task a wcet 1 ms period 5 ms cores 2 }",
                "system A on P { task a wcet 1 ms period 5 ms",
                "system A on P { task a wcet 1 ms period 5 ms } }",
                "system A { task a wcet 1 ms period 5 ms }",
                "platform Q { cluster c { cores 1 period 3 ms } }",
                "sytem A on P { task a wcet 1 ms period 5 ms }"
            })
    void theRestOfTheFileSurvivesASyntaxError(String broken) {
        Source source = Models.source(
                broken + Models.system("task a wcet 1 ms period 5 ms").indent(1));
        assertEquals(1, source.sanity().size(), source.sanity()::toString);
        assertEquals(
                List.of("S"),
                source.systems().stream().map(s -> s.system().name()).toList());
    }

    @Test
    void aSystemThatWasClosedTooEarlyIsNotScheduledWithoutItsOtherTasks() {
        Source source = Models.source(Models.system("task a wcet 1 ms period 5 ms }\ntask b wcet 1 ms period 5 ms"));
        assertEquals(List.of(), source.systems());
    }

    @Test
    void refusesWhatIsPastTheLimits() {
        String task = "task t%d wcet 1 ns period 1 s\n";
        assertEquals(List.of(), Models.findings(Models.system(repeat(task, Limits.TASKS))));
        for (String text : List.of(
                Models.system(repeat(task, Limits.TASKS + 1)),
                Models.cluster("cores 1 " + repeat("level %d Hz 1 W\n", Limits.LEVELS + 1)),
                "platform P {" + repeat("cluster c%d { cores 1 level 1 Hz 1 W }", Limits.CLUSTERS + 1) + "}",
                Models.system("task a wcet 1 ms period " + "9".repeat(Limits.DIGITS + 1) + " s"),
                Models.system("task " + "a".repeat(Limits.NAME_BYTES + 1) + " wcet 1 ms period 1 s"),
                repeat("platform P%d {}", Limits.DECLARATIONS + 1),
                " ".repeat(Limits.FILE_BYTES + 1),
                "? ".repeat(Limits.WORDS + 1))) {
            List<Finding> findings = Models.findings(text);
            assertEquals(List.of("limit"), findings.stream().map(Finding::code).toList());
            assertTrue(findings.get(0).fullMessage().length() < 200);
        }
    }

    private static String repeat(String format, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> String.format(Locale.ROOT, format, i))
                .collect(Collectors.joining());
    }

    private static void assertOnly(String text, String code, String marked, String words) {
        List<Finding> findings = Models.findings(text);
        assertEquals(List.of(code), findings.stream().map(Finding::code).toList(), findings::toString);
        assertEquals(marked, Models.marked(text, findings.get(0)));
        assertTrue(findings.get(0).fullMessage().contains(words), findings.get(0)::fullMessage);
        assertEquals(
                !Set.of("dominated-level", "unused-takes").contains(code),
                findings.get(0).isError());
    }
}
