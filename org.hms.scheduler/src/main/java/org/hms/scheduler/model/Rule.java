package org.hms.scheduler.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One thing that an application asks of its jobs besides their deadlines. A {@link Specification.Builder} makes them.
 *
 * @param keyword one of the constants of this class; later releases may add more
 * @param owner the task, or the chain for {@link #REACTION} and {@link #AGE}
 * @param target the task that {@link #AFTER} waits for, or the resource of {@link #USES}
 * @param limit the core's number for {@link #CORE}; seconds for {@link #START_JITTER}, {@link #REACTION} and {@link #AGE};
 *     hertz for {@link #NEEDS} and {@link #NEEDS_EXACTLY}
 */
public record Rule(
        String keyword,
        String owner,
        @Nullable String target,
        @Nullable Rational limit) implements Part {
    public static final String AFTER = "after";
    public static final String NONPREEMPTIVE = "nonpreemptive";
    public static final String PINNED = "pinned";
    public static final String CORE = "core";
    public static final String USES = "uses";
    public static final String START_JITTER = "start jitter";
    public static final String REACTION = "reaction";
    public static final String AGE = "age";

    public static final String NEEDS = "needs";
    public static final String NEEDS_EXACTLY = "needs exactly";

    private static final Map<String, Feature> FEATURES = Map.of(
            NEEDS,
            Feature.NEEDED_FREQUENCY,
            NEEDS_EXACTLY,
            Feature.NEEDED_FREQUENCY,
            AFTER,
            Feature.PRECEDENCE,
            NONPREEMPTIVE,
            Feature.NONPREEMPTION,
            PINNED,
            Feature.PINNING,
            CORE,
            Feature.PINNING,
            USES,
            Feature.RESOURCES,
            START_JITTER,
            Feature.START_JITTER,
            REACTION,
            Feature.CHAIN_BOUNDS,
            AGE,
            Feature.CHAIN_BOUNDS);

    public Rule {
        Require.that(FEATURES.containsKey(keyword), "There is no rule " + keyword + "; use a constant of Rule");
        boolean named = keyword.equals(AFTER) || keyword.equals(USES);
        boolean limited = !named && !keyword.equals(NONPREEMPTIVE) && !keyword.equals(PINNED);
        Require.that(
                named == (target != null),
                "Rule " + keyword + " of " + owner + (named ? " needs a" : " takes no") + " target");
        Require.that(
                limited == (limit != null),
                "Rule " + keyword + " of " + owner + (limited ? " needs a" : " takes no") + " limit");
        if (limit != null) {
            Require.notNegative("The " + keyword + " of " + owner, limit);
        }
    }

    @Override
    public List<String> tasks() {
        return isOfChain()
                ? List.of()
                : target != null && keyword.equals(AFTER) ? List.of(owner, target) : List.of(owner);
    }

    @Override
    public Optional<Feature> feature() {
        return Optional.ofNullable(FEATURES.get(keyword));
    }

    /** Whether the owner is a chain rather than a task. */
    public boolean isOfChain() {
        return keyword.equals(REACTION) || keyword.equals(AGE);
    }

    /** Whether the limit is a frequency. */
    public boolean isOfFrequency() {
        return keyword.equals(NEEDS) || keyword.equals(NEEDS_EXACTLY);
    }

    /** As a model writes it, after its owner's name: {@code fuse after gyro}, or {@code steer age 400 us}. */
    @Override
    public String toString() {
        String value = limit == null
                ? target
                : keyword.equals(CORE)
                        ? limit.toString()
                        : isOfFrequency() ? Quantities.frequency(limit) : Quantities.time(limit);
        return owner + " " + keyword + (value == null ? "" : " " + value);
    }
}
