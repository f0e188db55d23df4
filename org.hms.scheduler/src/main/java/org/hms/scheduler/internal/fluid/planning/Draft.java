package org.hms.scheduler.internal.fluid.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.fluid.ordering.ClockRaising;
import org.hms.scheduler.internal.fluid.ordering.JobLabels;
import org.hms.scheduler.internal.fluid.ordering.LevelChoice;
import org.hms.scheduler.internal.fluid.ordering.Piece;
import org.hms.scheduler.internal.fluid.ordering.Sequencer;
import org.hms.scheduler.internal.fluid.placement.Placement;
import org.hms.scheduler.internal.fluid.placement.Realiser;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.model.Monitor;

/**
 * Labelled runs that meet every deadline if overheads are free.
 *
 * @param energy above idle, in watts times ticks
 */
public record Draft(List<Run> runs, double energy) {

    /** Orders a completed placement; empty if its jobs cannot be kept in order in whole ticks. */
    static Optional<Draft> of(Realiser realiser, boolean wrap, double negligible, Monitor monitor) {
        Placement placement = realiser.placement();
        List<List<Piece>> pieces = Sequencer.order(placement, wrap, monitor);
        LevelChoice levels = new LevelChoice(placement, negligible);
        List<Run> runs = new ArrayList<>();
        for (int job = 0; job < pieces.size(); job++) {
            monitor.check();
            levels.choose(job, pieces.get(job), realiser.need(job), runs);
        }
        ClockRaising raising = new ClockRaising(placement.speeds(), runs);
        return realiser.excused().stream().allMatch(raising::serve)
                ? JobLabels.label(placement, runs)
                        .map(labelled -> new Draft(labelled, levels.energy() + raising.energy()))
                : Optional.empty();
    }
}
