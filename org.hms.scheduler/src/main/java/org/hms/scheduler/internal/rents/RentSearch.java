package org.hms.scheduler.internal.rents;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.check.Assumptions;
import org.hms.scheduler.internal.check.RentBound;
import org.hms.scheduler.internal.check.Sequences;
import org.hms.scheduler.internal.check.Setting;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Finds a proof with {@link Rents}. It starts from a proof with prices for work, which is a rent in proportion to the speed. A good table
 * shows which rules are likely to cost energy.
 */
public final class RentSearch {
    /** The steps of all evaluations together, some tenths of a second. */
    private static final long EFFORT = 300_000;

    private static final int MOST_STEPS = 120;

    /** With fewer the prices hardly move. */
    private static final int FEWEST_STEPS = 10;

    /** Jobs are expected to want to take this many times as long as they do in the table. */
    private static final double LEISURE = 1.3;

    /** A saving must be able to go through its whole range in a few steps, so it moves so many times as freely as a rent. */
    private static final double SAVING_REACH = 4;

    /** A task's jobs get so many different rents at most. */
    private static final int MOST_GROUPS = 4;

    /** The highest prices are wanted to a part in a thousand or so, and few digits make a short proof. */
    private static final MathContext DIGITS = new MathContext(6);

    private final Specification system;
    private final List<Slice> table;
    private final Sequences sequences;
    private final List<Setting> settings;
    private final List<Rents.Rent> rents = new ArrayList<>();
    private final List<Rents.Waking> wakings = new ArrayList<>();
    private final DoubleStream.Builder scales = DoubleStream.builder();

    private RentSearch(Specification system, List<Slice> table) {
        this.system = system;
        this.table = table;
        sequences = Sequences.of(system);
        settings = Setting.all(system.platform());
    }

    /**
     * Empty if the system is too large for it.
     *
     * @param energy the table's, in joules; a bound close to that is high enough
     */
    public static Optional<Proof> find(
            Specification system, Proof start, List<Slice> table, double energy, Budget budget) {
        return new RentSearch(system, table).run(start, energy / system.tick().toDouble(), budget);
    }

    private Optional<Proof> run(Proof start, double energy, Budget budget) {
        double least = IntStream.range(0, system.tasks().size())
                .mapToDouble(task -> (double) sequences.least(task) * sequences.from(task).length)
                .sum();
        TightRows rows = new TightRows(
                system,
                sequences,
                LEISURE * table.stream().mapToDouble(Slice::length).sum() / least);
        Map<String, List<Proof.Price>> prices =
                start.prices().stream().collect(Collectors.groupingBy(Proof.Price::task));
        for (int task = 0; task < system.tasks().size(); task++) {
            addRents(task, prices.getOrDefault(system.tasks().get(task).name(), List.of()), rows);
        }
        Assumptions assumed = Assumptions.of(system);
        for (int cluster = 0; cluster < system.platform().clusters().size(); cluster++) {
            addWaking(
                    system.platform().clusters().get(cluster),
                    true,
                    assumed.coreSaving().get(cluster));
            addWaking(
                    system.platform().clusters().get(cluster),
                    false,
                    assumed.clusterSaving().get(cluster));
        }
        RentBound bound = new RentBound(system, new Rents(rents, wakings, rows.paths, rows.chains));
        Bundle bundle = new Bundle(
                tried -> bound.planes(tried, budget),
                bound.prices(),
                scales.build().toArray());
        long steps = Math.min(MOST_STEPS, EFFORT / (1 + bound.effort()));
        if (steps < FEWEST_STEPS) {
            return Optional.empty();
        }
        for (int step = 0;
                step < steps
                        && !budget.isSpent()
                        && !bundle.hasConverged()
                        && bundle.highest() < energy * (1 - Limits.PROMISED_GAP);
                step++) {
            bundle.step();
        }
        Iterator<Double> found = Arrays.stream(bundle.best())
                .mapToObj(price -> new BigDecimal(price, DIGITS).doubleValue())
                .iterator();
        rents.replaceAll(rent -> new Rents.Rent(
                rent.task(),
                rent.jobs(),
                rent.watts().stream().map(old -> found.next()).toList()));
        wakings.replaceAll(waking -> new Rents.Waking(waking.cluster(), waking.ofCores(), waking.task(), found.next()));
        return Optional.of(new Proof(new Rents(rents, wakings, rows.paths, rows.chains)));
    }

    /** Jobs pay alike if they are in the same kind of path, and have about the same window and price. */
    private void addRents(int index, List<Proof.Price> prices, TightRows rows) {
        double[] price = new double[sequences.from(index).length];
        for (int at = 0; at < prices.size(); at++) {
            Arrays.fill(
                    price,
                    prices.get(at).job(),
                    at + 1 < prices.size() ? prices.get(at + 1).job() : price.length,
                    prices.get(at).work());
        }
        boolean alike = rows.chained[index] || !sequences.areApart(index) || !Limits.isSmall(system);
        List<List<Integer>> groups = new ArrayList<>(IntStream.range(0, price.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        job -> alike
                                ? List.of()
                                : List.of(
                                        rows.pathOf[index][job],
                                        roughly(price[job]),
                                        roughly(sequences.to(index)[job]
                                                - sequences.from(index)[job])),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
        groups.sort(Comparator.comparingInt(List::size));
        while (groups.size() > MOST_GROUPS) {
            List<Integer> smallest = groups.remove(0);
            groups.get(0).addAll(smallest);
            groups.sort(Comparator.comparingInt(List::size));
        }
        for (int at = 0; at < groups.size(); at++) {
            List<Integer> jobs = groups.get(at);
            addRent(
                    index,
                    at == groups.size() - 1 ? List.of() : jobs.stream().sorted().toList(),
                    jobs.size(),
                    jobs.stream().mapToDouble(job -> price[job]).average().orElseThrow());
        }
    }

    private static long roughly(double value) {
        return Math.round(10 * StrictMath.log(value + Double.MIN_NORMAL));
    }

    private void addRent(int index, List<Integer> jobs, int count, double price) {
        Task task = system.tasks().get(index);
        double window = sequences.to(index)[0] - sequences.from(index)[0];
        List<Double> watts = new ArrayList<>();
        for (Setting setting : settings) {
            Rational time = task.timeOn(system.platform(), setting.cluster()).times(setting.stretch());
            // A rent that only pays for the power earns the core nothing.
            double rent = Math.max(price * task.wcet().over(time).toDouble(), Math.max(0, setting.extra(system, task)));
            watts.add(rent);
            scales.add(rent
                    / (task.kind() == Task.Kind.SPORADIC
                            ? window * task.density().toDouble()
                            : count
                                    * Math.min(
                                            window,
                                            time.plus(system.dispatch())
                                                    .over(system.tick())
                                                    .toDouble())));
        }
        rents.add(new Rents.Rent(task.name(), jobs, watts));
    }

    /** Takes the task that, by the table, leaves the cluster least time to sleep. */
    private void addWaking(Cluster cluster, boolean ofCores, Rational saving) {
        ClusterPower power = system.power(cluster.name());
        OptionalDouble residency = (ofCores ? power.coreSleeps() : power.clusterSleeps())
                .stream()
                        .mapToDouble(
                                state -> state.residency().over(system.tick()).toDouble())
                        .max();
        if (residency.orElse(0) == 0) {
            return;
        }
        Map<String, Double> busy = table.stream()
                .filter(slice -> slice.cluster().equals(cluster.name()))
                .collect(Collectors.groupingBy(Slice::task, Collectors.summingDouble(Slice::length)));
        Map<String, Long> jobs = table.stream()
                .filter(slice -> slice.cluster().equals(cluster.name()))
                .map(slice -> new Rents.Job(slice.task(), slice.job()))
                .distinct()
                .collect(Collectors.groupingBy(Rents.Job::task, Collectors.counting()));
        IntStream.range(0, system.tasks().size())
                .filter(task -> system.tasks().get(task).kind() != Task.Kind.SPORADIC && sequences.areApart(task))
                .mapToObj(task -> {
                    String name = system.tasks().get(task).name();
                    double ends = sequences.gapBefore(task, 0) > residency.orElseThrow() ? 1 : 0.5;
                    return Map.entry(
                            name,
                            busy.getOrDefault(name, 0.0)
                                    + jobs.getOrDefault(name, 0L) * ends * residency.orElseThrow());
                })
                .filter(task -> task.getValue() > 0)
                .max(Map.Entry.<String, Double>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .ifPresent(task -> {
                    double most = (ofCores ? power.coreSleeps() : power.clusterSleeps())
                            .stream()
                                    .mapToDouble(state -> (ofCores ? cluster.idlePower() : power.base())
                                            .minus(state.power())
                                            .toDouble())
                                    .max()
                                    .orElseThrow();
                    wakings.add(
                            new Rents.Waking(cluster.name(), ofCores, task.getKey(), Math.max(saving.toDouble(), 0)));
                    scales.add(SAVING_REACH * Math.max(0, most) / system.horizonTicks());
                });
    }
}
