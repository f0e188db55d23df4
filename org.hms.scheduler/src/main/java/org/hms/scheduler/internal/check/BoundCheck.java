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
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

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
    static final double HIGHEST_PRICE = 1e100;

    private final Specification system;
    private final Windows windows;
    private final ClusterOffer[] offers;
    private final Map<List<Double>, Integer> kinds = new HashMap<>();
    private final Map<List<Double>, Bid> bids = new HashMap<>();

    /** Each is a kind of its own, with a negative number. */
    private final Map<List<Object>, Bid> tolledBids = new HashMap<>();

    private BoundCheck(Specification system, boolean wholeTicks) {
        this.system = system;
        windows = Windows.of(system, wholeTicks);
        offers = new ClusterOffer[system.platform().clusters().size()];
    }

    /** Why the proof does not belong to this system, if it does not. */
    static Optional<String> fault(Specification system, Proof proof) {
        Rents rents = proof.rents();
        if (rents != null) {
            return Tenants.fault(system.withMarginInTimes(), rents);
        }
        Map<String, Integer> last = new HashMap<>();
        for (Proof.Price price : proof.prices()) {
            String fault = null;
            if (price.job() < 0
                    || price.job()
                            >= system.task(price.task())
                                    .map(task -> task.kind() == Task.Kind.PERIODIC ? system.jobs(task) : 1)
                                    .orElse(0)) {
                fault = "names a job that the system does not have";
            } else if (price.job() <= last.getOrDefault(price.task(), -1)) {
                fault = "is out of order";
            } else if (!(isInRange(price.work()) && isInRange(price.dispatch()) && isInRange(price.window()))) {
                fault = "is not between 0 and 1e100";
            } else if (price.window() > 0
                    && system.task(price.task()).orElseThrow().kind() == Task.Kind.SPORADIC) {
                fault = "is for a window, which a sporadic task does not have";
            }
            if (fault != null) {
                return Optional.of(
                        "The proof's price for job " + price.job() + " of " + price.task() + " " + fault + ".");
            }
            last.put(price.task(), price.job());
        }
        return proof.clock() == null || clocks(system).contains(proof.clock())
                ? Optional.empty()
                : Optional.of("The proof's clock, " + proof.clock()
                        + ", is not a cluster with levels and one clock for all its cores.");
    }

    static boolean isInRange(double price) {
        return price >= 0 && price <= HIGHEST_PRICE;
    }

    /** The clusters that a proof may name as its clock. */
    public static List<String> clocks(Specification system) {
        return system.platform().clusters().stream()
                .filter(ClockCourse::canFollow)
                .map(Cluster::name)
                .toList();
    }

    /** In joules over one horizon. */
    public static double bound(Specification system, Proof proof, Monitor monitor) {
        Rents rents = proof.rents();
        if (rents != null) {
            return new RentBound(system.withMarginInTimes(), rents).bound(monitor);
        }
        fault(system, proof).ifPresent(fault -> {
            throw new IllegalArgumentException(fault);
        });
        return new BoundCheck(system.withMarginInTimes(), proof.wholeTicks()).compute(proof, monitor);
    }

    private double compute(Proof proof, Monitor monitor) {
        Rational atRest = EnergyMeter.ofDevices(system);
        Rational horizon = system.horizon();
        for (int index = 0; index < offers.length; index++) {
            Cluster cluster = system.platform().clusters().get(index);
            Rational perCore = SleepRates.ofCore(system, windows, cluster);
            Rational ofCluster = SleepRates.ofCluster(system, windows, cluster);
            offers[index] = new ClusterOffer(system, cluster, perCore, ofCluster);
            Rational awake = cluster.idlePower()
                    .times(cluster.cores())
                    .plus(system.power(cluster.name()).base());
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
            List<Proof.Price> prices = byTask.getOrDefault(task.name(), List.of());
            bidOf[index] = bids(index, prices);
            boolean sporadic = task.kind() == Task.Kind.SPORADIC;
            double work = Outward.below(sporadic ? task.density().times(horizon) : task.wcet());
            double dispatch = sporadic ? 0 : Outward.below(system.dispatch());
            double payments = 0;
            for (Bid bid : bidOf[index]) {
                double payment = Outward.sumDown(
                        Outward.productDown(bid.work, work), Outward.productDown(bid.dispatch, dispatch));
                payments = Outward.sumDown(payments, payment);
            }
            bound = Outward.sumDown(Outward.sumDown(bound, payments), -rent(index, prices));
        }
        int cores = Arrays.stream(offers).mapToInt(offer -> offer.cores).sum();
        double earned = mostEarned(BidSweep.markets(windows, bidOf, cores), proof.clock(), monitor);
        // Adding 0 turns a negative zero into a plain one.
        return Outward.sumDown(bound, -earned) + 0.0;
    }

    private double mostEarned(Markets markets, @Nullable String clock, Monitor monitor) {
        List<Cluster> clusters = system.platform().clusters();
        for (int index = 0; index < offers.length; index++) {
            if (clusters.get(index).name().equals(clock)) {
                return ClockCourse.mostEarned(markets, windows, clusters.get(index), index, offers, monitor);
            }
        }
        Earnings earnings = new Earnings(offers);
        long[] totals = markets.totals();
        double earned = 0;
        for (int market = 0; market < totals.length; market++) {
            monitor.check();
            double seconds = Outward.above((double) totals[market] * windows.unit.toDouble());
            earned = Outward.sumUp(
                    earned, Outward.productUp(earnings.most(markets.bids().get(market)), seconds));
        }
        return earned;
    }

    /** What the task's jobs pay for their windows, each less one dispatch. */
    private double rent(int index, List<Proof.Price> prices) {
        double rent = 0;
        for (int at = 0; at < prices.size(); at++) {
            for (int job = prices.get(at).job(); prices.get(at).window() > 0 && job < endOf(index, prices, at); job++) {
                Rational time = windows.unit.times(windows.length(index, job)).minus(system.dispatch());
                rent = Outward.sumUp(rent, Outward.productUp(prices.get(at).window(), Outward.above(time)));
            }
        }
        return rent;
    }

    /** The job after the last to which an entry applies. */
    private int endOf(int index, List<Proof.Price> prices, int at) {
        return at + 1 < prices.size() ? prices.get(at + 1).job() : windows.from[index].length;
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
                .mapToDouble(cluster -> system.powerFactor(task.name(), cluster))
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
            for (int job = at < 0 ? 0 : prices.get(at).job(); job < endOf(index, prices, at); job++) {
                byJob[job] = at < 0 || prices.get(at).window() == 0
                        ? bid
                        : tolled(bid, index, windows.length(index, job), prices.get(at));
            }
        }
        return byJob;
    }

    private Bid tolled(Bid plain, int index, long window, Proof.Price price) {
        return tolledBids.computeIfAbsent(
                List.of(plain, index, window, price.window()),
                key -> plain.with(-1 - tolledBids.size(), Tolls.of(system, windows, index, window, price)));
    }
}
