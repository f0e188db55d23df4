package org.hms.dsl.tests;

import static org.hms.dsl.tests.Models.ms;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Source;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.dsl.syntax.Token;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Channels and modes: what they lower to, and what is wrong with them. */
class ModesTest {
    @Test
    void lowersChannelsAndModes() {
        Source source = Models.source(Models.MODES);
        assertEquals(List.of(), source.sanity());
        List<Specification> systems =
                source.systems().stream().map(CheckedSystem::specification).toList();
        assertEquals(
                new Modes(
                        "Wearable",
                        List.of(
                                new Modes.Mode(systems.get(0), Rational.of(1, 5)),
                                new Modes.Mode(systems.get(1), Rational.of(4, 5))),
                        List.of(
                                new Modes.Change("Resting", "Active", ms("50")),
                                new Modes.Change("Active", "Resting", Rational.ONE))),
                source.modes().get(0).modes());
        assertEquals(
                List.of(new Channel("motion", "motion_t", "sense", List.of("log"), true)),
                systems.get(1).parts(Channel.class));
        assertTrue(source.systems().stream().allMatch(CheckedSystem::isMode));
        assertEquals(
                Models.MODES,
                HmsFormatter.format(Models.MODES.replaceAll(" +", " ").replace("%\n", "% ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type motion_t           | ''                                  | missing-property  | motion
            to log                  | ''                                  | missing-property  | motion
            motion_t                | größe                               | bad-channel       | type größe
            to log                  | to lgo                              | unknown-task      | lgo
            task log   wcet 2 ms period | sporadic log wcet 2 ms gap      | bad-channel       | log
            task sense period 40 ms | without log                         | unknown-task      | Active
            task sense period 40 ms | channel motion type other_t         | bad-modes         | mode Resting share 80 %
            task sense period 40 ms | tick 2 us                           | bad-modes         | mode Resting share 80 %
            task sense period 40 ms | job once wcet 1 ms deadline 5 ms    | bad-modes         | mode Resting share 80 %
            80 %                    | 70 %                                | bad-modes         | Wearable
            share 80 %              | ''                                  | bad-modes         | Wearable
            change Active -> Resting | change Active -> Active            | bad-modes         | change Active -> Active within 1 s
            change Active -> Resting | change Resting -> Active           | repeated-property | change
            change Active -> Resting | change Active -> Restign           | unknown-system    | Restign
            share 80 %              | share 80 % mode Other               | unknown-system    | Other
            share 80 %              | share 80 % mode Active              | repeated-property | mode
            within 1 s              | within 0 s                          | bad-value         | 0 s
            within 1 s              | ''                                  | syntax            | }
            modes Wearable          | modes Active                        | duplicate-name    | Active
            modes Wearable          | modes Other { mode Active } modes W | bad-modes         | mode Active
            """)
    void namesWhatIsWrong(String from, String to, String code, String marked) {
        String text = Models.MODES.replace(from, to);
        Finding first = Models.findings(text).get(0);
        assertEquals(code + " " + marked, first.code() + " " + Models.marked(text, first));
        assertEquals(List.of(), Models.source(text).modes());
    }

    @Test
    void aConstantMayFollowTheToOfARange() {
        String text = Models.cluster("cores 1 range 1 MHz to TOP power 1 W * speed ^ 2");
        assertEquals(
                Token.Kind.WORD,
                Token.all(text).stream()
                        .filter(token -> token.text().equals("TOP"))
                        .findFirst()
                        .orElseThrow()
                        .kind());
    }
}
