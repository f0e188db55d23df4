package org.hms.scheduler.internal.fluid.ordering;

/** A job on some core of a cluster, from one tick up to another. */
public record Piece(int job, int cluster, long start, long end) {}
