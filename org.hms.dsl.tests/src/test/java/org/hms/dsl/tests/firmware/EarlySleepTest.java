package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Plan;
import org.hms.dsl.run.Trace;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sleeps that the table does not have, on the bare-metal ports. */
class EarlySleepTest extends BareMetalBench {
    /** The jobs return at once, so the core sleeps from then on, and its timer never comes for their reserves. */
    @ParameterizedTest
    @EnumSource(names = {"AARCH64", "CORTEX_M"})
    void aCoreSleepsThroughTheSlicesOfAJobThatHasEnded(Output port) throws Exception {
        Plan plan = shop.generate(SimulatedChipTest.band(SimulatedChipTest.BAND), port);
        shop.write("jobs.c", """
                #include "S.tasks.h"
                void task_a(uint32_t job) { (void)job; }
                void task_b(uint32_t job) { (void)job; }
                """);
        if (port == Output.AARCH64) {
            bootAarch64("", "");
        } else {
            bootCortexM(M4);
        }
        Comparison run = compare(plan);
        assertEquals(List.of(), run.deviations().all());
        Trace trace = run.run().trace();
        assertTrue(run.run().sleeps().stream()
                .anyMatch(sleep -> trace.seconds(sleep.start()) < 2.01e-3 && trace.seconds(sleep.end()) > 3.9e-3));
    }
}
