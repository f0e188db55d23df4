package org.hms.scheduler;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * The least energy of a tiny system, by trying for each job every core and level in every tick of its window. It shares
 * no code with the solvers. The verifier judges each table. Windows must be whole ticks, no task
 * may have {@code takes}, and a gap's best sleep must be its own.
 */
public final class BruteForce {
    private record Job(Task task, int number, long release, long due) {}

    private record Place(Cluster cluster, int core, Level level) {}

    private final Specification specification;
    private final TaskSystem system;
    private final int horizon;
    private final List<Job> jobs = new ArrayList<>();
    private final List<Place> places = new ArrayList<>();
    private final List<Slice> slices = new ArrayList<>();
    private final double asleepThroughout;
    private double least = Double.POSITIVE_INFINITY;

    private BruteForce(Specification specification) {
        this.specification = specification;
        system = specification.system();
        horizon = (int) ticks(specification.horizon());
        for (Task task : system.tasks()) {
            for (int number = 0;
                    number < (task.kind() == Task.Kind.SINGLE ? 1 : horizon / ticks(task.period()));
                    number++) {
                jobs.add(new Job(
                        task,
                        number,
                        ticks(task.release(number)),
                        ticks(task.release(number).plus(task.deadline()))));
            }
        }
        double rest = 0;
        for (Cluster cluster : system.platform().clusters()) {
            IntStream.range(0, cluster.cores())
                    .forEach(core -> cluster.levels().forEach(level -> places.add(new Place(cluster, core, level))));
            ClusterPower power = specification.power(cluster.name());
            rest += cluster.cores()
                            * (power.coreSleeps().isEmpty()
                                            ? cluster.idlePower()
                                            : power.coreSleeps().get(0).power())
                                    .toDouble()
                    + (power.clusterSleeps().isEmpty()
                                    ? power.base()
                                    : power.clusterSleeps().get(0).power())
                            .toDouble();
        }
        asleepThroughout = rest * specification.horizon().toDouble();
    }

    /** In joules; infinite if there is no table. */
    public static double leastEnergy(Specification specification) {
        BruteForce search = new BruteForce(specification);
        search.extend(0, search.jobs.get(0).release, 0, search.asleepThroughout);
        return search.least;
    }

    private long ticks(Rational time) {
        return time.over(system.tick()).floor().longValueExact();
    }

    private void extend(int index, long time, double done, double floor) {
        Job job = jobs.get(index);
        // No core is faster than speed 1.
        if (floor >= least
                || done + (job.due - time) * system.tick().over(job.task.wcet()).toDouble() < 1 - 1e-9) {
            return;
        }
        if (time == job.due) {
            if (done > 1 - 1e-9 && index + 1 < jobs.size()) {
                extend(index + 1, jobs.get(index + 1).release, 0, floor);
            } else if (done > 1 - 1e-9) {
                judge();
            }
            return;
        }
        extend(index, time + 1, done, floor);
        long tick = time % horizon;
        for (Place place : done > 1 - 1e-9 && !specification.has(Feature.OVERHEADS) ? List.<Place>of() : places) {
            if (slices.stream().noneMatch(other -> other.start() == tick && clashes(other, job, place))) {
                Cluster cluster = place.cluster;
                double work = system.tick()
                        .times(place.level.frequency())
                        .over(cluster.topFrequency())
                        .over(job.task.timeOn(system.platform(), cluster))
                        .toDouble();
                double power = place.level.power().minus(cluster.idlePower()).toDouble()
                        * specification.powerFactor(job.task.name(), cluster);
                slices.add(new Slice(
                        cluster.name(),
                        place.core,
                        tick,
                        tick + 1,
                        job.task.name(),
                        job.number,
                        place.level.frequency()));
                extend(
                        index,
                        time + 1,
                        done + work,
                        floor + power * system.tick().toDouble());
                slices.remove(slices.size() - 1);
            }
        }
    }

    private static boolean clashes(Slice other, Job job, Place place) {
        return other.task().equals(job.task.name())
                || other.cluster().equals(place.cluster.name())
                        && (other.core() == place.core
                                || place.cluster.sharedClock()
                                        && !other.frequency().equals(place.level.frequency()));
    }

    private void judge() {
        List<Slice> joined = new ArrayList<>();
        long lastRelease = -1;
        for (Slice slice : slices) {
            Slice last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            long release = jobs.stream()
                    .filter(job -> job.task.name().equals(slice.task()) && job.number == slice.job())
                    .findFirst()
                    .orElseThrow()
                    .release;
            if (last != null
                    && release == lastRelease
                    && last.equals(new Slice(
                            slice.cluster(),
                            slice.core(),
                            last.start(),
                            slice.start(),
                            slice.task(),
                            slice.job(),
                            slice.frequency()))) {
                joined.set(
                        joined.size() - 1,
                        new Slice(
                                slice.cluster(),
                                slice.core(),
                                last.start(),
                                slice.end(),
                                slice.task(),
                                slice.job(),
                                slice.frequency()));
            } else {
                joined.add(slice);
            }
            lastRelease = release;
        }
        Audit verification = Verifier.measure(specification, joined, sleeps());
        least = verification.isValid() ? Math.min(least, verification.energy()) : least;
    }

    private List<Sleep> sleeps() {
        List<Sleep> sleeps = new ArrayList<>();
        for (Cluster cluster : system.platform().clusters()) {
            ClusterPower power = specification.power(cluster.name());
            for (int core = 0; core < cluster.cores(); core++) {
                addSleeps(cluster, core, power.coreSleeps(), sleeps);
            }
            addSleeps(cluster, null, power.clusterSleeps(), sleeps);
        }
        return sleeps;
    }

    private void addSleeps(Cluster cluster, Integer core, List<SleepState> states, List<Sleep> sleeps) {
        boolean[] busy = new boolean[horizon];
        slices.stream()
                .filter(slice -> slice.cluster().equals(cluster.name()) && (core == null || slice.core() == core))
                .forEach(slice -> busy[(int) slice.start()] = true);
        for (int start = 0; start < horizon && !states.isEmpty(); start++) {
            int length = 0;
            while (length < horizon && !busy[(start + length) % horizon]) {
                length++;
            }
            if (length == horizon
                    ? start == 0
                    : length >= ticks(states.get(0).residency()) && busy[(start + horizon - 1) % horizon]) {
                sleeps.add(new Sleep(
                        cluster.name(),
                        core,
                        start,
                        start + length,
                        states.get(0).name()));
            }
        }
    }
}
