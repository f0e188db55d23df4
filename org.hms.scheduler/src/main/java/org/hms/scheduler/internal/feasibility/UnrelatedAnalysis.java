package org.hms.scheduler.internal.feasibility;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Goal;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.fluid.planning.Plan;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clusters;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/**
 * The test for tasks with {@code takes} or {@code only on}. A small system goes to the full stretch program. For a
 * large one the planner either finds a table, which the verifier confirms, or groups on which that program fails.
 */
final class UnrelatedAnalysis {

    /** Up to here the whole program is quicker than planning a table. */
    private static final int MOST_PAIRS = 12_000;

    private UnrelatedAnalysis() {}

    static Headroom run(Workload workload, Rational[][] gains, Headroom known, Monitor monitor) {
        if (IntStream.range(0, workload.jobs()).anyMatch(workload::isRounded)) {
            return known;
        }
        Headroom headroom = workload.pairs() <= MOST_PAIRS
                ? stretch(new Bundles(Grouping.finest(workload)), gains, known, monitor)
                : known;
        Specification plain = atFullSpeed(workload.system(), workload.unit().gcd(TaskSystem.DEFAULT_TICK));
        if (headroom.isDecided() || Limits.exceeded(plain).isPresent()) {
            return headroom;
        }
        Plan plan = new Optimiser(new Budget(monitor, null))
                .planPerCore(
                        new Workload(plain, plain.tick()),
                        new Speeds(plain, plain.tick()),
                        Accuracy.OPTIMAL,
                        Goal.OPTIMUM);
        Optional<List<Slice>> slices = plan.slices(plain);
        if (slices.isPresent()) {
            Audit checked = Verifier.measure(plain, slices.get(), List.of());
            if (!checked.isValid()) {
                throw new IllegalStateException("The planner made an invalid table: "
                        + checked.violations().get(0));
            }
            return headroom.atLeast(Rational.ONE);
        }
        return stretch(new Bundles(plan.grouping()), gains, headroom, monitor);
    }

    /** The same demands with nothing to optimise: top levels only, at no cost, with no overheads. */
    private static Specification atFullSpeed(Specification system, Rational tick) {
        List<Cluster> clusters = system.platform().clusters().stream()
                .map(cluster -> Clusters.withLevels(
                        Clusters.withClock(cluster, false),
                        List.of(new Level(cluster.topFrequency(), cluster.idlePower()))))
                .toList();
        return system.withSystem(
                TaskSystem.of(system.name(), new Platform(system.platform().name(), clusters), system.tasks())
                        .withTick(tick));
    }

    private static Headroom stretch(Bundles bundles, Rational[][] gains, Headroom known, Monitor monitor) {
        Workload workload = bundles.workload();
        Specification system = workload.system();
        Grouping grouping = bundles.grouping();
        List<Rational> lengths = IntStream.range(0, grouping.groups())
                .mapToObj(group -> Rational.of(grouping.length(group)))
                .toList();
        StretchProgram program = new StretchProgram(
                system,
                gains,
                lengths,
                IntStream.range(0, lengths.size()).mapToDouble(grouping::order).toArray());
        IntFunction<Rational> work =
                bundle -> system.tasks().get(bundles.task(bundle)).wcet().over(workload.unit());
        IntStream.range(0, bundles.count())
                .forEach(bundle -> program.demands.add(new StretchProgram.Demand(
                        bundles.task(bundle),
                        work.apply(bundle).times(bundles.released(bundle)),
                        IntStream.range(0, bundles.visits(bundle))
                                .map(visit -> bundles.group(bundle, visit))
                                .toArray(),
                        IntStream.range(0, bundles.visits(bundle))
                                .mapToObj(visit -> Rational.of(bundles.available(bundle, visit)))
                                .toList(),
                        bundles.order(bundle))));
        bundles.links()
                .forEach((link, jobs) -> program.carries.add(new StretchProgram.Carry(
                        link.from(),
                        link.to(),
                        work.apply(link.from()).times((long) jobs * bundles.backlog(link.from())))));
        StretchProgram.Result result = program.solve(monitor);
        BitSet binding = new BitSet();
        IntStream.range(0, workload.jobs())
                .filter(job -> result.binding().get(bundles.of(job)))
                .forEach(binding::set);
        Cuts cuts = new Cuts(workload);
        Headroom headroom = known.atLeast(bundles.isExact() ? result.least() : Rational.ZERO);
        return cuts.parts(binding, workload.activeCounts(binding::get)).stream()
                .map(part -> cuts.overload(part, Rational.ZERO))
                .filter(part -> part.demand().signum() > 0)
                .findFirst()
                .map(part -> new Overload(
                        part.jobs(),
                        part.from(),
                        part.to(),
                        false,
                        part.demand(),
                        part.demand().times(result.most()),
                        false))
                .map(limit -> headroom.and(Headroom.atMost(limit)))
                .orElse(headroom);
    }
}
