package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No verdict or figure says more than is known. */
class ClaimsTest {
    @TempDir
    Path folder;

    private static Path model(String name) {
        return Path.of("src/test/resources/claims", name + ".hms");
    }

    private JsonObject table(String system) throws IOException {
        return JsonParser.parseString(Files.readString(folder.resolve(system + ".schedule.json")))
                .getAsJsonObject();
    }

    @ParameterizedTest
    @CsvSource({"pipe, Pipe, 20, 2", "deep, Deep, 30000000, 3", "odd, Odd, 60000000, 2", "camera, Camera, 20000, 2"})
    void aSystemWithoutATableOfOneHyperperiodGetsALongerOne(String name, String system, long ticks, int passes)
            throws IOException {
        Call.of("check", model(name)).exits(0).prints(": feasible", "horizon");
        Call.of("generate", model(name), "-o", folder, "--emit", "c,trace")
                .exits(0)
                .prints("spans " + passes + " horizons");
        assertEquals(ticks, table(system).get("horizon_ticks").getAsLong());
        Call.of("verify", model(name), folder.resolve(system + ".schedule.json"))
                .exits(0)
                .prints("checked against its proof");
    }

    @Test
    void aLoopThatALongJobBlocksIsProvenInfeasible() {
        Call.of("check", model("blocked-loop"))
                .exits(1)
                .reports(
                        "error: Task diag needs the core of cpu for 6.502 ms without a break, but foc", "[infeasible]");
    }

    @Test
    void aSystemThatIsTooLargeIsNotCalledFeasible() {
        Call.of("check", model("too-large")).exits(1).prints(": undecided").reports("error:", "[too-large]");
    }

    @Test
    void aCheckThatRunsOutOfTimeFails() throws IOException {
        // No table fits the migrations, and no proof counts them.
        Path open = Files.writeString(folder.resolve("open.hms"), """
                platform P { cluster c { cores 2 level 1 GHz 1 W } }
                system S on P {
                    tick 1 us
                    migration 2 ms
                    task a wcet 6.5 ms period 10 ms
                    task b wcet 6.5 ms period 10 ms
                    task c wcet 6.5 ms period 10 ms
                }
                """);
        Call.of("check", open, "--time-limit", "1ms").exits(1).reports("error:", "[no-table]");
    }

    @Test
    void aHeadroomThatLeavesOutOverheadsIsAnUpperBound() {
        Call.of("check", model("headroom")).exits(0).prints("headroom     at most 1.4", "before overheads and rules");
    }

    @Test
    void noOptimumIsClaimedWhereASpareCoreCouldSaveAWaking() throws IOException {
        String summary =
                Call.of("generate", model("third"), "-o", folder).exits(0).out();
        assertFalse(
                summary.contains("exhaustive") && table("Third").get("energy_j").getAsDouble() > 0.00153001, summary);
    }

    @Test
    void aPeriodOffTheTickIsProvenToNeedOneTickOfJitter() {
        Call.of("check", model("jitter-off-tick"))
                .exits(1)
                .reports("327.68 ticks", "[infeasible]", "Raise the start jitter of imu_read to 31 us");
    }

    @Test
    void aJobThatWasMeantToRunOnceIsExplained() {
        Call.of("check", model("init-then-cycle"))
                .exits(1)
                .reports("A job recurs in every pass of the table, so init runs every 100 ms", "start-up code");
    }

    @Test
    void theSummaryNamesTheTasksWhoseStartsVaryMost() {
        String summary = Call.of("generate", model("uneven-sampling"), "-o", folder)
                .exits(0)
                .prints("starts vary")
                .out();
        assertTrue(summary.lines().anyMatch(line -> line.matches(".* imu_read by [0-9.]+ ms of its 10 ms")), summary);
    }
}
