package org.hms.scheduler.internal.verdicts;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** Finds a tick with which a system has a table, where its own is too coarse. */
final class FinerTick {
    /** Each try is a whole search. */
    private static final int MOST_TRIED = 14;

    private static final int MOST_TRIED_WHEN_LARGE = 4;

    /** In so many decades a small system tries 5 and 2 before 1. */
    private static final int FINE_DECADES = 3;

    private FinerTick() {}

    /** The longest of the ticks 5, 2, 1, 0.5 and so on that gives a table. */
    static Optional<Remedy> find(Specification system, Method method, Aim aim, Budget budget) {
        boolean small = Limits.isSmall(system) && method != Method.MINLP_DVFS;
        BigDecimal leading = system.tick().toDecimal(new MathContext(1, RoundingMode.FLOOR));
        Rational decade = Rational.of(BigDecimal.ONE.scaleByPowerOfTen(-leading.scale()));
        List<Rational> ticks = new ArrayList<>();
        for (int step = 0; step < MOST_TRIED; step++, decade = decade.over(10)) {
            for (int digit : small && step < FINE_DECADES ? new int[] {5, 2, 1} : new int[] {1}) {
                ticks.add(decade.times(digit));
            }
        }
        Rational finest = system.has(Feature.OVERHEADS)
                        || system.has(Feature.SPORADIC)
                        || !system.rules().isEmpty()
                ? TaskSystem.DEFAULT_TICK
                : TaskSystem.DEFAULT_TICK.over(1000);
        return ticks.stream()
                .filter(tick -> tick.isLessThan(system.tick()) && !tick.isLessThan(finest))
                .map(system::withTick)
                .filter(finer -> Limits.exceeded(finer).isEmpty())
                .limit(small ? MOST_TRIED : MOST_TRIED_WHEN_LARGE)
                .filter(finer -> TestedRemedies.givesTable(
                        finer, method, system.rules().isEmpty() ? aim : Aim.QUICK_TABLE, budget))
                .map(finer -> Feasibility.tickRemedy(system, finer.tick()))
                .findFirst();
    }
}
