package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;

class DeviceTreeTest {
    private static final String TABLE = "operating-points-v2";
    private static final String COEFFICIENT = "dynamic-power-coefficient";
    private static final String CAPACITY = "capacity-dmips-mhz";

    /** Two clusters, with figures on first cores only, unsorted points, and one- and three-cell voltages. */
    static Source board() {
        TreeBuilder tree = new TreeBuilder().node("").node("cpus");
        tree.cpu(0, "a53")
                .cells(TABLE, 1)
                .cells(CAPACITY, 512)
                .cells(COEFFICIENT, 100)
                .end();
        tree.cpu(1, "a53").end();
        tree.cpu(2, "a72")
                .cells(TABLE, 2)
                .cells(CAPACITY, 1024)
                .cells(COEFFICIENT, 400)
                .end();
        tree.cpu(3, "a72").cells(TABLE, 2).end();
        tree.cpu(4, "a72").cells(TABLE, 2).text("status", "fail").end().end();
        tree.node("small").cells("phandle", 1).cells("opp-shared");
        tree.point(1_200_000_000)
                .cells("opp-microvolt", 712_500, 700_000, 950_000)
                .cells("clock-latency-ns", 40_000)
                .end();
        tree.point(403_200_000).cells("opp-microvolt", 600_000).end().end();
        tree.node("large").cells("phandle", 2);
        tree.point(4_400_000_000L)
                .cells("opp-microvolt", 1_000_000)
                .cells("opp-microwatt", 2_000_000, 500)
                .end();
        tree.point(5_000_000_000L)
                .cells("opp-microvolt", 1_100_000)
                .text("status", "disabled")
                .end()
                .end();
        return tree.end().file();
    }

    private static TreeBuilder oneCore() {
        return new TreeBuilder().node("").node("cpus").cpu(0, "a7").cells(COEFFICIENT, 100);
    }

    @Test
    void followsTheKernelsRules() throws ImportException {
        ImportResult result = run("", board());
        assertEquals(
                List.of(
                        "platform MyBoard {",
                        "cluster a53 {",
                        "cores 2",
                        "performance 0.5",
                        "clock shared",
                        "switch 40 us",
                        // 100 × 600² × 403 and 100 × 712² × 1200, over a million and cut to whole microwatts
                        "level 403.2 MHz 14.508 mW 0.6 V",
                        "level 1200 MHz 60.833 mW 0.7125 V",
                        "cluster a72 {",
                        "cores 2",
                        "level 4400 MHz 2000.5 mW 1 V"),
                lines(result, "platform", "cluster", "cores", "performance", "clock", "switch", "level"));
        assertWarns(result, "idle power");
        assertWarns(result, "'cpu@4' is left out");
    }

    @Test
    void keepsTablesOfOneCoreTypeApart() throws ImportException {
        TreeBuilder tree = oneCore()
                .cells(TABLE, 1)
                .end()
                .cpu(1, "a7")
                .cells(TABLE, 2)
                .cells(COEFFICIENT, 100)
                .end()
                .end();
        for (int handle = 1; handle <= 2; handle++) {
            tree.node("table" + handle)
                    .cells("phandle", handle)
                    .point(1_000_000_000)
                    .cells("opp-microvolt", 1_000_000)
                    .end()
                    .end();
        }
        assertEquals(
                List.of("cluster a7 {", "cluster a7_2 {"),
                lines(run("", tree.end().file()), "cluster"));
    }

    @Test
    void keepsUnlikeCoresOnOneTableApart() throws ImportException {
        TreeBuilder tree = oneCore().cells(TABLE, 1).cells(CAPACITY, 256).end();
        tree.cpu(1, "a7")
                .cells(TABLE, 1)
                .cells(CAPACITY, 512)
                .cells(COEFFICIENT, 200)
                .end();
        tree.cpu(2, "a15")
                .cells(TABLE, 1)
                .cells(CAPACITY, 1024)
                .cells(COEFFICIENT, 400)
                .end()
                .end();
        tree.node("table").cells("phandle", 1).cells("opp-shared");
        tree.point(1_000_000_000).cells("opp-microvolt", 1_000_000).end().end();
        ImportResult result = run("", tree.end().file());
        assertEquals(
                List.of(
                        "performance 0.25",
                        "level 1000 MHz 100 mW 1 V",
                        "performance 0.5",
                        "level 1000 MHz 200 mW 1 V",
                        "level 1000 MHz 400 mW 1 V"),
                lines(result, "performance", "level"));
        assertWarns(result, "a7 and a15 share one clock");
    }

    @Test
    void keepsCoresWithDifferentOlderTablesApart() throws ImportException {
        TreeBuilder tree =
                oneCore().cells("operating-points", 800_000, 1_000_000).end();
        tree.cpu(1, "a7")
                .cells(COEFFICIENT, 100)
                .cells("operating-points", 400_000, 1_000_000)
                .end();
        assertEquals(
                List.of("level 800 MHz 80 mW 1 V", "level 400 MHz 40 mW 1 V"),
                lines(run("", tree.end().end().file()), "level"));
    }

    @Test
    void readsTheOlderTable() throws ImportException {
        Source tree = oneCore()
                .cells("operating-points", 800_000, 1_000_000)
                .cells("clock-latency", 61_036)
                .end()
                .end()
                .end()
                .file();
        assertEquals(List.of("switch 61.036 us", "level 800 MHz 80 mW 1 V"), lines(run("", tree), "switch", "level"));
    }

    @Test
    void namesTheOptionForATreeWithoutVoltages() throws ImportException {
        TreeBuilder tree = oneCore()
                .cells(TABLE, 1)
                .end()
                .end()
                .node("table")
                .cells("phandle", 1)
                .point(500_000_000)
                .end()
                .end()
                .end();
        assertRefused("--voltage", "", tree.file());
        assertEquals(List.of("level 500 MHz 40.5 mW 0.9 V"), lines(run("--voltage 900mV", tree.file()), "level"));
    }

    @Test
    void takesLevelsFromAPowerTable() throws ImportException {
        TreeBuilder tree = new TreeBuilder().node("").node("cpus");
        for (int cpu = 0; cpu < 7; cpu++) {
            tree.cpu(cpu, cpu < 4 ? "a55" : "x1").end();
        }
        tree.end().end();
        assertRefused("no operating points", "", tree.file());
        assertEquals(
                List.of(
                        "cores 4",
                        "performance 0.375",
                        "level 300 MHz 50.123 mW",
                        "level 403.2 MHz 61.5 mW",
                        "cores 3",
                        "level 500 MHz 120 mW",
                        "level 2000 MHz 1500 mW"),
                lines(
                        run("", tree.file(), file("power.csv", PowerTableTest.FREQBENCH)),
                        "cores",
                        "performance",
                        "level"));
    }

    @Test
    void saysWhichMeasuredClusterTheTreeLacks() throws ImportException {
        Source measured = file("power.csv", "CPU,MHz,mW\n0,100,5\n2,200,9\n6,300,20");
        ImportResult result = run("", board(), measured);
        assertEquals(List.of("level 100 MHz 5 mW", "level 200 MHz 9 mW"), lines(result, "level"));
        assertWarns(result, "cpu6 is left out");
    }

    @Test
    void refusesEveryTruncation() {
        byte[] whole = board().bytes();
        for (int length = 4; length < whole.length; length++) {
            assertRefused("cut off", "", new Source("cut.dtb", Arrays.copyOf(whole, length)));
        }
    }
}
