package org.hms.scheduler.verification;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.model.Verification;
import org.jspecify.annotations.Nullable;

/** Checks every rule of a valid table in exact arithmetic, with no tolerance. */
public final class Verifier {
    private static final double ENERGY_TOLERANCE = 1e-6;
    private static final double BOUND_TOLERANCE = 1e-9;
    private static final int MAX_HORIZON_BITS = 61;

    private final TaskSystem system;
    private final Schedule schedule;
    private final List<Cluster> clusters;
    private final Rational horizon;
    private final Findings findings = new Findings();
    /** By cluster and frequency, the ticks that its cores are busy. */
    private final List<Map<Rational, double[]>> busy = new ArrayList<>();

    private Verifier(TaskSystem system, Schedule schedule) {
        this.system = system;
        this.schedule = schedule;
        clusters = system.platform().clusters();
        horizon = system.horizon();
        clusters.forEach(cluster -> busy.add(new LinkedHashMap<>()));
    }

    /** Checks the slices and the energy and bound that the table states. */
    public static Verification verify(TaskSystem system, Schedule schedule) {
        return new Verifier(system, schedule).run(true);
    }

    /** Checks the slices alone, for a table whose energy is not yet known. */
    public static Verification measure(TaskSystem system, Schedule schedule) {
        return new Verifier(system, schedule).run(false);
    }

    private Verification run(boolean checkFigures) {
        if (headerFits()) {
            List<Placed> slices = resolve();
            if (findings.violations.isEmpty()) {
                slices.sort((first, second) -> Long.compare(first.slice.start(), second.slice.start()));
                checkCores(slices);
                checkTasks(slices);
            }
        }
        double energy = horizon.times(system.platform().idlePower()).toDouble();
        Map<String, Double> load = new LinkedHashMap<>();
        for (int index = 0; index < clusters.size(); index++) {
            Cluster cluster = clusters.get(index);
            double seconds = 0;
            for (Map.Entry<Rational, double[]> level : busy.get(index).entrySet()) {
                double time = level.getValue()[0] * system.tick().toDouble();
                double power = system.platform().power(cluster, level.getKey());
                energy += time * (power - cluster.idlePower().toDouble());
                seconds += time;
            }
            load.put(cluster.name(), seconds / horizon.toDouble() / cluster.cores());
        }
        if (checkFigures && findings.violations.isEmpty()) {
            checkFigures(energy);
        }
        Statistics statistics = new Statistics(
                system.jobCount().min(BigInteger.valueOf(Long.MAX_VALUE)).longValue(),
                schedule.slices().size(),
                findings.preemptions,
                findings.migrations,
                findings.frequencyChanges,
                load);
        return new Verification(findings.violations, energy, statistics);
    }

    private boolean headerFits() {
        BigInteger ticks = horizon.over(system.tick()).ceil();
        if (!schedule.system().equals(system.name())) {
            findings.violation("The table is for system " + schedule.system() + ", not " + system.name() + ".");
        } else if (!schedule.tick().equals(system.tick())) {
            findings.violation("The table's tick is " + Quantities.time(schedule.tick()) + ", but the system's is "
                    + Quantities.time(system.tick()) + ".");
        } else if (!ticks.equals(BigInteger.valueOf(schedule.horizonTicks()))) {
            findings.violation(
                    "The table's horizon is " + schedule.horizonTicks() + " ticks, but the system's is " + ticks + ".");
        } else if (ticks.bitLength() > MAX_HORIZON_BITS || system.jobCount().bitLength() >= Integer.SIZE) {
            findings.violation("The system's horizon is longer than any table can be.");
        }
        return findings.violations.isEmpty();
    }

    private List<Placed> resolve() {
        Map<String, Integer> clusterIndex = new HashMap<>();
        clusters.forEach(cluster -> clusterIndex.put(cluster.name(), clusterIndex.size()));
        Map<String, Integer> taskIndex = new HashMap<>();
        system.tasks().forEach(task -> taskIndex.put(task.name(), taskIndex.size()));
        List<Placed> placed = new ArrayList<>(schedule.slices().size());
        for (Slice slice : schedule.slices()) {
            int cluster = clusterIndex.getOrDefault(slice.cluster(), -1);
            int task = taskIndex.getOrDefault(slice.task(), -1);
            String fault = fault(slice, cluster, task);
            if (fault != null) {
                findings.violation("The slice of " + Placed.describe(slice) + " " + fault + ".");
            } else {
                placed.add(new Placed(slice, cluster, task));
                busy.get(cluster).computeIfAbsent(slice.frequency(), key -> new double[1])[0] +=
                        (double) slice.length();
            }
        }
        return placed;
    }

    private @Nullable String fault(Slice slice, int clusterIndex, int taskIndex) {
        if (clusterIndex < 0 || taskIndex < 0) {
            return "names a " + (clusterIndex < 0 ? "cluster" : "task") + " that the system does not have";
        }
        Cluster cluster = clusters.get(clusterIndex);
        Task task = system.tasks().get(taskIndex);
        if (slice.core() < 0 || slice.core() >= cluster.cores()) {
            return "names a core that the cluster does not have";
        }
        if (slice.start() < 0 || slice.start() >= slice.end() || slice.end() > schedule.horizonTicks()) {
            return "is empty or lies outside the horizon";
        }
        if (!task.mayRunOn(cluster)) {
            return "is on the wrong cluster: the task runs only on " + task.onlyOn();
        }
        if (!busy.get(clusterIndex).containsKey(slice.frequency()) && !offers(cluster, slice.frequency())) {
            return "uses " + slice.frequency() + " Hz, a frequency that the cluster does not have";
        }
        return null;
    }

    private static boolean offers(Cluster cluster, Rational frequency) {
        PowerCurve range = cluster.range();
        return range != null
                ? !frequency.isLessThan(range.low()) && !frequency.isMoreThan(range.high())
                : cluster.levels().stream().anyMatch(level -> level.frequency().equals(frequency));
    }

    private static Collection<List<Placed>> grouped(List<Placed> slices, ToLongFunction<Placed> key) {
        Map<Long, List<Placed>> groups = new LinkedHashMap<>();
        for (Placed placed : slices) {
            groups.computeIfAbsent(key.applyAsLong(placed), unused -> new ArrayList<>())
                    .add(placed);
        }
        return groups.values();
    }

    private void checkCores(List<Placed> slices) {
        for (List<Placed> core : grouped(slices, p -> (long) p.slice.core() * clusters.size() + p.cluster)) {
            checkDisjoint(core, "Two slices share a core: ");
            if (!clusters.get(core.get(0).cluster).sharedClock()) {
                checkClock(core);
            }
        }
        if (clusters.stream().anyMatch(Cluster::sharedClock)) {
            for (List<Placed> cluster : grouped(slices, p -> p.cluster)) {
                if (clusters.get(cluster.get(0).cluster).sharedClock()) {
                    checkClock(cluster);
                }
            }
        }
    }

    private void checkDisjoint(List<Placed> slices, String rule) {
        for (int index = 1; index < slices.size(); index++) {
            if (slices.get(index - 1).slice.end() > slices.get(index).slice.start()) {
                findings.violation(rule + slices.get(index - 1) + ", and " + slices.get(index) + ".");
            }
        }
    }

    /** A clock starts to change with the first slice at a new frequency, and its cores wait until it has settled. */
    private void checkClock(List<Placed> slices) {
        Cluster cluster = clusters.get(slices.get(0).cluster);
        Rational frequency = slices.get(slices.size() - 1).slice.frequency();
        Placed longest = slices.get(0);
        Placed change = null;
        for (Placed placed : slices) {
            Slice slice = placed.slice;
            if (cluster.sharedClock()
                    && slice.start() < longest.slice.end()
                    && !slice.frequency().equals(longest.slice.frequency())) {
                findings.violation("A shared clock has two frequencies at once: " + longest + ", and " + placed + ".");
            }
            longest = slice.end() > longest.slice.end() ? placed : longest;
            if (!slice.frequency().equals(frequency)) {
                frequency = slice.frequency();
                change = placed;
                findings.frequencyChanges++;
            }
            if (change != null && cluster.switchTime().signum() > 0) {
                Rational passed = system.tick().times(slice.start() - change.slice.start());
                placed.settling = cluster.switchTime().minus(passed).max(Rational.ZERO);
            }
        }
    }

    private void checkTasks(List<Placed> slices) {
        List<List<Placed>> byTask = new ArrayList<>();
        system.tasks().forEach(task -> byTask.add(new ArrayList<>()));
        slices.forEach(placed -> byTask.get(placed.task).add(placed));
        for (int index = 0; index < byTask.size(); index++) {
            Task task = system.tasks().get(index);
            checkDisjoint(byTask.get(index), "A task runs on two cores at once: ");
            Progress progress = new Progress(system, task);
            if (task.kind() == Task.Kind.SPORADIC) {
                new ReservationCheck(system, task, horizon, progress, findings).check(byTask.get(index));
            } else {
                new JobCheck(system, task, horizon, progress, findings).check(byTask.get(index));
            }
        }
    }

    private void checkFigures(double energy) {
        if (!(Math.abs(schedule.energy() - energy) <= ENERGY_TOLERANCE * Math.abs(energy))) {
            findings.violation("The table states " + schedule.energy() + " J, but its slices use " + energy + " J.");
        } else if (!(schedule.lowerBound() <= energy * (1 + BOUND_TOLERANCE))) {
            findings.violation("The table's lower bound of " + schedule.lowerBound() + " J is above its energy.");
        }
    }
}
