package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * The pass of a valid table in which each job stops after its typical work. No interrupt comes, no slice moves, and each gap gets
 * the best sleep that is allowed. A sporadic task's slots count in full.
 */
final class TypicalPass {
    /** This part of a time is taken for an error of rounding. The pass gives an energy, and decides nothing of what is valid. */
    private static final double ROUNDING = 1e-13;

    private final Specification system;
    private final List<Sleep> planned;
    private final List<Audit.Waiting> waits;
    private final long horizon;
    private final List<Slice> run = new ArrayList<>();
    private double energy;

    private TypicalPass(Specification system, List<Sleep> planned, List<Audit.Waiting> waits) {
        this.system = system;
        this.planned = planned;
        this.waits = waits;
        horizon = system.horizonTicks();
        energy = EnergyMeter.read(system, List.of(), List.of(), horizon).total();
    }

    static Audit.Pass of(Specification system, List<Placed> slices, List<Sleep> planned, List<Audit.Waiting> waits) {
        TypicalPass pass = new TypicalPass(system, planned, waits);
        slices.stream()
                .collect(Collectors.groupingBy(placed -> placed.task, TreeMap::new, Collectors.toList()))
                .forEach((task, own) -> pass.runTask(system.tasks().get(task), own));
        system.platform().clusters().stream()
                .filter(cluster -> system.power(cluster.name()).canSleep())
                .forEach(pass::sleep);
        return new Audit.Pass(pass.energy, pass.energy / system.horizon().toDouble(), List.copyOf(pass.run));
    }

    private void runTask(Task task, List<Placed> own) {
        own.sort(Comparator.<Placed>comparingInt(placed -> placed.slice.job())
                .thenComparingLong(placed -> placed.sinceRelease));
        Progress progress = new Progress(system, task);
        double typical = system.typical(task.name())
                .over(Rational.ONE.plus(system.margin()))
                .toDouble();
        double tick = system.tick().toDouble();
        Map<Rational, Double> asDouble = new IdentityHashMap<>();
        Map<List<Object>, Double> powers = new HashMap<>();
        double left = typical;
        int job = -1;
        for (Placed placed : own) {
            Slice slice = placed.slice;
            left = slice.job() == job ? left : typical;
            job = slice.job();
            double ticks = slice.length();
            if (task.kind() != Task.Kind.SPORADIC) {
                if (left < ROUNDING * typical) {
                    continue;
                }
                double perTick = tick * asDouble.computeIfAbsent(progress.perSecond(placed), Rational::toDouble);
                double lost = asDouble.computeIfAbsent(placed.lost, Rational::toDouble) / tick;
                ticks = Math.min(ticks, lost + left / perTick);
                left -= (ticks - lost) * perTick;
            }
            Cluster cluster = system.platform().clusters().get(placed.cluster);
            energy += ticks
                    * tick
                    * powers.computeIfAbsent(
                            List.of(placed.cluster, slice.frequency()),
                            key -> system.powerFactor(task.name(), cluster)
                                    * (system.platform().power(cluster, slice.frequency())
                                            - cluster.idlePower().toDouble()));
            run.add(new Slice(
                    slice.cluster(),
                    slice.core(),
                    slice.start(),
                    slice.start() + (long) Math.ceil(ticks * (1 - ROUNDING)),
                    slice.task(),
                    job,
                    slice.frequency()));
        }
    }

    private void sleep(Cluster cluster) {
        ClusterPower power = system.power(cluster.name());
        Map<Integer, List<Stretch>> busy = new HashMap<>();
        run.stream()
                .filter(slice -> slice.cluster().equals(cluster.name()))
                .forEach(slice -> busy.computeIfAbsent(slice.core(), core -> new ArrayList<>())
                        .add(new Stretch(slice.start(), slice.end(), slice)));
        List<Stretch> awake = new ArrayList<>();
        for (int core = 0; core < cluster.cores(); core++) {
            List<Stretch> own = busy.getOrDefault(core, List.of());
            awake.addAll(
                    power.coreSleeps().isEmpty()
                            ? own
                            : Stretch.gaps(fill(cluster, core, power.coreSleeps(), cluster.idlePower(), own), horizon));
        }
        fill(cluster, null, power.clusterSleeps(), power.base(), awake);
    }

    /** Takes the sleeps that save most, then the best for what they leave round the devices' holds. Returns them. */
    private List<Stretch> fill(
            Cluster cluster, @Nullable Integer core, List<SleepState> states, Rational awake, List<Stretch> busy) {
        boolean interrupted = system.interrupts().stream()
                .map(Interrupt::core)
                .anyMatch(at -> at.cluster().equals(cluster.name()) && (core == null || core == at.index()));
        Rational slowest = interrupted
                ? InterruptRule.slowest(system, planned, cluster.name(), core)
                        .map(SleepState::shortest)
                        .orElse(Rational.ZERO)
                : Rational.ZERO;
        List<SleepState> usable = states.stream()
                .filter(state -> !interrupted || !state.shortest().isMoreThan(slowest))
                .toList();
        List<Stretch> taken = new ArrayList<>();
        for (int before = -1; before < taken.size() && (before < 0 || !waits.isEmpty()); ) {
            before = taken.size();
            List<Offer> offers = new ArrayList<>();
            for (SleepState state : usable) {
                List<Stretch> barred = new ArrayList<>(busy);
                barred.addAll(taken);
                system.parts(Device.class).stream()
                        .filter(device -> device.forbids().contains(new Device.Forbidden(cluster.name(), state.name())))
                        .forEach(device -> barred.addAll(WaitRule.holds(device, waits, horizon)));
                offer(state, awake, Stretch.gaps(barred, horizon), offers);
            }
            offers.sort(Comparator.comparingDouble(Offer::saving).reversed());
            NavigableMap<Long, Long> ends = new TreeMap<>();
            for (Offer offer : offers) {
                Stretch gap = offer.gap;
                Map.Entry<Long, Long> last = ends.lowerEntry(gap.end());
                if (last == null || last.getValue() <= gap.start()) {
                    LongStream.of(-horizon, 0, horizon)
                            .forEach(shift -> ends.put(gap.start() + shift, gap.end() + shift));
                    taken.add(gap);
                    energy -= offer.saving;
                }
            }
        }
        return taken;
    }

    private record Offer(Stretch gap, double saving) {}

    private void offer(SleepState state, Rational awake, List<Stretch> gaps, List<Offer> offers) {
        Rational whole = Rational.of(horizon);
        long least = state.shortest().over(system.tick()).min(whole).ceil().longValueExact();
        long most = state.longest() == null
                ? horizon
                : state.longest().over(system.tick()).min(whole).floor().longValueExact();
        double watts = awake.minus(state.power()).toDouble();
        double tick = system.tick().toDouble();
        double residency = state.residency().toDouble();
        for (Stretch gap : gaps) {
            long length = gap.end() - gap.start();
            if (length >= least && (most > 0 || length == horizon)) {
                double saving =
                        watts * (length * tick - (length == horizon ? 0 : residency * ((length - 1) / most + 1)));
                if (saving > 0) {
                    offers.add(new Offer(gap, saving));
                }
            }
        }
    }
}
