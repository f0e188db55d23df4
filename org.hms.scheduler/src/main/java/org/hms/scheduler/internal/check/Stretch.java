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

    static String describe(Object owner) {
        if (owner instanceof Sleep sleep) {
            return "the sleep of " + sleep.cluster() + (sleep.core() == null ? "" : "[" + sleep.core() + "]")
                    + " from tick " + sleep.start() + " to " + sleep.end();
        }
        return owner instanceof Audit.JobSpan job
                ? "job " + job.job() + " of " + job.task() + " from tick " + job.start() + " to " + job.end()
                : owner.toString();
    }
}
