package org.hms.scheduler.model;

import org.jspecify.annotations.Nullable;

/**
 * How much longer a task, or all of them together, may take. A factor multiplies the execution time on every cluster, before any margin.
 *
 * @param task null for all together
 * @param factor the largest with which a table was verified; null if there was none, however short the task
 * @param limit it is proven that there is no table with a factor above this
 * @param cause what stands in the way just above the factor, in whole sentences
 */
public record Room(@Nullable String task, @Nullable Rational factor, Rational limit, String cause) {}
