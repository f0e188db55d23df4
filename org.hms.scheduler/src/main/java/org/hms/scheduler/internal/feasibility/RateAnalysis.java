package org.hms.scheduler.internal.feasibility;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * Tests constant rates, with no unrolling. At utilisations the test is necessary, since any schedule averages to
 * them; at densities it is sufficient, since each job can run at its density throughout its window.
 */
final class RateAnalysis {

    /** In seconds. A message speaks of every second rather than of a longer window. */
    private static final Rational LONGEST_TO_NAME = Rational.of(1000);

    private final Specification system;
    private final Rational[][] gains;
    private final @Nullable Cores cores;
    private final Monitor monitor;

    /** Takes no cores if tasks differ in their speeds. */
    RateAnalysis(Specification system, Rational[][] gains, @Nullable Cores cores, Monitor monitor) {
        this.system = system;
        this.gains = gains;
        this.cores = cores;
        this.monitor = monitor;
    }

    /** The headroom of the given rates, at least one of which is positive. */
    Headroom at(Function<Task, Rational> rate) {
        List<Rational> rates = system.tasks().stream().map(rate).toList();
        List<Integer> tasks = IntStream.range(0, rates.size())
                .filter(task -> rates.get(task).signum() > 0)
                .boxed()
                .toList();
        return cores != null ? uniform(cores, tasks, rates) : unrelated(tasks, rates);
    }

    /** For every k, the k largest rates must fit the k fastest cores. */
    private Headroom uniform(Cores layers, List<Integer> tasks, List<Rational> rates) {
        List<Integer> order = new ArrayList<>(tasks);
        order.sort(Comparator.comparing(rates::get).reversed());
        Rational sum = Rational.ZERO;
        Rational least = null;
        int binding = 0;
        for (int count = 1; count <= order.size(); count++) {
            monitor.check();
            sum = sum.plus(rates.get(order.get(count - 1)));
            if (count < layers.count(layers.layers() - 1) || count == order.size()) {
                Rational ratio = layers.serving(count).over(sum);
                if (least == null || ratio.isLessThan(least)) {
                    least = ratio;
                    binding = count;
                }
            }
        }
        return Headroom.exactly(overload(order.subList(0, binding), rates, Objects.requireNonNull(least)));
    }

    private Headroom unrelated(List<Integer> tasks, List<Rational> rates) {
        StretchProgram program = new StretchProgram(system, gains, List.of(Rational.ONE), new double[] {0});
        tasks.forEach(task -> program.demands.add(
                new StretchProgram.Demand(task, rates.get(task), new int[] {0}, List.of(Rational.ONE), -1)));
        StretchProgram.Result result = program.solve(monitor);
        return new Headroom(
                result.least(),
                overload(result.binding().stream().mapToObj(tasks::get).toList(), rates, result.most()));
    }

    private Overload overload(List<Integer> tasks, List<Rational> rates, Rational ratio) {
        Rational window = Rational.ZERO;
        boolean recurring = false;
        for (int index : tasks) {
            Task task = system.tasks().get(index);
            Rational period = task.wcet().over(rates.get(index));
            recurring |= task.offset().signum() > 0 || task.deadline().isMoreThan(period);
            if (!window.isMoreThan(LONGEST_TO_NAME)) {
                window = window.signum() == 0 ? period : window.lcm(period);
            }
        }
        if (window.isMoreThan(LONGEST_TO_NAME)) {
            window = Rational.ONE;
            recurring = true;
        }
        Map<Integer, Rational> jobs = new TreeMap<>();
        for (int task : tasks) {
            jobs.put(
                    task,
                    rates.get(task).times(window).over(system.tasks().get(task).wcet()));
        }
        Rational demand = Overload.demand(system, jobs);
        return new Overload(jobs, Rational.ZERO, window, recurring, demand, demand.times(ratio), cores != null);
    }
}
