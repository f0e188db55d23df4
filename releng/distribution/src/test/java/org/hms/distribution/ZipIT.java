package org.hms.distribution;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The zip, unpacked outside the checkout in a path with spaces. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ZipIT {
    private static final String DRONE = "examples/drone.hms";
    private static final String BOARD = "platform P { cluster c { cores 1 level 1 GHz 1 W level 2 GHz 3 W } }\n";

    private Path home;
    private Path hms;
    private Path cache;

    @BeforeAll
    void unpack(@TempDir Path temporary) throws Exception {
        Path folder = Files.createDirectory(temporary.resolve("my tools"));
        Run.in(
                        folder,
                        Map.of(),
                        "unzip",
                        "-q",
                        Run.ROOT.resolve("releng/distribution/target/hms-" + Run.VERSION + ".zip"))
                .expect(0);
        home = folder.resolve("hms-" + Run.VERSION);
        hms = home.resolve("bin/hms");
        cache = temporary.resolve("cache");
    }

    @Test
    void everyJavaGivesTheSameBytesInEveryLocale(@TempDir Path out) throws Exception {
        hms(Map.of(), "generate", DRONE, "-o", out.resolve("plain"), "--emit", "c,trace")
                .expect(0);
        for (Path java : installedJavas()) {
            Path folder = out.resolve(java.getFileName());
            Map<String, String> environment = Map.of(
                    "JAVA_HOME",
                    java.toString(),
                    "HMS_JAVA_OPTS",
                    "-Duser.language=tr -Duser.country=TR -Dfile.encoding=ISO-8859-9");
            Run run = hms(environment, "generate", DRONE, "-o", folder, "--emit", "c,trace")
                    .expect(0);
            assertEquals("", run.err(), java::toString);
            assertEquals(contents(out.resolve("plain")), contents(folder), java::toString);
        }
    }

    @Test
    void startsFromItsClassArchiveOrAheadOfTimeCache() throws Exception {
        for (Path java : installedJavas()) {
            boolean recent =
                    Files.readString(java.resolve("release")).matches("(?s).*JAVA_VERSION=\"(2[5-9]|[3-9][0-9]).*");
            String log = "-Xlog:class+load" + (recent ? ",aot" : "") + ":stderr";
            Run run = hms(Map.of("JAVA_HOME", java.toString(), "HMS_JAVA_OPTS", log), "check", DRONE)
                    .expect(0);
            assertTrue(run.err().contains("org.hms.dsl.Workspace source: shared objects file"), java::toString);
            assertEquals(recent, run.err().contains("Using AOT-linked classes: true"), java::toString);
            for (String options : List.of("-Xshare:off", "-XX:+UseG1GC")) {
                assertEquals(
                        "hms " + Run.VERSION + "\n",
                        hms(Map.of("JAVA_HOME", java.toString(), "HMS_JAVA_OPTS", options), "--version")
                                .expect(0)
                                .out());
            }
        }
    }

    @Test
    void importsWhatItsScriptCollects(@TempDir Path folder) throws Exception {
        Path policy = Files.createDirectories(folder.resolve("sys/devices/system/cpu/cpufreq/policy0"));
        Files.writeString(policy.resolve("related_cpus"), "0 1\n");
        Files.writeString(policy.resolve("scaling_available_frequencies"), "600000 1200000\n");
        String script =
                "sh examples/boards/collect.sh \"$1\" > \"$1/board.txt\" && tar -czf \"$1/board.tgz\" -C \"$1\" sys";
        Run.in(home, Map.of(), "sh", "-c", script, "sh", folder).expect(0);
        for (String file : List.of("board.txt", "board.tgz")) {
            Run run = hms(Map.of(), "import", folder.resolve(file), "--estimate-power", "1W")
                    .expect(0);
            assertTrue(run.out().contains("level 1200 MHz 1000 mW // estimate"), run::toString);
        }
    }

    @Test
    void runsThroughALinkAndWithoutACache(@TempDir Path folder) throws Exception {
        Path link = Files.createSymbolicLink(folder.resolve("hms"), hms);
        Run run = Run.in(folder, Map.of("HMS_CACHE", link + "/impossible"), link, "--version")
                .expect(0);
        assertEquals(new Run(0, "hms " + Run.VERSION + "\n", ""), run);
    }

    @Test
    void failsIfItsResultIsLost() throws Exception {
        Run run = Run.in(home, Map.of("HMS_CACHE", "off"), "sh", "-c", "bin/hms --version > /dev/full")
                .expect(1);
        assertTrue(run.err().contains("Cannot write to standard output"), run::toString);
    }

    @Test
    void saysWhenJavaIsMissing() throws Exception {
        assertTrue(hms(Map.of("JAVA_HOME", "/nonexistent"), "--version")
                .expect(2)
                .err()
                .contains("Install Java 17"));
    }

    @Test
    void namesAccentedFilesInTheCLocale(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("a.hms"), BOARD + "system Régulateur on P { task a wcet 1 ms period 5 ms }");
        String script = "\"$0\" generate a.hms -o out && \"$0\" verify a.hms out/*.json && rm -r out";
        Run run = Run.in(folder, Map.of("HMS_CACHE", cache.toString(), "LC_ALL", "C"), "sh", "-c", script, hms)
                .expect(0);
        assertTrue(run.out().contains("out/Régulateur.schedule.json"), run::toString);
    }

    @Test
    void completesCommandsAndMethods() throws Exception {
        String script = "source share/bash-completion/completions/hms; COMP_WORDS=(hms \"$@\"); COMP_CWORD=$#;"
                + " COMP_LINE=\"${COMP_WORDS[*]}\"; _complete_hms 2>/dev/null; echo ${COMPREPLY[*]}";
        assertEquals(
                "generate\n",
                Run.in(home, Map.of(), "bash", "-c", script, "bash", "gen").out());
        assertEquals(
                "gwa-nodvfs\n",
                Run.in(home, Map.of(), "bash", "-c", script, "bash", "generate", "--method", "gwa-n")
                        .out());
    }

    @Test
    void hasANoticeForEveryLibraryThatItEmbeds() throws IOException {
        String notice = Files.readString(home.resolve("NOTICE.md"));
        List<String> groups = Files.readAllLines(Run.ROOT.resolve("releng/distribution/target/embedded.txt")).stream()
                .filter(line -> line.contains(":jar:"))
                .map(line -> line.strip().split(":")[0])
                .filter(group -> !group.equals("org.hms"))
                .toList();
        assertTrue(groups.contains("org.ojalgo"));
        groups.forEach(group -> assertTrue(notice.contains("`" + group + "`"), group));
        assertTrue(Files.readString(home.resolve("LICENSE")).startsWith("Eclipse Public License"));
        assertTrue(Files.readString(home.resolve("bin/hms.bat")).startsWith("@echo off\r\n"));
    }

    @Test
    void refusesWhatIsPastTheLimitsInASmallHeap(@TempDir Path folder) throws Exception {
        Map<String, String> models = Map.of(
                "bytes", " ".repeat(40 << 20),
                "words", "{".repeat(4_000_000),
                "digits", BOARD + "system S on P { task a wcet 1 ms period " + "7".repeat(3_000_000) + " s }",
                "tasks", BOARD + "system S on P {" + "task a wcet 1 ms period 1 s\n".repeat(30_000) + "}",
                "cores", BOARD.replace("cores 1", "cores 99999999999999999999"),
                "levels", BOARD.replace("cores 1", "cores 1" + " level 1 Hz 1 W".repeat(40_000)),
                "jobs",
                        BOARD
                                + "system S on P { task a wcet 1 ns period 7 us task b wcet 1 ms period 100000000000000000003 s }");
        for (Map.Entry<String, String> model : models.entrySet()) {
            Path file = Files.writeString(folder.resolve(model.getKey() + ".hms"), model.getValue());
            Run run = hms(Map.of("HMS_JAVA_OPTS", "-Xmx256m"), "generate", file, "-o", folder)
                    .expect(1);
            assertTrue(run.err().contains(model.getKey().equals("jobs") ? "[too-large]" : "[limit]"), run::toString);
            assertTrue(run.err().length() < 1500, run::toString);
        }
    }

    @Test
    void aFullDiskLeavesTheEarlierOutputsWhole(@TempDir Path out) throws Exception {
        hms(Map.of(), "generate", DRONE, "-o", out, "--method", "gwa-nodvfs").expect(0);
        Map<String, String> before = contents(out);
        String script = "ulimit -f 8; exec \"$0\" generate " + DRONE + " -o \"$1\"";
        Run run = Run.in(home, Map.of("HMS_CACHE", cache.toString()), "sh", "-c", script, hms, out)
                .expect(1);
        assertTrue(run.err().startsWith("hms: error: Cannot write to " + out), run::toString);
        assertEquals(before, contents(out));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aKillWhileWritingLeavesTheEarlierOutputsWhole(boolean forcibly, @TempDir Path folder) throws Exception {
        Path model = Files.writeString(
                folder.resolve("long.hms"),
                BOARD + "system S on P { task a wcet 10 us period 50 us task b wcet 1 ms period 2 s }");
        Path out = folder.resolve("out");
        hms(Map.of(), "generate", model, "-o", out).expect(0);
        Map<String, String> before = contents(out);
        Process process = Run.builder(home, Map.of("HMS_CACHE", cache.toString()), hms, "generate", model, "-o", out)
                .start();
        while (process.isAlive() && out.toFile().list().length == before.size()) {
            Thread.sleep(1);
        }
        if (forcibly) {
            process.destroyForcibly();
        } else {
            process.destroy();
        }
        process.waitFor();
        Map<String, String> after = contents(out);
        after.keySet().removeIf(name -> name.endsWith(".tmp"));
        assertTrue(before.equals(after), "The outputs changed");
    }

    @Test
    void cmakeBuildsFirmwareAndSchedulesOnlyOnChange(@TempDir Path build) throws Exception {
        Map<String, String> environment = Map.of("HMS_CACHE", cache.toString());
        assertTrue(Run.in(home, environment, "cmake", "-S", "examples/cmake", "-B", build, "-DHMS=" + hms)
                .expect(0)
                .out()
                .contains("Scheduling Fan"));
        Run.in(build, environment, "cmake", "--build", ".").expect(0);
        assertTrue(
                Run.in(build, environment, build.resolve("fan")).expect(0).out().contains(",thermal,"));
        assertFalse(Run.in(build, environment, "cmake", "--build", ".")
                .expect(0)
                .out()
                .contains("Scheduling Fan"));

        Path model = home.resolve("examples/cmake/fan.hms");
        Files.writeString(model, Files.readString(model).replace("thermal", "heating"));
        Run.in(build, environment, "cmake", "--build", ".").expect(0);
        assertTrue(
                Run.in(build, environment, build.resolve("fan")).expect(0).out().contains(",heating,"));
    }

    @Test
    void cmakeMakesALibraryOfModesAndChannels(@TempDir Path project) throws Exception {
        Files.writeString(project.resolve("m.hms"), BOARD + """
                system A on P { tick 1 ms task a wcet 1 ms period 10 ms channel x type count_t from a to a }
                system B extends A { task a period 5 ms }
                modes M { mode A mode B change A -> B within 20 ms }
                """);
        Files.writeString(project.resolve("channel_types.h"), "typedef int count_t;\n");
        Files.writeString(project.resolve("port.c"), """
                #include "M.channels.h"
                #include "M.schedule.h"
                #include "hms_runtime.h"
                #include <stdio.h>
                static uint64_t now;
                static count_t count;
                uint64_t hms_clock(void) { return now; }
                uint64_t hms_clock_hz(void) { return 1000; }
                void task_a(uint32_t job) { count = *hms_read_x__a() + 1; hms_write_x__a(&count); }
                int main(void) {
                    hms_runtime_start(&hms_application, 0);
                    hms_request_mode(HMS_MODE_M__B);
                    for (; count < 9 && now < 1000; now++) {
                        hms_runtime_serve(now);
                        hms_request *wanted = hms_application.requests;
                        if (wanted->task == 0) { task_a(wanted->job); hms_runtime_done(0, 0, wanted->job); }
                    }
                    printf("%d in mode %u", count, hms_current_mode());
                }
                """);
        Files.writeString(project.resolve("CMakeLists.txt"), """
                cmake_minimum_required(VERSION 3.18)
                project(p C)
                include("%s/examples/ports/hms.cmake")
                hms_add_table(table SYSTEM M MODELS m.hms)
                add_executable(p port.c)
                target_link_libraries(p PRIVATE table)
                """.formatted(home));
        Run run = Run.in(
                        project,
                        Map.of("HMS_CACHE", cache.toString()),
                        "sh",
                        "-c",
                        "cmake -S . -B build && cmake --build build && build/p")
                .expect(0);
        assertTrue(run.out().endsWith("9 in mode 1"), run::toString);

        Run again = Run.in(
                        project,
                        Map.of("HMS_CACHE", cache.toString()),
                        "sh",
                        "-c",
                        "cp -r build/generated/table tested && sed -i 's|MODELS|FROM tested/M.modes.json &|' CMakeLists.txt && cmake -S . -B build")
                .expect(0);
        assertTrue(again.out().contains("No job differs from the earlier table."), again::toString);
    }

    @ParameterizedTest
    @ValueSource(strings = {"aarch64", "cortex-m", "cortex-m33"})
    void aBareMetalExampleBootsAndItsTraceVerifies(String port, @TempDir Path build) throws Exception {
        Run run = buildPort(port, build, "run");
        assertTrue(run.out().contains("The run: kept every deadline and rule"), run::toString);
        assertTrue(Files.exists(home.resolve("runtime/dispatcher/hms_dispatch.c")));
    }

    @ParameterizedTest
    @CsvSource({"aarch64, aarch64-linux-gnu-gcc, hms_aarch64_virt", "cortex-m, arm-none-eabi-gcc, hms_cortex_m_mps2"})
    void cmakeFollowsAFolderOfModelsAndALinkerScriptAndLinksTheMathsLibrary(
            String port, String compiler, String board, @TempDir Path project) throws Exception {
        String system = "system S on P { tick 1 us dispatch 20 us task t wcet 1 ms period 10 ms }";
        Path model = Files.writeString(
                Files.createDirectory(project.resolve("models")).resolve("s.hms"), system);
        Files.writeString(project.resolve("models/p.hms"), "platform P { cluster c { cores 1 level 1 GHz 1 W } }");
        Path script = Files.copy(home.resolve("runtime/" + port + "/" + board + ".ld"), project.resolve("board.ld"));
        Files.writeString(project.resolve("tasks.c"), """
                #include "S.tasks.h"
                #include <math.h>
                volatile float angle;
                void task_t(uint32_t job) { angle = sinf(angle + (float)job); }
                """);
        Files.writeString(project.resolve("CMakeLists.txt"), """
                cmake_minimum_required(VERSION 3.18)
                set(CMAKE_SYSTEM_NAME Generic)
                set(CMAKE_C_COMPILER %s)
                set(CMAKE_C_FLAGS_INIT "%s")
                set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
                project(p C ASM)
                include("%s/examples/ports/hms.cmake")
                hms_add_program(p PORT %s SYSTEM S MODELS models SOURCES tasks.c LINKER_SCRIPT board.ld)
                """.formatted(
                        compiler, port.equals("cortex-m") ? "-mcpu=cortex-m4" : "", home, port));
        Map<String, String> environment = Map.of("HMS_CACHE", cache.toString());
        Run.in(project, environment, "sh", "-c", "cmake -S . -B build && cmake --build build")
                .expect(0);

        Files.writeString(script, "/* Edited. */", StandardOpenOption.APPEND);
        assertTrue(Run.in(project, environment, "cmake", "--build", "build")
                .expect(0)
                .out()
                .contains("Linking"));

        Path edited = project.resolve("build/generated/p/" + board + ".c");
        Files.writeString(edited, "/* Edited. */\n", StandardOpenOption.APPEND);
        Files.writeString(model, system.replace("10 ms", "20 ms"));
        Run.in(project, environment, "cmake", "--build", "build").expect(0);
        assertTrue(Files.readString(project.resolve("build/generated/p/S.schedule.c"))
                .contains(".horizon = 20000u"));
        assertTrue(Files.readString(edited).endsWith("/* Edited. */\n"));
    }

    /** The machine's own delays may cost a job, so the verdict must only agree with the program's. */
    @Test
    void theLinuxExampleRunsAndItsTraceIsChecked(@TempDir Path build) throws Exception {
        buildPort("linux", build, "all");
        Run program = Run.in(
                build,
                Map.of(),
                build.resolve("rosace"),
                "--no-cpufreq",
                "--no-realtime",
                "--passes",
                5,
                "--trace",
                "run.trace");
        Run verify = hms(
                Map.of(),
                "verify",
                "examples/ports/rosace.hms",
                "examples/ports/linux/board.hms",
                build.resolve("generated/rosace/Rosace.schedule.json"),
                "--trace",
                build.resolve("run.trace"));
        String overruns = program.err().replaceFirst("(?s)Rosace ran for 0.500 s: ([0-9]+ overruns?),.*", "$1");
        assertTrue(
                verify.out().contains("5.0 passes") && verify.out().contains(" " + overruns + ","),
                program + "\n" + verify);
        assertEquals(program.status(), verify.status(), program + "\n" + verify);
    }

    private Run buildPort(String port, Path build, String target) throws IOException, InterruptedException {
        Map<String, String> environment = Map.of("HMS_CACHE", cache.toString());
        Run.in(home, environment, "cmake", "-S", "examples/ports/" + port, "-B", build, "-DHMS=" + hms)
                .expect(0);
        return Run.in(build, environment, "cmake", "--build", ".", "--target", target)
                .expect(0);
    }

    private Run hms(Map<String, String> environment, Object... arguments) throws IOException, InterruptedException {
        Map<String, String> all = new HashMap<>(environment);
        all.put("HMS_CACHE", cache.toString());
        return Run.in(
                home,
                all,
                Stream.concat(Stream.of(hms), Arrays.stream(arguments)).toArray());
    }

    /** This Java and, of those installed beside it, every one from 17 on. */
    private static Set<Path> installedJavas() throws IOException {
        Path own = Path.of(System.getProperty("java.home")).toRealPath();
        Set<Path> javas = new TreeSet<>(Set.of(own));
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(own.getParent())) {
            for (Path sibling : siblings) {
                Path release = sibling.resolve("release");
                if (Files.exists(release)
                        && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9][0-9]).*")) {
                    javas.add(sibling.toRealPath());
                }
            }
        }
        System.out.println("Testing the zip on " + javas);
        return javas;
    }

    private static Map<String, String> contents(Path folder) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                contents.put(file.getFileName().toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return contents;
    }
}
