package org.hms.scheduler.internal.overheads;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Makes a planner that knows no overheads yield tables that honour them. It plans for longer jobs, drops the slices
 * that are not worth their overhead, and retimes the rest. If that fails it lengthens the jobs by what the last plan
 * would have lost, and by more each time.
 */
public final class Adapter {
    /** Gives slices that are valid for the system if overheads are free. */
    public interface Source {
        Optional<List<Slice>> plan(Specification system);
    }

    /** In each further round, a job is lengthened by this multiple of what it lost in the last. */
    private static final double[] CAUTION = {1.5, 3, 8};

    /** A slice is dropped if its useful part is at most this multiple of its overhead. */
    private static final double[] PRUNING = {0, 0, 1, 4};

    /** So many slices are retimed in a fraction of a second. */
    private static final int FEW_SLICES = 3000;

    /** A plan with this multiple of the best table's slices loses more to overheads than it can gain. */
    private static final int MOST_FRAGMENTS = 4;

    private final Specification system;
    private final Speeds speeds;
    private final int knownSlices;
    private final List<List<Slice>> tables = new ArrayList<>();
    private final Budget budget;
    private long effort;

    /** @param knownSlices of the best table so far; 0 without one */
    public Adapter(Specification system, int knownSlices, Budget budget) {
        this.system = system;
        this.knownSlices = knownSlices;
        this.budget = budget;
        speeds = new Speeds(system, system.tick());
    }

    /** How many slices have been retimed so far. */
    long effort() {
        return effort;
    }

    /** The valid tables that it has made. */
    public List<List<Slice>> tables() {
        return tables;
    }

    /** Makes tables of what the source gives; with {@code polish}, also with its smallest slices dropped. */
    public void adapt(Source source, boolean polish) {
        double[] allowance = firstAllowance(system, speeds);
        for (int round = 0; round <= CAUTION.length && !(budget.isSpent() && knownSlices > 0); round++) {
            List<Slice> slices = source.plan(lengthened(system, allowance)).orElse(null);
            if (slices == null) {
                // The margin does not fit, though the overheads themselves may.
                if (polish || knownSlices == 0) {
                    source.plan(system).ifPresent(plain -> retime(plain, polish));
                }
                return;
            }
            if (isFragmented(slices) || retime(slices, polish) || round == CAUTION.length) {
                return;
            }
            double[] lost = lostWork(new SliceOrder(system, slices, budget));
            for (int task = 0; task < allowance.length; task++) {
                allowance[task] = Math.max(allowance[task], CAUTION[round] * lost[task]);
            }
        }
    }

    /** Retiming far more slices than a known table has would take long, and their overheads would undo any gain. */
    private boolean isFragmented(List<Slice> slices) {
        return slices.size() > FEW_SLICES && knownSlices > 0 && slices.size() > MOST_FRAGMENTS * knownSlices;
    }

    /** The first system that a source is asked to plan. */
    static Specification firstVariant(Specification system) {
        return lengthened(system, firstAllowance(system, new Speeds(system, system.tick())));
    }

    private static double[] firstAllowance(Specification system, Speeds speeds) {
        double[] allowance = new double[system.tasks().size()];
        Arrays.setAll(allowance, task -> (system.dispatch().over(system.tick()).toDouble() + 1) * speeds.fastest(task));
        return allowance;
    }

    /** By task, the work that a job loses to overheads and rounding, on average. */
    private double[] lostWork(SliceOrder order) {
        double[] lost = new double[system.tasks().size()];
        int[] jobs = new int[lost.length];
        for (List<SliceOrder.Link> job : order.jobs()) {
            jobs[job.get(0).task]++;
            for (SliceOrder.Link link : job) {
                SliceOrder.Link leader = link.leader;
                long waiting = leader != null ? order.switchTicks(link) - leader.inPause : 0;
                double ticks = 1.0 + link.overhead - link.inPause + waiting;
                lost[link.task] += ticks
                        * speeds.exactSpeed(link.task, link.cluster, link.slice.frequency())
                                .toDouble();
            }
        }
        Arrays.setAll(lost, task -> lost[task] / Math.max(1, jobs[task]));
        return lost;
    }

    /** Takes each task's extra work in ticks. */
    static Specification lengthened(Specification system, double[] allowance) {
        List<Task> tasks = new ArrayList<>();
        for (Task task : system.tasks()) {
            Rational extra = system.tick()
                    .times(Rational.of(
                            BigDecimal.valueOf(allowance[tasks.size()]).round(new MathContext(3))));
            tasks.add(task.scaled(task.wcet().plus(extra).over(task.wcet())));
        }
        return system.withTasks(tasks);
    }

    /** Returns whether that gave a valid table. */
    private boolean retime(List<Slice> planned, boolean polish) {
        SliceOrder whole = new SliceOrder(system, planned, budget);
        List<Slice> slices = pruned(whole, planned(whole), link -> link.slice.length() + link.inPause <= link.overhead);
        boolean valid = retimeAndPrune(slices, polish);
        return valid || (polish && slices.size() < planned.size() && retimeAndPrune(planned, true));
    }

    private static List<Slice> planned(SliceOrder order) {
        return order.links().stream().map(link -> link.slice).toList();
    }

    private boolean retimeAndPrune(List<Slice> planned, boolean polish) {
        List<Slice> slices = planned;
        boolean valid = false;
        int step = 0;
        while (step < (polish ? PRUNING.length : 1)) {
            SliceOrder order = new SliceOrder(system, slices, budget);
            Retiming retiming = new Retiming(system, speeds, order);
            List<Slice> retimed = retiming.solve(budget);
            effort += retimed.size();
            boolean sound = retiming.isSound();
            if (sound) {
                tables.add(pruned(order, retimed, link -> retiming.useful(link) == 0 && link.mayBeDropped).stream()
                        .filter(slice -> slice.length() > 0)
                        .toList());
            }
            valid |= sound;
            List<Slice> basis = sound ? retimed : planned(order);
            do {
                double multiple = PRUNING[step++];
                slices = pruned(order, basis, link -> retiming.useful(link) <= multiple * link.overhead);
            } while (slices.size() == retimed.size() && step < PRUNING.length);
            if (slices.size() == retimed.size() || (valid && !sound)) {
                break;
            }
        }
        return valid;
    }

    /** The slices without those of the chosen links, but with at least the longest of each job. */
    private static List<Slice> pruned(SliceOrder order, List<Slice> slices, Predicate<SliceOrder.Link> chosen) {
        List<Slice> kept = new ArrayList<>();
        for (List<SliceOrder.Link> job : order.jobs()) {
            SliceOrder.Link longest = Collections.max(
                    job, Comparator.comparingLong(link -> slices.get(link.index).length() - link.overhead));
            job.stream()
                    .filter(link -> link.equals(longest) || !chosen.test(link))
                    .forEach(link -> kept.add(slices.get(link.index)));
        }
        return kept;
    }
}
