package org.hms.scheduler.internal.search;

/** One way to find tables or bounds. The {@link Search} loop runs it where it applies, and checks all that it offers. */
interface Strategy {
    /** As {@code hms generate --explain} prints it. */
    String name();

    /** Whether it can serve the system, and is worth its time given what has been found so far. */
    boolean appliesTo(Search search);

    void run(Search search);
}
