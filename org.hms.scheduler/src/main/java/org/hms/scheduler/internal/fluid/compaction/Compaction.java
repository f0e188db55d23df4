package org.hms.scheduler.internal.fluid.compaction;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * Takes slices out of a table without overheads. Every core stays busy at the same times and frequencies, so the energy stays
 * the same. A slice's time goes to its neighbours, and {@link BoundaryFlow} brings its work back to the job's other slices. A slice
 * that preempts another job may instead move to where two others meet.
 */
public final class Compaction {
    /** A table of so many takes a few milliseconds. */
    private static final int FEW_SLICES = 1000;

    /** A larger table with no more slices for each job is left as it is, since a fifth of the run's time would save little. */
    private static final double ENOUGH_PER_JOB = 1.5;

    /** More might not fit a 1 GB heap beside the solver's data. */
    private static final int MOST_SLICES = 300_000;

    /** A pass that takes out less than this part of the slices is the last. */
    private static final double LEAST_GAIN = 0.03;

    /** Longer rows of slices that give way are seldom of use. */
    private static final int MOST_PUSHES = 2;

    /** A slice moves by at most so many times its length. */
    private static final int REACH = 30;

    private final LinkedTable table;
    private final BoundaryFlow flow;
    private final SplittableRandom random = new SplittableRandom(1);

    private Compaction(LinkedTable table) {
        this.table = table;
        flow = new BoundaryFlow(table);
    }

    /** Takes and returns slices in order of cluster, core and start. The system has no sporadic task. */
    public static List<Slice> apply(Specification system, Speeds speeds, List<Slice> slices, Budget budget) {
        long jobs = system.jobCount().longValueExact();
        boolean worthIt = slices.size() > (slices.size() <= FEW_SLICES ? jobs : ENOUGH_PER_JOB * jobs);
        // Where tasks draw different powers, it matters who gets a tick.
        if (!worthIt || slices.size() > MOST_SLICES || !speeds.hasUniformPower() || budget.isSpent()) {
            return slices;
        }
        LinkedTable table = new LinkedTable(system, speeds, slices);
        Compaction compaction = new Compaction(table);
        int before;
        do {
            before = table.size();
            compaction.pass(budget);
        } while (table.size() < (1 - LEAST_GAIN) * before);
        return table.slices();
    }

    private void pass(Budget budget) {
        for (Part part : table.parts()) {
            if (budget.isSpent()) {
                return;
            }
            budget.check();
            if (part.isLinked && (part.job.parts.size() > 1 || preempts(part))) {
                boolean mayMove = preempts(part);
                int before = table.size();
                if (takeOut(part) && flow.mend(mayMove ? openings(part) : List.of()) && table.size() < before) {
                    table.keep();
                } else {
                    table.undo();
                }
            }
        }
    }

    /** Whether one job runs on both sides of the slice, so that taking it out saves two. */
    private static boolean preempts(Part part) {
        Part left = part.touching(false);
        Part right = part.touching(true);
        return left != null && right != null && left.job == right.job;
    }

    /** Gives all the slice's time to its neighbours, and returns whether they could take it. */
    private boolean takeOut(Part part) {
        boolean leftFirst = random.nextBoolean();
        for (int pushes = 0; pushes <= MOST_PUSHES && part.isLinked; pushes += MOST_PUSHES) {
            giveAway(part, !leftFirst, part.length(), pushes);
            giveAway(part, leftFirst, part.length(), pushes);
        }
        return !part.isLinked;
    }

    /**
     * Gives the neighbour on one side up to so many ticks. If its job runs elsewhere in that time, that slice gives way in turn.
     */
    private void giveAway(Part part, boolean toRight, long ticks, int pushes) {
        Part taker = part.isLinked ? part.touching(toRight) : null;
        if (taker == null) {
            return;
        }
        Part inTheWay = toRight ? taker.earlier : taker.later;
        long lacking = ticks - taker.room(!toRight);
        if (pushes > 0 && lacking > 0 && inTheWay != null && inTheWay.job == taker.job && inTheWay != part) {
            giveAway(inTheWay, toRight, lacking, pushes - 1);
        }
        long given = part.isLinked && taker.isLinked && part.touching(toRight) == taker
                ? Math.min(Math.min(ticks, part.length()), taker.room(!toRight))
                : 0;
        if (given > 0) {
            table.grow(taker, !toRight, given);
        }
    }

    /** The boundaries near a slice that was taken out, at which its job could run instead. */
    private List<Part> openings(Part old) {
        List<Part> openings = new ArrayList<>();
        if ((old.earlier != null && !old.earlier.isLinked) || (old.later != null && !old.later.isLinked)) {
            return openings;
        }
        long reach = (long) (REACH * old.job.surplus / -old.speed);
        long from = Math.max(old.earliest(), old.start - reach);
        long to = Math.min(old.latest(), old.end + reach);
        int firstCore = random.nextInt(table.cores());
        for (int each = 0; each < table.cores(); each++) {
            int core = (firstCore + each) % table.cores();
            for (Part left = table.at(core, from); left != null && left.end <= to; left = left.right) {
                double gain = table.speeds.gain(old.job.task, left.point.cluster);
                Part right = left.right;
                if (left.end >= from
                        && right != null
                        && left.job != old.job
                        && right.job != old.job
                        && gain * left.point.ratio * (to - from) >= -old.job.surplus) {
                    Part opening = new Part(old.job, core, left.point, gain, old.from, old.to);
                    opening.start = left.end;
                    opening.end = left.end;
                    opening.left = left;
                    opening.right = right;
                    opening.earlier = old.earlier;
                    opening.later = old.later;
                    openings.add(opening);
                }
            }
        }
        return openings;
    }
}
