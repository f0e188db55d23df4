package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.dsl.generator.GeneratedFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code hms generate} does with the files that are in its folder already. */
@Timeout(120)
class OutputFolderTest {
    private static final String SYSTEM = "system S on P { tick 1 us dispatch 5 us task a wcet 1 ms period 4 ms }\n";
    private static final Set<String> PLAIN = Set.of(".hms-outputs", "S.schedule.json", "S.schedule.csv", "S.html");

    @TempDir
    Path models;

    @TempDir
    Path out;

    private Call generate(String systems, Object... options) throws IOException {
        return Call.of(Stream.concat(Stream.of("generate", Call.model(models, systems), "-o", out), Stream.of(options))
                .toArray());
    }

    private Set<String> files() {
        return Set.of(out.toFile().list());
    }

    @ParameterizedTest
    @ValueSource(strings = {"c", "trace,mps", "linux", "aarch64", "cortex-m"})
    void removesTheOutputsOfAnEarlierModel(String outputs) throws IOException {
        generate(SYSTEM, "--emit", outputs).exits(0);
        generate(SYSTEM.replace("1 ms", "2 ms")).exits(0).prints("removed");
        assertEquals(PLAIN, files());
    }

    @Test
    void removesEarlierSleepsThoughNoRunRecordedThem() throws IOException {
        Path sleepy = Files.writeString(
                models.resolve("sleepy.hms"),
                Call.BOARD.replace("cores 1", "cores 1 idle 5 mW core sleep off 0 mW") + SYSTEM);
        Call.of("generate", sleepy, "-o", out).exits(0).prints("S.sleeps.csv");
        Files.delete(out.resolve(".hms-outputs"));
        generate(SYSTEM).exits(0);
        assertEquals(PLAIN, files());
    }

    @Test
    void removesNoFileThatItDidNotWriteOrThatAnotherSystemNeeds() throws IOException {
        String two = SYSTEM + SYSTEM.replace('S', 'T');
        generate(two, "--emit", "linux").exits(0);
        List<String> own =
                List.of("S.mps", "S.sleeps.csv", "S.trace.json", "notes.txt", "hms_aarch64.c", "hms_trace.c");
        for (String name : own) {
            Files.writeString(out.resolve(name), "mine\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
        generate(two, "--system", "S").exits(0);
        assertTrue(files().containsAll(List.of("T.linux.c", "hms_dispatch.c", "hms_linux_main.c", "hms_runtime.c")));
        assertFalse(files().contains("S.linux.c"));
        generate(SYSTEM).exits(0);
        assertEquals(Stream.concat(PLAIN.stream(), own.stream()).collect(Collectors.toSet()), files());
    }

    @Test
    void removesARenamedSystemButNotOneOfAnotherFileOrWithErrors() throws IOException {
        Path other = Files.writeString(models.resolve("other.hms"), Call.BOARD + SYSTEM.replace('S', 'O'));
        Call.of("generate", other, "-o", out).exits(0);
        generate(SYSTEM.replace('S', 'R')).exits(0);
        generate("sytsem R on P {}").exits(1);
        assertTrue(files().contains("R.html"));
        generate(SYSTEM).exits(0).prints("R.schedule.json, whose system is gone");
        assertFalse(files().stream().anyMatch(name -> name.startsWith("R.")));
        assertTrue(files().contains("O.html"));
        Files.delete(other);
        Call.of("generate", models, "-o", out).exits(0);
        assertEquals(PLAIN, files());
    }

    @ParameterizedTest
    @CsvSource({"aarch64, hms_aarch64_virt.c", "aarch64, hms_aarch64_virt.ld", "cortex-m, hms_cortex_m_mps2.c"})
    void keepsABoardFileThatWasEdited(String port, String name) throws IOException {
        generate(SYSTEM, "--emit", port).exits(0);
        Path board = out.resolve(name);
        String original = Files.readString(board);
        Files.writeString(board, original.replace("\n", "\r\n"));
        generate(SYSTEM, "--emit", port).exits(0);
        assertEquals(original, Files.readString(board));

        Files.writeString(board, "/* Mine. */\n" + original);
        generate(SYSTEM, "--emit", port).exits(0).prints(name + ", which you have edited");
        generate(SYSTEM).exits(0);
        assertEquals("/* Mine. */\n" + original, Files.readString(board));
    }

    @Test
    void aRunWaitsForAnotherProcessThatHasTheFolder() throws Exception {
        Path model = Call.model(models, SYSTEM.replace("dispatch 5 us", ""));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder run = new ProcessBuilder(
                java,
                "-cp",
                System.getProperty("java.class.path"),
                Hms.class.getName(),
                "generate",
                model.toString(),
                "-o",
                out.toString());
        Process process;
        try (GeneratedFolder held = new GeneratedFolder(out)) {
            held.remove("S");
            process = run.start();
            assertEquals(
                    "hms: waiting for another run to finish with " + out,
                    process.errorReader().readLine());
            assertEquals(Set.of(".hms-outputs"), files());
        }
        assertEquals(0, process.waitFor());
        assertEquals(PLAIN, files());
    }

    @Test
    void aProgramThatCannotBeWrittenInTimeIsRefused() throws IOException {
        String tasks = IntStream.range(0, 4000)
                .mapToObj(task -> "task t" + task + " wcet 1 us period 2 s ")
                .collect(Collectors.joining());
        generate(
                        "system S on P { task fast wcet 1 us period 20 us " + tasks + "}",
                        "--emit",
                        "mps",
                        "--time-limit",
                        "1s")
                .exits(1)
                .reports("[too-large]");
        generate(SYSTEM, "--emit", "mps,c,trace", "--time-limit", "60s")
                .exits(0)
                .prints("S.mps");
    }

    @Test
    void modesAreOneProgramWhoseFilesGoTogether() throws IOException {
        String modes = SYSTEM.replace(" }", " task b wcet 1 ms period 4 ms channel c type int from a to b }")
                + "system T extends S { task b period 8 ms } modes M { mode S mode T change S -> T within 20 ms }";
        generate(modes, "--emit", "c", "--system", "M").exits(0);
        assertTrue(files().containsAll(List.of("M.S.mode.c", "M.T.mode.c", "M.schedule.c", "M.channels.c")));
        assertFalse(files().contains("S.schedule.c"));
        generate(SYSTEM).exits(0);
        assertEquals(PLAIN, files());
    }
}
