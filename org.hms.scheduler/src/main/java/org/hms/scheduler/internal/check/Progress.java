package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** How much of one task's job a second on a slice's cluster and frequency does. */
final class Progress {
    private final Specification system;
    private final Task task;
    private final List<Map<Rational, Rational>> known = new ArrayList<>();

    Progress(Specification system, Task task) {
        this.system = system;
        this.task = task;
        system.platform().clusters().forEach(cluster -> known.add(new HashMap<>()));
    }

    /** The part of a job, where 1 is all of it with the margin. */
    Rational perSecond(Placed placed) {
        return known.get(placed.cluster).computeIfAbsent(placed.slice.frequency(), frequency -> {
            Cluster cluster = system.platform().clusters().get(placed.cluster);
            return frequency
                    .over(cluster.topFrequency())
                    .over(task.timeOn(system.platform(), cluster))
                    .over(Rational.ONE.plus(system.margin()));
        });
    }
}
