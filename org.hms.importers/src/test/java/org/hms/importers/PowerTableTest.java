package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;

class PowerTableTest {
    static final String FREQBENCH = """
            CPU,Frequency (kHz),CoreMarks (iter/s),CoreMarks/MHz,Power (mW),Energy (J)
            1,300000,900,3.0,50.12345678,30
            1,403200,1209.6,3.0,61.5,22
            6,500000,4000,8.0,120,9
            6,2000000,16000,8.0,1500,12
            """;

    @Test
    void readsFreqbench() throws ImportException {
        ImportResult result = run("", file("phone.csv", FREQBENCH));
        assertEquals(
                List.of(
                        "cluster cpu1 {",
                        "cores 6",
                        "performance 0.375",
                        "clock shared",
                        "level 300 MHz 50.123 mW",
                        "level 403.2 MHz 61.5 mW",
                        "cluster cpu6 {",
                        "cores 2",
                        "clock shared",
                        "level 500 MHz 120 mW",
                        "level 2000 MHz 1500 mW"),
                lines(result, "cluster", "cores", "performance", "clock", "level"));
        assertWarns(result, "--cores 6,2");
        assertWarns(result, "idle power");
        assertEquals(List.of("cores 4", "cores 1"), lines(run("--cores 4,1", file("phone.csv", FREQBENCH)), "cores"));
        assertRefused("2 clusters", "--cores 4", file("phone.csv", FREQBENCH));
    }

    @Test
    void readsMergedCellsIdleRowsAndRepeats() throws ImportException {
        ImportResult result = run("", file("board.csv", """
                Cluster;Cores;Freq [GHz];Power [W];Vdd [mV]
                big;2;idle;0,07;
                ;;1,6;1,142;1230
                ;;0,8;0,3;930
                ;;0,8;0,327;930
                ;;1,0;n/a;
                """));
        assertEquals(
                List.of(
                        "cluster big {",
                        "cores 2",
                        "idle 70 mW",
                        "level 800 MHz 327 mW 0.93 V",
                        "level 1600 MHz 1142 mW 1.23 V"),
                lines(result, "cluster", "cores", "idle", "level"));
        assertWarns(result, "800 MHz is repeated");
        assertWarns(result, "Line 6 is left out");
    }

    @Test
    void findsOneClusterUnderSeveralSpellingsAndIdlePowers() throws ImportException {
        ImportResult result = run("", file("board.csv", """
                Cluster,MHz,Power (idle) [mW],Power (active) [mW]
                Big,100,2,10
                BIG,200,5,30
                """));
        assertEquals(
                List.of("cluster Big {", "idle 2 mW", "level 100 MHz 10 mW", "level 200 MHz 30 mW"),
                lines(result, "cluster", "idle", "level"));
        assertWarns(result, "several idle powers");
    }

    @Test
    void refusesASweepOverBusyCores() {
        Source sweep = file("p.csv", "MHz,Cores,mW\n100,1,10\n100,2,20");
        assertEquals(3, assertRefused("one busy core", "", sweep).line());
    }

    @Test
    void asksForUnitsAndRefusesFiguresThatTheLanguageWould() throws ImportException {
        String bare = "frequency,power\n100,5";
        assertRefused("--power-unit", "", file("p.csv", bare));
        assertRefused("--frequency-unit", "--power-unit mW", file("p.csv", bare));
        assertEquals(
                List.of("level 100 MHz 5 mW"),
                lines(run("--power-unit mW --frequency-unit MHz", file("p.csv", bare)), "level"));
        assertRefused("idle", "", file("p.csv", "frequency (MHz),power (mW),idle (mW)\n100,5,9"));
    }

    @Test
    void readsHeadingsThatAreUnits() throws ImportException {
        assertEquals(
                List.of("level 100 MHz 5 mW 0.9 V"),
                lines(run("", file("p.csv", "MHz\tmW\tmV\n100\t5\t900")), "level"));
    }

    @Test
    void givesTasksTheirPlatform() throws ImportException {
        ImportResult result = run("--time-unit ms", file("app.csv", "WCET,Period\n1,10"), file("phone.csv", FREQBENCH));
        assertEquals(List.of("platform Phone {", "system App on Phone {"), lines(result, "platform", "system"));
    }

    @Test
    void readsSleepRows() throws ImportException {
        ImportResult result = run("", file("mcu.csv", """
                Mode,Frequency (MHz),Power (mW),Entry (us),Wake-up time (us),Min residency (ms)
                Run,80,19,,,
                Idle,,1.2,,,
                Base,,0.5,,,
                Stop 2,,0.003,100,400,3.6
                Cluster off,0,0,,900,
                """));
        assertEquals(
                List.of(
                        "cluster cpu {",
                        "idle 1.2 mW",
                        "base 0.5 mW",
                        "core sleep Stop_2 0.003 mW entry 100 us exit 400 us residency 4 ms",
                        "cluster sleep Cluster_off 0 mW exit 900 us",
                        "level 80 MHz 19 mW"),
                lines(result, "cluster", "idle", "base", "core", "level"));
        assertWarns(run("", file("p.csv", "MHz,mW\n80,19\nidle,2\ndeep sleep,0.1")), "has no exit time");
    }
}
