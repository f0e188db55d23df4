package org.hms.scheduler.internal.reference.gwa;

import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.fluid.ordering.CoreAssignment;
import org.hms.scheduler.internal.fluid.planning.Drafter;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.lp.Solution;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** Turns a GWA method's shares into slices: every job keeps its task's shares throughout its window. */
public final class Baseline {

    /** Lifts a level that only just suffices over the solver's tolerance. */
    private static final Rational JUST_OVER_ONE = Rational.of(1_000_001, 1_000_000);

    private final Method method;

    private final Budget budget;
    private boolean complete = true;

    public Baseline(Method method, Budget budget) {

        this.method = method;
        this.budget = budget;
    }

    /** Why the method cannot serve a feasible system, if it cannot. */
    public Optional<Problem> obstacle(Specification system) {
        String advice = "Use " + Method.defaultFor(system.platform()).id() + ", which can.";
        if (!Feasibility.fitsByDensity(system, budget)) {
            return Optional.of(Problem.of(
                    Problem.METHOD,
                    method.id() + " cannot schedule " + system.name()
                            + ": it reserves every task's density at all times, and the densities ("
                            + system.density().toDecimal(new MathContext(4)).toPlainString()
                            + " in all) do not fit the cores that the tasks can use.",
                    advice));
        }
        Speeds speeds = new Speeds(system, system.tick());
        return IntStream.range(0, speeds.clusters())
                .filter(cluster -> method == Method.GWA_DDISCRETE && speeds.isShared(cluster))
                .mapToObj(cluster -> Problem.of(
                        Problem.METHOD,
                        method.id() + " cannot schedule " + system.name()
                                + ": it changes each core's level on its own, but the cores of "
                                + system.platform().clusters().get(cluster).name() + " share a clock.",
                        advice))
                .findFirst();
    }

    /** Whether every search for static levels ran to its end. */
    public boolean isComplete() {
        return complete;
    }

    /** The slices, as if overheads were free; empty if the densities do not fit in whole ticks. */
    public Optional<List<Slice>> plan(Specification given) {
        Specification system = Tasks.withinPeriods(given);
        Speeds speeds = new Speeds(system, system.tick());
        List<Machine> machines = machines(system, speeds);
        Optional<List<Slice>> slices = realise(system, speeds, machines);
        if (slices.isEmpty() && (method == Method.GWA_SVFS || method == Method.GWA_SDISCRETE)) {
            // Levels that only just suffice leave no room for whole ticks.
            Specification longer = system.withTasks(system.tasks().stream()
                    .map(task -> task.scaled(
                            JUST_OVER_ONE.plus(system.tick().times(2).over(task.wcet()))))
                    .toList());
            return realise(system, speeds, machines(longer, new Speeds(longer, system.tick())));
        }
        return slices;
    }

    private List<Machine> machines(Specification system, Speeds speeds) {
        if (method == Method.GWA_SVFS || method == Method.GWA_SDISCRETE) {
            StaticLevels levels = new StaticLevels(system, speeds, budget).run();
            complete &= levels.isComplete();
            return levels.machines();
        }
        return IntStream.range(0, speeds.clusters())
                .mapToObj(cluster -> {
                    List<Level> levels = speeds.ladder(cluster).levels();
                    return new Machine(
                            cluster,
                            speeds.cores(cluster),
                            method == Method.GWA_NODVFS ? List.of(levels.get(levels.size() - 1)) : levels);
                })
                .toList();
    }

    private Optional<List<Slice>> realise(Specification system, Speeds real, List<Machine> machines) {
        ShareProgram shares = new ShareProgram(system, real);
        List<Cluster> standIns = new ArrayList<>();
        List<List<int[]>> columns = new ArrayList<>();
        Rational[][] gains = new Rational[system.tasks().size()][machines.size()];
        for (Machine machine : machines) {
            Cluster cluster = system.platform().clusters().get(machine.cluster());
            Cluster standIn =
                    Cluster.of(String.valueOf(standIns.size()), machine.cores(), cluster.idlePower(), machine.levels());
            for (int task = 0; task < gains.length; task++) {
                gains[task][standIns.size()] = real.exactSpeed(task, machine.cluster(), standIn.topFrequency());
            }
            standIns.add(standIn);
            int row = shares.program.atMost(machine.cores(), machine.cores(), 0);
            columns.add(machine.levels().stream()
                    .map(level -> shares.addLevel(machine.cluster(), level, row))
                    .toList());
        }
        Solution solution = shares.solveToVertex(budget);
        Workload workload = new Workload(system, system.tick());
        if (!shares.doesAllWork(solution)
                || IntStream.range(0, workload.jobs()).anyMatch(job -> workload.window(job) == 0)) {
            return Optional.empty();
        }
        Speeds speeds = new Speeds(Specifications.bare(system), system.tick(), standIns, gains);
        Allocation allocation =
                allocation(new Bundles(new Grouping(workload, interval -> 0)), speeds, columns, solution);
        Drafter drafter = new Drafter(workload, speeds, Clocks.free(standIns.size(), workload.intervals()), budget);
        boolean sharing = workload.pairs() <= Drafter.MOST_PAIRS_TO_SHARE;
        budget.expect(sharing ? workload.pairs() : workload.jobs());
        drafter.draft(allocation, sharing);
        budget.check();
        return drafter.best()
                .map(draft -> onRealCores(system, machines, CoreAssignment.slices(system, standIns, draft.runs())));
    }

    private static Allocation allocation(Bundles bundles, Speeds speeds, List<List<int[]>> columns, Solution solution) {
        Allocation allocation = new Allocation(bundles, speeds.clusters());
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            for (int machine = 0; machine < speeds.clusters(); machine++) {
                double[] time = new double[columns.get(machine).size()];
                for (int level = 0; level < time.length; level++) {
                    int column = columns.get(machine).get(level)[bundles.task(bundle)];
                    time[level] = column >= 0 && solution.isUsed(column)
                            ? solution.value(column) * bundles.available(bundle)
                            : 0;
                }
                if (allocation.setLevels(bundle, machine, speeds.ladder(machine), time)) {
                    allocation.allow(bundle, 0, machine, Arrays.stream(time).sum());
                }
            }
        }
        return allocation;
    }

    private static List<Slice> onRealCores(Specification system, List<Machine> machines, List<Slice> slices) {
        int[] firstCore = new int[machines.size()];
        for (int index = 1; index < firstCore.length; index++) {
            Machine before = machines.get(index - 1);
            firstCore[index] =
                    before.cluster() == machines.get(index).cluster() ? firstCore[index - 1] + before.cores() : 0;
        }
        return slices.stream()
                .map(slice -> {
                    int machine = Integer.parseInt(slice.cluster());
                    String cluster = system.platform()
                            .clusters()
                            .get(machines.get(machine).cluster())
                            .name();
                    return new Slice(
                            cluster,
                            firstCore[machine] + slice.core(),
                            slice.start(),
                            slice.end(),
                            slice.task(),
                            slice.job(),
                            slice.frequency());
                })
                .toList();
    }
}
