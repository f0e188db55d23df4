package org.hms.scheduler.internal.strategies;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.EarlierTable;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.Amendment;
import org.hms.scheduler.internal.sequence.SearchSpace;
import org.hms.scheduler.internal.sporadic.KeptSlots;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** An earlier table as it is, if it is still valid, or else with few changes. */
record Amended(Schedule earlier) implements Strategy {
    @Override
    public String name() {
        return "earlier table, amended";
    }

    @Override
    public Gives gives() {
        return Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.RELAXED;
    }

    @Override
    public void run(Search search) {
        Specification system = search.system();
        List<Slice> slices = EarlierTable.slices(system, earlier);
        InterruptTerms terms = EarlierTable.terms(system, earlier);
        if (EarlierTable.measure(system, earlier).isPresent()) {
            search.store().offer(slices, terms);
            Optional.ofNullable(earlier.proof())
                    .filter(proof -> Verifier.verify(search.given(), earlier).isValid())
                    .ifPresent(search.store()::offer);
        } else if (!slices.isEmpty() && Slices.areApart(slices)) {
            Stream.of(pinnedAsBefore(system, slices), system)
                    .distinct()
                    .flatMap(some -> amend(some, slices, terms, search.budget()).stream())
                    .filter(amended -> !system.has(Feature.SPORADIC)
                            || Verifier.measure(system, amended, List.of()).isValid())
                    .findFirst()
                    .ifPresent(amended -> search.store().offer(amended, terms));
        }
    }

    /** The slots of sporadic tasks stay as they are, whether they still suffice or not. */
    private static Optional<List<Slice>> amend(
            Specification system, List<Slice> slices, InterruptTerms terms, Budget budget) {
        KeptSlots kept = KeptSlots.of(system, slices);
        return Optional.of(kept.system())
                .filter(some ->
                        !some.has(Feature.SPORADIC) && Limits.exceeded(some).isEmpty())
                .flatMap(some -> SearchSpace.of(some, terms, slices))
                .flatMap(
                        space -> Amendment.of(space, kept.slices(), kept.slots().keySet(), budget))
                .map(kept::translate);
    }

    /** With each pinned task held to the core that it had. */
    private static Specification pinnedAsBefore(Specification system, List<Slice> slices) {
        Map<String, Set<Audit.Core>> cores = slices.stream()
                .filter(slice -> system.isPinned(slice.task())
                        && system.limit(Rule.CORE, slice.task()).isEmpty())
                .collect(Collectors.groupingBy(
                        Slice::task,
                        TreeMap::new,
                        Collectors.mapping(
                                slice -> new Audit.Core(slice.cluster(), slice.core()), Collectors.toSet())));
        cores.entrySet()
                .removeIf(own -> own.getValue().size() > 1
                        || slices.stream()
                                .anyMatch(slice -> slice.task().equals(own.getKey())
                                        && !system.allows(slice.task(), slice.frequency())));
        Specification.Builder builder = system
                .withTasks(system.tasks().stream()
                        .map(task -> cores.containsKey(task.name())
                                ? Tasks.placed(
                                        task,
                                        cores.getOrDefault(task.name(), Set.of())
                                                .iterator()
                                                .next()
                                                .cluster(),
                                        task.takes())
                                : task)
                        .toList())
                .toBuilder();
        cores.forEach((task, own) -> builder.core(task, own.iterator().next().index()));
        return builder.build();
    }
}
