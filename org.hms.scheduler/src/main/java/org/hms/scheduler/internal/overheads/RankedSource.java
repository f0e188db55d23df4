package org.hms.scheduler.internal.overheads;

/**
 * A source of tables, and what to expect of it.
 *
 * @param firstBound its planner's first bound on energy above idle, in watts times ticks; infinite for a last resort
 */
record RankedSource(Adapter.Source source, double firstBound) {}
