package org.hms.scheduler.internal.check;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * Computes the lower bound on energy that follows from a proof's prices and the model alone.
 *
 * <p>Pay every job its prices for its work and for one dispatch. In each second a busy core earns those payments less
 * its power. Every valid table does all the work and dispatches, so its energy is at least that of the platform at rest,
 * plus all payments, less the most that the cores could earn. This is Lagrangian duality, and holds for any prices that
 * are not negative. Every operation rounds towards a lower bound.
 *
 * <p>One sweep over the horizon keeps the best bid of each active task, and asks {@link Earnings} once for each distinct
 * set of bids that could win a core.
 */
public final class BoundCheck {
    /** No sum or product of prices up to this overflows. */
    private static final double HIGHEST_PRICE = 1e100;

    private final Specification specification;
    private final TaskSystem system;
    private final Windows windows;
    private final ClusterOffer[] offers;
    private final Map<List<Double>, Integer> kinds = new HashMap<>();
    private final Map<List<Double>, Bid> bids = new HashMap<>();

    private BoundCheck(Specification specification, boolean wholeTicks) {
        this.specification = specification;
        system = specification.system();
        windows = Windows.of(specification, wholeTicks);
        offers = new ClusterOffer[system.platform().clusters().size()];
    }

    /** Why the proof does not belong to this system, if it does not. */
    static Optional<String> fault(Specification specification, Proof proof) {
        TaskSystem system = specification.system();
        Rational horizon = system.horizon();
        Map<String, Long> counts = new HashMap<>();
        for (Task task : system.tasks()) {
            counts.put(
                    task.name(),
                    task.kind() == Task.Kind.PERIODIC
                            ? horizon.over(task.period()).floor().longValueExact()
                            : 1);
        }
        Map<String, Integer> last = new HashMap<>();
        for (Proof.Price price : proof.prices()) {
            String fault = null;
            if (price.job() < 0 || price.job() >= counts.getOrDefault(price.task(), 0L)) {
                fault = "names a job that the system does not have";
            } else if (price.job() <= last.getOrDefault(price.task(), -1)) {
                fault = "is out of order";
            } else if (!(Math.min(price.work(), price.dispatch()) >= 0
                    && Math.max(price.work(), price.dispatch()) <= HIGHEST_PRICE)) {
                fault = "is not between 0 and 1e100";
            }
            if (fault != null) {
                return Optional.of(
                        "The proof's price for job " + price.job() + " of " + price.task() + " " + fault + ".");
            }
            last.put(price.task(), price.job());
        }
        return Optional.empty();
    }

    /** In joules over one horizon. */
    public static double bound(Specification specification, Proof proof, Monitor monitor) {
        fault(specification, proof).ifPresent(fault -> {
            throw new IllegalArgumentException(fault);
        });
        return new BoundCheck(specification, proof.wholeTicks()).compute(proof, monitor);
    }

    private double compute(Proof proof, Monitor monitor) {
        Rational atRest = Rational.ZERO;
        Rational horizon = system.horizon();
        for (int index = 0; index < offers.length; index++) {
            Cluster cluster = system.platform().clusters().get(index);
            Rational perCore = SleepRates.ofCore(specification, windows, cluster);
            Rational ofCluster = SleepRates.ofCluster(specification, windows, cluster);
            offers[index] = new ClusterOffer(system, cluster, perCore, ofCluster);
            Rational awake = cluster.idlePower()
                    .times(cluster.cores())
                    .plus(specification.power(cluster.name()).base());
            Rational saving = perCore.times(cluster.cores()).plus(ofCluster);
            atRest = atRest.plus(awake.times(horizon))
                    .minus(saving.times(windows.unit).times(windows.horizon));
        }
        Map<String, List<Proof.Price>> byTask =
                proof.prices().stream().collect(Collectors.groupingBy(Proof.Price::task));
        Bid[][] bidOf = new Bid[system.tasks().size()][];
        double bound = Outward.below(atRest);
        for (int index = 0; index < bidOf.length; index++) {
            Task task = system.tasks().get(index);
            bidOf[index] = bids(index, byTask.getOrDefault(task.name(), List.of()));
            boolean sporadic = task.kind() == Task.Kind.SPORADIC;
            double work = Outward.below(sporadic ? task.density().times(horizon) : task.wcet());
            double dispatch = sporadic ? 0 : Outward.below(system.dispatch());
            double payments = 0;
            for (Bid bid : bidOf[index]) {
                double payment = Outward.sumDown(
                        Outward.productDown(bid.work, work), Outward.productDown(bid.dispatch, dispatch));
                payments = Outward.sumDown(payments, payment);
            }
            bound = Outward.sumDown(bound, payments);
        }
        Earnings earnings = new Earnings(offers);
        int cores = Arrays.stream(offers).mapToInt(offer -> offer.cores).sum();
        double earned = 0;
        for (Map.Entry<List<Bid>, long[]> market :
                BidSweep.lengths(windows, bidOf, cores).entrySet()) {
            monitor.check();
            double seconds = Outward.above((double) market.getValue()[0] * windows.unit.toDouble());
            earned = Outward.sumUp(
                    earned, Outward.productUp(earnings.most(market.getKey().toArray(Bid[]::new)), seconds));
        }
        // Adding 0 turns a negative zero into a plain one.
        return Outward.sumDown(bound, -earned) + 0.0;
    }

    private Bid[] bids(int index, List<Proof.Price> prices) {
        Task task = system.tasks().get(index);
        List<Cluster> clusters = system.platform().clusters();
        double[] speed = clusters.stream()
                .mapToDouble(cluster -> windows.mayUse(index, cluster)
                        ? Outward.above(task.wcet().over(task.timeOn(system.platform(), cluster)))
                        : 0)
                .toArray();
        double[] factor = clusters.stream()
                .mapToDouble(cluster -> specification.powerFactor(task.name(), cluster))
                .toArray();
        int kind = kinds.computeIfAbsent(
                DoubleStream.concat(Arrays.stream(speed), Arrays.stream(factor))
                        .boxed()
                        .toList(),
                key -> kinds.size());
        Bid[] byJob = new Bid[windows.from[index].length];
        for (int at = -1; at < prices.size(); at++) {
            double work = at < 0 ? 0 : prices.get(at).work();
            double dispatch = at < 0 ? 0 : prices.get(at).dispatch();
            Bid bid = bids.computeIfAbsent(
                    List.of((double) kind, work, dispatch),
                    key -> new Bid(kind, work, dispatch, speed, factor, offers));
            Arrays.fill(
                    byJob,
                    at < 0 ? 0 : prices.get(at).job(),
                    at + 1 < prices.size() ? prices.get(at + 1).job() : byJob.length,
                    bid);
        }
        return byJob;
    }
}
