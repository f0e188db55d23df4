package org.hms.importers;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out the worst-case ticks of tasks on one type of core: the sum along a sequence, the
 * largest over a switch's branches, and the upper bound of each distribution.
 */
final class AmaltheaTicks {
    private static final int MAX_DEPTH = 400;
    private static final Set<String> BRANCHES = Set.of("entries", "defaultEntry");

    private final AmaltheaModel model;
    private final @Nullable Xml coreType;
    private final Map<Xml, Optional<BigDecimal>> known = new HashMap<>();
    private final Map<String, Optional<BigDecimal>> features = new HashMap<>();
    private final Set<Xml> running = new HashSet<>();

    /** The core type is a processing unit's definition, or null for the largest figure given. */
    AmaltheaTicks(AmaltheaModel model, @Nullable Xml coreType) {
        this.model = model;
        this.coreType = coreType;
    }

    /** Returns nothing if part of the task has no figure for this type of core. */
    Optional<BigDecimal> of(Xml task) throws ImportException {
        return of(task, 0);
    }

    private Optional<BigDecimal> of(Xml item, int depth) throws ImportException {
        if (depth > MAX_DEPTH) {
            throw item.error("Calls are nested over 400 deep, which is the limit.");
        }
        switch (item.type()) {
            case "Ticks":
                return ticks(item);
            case "ExecutionNeed":
                return needs(item);
            case "RunnableCall", "TaskRunnableCall":
                return call(item, "runnable", depth);
            case "SynchronousServerCall", "AsynchronousServerCall":
                item.source.assumed(1, "A server's runnable is counted in the task that calls it.");
                return call(item, "serverRunnable", depth);
            case "WhileLoop":
                throw item.error("A while loop has no worst case. Replace it with its bounded ticks.");
            default:
                break;
        }
        BigDecimal sequence = BigDecimal.ZERO;
        BigDecimal longestBranch = BigDecimal.ZERO;
        for (Xml child : item.children) {
            Optional<BigDecimal> ticks = of(child, depth + 1);
            if (ticks.isEmpty()) {
                return ticks;
            } else if (BRANCHES.contains(child.name)) {
                longestBranch = longestBranch.max(ticks.get());
            } else {
                sequence = sequence.add(ticks.get());
            }
        }
        return Optional.of(sequence.add(longestBranch));
    }

    private Optional<BigDecimal> call(Xml item, String reference, int depth) throws ImportException {
        List<Xml> called = model.follow(item, reference, "runnables");
        if (called.isEmpty()) {
            return Optional.of(BigDecimal.ZERO);
        }
        Xml runnable = called.get(0);
        if (!known.containsKey(runnable)) {
            if (!running.add(runnable)) {
                throw runnable.error(Foreign.quote(runnable.get("name")) + " calls itself, so it has no worst case.");
            }
            known.put(runnable, of(runnable, depth + 1));
            running.remove(runnable);
        }
        return known.getOrDefault(runnable, Optional.empty());
    }

    private Optional<BigDecimal> ticks(Xml item) throws ImportException {
        Optional<BigDecimal> worst = Optional.empty();
        for (Xml entry : item.all("extended")) {
            if (coreType == null || AmaltheaModel.names(entry, "key").contains(coreType.get("name"))) {
                worst = larger(worst, entry.all("value"));
            }
        }
        if (worst.isEmpty() || coreType == null) {
            worst = larger(worst, item.all("default"));
        }
        return item.children.isEmpty() ? Optional.of(BigDecimal.ZERO) : worst;
    }

    /** A need, such as instructions, over what the core's feature of that category does per tick. */
    private Optional<BigDecimal> needs(Xml item) throws ImportException {
        BigDecimal sum = BigDecimal.ZERO;
        for (Xml need : item.all("needs")) {
            String category = need.get("key");
            if (!features.containsKey(category)) {
                features.put(category, feature(category));
            }
            Optional<BigDecimal> perTick = features.getOrDefault(category, Optional.empty());
            Optional<BigDecimal> amount = larger(Optional.empty(), need.all("value"));
            if (perTick.isEmpty() || amount.isEmpty()) {
                return Optional.empty();
            }
            sum = sum.add(amount.get().divide(perTick.get(), 0, RoundingMode.UP));
        }
        return Optional.of(sum);
    }

    private Optional<BigDecimal> feature(String category) throws ImportException {
        List<String> offered = coreType == null ? List.of() : AmaltheaModel.names(coreType, "features");
        for (Xml group : model.all("hwModel", "featureCategories")) {
            for (Xml feature : group.all("features")) {
                if (group.get("name").equals(category) && offered.contains(category + "/" + feature.get("name"))) {
                    return feature.number("value").filter(value -> value.signum() > 0);
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<BigDecimal> larger(Optional<BigDecimal> start, List<Xml> deviations)
            throws ImportException {
        Optional<BigDecimal> worst = start;
        for (Xml deviation : deviations) {
            BigDecimal bound = upperBound(deviation);
            worst = Optional.of(worst.map(bound::max).orElse(bound));
        }
        return worst;
    }

    private static BigDecimal upperBound(Xml deviation) throws ImportException {
        if (deviation.type().endsWith("Constant")) {
            return deviation.number("value").orElse(BigDecimal.ZERO);
        }
        if (deviation.type().endsWith("Histogram")) {
            return larger(Optional.empty(), deviation.all("entries")).orElse(BigDecimal.ZERO);
        }
        return deviation
                .number("upperBound")
                .orElseThrow(() -> deviation.error("This distribution has no worst case. Give it an upperBound."));
    }
}
