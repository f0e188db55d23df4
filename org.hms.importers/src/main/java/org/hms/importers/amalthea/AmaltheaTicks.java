package org.hms.importers.amalthea;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.xml.Xml;
import org.jspecify.annotations.Nullable;

/**
 * Works out the worst-case ticks of tasks on one type of core: the sum along a sequence, the
 * largest over a switch's branches, the upper bound of each distribution, and the worst activation
 * where counters make calls take turns.
 */
final class AmaltheaTicks {
    private static final int MAX_DEPTH = 400;
    private static final Set<String> BRANCHES = Set.of("entries", "defaultEntry");

    private static final Set<String> GRAPHS = Set.of("activityGraph", "callGraph");
    private static final Pattern GROUPING = Pattern.compile("Group|CallSequence|\\w*Switch");
    private static final int LONGEST_COUNTER_CYCLE = 1000;

    /** In place of an activation's number, where a counter may count something else than the task's activations. */
    private static final long ANY = -1;

    private final AmaltheaModel model;
    private final boolean usual;
    private final @Nullable Xml coreType;
    private final Map<Xml, Optional<BigDecimal>> known = new HashMap<>();
    private final Map<String, Optional<BigDecimal>> features = new HashMap<>();
    private final Set<Xml> running = new HashSet<>();
    private @Nullable AmaltheaTicks ofAverages;

    /** The core type is a processing unit's definition, or null for the largest figure given. */
    AmaltheaTicks(AmaltheaModel model, @Nullable Xml coreType) {
        this(model, coreType, false);
    }

    private AmaltheaTicks(AmaltheaModel model, @Nullable Xml coreType, boolean usual) {
        this.usual = usual;
        this.model = model;
        this.coreType = coreType;
    }

    /** The same, with each distribution's average in place of its upper bound. */
    AmaltheaTicks usual() {
        if (ofAverages == null) {
            ofAverages = new AmaltheaTicks(model, coreType, true);
        }
        return ofAverages;
    }

    /** Returns nothing if part of the task has no figure for this type of core. */
    Optional<BigDecimal> of(Xml task) throws ImportException {
        long cycle = counterCycle(task);
        if (cycle > LONGEST_COUNTER_CYCLE) {
            return of(task, ANY, 0);
        }
        Optional<BigDecimal> worst = of(task, 0, 0);
        for (long activation = 1; activation < cycle && worst.isPresent(); activation++) {
            worst = of(task, activation, 0).map(worst.get()::max);
        }
        return worst;
    }

    /** The runnable that an item calls, if it is a call. */
    static List<Xml> called(AmaltheaModel model, Xml item) throws ImportException {
        return switch (item.type()) {
            case "RunnableCall", "TaskRunnableCall" -> model.follow(item.read(), "runnable", "runnables");
            case "SynchronousServerCall", "AsynchronousServerCall" -> {
                item.source.assumed(1, "A server's runnable is counted in the task that calls it.");
                yield model.follow(item.read(), "serverRunnable", "runnables");
            }
            default -> List.of();
        };
    }

    /** After how many activations a task's counters repeat, or some number past the limit. */
    private static long counterCycle(Xml item) throws ImportException {
        long cycle = item.name.equals("counter") ? prescaler(item) : 1;
        for (Xml child : item.children) {
            long other = counterCycle(child);
            long common =
                    BigInteger.valueOf(cycle).gcd(BigInteger.valueOf(other)).longValue();
            cycle = Math.min(cycle / common * other, LONGEST_COUNTER_CYCLE + 1L);
        }
        return cycle;
    }

    private static long prescaler(Xml counter) throws ImportException {
        BigDecimal prescaler = counter.number("prescaler").orElse(BigDecimal.ONE);
        return Math.max(
                1, prescaler.min(BigDecimal.valueOf(LONGEST_COUNTER_CYCLE + 1L)).longValue());
    }

    private static boolean isSkipped(Xml call, long activation) throws ImportException {
        Optional<Xml> counter = call.first("counter");
        if (counter.isEmpty()) {
            return false;
        }
        long prescaler = prescaler(counter.get());
        long offset = counter.get()
                .number("offset")
                .orElse(BigDecimal.ZERO)
                .remainder(BigDecimal.valueOf(prescaler))
                .longValue();
        if (prescaler > 1) {
            call.source.assumed(
                    1,
                    activation == ANY
                            ? "A call whose counter is in a runnable, in a branch or very long is counted in every job."
                            : "Where counters skip calls, every job is given the time of the longest.");
        }
        return activation != ANY && activation % prescaler != offset;
    }

    private Optional<BigDecimal> of(Xml item, long activation, int depth) throws ImportException {
        if (depth > MAX_DEPTH) {
            throw item.error("Calls are nested over 400 deep, which is the limit.");
        }
        switch (item.type()) {
            case "Ticks":
                return ticks(item.read());
            case "ExecutionNeed":
                return needs(item.read());
            case "WhileLoop":
                throw item.error("A while loop has no worst case. Replace it with its bounded ticks.");
            default:
                break;
        }
        List<Xml> called = called(model, item);
        if (!called.isEmpty()) {
            return isSkipped(item, activation) ? Optional.of(BigDecimal.ZERO) : call(called.get(0), depth);
        }
        if (GRAPHS.contains(item.name)
                || BRANCHES.contains(item.name)
                || GROUPING.matcher(item.type()).matches()) {
            item.read();
        }
        Optional<BigDecimal> sequence = Optional.of(BigDecimal.ZERO);
        BigDecimal longestBranch = BigDecimal.ZERO;
        for (Xml child : item.children) {
            boolean branch = BRANCHES.contains(child.name);
            Optional<BigDecimal> ticks = of(child, branch ? ANY : activation, depth + 1);
            if (branch && ticks.isPresent()) {
                longestBranch = longestBranch.max(ticks.get());
            } else {
                sequence = sequence.flatMap(sum -> ticks.map(sum::add));
            }
        }
        return sequence.map(longestBranch::add);
    }

    private Optional<BigDecimal> call(Xml runnable, int depth) throws ImportException {
        if (!known.containsKey(runnable)) {
            if (!running.add(runnable)) {
                throw runnable.error(Foreign.quote(runnable.get("name")) + " calls itself, so it has no worst case.");
            }
            known.put(runnable, of(runnable, ANY, depth + 1));
            running.remove(runnable);
        }
        return known.getOrDefault(runnable, Optional.empty());
    }

    private Optional<BigDecimal> ticks(Xml item) throws ImportException {
        Optional<BigDecimal> worst = Optional.empty();
        item.all("default").forEach(Xml::dismiss);
        for (Xml entry : item.all("extended")) {
            entry.dismiss();
            if (coreType == null || AmaltheaModel.names(entry, "key").contains(AmaltheaModel.qualifiedName(coreType))) {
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
        item.all("needs").forEach(Xml::dismiss);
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

    private Optional<BigDecimal> larger(Optional<BigDecimal> start, List<Xml> deviations) throws ImportException {
        Optional<BigDecimal> worst = start;
        for (Xml deviation : deviations) {
            BigDecimal bound = upperBound(deviation);
            worst = Optional.of(worst.map(bound::max).orElse(bound));
        }
        return worst;
    }

    private BigDecimal upperBound(Xml deviation) throws ImportException {
        Optional<BigDecimal> average =
                usual ? deviation.number(deviation.peek("mean").isEmpty() ? "average" : "mean") : Optional.empty();
        if (average.isPresent()) {
            return average.get();
        }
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
