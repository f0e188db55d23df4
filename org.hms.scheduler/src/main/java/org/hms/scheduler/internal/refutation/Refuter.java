package org.hms.scheduler.internal.refutation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Horizons;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Tries to prove that a specification has no table, by branching and {@link Propagation}. It branches on the cores of
 * pinned tasks and of nonpreemptive jobs, then halves the span of a job's start. If every branch ends in a conflict, that
 * is a proof. It gives up at the first branch that cannot be split further, or when its effort is spent.
 *
 * <p>What propagation finds of a job holds in every pass, however long the table is, and so does a pinned task's core. A branch on
 * one job holds in every pass only if the table is one horizon long. For a proof about all lengths, it therefore speaks of one
 * pass alone, and from there on nothing is inferred round the table's end.
 */
public final class Refuter {
    /** Steps that an editor can wait for. */
    public static final long QUICK = 200_000;

    /** About a second. */
    public static final long PATIENT = 6_000_000;

    /** Each level of branching holds a copy of the domains, and a frame of the stack. */
    private static final int MOST_DEPTH = 400;

    private final Instance instance;
    private final boolean anyLength;
    private final Propagation propagation;
    private final long mostEffort;
    private final Monitor monitor;

    /** The tasks in the conflicts of the branches. */
    private final Set<String> concerned = new LinkedHashSet<>();

    private Refuter(Instance instance, boolean anyLength, long mostEffort, Monitor monitor) {
        this.anyLength = anyLength;
        this.instance = instance;
        this.mostEffort = mostEffort;
        this.monitor = monitor;
        propagation = new Propagation(instance, mostEffort, monitor);
    }

    /**
     * Why there is no table of any length, if that can be proven.
     *
     * @param mostEffort in steps, of which a core does some ten million a second
     */
    public static Optional<Conflict> refute(Specification given, long mostEffort, Monitor monitor) {
        Specification system = given.withMarginInTimes();
        return Horizons.mayNeedLonger(system) && lateInterrupt(system).isEmpty()
                ? Horizons.timedPart(system)
                        .flatMap(Horizons::ofAnyLength)
                        .flatMap(instance -> new Refuter(instance, true, mostEffort, monitor).refute())
                : refuteOneHorizon(system, mostEffort, monitor);
    }

    /** The same for tables of the specification's horizon alone. */
    public static Optional<Conflict> refuteOneHorizon(Specification system, long mostEffort, Monitor monitor) {
        return lateInterrupt(system)
                .or(() -> Horizons.timedPart(system)
                        .flatMap(timed -> new Refuter(new Instance(timed), false, mostEffort, monitor).refute()));
    }

    private static Optional<Conflict> lateInterrupt(Specification system) {
        return InterruptTerms.quickest(system).late(system).stream()
                .findFirst()
                .map(interrupt -> Reasons.late(system, interrupt));
    }

    private Optional<Conflict> refute() {
        Domains domains = Domains.of(instance);
        for (int job = 0; job < instance.jobs && !anyLength; job++) {
            domains.startUntil(job, instance.release[job] + instance.horizon - 1);
        }
        Optional<Conflict> conflict = propagation.run(domains).or(() -> overloadedWindows(domains));
        if (conflict.isPresent() || !failsEverywhere(domains, 0)) {
            return conflict;
        }
        return Optional.of(new Conflict(
                "Every choice of cores and start times makes a job miss its deadline or break a rule.",
                List.copyOf(concerned),
                false));
    }

    /** The exact test of independent jobs, on the narrowed windows. */
    private Optional<Conflict> overloadedWindows(Domains domains) {
        Specification system = instance.system;
        boolean narrowed = !Arrays.equals(domains.earliestStart, instance.release)
                || !Arrays.equals(domains.latestEnd, instance.due);
        if (!narrowed || !Limits.isSmall(system) || instance.chip.cores == 1) {
            return Optional.empty();
        }
        Map<String, String> originals = new HashMap<>();
        List<Task> jobs = new ArrayList<>();
        for (int job = 0; job < instance.jobs; job++) {
            Task task = system.tasks().get(instance.taskOf[job]);
            String name = task.name() + "#" + (job - instance.firstJob[instance.taskOf[job]]);
            originals.put(name, task.name());
            jobs.add(Tasks.during(
                    task, name, system.tick(), instance.horizon, domains.earliestStart[job], domains.latestEnd[job]));
        }
        return Feasibility.overload(Specifications.bare(system).withTasks(jobs), monitor)
                .map(problem -> new Conflict(
                        problem.message().replaceFirst("^Task", "In the windows that the rules leave, job"),
                        problem.tasks().stream()
                                .map(name -> originals.getOrDefault(name, name))
                                .distinct()
                                .toList(),
                        false));
    }

    private boolean fails(Domains domains, int depth) {
        monitor.check();
        Optional<Conflict> conflict = propagation.run(domains);
        conflict.ifPresent(found -> concerned.addAll(found.tasks()));
        return conflict.isPresent() || failsEverywhere(domains, depth + 1);
    }

    private boolean failsEverywhere(Domains domains, int depth) {
        if (propagation.effort >= mostEffort || depth >= MOST_DEPTH) {
            return false;
        }
        int job = withOpenCore(domains);
        if (job >= 0) {
            return failsOnEveryCore(domains, job, depth);
        }
        job = withOpenStart(domains);
        if (job < 0) {
            return false;
        }
        long middle = Math.floorDiv(domains.earliestStart[job] + domains.latestStart[job], 2);
        domains.everyPass &= !anyLength;
        Domains early = domains.copy();
        early.startUntil(job, middle);
        domains.startFrom(job, middle + 1);
        return fails(early, depth) && fails(domains, depth);
    }

    private boolean failsOnEveryCore(Domains domains, int job, int depth) {
        for (int core = 0; core < instance.chip.cores; core++) {
            if ((domains.cores[job] >> core & 1) != 0 && !isLikeTheOneBefore(domains, core)) {
                Domains branch = domains.copy();
                branch.everyPass &= !anyLength || instance.demandOf(job).pinned;
                branch.keepCores(job, 1L << core);
                if (!fails(branch, depth)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether no job can tell the core from the one before it, whose branch then stands for both. */
    private boolean isLikeTheOneBefore(Domains domains, int core) {
        return core > instance.chip.firstCore[instance.chip.clusterOf[core]]
                && Arrays.stream(domains.cores).allMatch(cores -> (cores >> core & 1) == (cores >> core - 1 & 1));
    }

    /** Of the jobs that stay on one core and have a choice, the one whose choice places most work; -1 if none. */
    private int withOpenCore(Domains domains) {
        int best = -1;
        double most = 0;
        for (int job = 0; job < instance.jobs && domains.hasCores; job++) {
            Demand demand = instance.demandOf(job);
            double work = (double) domains.leastTicks[job]
                    * (demand.pinned ? instance.count(instance.taskOf[job]) : demand.nonpreemptive ? 1 : 0);
            if (Long.bitCount(domains.cores[job]) > 1 && work > most) {
                best = job;
                most = work;
            }
        }
        return best;
    }

    /** Of the jobs whose start bears on others, the one whose span is widest against its length; -1 if all are fixed. */
    private int withOpenStart(Domains domains) {
        BitSet chained = new BitSet();
        instance.chains.forEach(chain -> Arrays.stream(chain.tasks()).forEach(chained::set));
        int best = -1;
        double most = 0;
        for (int job = 0; job < instance.jobs; job++) {
            Demand demand = instance.demandOf(job);
            int task = instance.taskOf[job];
            boolean bears = demand.nonpreemptive
                    || demand.holds.length > 0
                    || demand.jitter != Demand.ANY_JITTER
                    || instance.precedences.into[job].length > 0
                    || chained.get(task);
            // A span far longer than the job tells nothing until it has been halved many times.
            double span = Math.min(domains.latestStart[job] - domains.earliestStart[job], domains.leastTicks[job]);
            double weight = bears ? span * (demand.jitter != Demand.ANY_JITTER ? instance.count(task) : 1) : 0;
            best = weight > most ? job : best;
            most = Math.max(most, weight);
        }
        return best;
    }
}
