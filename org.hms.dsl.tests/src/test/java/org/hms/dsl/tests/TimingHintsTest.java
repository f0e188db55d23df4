package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import org.hms.dsl.diagnostics.Finding;
import org.hms.scheduler.model.Rational;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ticks in hertz, rounded times, the time for an interrupt, and names that are no file names. */
class TimingHintsTest {
    @ParameterizedTest
    @CsvSource({"32768 Hz, 32768", "32.768kHz, 32768", "3 MHz, 3000000"})
    void aTickMayBeAFrequency(String tick, long hertz) {
        assertEquals(
                Rational.of(1, hertz),
                Models.lower(Models.system("tick " + tick + " task a wcet 1 ms rate 125 Hz"))
                        .tick());
    }

    @Test
    void aTickOfNoHertzIsAnError() {
        assertEquals(
                "bad-value",
                Models.findings(Models.system("tick 0 Hz task a wcet 1 ms rate 1 Hz"))
                        .get(0)
                        .code());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tick 30.518 us task a wcet 1 ms rate 128 Hz | 15,259 | tick 32768 Hz task a wcet 1 ms rate 128 Hz
            tick 976.6 us task a wcet 1 ms period 1 s   | 4,883  | tick 1024 Hz task a wcet 1 ms period 1 s
            task a wcet 2 ms period 16666 us task b wcet 5 ms period 33333 us | 49,999 | task a wcet 2 ms rate 60 Hz task b wcet 5 ms rate 30 Hz
            task a wcet 2 ms period 16.7 ms task b wcet 1 ms period 10 ms | 267 | task a wcet 2 ms rate 60 Hz task b wcet 1 ms period 10 ms
            """)
    void offersTheFrequencyThatARoundedTimeStandsFor(String body, String jobs, String meant) {
        String text = Models.system(body);
        Finding finding = Models.findings(text).get(0);
        assertEquals("rounded-time", finding.code());
        assertFalse(finding.isError());
        assertTrue(finding.message().contains(jobs + " jobs"), finding::message);
        assertEquals(Models.system(meant), finding.fixes().get(0).applyTo(text));
        assertEquals(List.of(), Models.findings(Models.system(meant)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "period 125 us task b wcet 1 us period 7 ms",
                "period 101 ms task b wcet 1 us period 103 ms",
                "period 16.7 ms task b wcet 1 us period 33.4 ms"
            })
    void leavesOtherTimesAlone(String rest) {
        assertEquals(List.of(), Models.findings(Models.system("task a wcet 1 us " + rest)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "switch 10 us"})
    void warnsThatTheSwitchTimeMustCoverAnInterrupt(String given) {
        String text = Models.cluster("cores 1 level 500 MHz 100 mW level 1 GHz 1 W " + given)
                + "system Interrupt on P { tick 1 us dispatch 50 us task t wcet 700 us period 1 ms }";
        Finding finding = Models.findings(text).get(0);
        assertEquals("switch-time", finding.code());
        assertFalse(finding.isError());
        String mended = finding.fixes().get(0).applyTo(text);
        assertEquals(List.of(), Models.findings(mended));
        assertEquals(
                Models.ms("0.05"),
                Models.lower(mended).platform().clusters().get(0).switchTime());
        assertEquals(List.of(), Models.findings(text.replace("level 500 MHz 100 mW", "")));
    }

    @ParameterizedTest
    @CsvSource({"Aux, 1", "Con, 1", "COM1, 1", "nul, 1", "Prn, 1", "lpt9, 1", "COM10, 0", "Control, 0"})
    void warnsOfNamesThatWindowsKeeps(String name, int warnings) {
        String text = Models.system("task aux wcet 1 ms period 9 ms");
        for (String named : List.of(text.replace("S on", name + " on"), text.replace(" P ", " " + name + " "))) {
            assertEquals(
                    Collections.nCopies(warnings, "reserved-name"),
                    Models.findings(named).stream().map(Finding::code).toList());
            assertEquals(1, Models.source(named).systems().size());
        }
    }
}
