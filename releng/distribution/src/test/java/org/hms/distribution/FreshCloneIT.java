package org.hms.distribution;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** A copy of the checkout without anything that a build left in it, in a path with spaces. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FreshCloneIT {
    private static final String FIRST_COMMAND = "./hms generate examples/drone.hms -o out";
    private static final String PORT_COMMAND =
            "./hms generate examples/ports/rosace.hms examples/ports/linux/board.hms -o out/rosace --emit linux";
    private static final String COMPILE_COMMAND =
            "cc -O2 -pthread -Iout/rosace out/rosace/*.c examples/ports/rosace.c -o out/rosace/run";
    private static final String RUN_COMMAND = "out/rosace/run --no-cpufreq --no-realtime --passes 10";
    private static final String TEST_COMMAND = "releng/test.sh";

    private Path clone;
    private Run first;

    @BeforeAll
    void cloneAndRunTheFirstCommand(@TempDir Path temporary) throws Exception {
        clone = Files.createDirectory(temporary.resolve("fresh clone"));
        String copy =
                "tar -cf - --exclude=.git --exclude=target --exclude=node_modules --exclude=./out . | tar -xf - -C \"$0\"";
        Run.in(Run.ROOT, Map.of(), "sh", "-c", copy, clone).expect(0);
        first = Run.in(clone, Map.of(), "sh", "-c", FIRST_COMMAND).expect(0);
    }

    @Test
    void theFirstCommandBuildsAndPrintsOnlyItsResult() throws Exception {
        assertTrue(first.err().contains("building"), first::toString);
        assertTrue(first.out().startsWith("Drone on FlightComputer: verified table"), first::toString);
        Run again = Run.in(
                clone.resolve("out"),
                Map.of(),
                clone.resolve("hms"),
                "verify",
                "../examples/drone.hms",
                "Drone.schedule.json");
        assertEquals("", again.expect(0).err());
    }

    /** Jobs may overrun on a busy machine, so the exit status says nothing. */
    @Test
    void theReadmesProgramBuildsAndRuns() throws Exception {
        Run.in(clone, Map.of(), "sh", "-c", PORT_COMMAND + " && " + COMPILE_COMMAND)
                .expect(0);
        Run run = Run.in(clone, Map.of(), "sh", "-c", RUN_COMMAND);
        assertTrue(run.err().contains("Rosace ran for"), run::toString);
    }

    @Test
    void aChangedSourceIsBuiltAgain() throws Exception {
        Path version = clone.resolve("org.hms.dsl/src/main/resources/org/hms/dsl/table/version.txt");
        Files.writeString(version, "changed");
        assertEquals(
                "hms changed\n",
                Run.in(clone, Map.of(), clone.resolve("hms"), "--version")
                        .expect(0)
                        .out());
    }

    /** The test command cannot be run from a test, so this checks that it is the one that is running. */
    @Test
    void theReadmeGivesTheCommandsThatAreTested() throws IOException {
        String readme = Files.readString(clone.resolve("README.md"));
        for (String command : List.of(FIRST_COMMAND, PORT_COMMAND, COMPILE_COMMAND, RUN_COMMAND, TEST_COMMAND)) {
            assertTrue(readme.contains(command), command);
        }
        assertTrue(Files.readString(clone.resolve(".ci/run")).contains("exec " + TEST_COMMAND));
        assertTrue(Files.isExecutable(clone.resolve(TEST_COMMAND)));
    }

    @Test
    void theMavenExampleGeneratesItsTableAndFailsWhenItCannot() throws Exception {
        Path out = clone.resolve("examples/maven/target/generated-sources/hms");
        Path model = clone.resolve("examples/maven/src/main/hms/pump.hms");
        buildMavenExample().expect(0);
        Run.in(clone, Map.of(), clone.resolve("hms"), "verify", "examples/maven/src", out.resolve("Pump.schedule.json"))
                .expect(0);
        assertTrue(Files.exists(out.resolve("Pump.schedule.c")));

        Files.writeString(model, Files.readString(model).replace("system Pump", "system Renamed"));
        buildMavenExample("-Dhms.emit=trace").expect(0);
        assertEquals(
                Set.of(
                        ".hms-outputs",
                        "Renamed.schedule.json",
                        "Renamed.schedule.csv",
                        "Renamed.html",
                        "Renamed.trace.json"),
                Set.of(out.toFile().list()));

        Files.writeString(model, Files.readString(model).replace("wcet 1 ms", "wcet 3 ms"));
        Run failed = buildMavenExample().expect(1);
        assertTrue(
                Pattern.compile("pressure.*pump\\.hms line : 3 ")
                        .matcher(failed.out())
                        .find(),
                failed::toString);
    }

    private Run buildMavenExample(String... options) throws IOException, InterruptedException {
        return Run.in(
                clone,
                Map.of(),
                "sh",
                "-c",
                "mvn -B -q -Pmaven-example -pl examples/maven -am compile " + String.join(" ", options));
    }
}
