package org.hms.dsl.tests;

import static org.hms.dsl.tests.Models.ms;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The words for interrupts, margins, waits and typical times: what they lower to, and what is wrong with them. */
class ProductsTest {
    @Test
    void lowersEveryWordExactly() {
        Specification lowered = Models.specify(Models.PRODUCT);
        SleepState stop = new SleepState("stop", ms("0.012"), Rational.ZERO, ms("0.07"), ms("0.07"), Rational.of(2));
        Specification expected = Specification.builder(lowered.system())
                .power("cpu", new ClusterPower(Rational.ZERO, List.of(stop), List.of()))
                .battery(Rational.of(1080))
                .add(new Device("i2c", ms("0.4"), List.of(new Device.Forbidden("cpu", "stop"))))
                .margin(Rational.of(1, 10))
                .add(new Interrupt("radio", ms("0.4"), ms("30"), ms("1.2"), 1, new Audit.Core("cpu", 1), null))
                .typical("ask", Rational.of(1, 4))
                .typical("fuse", Rational.of(2, 5))
                .typical("log", Rational.of(1, 2))
                .needs("ask", Rational.of(96_000_000))
                .needsExactly("log", Rational.of(48_000_000))
                .waits("fuse", "ask", ms("0.38"), "i2c")
                .build();
        assertEquals(expected, lowered);
        assertEquals(Rational.of(60), lowered.task("log").orElseThrow().period());
        assertEquals(List.of(), Models.findings(Models.PRODUCT));
        assertEquals(
                lowered,
                Models.specify(
                        HmsFormatter.format(Models.PRODUCT.replace(" %", "%").replace('\n', ' '))));
    }

    @Test
    void aSystemsRulesForAllPassOverWhatCannotHaveThem() {
        Specification lowered = Models.specify(
                Models.system(
                        "all pinned all typical 50 % sporadic s wcet 1 ms gap 1 h only on little interrupt i cycles 500 gap 1 ms only on big takes 2 us on big"));
        assertEquals(
                Set.of(
                        new Rule(Rule.PINNED, "s", null, null),
                        new Interrupt("i", ms("0.0005"), ms("1"), ms("1"), 0, new Audit.Core("big", 0), ms("0.002"))),
                lowered.parts());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            margin 10 %       | margin 10 ms                                  | wrong-unit         | ms
            300 mWh           | 300 mW                                        | wrong-unit         | mW
            all typical 40 %  | all typical 140 %                             | bad-value          | 140 %
            typical  20 us    | typical 81 us                                 | bad-value          | 81 us
            exactly 48 MHz    | exactly 50 MHz                                | bad-value          | 50 MHz
            96 MHz~           | 97 MHz~                                       | bad-value          | 97 MHz
            longest 2 s       | longest 60 us                                 | bad-value          | 60 us
            exactly 48 MHz    | exactly 48 MHz needs 1 MHz                    | repeated-property  | needs
            forbids stop      | forbids stpo                                  | unknown-sleep      | stpo
            stop on cpu       | stop on gpu                                   | unknown-cluster    | gpu
            for i2c           | for spi                                       | unknown-device     | spi
            after ask         | after log                                     | bad-wait           | after log waits 380 us for i2c
            margin 10 %       | task b wcet 1 us rate 100 Hz after ask waits 1 ms for i2c | bad-wait | after ask waits 380 us for i2c
            after ask         | after radio                                   | interrupt-rule     | after radio waits 380 us for i2c
            margin 10 %       | chain c radio -> ask                          | interrupt-rule     | radio
            margin 10 %       | sporadic s wcet 1 ms gap 1 s                  | sporadic-rule      | sporadic s
            margin 10 %       | sporadic s wcet 1 ms gap 1 s core 0 typical 1 % | misplaced-property | typical
            interrupt radio   | interrupt log                                 | duplicate-name     | log
            core 1            | core 2                                        | unknown-core       | 2
            core 1            | pinned                                        | misplaced-property | pinned
            gap      30 ms    | period 30 ms                                  | misplaced-property | period
            1 min             | 1 min priority 2                              | misplaced-property | priority
            1 min             | 1 min waits 1 ms                              | syntax             | waits
            """)
    void namesWhatIsWrong(String from, String to, String code, String marked) {
        String text = Models.PRODUCT.replace(from.replace('~', '\n'), to.replace('~', '\n'));
        List<Finding> findings = Models.findings(text);
        assertEquals(List.of(code), findings.stream().map(Finding::code).toList(), findings::toString);
        assertEquals(marked, Models.marked(text, findings.get(0)));
        assertEquals(List.of(), Models.source(text).systems());
    }

    @Test
    void anInterruptOnSeveralClustersIsGivenOne() {
        String text = Models.system("task a wcet 1 ms period 5 ms interrupt i wcet 1 us gap 1 ms");
        Fix fix = Models.findings(text).get(0).fixes().get(1);
        assertEquals(
                new Audit.Core("little", 0),
                Models.specify(fix.applyTo(text)).interrupts().get(0).core());
    }

    @Test
    void aStateIsWorthHavingBesideABetterOneThatIsNotAlwaysAllowed() {
        String text = Models.PRODUCT.replace("core sleep stop", "core sleep doze 0.5 mW exit 70 us core sleep stop");
        assertEquals(List.of(), Models.findings(text.replace(" longest 2 s", "")));
        assertEquals(List.of(), Models.findings(text.replace(" forbids stop on cpu", "")));
        assertTrue(Models.findings(text.replace(" longest 2 s", "").replace(" forbids stop on cpu", ""))
                .get(0)
                .message()
                .contains("doze never pays"));
    }
}
