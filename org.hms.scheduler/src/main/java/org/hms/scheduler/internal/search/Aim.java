package org.hms.scheduler.internal.search;

/** How much a search does. */
public enum Aim {
    /** Any valid table, with so little effort that an editor can wait for it. */
    QUICK_TABLE,
    /** Any valid table. */
    ANY_TABLE,
    /** The first table of a method that aims at little energy, with no bound. */
    GOOD_TABLE,
    /** The least energy, and a proven bound. */
    OPTIMUM
}
