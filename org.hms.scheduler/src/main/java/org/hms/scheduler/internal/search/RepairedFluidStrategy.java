package org.hms.scheduler.internal.search;

import java.util.List;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.relaxation.RelaxedSystem;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/**
 * For a large system with few rules, or with sleep states, the linear program's table for the relaxed system. The jobs
 * that break a rule there are booked anew. Where cores are nearly full this is far better than a list schedule.
 */
final class RepairedFluidStrategy implements Strategy {
    /** If more than this part of the tasks may not pause or move, too little of the program's table would stay. */
    private static final double MOST_BOUND = 0.35;

    /** With overheads its table takes seconds, and one for a chip that often sleeps is seldom nearer the bound. */
    private static final double WORTH_RETIMING = 0.05;

    /** Annealing alone serves fewer jobs well, and the program would double their time. */
    private static final int LEAST_JOBS = 400;

    @Override
    public String name() {
        return "linear program, repaired";
    }

    @Override
    public boolean appliesTo(Search search) {
        Specification specification = search.specification();
        TaskSystem system = search.system();
        long bound = specification.rules().stream()
                .filter(rule -> !rule.isOfChain() && !rule.keyword().equals(Rule.AFTER))
                .map(Rule::owner)
                .distinct()
                .count();
        return search.isOwnMethod()
                && search.isOrdered()
                && search.aim() != Aim.QUICK_TABLE
                && search.mayGain(Limits.COARSE_GAP)
                && !Reservations.areNeeded(system)
                && bound <= MOST_BOUND * system.tasks().size()
                && (!search.hasTable()
                        || (system.jobCount().intValueExact() >= LEAST_JOBS
                                && search.gap() > (system.hasOverheads() ? WORTH_RETIMING : 0)));
    }

    @Override
    public void run(Search search) {
        TaskSystem relaxed = RelaxedSystem.forTables(search.specification());
        Search inner = search.within(Specification.of(relaxed), search.factors(), Aim.GOOD_TABLE);
        inner.run(List.of(new FluidStrategy(), new RollingStrategy(true), new OverheadStrategy()));
        inner.slices().ifPresent(slices -> {
            if (search.hasRules()) {
                search.sequencings()
                        .opened()
                        .filter(sequencing -> sequencing.repair(slices))
                        .ifPresent(sequencing -> search.offer(sequencing.slices()));
            } else {
                search.offer(slices);
            }
        });
    }
}
