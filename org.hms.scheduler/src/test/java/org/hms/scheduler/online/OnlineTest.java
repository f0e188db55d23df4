package org.hms.scheduler.online;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OnlineTest {
    private static Task job(String name, String wcet, String arrival, String deadline) {
        return Task.single(name, Systems.ms(wcet), Systems.ms(arrival), Systems.ms(deadline));
    }

    @Test
    void aJobIsJudgedByTheWorkThatRemains() {
        OnlineScheduler scheduler =
                new OnlineScheduler(Systems.platform(Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200)));
        assertTrue(scheduler.offer(job("a", "5", "0", "10")));
        List<Slice> before = scheduler.slices();
        // By 4 ms, half speed has left 3 ms of a.
        assertFalse(scheduler.offer(job("b", "3.000001", "4", "6")));
        assertEquals(before, scheduler.slices());
        assertTrue(scheduler.offer(job("b", "3", "4", "6")));
        assertEquals(
                10_000_000, scheduler.slices().stream().mapToLong(Slice::length).sum());
    }

    @Test
    void misuseIsRefused() {
        OnlineScheduler scheduler = new OnlineScheduler(Systems.platform(Systems.cpu(1)));
        assertTrue(scheduler.offer(job("a", "1", "5", "10")));
        assertThrows(IllegalArgumentException.class, () -> scheduler.offer(job("a", "1", "6", "10")));
        assertThrows(IllegalArgumentException.class, () -> scheduler.offer(job("b", "1", "4", "10")));
    }

    @ParameterizedTest
    @EnumSource(names = {"LONG_DEADLINES", "AFFINITIES", "SHARED_CLOCKS", "RANGES", "OVERHEADS"})
    void anAcceptedJobNeverMisses(RandomSystems.Feature feature) {
        int accepted = 0;
        for (int seed = 0; seed < 6; seed++) {
            TaskSystem system = new RandomSystems(seed, feature).system(5);
            List<Arrival> arrivals = Simulator.sporadic(system, Systems.ms("30"), seed);
            Replay run = Simulator.run(system, arrivals, Monitor.NONE).orElse(null);
            if (run != null) {
                assertEquals(
                        List.of(),
                        Scheduler.verify(run.specification(), run.schedule()).violations());
                assertEquals(
                        run.decisions().stream()
                                .filter(Replay.Decision::accepted)
                                .count(),
                        run.specification().tasks().size());
                assertTrue(run.schedule().lowerBound() <= run.offlineEnergy()
                        && run.offlineEnergy() <= run.schedule().energy());
                accepted += run.specification().tasks().size();
            }
        }
        assertTrue(accepted > 20);
    }

    @Test
    void sporadicArrivalsAreSeededAndKeepTheirGap() {
        TaskSystem system = Systems.system(Systems.platform(Systems.cpu(1)), "1 10");
        List<Arrival> arrivals = Simulator.sporadic(system, Rational.ONE, 7);
        assertEquals(arrivals, Simulator.sporadic(system, Rational.ONE, 7));
        assertNotEquals(arrivals, Simulator.sporadic(system, Rational.ONE, 8));
        for (int index = 1; index < arrivals.size(); index++) {
            assertFalse(arrivals.get(index)
                    .time()
                    .minus(arrivals.get(index - 1).time())
                    .isLessThan(Systems.ms("10")));
        }
        assertEquals(100, Simulator.periodic(system, Rational.ONE).size());
    }
}
