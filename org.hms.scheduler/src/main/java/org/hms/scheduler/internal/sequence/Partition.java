package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;

/**
 * Anneals a core for each task and a level for each cluster, on loads alone. No core may be too full, and no path of precedences too long
 * for its deadline. A step costs far less than one on a timetable, so this packs a few heavy tasks much better. It is a guide and no proof.
 */
final class Partition {
    /** With more tasks a greedy packing is tight enough. */
    private static final int MOST_TASKS = 48;

    private static final int STEPS_PER_TASK = 300;

    /** How full a core and a window may be, in turn. Jobs get in each other's way, so the fullest plans often have no table. */
    private static final double[] FULLNESS = {0.99, 0.96, 0.92, 0.86};

    private static final int RUNS = 8;

    /** The first and the last temperature, as parts of the energy. */
    private static final double HOT = 0.05;

    private static final double COLD = 0.001;

    /** Each part by which a core or a window is too full counts as so many such parts of the energy. */
    private static final double PENALTY = 1;

    private final Instance instance;
    private final Chip chip;
    private final Packing packing;
    private final SplittableRandom random = new SplittableRandom(0);

    /** Each task follows those that it awaits. */
    private final int[] order;

    private final int[] levels;
    private final int[] cores;
    private final double[] ticks;
    private final double[] energy;
    private final double[] load;
    private final double[] end;

    /** Of the last {@link #measure}. */
    private double excess;

    private Partition(SearchSpace space, Packing packing) {
        this.packing = packing;
        instance = space.instance();
        chip = instance.chip;
        order = IntStream.range(0, instance.tasks())
                .boxed()
                .sorted(Comparator.comparingLong(task -> space.earliest()[instance.firstJob[task]]))
                .mapToInt(Integer::intValue)
                .toArray();
        levels = new int[chip.clusters];
        cores = new int[order.length];
        ticks = new double[order.length];
        energy = new double[order.length];
        end = new double[order.length];
        load = new double[chip.cores];
    }

    static boolean suits(Instance instance) {
        return instance.tasks() <= MOST_TASKS;
    }

    /** Plans near the greedy one that spreads the tasks at some levels, the cheapest first. There are none if that does not fit. */
    static List<Packing.Plan> near(SearchSpace space, Packing packing, int[] levels, Budget budget) {
        Packing.Plan start = packing.plan(levels, true);
        if (!suits(space.instance()) || start.energy() == Double.POSITIVE_INFINITY) {
            return List.of();
        }
        Partition partition = new Partition(space, packing);
        Map<Double, Packing.Plan> found = new TreeMap<>();
        for (int run = 0; run < RUNS && !budget.isSpent(); run++) {
            partition
                    .anneal(start, FULLNESS[run % FULLNESS.length])
                    .ifPresent(plan -> found.putIfAbsent(plan.energy(), plan));
        }
        return List.copyOf(found.values());
    }

    private Optional<Packing.Plan> anneal(Packing.Plan start, double full) {
        Arrays.setAll(levels, cluster -> Math.max(0, start.levels()[cluster]));
        for (int task = 0; task < cores.length; task++) {
            put(task, start.cores()[task] == Packing.NO_CORE ? someCore(task) : start.cores()[task]);
        }
        double scale = Math.abs(start.energy());
        double cost = measure(full) + PENALTY * scale * excess;
        Packing.Plan best = null;
        int steps = STEPS_PER_TASK * cores.length;
        double temperature = HOT * scale;
        double cooling = StrictMath.pow(COLD / HOT, 1.0 / steps);
        for (int step = 0; step < steps; step++, temperature *= cooling) {
            int task = random.nextInt(cores.length);
            int other = random.nextBoolean() ? task : random.nextInt(cores.length);
            int core = cores[task];
            int otherCore = cores[other];
            int cluster = random.nextInt(chip.clusters);
            int level = levels[cluster];
            if (random.nextInt(8) == 0) {
                setLevel(cluster, Math.max(0, Math.min(chip.top(cluster), level + (random.nextBoolean() ? 1 : -1))));
            }
            put(other, core);
            put(task, other == task ? someCore(task) : otherCore);
            double own = measure(full);
            double changed = own + PENALTY * scale * excess;
            if (changed <= cost || changed <= cost - temperature * StrictMath.log(random.nextDouble())) {
                cost = changed;
                best = excess == 0 && (best == null || own < best.energy())
                        ? new Packing.Plan(levels.clone(), cores.clone(), own)
                        : best;
            } else {
                setLevel(cluster, level);
                put(other, otherCore);
                put(task, core);
            }
        }
        return Optional.ofNullable(best);
    }

    private int someCore(int task) {
        int core = random.nextInt(chip.cores);
        while (!instance.demands[task].mayUse(core)) {
            core = random.nextInt(chip.cores);
        }
        return core;
    }

    private void setLevel(int cluster, int level) {
        if (levels[cluster] != level) {
            levels[cluster] = level;
            for (int task = 0; task < cores.length; task++) {
                if (chip.clusterOf[cores[task]] == cluster) {
                    put(task, cores[task]);
                }
            }
        }
    }

    private void put(int task, int core) {
        cores[task] = core;
        ticks[task] = packing.ticks(task, core, levels);
        energy[task] = packing.energy(task, core, levels) * instance.count(task);
    }

    /** The energy, as a {@link Packing.Plan} counts it. */
    private double measure(double full) {
        Arrays.fill(load, 0);
        double sum = 0;
        excess = 0;
        for (int task : order) {
            int job = instance.firstJob[task];
            double start = instance.release[job];
            for (Precedences.Edge edge : instance.precedences.into[job]) {
                int earlier = instance.taskOf[edge.earlier()];
                if (edge.earlier() == instance.firstJob[earlier] && edge.shift() >= 0) {
                    start = Math.max(start, end[earlier] + edge.shift());
                }
            }
            end[task] = start + ticks[task];
            excess += Math.max(
                    0, (end[task] - instance.release[job]) / (instance.due[job] - instance.release[job]) - full);
            load[cores[task]] += ticks[task] * instance.count(task) / instance.horizon;
            sum += energy[task];
        }
        for (double each : load) {
            excess += Math.max(0, each - full);
        }
        return sum + packing.awake(load);
    }
}
