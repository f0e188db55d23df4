package org.hms.scheduler.internal.sequence;

/**
 * A job's pieces in order of time, with the route that led to them.
 *
 * @param energy in watts times ticks above idle
 */
record Booking(Route route, Piece[] pieces, double energy) {
    int job() {
        return pieces[0].job();
    }

    long start() {
        return pieces[0].start();
    }

    long end() {
        return pieces[pieces.length - 1].end();
    }
}
