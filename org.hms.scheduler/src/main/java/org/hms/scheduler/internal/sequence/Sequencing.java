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
import org.hms.scheduler.internal.instance.Chip;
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
    /** How many tables the annealing starts from. */
    static final int STARTS = 2;

    /** The repair that an editor can wait for. */
    private static final long QUICK_EFFORT = 300_000;

    /** The repair after which no table is reported, and more for each job. */
    private static final long PATIENT_EFFORT = 12_000_000;

    private static final long PATIENT_EFFORT_PER_JOB = 1_000;

    /** The repair starts again from so many different builds. */
    private static final int ATTEMPTS = 6;

    static long EFFORT = Long.getLong("eff", 16_000_000);
    static double HOT = Double.parseDouble(System.getProperty("hot", "0.1"));
    static double COLD = Double.parseDouble(System.getProperty("cold", "0.002"));
    static int ROUNDS = Integer.getInteger("rounds", 3);
    static long SEED = Long.getLong("seed", 0) * 1000;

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
        repeatedFrame = new Repair(groundwork, table, SEED).run(PATIENT_EFFORT / 4, budget);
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
                    .build(effort >> ((patient ? ATTEMPTS : 2) - attempt), SEED + attempt, budget);
            Repair repair = new Repair(groundwork, table, SEED + attempt);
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
        return Math.min(EFFORT, EFFORT / 30 * instance.jobs) + 500L * instance.jobs;
    }

    /** Looks for tables at lower levels: from the top down, and from the most efficient levels. */
    public void chooseLevels() {
        Chip chip = instance.chip;
        int[] efficient = IntStream.range(0, chip.clusters)
                .map(cluster -> IntStream.rangeClosed(0, chip.top(cluster))
                        .boxed()
                        .min(Comparator.comparingDouble(level -> (chip.power[cluster][level]
                                        + chip.idle[cluster].coreSavingRate())
                                / chip.levels[cluster][level].frequency().toDouble()))
                        .orElseThrow())
                .toArray();
        int[] between = IntStream.range(0, chip.clusters)
                .map(cluster -> (efficient[cluster] + chip.top(cluster)) / 2)
                .toArray();
        long effort = effort() / 4 + 500L * instance.jobs;
        BothCores.run(side -> new LevelSearch(groundwork, SEED + 100L * side, budget)
                        .run(side == 0 ? topLevels() : between, effort))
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

    /** Anneals on both cores in rounds, each from the best tables so far, until its energy in joules is enough. */
    public void anneal(double enough) {
        double busy = Arrays.stream(best.get(0).bookings())
                .mapToDouble(booking -> Objects.requireNonNull(booking).energy())
                .sum();
        double awake = Arrays.stream(instance.chip.idle)
                        .mapToDouble(idle -> idle.clusterSavingRate() + idle.coreSavingRate())
                        .sum()
                * instance.horizon;
        double jobEnergy = (Math.abs(busy) + awake / 2) / instance.jobs + Double.MIN_NORMAL / COLD;
        long effort = effort() / ROUNDS;
        // A large table has no time to cool again from far above its final temperature.
        double hot = HOT * Math.min(1, effort / (20_000.0 * instance.jobs));
        for (int round = 0;
                round < ROUNDS
                        && !budget.isSpent()
                        && instance.joules(best.get(0).energy()) > enough;
                round++) {
            budget.check();
            budget.progress("Improving the table", (double) round / ROUNDS);
            int turn = round;
            double from = jobEnergy * hot * StrictMath.pow(0.5, round);
            List<Timetable.Snapshot> starts = List.copyOf(best);
            List<Timetable.Snapshot> ends = BothCores.run(side -> new Annealing(
                            groundwork,
                            Timetable.of(instance, starts.get(turn == 0 ? side % starts.size() : 0)),
                            jobEnergy,
                            SEED + 2L * turn + side)
                    .run(effort, from, jobEnergy * hot * COLD / HOT, budget));
            best.clear();
            keep(ends);
            if (System.getProperty("log") != null)
                System.out.println("   " + instance.joules(starts.get(0).energy()) + " -> "
                        + ends.stream().map(e -> instance.joules(e.energy())).toList());
        }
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
        if (best.isEmpty() || instance.joules(best.get(0).energy()) > energy * (1 + Limits.PROMISED_GAP)) {
            Adoption.of(instance, slices).ifPresent(adopted -> keep(List.of(adopted.snapshot())));
        }
    }
}
