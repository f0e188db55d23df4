package org.hms.scheduler.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.ordering.CoreAssignment;
import org.hms.scheduler.ordering.JobLabels;
import org.hms.scheduler.ordering.LevelChoice;
import org.hms.scheduler.ordering.Piece;
import org.hms.scheduler.ordering.Sequencer;
import org.hms.scheduler.placement.Placement;
import org.hms.scheduler.placement.Realiser;
import org.hms.scheduler.workload.Run;
import org.hms.scheduler.workload.Workload;

/**
 * Labelled runs that meet every deadline if overheads are free.
 *
 * @param energy above idle, in watts times ticks
 */
public record Draft(List<Run> runs, double energy) {
    /** The table on cores, with no method, energy or bound yet. */
    public Schedule unmeasured(TaskSystem system) {
        long horizon = Workload.horizonTicks(system);
        return new Schedule(system.name(), "", system.tick(), horizon, 0, 0, CoreAssignment.slices(system, runs));
    }

    /** Orders a completed placement; empty if its jobs cannot be kept in order in whole ticks. */
    static Optional<Draft> of(Realiser realiser, boolean wrap, Monitor monitor) {
        Placement placement = realiser.placement();
        List<List<Piece>> pieces = Sequencer.order(placement, wrap, monitor);
        LevelChoice levels = new LevelChoice(placement);
        List<Run> runs = new ArrayList<>();
        for (int job = 0; job < pieces.size(); job++) {
            levels.choose(job, pieces.get(job), realiser.need(job), runs);
        }
        return JobLabels.label(placement, runs).map(labelled -> new Draft(labelled, levels.energy()));
    }
}
