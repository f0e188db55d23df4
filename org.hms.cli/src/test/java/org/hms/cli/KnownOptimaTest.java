package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds tables and bounds to optima that other solvers found. Energies are joules over one horizon. */
class KnownOptimaTest {
    private static final Path BENCHMARK = Call.EXAMPLES.resolveSibling("releng/benchmark/models");
    private static final Path STORED = Call.EXAMPLES.resolveSibling("org.hms.cli/src/test/resources/optima");

    /** The optima are given to eight digits, and that of Engine100 is known to six. */
    private static final double DOUBT = 1e-6;

    @TempDir
    private Path out;

    /** Returns the table's bound. */
    private double assertWithin(double excess, Path model, String system, double optimum) throws IOException {
        Call.of("generate", model, "--system", system, "-o", out).exits(0);
        Path file = out.resolve(system + ".schedule.json");
        Call.of("verify", model, file).exits(0).prints("checked against its proof");
        JsonObject table = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        double energy = table.get("energy_j").getAsDouble();
        double bound = table.get("lower_bound_j").getAsDouble();
        assertTrue(energy >= optimum * (1 - DOUBT) && energy <= optimum * (1 + excess), "The energy is " + energy);
        assertTrue(bound <= optimum * (1 + DOUBT), "The bound is " + bound);
        return bound;
    }

    /** The optima of the paper's linear program: by HiGHS, and for Engine100 by another interior-point solver. */
    @ParameterizedTest
    @CsvSource({
        "constrained-20, Constrained20, 0.15491142",
        "constrained-50, Constrained50, 0.15535689",
        "offsets-30, Offsets30, 0.15473509",
        "ardupilot, Copter, 2.5418119",
        "implicit-500, Implicit500, 1.5485876",
        "engine-30, Engine30, 1.5482402",
        "engine-100, Engine100, 1.5476608",
        "identical-cores/24-tasks-8-cores, Tasks24Cores8, 0.0789992",
        "tight-30, Tight30, 2.060521",
        "imx8-benchmarks, Imx8Benchmarks, 0.36187523"
    })
    void aLargeSystemAndItsBoundMeetTheOptimum(String name, String system, double optimum) throws IOException {
        Path stored = STORED.resolve(name + ".hms");
        Path model = Files.exists(stored) ? stored : BENCHMARK.resolve(name + ".hms");
        assertEquals(optimum, assertWithin(1e-4, model, system, optimum), 1e-4 * optimum);
    }

    /** The optima of a mixed-integer program over every tick. */
    @ParameterizedTest
    @CsvSource({
        "rules, Small1, 0.009913",
        "rules, Small2, 0.007376",
        "rules, Small7, 0.008475",
        "rules, Small13, 0.008516",
        "sleeps, Sleepy1, 0.004642",
        "sleeps, Sleepy2, 0.00439",
        "sleeps, Sleepy9, 0.003356",
        "sleeps, Sleepy18, 0.0057381481"
    })
    void aSmallSystemWithRulesOrSleepsMeetsItsOptimum(String name, String system, double optimum) throws IOException {
        assertWithin(DOUBT, STORED.resolve(name + ".hms"), system, optimum);
    }
}
