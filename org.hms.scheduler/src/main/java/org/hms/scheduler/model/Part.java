package org.hms.scheduler.model;

import java.util.List;
import java.util.Optional;

/** One statement of a {@link Specification} besides its tasks and its platform. A {@link Specification.Builder} makes them. */
public sealed interface Part
        permits Rule,
                Chain,
                Wait,
                Interrupt,
                Device,
                Channel,
                ChangeTerms,
                Part.Power,
                Part.Draws,
                Part.Typical,
                Part.Margin,
                Part.Battery {
    /** The tasks that it names. */
    default List<String> tasks() {
        return List.of();
    }

    /** What a strategy must honour to be handed this part; empty if it bears on no choice of table. */
    default Optional<Feature> feature() {
        return Optional.empty();
    }

    /** A cluster's base power and sleep states. */
    record Power(String cluster, ClusterPower power) implements Part {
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

    /** The share of its wcet that a job of the task typically takes, above 0 and at most 1. */
    record Typical(String task, Rational share) implements Part {
        public Typical {
            Require.positive("The typical time of " + task, share);
            Require.that(
                    !share.isMoreThan(Rational.ONE), "The typical time of " + task + " is above its wcet; lower it");
        }

        @Override
        public List<String> tasks() {
            return List.of(task);
        }

        @Override
        public Optional<Feature> feature() {
            return Optional.of(Feature.TYPICAL_TIMES);
        }

        @Override
        public String toString() {
            return task + " typical " + Quantities.percent(share);
        }
    }

    /** Every job and interrupt may take this share longer than its wcet: 1/10 is 10%. */
    record Margin(Rational share) implements Part {
        public Margin {
            Require.notNegative("The margin", share);
        }

        @Override
        public Optional<Feature> feature() {
            return Optional.of(Feature.MARGIN).filter(margin -> share.signum() > 0);
        }

        @Override
        public String toString() {
            return "margin " + Quantities.percent(share);
        }
    }

    /** The energy that the battery holds, in joules. */
    record Battery(Rational capacity) implements Part {
        public Battery {
            Require.positive("The battery's capacity", capacity);
        }
    }
}
