package org.hms.scheduler.overheads;

/**
 * A source of tables, and what to expect of it.
 *
 * @param promise its planner's first bound on energy above idle, in watts times ticks; infinite for a last resort
 */
record Prospect(Adapter.Source source, double promise) {}
