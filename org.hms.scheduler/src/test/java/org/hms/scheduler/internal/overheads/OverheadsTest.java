package org.hms.scheduler.internal.overheads;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.hms.scheduler.EngineSets;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OverheadsTest {
    private static final Cluster CPU = Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200);

    private static Statistics statistics(TaskSystem system) {
        return Scheduler.verify(system, Systems.table(system)).statistics();
    }

    @Test
    void aSwitchIsMadeOnlyIfItPays() {
        TaskSystem slow = Systems.system(Systems.platform(Systems.clocked(CPU, false, Systems.us(49))), "0.075 0.1");
        assertEquals(1.5e-5, Systems.table(slow).energy(), 1e-12);
        TaskSystem quick = slow.withPlatform(Systems.platform(Systems.clocked(CPU, false, Systems.us(1))));
        assertEquals(2, statistics(quick).frequencyChanges());
        assertTrue(Systems.table(quick).energy() < 1.22e-5);
    }

    @Test
    void aMigrationIsMadeOnlyIfItPays() {
        Platform platform =
                Systems.platform(Systems.cluster("big", 1, 0, 1000, 500), Systems.cluster("little", 1, 0, 400, 40));
        TaskSystem system = Systems.system(platform, "5 10");
        assertEquals(
                1,
                statistics(Systems.withOverheads(system, Systems.us(1), Rational.ZERO, Systems.us(20)))
                        .migrations());
        assertEquals(
                0,
                statistics(Systems.withOverheads(system, Systems.us(1), Rational.ZERO, Systems.us(4900)))
                        .migrations());
    }

    @Test
    void dispatchesMayFillACoreExactly() {
        TaskSystem system = Systems.system(Systems.platform(Systems.cpu(1)), "3.9 10 10 7", "5.9 10 10 7");
        assertEquals(
                0.001,
                Systems.table(Systems.withOverheads(system, Systems.us(100), Systems.us(100), Rational.ZERO))
                        .energy(),
                1e-12);
    }

    @Test
    void dispatchesThatOverloadACoreAreProvenTo() {
        TaskSystem system = Systems.system(Systems.platform(Systems.cpu(1)), "5 10", "5 10");
        Problem problem = Systems.refusal(Systems.withOverheads(system, Systems.us(1), Systems.us(2), Rational.ZERO));
        assertEquals(Problem.INFEASIBLE, problem.code());
        assertTrue(problem.message().contains("10.004 ms with dispatching"), problem::message);
    }

    @Test
    void aFailureIsNotCalledInfeasible() {
        // One job has to migrate, which leaves no room. No proof counts migrations.
        TaskSystem system = Systems.system(Systems.platform(Systems.cpu(2)), "6 9", "6 9", "6 9");
        Problem problem = Systems.refusal(Systems.withOverheads(system, Systems.us(1), Rational.ZERO, Systems.us(2)));
        assertEquals(Problem.NO_TABLE, problem.code());
        assertTrue(problem.message().contains("not proven"));
    }

    @Test
    void aJobWithNoTimeForItsDispatchIsInfeasible() {
        TaskSystem system = Systems.system(Systems.platform(Systems.cpu(1)), "0.998 10 1");
        Systems.table(Systems.withOverheads(system, Systems.us(1), Systems.us(2), Rational.ZERO));
        Problem problem = Systems.refusal(Systems.withOverheads(system, Systems.us(1), Systems.us(3), Rational.ZERO));
        assertEquals(Problem.INFEASIBLE, problem.code());
        assertEquals(
                "Task t1 takes 1.001 ms with dispatching, but has only the time from 0 ms to 1 ms.", problem.message());
    }

    @Test
    void anEngineControllerOnSharedClocksStaysNearItsBound() {
        Platform platform = Systems.platform(
                Systems.clocked(Systems.big(4), true, Systems.us(40)),
                Systems.clocked(Systems.little(4), true, Systems.us(40)));
        TaskSystem system = Systems.withOverheads(
                EngineSets.system(1, 26, 3000, true).withPlatform(platform),
                Systems.us(1),
                Systems.us(2),
                Rational.ZERO);
        assertTrue(Systems.table(system).gap() < 0.02);
    }

    @Test
    void aSharedClockRisesOnlyWhileAHeavyTaskNeedsIt() {
        TaskSystem heavy = EngineSets.withHeavyTask(1, true, Systems.us(40));
        TaskSystem system = Systems.withOverheads(heavy, Systems.us(1), Systems.us(2), Rational.ZERO);
        double gap = Systems.table(system).gap();
        assertTrue(gap < 0.03, "The gap is " + gap);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void everyMethodHonoursOverheads(Method method) {
        TaskSystem system =
                Systems.system(Systems.platform(Systems.clocked(CPU, false, Systems.us(30))), "2 10 5", "3 10");
        TaskSystem charged = Systems.withOverheads(system, Systems.us(1), Systems.us(5), Rational.ZERO);
        assertTrue(Systems.table(charged, method).energy()
                > Systems.table(system.withPlatform(Systems.platform(CPU))).energy());
    }
}
