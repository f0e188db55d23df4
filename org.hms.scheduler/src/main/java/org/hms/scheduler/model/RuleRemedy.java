package org.hms.scheduler.model;

import org.jspecify.annotations.Nullable;

/**
 * A change to one rule with which a verified table was found.
 *
 * @param label an imperative without a full stop, such as "Raise the reaction of steer to 2 ms"
 * @param limit the rule's new limit; none if the rule is to be removed
 */
public record RuleRemedy(String label, Rule rule, @Nullable Rational limit) {
    /** The specification with this change made. */
    public Specification applyTo(Specification specification) {
        Specification.Builder builder = specification.toBuilder().remove(rule);
        return (limit == null ? builder : builder.add(new Rule(rule.keyword(), rule.owner(), rule.target(), limit)))
                .build();
    }
}
