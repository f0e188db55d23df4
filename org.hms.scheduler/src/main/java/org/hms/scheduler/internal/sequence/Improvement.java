package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.model.Slice;

/**
 * Lowers the energy of tables in which order matters, by a choice of levels and by annealing. Each takes a count of steps, of
 * which a core does some ten million a second, so the same input gives the same table.
 */
public final class Improvement {
    /** The most tables that the annealing starts from. */
    public static final int STARTS = 8;

    /** The most drafts. */
    private static final int DRAFTS = 3;

    /** What the annealing takes on each core, about a second and a half; and less for a table of few jobs. */
    private static final long EFFORT = 9_000_000;

    private static final long EFFORT_PER_JOB_WHEN_FEW = EFFORT / 30;

    /** A small table that a short cooling leaves this far above its bound is cooled again, with so many times the effort. */
    private static final double WIDE_GAP = 0.07;

    private static final double FOR_WIDE_GAP = 3;
    private static final double FOR_NARROW_GAP = 0.7;

    /** A large table gets so much more for each job, and its choice of levels twice as much. */
    private static final long EFFORT_PER_JOB = 500;

    /** An estimate gets this part of the effort. */
    private static final int FOR_ESTIMATE = 40;

    /** The first and the last temperature, as parts of a typical job's energy. */
    private static final double HOT = 0.27;

    private static final double COLD = 0.003;

    /** Each round starts so many times cooler than the one before, from the best table of both cores. */
    private static final double COOLER = 4;

    private static final int ROUNDS = 3;

    /** A round needs so many steps for each job to cool from the first temperature. With fewer it starts lower. */
    private static final double STEPS_TO_COOL = 20_000;

    /** The most coolings on a core in one round. Each also starts up to so many times as hot. */
    private static final int MOST_RUNS = 4;

    /** A large table gets no further round after one that gains less than this part. */
    private static final double LEAST_GAIN = 0.001;

    private final SearchSpace space;
    private final Instance instance;
    private final Budget budget;

    /** Counts the times that the annealing has run before. Each has other seeds, and more effort. */
    private final int turn;

    public Improvement(SearchSpace space, Budget budget) {
        this(space, budget, 0);
    }

    public Improvement(SearchSpace space, Budget budget, int turn) {
        this.turn = turn;
        this.space = space;
        this.budget = budget;
        instance = space.instance();
    }

    private long effort() {
        return Math.min(EFFORT, EFFORT_PER_JOB_WHEN_FEW * instance.jobs) + EFFORT_PER_JOB * instance.jobs;
    }

    /**
     * Tables at lower levels.
     *
     * @param drafts those that promise less energy than the valid ones, but exceed a chain's bound
     */
    public record Starts(List<List<Slice>> valid, List<List<Slice>> drafts) {}

    /** So many of the best: built task by task on one core, and by packing on the other. */
    public Starts chooseLevels(int most) {
        Packing packing = new Packing(space);
        List<int[]> promising = packing.promisingLevels(budget);
        int[] start = promising.isEmpty() ? space.topLevels() : promising.get(0);
        long effort = effort() / 4 + EFFORT_PER_JOB * instance.jobs;

        // A greedy packing knows nothing of chains, and little of precedences.
        boolean packs = !promising.isEmpty() && (instance.chains.isEmpty() || Partition.suits(instance));
        List<LevelSearch> searches = List.of(new LevelSearch(space, 0, budget), new LevelSearch(space, 100, budget));
        List<Timetable.Snapshot> valid = best(BothCores.run(side -> side == 1 && packs
                ? searches.get(side).runPacked(packing, promising, effort)
                : searches.get(side).run(side == 0 ? start : space.topLevels(), effort)));
        return new Starts(
                valid.stream().limit(most).map(space::slices).toList(),
                best(searches.stream().map(search -> search.drafts).toList()).stream()
                        .filter(draft ->
                                valid.isEmpty() || draft.energy() < valid.get(0).energy())
                        .limit(DRAFTS)
                        .map(space::slices)
                        .toList());
    }

    /** In joules, what a short choice of levels finds; infinite if it finds no table. */
    public double estimate() {
        List<Timetable.Snapshot> found =
                new LevelSearch(space, 0, budget).run(space.topLevels(), effort() / FOR_ESTIMATE);
        return found.isEmpty() ? Double.POSITIVE_INFINITY : joules(found);
    }

    /** One table of each energy, the cheapest first. */
    private static List<Timetable.Snapshot> best(List<List<Timetable.Snapshot>> tables) {
        Map<Double, Timetable.Snapshot> byEnergy = new TreeMap<>();
        tables.forEach(some -> some.forEach(table -> byEnergy.putIfAbsent(table.energy(), table)));
        return byEnergy.values().stream().limit(STARTS).toList();
    }

    /**
     * Anneals from valid tables on both cores, in rounds.
     *
     * @param warm whether the best table comes from such a search, so that the last round is enough
     * @param bound in joules; 0 if there is none
     */
    public Optional<List<Slice>> anneal(Starts starts, boolean warm, double bound) {
        List<Timetable.Snapshot> best = adopted(starts.valid);
        if (best.isEmpty()) {
            return Optional.empty();
        }
        double busy = Arrays.stream(best.get(0).bookings())
                .mapToDouble(booking -> Objects.requireNonNull(booking).energy())
                .sum();
        double awake = Arrays.stream(instance.chip.idle)
                        .mapToDouble(idle -> idle.clusterSavingRate() + idle.coreSavingRate())
                        .sum()
                * instance.horizon;
        double unit = (Math.abs(busy) + awake / 2) / instance.jobs + Double.MIN_NORMAL / COLD;
        List<Timetable.Snapshot> drafts = adopted(starts.drafts);
        boolean small = Limits.isSmall(instance.system);
        // Without a bound there is no telling, but chains give a table of few jobs many poor minima.
        boolean rugged = !instance.chains.isEmpty() && instance.jobs <= LevelSearch.FEW_TO_REPAIR_ALL;
        double times = small && bound > 0 ? FOR_NARROW_GAP : rugged ? FOR_WIDE_GAP : 1;
        boolean gains = true;
        for (int round = warm ? ROUNDS - 1 : 0;
                round < ROUNDS && gains && !budget.isSpent() && joules(best) > bound * (1 + Limits.PROMISED_GAP);
                round++) {
            budget.check();
            budget.progress("Improving the table", (double) round / ROUNDS);
            double before = joules(best);
            best = cool(best, round == 0 ? drafts : List.of(), round, times, unit);
            if (round == 0 && times == FOR_NARROW_GAP && joules(best) > bound * (1 + WIDE_GAP)) {
                times = FOR_WIDE_GAP;
                best = cool(best(List.of(best, adopted(starts.valid))), drafts, round, times, unit);
            }
            gains = small || joules(best) < (1 - LEAST_GAIN) * before;
        }
        return Optional.of(RangeTrim.slices(space, best.get(0)));
    }

    private List<Timetable.Snapshot> adopted(List<List<Slice>> tables) {
        return best(List.of(tables.stream()
                .flatMap(slices -> Adoption.of(space, slices).stream())
                .filter(table -> table.unbooked() == 0)
                .map(Timetable::snapshot)
                .toList()));
    }

    /**
     * One core starts from the drafts, if there are any.
     *
     * @param unit a typical job's energy
     */
    private List<Timetable.Snapshot> cool(
            List<Timetable.Snapshot> tables, List<Timetable.Snapshot> drafts, int round, double times, double unit) {
        long effort = (long) (times * effort() * (1 + turn) / ROUNDS);
        double coolings = effort / (STEPS_TO_COOL * instance.jobs);
        // A table of few jobs cools several times in a round, since it can end in a poor minimum.
        int runs = round < ROUNDS - 1 ? (int) Math.max(1, Math.min(MOST_RUNS, coolings)) : 1;
        double hot = HOT * unit * Math.min(MOST_RUNS, coolings) / StrictMath.pow(COOLER, round);
        double cold = COLD * unit * Math.min(1, coolings);
        int starts = Math.min(tables.size(), round == 0 ? 2 * runs : Math.max(1, runs / 2));
        return best(BothCores.run(side -> IntStream.range(0, runs)
                .mapToObj(run -> new Annealing(
                                space,
                                Timetable.of(
                                        instance,
                                        drafts.isEmpty()
                                                ? tables.get((2 * run + side) % starts)
                                                : side == 0
                                                        ? tables.get(run % starts)
                                                        : drafts.get(run % drafts.size())),
                                unit,
                                1000L * turn + 100L * round + 2L * run + side + (long) (10 * times),
                                null)
                        .run(effort / runs, hot, cold, budget))
                .flatMap(Optional::stream)
                .toList()));
    }

    private double joules(List<Timetable.Snapshot> best) {
        return instance.joules(best.get(0).energy());
    }
}
