package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertSilentOn;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A device tree's clocks, sleep states and bandwidths, and what stands in for its missing powers. */
class DeviceTreeSleepsTest {
    private static final String TABLE = "operating-points-v2";
    private static final String[] POWERS = {"idle", "base", "core"};

    private static TreeBuilder cpus() {
        return new TreeBuilder().node("").node("cpus");
    }

    private static TreeBuilder core(TreeBuilder tree, int number, String type) {
        return tree.cpu(number, type).cells(TABLE, 1).cells("dynamic-power-coefficient", 100);
    }

    /** Ends /cpus, and adds a table without opp-shared and three states with the handles 11 to 13. */
    private static TreeBuilder rest(TreeBuilder tree) {
        tree.end().node("table").cells("phandle", 1);
        tree.point(1_000_000_000).cells("opp-microvolt", 1_000_000).end().end();
        state(tree, "retention", 11, 10, 20, 5).end();
        state(tree, "cpu-off", 12, 300, 1200, 2000).cells("local-timer-stop").end();
        return state(tree, "cluster-off", 13, 400, 1200, 2500).end();
    }

    private static TreeBuilder state(TreeBuilder tree, String name, int handle, int entry, int exit, int residency) {
        return tree.node(name)
                .cells("phandle", handle)
                .cells("entry-latency-us", entry)
                .cells("exit-latency-us", exit)
                .cells("min-residency-us", residency);
    }

    static Source throughDomains() {
        return throughDomains("a53");
    }

    private static Source throughDomains(String second) {
        TreeBuilder tree = cpus();
        core(tree, 0, "a53")
                .cells("power-domains", 20, 7, 21)
                .text("power-domain-names", "perf\0psci")
                .end();
        core(tree, 1, second)
                .cells("power-domains", 20, 7, 22)
                .text("power-domain-names", "perf\0psci")
                .end();
        rest(tree)
                .node("dvfs")
                .cells("phandle", 20)
                .cells("#power-domain-cells", 1)
                .end();
        for (int handle = 21; handle <= 22; handle++) {
            tree.node("pd" + handle)
                    .cells("phandle", handle)
                    .cells("power-domains", 23)
                    .cells("domain-idle-states", 11, 12)
                    .end();
        }
        return tree.node("all")
                .cells("phandle", 23)
                .cells("domain-idle-states", 13)
                .end()
                .end()
                .file();
    }

    private static Source flat() {
        TreeBuilder tree = cpus();
        core(tree, 0, "a53")
                .cells("cpu-idle-states", 11, 12, 13)
                .cells("clocks", 5, 0)
                .end();
        core(tree, 1, "a53")
                .cells("cpu-idle-states", 11, 12, 13)
                .cells("clocks", 5, 0)
                .end();
        return rest(tree).end().file();
    }

    @Test
    void readsIdleStatesFlatOrThroughPowerDomains() throws ImportException {
        for (Source tree : List.of(flat(), throughDomains())) {
            ImportResult result = run("", tree);
            assertEquals(
                    List.of(
                            "cluster a53 {",
                            "idle 10 mW",
                            "clock shared",
                            "base 40 mW",
                            "core sleep retention 5 mW entry 10 us exit 20 us",
                            "core sleep cpu_off 0 mW entry 300 us exit 1200 us residency 3200 us",
                            "cluster sleep cluster_off 0 mW entry 400 us exit 1200 us residency 3700 us"),
                    lines(result, "idle", "base", "core", "cluster", "clock"));
            List.of("a tenth of the slowest", "four times", "The deepest is taken to draw none", "own timer")
                    .forEach(piece -> assertWarns(result, piece));
            assertSilentOn(result, "not read");
        }
    }

    @Test
    void leavesOutAStateThatSpansClustersAndWarnsOfAClockThatDoes() throws ImportException {
        ImportResult result = run("", throughDomains("a72"));
        assertEquals(List.of("cluster a53 {", "cluster a72 {"), lines(result, "cluster"));
        assertWarns(result, "'cluster-off' is left out");
        assertWarns(
                result,
                "a53 and a72 share one clock, which a model cannot say, so a table can set that clock two ways");
    }

    @Test
    void takesSleepPowersFromAPowerTableAndTimesFromTheTree() throws ImportException {
        Source table = file(
                "p.csv",
                "MHz,mW\n1000,90\nidle,7\nbase,30\ncore sleep cpu-off,1\nsleep retention,4\ncluster sleep cluster_off,9");
        assertEquals(
                List.of(
                        "idle 7 mW",
                        "base 30 mW",
                        "core sleep retention 4 mW entry 10 us exit 20 us",
                        "core sleep cpu_off 1 mW entry 300 us exit 1200 us residency 3200 us"),
                lines(run("", flat(), table), POWERS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"performance-domains", "qcom,freq-domain", "clocks"})
    void coresThatNameOneClockShareIt(String property) throws ImportException {
        for (int perClock : List.of(1, 2, 4)) {
            TreeBuilder tree = cpus();
            for (int cpu = 0; cpu < 4; cpu++) {
                core(tree, cpu, "a53").cells(property, 5, cpu / perClock).end();
            }
            List<String> expected =
                    switch (perClock) {
                        case 1 -> List.of("cores 4");
                        case 2 -> List.of("cores 2", "clock shared", "cores 2", "clock shared");
                        default -> List.of("cores 4", "clock shared");
                    };
            assertEquals(expected, lines(run("", rest(tree).end().file()), "cores", "clock"));
        }
    }

    @Test
    void warnsOfBandwidthThatFallsFasterThanTheFrequencyAndOfWhatItDoesNotRead() throws ImportException {
        for (int bandwidth : List.of(260, 440)) {
            TreeBuilder tree = core(cpus(), 0, "a53")
                    .cells("vendor,throttle", 1)
                    .end()
                    .end()
                    .node("table")
                    .cells("phandle", 1);
            tree.point(440_000_000)
                    .cells("opp-microwatt", 1000)
                    .cells("opp-peak-kBps", 900, bandwidth)
                    .end();
            tree.point(1_000_000_000)
                    .cells("opp-microwatt", 9000)
                    .cells("opp-peak-kBps", 900, 1000)
                    .end();
            ImportResult result = run("", tree.end().end().file());
            assertWarns(result, "'vendor,throttle' is left out");
            if (bandwidth == 260) {
                assertWarns(result, "at 44% of the top frequency it is 26% of the top");
            } else {
                assertSilentOn(result, "bandwidth");
            }
        }
    }

    @Test
    void estimatesMissingPowersOnlyWhenAskedAndMarksThem() throws ImportException {
        TreeBuilder tree =
                cpus().cpu(0, "a53").cells(TABLE, 1).end().end().node("table").cells("phandle", 1);
        Source board = tree.point(500_000_000)
                .end()
                .point(1_000_000_000)
                .end()
                .end()
                .end()
                .file();
        Source list = file("levels.csv", "Cluster,Frequency (MHz)\ncpu,500\ncpu,1000");
        for (Source source : List.of(board, list)) {
            assertRefused("--estimate-power", "", source);
            ImportResult result = run("--estimate-power 2W", source);
            assertEquals(List.of("level 500 MHz 500 mW", "level 1000 MHz 2000 mW"), lines(result, "level"));
            assertEquals(
                    2,
                    result.text()
                            .lines()
                            .filter(line -> line.endsWith("// estimate"))
                            .count());
            assertWarns(result, "are not measured");
        }
    }
}
