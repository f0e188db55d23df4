package org.hms.scheduler.internal.refutation;

import java.util.List;

/**
 * Why there is no table.
 *
 * @param message in whole sentences
 * @param tasks those concerned, the most telling first
 * @param complete whether the message alone tells which rules are at fault
 */
public record Conflict(String message, List<String> tasks, boolean complete) {}
