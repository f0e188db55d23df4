package org.hms.scheduler.internal.sequence;

/**
 * A job on a core at a level, in the job's own times. It lies within one pass of the table.
 *
 * @param settling the subticks that it allows for its clock's switch
 * @param busyUntil where it stops in the pass whose energy counts; its start if it is all reserve
 */
record Piece(int job, int core, int level, long start, long end, long settling, long busyUntil) {
    Piece(int job, int core, int level, long start, long end, long settling) {
        this(job, core, level, start, end, settling, end);
    }
}
