package org.hms.scheduler.online;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.TaskSystem;

/** Drives the online scheduler with the jobs of a system's tasks. */
public final class Simulator {
    private Simulator() {}

    /** Every task at its densest, from 0 up to but not including {@code until}, in order of time. */
    public static List<Arrival> periodic(TaskSystem system, Rational until) {
        throw new UnsupportedOperationException();
    }

    /** Like {@link #periodic}, but each gap between arrivals is drawn from one to two periods. */
    public static List<Arrival> sporadic(TaskSystem system, Rational until, long seed) {
        throw new UnsupportedOperationException();
    }

    /**
     * Offers the arrivals in order of time.
     *
     * @return empty if no arrival was accepted
     * @throws IllegalArgumentException if an arrival names no task of the system, or lies before 0 or too far ahead
     */
    public static Optional<Simulation> run(TaskSystem system, List<Arrival> arrivals, Monitor monitor) {
        throw new UnsupportedOperationException();
    }
}
