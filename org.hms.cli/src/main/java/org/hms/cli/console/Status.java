package org.hms.cli.console;

/** The exit statuses. */
public final class Status {
    public static final int OK = 0;
    public static final int BAD_INPUT = 1;
    public static final int WRONG_CALL = 2;
    public static final int INTERNAL_ERROR = 70;
    public static final int CANCELLED = 130;

    private Status() {}
}
