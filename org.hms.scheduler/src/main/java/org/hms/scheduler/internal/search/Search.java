package org.hms.scheduler.internal.search;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Horizons;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.sequence.FirstTable;
import org.hms.scheduler.internal.sequence.SearchSpace;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/**
 * The one loop that finds a table of one horizon. It runs each {@link Strategy} of a portfolio that honours all the specification's
 * features and can still be of use. It alone ends a strategy at the time limit.
 */
public final class Search {
    /** What is proven of the tables that the search has not found. */
    public enum Proven {
        NOTHING,
        /** None of this horizon is better than the best, or none exists if there is no best. */
        FOR_THIS_HORIZON,
        /** There is no table of any length. */
        NO_TABLE
    }

    private record Ran(Strategy strategy, Duration took, Store.Tally tally) {}

    /** With its margin, which the strategies do not see. */
    private final Specification given;

    private final Specification system;
    private final InterruptTerms terms;
    private final boolean termsChosen;
    private final Portfolio portfolio;
    private final Aim aim;
    private final Budget budget;
    private final Store store;
    private final List<Ran> ran = new ArrayList<>();

    private @Nullable SearchSpace space;
    private @Nullable Problem obstacle;
    private FirstTable failure = new FirstTable(Optional.empty(), List.of(), List.of());
    private Proven proven = Proven.NOTHING;
    private boolean complete = true;

    /** Whether local search has had its turn on a part that the table repeats. */
    private boolean annealed;

    /** Whether no other search waits for this one's table. */
    private boolean outermost;

    private Search(
            Specification given,
            InterruptTerms terms,
            boolean termsChosen,
            Portfolio portfolio,
            Aim aim,
            Budget budget) {
        this.termsChosen = termsChosen;
        this.given = given;
        this.terms = terms;
        system = given.withMarginInTimes();
        this.portfolio = portfolio;
        this.aim = aim;
        this.budget = budget;
        store = new Store(system, terms, aim == Aim.OPTIMUM, budget);
    }

    /** Runs the strategies, and returns the search with what they found. */
    public static Search run(Specification given, Portfolio portfolio, Aim aim, Budget budget) {
        Search search = new Search(given, InterruptTerms.quickest(given), false, portfolio, aim, budget);
        search.outermost = true;
        return run(search);
    }

    private static Search run(Search search) {
        Specification system = search.system;
        Portfolio portfolio = search.portfolio;
        Aim aim = search.aim;
        Budget budget = search.budget;
        try {
            boolean timed = budget.left().isPresent();
            search.runAll(portfolio.strategies(system, aim, timed));
            if (aim.compareTo(Aim.ANY_TABLE) > 0 && !search.store.hasTable()) {
                search.runAll(portfolio.strategies(system, Aim.ANY_TABLE, timed));
            }
            search.store.finish();
        } catch (Budget.TimeUp timeUp) {
            // What the store holds is the result.
            search.complete = false;
        } finally {
            search.store.close();
        }
        search.complete &= !budget.isSpent();
        return search;
    }

    private void runAll(List<Strategy> strategies) {
        for (Strategy strategy : strategies) {
            if (wants(strategy)) {
                run(strategy);
            }
        }
    }

    private boolean wants(Strategy strategy) {
        boolean open = proven == Proven.NOTHING;
        boolean ofUse =
                switch (strategy.gives()) {
                    case FIRST_TABLE -> open && !store.hasTable();
                    case GOOD_TABLE -> open && mayGain(Limits.PROMISED_GAP);
                    case BETTER_TABLE -> store.hasTable() && mayGain(Limits.PROMISED_GAP);
                    case BOUND -> aim == Aim.OPTIMUM && (open || store.hasTable());
                };
        return ofUse && !hasRun(strategy) && strategy.honours().containsAll(system.features()) && strategy.suits(this);
    }

    /** The first comparison of each kind of record takes Java a millisecond, so the classes are compared first. */
    private boolean hasRun(Strategy strategy) {
        return ran.stream()
                .anyMatch(step -> step.strategy.getClass() == strategy.getClass() && step.strategy.equals(strategy));
    }

    private void run(Strategy strategy) {
        Store.Tally tally = store.newTally();
        long started = System.nanoTime();
        try {
            strategy.run(this);
        } finally {
            ran.add(new Ran(strategy, Duration.ofNanos(System.nanoTime() - started), tally));
        }
        // A strategy whose table was rejected is at fault, and its word proves nothing.
        proven = tally.rejected == 0 ? proven : Proven.NOTHING;
    }

    /** A search of another system under the same time limit, for a strategy that translates its table. */
    public Search within(Specification other, Aim otherAim) {
        return run(new Search(other, terms, termsChosen, portfolio, otherAim, budget));
    }

    /** The same under given terms for the interrupts. A table that is to become a part of this one's must keep its {@link #terms}. */
    public Search under(Specification other, InterruptTerms chosen, Aim otherAim) {
        return run(new Search(other, chosen, true, portfolio, otherAim, budget));
    }

    /** Takes what a search of a system with the same valid tables has found: its table and proof, or else why it has none. */
    public void adopt(Search inner) {
        store.adopt(inner.store);
        inner.store.proof().ifPresent(proof -> store.offer(proof, inner.store.bound()));
        complete &= inner.complete;
        if (!store.hasTable()) {
            obstacle = inner.obstacle != null ? inner.obstacle : obstacle;
            failure = inner.failure.hardestTasks().isEmpty()
                            && inner.failure.hardestChains().isEmpty()
                    ? failure
                    : inner.failure;
            proven = inner.terms.equals(terms) ? inner.proven : proven;
        }
    }

    public InterruptTerms terms() {
        return terms;
    }

    /** Whether the terms for the interrupts were handed to this search, rather than being the quickest. */
    public boolean hasChosenTerms() {
        return termsChosen;
    }

    /** The specification as it was given, with its margin. */
    public Specification given() {
        return given;
    }

    /** Whether a strategy that might save this part of the energy is worth running. It always is without a table. */
    public boolean mayGain(double part) {
        return !store.hasTable()
                || (aim == Aim.OPTIMUM && proven == Proven.NOTHING && store.gap() > part && !budget.isSpent());
    }

    /** With the margin in its times. */
    public Specification system() {
        return system;
    }

    public Budget budget() {
        return budget;
    }

    public Store store() {
        return store;
    }

    public Optimiser optimiser() {
        return new Optimiser(budget);
    }

    /** Empty if the precedences leave some job no room. */
    public Optional<SearchSpace> space() {
        space = space != null ? space : SearchSpace.of(system, terms, List.of()).orElse(null);
        return Optional.ofNullable(space);
    }

    /** The same with the frequencies of these slices among a range's steps, so that they can be taken as they are. */
    public Optional<SearchSpace> spaceFor(List<Slice> slices) {
        return system.has(Feature.RANGES) ? SearchSpace.of(system, terms, slices) : space();
    }

    /** Notes why the method does not apply. It counts only if no table is found. */
    public void refuse(Problem problem) {
        obstacle = problem;
    }

    public Optional<Problem> obstacle() {
        return Optional.ofNullable(obstacle);
    }

    /** Notes what an attempt at a table found hardest to meet. */
    public void noteFailure(FirstTable attempt) {
        failure = attempt;
    }

    public FirstTable failure() {
        return failure;
    }

    /** Notes that a strategy stopped short of its own optimum. */
    public void noteIncomplete() {
        complete = false;
    }

    /** Whether the method reached its own optimum, as far as ticks and overheads let it. */
    public boolean isComplete() {
        return complete;
    }

    public void noteAnnealed() {
        annealed = true;
    }

    public boolean isOutermost() {
        return outermost;
    }

    public boolean isAnnealed() {
        return annealed;
    }

    /** Notes that every table of this horizon has been considered. That may rule out the longer ones too. */
    public void noteExhausted() {
        proven = store.hasTable() || Horizons.mayNeedLonger(system) ? Proven.FOR_THIS_HORIZON : Proven.NO_TABLE;
    }

    public void noteRefuted() {
        proven = Proven.NO_TABLE;
    }

    public Proven proven() {
        return proven;
    }

    public List<Result.Step> steps() {
        return ran.stream()
                .map(step -> store.step(step.strategy.name(), step.took, step.tally))
                .toList();
    }
}
