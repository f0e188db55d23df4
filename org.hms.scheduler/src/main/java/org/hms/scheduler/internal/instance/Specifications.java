package org.hms.scheduler.internal.instance;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.model.Chain;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.Wait;

/** Specifications derived from others. */
public final class Specifications {
    private static final Set<Feature> FOR_ANY_ORDER = EnumSet.of(
            Feature.RANGES,
            Feature.OWN_POWER,
            Feature.OVERHEADS,
            Feature.SPORADIC,
            Feature.TYPICAL_TIMES,
            Feature.MARGIN);

    private static final double MOST_TIED = 0.35;

    private Specifications() {}

    /** Whether a feature ties jobs to each other or to their gaps, so that no shares of time describe the best table. */
    public static boolean dependsOnOrder(Specification system) {
        return !FOR_ANY_ORDER.containsAll(system.features());
    }

    /** Whether the linear program is exact, but for whole ticks and sporadic tasks. */
    public static boolean isFluid(Specification system) {
        return !dependsOnOrder(system) && !system.has(Feature.OVERHEADS);
    }

    /** Whether so many tasks may not pause or move freely that little would stay of a table of independent tasks. */
    public static boolean areMostlyTied(Specification system) {
        return system.rules().stream()
                        .filter(rule -> !rule.isOfChain() && !rule.keyword().equals(Rule.AFTER))
                        .map(Rule::owner)
                        .distinct()
                        .count()
                > MOST_TIED * system.tasks().size();
    }

    /** Only the named tasks, at least one, with every part that concerns no others. The horizon is theirs. */
    public static Specification only(Specification system, Set<String> tasks) {
        Set<String> chains = system.chains().stream()
                .filter(chain -> tasks.containsAll(chain.tasks()))
                .map(Chain::name)
                .collect(Collectors.toSet());
        return Specification.of(system.system()
                        .withTasks(system.tasks().stream()
                                .filter(task -> tasks.contains(task.name()))
                                .toList()))
                .withParts(system.parts().stream()
                        .map(part -> part instanceof Channel channel ? readBy(channel, tasks) : part)
                        .filter(part -> part instanceof Rule rule && rule.isOfChain()
                                ? chains.contains(rule.owner())
                                : tasks.containsAll(part.tasks()))
                        .toList());
    }

    /** The channel with only its readers among the tasks, if it has any there. */
    private static Channel readBy(Channel channel, Set<String> tasks) {
        List<String> readers =
                channel.readers().stream().filter(tasks::contains).toList();
        return readers.isEmpty()
                ? channel
                : new Channel(channel.name(), channel.type(), channel.writer(), readers, channel.logical());
    }

    /** With these rules in place of its own. */
    public static Specification withRules(Specification system, Collection<Rule> rules) {
        return system.withParts(Stream.concat(
                        system.parts().stream()
                                .filter(part -> part instanceof Wait wait
                                        ? rules.contains(wait.precedence())
                                        : !(part instanceof Rule)),
                        rules.stream())
                .toList());
    }

    /** Whether it has rules or interrupts, which the analysis in continuous time leaves out. */
    public static boolean hasRules(Specification system) {
        return !system.rules().isEmpty() || system.has(Feature.INTERRUPTS);
    }

    /** The same with its tasks and parts in an order of their own, so that no search depends on the order in which they were written. */
    public static Specification inOwnOrder(Specification system) {
        return system.withTasks(system.tasks().stream()
                        .sorted(Comparator.comparing(Task::period)
                                .thenComparing(Task::deadline)
                                .thenComparing(Task::offset)
                                .thenComparing(Comparator.comparing(Task::wcet).reversed())
                                .thenComparing(Task::name))
                        .toList())
                .withParts(system.parts().stream()
                        .map(part -> Map.entry(part.toString(), part))
                        .sorted(Map.Entry.comparingByKey())
                        .map(Map.Entry::getValue)
                        .toList());
    }

    /** The same tables' specification, planned for the worst case. */
    public static Specification withoutTypicalTimes(Specification system) {
        return system.withParts(system.parts().stream()
                .filter(part -> !(part instanceof Part.Typical))
                .toList());
    }

    /** The tasks, with the margin in their times, and the platform alone. */
    public static Specification bare(Specification system) {
        return system.withMarginInTimes().withParts(List.of());
    }

    /**
     * Independent tasks that stand in for the system's, on a platform that stands in for its own and never sleeps. Each
     * multiplies the power of a level by the same factor as its original.
     *
     * @param original gives the name of the task that one stands in for
     */
    public static Specification standIn(
            Specification system, Platform platform, List<Task> tasks, UnaryOperator<String> original) {
        List<Part> draws = new ArrayList<>();
        for (Cluster cluster : system.has(Feature.OWN_POWER) ? platform.clusters() : List.<Cluster>of()) {
            double top = platform.topPowerAboveIdle(cluster);
            for (Task task : tasks) {
                double factor = system.powerFactor(
                        original.apply(task.name()),
                        system.platform().cluster(cluster.name()).orElseThrow());
                if (factor != 1 && top > 0) {
                    draws.add(new Part.Draws(
                            task.name(),
                            cluster.name(),
                            cluster.idlePower().plus(Rational.of(BigDecimal.valueOf(factor * top)))));
                }
            }
        }
        return bare(system)
                .withSystem(system.system().withPlatform(platform).withTasks(tasks))
                .withParts(draws);
    }
}
