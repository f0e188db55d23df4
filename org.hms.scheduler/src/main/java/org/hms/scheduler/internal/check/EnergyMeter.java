package org.hms.scheduler.internal.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** A table's energy as the manual defines it, with its parts and each cluster's load. */
record EnergyMeter(double total, Audit.EnergySplit split, Map<String, Double> load) {
    static EnergyMeter read(Specification specification, List<Placed> slices, List<Sleep> sleeps, long horizonTicks) {
        TaskSystem system = specification.system();
        List<Cluster> clusters = system.platform().clusters();
        double tick = system.tick().toDouble();
        Rational horizon = system.horizon();
        double idle = horizon.times(system.platform().idlePower()).toDouble();
        double total = idle;
        double work = 0;
        double base = 0;
        Map<String, Double> load = new LinkedHashMap<>();
        for (int index = 0; index < clusters.size(); index++) {
            Cluster cluster = clusters.get(index);
            double[] factors = system.tasks().stream()
                    .mapToDouble(task -> specification.powerFactor(task.name(), cluster))
                    .toArray();
            Map<Rational, double[]> weighted = new LinkedHashMap<>();
            double busy = 0;
            for (Placed placed : slices) {
                if (placed.cluster == index) {
                    weighted.computeIfAbsent(placed.slice.frequency(), key -> new double[1])[0] +=
                            placed.slice.length() * factors[placed.task];
                    busy += (double) placed.slice.length();
                }
            }
            double idlePower = cluster.idlePower().toDouble();
            for (Map.Entry<Rational, double[]> level : weighted.entrySet()) {
                double extra =
                        level.getValue()[0] * tick * (system.platform().power(cluster, level.getKey()) - idlePower);
                total += extra;
                work += extra;
            }
            work += busy * tick * idlePower;
            idle -= busy * tick * idlePower;
            base += horizon.times(specification.power(cluster.name()).base()).toDouble();
            load.put(cluster.name(), busy * tick / horizon.toDouble() / cluster.cores());
        }
        total += base;
        double asleep = 0;
        double waking = 0;
        for (Sleep sleep : sleeps) {
            SleepState state = SleepRule.state(specification, sleep).orElseThrow();
            Rational awake = sleep.core() == null
                    ? specification.power(sleep.cluster()).base()
                    : system.platform().cluster(sleep.cluster()).orElseThrow().idlePower();
            double seconds = sleep.length() * tick;
            double saved = awake.minus(state.power()).toDouble();
            double wake = sleep.length() == horizonTicks
                    ? 0
                    : saved * state.residency().toDouble();
            total += wake - saved * seconds;
            waking += wake;
            asleep += state.power().toDouble() * seconds;
            base -= sleep.core() == null ? awake.toDouble() * seconds : 0;
            idle -= sleep.core() == null ? 0 : awake.toDouble() * seconds;
        }
        return new EnergyMeter(total, new Audit.EnergySplit(work, idle, base, asleep, waking), load);
    }
}
