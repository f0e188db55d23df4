package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/**
 * The search for a table in which order matters. The problem is NP-hard, so this is a heuristic in three stages: a first
 * valid table at full speed, a choice of levels, and annealing. Each stage's length is a count of steps, of which a core
 * does some ten million a second, so the same input gives the same table.
 */
public final class Sequencing {
    /** The most tables that are kept for the annealing to start from. */
    static final int STARTS = 8;

    /** The repair that an editor can wait for. */
    private static final long QUICK_EFFORT = 300_000;

    /** The repair after which no table is reported, and more for each job. */
    private static final long PATIENT_EFFORT = 12_000_000;

    private static final long PATIENT_EFFORT_PER_JOB = 1_000;

    /** The repair starts again from so many different builds. */
    private static final int ATTEMPTS = 6;

    /** What the annealing takes on each core, about a second and a half; and less for a table of few jobs. */
    private static final long EFFORT = 9_000_000;

    private static final long EFFORT_PER_JOB_WHEN_FEW = EFFORT / 30;

    /** Bounds on chains give a small table many poor minima, so it gets so many times the effort. */
    private static final int FOR_CHAINS = 2;

    /** A large table gets so much more for each job, and its choice of levels twice as much. */
    private static final long EFFORT_PER_JOB = 500;

    /** The first and the last temperature, as parts of a typical job's energy. */
    private static final double HOT = 0.27;

    private static final double COLD = 0.003;

    /** Each round starts half as hot as the one before, from the best table of both cores. */
    private static final int ROUNDS = 3;

    /** A round needs so many steps for each job to cool from the first temperature. With fewer it starts lower. */
    private static final double STEPS_TO_COOL = 20_000;

    /** The most coolings on a core in one round. Each also starts up to so many times as hot. */
    private static final int MOST_RUNS = 4;

    /** A large table gets no further round after one that gains less than this part. */
    private static final double LEAST_GAIN = 0.001;

    private final Groundwork groundwork;
    private final Instance instance;
    private final Budget budget;
    private final List<Timetable.Snapshot> best = new ArrayList<>();
    private final @Nullable Frame frame;
    private boolean repeatedFrame;
    private double[] trouble;
    private int[] slowChains = {};

    private Sequencing(Groundwork groundwork, @Nullable Frame frame, Budget budget) {
        this.frame = frame;
        this.groundwork = groundwork;
        this.budget = budget;
        instance = groundwork.instance();
        trouble = new double[instance.tasks()];
    }

    /**
     * Empty if the precedences leave some job no room.
     *
     * @param tasks the system's, with a periodic server in place of each sporadic one
     */
    public static Optional<Sequencing> of(Specification specification, List<Task> tasks, Budget budget) {
        Instance instance = new Instance(specification, tasks);
        boolean ordered = !specification.rules().isEmpty() || specification.canSleep();
        return Groundwork.of(instance)
                .map(groundwork -> new Sequencing(
                        groundwork, ordered ? Frame.of(instance, tasks).orElse(null) : null, budget));
    }

    public boolean hasTable() {
        return !best.isEmpty();
    }

    public boolean hasFrame() {
        return frame != null;
    }

    public boolean hasRepeatedFrame() {
        return repeatedFrame;
    }

    /** Searches the frame, which there must be, and repeats its table. Returns whether that gave a valid one. */
    public boolean repeatFrame(boolean improve) {
        Frame part = Objects.requireNonNull(frame);
        Sequencing inner = Groundwork.of(part.instance())
                .map(own -> new Sequencing(own, null, budget))
                .orElse(null);
        if (inner == null || !inner.findFirst(true)) {
            return false;
        }
        if (improve) {
            inner.chooseLevels();
            inner.anneal(Double.NEGATIVE_INFINITY);
        }
        Timetable table = part.repeated(inner.best.get(0), instance);
        new Construction(
                        groundwork,
                        IntStream.range(0, instance.chip.clusters)
                                .map(cluster -> table.clock(cluster).levelAt(0))
                                .toArray(),
                        false)
                .complete(table);
        repeatedFrame = new Repair(groundwork, table, 0).run(PATIENT_EFFORT / 4, budget);
        if (repeatedFrame) {
            keep(List.of(table.snapshot()));
        }
        return repeatedFrame;
    }

    private int[] topLevels() {
        return IntStream.range(0, instance.chip.clusters)
                .map(instance.chip::top)
                .toArray();
    }

    /** Any valid table. Returns whether it found one. */
    public boolean findFirst(boolean patient) {
        long effort = patient
                ? Math.min(PATIENT_EFFORT, 100_000L * instance.jobs) + PATIENT_EFFORT_PER_JOB * instance.jobs
                : QUICK_EFFORT;
        Construction hurried = new Construction(groundwork, topLevels(), true);
        Construction thrifty = new Construction(groundwork, topLevels(), false);
        for (int attempt = 0; attempt < (patient ? ATTEMPTS : 2) && best.isEmpty(); attempt++) {
            Timetable table = (attempt % 2 == 0 ? hurried : thrifty)
                    .build(effort >> ((patient ? ATTEMPTS : 2) - attempt), attempt, budget);
            Repair repair = new Repair(groundwork, table, attempt);
            // Each attempt gets twice the effort of the one before.
            if (repair.run(effort >> ((patient ? ATTEMPTS : 2) - attempt), budget)) {
                best.add(table.snapshot());
            }
            trouble = repair.trouble();
            slowChains = repair.slowChains();
        }
        return !best.isEmpty();
    }

    /** The tasks whose jobs the last repair left out most, the worst first. */
    public List<String> hardestTasks() {
        return IntStream.range(0, trouble.length)
                .filter(task -> trouble[task] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(task -> -trouble[task]))
                .map(task -> instance.demands[task].name)
                .toList();
    }

    /** The chains that the last repair left over a bound. */
    public List<String> hardestChains() {
        return Arrays.stream(slowChains)
                .mapToObj(chain -> instance.chains.get(chain).name())
                .toList();
    }

    private long effort() {
        boolean fewWithChains = !instance.chains.isEmpty() && instance.jobs <= LevelSearch.FEW_TO_REPAIR_ALL;
        return (fewWithChains ? FOR_CHAINS : 1) * Math.min(EFFORT, EFFORT_PER_JOB_WHEN_FEW * instance.jobs)
                + EFFORT_PER_JOB * instance.jobs;
    }

    /** Looks for tables at lower levels: task by task on one core, and by packing on the other. */
    public void chooseLevels() {
        Packing packing = new Packing(groundwork);
        List<int[]> promising = packing.promisingLevels();
        int[] start = promising.isEmpty() ? topLevels() : promising.get(0);
        long effort = effort() / 4 + EFFORT_PER_JOB * instance.jobs;
        // Packing knows nothing of chains, and little of precedences.
        boolean packs = instance.chains.isEmpty() && !promising.isEmpty();
        BothCores.run(side -> {
                    LevelSearch search = new LevelSearch(groundwork, 100L * side, budget);
                    return side == 1 && packs
                            ? search.runPacked(packing, promising, effort)
                            : search.run(side == 0 ? start : topLevels(), effort);
                })
                .forEach(this::keep);
    }

    private void keep(List<Timetable.Snapshot> tables) {
        for (Timetable.Snapshot table : tables) {
            if (best.stream().noneMatch(other -> other.energy() == table.energy())) {
                best.add(table);
            }
        }
        best.sort(Comparator.comparingDouble(Timetable.Snapshot::energy));
        best.subList(Math.min(best.size(), STARTS), best.size()).clear();
    }

    /** Anneals on both cores in rounds, until the rounds are over or the energy in joules is low enough. */
    public void anneal(double enough) {
        double busy = Arrays.stream(best.get(0).bookings())
                .mapToDouble(booking -> Objects.requireNonNull(booking).energy())
                .sum();
        double awake = Arrays.stream(instance.chip.idle)
                        .mapToDouble(idle -> idle.clusterSavingRate() + idle.coreSavingRate())
                        .sum()
                * instance.horizon;
        long effort = effort() / ROUNDS;
        double coolings = effort / (STEPS_TO_COOL * instance.jobs);
        double unit = (Math.abs(busy) + awake / 2) / instance.jobs + Double.MIN_NORMAL / COLD;
        double scale = unit * Math.min(1, coolings);
        boolean gains = true;
        for (int round = 0; round < ROUNDS && gains && !budget.isSpent() && energy() > enough; round++) {
            budget.check();
            budget.progress("Improving the table", (double) round / ROUNDS);
            // A table of few jobs cools several times in a round, since it can end in a poor minimum.
            int runs = round < ROUNDS - 1 ? (int) Math.max(1, Math.min(MOST_RUNS, coolings)) : 1;
            double hot = HOT * unit * Math.min(MOST_RUNS, coolings) / (1 << round);
            long seed = 100L * round;
            double before = energy();
            List<Timetable.Snapshot> starts =
                    List.copyOf(best.subList(0, Math.min(best.size(), round == 0 ? 2 * runs : Math.max(1, runs / 2))));
            List<List<Timetable.Snapshot>> ends = BothCores.run(side -> IntStream.range(0, runs)
                    .mapToObj(run -> new Annealing(
                                    groundwork,
                                    Timetable.of(instance, starts.get((2 * run + side) % starts.size())),
                                    unit,
                                    seed + 2L * run + side)
                            .run(effort / runs, hot, COLD * scale, budget))
                    .toList());
            best.clear();
            ends.forEach(this::keep);
            gains = Limits.isSmall(instance.specification.system()) || energy() < (1 - LEAST_GAIN) * before;
        }
    }

    private double energy() {
        return instance.joules(best.get(0).energy());
    }

    /** The best table so far; there must be one. */
    public List<Slice> slices() {
        List<Slice> slices = new ArrayList<>();
        for (Booking booking : best.get(0).bookings()) {
            for (Piece piece : Objects.requireNonNull(booking).pieces()) {
                slices.add(instance.slice(piece.job(), piece.core(), piece.level(), piece.start(), piece.end()));
            }
        }
        TaskSystem system = instance.specification.system();
        return system.tasks().stream().anyMatch(task -> task.kind() == Task.Kind.SPORADIC)
                ? Slices.joined(system, slices)
                : slices;
    }

    /** Takes a valid table as a start if it has less energy, in joules, than its own, and the instance can express it. */
    public void adopt(List<Slice> slices, double energy) {
        if (best.isEmpty() || energy() > energy * (1 + Limits.PROMISED_GAP)) {
            Adoption.of(groundwork, slices)
                    .filter(adopted -> adopted.unbooked() == 0)
                    .ifPresent(adopted -> keep(List.of(adopted.snapshot())));
        }
    }

    /** Takes a table that is valid but for the rules, and mends it. Returns whether that gave a valid one. */
    public boolean repair(List<Slice> slices) {
        Optional<Timetable> mended = Adoption.of(groundwork, slices)
                .filter(table -> new Repair(groundwork, table, 0).run(PATIENT_EFFORT, budget));
        mended.ifPresent(table -> keep(List.of(table.snapshot())));
        return mended.isPresent();
    }
}
