package org.hms.scheduler.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Argument checks for the model's constructors. */
final class Require {
    private Require() {}

    static void that(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }

    static void positive(String name, Rational value) {
        if (value.signum() <= 0) {
            throw new IllegalArgumentException(name + " is " + value + "; it must be more than 0");
        }
    }

    static void notNegative(String name, Rational value) {
        if (value.signum() < 0) {
            throw new IllegalArgumentException(name + " is " + value + "; it must be 0 or more");
        }
    }

    static void distinct(String kind, List<?> values) {
        Set<Object> seen = new HashSet<>();
        for (Object value : values) {
            if (!seen.add(value)) {
                throw new IllegalArgumentException(kind + " " + value + " is given twice; remove or change one");
            }
        }
    }
}
