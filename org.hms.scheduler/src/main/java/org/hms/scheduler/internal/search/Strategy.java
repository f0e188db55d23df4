package org.hms.scheduler.internal.search;

import java.util.Set;
import org.hms.scheduler.model.Feature;

/**
 * One way to find tables or bounds. It knows no other strategy, and shares nothing with them but the {@link Store}. What it finds
 * depends on its value and the store alone, so a search runs each once.
 */
public interface Strategy {
    /** What a strategy gives, which decides when it is of use. */
    enum Gives {
        /** A first table, or a proof that there is none. It runs only while there is no table. */
        FIRST_TABLE,
        /** A table of little energy. It also runs while the best one may be bettered. */
        GOOD_TABLE,
        /** A better table, from those in the store. */
        BETTER_TABLE,
        BOUND
    }

    /** As {@code hms generate --explain} prints it. */
    String name();

    Gives gives();

    /** It is never handed a specification with another feature. */
    Set<Feature> honours();

    /** Whether it is worth its time for a system of this size, given what has been found so far. This changes nothing. */
    default boolean suits(Search search) {
        return true;
    }

    void run(Search search);
}
