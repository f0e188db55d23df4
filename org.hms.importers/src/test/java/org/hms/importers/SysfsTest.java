package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertSilentOn;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.fault;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SysfsTest {
    private static final String CPU = "/sys/devices/system/cpu/";
    private static final String MODEL = "/sys/kernel/debug/energy_model/";
    private static final String[] ALL = {
        "cluster", "cores", "idle", "base", "performance", "clock", "switch", "core", "level"
    };
    private static final List<String> EXPECTED = List.of(
            "cluster a53 {",
            "cores 2",
            "idle 2 mW",
            "performance 0.5",
            "clock shared",
            "switch 40 us",
            "core sleep cpu_sleep 0 mW exit 370 us residency 1270 us",
            "level 400 MHz 20 mW",
            "level 1000 MHz 120 mW",
            "cluster a72 {",
            "cores 1",
            "idle 15 mW",
            "core sleep cpu_sleep 0 mW exit 370 us residency 1270 us",
            "level 600 MHz 150 mW",
            "level 2000 MHz 1100 mW");

    @TempDir
    Path folder;

    /** Two little cores and a big one, as grep prints them. */
    static String board() {
        StringBuilder text = new StringBuilder("""
                /proc/sys/kernel/osrelease:6.1.0-arm64
                @cpufreq/policy0/related_cpus:0 1
                @cpufreq/policy0/scaling_available_frequencies:400000 1000000
                @cpufreq/policy0/cpuinfo_max_freq:1000000
                @cpufreq/policy0/cpuinfo_transition_latency:40000
                @cpufreq/policy0/scaling_governor:schedutil
                @cpufreq/policy2/related_cpus:2
                @cpufreq/policy2/stats/time_in_state:600000 17
                @cpufreq/policy2/stats/time_in_state:2000000 4
                @cpufreq/policy2/cpuinfo_transition_latency:4294967295
                #cpu0/cpus:0-1
                #cpu0/flags:0x1
                #cpu0/ps:400000/power:20000
                #cpu0/ps:1000000/power:120000
                #cpu0/ps:1000000/cost:120000
                #cpu2/cpus:2
                #cpu2/ps:600000/power:150000
                #cpu2/ps:2000000/power:1100000
                """);
        for (int cpu = 0; cpu < 3; cpu++) {
            text.append("""
                    @cpuN/cpu_capacity:%s
                    @cpuN/of_node/compatible:arm,cortex-%s
                    @cpuN/cpuidle/state0/name:WFI
                    @cpuN/cpuidle/state0/latency:1
                    @cpuN/cpuidle/state1/name:cpu-sleep
                    @cpuN/cpuidle/state1/latency:370
                    @cpuN/cpuidle/state1/residency:900
                    """.replace("cpuN", "cpu" + cpu).formatted(cpu < 2 ? 256 : 1024, cpu < 2 ? "a53" : "a72"));
        }
        return text.toString().replace("@", CPU).replace("#", MODEL);
    }

    private static Map<String, String> files() {
        Map<String, String> files = new TreeMap<>();
        board().lines()
                .forEach(line -> files.merge(
                        line.substring(1, line.lastIndexOf(':')),
                        line.substring(line.lastIndexOf(':') + 1) + "\n",
                        String::concat));
        return files;
    }

    private Path copy() throws IOException {
        Path root = folder.resolve("my board");
        for (Map.Entry<String, String> file : files().entrySet()) {
            Files.createDirectories(root.resolve(file.getKey()).getParent());
            Files.writeString(root.resolve(file.getKey()), file.getValue());
        }
        Path cpu = root.resolve(CPU.substring(1));
        Files.createSymbolicLink(cpu.resolve("cpu0/cpufreq"), Path.of("../cpufreq/policy0"));
        Files.createSymbolicLink(cpu.resolve("cpu0/subsystem"), Path.of(".."));
        return root;
    }

    private static List<String> platform(Path... files) throws ImportException {
        return lines(Importer.run(List.of(files), Map.of()), ALL);
    }

    @Test
    void readsGrepsOutputHoweverItWasSaved() throws ImportException {
        String relative = board().replace(CPU, "./").replace(MODEL, "");
        for (String text : List.of(
                board(),
                relative,
                "root@board:~# grep -r . /sys\r\ngrep: x: Permission denied\r\n" + board().replace("\n", " \r\n"))) {
            ImportResult result = run("", file("board.txt", text));
            assertEquals(EXPECTED, lines(result, ALL));
            assertSilentOn(result, "not read");
        }
        assertEquals(EXPECTED, lines(run("", new Source("b.txt", board().getBytes(StandardCharsets.UTF_16))), ALL));
    }

    @Test
    void readsOneFolderOrTwo() throws Exception {
        Path root = copy();
        assertEquals(EXPECTED, platform(root));
        assertEquals(EXPECTED, platform(root.resolve(CPU.substring(1)), root.resolve(MODEL.substring(1))));
        assertTrue(assertThrows(ImportException.class, () -> platform(Files.createDirectory(folder.resolve("empty"))))
                .getMessage()
                .contains("holds nothing"));
    }

    @Test
    void readsWhatTheScriptCollects() throws Exception {
        Path script = Path.of(System.getProperty("hms.root", ".."), "examples/boards/collect.sh");
        Path out = folder.resolve("board.txt");
        Process process = new ProcessBuilder("sh", script.toString(), copy().toString())
                .redirectOutput(out.toFile())
                .start();
        assertEquals(0, process.waitFor());
        assertEquals(EXPECTED, platform(out));
    }

    @Test
    void readsBzip2AndNamesXz() throws Exception {
        Path archive = folder.resolve("board.tar.bz2");
        pack(new BZip2CompressorOutputStream(Files.newOutputStream(archive)));
        assertEquals(EXPECTED, platform(archive));
        Files.write(archive, new byte[] {(byte) 0xFD, '7', 'z', 'X', 'Z', 0, 0, 0});
        assertTrue(assertThrows(ImportException.class, () -> platform(archive))
                .getMessage()
                .contains("xz or zstd archive"));
    }

    private static void pack(OutputStream out) throws IOException {
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(out)) {
            for (Map.Entry<String, String> file : files().entrySet()) {
                TarArchiveEntry entry = new TarArchiveEntry(file.getKey());
                entry.setSize(4096);
                tar.putArchiveEntry(entry);
                tar.write(Arrays.copyOf(file.getValue().getBytes(StandardCharsets.UTF_8), 4096));
                tar.closeArchiveEntry();
            }
        }
    }

    @Test
    void readsATarFileWithItsPaddingAndRefusesOneThatIsCutOrHuge() throws Exception {
        Path archive = folder.resolve("board.tar.gz");
        pack(new GZIPOutputStream(Files.newOutputStream(archive)));
        assertEquals(EXPECTED, platform(archive));
        byte[] whole = Files.readAllBytes(archive);
        Files.write(archive, Arrays.copyOf(whole, whole.length / 2));
        assertTrue(assertThrows(ImportException.class, () -> platform(archive))
                .getMessage()
                .contains("cut off"));

        TarArchiveEntry huge = new TarArchiveEntry("huge");
        huge.setSize(1L << 30);
        byte[] header = new byte[512];
        huge.writeEntryHeader(header);
        assertTrue(assertThrows(ImportException.class, () -> platform(Files.write(archive, header)))
                .getMessage()
                .contains("limit"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /proc/sys/kernel/osrelease:5.15.0 | ps | level 500 MHz 900 mW
            /proc/sys/kernel/osrelease:6.0.2  | ps | level 500 MHz 0.9 mW
            em/cpu0/units:milliWatts          | ps | level 500 MHz 900 mW
            em/cpu0/ps:500000/performance:99  | ps | level 500 MHz 0.9 mW
            em/pd0/cpus:0                     | cs | level 500 MHz 900 mW
            """)
    void tellsTheEnergyModelsUnitFromTheKernel(String evidence, String state, String level) throws ImportException {
        String power = "em/cpu0/" + state + ":500000/power:900\n";
        assertEquals(List.of(level), lines(run("", file("em.txt", power + evidence)), "level"));
    }

    @Test
    void asksForTheUnitIfNothingTells() throws Exception {
        Source small = file("em.txt", "em/cpu0/ps:500000/power:900");
        assertRefused("--power-unit", "", small);
        assertEquals(List.of("level 500 MHz 900 mW"), lines(run("--power-unit mW", small), "level"));
        assertEquals(
                List.of(
                        "cores 4",
                        "clock shared",
                        "level 533 MHz 28 mW",
                        "level 999 MHz 70 mW",
                        "level 1402 MHz 124 mW"),
                lines(run("--cores 4", fault("energy-model.txt")), "cores", "clock", "level"));
    }

    @Test
    void takesPowersFromATableOrAnEstimateWithoutAnEnergyModel() throws ImportException {
        String text = board().replaceAll("(?m)^/sys/kernel.*\n", "");
        assertRefused("--estimate-power", "", file("b.txt", text));
        assertEquals(
                List.of(
                        "level 400 MHz 10 mW",
                        "level 1000 MHz 62.5 mW",
                        "level 600 MHz 90 mW",
                        "level 2000 MHz 1000 mW"),
                lines(run("--estimate-power 1W", file("b.txt", text)), "level"));
        assertEquals(
                List.of("level 400 MHz 5 mW", "level 600 MHz 9 mW"),
                lines(run("", file("b.txt", text), file("p.csv", "CPU,MHz,mW\n1,400,5\n2,600,9")), "level"));
    }

    @Test
    void makesOneClusterOfAlikeCoresWithAClockEachAndLeavesOutSecondThreads() throws ImportException {
        StringBuilder text = new StringBuilder();
        for (int cpu = 0; cpu < 4; cpu++) {
            text.append("""
                    cpu/cpufreq/policyN/related_cpus:N
                    cpu/cpufreq/policyN/cpuinfo_min_freq:800000
                    cpu/cpufreq/policyN/cpuinfo_max_freq:4000000
                    cpu/cpufreq/policyN/base_frequency:2000000
                    cpu/cpuN/topology/thread_siblings_list:%s
                    """.replace("N", "" + cpu).formatted(cpu % 2 == 0 ? "0,2" : "1,3"));
        }
        ImportResult result = run("--estimate-power 1W", file("pc.txt", text.toString()));
        assertEquals(
                List.of("cores 2", "level 800 MHz 160 mW", "level 2000 MHz 1000 mW"),
                lines(result, "cores", "clock", "level"));
        assertWarns(result, "CPU 3 is left out");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            flags:0x1                  | flags:0x4                         | abstract scale
            scaling_governor:schedutil | bios_limit:400000                 | by its bios_limit
            scaling_governor:schedutil | scaling_max_freq:400000           | was limited
            scaling_governor:schedutil | scaling_boost_frequencies:1000000 | boost frequencies
            cpu1/cpu_capacity:256      | cpu1/cpu_capacity:512             | share one clock
            cpu1/cpuidle/state0/name:WFI | cpu1/cpuidle/state1/disable:1   | it is disabled
            """)
    void warnsOfWhatChangesTheMeaning(String from, String to, String warning) throws ImportException {
        assertWarns(run("", file("b.txt", board().replace(from, to))), warning);
    }

    @Test
    void namesTheLineOfADamagedValue() {
        assertEquals(
                3,
                assertRefused(
                                "should be whole numbers",
                                "",
                                file("b.txt", board().replace("400000 1000000", "400 MHz")))
                        .line());
        assertRefused(
                "one board at a time", "", file("a.txt", board()), file("b.txt", board().replace(":256", ":300")));
    }
}
