package org.hms.scheduler.model;

import java.util.List;
import java.util.Optional;

/** One or more clusters. */
public record Platform(String name, List<Cluster> clusters) {
    public Platform {
        clusters = List.copyOf(clusters);
        Require.that(!clusters.isEmpty(), "Platform " + name + " has no cluster; add one");
        Require.distinct("Cluster", clusters.stream().map(Cluster::name).toList());
    }

    public Optional<Cluster> cluster(String clusterName) {
        return clusters.stream().filter(c -> c.name().equals(clusterName)).findFirst();
    }

    /** The largest product of frequency and performance: the cycles per second that count as speed 1. */
    public Rational topRate() {
        Rational top = Rational.ZERO;
        for (Cluster cluster : clusters) {
            top = top.max(cluster.topFrequency().times(cluster.performance()));
        }
        return top;
    }

    public Rational speed(Cluster cluster, Rational frequency) {
        return frequency.times(cluster.performance()).over(topRate());
    }

    /** The sum of all cores' top speeds. */
    public Rational capacity() {
        Rational sum = Rational.ZERO;
        for (Cluster cluster : clusters) {
            sum = sum.plus(speed(cluster, cluster.topFrequency()).times(cluster.cores()));
        }
        return sum;
    }

    /** The power of all cores together when none is busy. */
    public Rational idlePower() {
        Rational sum = Rational.ZERO;
        for (Cluster cluster : clusters) {
            sum = sum.plus(cluster.idlePower().times(cluster.cores()));
        }
        return sum;
    }

    /** What a busy core draws at its top frequency beyond an idle one. */
    public double topPowerAboveIdle(Cluster cluster) {
        return cluster.range() == null
                ? cluster.levels()
                        .get(cluster.levels().size() - 1)
                        .power()
                        .minus(cluster.idlePower())
                        .toDouble()
                : power(cluster, cluster.topFrequency()) - cluster.idlePower().toDouble();
    }

    /** One busy core's power at a frequency that the cluster has. */
    public double power(Cluster cluster, Rational frequency) {
        PowerCurve range = cluster.range();
        if (range != null) {
            return range.power(speed(cluster, frequency).toDouble());
        }
        for (Level level : cluster.levels()) {
            if (level.frequency().equals(frequency)) {
                return level.power().toDouble();
            }
        }
        throw new IllegalArgumentException("Cluster " + cluster.name() + " has no level at " + frequency + " Hz");
    }
}
