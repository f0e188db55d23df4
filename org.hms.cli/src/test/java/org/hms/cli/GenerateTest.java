package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GenerateTest {
    private static final String GOOD = "system Good on P { task a wcet 1 ms period 4 ms }\n";

    @TempDir
    Path folder;

    @Test
    void writesTheDefaultOutputsAndSumsThemUp() throws IOException {
        Path out = folder.resolve("new/out");
        Call call = Call.of("generate", Call.model(folder, GOOD), "-o", out).exits(0);
        call.prints(
                "Good on P: verified table by lp-dvfs",
                "80 uJ in 4 ms, 20 mW on average",
                "20.0% against full speed",
                "cpu 50.0%",
                "0 migrations");
        assertEquals(
                Set.of("Good.schedule.json", "Good.schedule.csv", "Good.html", ".hms-outputs"),
                Set.of(out.toFile().list()));
    }

    @Test
    void emitsFurtherOutputsByAnotherMethod() throws IOException {
        Call.of(
                        "generate",
                        Call.model(folder, GOOD),
                        "-o",
                        folder,
                        "--emit",
                        "c,trace",
                        "--emit=mps",
                        "--method",
                        "gwa-nodvfs",
                        "--time-limit",
                        "60")
                .exits(0)
                .prints("by gwa-nodvfs", "100 uJ", "C table", "Good.mps", "Good.trace.json", "hms_dispatch.c");
    }

    @Test
    void aBadSystemCostsNeitherTheOthersNorItsEarlierTable() throws IOException {
        Path earlier = Files.writeString(folder.resolve("Late.schedule.json"), "earlier");
        Path model = Call.model(
                folder,
                "system Late on P { task a wcet 5 ms period 4 ms }\nsystem Typo on P { task a wcet 1 ms }\n" + GOOD);
        Call.of("generate", model, "-o", folder)
                .exits(1)
                .reports(":2:20: error:", "[infeasible]", "[missing-property]")
                .prints("Good on P");
        assertEquals("earlier", Files.readString(earlier));
        assertFalse(Files.exists(folder.resolve("Typo.schedule.json")));
    }

    @Test
    void generatesOneSystemOfSeveral() throws IOException {
        Path model = Call.model(folder, GOOD + "system Late on P { task a wcet 5 ms period 4 ms }");
        assertEquals(
                "",
                Call.of("generate", model, "-o", folder, "--system", "Good")
                        .exits(0)
                        .err());
    }

    @Test
    void saysWhenThereIsNothingToGenerateOrNowhereToPutIt() throws IOException {
        Call.of("generate", Call.model(folder, ""), "-o", folder).exits(1).reports("declare no system");
        Files.createDirectory(folder.resolve("Good.html"));
        Call.of("generate", Call.model(folder, GOOD), "-o", folder).exits(1).reports("Cannot write to", "Good.html");
        assertEquals(
                Set.of("model.hms", "Good.html", ".hms-outputs"),
                Set.of(folder.toFile().list()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"big-little", "rk3399", "tensor", "juno", "hikey960"})
    void everyBoardGetsATableThatVerifies(String board) {
        Path model = Call.EXAMPLES.resolve("boards/" + board + ".hms");
        Call.of("generate", model, "-o", folder).exits(0);
        File[] tables = folder.toFile().listFiles((parent, name) -> name.endsWith(".json"));
        Call.of("verify", model, tables[0]).exits(0).prints("valid table");
    }
}
