package org.hms.importers.rtapp;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * The jobs of one thread, as its events are played with no time for the work itself. A job is the work from one release to
 * the next. Times are microseconds or, for a thread that others wake, counts of its wakings.
 */
final class Timeline {
    /** Enough loops of a phase to reach its steady state. The rest are taken to be like the last. */
    static final int LOOPS_PLAYED = 4;

    /** The releases of the jobs that wake one other thread. */
    static final class Beat {
        final long first;
        final Set<Long> distances = new HashSet<>();
        private long last;

        private Beat(long first) {
            this.first = first;
            last = first;
        }
    }

    /** The work of each job, and the time until the next release. */
    final SortedSet<Long> jobs = new TreeSet<>();

    final SortedSet<Long> windows = new TreeSet<>();

    /** By what the woken thread waits for. */
    final Map<String, Beat> beats = new HashMap<>();

    private final Set<Long> pauses = new HashSet<>();
    private final Map<String, Long> timers = new HashMap<>();
    private final Set<String> timersOfLoop = new HashSet<>();
    private final Set<Beat> beatsOfLoop = new HashSet<>();
    private long now;
    private long work;
    private long loopStart;
    private long workBeforeLoop;

    void work(long time) {
        work = Math.addExact(work, time);
    }

    /** The work since the last release. */
    long pending() {
        return work;
    }

    /** Ends the job, and releases the next so long after it. */
    void release(long distance) {
        if (work > 0) {
            jobs.add(work);
            windows.add(distance);
        } else {
            pauses.add(distance);
        }
        work = 0;
        now = Math.addExact(now, distance);
    }

    /** As in rt-app, a timer that has run out does not wait, and starts anew. Returns whether it had fallen behind. */
    boolean waitFor(String timer, long period) {
        long next = Math.addExact(timers.getOrDefault(timer, 0L), period);
        if (next > now) {
            release(next - now);
        }
        timers.put(timer, now);
        timersOfLoop.add(timer);
        return next < now;
    }

    void wake(String name) {
        Beat beat = beats.get(name);
        if (beat == null) {
            beat = new Beat(now);
            beats.put(name, beat);
        } else {
            beat.distances.add(now - beat.last);
        }
        beat.last = now;
        beatsOfLoop.add(beat);
    }

    void startLoop() {
        loopStart = now;
        workBeforeLoop = work;
        timersOfLoop.clear();
        beatsOfLoop.clear();
    }

    /** Goes on as if the last loop had been played so many more times. */
    void repeatLoop(long times) {
        long shift = Math.multiplyExact(now - loopStart, times);
        if (now == loopStart) {
            work(Math.multiplyExact(work - workBeforeLoop, times));
        }
        now = Math.addExact(now, shift);
        timersOfLoop.forEach(timer -> timers.merge(timer, shift, Long::sum));
        beatsOfLoop.forEach(beat -> beat.last += shift);
    }

    /** Whether every job is released at a multiple of one period. */
    boolean isPeriodic() {
        return windows.size() == 1 && pauses.stream().allMatch(pause -> pause % windows.first() == 0);
    }
}
