package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.hms.dsl.Workspace;
import org.hms.dsl.sweep.SharedModes;
import org.hms.dsl.table.Cost;
import org.hms.dsl.table.VerifiedModes;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;

class SharedModesTest {
    private static Modes modes(int cores, String wcet) {
        Workspace workspace = new Workspace();
        workspace.add("model.hms", """
                platform P { cluster c { cores %d level 500 MHz 40 mW level 1 GHz 100 mW } }
                system S on P { tick 1 ms task a wcet %s period 10 ms }
                system T extends S { task a period 20 ms }
                modes Both { mode S share 50 %% mode T share 50 %% change S -> T within 100 ms }
                """.formatted(cores, wcet));
        return workspace.modes().get(0).modes();
    }

    private static VerifiedModes solved(Modes modes) {
        return VerifiedModes.of(modes, Scheduler.solve(modes, Method.LP_DVFS, null, Monitor.NONE))
                .orElseThrow();
    }

    private static Optional<Long> milliwatts(Modes modes, Optional<VerifiedModes> own, VerifiedModes... others) {
        return SharedModes.best(modes, own, List.of(others), Monitor.NONE)
                .map(best -> Math.round(1000 * Cost.of(best).average()));
    }

    @Test
    void takesTheCheapestTablesThatAreValid() {
        // Each millisecond of work costs 6 mW over both modes.
        VerifiedModes light = solved(modes(1, "1 ms"));
        VerifiedModes same = solved(modes(1, "2 ms"));
        VerifiedModes heavy = solved(modes(1, "4 ms"));
        Modes spare = modes(2, "2 ms");
        assertEquals(Optional.empty(), milliwatts(spare, Optional.empty(), light));
        assertEquals(Optional.of(24L), milliwatts(spare, Optional.empty(), light, heavy));
        Optional<VerifiedModes> poor = SharedModes.best(spare, Optional.empty(), List.of(heavy), Monitor.NONE);
        assertEquals(Optional.of(12L), milliwatts(spare, poor, light, heavy, same));
    }
}
