package org.hms.dsl.tests.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.tests.Models;
import org.hms.dsl.tests.firmware.Plans;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Reports of tables that are made by hand, so that what they must show is known. */
final class Tables {
    static final Rational SLOW = Rational.of(500_000_000);
    static final Rational FAST = Rational.of(1_000_000_000);

    private Tables() {}

    static String page(VerifiedTable table) throws IOException {
        StringBuilder page = new StringBuilder();
        ScheduleReport.write(table, page);
        return page.toString();
    }

    /**
     * Tasks with long names on one core, each for 1 us of every 10 ms and after the one before. The last also comes after
     * the first. A chain runs against that order, so it takes a pass for each step.
     */
    static String reportOfALine(int tasks) throws IOException {
        IntFunction<String> name = "Runnable_EngineControl_Injection_Cylinder_%02d"::formatted;
        StringBuilder model = new StringBuilder(
                        "platform P { cluster the_application_cores { cores 1 level 1 GHz 1 W } }")
                .append(" system S on P { tick 1 us all nonpreemptive all pinned\n");
        StringJoiner slices = new StringJoiner("\n");
        for (int i = 0; i < tasks; i++) {
            model.append("task " + name.apply(i) + " wcet 1 us period 10 ms")
                    .append(i > 0 ? " after " + name.apply(i - 1) : "")
                    .append(i == tasks - 1 ? " after " + name.apply(0) : "")
                    .append('\n');
            slices.add("the_application_cores 0 " + (5000 + i) + " " + (5001 + i) + " " + name.apply(i) + " 0 1000");
        }
        model.append(
                "chain back " + name.apply(tasks - 1) + " -> " + name.apply(tasks / 2) + " -> " + name.apply(1) + " }");
        return page(Plans.written(model.toString(), slices.toString()));
    }

    /**
     * One core, on which in each 10 ms the first task runs fast from 0 to 2 ms and the second slowly from 4 to 8 ms.
     * That is 2 + 1 + 0.4 mJ.
     */
    static String report(String first, String second, int periods) throws IOException {
        Rational ms = Rational.of(1, 1000);
        List<Level> levels = List.of(new Level(SLOW, Rational.of(1, 4)), new Level(FAST, Rational.ONE));
        Platform platform = new Platform(first, List.of(Cluster.of(second, 1, Rational.of(1, 10), levels)));
        List<Task> tasks = List.of(
                Task.periodic(first, ms.times(2), ms.times(10), ms.times(3), Rational.ZERO),
                Task.periodic(second, ms.times(2), ms.times(10), ms.times(6), ms.times(3)));
        TaskSystem system = TaskSystem.of(first, platform, tasks);
        List<Slice> slices = new ArrayList<>();
        for (int job = 0; job < periods; job++) {
            long start = job * 10_000_000L;
            slices.add(new Slice(second, 0, start, start + 2_000_000, first, job, FAST));
            slices.add(new Slice(second, 0, start + 4_000_000, start + 8_000_000, second, job, SLOW));
        }
        Schedule schedule = new Schedule(
                first,
                "lp-dvfs",
                system.tick(),
                periods * 10_000_000L,
                periods * 0.0034,
                periods * 0.0032,
                slices,
                List.of(),
                null);
        Statistics statistics = new Statistics(slices.size(), slices.size(), 7, 8, 9, Map.of(second, 0.6));
        StringBuilder page = new StringBuilder();
        Specification specification = Specification.of(system);
        Audit measured = Scheduler.verify(specification, schedule);
        Audit audit = new Audit(
                List.of(),
                schedule.energy(),
                measured.energySplit(),
                statistics,
                measured.provenBound(),
                List.of(),
                Map.of(),
                Map.of(),
                measured.interrupts(),
                measured.waits(),
                measured.typical());
        ScheduleReport.write(
                new VerifiedTable(
                        specification, new Outcome.Solved(schedule, audit, periods * 0.0046, List.of(second))),
                page);
        return page.toString();
    }

    /**
     * Two cores on one clock for 20 ms. The one job of a starts at 14 ms on the second core, moves to the first, runs on
     * round the table's end and speeds up there, while b starts beside it as the clock settles. s has one slot.
     */
    static String reportWithOverheads() throws IOException {
        TaskSystem system = Models.lower("""
                platform P { cluster c { cores 2 clock shared switch 2 ms level 500 MHz 1 W level 1 GHz 3 W } }
                system S on P {
                    tick 1 ms dispatch 0.25 ms migration 0.5 ms
                    task a wcet 4 ms period 20 ms offset 14 ms
                    task b wcet 1 ms period 20 ms
                    sporadic s wcet 0.1 ms gap 20 ms
                }
                """);
        List<Slice> slices = List.of(
                new Slice("c", 0, 0, 2, "a", 0, SLOW),
                new Slice("c", 0, 2, 6, "a", 0, FAST),
                new Slice("c", 0, 7, 10, "s", 0, FAST),
                new Slice("c", 0, 17, 20, "a", 0, SLOW),
                new Slice("c", 1, 3, 6, "b", 0, FAST),
                new Slice("c", 1, 14, 17, "a", 0, SLOW));
        Schedule schedule = new Schedule("S", "lp-dvfs", system.tick(), 20, 0.038, 0.01, slices, List.of(), null);

        return page(VerifiedTable.of(Specification.of(system), schedule, List.of()));
    }

    /** One core for 20 ms, with a chain whose age is 18 ms. The core sleeps from 18 to 20, and its cluster from 11 to 15. */
    static String reportWithChainAndSleeps() throws IOException {
        Specification system = Models.specify("""
                platform P {
                    cluster c {
                        cores 1 idle 10 mW base 20 mW level 1 GHz 100 mW
                        core sleep off 0 mW exit 1 ms residency 1.5 ms
                        cluster sleep down 5 mW exit 1 ms residency 2 ms
                    }
                }
                system S on P {
                    tick 1 ms
                    task a wcet 1 ms period 5 ms deadline 1 ms pinned
                    task b wcet 3 ms period 20 ms deadline 3 ms offset 1 ms draws 200 mW on c after a
                    task c wcet 2 ms period 10 ms deadline 2 ms offset 6 ms
                    chain flow a -> b -> c reaction 30 ms
                }
                """);
        List<Slice> slices = new ArrayList<>(List.of(new Slice("c", 0, 1, 4, "b", 0, FAST)));
        for (int job = 0; job < 4; job++) {
            slices.add(new Slice("c", 0, 5 * job, 5 * job + 1, "a", job, FAST));
        }
        slices.addAll(List.of(new Slice("c", 0, 6, 8, "c", 0, FAST), new Slice("c", 0, 16, 18, "c", 1, FAST)));
        Schedule table = new Schedule(
                "S",
                "lp-dvfs",
                system.system().tick(),
                20,
                0.00183,
                0.001,
                slices,
                List.of(
                        new Sleep("c", 0, 11, 15, "off"),
                        new Sleep("c", 0, 18, 20, "off"),
                        new Sleep("c", null, 11, 15, "down")),
                null);
        return page(VerifiedTable.of(system, table, List.of()));
    }
}
