package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.hms.dsl.ide.ConstantSweep;
import org.hms.dsl.report.Figures;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;

class ConstantSweepTest {
    private static final String BOARD = "platform P { cluster c { cores 1 level 1 GHz 100 mW } }\n";

    private static Optional<ConstantSweep> at(String text, String... others) {
        Caret caret = Caret.in(text, others);
        return ConstantSweep.at(caret.document(), caret.offset());
    }

    @Test
    void startsFromAConstantOrItsUse() {
        assertEquals(
                "1.25 ms, 2.5 ms, 3.75 ms, 5 ms",
                at("const WO|RK = 2.5 ms").orElseThrow().suggestion());
        ConstantSweep used = at(BOARD + "const W = 2 * 1 ms system S on P { task a wcet |W period 9 ms }")
                .orElseThrow();
        assertEquals("1 ms, 2 ms, 3 ms, 4 ms", used.suggestion());
        assertEquals(Optional.empty(), used.objection("1ms, 2 * 3 ms"));
        assertTrue(used.objection("1 ms,").orElseThrow().contains("is not a value"));
        assertEquals(Optional.empty(), at(BOARD + "system S on P { task |a wcet 1 ms period 9 ms }"));
    }

    @Test
    void solvesTheSystemsThatDependOnItInAnyFile() {
        ConstantSweep sweep = at(
                        BOARD + "const WO|RK = 2 ms system Broken on P { task a period 1 ms }",
                        "/p/other.hms",
                        "system S on P { task a wcet WORK period 10 ms } system Apart on P { task a wcet 1 ms period 10 ms }")
                .orElseThrow();
        List<List<String>> rows =
                sweep.run("1 ms, 2 ms, 11 ms, 3 Hz", Monitor.NONE).orElseThrow().cells(watts -> Figures.si(watts, "W"));
        assertEquals(
                List.of("S 1 ms 10 mW", "S 2 ms 20 mW", "S 11 ms -", "S 3 Hz -"),
                rows.stream()
                        .map(row -> row.get(0) + " " + row.get(2) + " " + row.get(3))
                        .toList());
        assertTrue(rows.get(3).get(6).contains("gives a frequency"), rows::toString);
        assertEquals(Optional.empty(), sweep.run("2 ms", Monitor.NONE));
        assertThrows(CancellationException.class, () -> sweep.run("1 ms", () -> true));
    }
}
