package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Schedule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PaperSetsTest {
    private static final String ALL = "org.hms.scheduler.PaperSets#all";
    private static final String CONSTRAINED = "org.hms.scheduler.PaperSets#constrained";

    private static void assertOptimal(double optimum, Schedule table) {
        assertEquals(optimum, table.energy(), 1e-4 * optimum);
        assertTrue(table.lowerBound() <= optimum * (1 + 1e-6), "The bound must not exceed the optimum");
        assertTrue(table.gap() <= 1e-4, "The gap is " + table.gap());
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void levelsReachTheOptimum(PaperSets.PaperSet set) {
        assertOptimal(set.energy().get("lp-dvfs"), Systems.table(set.system()));
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void rangesReachTheOptimum(PaperSets.PaperSet set) {
        assertOptimal(set.energy().get("nlp-dvfs"), Systems.table(set.ideal()));
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void sharedClocksReachTheOptimum(PaperSets.PaperSet set) {
        assertOptimal(set.energy().get("shared"), Systems.table(set.shared()));
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void baselinesReachTheirOwnOptima(PaperSets.PaperSet set) {
        for (Method method : List.of(Method.GWA_NODVFS, Method.GWA_DDISCRETE, Method.GWA_SDISCRETE)) {
            double optimum = set.energy().get(method.id());
            assertEquals(optimum, Systems.table(set.system(), method).energy(), 1e-4 * optimum, method.id());
        }
    }

    @ParameterizedTest
    @MethodSource(CONSTRAINED)
    void staticSpeedsMatchAGridSearch(PaperSets.PaperSet set) {
        double searched = set.energy().get("gwa-svfs");
        Schedule table = Systems.table(set.ideal(), Method.GWA_SVFS);
        assertEquals(searched, table.energy(), 1e-3 * searched);
        assertEquals(0, Scheduler.verify(set.ideal(), table).statistics().frequencyChanges());
    }

    @Test
    void staticSpeedsServeNearlyFullPlatforms() {
        for (PaperSets.PaperSet set : PaperSets.all().subList(12, 16)) {
            double optimum = set.energy().get("nlp-dvfs");
            assertEquals(optimum, Systems.table(set.ideal(), Method.GWA_SVFS).energy(), 1e-3 * optimum, set.name());
        }
    }

    @ParameterizedTest
    @MethodSource(CONSTRAINED)
    void theMixedIntegerProgramReachesTheOptimum(PaperSets.PaperSet set) {
        assertOptimal(set.energy().get("lp-dvfs"), Systems.table(set.system(), Method.MINLP_DVFS));
    }
}
