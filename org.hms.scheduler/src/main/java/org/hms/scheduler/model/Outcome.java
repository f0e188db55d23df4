package org.hms.scheduler.model;

import java.util.List;

/** A verified table, or the reason why there is none. */
public sealed interface Outcome {
    /**
     * A table that the verifier has accepted.
     *
     * @param fullSpeedEnergy the energy if the same work ran on the same clusters at their top frequencies
     * @param notes what the user should know besides, such as that a time limit stopped the search
     */
    record Solved(Schedule schedule, Audit audit, double fullSpeedEnergy, List<String> notes) implements Outcome {
        public Solved {
            notes = List.copyOf(notes);
        }
    }

    /** No table. */
    record Refused(Problem problem) implements Outcome {}
}
