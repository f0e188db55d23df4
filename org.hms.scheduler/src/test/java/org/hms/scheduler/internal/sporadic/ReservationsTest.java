package org.hms.scheduler.internal.sporadic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class ReservationsTest {
    private static final Platform ONE_CORE = Systems.platform(Systems.cpu(1));

    private static Task sporadic(String wcet, String gap, String deadline) {
        return Task.sporadic("alarm", Systems.ms(wcet), Systems.ms(gap), Systems.ms(deadline));
    }

    /** Serves random legal arrivals oldest first in the task's slots, independently of the verifier. */
    private static void assertServes(TaskSystem system, Task task, Schedule table, Random random) {
        List<Slice> slots = table.slices().stream()
                .filter(slice -> slice.task().equals(task.name()))
                .sorted(Comparator.comparingLong(Slice::start))
                .toList();
        double tick = system.tick().toDouble();
        double arrival =
                random.nextDouble() * Specification.of(system).horizon().toDouble();
        double now = 0;
        int index = 0;
        for (int job = 0; job < 60; job++) {
            now = Math.max(now, arrival);
            for (double left = 1; left > 1e-9; ) {
                Slice slot = slots.get(index % slots.size());
                long lap = index / slots.size() * table.horizonTicks();
                Cluster cluster = system.platform().cluster(slot.cluster()).orElseThrow();
                double rate = slot.frequency()
                        .over(cluster.topFrequency())
                        .over(task.timeOn(system.platform(), cluster))
                        .toDouble();
                now = Math.max(now, (lap + slot.start()) * tick);
                double time = Math.min(left / rate, Math.max(0, (lap + slot.end()) * tick - now));
                left -= time * rate;
                now += time;
                index += left > 1e-9 ? 1 : 0;
            }
            assertTrue(now <= arrival + task.deadline().toDouble() + 1e-10);
            arrival += task.period().toDouble() * (random.nextBoolean() ? 1 : 1 + random.nextDouble());
        }
    }

    @Test
    void reservedSlotsServeRandomArrivals() {
        Random random = new Random(3);
        int served = 0;
        for (int seed = 0; seed < 16; seed++) {
            TaskSystem system = new RandomSystems(
                            seed, RandomSystems.Feature.SPORADIC_TASKS, RandomSystems.Feature.LONG_DEADLINES)
                    .system(4);
            if (Scheduler.decide(system, Monitor.NONE).verdict() == Analysis.Verdict.FEASIBLE) {
                Schedule table = Systems.table(system);
                for (Task task : system.tasks().stream()
                        .filter(each -> each.kind() == Task.Kind.SPORADIC)
                        .toList()) {
                    assertServes(system, task, table, random);
                    served++;
                }
            }
        }
        assertTrue(served >= 8);
    }

    @Test
    void aRepeatedFrameWastesNothing() {
        Schedule table = Systems.table(Systems.plus(Systems.system(ONE_CORE, "6 10"), sporadic("2", "20", "5")));
        assertEquals(0.002, table.energy(), 1e-12);
        assertTrue(table.gap() < 1e-6);
    }

    @Test
    void aJobThatFillsEveryFrameIsCutAtItsRelease() {
        TaskSystem system =
                Systems.plus(Systems.system(Systems.platform(Systems.cpu(2)), "10 10 10 5"), sporadic("5", "10", "5"));
        assertEquals(0.002, Systems.table(system).energy(), 1e-12);
    }

    @Test
    void slotsAllowForOverheads() {
        TaskSystem system =
                Systems.plus(Systems.system(Systems.platform(Systems.cpu(2)), "6 10", "3 5"), sporadic("1", "10", "4"));
        assertTrue(Systems.table(Systems.withOverheads(system, Systems.us(1), Systems.us(5), Systems.us(20)))
                        .gap()
                < 0.1);
    }

    @Test
    void aFailedReservationIsNotCalledInfeasible() {
        Problem problem = Systems.refusal(Systems.plus(Systems.system(ONE_CORE, "5 10"), sporadic("2", "100", "2")));
        assertEquals(Problem.NO_TABLE, problem.code());
        assertTrue(problem.message().contains("not proven infeasible"));
    }

    @Test
    void anOverloadByOneLegalPatternIsInfeasible() {
        assertEquals(
                Problem.INFEASIBLE,
                Systems.refusal(Systems.plus(Systems.system(ONE_CORE, "5 10"), sporadic("6", "10", "10")))
                        .code());
    }
}
