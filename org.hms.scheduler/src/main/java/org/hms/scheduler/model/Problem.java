package org.hms.scheduler.model;

import java.util.List;

/**
 * Why there is no table, in the user's words.
 *
 * @param code one of the constants of this class
 * @param message the cause, in whole sentences
 * @param advice what to do about it, in whole sentences
 * @param tasks the tasks concerned, the most telling first; empty if it concerns the whole system
 * @param remedies the changes that the advice names, each checked to remove the problem
 */
public record Problem(String code, String message, String advice, List<String> tasks, List<Remedy> remedies) {
    /** It is proven that no table exists, of any length. */
    public static final String INFEASIBLE = "infeasible";
    /** The table would hold more jobs or ticks than the scheduler or the chosen method can serve. */
    public static final String TOO_LARGE = "too-large";
    /** The tasks fit in continuous time, but no table was found in whole ticks. */
    public static final String COARSE_TICK = "coarse-tick";
    /** No table was found, and it is not proven that none exists. */
    public static final String NO_TABLE = "no-table";
    /** The chosen method does not apply to this system, or cannot schedule it although another can. */
    public static final String METHOD = "method";

    public Problem {
        tasks = List.copyOf(tasks);
        remedies = List.copyOf(remedies);
    }

    public static Problem of(String code, String message, String advice) {
        return new Problem(code, message, advice, List.of(), List.of());
    }
}
