package org.hms.scheduler.model;

import java.util.List;
import java.util.Optional;

/** One statement of a {@link Specification} besides its tasks and its platform. A {@link Specification.Builder} makes them. */
public sealed interface Part permits Rule, Chain, Part.Power, Part.Draws {
    /** The tasks that it names. */
    List<String> tasks();

    /** What a strategy must honour to be handed this part; empty if it bears on no choice of table. */
    Optional<Feature> feature();

    /** A cluster's base power and sleep states. */
    record Power(String cluster, ClusterPower power) implements Part {
        @Override
        public List<String> tasks() {
            return List.of();
        }

        @Override
        public Optional<Feature> feature() {
            return power.canSleep() ? Optional.of(Feature.SLEEP) : Optional.empty();
        }
    }

    /** A core's power while it runs the task at the cluster's top frequency. */
    record Draws(String task, String cluster, Rational power) implements Part {
        @Override
        public List<String> tasks() {
            return List.of(task);
        }

        @Override
        public Optional<Feature> feature() {
            return Optional.of(Feature.OWN_POWER);
        }
    }
}
