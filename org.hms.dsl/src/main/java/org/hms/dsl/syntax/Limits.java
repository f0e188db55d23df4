package org.hms.dsl.syntax;

/** The largest input that is read. Each limit is far above real use and keeps the front end within 256 MB. */
public final class Limits {
    public static final int FILE_BYTES = 4 << 20;

    /** Words, numbers, symbols and comments in a file. */
    public static final int WORDS = 250_000;

    /** Platforms and systems in a file. */
    public static final int DECLARATIONS = 1000;

    public static final int DIGITS = 100;

    /** Brackets within brackets, constants that use constants, and systems that extend systems. */
    public static final int NESTING = 32;

    /** Statements that all systems together have from others. */
    public static final int INHERITED = 250_000;

    /** In UTF-8. A system's name has to fit a file name. */
    public static final int NAME_BYTES = 200;

    /** In a system. */
    public static final int TASKS = 10_000;

    /** In a system. */
    public static final int INTERRUPTS = 256;

    public static final int PRIORITY = 1_000_000;

    /** In a platform. */
    public static final int CLUSTERS = 64;

    /** In a cluster. */
    public static final int CORES = 1024;

    /** In a cluster. */
    public static final int LEVELS = 256;

    /** In a cluster. */
    public static final int SLEEP_STATES = 64;

    private Limits() {}
}
