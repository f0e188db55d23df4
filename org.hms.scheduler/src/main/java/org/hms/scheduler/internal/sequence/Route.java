package org.hms.scheduler.internal.sequence;

/**
 * Where and how fast a job is to run, without its times. It runs on the core at the level. If {@code firstTicks} is more
 * than 0, it does so for that many ticks, and then goes on on the second core at the second level. A level counts only
 * where the core has a clock of its own.
 */
record Route(int core, int level, long firstTicks, int secondCore, int secondLevel, Freedom freedom) {
    /** What a job does when its core is taken. */
    enum Freedom {
        /** It starts later, so that it never pauses. */
        UNBROKEN,
        /** It waits. */
        PAUSES,
        /** It moves to the first free core of the cluster. */
        ANY_CORE,
        /** It moves to the first free core of all, at that one's top level if it is in another cluster. */
        ANY_CLUSTER
    }

    static Route on(int core, int level, Freedom freedom) {
        return new Route(core, level, 0, core, level, freedom);
    }

    Route with(Freedom other) {
        return new Route(core, level, firstTicks, secondCore, secondLevel, other);
    }

    Route then(long ticks, int otherCore, int otherLevel) {
        return new Route(core, level, ticks, otherCore, otherLevel, freedom);
    }
}
