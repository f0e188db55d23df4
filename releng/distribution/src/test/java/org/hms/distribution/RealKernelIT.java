package org.hms.distribution;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Linux port on Debian's own kernel, with cpufreq and cpuidle, under QEMU. It tests interfaces, and neither time nor energy. */
class RealKernelIT {
    private static final Path SCRIPTS = Run.ROOT.resolve("releng/distribution/src/test/kernel");
    private static final Path PREPARED = Run.ROOT.resolve("releng/distribution/target/kernel");
    private static final String SYSTEM = """
            system S on %s {
                tick 1 us dispatch 500 us
                task urgent wcet 20 ms period 100 ms deadline 24 ms
                task slow   wcet  5 ms period 100 ms offset 40 ms deadline 40 ms
            }
            """;
    private static final String RUN = """
            cd /sys/devices/system/cpu
            settings() { echo "settings" $(cat cpufreq/policy0/scaling_governor cpu?/power/pm_qos_resume_latency_us); }
            settings
            echo 1 >/sys/kernel/tracing/events/power/cpu_frequency/enable
            /program --passes 5 --trace /run.trace
            echo "status $?"
            settings
            cat /run.trace /sys/kernel/tracing/trace
            """;

    @TempDir
    Path folder;

    @Test
    void importsTheBoardRunsATableAndSetsTheFrequenciesThatTheKernelReports() throws Exception {
        assumeTrue(Files.exists(Path.of("/etc/debian_version")), "The kernel comes from Debian's packages");
        run("sh", SCRIPTS.resolve("prepare.sh"), PREPARED);
        Files.writeString(
                folder.resolve("board.txt"),
                boot("collect", Files.readString(Run.ROOT.resolve("examples/boards/collect.sh"))));
        String board = hms("import", "board.txt");
        assertTrue(board.matches("(?s).*clock shared.*sleep .*level +1800 MHz.*"), board);
        Files.writeString(
                folder.resolve("s.hms"),
                board.replace("switch 40 us", "switch 540 us")
                        + SYSTEM.formatted(found("(?m)^platform (\\w+)", board).get(0)));
        hms("generate", "s.hms", "-o", "out", "--emit", "linux");

        Files.writeString(
                folder.resolve("jobs.c"), "void task_urgent(unsigned job) {}\nvoid task_slow(unsigned job) {}\n");
        run(
                "sh",
                "-c",
                "mkdir play && aarch64-linux-gnu-gcc -O2 -static -pthread -Iout out/*.c jobs.c -o play/program");
        String console = boot("play", RUN);
        assertEquals(List.of("0"), found("status (\\d+)", console), console);
        List<String> settings = found("settings (.*)", console);
        assertEquals(settings.get(0), settings.get(1));
        Files.writeString(folder.resolve("console"), console);
        assertTrue(hms("verify", "s.hms", "out/S.schedule.json", "--trace", "console")
                .contains("kept every deadline"));

        // The first is set before the table starts, and the kernel reports it only if it is a change.
        List<String> set = found("(?m)^frequency \\d+ 0 (\\d+)000$", console);
        List<String> reported = found("cpu_frequency: state=(\\d+) cpu_id=0", console);
        assertTrue(set.size() >= 10, console);
        assertTrue(Collections.indexOfSubList(reported, set.subList(1, set.size())) >= 0, console);
    }

    private String boot(String name, String script) throws IOException, InterruptedException {
        Files.writeString(Files.createDirectories(folder.resolve(name)).resolve("main.sh"), script);
        return run("sh", SCRIPTS.resolve("boot.sh"), PREPARED, folder.resolve(name));
    }

    private String hms(Object... arguments) throws IOException, InterruptedException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        return run(Stream.concat(
                        Stream.of(java, "-jar", Run.ROOT.resolve("org.hms.cli/target/hms.jar")), Stream.of(arguments))
                .toArray());
    }

    private String run(Object... command) throws IOException, InterruptedException {
        return Run.in(folder, Map.of(), command).expect(0).out();
    }

    private static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
