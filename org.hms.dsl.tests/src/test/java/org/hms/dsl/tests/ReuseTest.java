package org.hms.dsl.tests;

import static org.hms.dsl.tests.Models.ms;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A model with constants and {@code extends} means what its written-out form means. */
class ReuseTest {
    private static final String BASE =
            "system B on P { tick 1 us resource r task a wcet 1 ms period 10 ms uses r takes 3 ms on little task b cycles 1000 rate 100 Hz after a uses r task c wcet 1 ms period 20 ms after a after b chain f a -> b reaction 1 s age 1 s }\n";

    private static List<String> codes(Workspace workspace) {
        return workspace.sanity().stream()
                .filter(each -> each.finding().isError())
                .map(each -> each.file() + " " + each.finding().code())
                .toList();
    }

    private static Workspace files(String... texts) {
        Workspace workspace = new Workspace();
        for (int i = 0; i < texts.length; i++) {
            workspace.add(i + ".hms", texts[i]);
        }
        return workspace;
    }

    private static Specification named(Workspace workspace, String name) {
        return workspace.systems().stream()
                .map(CheckedSystem::specification)
                .filter(system -> system.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(workspace.sanity()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 * 60 us + 30 us     | 0.15
            1 ms + 2 * 3 ms       | 7
            (1 ms + 2 ms) * 3     | 9
            P -2 ms               | 8
            P-2ms-3ms             | 5
            P / 2 / 5             | 1
            P * -1 + 11 ms        | 1
            1 / 250 Hz            | 4
            P / 3 * 3             | 10
            10% * P               | 1
            P * (1 + 10 %)        | 11
            48000 / 96 MHz        | 0.5
            1 mWh / 3600 W        | 1
            ms * 2                | 4
            """)
    void worksOutFormulasExactly(String formula, String milliseconds) {
        String text = "const P = 10 ms const ms = 2 ms\n" + Models.system("task a wcet " + formula + " period 1 s");
        assertEquals(ms(milliseconds), Models.lower(text).tasks().get(0).wcet());
        assertEquals(Models.lower(text), Models.lower(HmsFormatter.format(text)));
    }

    @Test
    void takesConstantsAndBracketsInARange() {
        String system = " system S on P { task a wcet 1 ms period 1 s }";
        assertEquals(
                Models.lower(Models.cluster("cores 2 range 100 MHz to 200 MHz power 6 mW * speed ^ 2 + 3 mW") + system),
                Models.lower("const F = 100 MHz const W = 3 mW const N = 2 "
                        + Models.cluster("cores N range F to (F * N) power (N * W) * speed ^ N + W") + system));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            const A = 5 Hz                | wcet A                 | wrong-unit       | A          | must be a time, but 'A' is a frequency
            const A = 5                   | wcet 1 ms + A          | wrong-unit       | 1 ms + A   | a time and a plain number
            const A = 1 ms                | wcet A * A             | wrong-unit       | A * A      | for which there is no unit
            const A = 40                  | wcet 1 s typical A     | wrong-unit       | A          | a time or a percentage
            const A = 1 ms                | wcet A - 2 ms          | bad-value        | A - 2 ms   | more than 0
            const A = 5                   | cycles A / 2           | bad-value        | A / 2      | whole number
            const A = 0                   | wcet 1 ms / A          | bad-value        | A          | divides by zero
            const TIME = 1 ms             | wcet TIEM              | unknown-constant | TIEM       | Did you mean 'TIME'?
            const A = 1 MS                | wcet 1 ms              | unit-case        | MS         | Write 'ms'
            const A = 1,5 ms              | wcet 1 ms              | decimal-comma    | 1,5        | Write 1.5
            const A = A                   | wcet 1 ms              | circular         | A          | A -> A
            const A = B const B = 2 * A   | wcet A                 | broken-constant  | B          | has errors
            const A = 1 ms const A = 2 ms | wcet A                 | duplicate-name   | A          | already has a constant
            const rate = 1 Hz             | wcet 1 ms              | reserved-name    | rate       | like the keyword
            const A 1 ms                  | wcet 1 ms              | syntax           | 1          | Expected '='
            const A = 1 ms                | wcet A +               | syntax           | period     | Expected a number after '+'
            const A = 1 ms                | wcet (A + A            | syntax           | period     | Expected ')'
            """)
    void namesWhatIsWrongWithAValue(String constants, String work, String code, String marked, String words) {
        String text = constants + "\n" + Models.system("task a " + work + " period 9 s");
        Finding first = Models.findings(text).get(0);
        assertEquals(code + " " + marked, first.code() + " " + Models.marked(text, first));
        assertTrue(first.fullMessage().contains(words), first::fullMessage);
        assertEquals(work.equals("wcet 1 ms"), Models.source(text).systems().size() == 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                          | tick 1 us                | tick 1 us
            tick 2 us                   | tick 1 us                | tick 2 us
            task a wcet 2 ms            | a wcet 1 ms              | a wcet 2 ms
            task a cycles 5 rate 50 Hz  | a wcet 1 ms period 10 ms | a cycles 5 rate 50 Hz
            task b period 5 ms pinned   | rate 100 Hz              | period 5 ms pinned
            task c after b              | after a after b          | after b
            task a takes 2 ms on big    | takes 3 ms on little     | takes 2 ms on big
            chain f b -> c age 2 s      | a -> b reaction 1 s age 1 s | b -> c reaction 1 s age 2 s
            without c                   | task c wcet 1 ms period 20 ms after a after b | ''
            without c task c wcet 1 us rate 1 Hz | wcet 1 ms period 20 ms after a after b | wcet 1 us rate 1 Hz
            without f                   | chain f a -> b reaction 1 s age 1 s | ''
            job d wcet 1 ms deadline 1 s after c | chain f        | job d wcet 1 ms deadline 1 s after c chain f
            """)
    void aSystemThatExtendsAnotherIsThatOneWrittenOut(String body, String from, String to) {
        Specification written = Models.specify(
                Models.PLATFORM + BASE.replace("system B", "system D").replace(from, to));
        assertEquals(written, named(files("system D extends B { " + body + " }", BASE, Models.PLATFORM), "D"));
        assertEquals(
                written,
                named(
                        files("system D extends M { } system M extends B { " + body + " }" + BASE + Models.PLATFORM),
                        "D"));
    }

    @Test
    void whatIsInheritedFindsItsConstantsWhereItIsWrittenAndItsClustersOnTheNewPlatform() {
        Workspace workspace = files(
                "const T = 7 ms system D extends B on Q { task b wcet T }",
                "const T = 3 ms " + BASE.replace("takes 3 ms", "takes T") + Models.PLATFORM,
                Models.PLATFORM.replace("platform P", "platform Q"));
        Specification system = named(workspace, "D");
        assertEquals("Q", system.platform().name());
        assertEquals(Map.of("little", ms("3")), system.tasks().get(0).takes());
        assertEquals(ms("7"), system.tasks().get(1).wcet());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            system D extends B { without a without f without c }  | unknown-task       | B  | no task named a
            system D extends B { without r }                      | unknown-resource   | B  | comes from B
            system D extends B { without x }                      | unknown-task       | x  | System B has no task named x
            system D extends B on Q { }                           | unknown-cluster    | B  | Q has no cluster named little
            system D extends B { tick 15 ms }                     | short-window       | B  | Task a
            system D extends B { task a pinned task a pinned }    | duplicate-name     | a  | already has
            system D extends X { }                                | unknown-system     | X  | no system named X
            system D extends D { }                                | circular           | D  | D -> D
            system D extends E { } system E extends D { }         | circular           | D  | D -> E -> D
            system D on P { without a task b wcet 1 ms rate 1 Hz } | misplaced-property | without | extends no other
            """)
    void namesWhatIsWrongWithAnExtension(String derived, String code, String marked, String words) {
        String text = derived + BASE + Models.PLATFORM + "platform Q { cluster c { cores 1 level 1 GHz 1 W } }";
        Finding first = Models.findings(text).stream()
                .filter(Finding::isError)
                .findFirst()
                .orElseThrow();
        assertEquals(code + " " + marked, first.code() + " " + Models.marked(text, first));
        assertTrue(first.fullMessage().contains(words), first::fullMessage);
        assertTrue(!marked.equals("B") || first.fixes().isEmpty());
        assertEquals(
                List.of("B"),
                Models.source(text).systems().stream()
                        .map(system -> system.specification().name())
                        .toList());
    }

    @Test
    void anErrorOrAnUnresolvedPointReachesEverySystemThatDependsOnIt() {
        Workspace workspace =
                files("system D extends B { }", BASE.replace("tick 1 us", "unresolved \"x\""), Models.PLATFORM);
        assertEquals(List.of("0.hms broken-system", "1.hms unresolved"), codes(workspace));
        assertEquals(List.of(), workspace.systems());
        assertEquals(
                List.of("0.hms unknown-constant"),
                codes(files(Models.system("task a wcet T period 1 s"), "const T = 1 ms", "const T = 2 ms")));
    }

    @Test
    void anOverrideChangesAConstantEverywhereAndMovesOnlyTheChosenSystem() {
        Workspace workspace = files(Models.REUSE, Models.PLATFORM);
        assertEquals(List.of(), workspace.sanity());
        workspace.set("SAMPLE", "2*25Hz");
        workspace.move("Resting"::equals, "P");
        assertEquals(ms("20"), named(workspace, "Active").tasks().get(0).period());
        assertEquals(ms("200"), named(workspace, "Resting").tasks().get(0).period());
        assertEquals(
                "Band P",
                named(workspace, "Active").platform().name() + " "
                        + named(workspace, "Resting").platform().name());
        workspace.set("SAMPLE", "50");
        assertEquals("0.hms wrong-unit", codes(workspace).get(0));
        assertEquals(List.of(), workspace.systems());
    }

    @Test
    void formatsFormulas() {
        assertEquals(
                Models.REUSE.replaceAll(" +", " "),
                HmsFormatter.format(Models.REUSE.replace(" * ", "*").replace("(", "( "))
                        .replaceAll(" +", " "));
    }

    @Test
    void refusesWhatWouldGrowWithoutBound() {
        for (String text : List.of(
                "const A = " + "(".repeat(5000) + "1",
                "const C0 = 3 " + lines(i -> "const C" + i + " = C" + (i - 1) + " * C" + (i - 1), 30),
                lines(i -> "const C" + i + " = C" + (i + 1), 20_000) + " const C20001 = 1",
                lines(i -> "system S" + i + " extends S" + (i + 1) + " { }", 900)
                        + Models.system("task a wcet 1 ms period 1 s").replace("system S", "system S901"))) {
            assertTrue(Models.findings(text).stream()
                    .anyMatch(finding -> finding.code().equals("limit")));
        }
        assertEquals(
                ms("20"),
                Models.lower(Models.system("task a period 1 s wcet 1 us" + " + 1 us".repeat(19_999)))
                        .tasks()
                        .get(0)
                        .wcet());
    }

    private static String lines(IntFunction<String> line, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(line).collect(Collectors.joining("\n"));
    }
}
