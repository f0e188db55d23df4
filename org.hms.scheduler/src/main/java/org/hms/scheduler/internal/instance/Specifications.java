package org.hms.scheduler.internal.instance;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.hms.scheduler.model.Chain;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** Specifications derived from others. */
public final class Specifications {
    private Specifications() {}

    /** Only the named tasks, at least one, with every rule and chain that concerns no others. */
    public static Specification only(Specification specification, Set<String> tasks) {
        TaskSystem system = specification.system();
        Specification.Builder builder = Specification.builder(system.withTasks(system.tasks().stream()
                .filter(task -> tasks.contains(task.name()))
                .toList()));
        Set<String> chains = new HashSet<>();
        for (Chain chain : specification.chains()) {
            if (tasks.containsAll(chain.tasks())) {
                builder.chain(chain.name(), chain.tasks());
                chains.add(chain.name());
            }
        }
        specification.rules().stream()
                .filter(rule -> (rule.isOfChain() ? chains : tasks).contains(rule.owner()))
                .filter(rule -> !rule.keyword().equals(Rule.AFTER) || tasks.contains(rule.target()))
                .forEach(builder::add);
        for (Cluster cluster : system.platform().clusters()) {
            if (!specification.power(cluster.name()).equals(ClusterPower.NONE)) {
                builder.power(cluster.name(), specification.power(cluster.name()));
            }
            tasks.forEach(task -> specification
                    .draws(task, cluster.name())
                    .ifPresent(power -> builder.draws(task, cluster.name(), power)));
        }
        return builder.build();
    }

    /** With these rules in place of its own. */
    public static Specification withRules(Specification specification, Collection<Rule> rules) {
        Specification.Builder builder = specification.toBuilder();
        specification.rules().forEach(builder::remove);
        rules.forEach(builder::add);
        return builder.build();
    }
}
