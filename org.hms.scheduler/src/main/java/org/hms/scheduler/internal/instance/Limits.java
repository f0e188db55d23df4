package org.hms.scheduler.internal.instance;

import java.math.BigInteger;
import java.util.Optional;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/** The largest tables that the solver takes on. */
public final class Limits {

    /** The most jobs whose table fits a 1 GB heap. */
    public static final int MAX_JOBS = 1_000_000;

    /** A table this close to its bound counts as optimal. */
    public static final double PROMISED_GAP = 1e-4;

    /** A larger gap without overheads means that the tick is coarse, and other kinds of table may do better. */
    public static final double COARSE_GAP = 0.005;

    /** Up to here one table takes some tens of milliseconds. */
    private static final int FEW_JOBS = 1500;

    /** From here on, a method whose time grows in line with the jobs beats one that treats the table as a whole. */
    private static final int MANY_JOBS = 400;

    /** A sweep reports its progress after so many intervals, about a millisecond. */
    public static final int INTERVALS_PER_REPORT = 512;

    /** Ticks are exact as doubles up to here, with room for rounding. */
    public static final long MAX_TICKS = 1L << 50;

    /** The ticks of all cores together must fit a long. */
    private static final long MAX_CORE_TICKS = 1L << 61;

    /** The solver keeps arrays by job and cluster. */
    private static final long MAX_JOBS_TIMES_CLUSTERS = 8_000_000;

    /** Measured on a system of few tasks with rules. */
    private static final long BYTES_PER_BOOKED_JOB = 640;

    /** Which limit a system exceeds. */
    public enum Kind {
        JOBS,
        TICKS
    }

    private Limits() {}

    public static long mostJobs(Platform platform) {
        return Math.min(MAX_JOBS, MAX_JOBS_TIMES_CLUSTERS / platform.clusters().size());
    }

    public static long mostTicks(Specification system) {
        return Math.min(MAX_TICKS, MAX_CORE_TICKS / system.tasks().size());
    }

    public static Optional<Kind> exceeded(Specification system) {
        if (system.jobCount().compareTo(BigInteger.valueOf(mostJobs(system.platform()))) > 0) {
            return Optional.of(Kind.JOBS);
        }
        return system.horizon().over(system.tick()).isMoreThan(Rational.of(mostTicks(system)))
                ? Optional.of(Kind.TICKS)
                : Optional.empty();
    }

    /** The bytes of heap that a search for a table needs at least, where a search with less would spend its time collecting garbage. */
    public static long leastHeap(Specification system) {
        return Specifications.dependsOnOrder(system)
                ? BYTES_PER_BOOKED_JOB
                        * system.jobCount().min(BigInteger.valueOf(MAX_JOBS)).longValueExact()
                : 0;
    }

    /** Whether a system is small enough for searches that make many tables of it. */
    public static boolean isSmall(Specification system) {
        return system.jobCount().compareTo(BigInteger.valueOf(FEW_JOBS)) <= 0;
    }

    /** Whether a system has enough jobs to be planned in stages, or to be worth a linear program before a local search. */
    public static boolean hasManyJobs(Specification system) {
        return system.jobCount().compareTo(BigInteger.valueOf(MANY_JOBS)) >= 0;
    }
}
