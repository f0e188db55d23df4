package org.hms.scheduler;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * Seeded specifications that are known to have a table, and hardly any other. The slices are drawn first. Then the jobs
 * grow, the deadlines shrink and rules are added for as long as the verifier accepts those slices.
 */
public final class PlantedTables {
    /** A specification with one of its valid tables. */
    public record Planted(Specification specification, List<Slice> slices) {
        public double energy() {
            return Tables.energy(specification, slices);
        }

        public Rational tick() {
            return specification.system().tick();
        }
    }

    private static final Rational MS = Systems.ms("1");
    private static final Rational STEP = MS.over(4);

    private final Random random;
    private final List<Slice> slices = new ArrayList<>();
    private Specification specification;
    private int horizon;

    private PlantedTables(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
    }

    /** So many seeds, or as {@code -Drules.runs=N -Drules.seed=S} say. */
    public static List<Planted> sample(int usual) {
        long first = Long.getLong("rules.seed", 0);
        return LongStream.range(first, first + Long.getLong("rules.runs", usual))
                .mapToObj(seed -> new PlantedTables(seed).plant(false))
                .toList();
    }

    /** The same with interrupts, margins, waits and needed frequencies. */
    public static List<Planted> products(int usual) {
        long first = Long.getLong("rules.seed", 0);
        return LongStream.range(first, first + Long.getLong("rules.runs", usual))
                .mapToObj(seed -> new PlantedTables(seed).plant(true))
                .toList();
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private int pick(int... values) {
        return values[random.nextInt(values.length)];
    }

    private Planted plant(boolean product) {
        do {
            draw();
        } while (!holds(specification));
        if (product) {
            tryRule(0.4, builder -> builder.margin(Rational.of(pick(10, 25), 100)));
            specification
                    .platform()
                    .clusters()
                    .forEach(cluster -> IntStream.range(0, cluster.cores())
                            .forEach(core -> tryRule(
                                    0.6,
                                    builder -> builder.add(new Interrupt(
                                            cluster.name() + core,
                                            STEP.over(pick(1, 2, 3)),
                                            MS.times(pick(2, 3, 20)),
                                            MS.times(2),
                                            0,
                                            new Audit.Core(cluster.name(), core),
                                            null)))));
        }
        IntStream.range(0, specification.system().tasks().size()).forEach(this::tighten);
        addRules();
        if (product) {
            addWaitsAndNeeds();
        }
        specification.system().platform().clusters().forEach(this::addPower);
        return new Planted(specification, List.copyOf(slices));
    }

    private Audit audit(Specification candidate) {
        return Verifier.measure(candidate, slices, List.of());
    }

    private boolean holds(Specification candidate) {
        return candidate.horizon().equals(MS.times(horizon)) && audit(candidate).isValid();
    }

    private boolean adopt(Specification candidate) {
        boolean holds = holds(candidate);
        specification = holds ? candidate : specification;
        return holds;
    }

    private void draw() {
        horizon = pick(4, 6, 6, 8);
        slices.clear();
        Rational switchTime = chance(0.3) ? STEP.times(pick(1, 2, 4, 6)) : Rational.ZERO;
        List<Cluster> clusters = new ArrayList<>(List.of(Systems.clocked(
                Systems.cluster("cpu", pick(1, 2, 2, 3), 20, 500, pick(30, 70, 200), 1000, 260),
                chance(0.4),
                switchTime)));
        if (chance(0.4)) {
            clusters.add(Systems.cluster("slow", 1, 10, 500, 60));
        }
        List<Task> tasks = new ArrayList<>();
        for (int count = pick(1, 2, 2, 3, 3, 4); tasks.size() < count; ) {
            int jobs = pick(1, 1, 1, 2, 2, 3);
            String name = "t" + tasks.size();
            Rational offset =
                    MS.times(chance(0.3) ? 0 : random.nextInt(2 * horizon)).over(chance(0.2) ? 2 : 1);
            Task task = jobs == 1 && chance(0.3) && offset.isLessThan(MS.times(horizon))
                    ? Task.single(name, STEP, offset, MS.times(horizon).minus(offset))
                    : Task.periodic(
                            name,
                            STEP,
                            MS.times(horizon).over(jobs),
                            MS.times(horizon).times(pick(2, 2, 3, 4)).over(2L * jobs),
                            offset);
            tasks.add(Systems.bound(
                    task,
                    chance(0.15) ? "cpu" : null,
                    clusters.size() > 1 && chance(0.2)
                            ? Map.of("slow", MS.times(pick(1, 3)).over(2))
                            : Map.of()));
            IntStream.range(0, jobs).forEach(job -> drawJob(task, job, clusters));
        }
        specification = Specification.of(new TaskSystem(
                "S",
                new Platform("P", clusters),
                tasks,
                MS,
                chance(0.25) ? STEP : Rational.ZERO,
                chance(0.25) ? MS.over(2) : Rational.ZERO));
    }

    private void drawJob(Task task, int job, List<Cluster> clusters) {
        long release = task.release(job).over(MS).ceil().longValueExact();
        long due = task.release(job).plus(task.deadline()).over(MS).floor().longValueExact();
        long time = release + random.nextInt((int) Math.max(1, due - release));
        for (int pieces = pick(1, 1, 2, 3); pieces > 0 && time < due; pieces--) {
            Cluster cluster = clusters.get(random.nextInt(clusters.size()));
            long start = time % horizon;
            long length = Math.min(pick(1, 1, 2, 3), Math.min(due - time, horizon - start));
            Rational frequency = chance(0.6)
                    ? cluster.topFrequency()
                    : cluster.levels().get(0).frequency();
            slices.add(new Slice(
                    cluster.name(),
                    random.nextInt(cluster.cores()),
                    start,
                    start + length,
                    task.name(),
                    job,
                    frequency));
            time += length + pick(0, 0, 1, 2);
        }
    }

    private void tighten(int index) {
        change(index, task -> task.withWcet(task.wcet().plus(STEP)));
        if (chance(0.7)) {
            change(index, task -> task.withTiming(task.period(), task.deadline().minus(STEP), task.offset()));
        }
    }

    private void change(int index, UnaryOperator<Task> step) {
        List<Task> tasks = new ArrayList<>(specification.system().tasks());
        do {
            tasks.set(index, step.apply(tasks.get(index)));
        } while (tasks.get(index).wcet().isLessThan(MS.times(horizon))
                && adopt(specification.withSystem(specification.system().withTasks(tasks))));
    }

    private void tryRule(double probability, UnaryOperator<Specification.Builder> rule) {
        if (chance(probability)) {
            adopt(rule.apply(specification.toBuilder()).build());
        }
    }

    private void addRules() {
        TaskSystem system = specification.system();
        List<String> names =
                new ArrayList<>(system.tasks().stream().map(Task::name).toList());
        for (Task task : system.tasks()) {
            String name = task.name();
            tryRule(0.6, builder -> builder.nonpreemptive(name));
            tryRule(0.5, builder -> builder.pinned(name));
            tryRule(0.5, builder -> builder.uses(name, "bus"));
            tryRule(
                    task.onlyOn() != null || system.platform().clusters().size() == 1 ? 0.4 : 0,
                    builder -> builder.core(
                            name,
                            random.nextInt(system.platform().clusters().get(0).cores())));
            tryRule(
                    task.kind() == Task.Kind.PERIODIC ? 0.5 : 0,
                    builder -> builder.startJitter(
                            name, audit(specification).startJitter().get(name)));
            names.forEach(other -> tryRule(0.6, builder -> builder.after(name, other)));
            tryRule(0.2, builder -> builder.draws(name, "cpu", Rational.of(pick(20, 100, 900), 1000)));
        }
        if (chance(0.6)) {
            Collections.shuffle(names, random);
            tryRule(1, builder -> builder.chain("flow", names.subList(0, Math.min(names.size(), pick(2, 3)))));
            Audit.Latency latency = audit(specification).chains().get(0);
            tryRule(0.7, builder -> builder.reaction("flow", MS.times(latency.reactionTicks())));
            tryRule(0.7, builder -> builder.age("flow", MS.times(latency.ageTicks())));
        }
    }

    private void addWaitsAndNeeds() {
        tryRule(1, builder -> builder.add(new Device("spi", MS, List.of())));
        for (Task task : specification.tasks()) {
            tryRule(
                    0.5,
                    builder -> builder.add(new Rule(
                            chance(0.5) ? Rule.NEEDS : Rule.NEEDS_EXACTLY,
                            task.name(),
                            null,
                            Systems.mhz(pick(500, 1000)))));
            String device = chance(0.7) ? "spi" : null;
            specification.tasks().stream()
                    .filter(later -> later.period().equals(task.period()) && chance(0.6))
                    .findFirst()
                    .ifPresent(later -> {
                        Specification before = specification;
                        int steps = 1;
                        while (adopt(before.toBuilder()
                                .waits(later.name(), task.name(), STEP.times(steps), device)
                                .build())) {
                            steps++;
                        }
                    });
        }
    }

    private void addPower(Cluster cluster) {
        List<SleepState> ofCore = List.of(state("doze", 8, pick(0, 1)), state("off", 0, pick(2, 3)));
        List<SleepState> own = List.of(state("down", 5, pick(1, 2, 4)));
        tryRule(
                0.4,
                builder -> builder.power(
                        cluster.name(),
                        new ClusterPower(
                                Rational.of(pick(30, 200), 1000),
                                ofCore.subList(pick(0, 1, 2), 2),
                                own.subList(pick(0, 0, 1), 1))));
    }

    private SleepState state(String name, int milliwatts, int residency) {
        return new SleepState(
                name,
                Rational.of(milliwatts, 1000),
                Rational.ZERO,
                MS.times(residency).over(pick(1, 2)),
                MS.times(residency));
    }
}
