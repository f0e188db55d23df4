package org.hms.scheduler.internal.rolling;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.relaxation.Relaxation;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * A table of little energy for a large system of independent tasks with overheads, which is NP-hard.
 *
 * <p>The table is cut into stages of some dozens of jobs. In a stage, each job has one to three {@link Segment}s, each on
 * one core, and each clock has one or two levels. {@link CoreRun} turns that into slices with every overhead, so no
 * table needs mending afterwards. {@link StageAnnealing} searches for the least energy plus the cost of the work that
 * long jobs leave for later. The linear program gives that cost, as a {@link Forecast}.
 *
 * <p>This is a rolling horizon with a terminal cost, as in model predictive control (Rawlings and Mayne, 2009). Its time
 * grows in line with the stages. The table's halves are planned side by side, with the same result on any number of
 * cores. It may find no table where one exists.
 */
public final class RollingHorizon {

    private RollingHorizon() {}

    /**
     * @param relaxation the linear program for a clock per core, on the system's jobs, with no deadline past its period
     * @param thorough without it, each stage takes its first valid plan
     */
    public static Optional<List<Slice>> plan(
            Specification system, Speeds speeds, Relaxation relaxation, boolean thorough, Budget budget) {
        Stages stages = Stages.of(new Rates(system, speeds), relaxation);
        long horizon = relaxation.bundles().workload().horizon();
        if (horizon / stages.length() < Stages.FEWEST) {
            return Optional.empty();
        }
        List<HalfPlanner> halves = List.of(
                new HalfPlanner(stages, 0, stages.middle(), thorough, budget),
                new HalfPlanner(stages, stages.middle(), horizon, thorough, budget));
        List<Optional<int[]>> levels = BothCores.run(side -> halves.get(side).begin());
        if (levels.stream().anyMatch(Optional::isEmpty)) {
            return Optional.empty();
        }
        List<Optional<List<Slice>>> slices = BothCores.run(
                side -> halves.get(side).finish(levels.get(1 - side).orElseThrow()));
        return slices.stream().anyMatch(Optional::isEmpty)
                ? Optional.empty()
                : Optional.of(Slices.joined(
                        system,
                        slices.stream()
                                .flatMap(half -> half.orElseThrow().stream())
                                .toList()));
    }
}
