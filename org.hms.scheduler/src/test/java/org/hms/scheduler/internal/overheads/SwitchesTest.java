package org.hms.scheduler.internal.overheads;

import static org.hms.scheduler.internal.instance.Clocks.SWITCHING;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hms.scheduler.Systems;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;

class SwitchesTest {
    private static final Platform BOARD = Systems.platform(Systems.clocked(Systems.big(2), true, Systems.us(10)));
    private static final Switches SWITCHES =
            new Switches(Specification.of(Systems.system(BOARD, "0.1 1").withTick(Systems.us(1))));

    /** Takes starts and levels in turn. */
    private static TreeMap<Long, List<Integer>> levels(int... values) {
        TreeMap<Long, List<Integer>> starts = new TreeMap<>();
        for (int at = 0; at < values.length; at += 2) {
            starts.put((long) values[at], List.of(values[at + 1]));
        }
        return starts;
    }

    @Test
    void aSteadyClockNeverPauses() {
        assertEquals(Map.of(0L, List.of(3)), SWITCHES.fitInto(levels(0, 3, 400, 3), 4));
    }

    @Test
    void eachChangeOpensWithAPauseAlsoRoundTheEnd() {
        assertEquals(levels(0, SWITCHING, 10, 1, 400, SWITCHING, 410, 3), SWITCHES.fitInto(levels(0, 1, 400, 3), 4));
    }

    @Test
    void aShortDipIsRaisedAndAShortPeakStays() {
        assertEquals(
                levels(0, 2, 700, SWITCHING, 710, 5, 730, SWITCHING, 740, 2),
                SWITCHES.fitInto(levels(0, 2, 300, 0, 330, 2, 700, 5, 730, 2), 4));
    }
}
