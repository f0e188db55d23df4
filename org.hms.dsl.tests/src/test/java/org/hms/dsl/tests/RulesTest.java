package org.hms.dsl.tests;

import static org.hms.dsl.tests.Models.ms;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.xtext.Grammar;
import org.eclipse.xtext.GrammarUtil;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Chain;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The words for applications and chips: what they lower to, and what is wrong with them. */
class RulesTest {
    private static final String TASKS = "task a wcet 1 ms period 10 ms task b wcet 1 ms period 10 ms ";

    @Test
    void lowersEveryRuleExactly() {
        Specification lowered = Models.specify(Models.APPLICATION);
        Rational zero = Rational.ZERO;
        ClusterPower power = new ClusterPower(
                ms("65"),
                List.of(
                        new SleepState("nap", ms("5"), zero, ms("0.01"), ms("0.01")),
                        new SleepState("off", zero, ms("0.3"), ms("1.2"), ms("3.2"))),
                List.of(new SleepState("down", ms("24"), ms("0.4"), ms("1.2"), ms("3.7"))));
        Specification.Builder expected = Specification.builder(lowered.system())
                .power("big", power)
                .nonpreemptive("gyro")
                .startJitter("gyro", zero)
                .core("gyro", 1)
                .uses("accel", "bus")
                .draws("accel", "big", ms("900"))
                .after("fuse", "gyro")
                .after("fuse", "accel")
                .after("motors", "fuse")
                .uses("motors", "bus")
                .chain("steer", List.of("gyro", "fuse", "motors"))
                .reaction("steer", ms("15"))
                .age("steer", ms("4"));
        List.of("gyro", "accel", "fuse", "motors").forEach(expected::pinned);
        assertEquals(expected.build(), lowered);
        assertEquals(List.of(), Models.findings(Models.APPLICATION));
    }

    @Test
    void formatsTheNewWordsInColumns() {
        assertEquals(
                Models.APPLICATION,
                HmsFormatter.format(Models.APPLICATION
                        .replaceAll(" +", " ")
                        .replace(" -> ", "->")
                        .replace("mW\n", "mW ")));
    }

    @Test
    void theTableOfKeywordsHasExactlyTheGrammarsWords() {
        Grammar grammar = GrammarUtil.getGrammar(NodeModelUtils.getNode(
                        Models.source(Models.PLATFORM).resource().getContents().get(0))
                .getGrammarElement());
        Set<String> words = new TreeSet<>(GrammarUtil.getAllKeywords(grammar));
        words.removeIf(word -> !Character.isLetter(word.charAt(0)));
        assertEquals(words, new TreeSet<>(words().toList()));
    }

    static Stream<String> words() {
        return Stream.of(Keyword.values())
                .flatMap(keyword -> keyword.form().words().stream())
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("words")
    void everyKeywordIsANameEverywhere(String word) {
        String text = """
                platform @ { cluster @ { cores 1 idle 1 mW base 1 mW core sleep @ 0 W cluster sleep @ 0 W level 1 GHz 1 W } }
                system @ on @ {
                    resource @
                    task @ wcet 1 ms period 9 ms uses @ draws 1 W on @
                    task b after @ uses @ wcet 1 ms period 9 ms
                    chain @ @ -> b -> @ age 1 s
                }
                """.replace("@", word);
        Specification system = Models.specify(text);
        assertEquals(List.of(new Chain(word, List.of(word, "b", word))), system.chains());
        assertEquals(List.of(word), system.targets(Rule.AFTER, "b"));
        assertEquals(17, HmsFormatter.format(text).lines().count());
        assertEquals(system, Models.specify(HmsFormatter.format(text)));
        assertEquals(
                List.of("resource " + word, "task " + word, "task b", "chain " + word),
                Symbol.outline(text).get(1).children().stream()
                        .map(each -> each.keyword() + " " + each.name())
                        .toList());
        assertEquals(2, Symbol.outline(text).get(0).children().get(0).children().size());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            after c                              | error   | unknown-task      | c          | Choose a or b.
            after b                              | error   | infeasible        | after b    | comes after itself
            after a after a                      | warning | redundant-rule    | after a    | twice
            after offset 1 ms                    | error   | syntax            | after      | needs a name
            uses bus                             | error   | unknown-resource  | bus        | no resource named bus
            resource bus                         | warning | unused-resource   | bus        | No task uses
            uses bus resource bus                | warning | unused-resource   | bus        | Only one task
            resource r resource r                | error   | duplicate-name    | r          | already has a resource
            pinned pinned                        | error   | repeated-property | pinned     | twice
            core 0                               | error   | unknown-core      | core 0     | not the cluster
            only on little core 2                | error   | unknown-core      | 2          | its last is 1
            only on big core 0.5                 | error   | bad-value         | 0.5        | at least 0
            start 5 us                           | error   | syntax            | 5          | Expected 'jitter'
            start jitter -1 us                   | error   | bad-value         | -1 us      | 0 or more
            nonpremptive                         | error   | syntax            | nonpremptive | Did you mean 'nonpreemptive'?
            all pined                            | error   | syntax            | pined      | 'nonpreemptive' or
            draws 5 mW on big                    | error   | power-under-idle  | 5 mW       | idle power of 10 mW
            draws 1 W on big only on little      | warning | unused-takes      | draws      | its power on big
            draws 1 W on big draws 2 W on big    | error   | repeated-property | draws      | twice
            chain c a -> z                       | error   | unknown-task      | z          | no task named z
            chain c a b                          | error   | syntax            | b          | first -> last
            chain c a -> b age 5                 | error   | missing-unit      | 5          | A data age
            chain c a -> b age 1 s age 2 s       | error   | repeated-property | age        | twice
            chain c a chain c b                  | error   | duplicate-name    | c          | already has a chain
            reaction 5 ms                        | error   | syntax            | reaction   | belongs to a chain
            sporadic s wcet 1 ms gap 9 ms after a | error  | sporadic-rule     | after      | every pattern
            after s sporadic s wcet 1 ms gap 9 ms | error  | sporadic-rule     | after s    | every pattern
            sporadic s wcet 1 ms gap 9 ms chain c a -> s | error | sporadic-rule | s        | cannot pass through
            sporadic s wcet 1 ms gap 9 ms all nonpreemptive | error | sporadic-rule | all nonpreemptive | task s
            """)
    void namesTheFaultInARule(String rest, String severity, String code, String marked, String words) {
        assertOnly(Models.system(TASKS + rest), severity, code, marked, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            core sleep off 11 mW                               | error   | sleep-above-awake | 11 mW | idle power of 10 mW
            cluster sleep off 1 mW                             | error   | sleep-above-awake | 1 mW  | base power of 0 mW
            core sleep off 0 W entry 1 ms exit 2 ms residency 2 ms | error | short-residency | 2 ms  | take 3 ms
            core sleep off 10 mW                               | warning | useless-sleep     | off   | as much as staying awake
            core sleep a 1 mW exit 1 ms core sleep b 2 mW exit 2 ms | warning | useless-sleep | b    | a saves as much or more
            core sleep a 1 mW core sleep b 1 mW                | warning | useless-sleep     | b     | a saves as much or more
            core sleep a 1 mW exit 2 ms core sleep a 2 mW      | error   | duplicate-name    | a     | core sleep state
            core sleep off                                     | error   | missing-value     | off   | power is missing
            core sleep off 0 W exitt 1 ms                      | error   | syntax            | exitt | Did you mean 'exit'?
            core sleep off 0 W bsae 1 mW                       | error   | syntax            | bsae  | Did you mean 'base'?
            core 2                                             | error   | syntax            | 2     | Expected 'sleep'
            cluster off 0 W                                    | error   | syntax            | off   | Expected 'sleep'
            exit 1 ms                                          | error   | syntax            | exit  | belongs to a sleep state
            """)
    void namesTheFaultInASleepState(String rest, String severity, String code, String marked, String words) {
        assertOnly(Models.cluster("cores 1 idle 10 mW level 1 GHz 1 W " + rest), severity, code, marked, words);
    }

    @Test
    void aCoreStateThatOnlyLetsItsClusterSleepIsWorthHaving() {
        assertEquals(
                List.of(),
                Models.findings(
                        Models.cluster("cores 1 base 9 mW level 1 GHz 1 W core sleep off 0 W cluster sleep down 0 W")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "after b",
                "after a after a",
                "resource bus",
                "core 1",
                "only on big core 1",
                "sporadic s wcet 1 ms gap 9 ms nonpreemptive",
                "uses r task c wcet 1 ms rate 1 Hz uses r"
            })
    void everyQuickFixLeavesAValidModel(String rest) {
        String text = Models.system(TASKS + rest);
        List<Fix> fixes = Models.findings(text).get(0).fixes();
        assertFalse(fixes.isEmpty());
        fixes.forEach(fix -> assertEquals(List.of(), Models.findings(fix.applyTo(text)), fix.label()));
    }

    /** Compares the warning with rule 7, applied to every job of two horizons. */
    @Test
    void warnsOfExactlyThoseAftersThatTheWindowsGuarantee() {
        Random random = new Random(7);
        int warned = 0;
        for (int run = 0; run < 300; run++) {
            int[] period = {2 + random.nextInt(7), 2 + random.nextInt(7)};
            int[] offset = {random.nextInt(9), random.nextInt(9)};
            int deadline = 1 + random.nextInt(3);
            boolean guaranteed = IntStream.range(0, 2 * period[0])
                    .allMatch(job -> Math.floorMod(offset[1] + job * period[1] - offset[0], period[0]) >= deadline);
            String text = Models.system(
                    "task a wcet 1 us period " + period[0] + " ms offset " + offset[0] + " ms deadline " + deadline
                            + " ms task b wcet 1 us period " + period[1] + " ms offset " + offset[1] + " ms after a");
            assertEquals(guaranteed ? List.of("redundant-rule") : List.of(), codes(text), text);
            warned += guaranteed ? 1 : 0;
        }
        assertTrue(warned > 10);
        String jobs = "job a wcet 1 ms arrival 5 ms deadline 2 ms job b wcet 1 ms deadline 20 ms after a arrival ";
        assertEquals(List.of("redundant-rule"), codes(Models.system(jobs + "7 ms")));
        assertEquals(List.of(), codes(Models.system(jobs + "1 ms")));
    }

    private static List<String> codes(String text) {
        return Models.findings(text).stream().map(Finding::code).toList();
    }

    private static void assertOnly(String text, String severity, String code, String marked, String words) {
        List<Finding> findings = Models.findings(text);
        assertEquals(List.of(code), codes(text), findings::toString);
        assertEquals(marked, Models.marked(text, findings.get(0)));
        assertTrue(findings.get(0).fullMessage().contains(words), findings.get(0)::fullMessage);
        assertEquals(severity.equals("error"), findings.get(0).isError());
    }
}
