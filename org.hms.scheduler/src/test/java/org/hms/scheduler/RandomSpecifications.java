package org.hms.scheduler;

import static org.hms.scheduler.Systems.cluster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Seeded specifications that mix every rule with clocks, overheads, offsets, single jobs and sleeps. */
public final class RandomSpecifications {
    private static final Rational MS = Systems.ms("1");

    private final Random random;

    public RandomSpecifications(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private int pick(int... values) {
        return values[random.nextInt(values.length)];
    }

    /** At most six ticks of 1 ms, two cores and four jobs, with windows of at most four ticks. */
    public Specification tiny() {
        Rational switchTime = chance(0.25) ? MS.times(pick(1, 2, 3)).over(2) : Rational.ZERO;
        List<Cluster> clusters =
                switch (random.nextInt(3)) {
                    case 0 -> List.of(Systems.clocked(cluster("cpu", 1, 20, 500, 70, 1000, 260), false, switchTime));
                    case 1 ->
                        List.of(Systems.clocked(cluster("cpu", 2, 20, 500, 70, 1000, 260), chance(0.6), switchTime));
                    default ->
                        List.of(
                                Systems.clocked(cluster("cpu", 1, 40, 500, 150, 1000, 400), false, switchTime),
                                cluster("slow", 1, 10, 500, 60));
                };
        List<Task> tasks = new ArrayList<>();
        for (int jobs = 0; jobs < 3; ) {
            int period = jobs == 0 ? pick(3, 6) : pick(3, 6, 6, 0);
            int deadline = 1 + random.nextInt(4);
            Rational wcet =
                    MS.times(1 + random.nextInt(Math.max(1, deadline * 4 / 3))).over(2);
            String name = "t" + tasks.size();
            tasks.add(
                    period == 0
                            ? Task.single(name, wcet, MS.times(random.nextInt(7 - deadline)), MS.times(deadline))
                            : Task.periodic(
                                    name,
                                    wcet,
                                    MS.times(period),
                                    MS.times(deadline),
                                    MS.times(chance(0.5) ? random.nextInt(8) : 0)));
            jobs += period == 3 ? 2 : 1;
        }
        TaskSystem system = new TaskSystem(
                "S",
                new Platform("P", clusters),
                tasks,
                MS,
                chance(0.2) ? MS.over(4) : Rational.ZERO,
                chance(0.2) ? MS.over(2) : Rational.ZERO);
        return withRules(system, MS, 1).build();
    }

    /** Up to eight tasks and some dozens of jobs, on a tick of 1 us or so. */
    public Specification small() {
        List<Cluster> clusters = new ArrayList<>();
        for (Cluster cluster : List.of(Systems.big(pick(1, 1, 2, 3)), Systems.little(pick(1, 2, 4)))
                .subList(0, pick(1, 2, 2))) {
            clusters.add(Systems.clocked(
                    chance(0.1) ? Systems.ideal(cluster) : cluster,
                    chance(0.5),
                    chance(0.5) ? Systems.us(pick(5, 40, 300)) : Rational.ZERO));
        }
        Platform platform = new Platform("P", clusters);
        int count = 2 + random.nextInt(7);
        double load = (0.1 + 0.5 * random.nextDouble()) * platform.capacity().toDouble() / count;
        List<Task> tasks = new ArrayList<>();
        while (tasks.size() < count) {
            Rational period = chance(0.1) ? Rational.of(1, 300) : MS.times(pick(2, 4, 5, 10, 10, 20));
            Rational deadline =
                    chance(0.6) ? period : period.times(pick(5, 7, 9, 15, 25)).over(10);
            Rational wcet = Systems.us(1
                    + (long) (Math.min(0.7, 2 * load * random.nextDouble())
                            * period.min(deadline).toDouble()
                            * 1e6));
            Rational offset = chance(0.3) ? Systems.us(random.nextInt(30_000)) : Rational.ZERO;
            String name = "t" + tasks.size();
            Task task = chance(0.1)
                    ? Task.single(name, wcet, offset, deadline)
                    : chance(0.05)
                            ? Task.sporadic(name, wcet.over(4), period, deadline)
                            : Task.periodic(name, wcet, period, deadline, offset);
            tasks.add(Systems.bound(
                    task,
                    chance(0.15) ? "big" : null,
                    clusters.size() > 1 && chance(0.15) ? Map.of("little", wcet.times(2)) : Map.of()));
        }
        TaskSystem system = new TaskSystem(
                "S",
                platform,
                tasks,
                Systems.us(pick(1, 1, 1, 10, 100)),
                Systems.us(pick(0, 0, 2, 15)),
                Systems.us(pick(0, 0, 20)));
        return withRules(system, Systems.us(250), 8).build();
    }

    /** The same with interrupts, a margin, typical times, waits, devices, needed frequencies and longest sleeps. */
    public Specification product() {
        Specification plain = small();
        List<Task> tasks = plain.tasks().stream()
                .map(task -> task.scaled(Rational.of(2, 3)))
                .toList();
        Specification.Builder builder = plain.withTasks(tasks).toBuilder().margin(Rational.of(pick(0, 0, 5, 10), 100));
        List<Device.Forbidden> forbidden = new ArrayList<>();
        for (Part.Power part : plain.parts(Part.Power.class)) {
            ClusterPower power = part.power();
            Stream.concat(power.coreSleeps().stream(), power.clusterSleeps().stream())
                    .filter(state -> chance(0.5))
                    .forEach(state -> forbidden.add(new Device.Forbidden(part.cluster(), state.name())));
            List<SleepState> ofCore = new ArrayList<>(
                    power.coreSleeps().stream().map(this::limited).toList());
            ofCore.addAll(
                    chance(0.5)
                            ? List.of(new SleepState(
                                    "doze", Systems.ms("9"), Rational.ZERO, Systems.us(5), Systems.us(20)))
                            : List.of());
            builder.power(
                    part.cluster(),
                    new ClusterPower(
                            power.base(),
                            ofCore,
                            power.clusterSleeps().stream().map(this::limited).toList()));
        }
        builder.add(new Device("spi", Systems.ms("3"), forbidden));
        boolean typical = chance(0.5);
        List<Task> timed =
                tasks.stream().filter(task -> task.kind() != Task.Kind.SPORADIC).toList();
        for (int index = 0; index < timed.size(); index++) {
            Task task = timed.get(index);
            if (typical && chance(0.8)) {
                builder.typical(task.name(), Rational.of(pick(25, 40, 60, 100), 100));
            }
            if (chance(0.15)) {
                builder.add(new Rule(
                        chance(0.5) ? Rule.NEEDS : Rule.NEEDS_EXACTLY,
                        task.name(),
                        null,
                        Systems.mhz(pick(800, 1100, 1600))));
            }
            timed.subList(index + 1, timed.size()).stream()
                    .filter(later -> later.period().equals(task.period()) && chance(0.5))
                    .findFirst()
                    .ifPresent(later -> builder.waits(
                            later.name(), task.name(), Systems.us(pick(0, 35, 300, 900)), chance(0.7) ? "spi" : null));
        }
        for (int count = timed.size() < tasks.size() ? 0 : pick(0, 1, 1, 2, 3); count > 0; count--) {
            Cluster cluster = plain.platform()
                    .clusters()
                    .get(random.nextInt(plain.platform().clusters().size()));
            Rational gap = Systems.us(pick(333, 1000, 7000, 100_000));
            builder.add(new Interrupt(
                    "i" + count,
                    Systems.us(pick(5, 13, 40)).over(pick(1, 3)),
                    gap,
                    gap.over(pick(1, 1, 3)),
                    pick(0, 1),
                    new Audit.Core(cluster.name(), random.nextInt(cluster.cores())),
                    null));
        }
        return builder.build();
    }

    private SleepState limited(SleepState state) {
        return new SleepState(
                state.name(),
                state.power(),
                state.entry(),
                state.exit(),
                state.residency(),
                chance(0.4) ? Systems.us(pick(500, 1300, 4000)) : null);
    }

    private Specification.Builder withRules(TaskSystem system, Rational unit, int chainScale) {
        Specification.Builder builder = Specification.builder(system);
        List<String> timed = new ArrayList<>();
        for (Task task : system.tasks()) {
            String name = task.name();
            if (chance(0.25)) {
                builder.pinned(name);
            }
            if (chance(0.1)
                    && (task.onlyOn() != null || system.platform().clusters().size() == 1)) {
                builder.core(
                        name, random.nextInt(system.platform().clusters().get(0).cores()));
            }
            if (chance(0.15)) {
                builder.draws(
                        name, system.platform().clusters().get(0).name(), Rational.of(pick(100, 300, 1500), 1000));
            }
            if (task.kind() != Task.Kind.SPORADIC) {
                addTimedRules(builder, name, timed, unit);
                timed.add(name);
            }
        }
        if (timed.size() > 1 && chance(0.4)) {
            Collections.shuffle(timed, random);
            builder.chain("flow", timed.subList(0, Math.min(timed.size(), pick(2, 3))));
            builder.add(
                    chance(0.5)
                            ? new Rule(Rule.REACTION, "flow", null, unit.times(chainScale * (8L + random.nextInt(10))))
                            : new Rule(Rule.AGE, "flow", null, unit.times(chainScale * (3L + random.nextInt(8)))));
        }
        for (Cluster cluster : chance(0.4) ? system.platform().clusters() : List.<Cluster>of()) {
            SleepState core =
                    new SleepState("off", Rational.of(pick(0, 5), 1000), unit.times(pick(0, 1)), unit, unit.times(2));
            SleepState own = new SleepState("down", Rational.of(5, 1000), unit, unit, unit.times(pick(2, 3, 4)));
            builder.power(
                    cluster.name(),
                    new ClusterPower(
                            Rational.of(pick(30, 200), 1000),
                            chance(0.8) ? List.of(core) : List.of(),
                            chance(0.7) ? List.of(own) : List.of()));
        }
        return builder;
    }

    private void addTimedRules(Specification.Builder builder, String task, List<String> earlier, Rational unit) {
        if (chance(0.3)) {
            builder.nonpreemptive(task);
        }
        if (chance(0.25)) {
            builder.uses(task, "bus");
        }
        if (chance(0.2)) {
            builder.startJitter(task, unit.times(pick(0, 0, 1)));
        }
        if (chance(0.3) && !earlier.isEmpty()) {
            builder.after(task, earlier.get(random.nextInt(earlier.size())));
        }
    }
}
