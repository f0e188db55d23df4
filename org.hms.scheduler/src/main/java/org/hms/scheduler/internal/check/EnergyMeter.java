package org.hms.scheduler.internal.check;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Wait;

/** A table's energy as the manual defines it, with its parts and each cluster's load. */
record EnergyMeter(double total, Audit.EnergySplit split, Map<String, Double> load) {
    static EnergyMeter read(Specification system, List<Placed> slices, List<Sleep> sleeps, long horizonTicks) {
        List<Cluster> clusters = system.platform().clusters();
        Rational horizon = system.horizon();
        double work = 0;
        Rational idle = Rational.ZERO;
        Rational base = Rational.ZERO;
        Map<String, Double> load = new LinkedHashMap<>();
        for (int index = 0; index < clusters.size(); index++) {
            Cluster cluster = clusters.get(index);
            double[] factors = system.tasks().stream()
                    .mapToDouble(task -> system.powerFactor(task.name(), cluster))
                    .toArray();
            Map<Rational, double[]> weighted = new LinkedHashMap<>();
            BigInteger ticks = BigInteger.ZERO;
            for (Placed placed : slices) {
                if (placed.cluster == index) {
                    weighted.computeIfAbsent(placed.slice.frequency(), key -> new double[1])[0] +=
                            placed.slice.length() * factors[placed.task];
                    ticks = ticks.add(BigInteger.valueOf(placed.slice.length()));
                }
            }
            for (Map.Entry<Rational, double[]> level : weighted.entrySet()) {
                double aboveIdle = system.platform().power(cluster, level.getKey())
                        - cluster.idlePower().toDouble();
                work += level.getValue()[0] * system.tick().toDouble() * aboveIdle;
            }
            Rational busy = system.tick().times(Rational.of(ticks));
            work += busy.times(cluster.idlePower()).toDouble();
            idle = idle.plus(horizon.times(cluster.cores()).minus(busy).times(cluster.idlePower()));
            base = base.plus(horizon.times(system.power(cluster.name()).base()));
            load.put(cluster.name(), busy.over(horizon.times(cluster.cores())).toDouble());
        }
        Rational asleep = Rational.ZERO;
        Rational waking = Rational.ZERO;
        for (List<Sleep> alike : sleeps.stream()
                .collect(Collectors.groupingBy(sleep -> Arrays.asList(sleep.cluster(), sleep.core(), sleep.state())))
                .values()) {
            Sleep sleep = alike.get(0);
            SleepState state = SleepRule.state(system, sleep).orElseThrow();
            Rational seconds =
                    system.tick().times(alike.stream().mapToLong(Sleep::length).sum());
            Rational awake;
            if (sleep.core() == null) {
                awake = system.power(sleep.cluster()).base();
                base = base.minus(awake.times(seconds));
            } else {
                awake = system.platform().cluster(sleep.cluster()).orElseThrow().idlePower();
                idle = idle.minus(awake.times(seconds));
            }
            asleep = asleep.plus(state.power().times(seconds));
            waking = sleep.length() == horizonTicks
                    ? waking
                    : waking.plus(
                            awake.minus(state.power()).times(state.residency()).times(alike.size()));
        }
        Rational devices = ofDevices(system);
        return new EnergyMeter(
                work + idle.plus(base).plus(asleep).plus(waking).plus(devices).toDouble(),
                new Audit.EnergySplit(
                        work,
                        idle.toDouble(),
                        base.toDouble(),
                        asleep.toDouble(),
                        waking.toDouble(),
                        devices.toDouble()),
                load);
    }

    /** What the devices use in one horizon, whatever the table. */
    static Rational ofDevices(Specification system) {
        Rational joules = Rational.ZERO;
        for (Wait wait : system.waits()) {
            Rational power = Optional.ofNullable(wait.device())
                    .flatMap(system::device)
                    .map(Device::power)
                    .orElse(Rational.ZERO);
            joules = joules.plus(power.times(wait.time())
                    .times(system.jobs(system.task(wait.task()).orElseThrow())));
        }
        return joules;
    }
}
