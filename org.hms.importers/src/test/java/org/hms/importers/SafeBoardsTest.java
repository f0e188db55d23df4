package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertResolved;
import static org.hms.importers.Imports.assertUnresolved;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.fault;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.hms.importers.Imports.verdict;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.hms.importers.input.Source;
import org.hms.scheduler.model.Analysis.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With default options, a board is imported no faster than its files say, or with an unresolved point. */
class SafeBoardsTest {
    private static final String ESTIMATE = "--estimate-power 1W";

    private static List<String> frequencies(ImportResult result) {
        return lines(result, "level").stream().map(level -> level.split(" ")[1]).toList();
    }

    private static Source changed(String name, String from, String to) throws IOException {
        return file(name, fault(name).text().replace(from, to));
    }

    @ParameterizedTest
    @CsvSource({"a72,a53", "Cortex-A72,Cortex-A53", "big,little"})
    void matchesAPowerTablesClustersByNameOrSpeed(String fast, String slow) throws Exception {
        Source power = file(
                "p.csv", fault("swapped-power.csv").text().replace("a72", fast).replace("a53", slow));
        ImportResult result = run("", fault("swapped.dtb"), power, fault("swapped-tasks.csv"));
        assertEquals(List.of("400", "800", "1000", "2000"), frequencies(result));
        assertEquals(
                "task left wcet 9 ms at 2000 MHz period 10 ms", tasks(result).get(0));
        assertEquals(Verdict.INFEASIBLE, verdict(result));
    }

    @Test
    void refusesAPowerTableThatContradictsTheBoard() throws Exception {
        assertRefused(
                "the board's highest for it is 800 MHz",
                "",
                fault("swapped.dtb"),
                changed("swapped-power.csv", "a53,800", "a53,1800"));
    }

    @Test
    void marksAClockThatTwoClustersShare() throws Exception {
        assertUnresolved(run("", fault("one-clock.dtb"), fault("one-clock.csv")), "share one clock");
    }

    @Test
    void keepsTheWakeUpTimeOfEverySleepState() throws Exception {
        assertEquals(
                List.of("core sleep Standby 0.01 mW exit 3 ms"),
                lines(run("", fault("sleep-at-zero-mhz.csv")), "core"));
        assertEquals(
                List.of("core sleep standby 0.5 mW exit 400 us residency 700 us"),
                lines(run("", fault("exit-lost.dtb"), fault("exit-lost.csv")), "core"));
        assertUnresolved(run("", fault("exit-lost.csv")), "'standby' has no exit time");
        assertUnresolved(
                run("", file("p.csv", "Mode,MHz,mW,Exit (us)\nRun,80,9,\nIdle,,1,30")), "The wake-up time on line 3");
    }

    @Test
    void leavesOutAStateThatRestartsTheChip() throws Exception {
        ImportResult result = run(ESTIMATE, fault("soft-off.dtb"), fault("blink.csv"));
        assertEquals(List.of("core sleep suspend_to_idle 0 mW exit 40 us residency 340 us"), lines(result, "core"));
        assertWarns(result, "'soft-off' is left out");
        assertResolved(result);
    }

    @Test
    void suitsAMicrocontrollersTree() throws Exception {
        TreeBuilder tree = new TreeBuilder()
                .node("")
                .node("cpus")
                .cpu(0, "m4")
                .cells("clock-frequency", 80_000_000)
                .cells("cpu-power-states", 1)
                .end();
        Source board = tree.node("stop")
                .cells("phandle", 1)
                .cells("min-residency-us", 500)
                .end()
                .end()
                .end()
                .file();
        assertRefused("usual for a microcontroller. Import a table of the data sheet's", "", board);
        ImportResult result = run(ESTIMATE, board);
        assertEquals(List.of("core sleep stop 0 mW exit 500 us"), lines(result, "core"));
        assertWarns(result, "as long as its residency allows");
    }

    @Test
    void readsCurrentsGivenTheSupplysVoltage() throws Exception {
        Source table = file(
                "p.csv", "Mode,Frequency (MHz),Current (mA),Wake-up time (us)\nRun,80,10,\nIdle,,2,\nStop,,5 uA,7");
        assertRefused("--voltage 3.3V", "", table);
        assertEquals(
                List.of("idle 6.6 mW", "core sleep Stop 0.0165 mW exit 7 us", "level 80 MHz 33 mW"),
                lines(run("--voltage 3.3V", table), "idle", "core", "level"));
        assertEquals(
                List.of("level 80 MHz 18 mW 1.8 V"),
                lines(run("", file("p.csv", "MHz,mA,Vdd (V)\n80,10,1.8")), "level"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            wrapped-list.txt | 400 600 800 1000 1200 1400 1600
            acpi-turbo.txt   | 1200 1800 2400
            cpufreq-info.txt | 400 800 1200
            """)
    void keepsTheFrequenciesThatCanBeHeld(String name, String megahertz) throws Exception {
        ImportResult result = run(ESTIMATE, fault(name));
        assertEquals(List.of(megahertz.split(" ")), frequencies(result));
        assertResolved(result);
    }

    @Test
    void namesFrequenciesThatAreInDoubt() throws Exception {
        assertWarns(run(ESTIMATE, fault("acpi-turbo.txt")), "boost frequencies");
        assertWarns(
                run(ESTIMATE, changed("wrapped-list.txt", "1000000 1200000 1400000 1600000", "")),
                "end at 800 MHz, but its cpuinfo_max_freq is 1600 MHz");
        assertUnresolved(
                run(ESTIMATE, changed("wrapped-list.txt", "max_freq:1600000", "max_freq:1200000")),
                "limited to 1200 MHz");
        ImportResult hybrid = run(ESTIMATE, fault("intel-hybrid.txt"));
        assertEquals(List.of("400", "4800"), frequencies(hybrid));
        assertWarns(hybrid, "dummies");
        assertUnresolved(hybrid, "may be a turbo frequency");
    }

    @Test
    void takesTheKernelsDefaultCapacityAsMissing() throws Exception {
        ImportResult result = run(ESTIMATE, fault("capacity-1024.txt"));
        assertEquals(List.of(), lines(result, "performance"));
        assertWarns(result, "Nothing compares the cores");
    }

    @Test
    void readsWhatCpupowerPrints() throws Exception {
        ImportResult result = run(ESTIMATE, file("b.txt", """
            analyzing CPU 0:
              driver: cpufreq-dt
              CPUs which run at the same hardware frequency: 0 1 2 3
              maximum transition latency: 40.0 us
              hardware limits: 408 MHz - 1.20 GHz
              available frequency steps:  408 MHz, 816 MHz,
            1.20 GHz
              current policy: frequency should be within 408 MHz and 1.20 GHz.
                              The governor "schedutil" may decide which speed to use
              current CPU frequency: 816 MHz (asserted by call to kernel)
            """));
        assertEquals(List.of("408", "816", "1200"), frequencies(result));
        assertEquals(List.of("cores 4", "clock shared", "switch 40 us"), lines(result, "cores", "clock", "switch"));
    }

    @Test
    void marksLevelsThatOnlySomeGradesHave() throws Exception {
        TreeBuilder tree = new TreeBuilder()
                .node("")
                .node("cpus")
                .cpu(0, "a53")
                .cells("operating-points-v2", 1)
                .end()
                .end()
                .node("table")
                .cells("phandle", 1);
        tree.point(1_000_000_000)
                .cells("opp-supported-hw", 3)
                .end()
                .point(1_500_000_000)
                .cells("opp-supported-hw", 2)
                .end();
        assertUnresolved(run(ESTIMATE, tree.end().end().file()), "grades of the chip have 1500 MHz on a53");
    }

    @Test
    void takesNoSpaceInAHeadingForASeparator() throws Exception {
        for (String separator : List.of("\t", ", ")) {
            assertEquals(
                    List.of("core sleep Standby 0.01 mW exit 3 ms"),
                    lines(run("", changed("sleep-at-zero-mhz.csv", ",", separator)), "core"));
        }
    }
}
