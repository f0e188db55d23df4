package org.hms.scheduler.internal.exhaustive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.IdleCost;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * Considers every table of one horizon for a system with few ticks, and so finds the least energy or proves that there is no table.
 *
 * <p>Each task and each cluster is an {@link Automaton} over the ticks. {@link Multipliers} gives every partial table a
 * lower bound, and a {@link Beam} searches their product, ever wider until it has dropped nothing that could have won.
 * The time is exponential at worst, so the effort is limited; the result says whether the search was complete. Work and
 * rules are whole numbers here, so "no table" is exact. Energies are doubles, so "least" holds to a part in 10^9.
 */
public final class ExhaustiveSearch {
    /**
     * @param slices a table of less energy than was known, if one was found
     * @param complete whether no table has less energy than the better of the two, or none exists if there is neither
     */
    public record Finding(Optional<List<Slice>> slices, boolean complete) {}

    /** Beyond these the states are too many in all but trivial systems. */
    private static final int MOST_TICKS = 120;

    private static final int MOST_TASKS = 8;
    private static final int MOST_CORES = 6;

    /** The beam's widths, in turn. The last one's paths fit a 1 GB heap. */
    private static final int[] WIDTHS = {200, 2_000, 15_000, 60_000};

    /** The widest beam runs only if the one before kept every path within this part of the excess to beat. */
    private static final double WITHIN_REACH = 0.3;

    /** All beams together stop after so many steps, which take one or two seconds. */
    private static final long MOST_EFFORT = 100_000_000;

    /** The multipliers get so many passes over an edge, in at most so many rounds. */
    private static final long PRICING_EFFORT = 30_000_000;

    /** The bound hardly rises after this many. */
    private static final int MOST_ROUNDS = 1000;

    /** A table must save this part of the energy to count as better. */
    private static final double BETTER = 1e-9;

    private final Product product;
    private final Instance instance;
    private final Monitor monitor;
    private Optional<List<Slice>> slices = Optional.empty();
    private long effort;

    private ExhaustiveSearch(Product product, Monitor monitor) {
        this.product = product;
        this.monitor = monitor;
        instance = product.grid().instance;
    }

    /** Whether the system is small enough to try. */
    public static boolean mayServe(Specification system) {
        return system.tasks().size() <= MOST_TASKS
                && !system.horizon().over(system.tick()).isMoreThan(Rational.of(MOST_TICKS))
                && system.platform().clusters().stream()
                                .mapToInt(cluster ->
                                        Math.min(cluster.cores(), system.tasks().size()))
                                .sum()
                        <= MOST_CORES;
    }

    /**
     * @param known the energy of the best table so far in joules, or infinity
     * @param anyTable whether to stop at the first table
     */
    public static Finding run(Instance instance, double known, boolean anyTable, Monitor monitor) {
        long[] earliest = instance.release.clone();
        long[] latest = instance.due.clone();
        // Otherwise some tables are out of this search's sight.
        boolean seesAll = instance.chip.exact && Arrays.stream(instance.demands).allMatch(demand -> demand.exact);
        if (instance.precedences.tighten(
                        earliest,
                        latest,
                        job -> instance.demandOf(job).leastTicks(),
                        new Precedences.Edge[instance.jobs])
                >= 0) {
            return new Finding(Optional.empty(), seesAll);
        }
        ExhaustiveSearch search = Product.of(new Grid(instance, earliest, latest), monitor)
                .map(product -> new ExhaustiveSearch(product, monitor))
                .orElse(null);
        if (search == null) {
            return new Finding(Optional.empty(), false);
        }
        boolean complete = search.search(
                (known - instance.joules(0)) / instance.system.tick().toDouble(), anyTable);
        boolean countsAll = Arrays.stream(instance.chip.idle).allMatch(IdleCost::isExact)
                && Arrays.stream(instance.chip.power)
                        .flatMapToDouble(Arrays::stream)
                        .allMatch(power -> power >= 0)
                && !mayUseSpareCore(instance);
        boolean none = search.slices.isEmpty() && known == Double.POSITIVE_INFINITY;
        return new Finding(search.slices, complete && seesAll && (none || countsAll));
    }

    /** Whether a core that the search leaves out could save a switch by keeping another level, or let the others sleep longer. */
    private static boolean mayUseSpareCore(Instance instance) {
        List<Cluster> clusters = instance.system.platform().clusters();
        return IntStream.range(0, clusters.size())
                .anyMatch(index -> (instance.chip.idle[index].canSleep()
                                || instance.chip.switchTime[index] > 0
                                        && !clusters.get(index).sharedClock())
                        && instance.chip.coresOf(index) < clusters.get(index).cores());
    }

    /** Takes the cost to beat, in watts times ticks above a platform that is awake and idle. Returns whether complete. */
    private boolean search(double known, boolean anyTable) {
        // No table costs more than this.
        double ceiling = instance.horizon
                * Arrays.stream(instance.demands)
                        .mapToDouble(demand -> Arrays.stream(demand.power)
                                .flatMapToDouble(Arrays::stream)
                                .map(Math::abs)
                                .max()
                                .orElseThrow())
                        .sum();
        double noise = BETTER
                * (ceiling
                        + Math.abs(instance.joules(0)) / instance.system.tick().toDouble());
        double margin = Math.max(noise, product.costGrain() - noise);
        long edges = 1 + product.automata().stream().mapToLong(Automaton::edges).sum();
        double bound = product.multipliers()
                .raise(Math.min(known - margin, ceiling), (int) Math.min(MOST_ROUNDS, PRICING_EFFORT / edges), monitor);
        if (bound == Double.POSITIVE_INFINITY) {
            return true;
        }
        double toBeat = known - margin - bound;
        boolean withChains = false;
        for (int turn = 0; turn < WIDTHS.length && effort < MOST_EFFORT; turn++) {
            Beam beam = new Beam(product, WIDTHS[turn]);
            List<Beam.Path> paths =
                    beam.run(toBeat, withChains ? History.empty(product.grid()) : null, MOST_EFFORT - effort, monitor);
            effort += beam.effort;
            Beam.Path valid = paths.stream()
                    .filter(path -> keepsChains(product.actions(path)))
                    .findFirst()
                    .orElse(null);
            if (valid != null) {
                slices = Optional.of(slices(product.actions(valid)));
                toBeat = valid.excess - margin;
            }
            // Without their histories, a path that breaks a chain may have pushed out one that keeps it.
            if (!paths.isEmpty() && paths.get(0).excess < toBeat) {
                withChains = true;
                turn--;
            } else if (beam.dropped >= toBeat
                    || (anyTable && valid != null)
                    || (turn + 2 == WIDTHS.length
                            && beam.dropped < WITHIN_REACH * toBeat
                            && toBeat < Double.POSITIVE_INFINITY)) {
                return beam.dropped >= toBeat;
            }
        }
        return false;
    }

    private boolean keepsChains(TaskMachine.Action[][] actions) {
        Optional<History> history = Optional.of(History.empty(product.grid()));
        for (int task : History.chained(instance).toArray()) {
            for (int tick = 0; tick < actions.length; tick++) {
                int now = tick;
                history = history.flatMap(past -> past.after(task, actions[now][task], now));
            }
        }
        return history.isPresent();
    }

    private List<Slice> slices(TaskMachine.Action[][] actions) {
        Grid grid = product.grid();
        List<Slice> found = new ArrayList<>();
        for (int task = 0; task < instance.tasks(); task++) {
            for (int from = 0, to = 1; from < actions.length; from = to++) {
                TaskMachine.Action first = actions[from][task];
                while (to < actions.length
                        && (grid.origin + to) % instance.horizon != 0
                        && first.isLike(actions[to][task])) {
                    to++;
                }
                if (first.core() != TaskMachine.NONE) {
                    found.add(instance.slice(
                            grid.job(task, first.number()),
                            first.core(),
                            first.level(),
                            grid.origin + from,
                            grid.origin + to));
                }
            }
        }
        return grid.slicesMatter ? found : Slices.joined(instance.system, found);
    }
}
