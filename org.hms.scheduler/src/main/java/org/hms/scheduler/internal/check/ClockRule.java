package org.hms.scheduler.internal.check;

import java.util.List;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * Rule 3, and the switch of rule 5: a shared clock has one frequency at a time. A clock starts to change with the first
 * slice at a new frequency, and its cores wait until it has settled.
 */
final class ClockRule {
    private ClockRule() {}

    /** Takes one clock's slices in order of start, and sets what each waits. */
    static void check(Specification system, List<Placed> slices, Findings findings) {
        Cluster cluster = system.platform().clusters().get(slices.get(0).cluster);
        long switchTicks = cluster.switchTime()
                .min(system.tick().times(Long.MAX_VALUE))
                .over(system.tick())
                .ceil()
                .longValueExact();
        Rational frequency = slices.get(slices.size() - 1).slice.frequency();
        Placed longest = slices.get(0);
        Placed change = null;
        for (Placed placed : slices) {
            Slice slice = placed.slice;
            if (cluster.sharedClock()
                    && slice.start() < longest.slice.end()
                    && !slice.frequency().equals(longest.slice.frequency())) {
                findings.violation("A shared clock has two frequencies at once: " + longest + ", and " + placed + ".");
            }
            longest = slice.end() > longest.slice.end() ? placed : longest;
            if (!slice.frequency().equals(frequency)) {
                frequency = slice.frequency();
                change = placed;
                findings.frequencyChanges++;
            }
            if (change != null && slice.start() - change.slice.start() < switchTicks) {
                placed.settling = cluster.switchTime().minus(system.tick().times(slice.start() - change.slice.start()));
            }
        }
    }
}
