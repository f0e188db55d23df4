package org.hms.scheduler.internal.verdicts;

import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Horizons;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Specification;

/** Searches tables of one horizon and then, where a longer one may exist, of its multiples. The shortest that is found serves. */
public final class Lengths {
    /** Each search that neither finds a table nor rules one out takes seconds. */
    private static final int MOST_UNDECIDED = 3;

    /** Jobs that take turns on the cores of a cluster come round after so many passes, on all usual chips. */
    private static final int MOST_TRIED = 8;

    private Lengths() {}

    public static Search search(Specification system, Method method, Aim aim, Budget budget) {
        Strategies strategies = new Strategies(method);
        Search first = Search.run(system, strategies, aim, budget);
        if (isSettled(first) || !strategies.isOwn() || !Horizons.mayNeedLonger(system) || budget.isSpent()) {
            return first;
        }
        long least = Horizons.leastMultiple(system);
        // Unless a longer table is known to be needed, a large system or a quick search ends at its first open answer.
        int undecided = least > 1 || aim != Aim.QUICK_TABLE && Limits.isSmall(system) ? MOST_UNDECIDED : 1;
        undecided -= first.proven() == Search.Proven.NOTHING && least == 1 ? 1 : 0;
        for (long multiple = Math.max(2, least);
                multiple < least + MOST_TRIED && undecided > 0 && !budget.isSpent();
                multiple++) {
            Specification longer = system.spanning(system.horizon().times(multiple));
            if (Limits.exceeded(longer).isPresent()) {
                if (multiple == least) {
                    first.refuse(tooLarge(longer, least));
                }
                break;
            }
            budget.expect(longer.jobCount().longValueExact());
            Search search = Search.run(longer, strategies, aim, budget);
            if (isSettled(search)) {
                return search;
            }
            undecided -= search.proven() == Search.Proven.NOTHING ? 1 : 0;
            first.noteFailure(first.failure().hardestTasks().isEmpty() ? search.failure() : first.failure());
        }
        return first;
    }

    /** The same, and then half of what is left of a time limit on more tries. The other half is for finding the cause if those fail too. */
    static Search searchToTheLimit(Specification system, Method method, Aim aim, Budget budget) {
        Search search = search(system, method, aim, budget);
        boolean open = !search.store().hasTable()
                && search.proven() == Search.Proven.NOTHING
                && search.obstacle().isEmpty();
        return budget.left()
                .filter(left -> open && aim != Aim.QUICK_TABLE && new Strategies(method).isOwn() && !budget.isSpent())
                .map(left -> Search.run(system, Strategies.persistent(), aim, new Budget(budget, left.dividedBy(2))))
                .filter(more -> more.store().hasTable())
                .orElse(search);
    }

    private static boolean isSettled(Search search) {
        return search.store().hasTable() || search.proven() == Search.Proven.NO_TABLE;
    }

    private static Problem tooLarge(Specification longer, long multiple) {
        return Problem.of(
                Problem.TOO_LARGE,
                "The tasks of " + longer.name() + " that run in a row take so long that its table must span " + multiple
                        + " hyperperiods. That is " + Explanation.count(longer.jobCount()) + " jobs over "
                        + Quantities.time(longer.horizon()) + ", more than a table can hold.",
                "Shorten the longest row of tasks, or give the fastest tasks longer periods.");
    }
}
