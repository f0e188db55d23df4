package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.PowerFit;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class MethodsTest {
    private static final Platform BIG_LITTLE = Systems.platform(Systems.big(1), Systems.little(1));

    @Test
    void aBaselineSaysWhyItCannotServeAFeasibleSystem() {
        Problem dense = Systems.refusal(
                Systems.system(Systems.platform(Systems.cpu(1)), "2 10 2", "4 10 8"), Method.GWA_NODVFS);
        assertEquals(Problem.METHOD, dense.code());
        assertTrue(dense.message().contains("densities (1.5 in all)"), dense.message());
        TaskSystem shared = Systems.system(
                Systems.platform(Systems.clocked(Systems.little(2), true, Rational.ZERO)), "2 10", "3 10");
        assertTrue(Systems.refusal(shared, Method.GWA_DDISCRETE).message().contains("share a clock"));
        Systems.table(shared, Method.GWA_SDISCRETE);
    }

    @Test
    void theMinorGridHasAStepForEveryJob() {
        assertEquals(
                0.0009,
                Systems.table(
                                Systems.system(Systems.platform(Systems.cpu(1)), "3 10", "3 10", "3 10"),
                                Method.MINLP_DVFS)
                        .energy(),
                1e-12);
    }

    @Test
    void theMixedIntegerProgramRefinesRanges() {
        TaskSystem system = Systems.system(
                Systems.platform(Systems.ideal(Systems.big(1)), Systems.ideal(Systems.little(1))),
                "1.875 10 5",
                "1 10 5",
                "0.5 10");
        assertTrue(Systems.table(system, Method.MINLP_DVFS).gap() <= 1e-4);
    }

    @Test
    void theMixedIntegerProgramSolvesOneFrameOfAnImplicitSet() {
        assertEquals(
                0.005872,
                Systems.table(PaperSets.all().get(0).system(), Method.MINLP_DVFS)
                        .energy(),
                1e-9);
    }

    @Test
    void theMixedIntegerProgramRefusesLargeSystems() {
        assertEquals(
                Problem.TOO_LARGE,
                Systems.refusal(EngineSets.system(1, 20, 2000, true), Method.MINLP_DVFS)
                        .code());
    }

    @Test
    void theFitIsNoWorseThanThePapers() {
        for (Cluster cluster : BIG_LITTLE.clusters()) {
            PowerCurve papers = Systems.ideal(cluster).range();
            PowerFit fit = Scheduler.fit(BIG_LITTLE, cluster);
            assertEquals(mape(cluster, fit.curve()), fit.mape(), 1e-9);
            assertTrue(fit.mape() <= mape(cluster, papers), fit::toString);
        }
    }

    private static double mape(Cluster cluster, PowerCurve curve) {
        return 100
                * cluster.levels().stream()
                        .mapToDouble(level -> Math.abs(curve.power(BIG_LITTLE
                                                .speed(cluster, level.frequency())
                                                .toDouble())
                                        / level.power().toDouble()
                                - 1))
                        .average()
                        .orElseThrow();
    }

    @Test
    void theFitRecoversACurveAndItsEfficientSpeed() {
        Cluster cluster = Systems.cluster("cpu", 1, 0, 200, 240, 400, 360, 600, 560, 1000, 1200);
        PowerFit fit = Scheduler.fit(Systems.platform(cluster), cluster);
        assertEquals(2, fit.curve().beta().toDouble(), 1e-3);
        assertEquals(Math.sqrt(0.2), fit.efficientSpeed(), 1e-3);
        assertThrows(
                IllegalArgumentException.class, () -> Scheduler.fit(Systems.platform(Systems.cpu(1)), Systems.cpu(1)));
    }

    @Test
    void levelsOffTheHullAreNotUseful() {
        assertEquals(
                List.of(800L, 900L, 1000L, 1100L, 1300L, 1400L, 1600L),
                Scheduler.usefulLevels(Systems.big(1)).stream()
                        .map(level -> level.frequency().over(1_000_000).floor().longValue())
                        .toList());
    }
}
