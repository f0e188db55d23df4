package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Builds small systems in milliseconds, megahertz and milliwatts. */
public final class Systems {
    private Systems() {}

    public static Rational ms(String value) {
        return Rational.parse(value).over(1000);
    }

    public static Rational us(long value) {
        return Rational.of(value, 1_000_000);
    }

    public static Rational mhz(long value) {
        return Rational.of(value * 1_000_000);
    }

    /** Takes pairs of frequency and power. */
    public static Cluster cluster(String name, int cores, int idle, int... table) {
        List<Level> levels = new ArrayList<>();
        for (int index = 0; index < table.length; index += 2) {
            levels.add(new Level(mhz(table[index]), Rational.of(table[index + 1], 1000)));
        }
        return Cluster.of(name, cores, Rational.of(idle, 1000), levels);
    }

    public static Cluster big(int cores) {
        return cluster(
                "big", cores, 70, 800, 327, 900, 392, 1000, 472, 1100, 562, 1200, 661, 1300, 742, 1400, 874, 1500, 1019,
                1600, 1142);
    }

    public static Cluster little(int cores) {
        return cluster("little", cores, 12, 250, 32, 300, 42, 400, 64, 500, 92, 600, 134);
    }

    public static Cluster cpu(int cores) {
        return cluster("cpu", cores, 0, 1000, 100);
    }

    /** The cluster with the paper's fitted curve in place of its levels. */
    public static Cluster ideal(Cluster cluster) {
        PowerCurve curve = cluster.name().equals("big")
                ? new PowerCurve(mhz(800), mhz(1600), ms("1063.9"), Rational.parse("2.2"), ms("95.9075"))
                : new PowerCurve(mhz(250), mhz(600), ms("1103.17"), Rational.parse("2.3034"), ms("18.3549"));
        return new Cluster(
                cluster.name(),
                cluster.cores(),
                cluster.idlePower(),
                cluster.performance(),
                cluster.sharedClock(),
                cluster.switchTime(),
                List.of(),
                curve);
    }

    public static Cluster clocked(Cluster cluster, boolean shared, Rational switchTime) {
        return new Cluster(
                cluster.name(),
                cluster.cores(),
                cluster.idlePower(),
                cluster.performance(),
                shared,
                switchTime,
                cluster.levels(),
                cluster.range());
    }

    public static Platform platform(Cluster... clusters) {
        return new Platform("P", List.of(clusters));
    }

    /** Takes tasks as "wcet period [deadline [offset]]", named t1, t2 and so on. Period 0 makes a single job. */
    public static TaskSystem system(Platform platform, String... tasks) {
        List<Task> list = new ArrayList<>();
        for (String task : tasks) {
            List<Rational> times =
                    Arrays.stream(task.trim().split(" +")).map(Systems::ms).toList();
            Rational deadline = times.get(Math.min(2, times.size() - 1));
            Rational offset = times.size() > 3 ? times.get(3) : Rational.ZERO;
            String name = "t" + (list.size() + 1);
            list.add(
                    times.get(1).signum() == 0
                            ? Task.single(name, times.get(0), offset, deadline)
                            : Task.periodic(name, times.get(0), times.get(1), deadline, offset));
        }
        return TaskSystem.of("S", platform, list);
    }

    public static TaskSystem withOverheads(TaskSystem system, Rational tick, Rational dispatch, Rational migration) {
        return new TaskSystem(system.name(), system.platform(), system.tasks(), tick, dispatch, migration);
    }

    public static TaskSystem plus(TaskSystem system, Task... tasks) {
        return system.withTasks(
                Stream.concat(system.tasks().stream(), Stream.of(tasks)).toList());
    }

    public static Task bound(Task task, String onlyOn, Map<String, Rational> takes) {
        return new Task(
                task.name(), task.kind(), task.wcet(), task.period(), task.deadline(), task.offset(), onlyOn, takes);
    }

    /** The table by the default method, verified once more. */
    public static Schedule table(TaskSystem system) {
        return table(system, Method.defaultFor(system.platform()));
    }

    public static Schedule table(TaskSystem system, Method method) {
        Outcome outcome = Scheduler.solve(system, method, null, Monitor.NONE);
        Schedule schedule = assertInstanceOf(Outcome.Solved.class, outcome, () -> outcome + " for " + system)
                .schedule();
        assertEquals(List.of(), Scheduler.verify(system, schedule).violations());
        return schedule;
    }

    public static Problem refusal(TaskSystem system, Method method) {
        return assertInstanceOf(Outcome.Refused.class, Scheduler.solve(system, method, null, Monitor.NONE))
                .problem();
    }

    public static Problem refusal(TaskSystem system) {
        return refusal(system, Method.defaultFor(system.platform()));
    }
}
