package org.hms.scheduler.internal.rents;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.scheduler.BruteForce;
import org.hms.scheduler.RandomSpecifications;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.check.BoundCheck;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RentSearchTest {
    private static final Rational MS = Systems.ms("1");
    private static final Budget UNLIMITED = new Budget(Monitor.NONE, null);

    private static Cluster cpu(int cores, String switchTime) {
        return Systems.clocked(Systems.cluster("cpu", cores, 0, 500, 30, 1000, 200), false, Systems.ms(switchTime));
    }

    private static Specification.Builder on(Platform platform, String dispatch, String... tasks) {
        return Specification.builder(Systems.withOverheads(
                Systems.system(platform, tasks), Systems.us(10), Systems.ms(dispatch), Rational.ZERO));
    }

    private static Specification.Builder on(Cluster cluster, String... tasks) {
        return on(Systems.platform(cluster), "0", tasks);
    }

    /** With the least energy in millijoules, worked out by hand. */
    static Stream<Arguments> costs() {
        Platform twoClusters =
                Systems.platform(Systems.cluster("a", 1, 0, 1000, 100), Systems.cluster("b", 1, 0, 1000, 900));
        SleepState down = new SleepState("down", Rational.ZERO, Rational.ZERO, MS, MS.times(4));
        return Stream.of(
                Arguments.of(
                        "a dispatch at the level that is used", on(Systems.platform(cpu(1, "3")), "2", "7 10"), 1.8),
                Arguments.of("a switch that does not pay", on(cpu(1, "3"), "7.5 10"), 1.5),
                Arguments.of(
                        "one cluster for a pinned task",
                        on(
                                        Systems.platform(
                                                Systems.cluster("big", 1, 0, 1000, 200),
                                                Systems.cluster("little", 1, 0, 500, 30)),
                                        "0",
                                        "4 10 8",
                                        "4 10 8")
                                .pinned("t1")
                                .pinned("t2"),
                        1.04),
                Arguments.of(
                        "an age",
                        on(cpu(2, "0"), "2 10", "2 10")
                                .chain("c", List.of("t1", "t2"))
                                .age("c", MS.times(4)),
                        0.8),
                Arguments.of(
                        "a reaction",
                        on(cpu(2, "0"), "2 10", "2 10")
                                .chain("c", List.of("t1", "t2"))
                                .reaction("c", MS.times(14)),
                        0.8),
                Arguments.of(
                        "a path",
                        on(cpu(3, "0"), "2 10 7", "2 10 7", "2 10 7")
                                .after("t2", "t1")
                                .after("t3", "t2"),
                        1.06),
                Arguments.of("a wait", on(cpu(1, "0"), "2 10", "2 10").waits("t2", "t1", MS.times(5), null), 0.66),
                Arguments.of("a needed frequency", on(cpu(1, "0"), "2 10").needs("t1", Systems.mhz(1000)), 0.4),
                Arguments.of(
                        "an interrupt",
                        on(cpu(1, "0"), "2 10")
                                .add(new Interrupt(
                                        "i", MS, MS.times(100), MS.times(100), 0, new Audit.Core("cpu", 0), null)),
                        0.18),
                Arguments.of(
                        "waking a cluster that the task could leave",
                        on(twoClusters, "0", "2 10 2")
                                .power("a", new ClusterPower(Rational.of(1, 10), List.of(), List.of(down))),
                        0.8));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("costs")
    void theBoundSees(String cost, Specification.Builder builder, double millijoules) {
        Specification system = builder.build();
        Schedule table = Scheduler.solve(system).table().orElseThrow();

        assertEquals(millijoules / 1000, table.energy(), 1e-5 * millijoules);
        assertEquals(table.energy(), table.lowerBound(), 0.03 * table.energy());
        Tables.assertVerdict("valid", Scheduler.verify(system, table));
    }

    /** The search climbs towards any flaw in the formula, since it does not know where to stop. */
    private static double highestBound(Specification given, List<Slice> slices) {
        Specification system = given.withMarginInTimes();
        return RentSearch.find(system, new Proof(true, List.of(), null), slices, Double.POSITIVE_INFINITY, UNLIMITED)
                .map(proof -> BoundCheck.bound(given, proof, Monitor.NONE))
                .orElse(0.0);
    }

    @Test
    void noRentsLiftItAboveTheBestTableOfATinySystem() {
        int close = 0;
        for (int seed = 0; seed < Integer.getInteger("rules.runs", 40); seed++) {
            Specification system = new RandomSpecifications(seed).tiny();
            double least = BruteForce.leastEnergy(system);
            if (least < Double.POSITIVE_INFINITY) {
                double bound = highestBound(
                        system,
                        Search.run(system, new Strategies(Method.LP_DVFS), Aim.ANY_TABLE, UNLIMITED)
                                .store()
                                .slices()
                                .orElseThrow());
                assertTrue(bound <= least * (1 + 1e-9), system::toString);
                close += bound > 0.97 * least ? 1 : 0;
            }
        }
        assertTrue(close >= 5, "" + close);
    }

    @Test
    void norAboveAGoodTableWithEveryFeature() {
        int tables = 0;
        for (int seed = 0; seed < Integer.getInteger("rules.runs", 12); seed++) {
            Specification system = new RandomSpecifications(seed).product();
            Optional<Schedule> table = Scheduler.solve(
                            system, Method.defaultFor(system.platform()), Duration.ofMillis(300), Monitor.NONE)
                    .table();
            if (table.isPresent()
                    && !system.has(Feature.RANGES)
                    && table.get().horizonTicks() == system.horizonTicks()) {
                assertTrue(
                        highestBound(system, table.get().slices())
                                <= table.get().energy(),
                        system::toString);
                tables++;
            }
        }
        assertTrue(tables > 0);
    }

    static Stream<Arguments> faults() {
        List<Double> watts = List.of(0.1, 0.2);
        List<Rents.Rent> all = List.of(new Rents.Rent("t1", List.of(), watts), new Rents.Rent("t2", List.of(), watts));
        List<Rents.Job> path = List.of(new Rents.Job("t1", 0), new Rents.Job("t2", 0));
        Rents.Waking waking = new Rents.Waking("cpu", true, "t1", 0);
        return Stream.of(
                Arguments.of(
                        "no rents for some jobs of t2", new Rents(all.subList(0, 1), List.of(), List.of(), List.of())),
                Arguments.of(
                        "for each of the 2 levels",
                        new Rents(
                                List.of(new Rents.Rent("t1", List.of(), List.of(-1.0, 0.0))),
                                List.of(),
                                List.of(),
                                List.of())),
                Arguments.of(
                        "a job 2 that t1 does not have",
                        new Rents(List.of(new Rents.Rent("t1", List.of(2), watts)), List.of(), List.of(), List.of())),
                Arguments.of(
                        "a task t3",
                        new Rents(all, List.of(new Rents.Waking("cpu", true, "t3", 0)), List.of(), List.of())),
                Arguments.of("the same sleeps twice", new Rents(all, List.of(waking, waking), List.of(), List.of())),
                Arguments.of(
                        "in two paths or chains",
                        new Rents(all, List.of(), List.of(path), List.of(new Rents.Latency("c", 0)))),
                Arguments.of(
                        "does not come after",
                        new Rents(all, List.of(), List.of(List.of(new Rents.Job("t1", 1), path.get(1))), List.of())),
                Arguments.of(
                        "a bound of chain c that it does not have",
                        new Rents(all, List.of(), List.of(), List.of(new Rents.Latency("c", 5)))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void rentsThatDoNotBelongToTheModelAreRefused(String fault, Rents rents) {
        Specification system = on(cpu(1, "0"), "1 5", "1 10")
                .after("t2", "t1")
                .chain("c", List.of("t1", "t2"))
                .age("c", MS.times(4))
                .build();
        String message = assertThrows(
                        IllegalArgumentException.class, () -> BoundCheck.bound(system, new Proof(rents), Monitor.NONE))
                .getMessage();

        assertTrue(message.contains(fault), message);
    }
}
