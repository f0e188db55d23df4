package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;
import org.jspecify.annotations.Nullable;

/**
 * Makes a timetable valid by local search, whatever the energy. It draws {@link Moves} near the jobs that are left out and
 * the chains that are too slow. A job that is left out counts by the time that it lacks, so moves that make room for it are progress. Each
 * job that stays out weighs more as time goes on, so the search does not circle.
 */
final class Repair {
    /** How often a move starts from a job at fault rather than from any. */
    private static final double FOCUS = 0.8;

    /** A move that adds this much to the fault, where a job left out starts at 1, is taken about one time in three. */
    private static final double TEMPERATURE = 0.04;

    /** What a job that is left out gains in weight with each move. */
    private static final double GROWTH = 0.02;

    /** The fault of a job that is left out is 1 if there is no time for it at all, and this if there seems to be enough. */
    private static final double FOR_ANY = 0.2;

    /** In watts times ticks. A platform may have no power at all. */
    private static final double LEAST_ENERGY = 1e-30;

    /** With more jobs left out, their faults are not measured again after each move. */
    private static final int MOST_MEASURED = 12;

    private final Timetable table;
    private final Instance instance;
    private final SplittableRandom random;
    private final Moves moves;
    private final ChainWatch chains;
    private final int[] jobs;
    private final double[] weight;
    private final FreeTime freeTime;

    /** By job that is left out: how far it is from fitting, as the table is kept and after the move. */
    private final double[] fault;

    private final double[] newFault;
    private final List<Integer> nowMissing = new ArrayList<>();

    private final List<Integer> missing = new ArrayList<>();

    /** A latency that is this many ticks too long weighs as much as a job left out. */
    private final double slowTicks;

    private @Nullable Baseline baseline;
    private double perEnergy;

    Repair(SearchSpace space, Timetable table, long seed) {
        this(space, table, IntStream.range(0, table.instance.tasks()).boxed().toList(), seed);
    }

    /** A repair that leaves all other tasks out, and their chains. */
    Repair(SearchSpace space, Timetable table, List<Integer> tasks, long seed) {
        this.table = table;
        instance = table.instance;
        random = new SplittableRandom(seed);
        moves = new Moves(space, table, random);
        chains = new ChainWatch(space, table, Set.copyOf(tasks)::contains);
        jobs = tasks.stream()
                .flatMapToInt(task -> IntStream.range(instance.firstJob[task], instance.firstJob[task + 1]))
                .toArray();
        weight = new double[instance.jobs];
        Arrays.fill(weight, 1);
        fault = new double[instance.jobs];
        newFault = new double[instance.jobs];
        freeTime = new FreeTime(table, space.fitter(table));
        slowTicks = instance.chains.stream()
                                .mapToDouble(chain -> Math.min(chain.reaction(), chain.age()))
                                .average()
                                .orElse(0)
                        / 4
                + 1;
    }

    /** Makes each job that differs from an earlier table count as a fault of this size. */
    Repair near(Baseline.Earlier earlier, double drift) {
        baseline = new Baseline(table, earlier, drift);
        return this;
    }

    /** Makes the energy count as a fault too: so much for all that the table now has. */
    Repair thrifty(double weight) {
        perEnergy = weight
                / Math.max(
                        Math.abs(instance.joules(table.energy()))
                                / instance.system.tick().toDouble(),
                        LEAST_ENERGY);
        return this;
    }

    /** Returns whether the table is valid, after at most about so much effort. */
    boolean run(long effort, Budget budget) {
        long until = table.effort + effort;
        dropUnderpaid();
        Arrays.stream(jobs).filter(job -> table.booking(job) == null).forEach(missing::add);
        missing.forEach(job -> fault[job] = faultOf(job));
        double excess = chains.measureAll();
        while ((!missing.isEmpty() || excess > 0) && table.effort < until) {
            budget.check();
            int job = jobs[random.nextInt(jobs.length)];
            boolean focused = random.nextDouble() < FOCUS;
            boolean forChain = focused && (missing.isEmpty() || (excess > 0 && random.nextInt(4) == 0));
            job = forChain ? chains.culprit(random) : focused ? missing.get(random.nextInt(missing.size())) : job;
            weight[job] += table.booking(job) == null ? GROWTH : 0;
            long before = table.effort;
            double energy = table.energy();
            boolean sound = moves.make(job, missing.isEmpty() || forChain, forChain);
            double allowed = -TEMPERATURE * StrictMath.log(random.nextDouble()) - perEnergy * (table.energy() - energy);
            double change = sound ? changeInWeight(allowed + excess / slowTicks) : Double.POSITIVE_INFINITY;
            double newExcess = change <= allowed + excess / slowTicks ? chains.measure() : Double.POSITIVE_INFINITY;
            change += (newExcess - excess) / slowTicks;
            moves.choices.credit(change < 0 ? Math.min(1, -change) : 0, table.effort - before);
            if (change <= allowed) {
                excess = newExcess;
                keep();
            } else {
                table.undo();
            }
        }
        // The chains were last measured while some jobs had no times.
        return missing.isEmpty() && chains.measureAll() == 0;
    }

    void runIfChainsExceed(long effort, Budget budget) {
        if (chains.measureAll() > 0) {
            run(effort, budget);
        }
    }

    /** A table built task by task may have jobs that no longer allow for their switch. */
    private void dropUnderpaid() {
        Set<Integer> underpaid = new TreeSet<>();
        SwitchAudit audit = new SwitchAudit(table);
        do {
            underpaid.forEach(table::remove);
            underpaid.clear();
            audit.findAll(underpaid::add);
        } while (!underpaid.isEmpty());
        table.keep();
    }

    /** What the move has done to the weighted faults of the jobs that are left out. It stops counting once that is surely too much. */
    private double changeInWeight(double most) {
        double change = baseline == null ? 0 : baseline.cost(table) - baseline.keptCost();
        nowMissing.clear();
        for (int job : missing) {
            change -= weight[job] * fault[job];
            if (table.booking(job) == null) {
                nowMissing.add(job);
            }
        }
        for (int index = 0; index < table.changes(); index++) {
            int job = table.changedJob(index);
            if (table.booking(job) == null && table.keptBooking(job) != null) {
                nowMissing.add(job);
            }
        }
        table.effort += missing.size() / 8;
        for (int job : nowMissing) {
            change += weight[job] * FOR_ANY;
        }
        for (int at = 0; at < nowMissing.size() && change <= most; at++) {
            int job = nowMissing.get(at);
            newFault[job] =
                    missing.size() <= MOST_MEASURED || table.keptBooking(job) != null ? faultOf(job) : fault[job];
            change += weight[job] * (newFault[job] - FOR_ANY);
        }
        return change;
    }

    private double faultOf(int job) {
        return FOR_ANY + (1 - FOR_ANY) * freeTime.shortfall(job);
    }

    private void keep() {
        missing.clear();
        missing.addAll(nowMissing);
        missing.forEach(job -> fault[job] = newFault[job]);
        if (baseline != null) {
            baseline.keep(table);
        }
        table.keep();
        chains.keep();
    }

    /** By task, how much its jobs were left out. */
    double[] trouble() {
        double[] trouble = new double[instance.tasks()];
        IntStream.range(0, weight.length)
                .forEach(
                        job -> trouble[instance.taskOf[job]] += weight[job] - 1 + (table.booking(job) == null ? 1 : 0));
        return trouble;
    }

    /** The indices of the chains that ended over a bound. */
    int[] slowChains() {
        return chains.exceeded();
    }
}
