package org.hms.scheduler.internal.overheads;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Progression;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/**
 * Tables with no migration and no frequency change: each task has one core, and each core one level. They are the best
 * when overheads are large, and a last resort when ticks are coarse. From the top levels it descends one cluster at a
 * time while the tasks still pack, then lowers each clock on its own.
 */
public final class Partitioner {
    private static final int RANGE_LEVELS = 24;
    /** The search stops improving after simulating this many jobs. */
    private static final long MOST_EFFORT = 1_500_000;

    private static final class Core {
        final int cluster;
        final int number;
        final List<CoreSimulation.Jobs> tasks = new ArrayList<>();
        int level;
        double load;

        Core(int cluster, int number, int level) {
            this.cluster = cluster;
            this.number = number;
            this.level = level;
        }
    }

    private final TaskSystem system;
    private final Speeds speeds;
    private final Budget budget;
    private final List<Cluster> clusters;
    /** By cluster, from the most efficient level up. */
    private final List<List<Level>> levels = new ArrayList<>();

    private final List<CoreSimulation.Jobs> densestFirst = new ArrayList<>();
    private final long horizon;
    private final long dispatch;
    private long effort;

    private Partitioner(TaskSystem system, Budget budget) {
        this.system = system;
        this.budget = budget;
        speeds = new Speeds(system, system.tick());
        clusters = system.platform().clusters();
        horizon = Workload.horizonTicks(system);
        dispatch = system.dispatch()
                .over(system.tick())
                .min(Rational.of(horizon))
                .ceil()
                .longValueExact();
        for (Cluster cluster : clusters) {
            Rational efficient = speeds.ladder(levels.size()).frequency(0);
            levels.add(SpeedLadder.evenLevels(system.platform(), cluster, RANGE_LEVELS).stream()
                    .filter(level -> !level.frequency().isLessThan(efficient))
                    .toList());
        }
        IntStream.range(0, system.tasks().size()).forEach(task -> densestFirst.add(jobs(task)));
        densestFirst.sort(Comparator.comparing((CoreSimulation.Jobs jobs) ->
                        system.tasks().get(jobs.task()).density())
                .reversed());
    }

    /** The best table that the search finds, if any. */
    public static Optional<List<Slice>> plan(TaskSystem system, Budget budget) {
        return new Partitioner(system, budget).search();
    }

    private CoreSimulation.Jobs jobs(int index) {
        Task task = system.tasks().get(index);
        Rational seconds = system.horizon();
        int count = task.kind() == Task.Kind.SINGLE
                ? 1
                : seconds.over(task.period()).floor().intValueExact();
        Rational offset = task.offset()
                .minus(seconds.times(Rational.of(task.offset().over(seconds).floor())))
                .over(system.tick());
        Progression releases = new Progression(offset, task.period().over(system.tick()));
        Progression dues = new Progression(
                offset.plus(task.deadline().min(seconds).over(system.tick())),
                task.period().over(system.tick()));
        return new CoreSimulation.Jobs(
                index,
                IntStream.range(0, count)
                        .mapToLong(job -> releases.ceil(job) % horizon)
                        .toArray(),
                IntStream.range(0, count)
                        .mapToLong(job -> dues.floor(job) - releases.ceil(job))
                        .toArray());
    }

    private Optional<List<Slice>> search() {
        int[] level = levels.stream().mapToInt(own -> own.size() - 1).toArray();
        List<Core> current = pack(level);
        List<Core> best = current;
        while (current != null && effort < MOST_EFFORT && !budget.isSpent()) {
            current = null;
            int lowered = -1;
            for (int cluster = 0; cluster < level.length; cluster++) {
                int[] trial = level.clone();
                List<Core> cores = trial[cluster]-- > 0 ? pack(trial) : null;
                if (cores != null && (current == null || energy(cores) < energy(current))) {
                    current = cores;
                    lowered = cluster;
                }
            }
            if (current != null && best != null) {
                level[lowered]--;
                best = energy(current) < energy(best) ? current : best;
            }
        }
        return Optional.ofNullable(best).map(this::slices);
    }

    private @Nullable List<Core> pack(int[] level) {
        List<Core> best = null;
        for (boolean balance : new boolean[] {true, false}) {
            List<Core> cores = new ArrayList<>();
            for (int cluster = 0; cluster < level.length; cluster++) {
                for (int core = 0; core < speeds.cores(cluster); core++) {
                    cores.add(new Core(cluster, core, level[cluster]));
                }
            }
            if ((best == null || effort < MOST_EFFORT / 10)
                    && densestFirst.stream().allMatch(task -> assign(task, cores, balance))) {
                lowerClocks(cores);
                best = best == null || energy(cores) < energy(best) ? cores : best;
            }
        }
        return best;
    }

    /** Puts the task where it costs least and fits: on the emptiest such core to balance, else on the fullest. */
    private boolean assign(CoreSimulation.Jobs task, List<Core> cores, boolean balance) {
        List<Core> choices = new ArrayList<>(cores);
        choices.removeIf(
                core -> speeds.gain(task.task(), core.cluster) == 0 || core.load + load(task, core) > 1 + 1e-9);
        choices.sort(Comparator.<Core>comparingDouble(core -> load(task, core) * power(core))
                .thenComparingDouble(core -> balance ? core.load : -core.load));
        for (Core core : choices) {
            core.tasks.add(task);
            if (simulate(core).isPresent()) {
                core.load += load(task, core);
                return true;
            }
            core.tasks.remove(core.tasks.size() - 1);
        }
        return false;
    }

    private void lowerClocks(List<Core> cores) {
        Map<Integer, List<Core>> clocks = new TreeMap<>();
        cores.stream()
                .filter(core -> !core.tasks.isEmpty())
                .forEach(core -> clocks.computeIfAbsent(
                                core.cluster
                                        + (clusters.get(core.cluster).sharedClock()
                                                ? 0
                                                : core.number * clusters.size()),
                                key -> new ArrayList<>())
                        .add(core));
        for (List<Core> clock : clocks.values()) {
            int best = clock.get(0).level;
            double least = energy(clock);
            for (int level = best - 1; level >= 0; level--) {
                setLevel(clock, level);
                if (clock.stream()
                        .anyMatch(
                                core -> load(core) > 1 + 1e-9 || simulate(core).isEmpty())) {
                    break;
                }
                best = energy(clock) < least ? level : best;
                least = Math.min(least, energy(clock));
            }
            setLevel(clock, best);
        }
    }

    private static void setLevel(List<Core> clock, int level) {
        clock.forEach(core -> core.level = level);
    }

    private Level level(Core core) {
        return levels.get(core.cluster).get(core.level);
    }

    private double power(Core core) {
        return level(core).power().toDouble()
                - clusters.get(core.cluster).idlePower().toDouble();
    }

    private double load(CoreSimulation.Jobs task, Core core) {
        double ratio = level(core).frequency().toDouble()
                / clusters.get(core.cluster).topFrequency().toDouble();
        return task.release().length
                * (speeds.work(task.task()) / speeds.gain(task.task(), core.cluster) / ratio + dispatch)
                / horizon;
    }

    private double load(Core core) {
        return core.tasks.stream().mapToDouble(task -> load(task, core)).sum();
    }

    private double energy(List<Core> cores) {
        return cores.stream().mapToDouble(core -> load(core) * power(core)).sum();
    }

    private Optional<List<CoreSimulation.Stay>> simulate(Core core) {
        budget.check();
        effort += core.tasks.stream().mapToLong(task -> task.release().length).sum();
        IntToLongFunction ticks = task -> speeds.exactWork(task)
                .over(speeds.exactSpeed(task, core.cluster, level(core).frequency()))
                .ceil()
                .longValueExact();
        return CoreSimulation.run(core.tasks, ticks, horizon, dispatch);
    }

    private List<Slice> slices(List<Core> cores) {
        List<Slice> slices = new ArrayList<>();
        for (Core core : cores) {
            for (CoreSimulation.Stay stay : core.tasks.isEmpty()
                    ? List.<CoreSimulation.Stay>of()
                    : simulate(core).orElseThrow()) {
                slices.add(new Slice(
                        clusters.get(core.cluster).name(),
                        core.number,
                        stay.start(),
                        stay.end(),
                        system.tasks().get(stay.task()).name(),
                        stay.job(),
                        level(core).frequency()));
            }
        }
        return slices;
    }
}
