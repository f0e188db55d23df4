package org.hms.scheduler;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Seeded random systems, from light to overloaded, with the chosen features. */
public final class RandomSystems {
    /** What a system may have beyond periodic tasks with offsets and constrained deadlines. */
    public enum Feature {
        LONG_DEADLINES,
        SINGLE_JOBS,
        AFFINITIES,
        SHARED_CLOCKS,
        RANGES,
        OVERHEADS,
        SPORADIC_TASKS
    }

    private static final int[] PERIODS = {2, 4, 5, 10, 10, 20, 20};

    private final Random random;
    private final Set<Feature> features;

    public RandomSystems(long seed, Feature... features) {
        random = new Random(new Random(seed).nextLong() ^ (seed << 32));
        this.features = Set.of(features);
    }

    private boolean has(Feature feature, double chance) {
        return features.contains(feature) && random.nextDouble() < chance;
    }

    public Platform platform() {
        List<Cluster> clusters = new ArrayList<>();
        if (random.nextInt(3) == 0) {
            for (Cluster cluster : List.of(Systems.big(1 + random.nextInt(2)), Systems.little(1 + random.nextInt(3)))) {
                clusters.add(has(Feature.RANGES, 0.8) ? Systems.ideal(cluster) : cluster);
            }
        } else {
            for (int count = 1 + random.nextInt(3); count > 0; count--) {
                clusters.add(cluster("c" + count));
            }
        }
        clusters.replaceAll(cluster -> Systems.clocked(
                cluster,
                has(Feature.SHARED_CLOCKS, 0.8),
                Systems.us(has(Feature.OVERHEADS, 0.7) ? 5 + random.nextInt(60) : 0)));
        return new Platform("P", clusters);
    }

    private Cluster cluster(String name) {
        int idle = random.nextInt(20);
        int[] table = new int[2 + 2 * random.nextInt(4)];
        for (int index = 0; index < table.length; index += 2) {
            table[index] = (index == 0 ? 100 : table[index - 2]) + 50 * (1 + random.nextInt(10));
            table[index + 1] = (index == 0 ? idle : table[index - 1]) + 5 + random.nextInt(table[index] / 4);
        }
        Cluster plain = Systems.cluster(name, 1 + random.nextInt(3), idle, table);
        Rational performance = random.nextBoolean() ? Rational.ONE : Rational.of(30 + random.nextInt(70), 100);
        if (has(Feature.RANGES, 0.6)) {
            PowerCurve curve = new PowerCurve(
                    Systems.mhz(100),
                    plain.topFrequency(),
                    Rational.of(1 + random.nextInt(9), 10),
                    Rational.of(8 + random.nextInt(25), 10),
                    Rational.of(idle + 1 + random.nextInt(40), 1000));
            return new Cluster(
                    name, plain.cores(), plain.idlePower(), performance, false, Rational.ZERO, List.of(), curve);
        }
        return new Cluster(
                name, plain.cores(), plain.idlePower(), performance, false, Rational.ZERO, plain.levels(), null);
    }

    /** A system of up to so many tasks. About one in five is infeasible. */
    public TaskSystem system(int mostTasks) {
        Platform platform = platform();
        int count = 1 + random.nextInt(mostTasks);
        double load = (0.1 + 0.85 * random.nextDouble())
                * Math.min(platform.capacity().toDouble(), 0.7 * count)
                / count;
        boolean implicit = random.nextInt(5) == 0;
        List<Task> tasks = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            tasks.add(task("t" + index, platform, load * (0.1 + 1.8 * random.nextDouble()), implicit));
        }
        TaskSystem system = TaskSystem.of("S", platform, tasks);
        return features.contains(Feature.OVERHEADS)
                ? Systems.withOverheads(
                        system, Systems.us(1), Systems.us(random.nextInt(6)), Systems.us(random.nextInt(40)))
                : system;
    }

    private Task task(String name, Platform platform, double utilisation, boolean implicit) {
        int period = 1000 * PERIODS[random.nextInt(PERIODS.length)];
        int tenths = has(Feature.LONG_DEADLINES, 0.5) ? 11 + random.nextInt(20) : implicit ? 10 : 5 + random.nextInt(6);
        Rational deadline = Systems.us((long) period * tenths / 10);
        Rational wcet = Systems.us(1 + (long) (Math.min(utilisation, 0.095 * Math.min(10, tenths)) * period));
        Rational offset = Systems.us(random.nextBoolean() ? 0 : 500L * random.nextInt(50));
        Task task = Task.periodic(name, wcet, Systems.us(period), deadline, offset);
        if (has(Feature.SINGLE_JOBS, 0.3)) {
            task = Task.single(name, wcet, offset, deadline);
        } else if (has(Feature.SPORADIC_TASKS, 0.4)) {
            task = Task.sporadic(name, wcet, Systems.us(period), deadline);
        }
        Map<String, Rational> takes = new TreeMap<>();
        for (Cluster cluster : platform.clusters()) {
            if (has(Feature.AFFINITIES, 0.3)) {
                takes.put(cluster.name(), wcet.times(Rational.of(8 + random.nextInt(25), 10)));
            }
        }
        String onlyOn = has(Feature.AFFINITIES, 0.15)
                ? platform.clusters()
                        .get(random.nextInt(platform.clusters().size()))
                        .name()
                : null;
        return Systems.bound(task, onlyOn, takes);
    }
}
