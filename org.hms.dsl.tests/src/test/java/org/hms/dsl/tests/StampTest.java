package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.dsl.Workspace;
import org.hms.dsl.table.Stamp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The digest of a model. */
class StampTest {
    private static final String PLATFORM = """
            platform P {
                battery 1 Wh
                device bus 2 mW forbids off on c forbids deep on c
                cluster c {
                    cores 2 idle 5 mW base 3 mW switch 7 us
                    level 500 MHz 40 mW level 1 GHz 100 mW
                    core sleep off 1 mW entry 10 us exit 20 us residency 90 us longest 4 s
                    core sleep deep 0 mW exit 1 ms
                }
            }
            """;
    private static final String MODEL = PLATFORM + """
            system S on P {
                tick 1 us dispatch 2 us migration 6 us margin 10 %
                resource lock
                interrupt irq wcet 5 us gap 3 ms priority 1 core 1
                task a wcet 1 ms period 10 ms offset 2 ms typical 30 % uses lock pinned draws 90 mW on c
                task b wcet 2 ms period 10 ms deadline 9 ms after a waits 50 us for bus start jitter 8 us nonpreemptive
                task d wcet 3 ms period 20 ms takes 4 ms on c needs 500 MHz
                channel data type int from a to b to d
                chain flow a -> b reaction 40 ms
            }
            """;

    private static String digest(String model) {
        Workspace workspace = new Workspace();
        workspace.add("model.hms", model);
        assertEquals(
                List.of(),
                workspace.sanity().stream()
                        .filter(each -> each.finding().isError())
                        .toList());
        return Stamp.of(workspace.systems().get(0).specification()).digest();
    }

    /** A user's records hold digests, so renaming a part of the scheduler's model must not pass unnoticed. */
    @Test
    void isTheSameInEveryRelease() {
        assertEquals("82f49a45902c8dfb", digest(MODEL));
    }

    @Test
    void doesNotDependOnHowTheModelIsWritten() {
        assertEquals(
                digest(MODEL),
                digest("""
                const RATE = 0.1 kHz  // the sensor's
                system S extends Base { without spare task b wcet 2 * 1000 us }
                system Base on P {
                    chain flow a -> b reaction 0.04 s
                    channel data to d to b from a type int
                    margin 10 % migration 6000 ns dispatch 2 us tick 1 MHz
                    task a pinned uses lock cycles 1000000 rate RATE deadline 10 ms offset 2 ms draws 0.09 W on c typical 30 %
                    task spare wcet 1 ms period 7 ms
                    task b nonpreemptive start jitter 8 us wcet 5 ms rate RATE deadline 9 ms after a waits 50 us for bus
                    task d needs 0.5 GHz wcet 6 ms at 500 MHz rate RATE / 2 takes 4 ms on c
                    resource lock
                    interrupt irq core 1 wcet 5 us gap 3 ms priority 1
                }
                """
                        + PLATFORM.replace("forbids off on c forbids deep on c", "forbids deep on c forbids off on c")
                                .replace(
                                        "level 500 MHz 40 mW level 1 GHz 100 mW",
                                        "level 1 GHz 100 mW level 500 MHz 40 mW")));
        assertEquals(digest(MODEL.replace("margin 10 %", "")), digest(MODEL.replace("margin 10 %", "margin 0 %")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            battery 1 | battery 2
            bus 2 mW | bus 3 mW
            forbids deep on c | ''
            cores 2 | cores 3
            idle 5 | idle 4
            base 3 | base 4
            switch 7 us | switch 7 us clock shared
            40 mW | 41 mW
            exit 20 | exit 21
            longest 4 s | ''
            tick 1 us | tick 2 us
            migration 6 us | ''
            margin 10 | margin 11
            priority 1 core 1 | priority 1 core 0
            wcet 1 ms | wcet 1.000000000001 ms
            offset 2 | offset 1
            typical 30 | typical 31
            uses lock | ''
            draws 90 | draws 91
            deadline 9 | deadline 8
            waits 50 | waits 51
            jitter 8 | jitter 0
            nonpreemptive | ''
            takes 4 | takes 5
            needs 500 | needs exactly 500
            to d | to d logical
            reaction 40 | age 40
            """)
    void changesWithAllThatBearsOnTheTable(String piece, String other) {
        assertTrue(MODEL.contains(piece));
        assertNotEquals(digest(MODEL), digest(MODEL.replace(piece, other)));
    }
}
