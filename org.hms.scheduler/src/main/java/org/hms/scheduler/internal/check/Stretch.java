package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Sleep;

/** A stretch of the repeating table, with what occupies it. It starts inside the horizon, and may end in the next pass. */
record Stretch(long start, long end, Object owner) {
    /** The first two of the stretches that overlap, round the table's end too, in words. */
    static Optional<String> firstOverlap(List<Stretch> stretches, long horizon) {
        List<Stretch> ordered = new ArrayList<>(stretches);
        ordered.sort(Comparator.comparingLong(Stretch::start));
        for (int index = 0; index < ordered.size(); index++) {
            Stretch next = ordered.get((index + 1) % ordered.size());
            if (ordered.get(index).end > next.start + (index + 1 == ordered.size() ? horizon : 0)) {
                return Optional.of(describe(ordered.get(index).owner) + ", and " + describe(next.owner));
            }
        }
        return Optional.empty();
    }

    /** What the stretches leave free of the repeating table. */
    static List<Stretch> gaps(List<Stretch> stretches, long horizon) {
        if (stretches.isEmpty()) {
            return List.of(new Stretch(0, horizon, "a gap"));
        }
        List<Stretch> ordered = stretches.stream()
                .sorted(Comparator.comparingLong(Stretch::start))
                .toList();
        List<Stretch> gaps = new ArrayList<>();
        long busyUntil = ordered.stream().mapToLong(Stretch::end).max().orElseThrow() - horizon;
        for (Stretch next : ordered) {
            if (next.start > busyUntil) {
                long start = Math.floorMod(busyUntil, horizon);
                gaps.add(new Stretch(start, start + next.start - busyUntil, "a gap"));
            }
            busyUntil = Math.max(busyUntil, next.end);
        }
        return gaps;
    }

    static String describe(Object owner) {
        if (owner instanceof Sleep sleep) {
            return "the sleep of " + sleep.cluster() + (sleep.core() == null ? "" : "[" + sleep.core() + "]")
                    + " from tick " + sleep.start() + " to " + sleep.end();
        }
        if (owner instanceof Audit.Waiting waiting) {
            return describe(waiting.awaited()) + " with its wait until tick " + waiting.until();
        }
        return owner instanceof Audit.JobSpan job
                ? "job " + job.job() + " of " + job.task() + " from tick " + job.start() + " to " + job.end()
                : owner.toString();
    }
}
