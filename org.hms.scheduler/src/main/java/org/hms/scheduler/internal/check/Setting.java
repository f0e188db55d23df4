package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.List;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** A level of a cluster. Rents are given in the order of {@link #all}. */
public record Setting(int clusterIndex, Cluster cluster, int levelIndex, Level level) {
    public static List<Setting> all(Platform platform) {
        List<Setting> all = new ArrayList<>();
        for (int index = 0; index < platform.clusters().size(); index++) {
            Cluster cluster = platform.clusters().get(index);
            for (int level = 0; level < cluster.levels().size(); level++) {
                all.add(new Setting(index, cluster, level, cluster.levels().get(level)));
            }
        }
        return all;
    }

    /** How many times as long as at the cluster's top frequency anything takes here. */
    public Rational stretch() {
        return cluster.topFrequency().over(level.frequency());
    }

    /** A core's power above idle while it runs the task, in watts. */
    public double extra(Specification system, Task task) {
        return level.power().minus(cluster.idlePower()).toDouble() * system.powerFactor(task.name(), cluster);
    }
}
