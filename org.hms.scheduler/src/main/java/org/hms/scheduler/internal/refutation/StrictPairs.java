package org.hms.scheduler.internal.refutation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Two tasks that never overlap, and whose starts keep to their periods, meet at every distance that is a multiple of the periods'
 * greatest common divisor. So their two jobs must fit into that divisor and their jitters (Korst and others).
 */
final class StrictPairs {
    /** The pairs among so many tasks are tried, the longest first. */
    private static final int MOST_TASKS = 200;

    private record Pair(int first, int second, Rational common, Rational jitters) {}

    private final Instance instance;

    /** Those that cannot share a core or a resource, even at their least times. */
    private final List<Pair> clashing = new ArrayList<>();

    StrictPairs(Instance instance) {
        this.instance = instance;
        Specification system = instance.system;
        List<Integer> strict = IntStream.range(0, instance.tasks())
                .filter(task -> system.tasks().get(task).kind() == Task.Kind.PERIODIC
                        && system.limit(Rule.START_JITTER, instance.demands[task].name)
                                .isPresent())
                .boxed()
                .sorted(Comparator.comparingLong(task -> -instance.demands[task].leastTicks()))
                .limit(MOST_TASKS)
                .toList();
        for (int index = 0; index < strict.size(); index++) {
            for (int other : strict.subList(0, index)) {
                Task first = system.tasks().get(other);
                Task second = system.tasks().get(strict.get(index));
                Pair pair = new Pair(
                        other,
                        strict.get(index),
                        first.period().gcd(second.period()),
                        system.limit(Rule.START_JITTER, first.name())
                                .orElseThrow()
                                .plus(system.limit(Rule.START_JITTER, second.name())
                                        .orElseThrow()));
                if (length(pair).isMoreThan(pair.common.plus(pair.jitters))) {
                    clashing.add(pair);
                }
            }
        }
    }

    private Rational length(Pair pair) {
        return instance.system
                .tick()
                .times(instance.demands[pair.first].leastTicks() + instance.demands[pair.second].leastTicks());
    }

    int size() {
        return clashing.size();
    }

    Optional<Conflict> conflict(Domains domains, Reasons reasons) {
        return clashing.stream()
                .flatMap(pair -> shared(pair, domains, reasons)
                        .map(place -> {
                            List<String> names =
                                    List.of(instance.demands[pair.first].name, instance.demands[pair.second].name);
                            return new Conflict(
                                    "Tasks " + names.get(0) + " and " + names.get(1)
                                            + " start at strict periods, and need " + place + " for "
                                            + Quantities.time(length(pair))
                                            + " together without a break. That is more than the greatest common divisor of their periods, "
                                            + Quantities.time(pair.common)
                                            + (pair.jitters.signum() == 0 ? "" : ", and their start jitters")
                                            + ", so two of their jobs always meet.",
                                    names,
                                    true);
                        })
                        .stream())
                .findFirst();
    }

    /** What all jobs of both tasks need for themselves from start to end, if anything. */
    private Optional<String> shared(Pair pair, Domains domains, Reasons reasons) {
        Demand first = instance.demands[pair.first];
        Demand second = instance.demands[pair.second];
        long cores = domains.cores[instance.firstJob[pair.first]];
        boolean oneCore = domains.hasCores
                && Long.bitCount(cores) == 1
                && cores == domains.cores[instance.firstJob[pair.second]]
                && Stream.of(first, second)
                        .allMatch(demand -> demand.nonpreemptive
                                && (demand.pinned
                                        || IntStream.range(0, instance.chip.cores)
                                                        .filter(demand::mayUse)
                                                        .count()
                                                == 1));
        return oneCore
                ? Optional.of(reasons.core(Long.numberOfTrailingZeros(cores)))
                : Arrays.stream(first.holds)
                        .map(Demand.Hold::resource)
                        .filter(resource -> Arrays.stream(second.holds).anyMatch(hold -> hold.resource() == resource))
                        .findFirst()
                        .map(instance.resources::get);
    }
}
