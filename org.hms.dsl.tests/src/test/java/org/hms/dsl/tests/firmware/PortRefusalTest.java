package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.dsl.generator.Output;
import org.hms.dsl.generator.OutputRefusedException;
import org.hms.dsl.table.VerifiedTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The tables that a port cannot keep. */
class PortRefusalTest extends BareMetalBench {
    @Test
    void aarch64RefusesMorePrioritiesThanItNests() {
        String interrupts = IntStream.range(0, 9)
                .mapToObj(i -> "interrupt i" + i + " wcet 1 us gap 1 ms priority " + i + " ")
                .collect(Collectors.joining());
        assertRefused(
                Plans.written(ONE_CORE + interrupts + "task a wcet 1 ms period 4 ms }", "c 0 0 2000 a 0 1000"),
                Output.AARCH64,
                "the same priority");
    }

    @ParameterizedTest
    @EnumSource(names = {"LINUX", "AARCH64", "CORTEX_M"})
    void aPortRefusesATableWithNoTimeForItsInterrupts(Output port) throws Exception {
        String model = "platform P { cluster c { cores 1 %s level 500 MHz 1 W level 1 GHz 4 W } }"
                + " system S on P { tick 1 us %s task a wcet 30 us period 1 ms }";
        String rows = "c 0 0 30 a 0 1000\nc 0 30 60 a 0 500";
        assertRefused(Plans.written(model.formatted("", ""), rows), port, "Add 'dispatch ");
        assertRefused(Plans.written(model.formatted("switch 1 us", "dispatch 2 us"), rows), port, "'switch 3 us'");
        shop.generate(Plans.written(model.formatted("switch 2 us", "dispatch 2 us"), rows), port);
    }

    private void assertRefused(VerifiedTable table, Output port, String advice) {
        String refusal = assertThrows(OutputRefusedException.class, () -> shop.generate(table, port))
                .getMessage();
        assertTrue(refusal.contains(advice), refusal);
    }
}
