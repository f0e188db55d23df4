package org.hms.scheduler.internal.search;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.hms.scheduler.internal.check.BoundCheck;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.PowerFactors;
import org.hms.scheduler.internal.instance.SleepPlan;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.relaxation.ProofWriter;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.Table;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/**
 * The one loop that finds a table. It runs each {@link Strategy} that applies, in order. It fills the gaps of every table
 * that they offer with sleeps, verifies it, and keeps the one of least energy. It has the verifier compute the bound of
 * every proof, and keeps the highest. It alone ends a strategy at the time limit.
 *
 * <p>Nothing that a strategy gets wrong reaches the user or goes unnoticed. A rejected table is counted, and with
 * assertions on it is an error. A bound above a verified table's energy is always an error.
 */
public final class Search {
    /** A verified table with no figures yet. */
    private record Found(List<Slice> slices, List<Sleep> sleeps, Audit audit, int step) {
        double energy() {
            return audit.verification().energy();
        }
    }

    private record Bound(Proof proof, double value, int step) {}

    /** What the running strategy has offered. */
    private static final class Tally {
        int tables;
        int rejected;
        double energy = Double.POSITIVE_INFINITY;
        double bound = Double.NEGATIVE_INFINITY;
    }

    private record Ran(String name, Duration took, Tally tally) {}

    /** Energies closer than this differ only by the order of a sum. Then fewer frequency changes and slices win. */
    private static final double SAME_ENERGY = 1e-12;

    private final Specification specification;
    private final PowerFactors factors;
    private final Method method;
    private final Aim aim;
    private final Budget budget;
    private final List<Ran> ran = new ArrayList<>();
    private Tally tally = new Tally();
    private @Nullable Sequencings sequencings;
    private @Nullable Found best;
    private @Nullable Bound bound;
    private @Nullable Problem obstacle;
    private boolean complete = true;
    private boolean exhausted;

    /** Whether a strategy was ended past the time limit. A later one would be too, but only after its costly set-up. */
    private boolean stopped;

    public Search(Specification specification, Method method, Aim aim, Budget budget) {
        this(specification, PowerFactors.of(specification), method, aim, budget);
    }

    Search(Specification specification, PowerFactors factors, Method method, Aim aim, Budget budget) {
        this.specification = specification;
        this.factors = factors;
        this.method = method;
        this.aim = aim;
        this.budget = budget;
    }

    /** Runs the strategies, and returns this search with what they found. */
    public Search run() {
        return run(Strategies.of(this));
    }

    Search run(List<Strategy> strategies) {
        for (Strategy strategy : strategies) {
            if (stopped
                    || exhausted && best == null
                    || best != null && (aim.compareTo(Aim.ANY_TABLE) <= 0 || budget.isSpent() && bound != null)) {
                break;
            }
            if (strategy.appliesTo(this)) {
                runOne(strategy);
            }
        }
        complete &= !stopped && !budget.isSpent();
        return this;
    }

    private void runOne(Strategy strategy) {
        tally = new Tally();
        long started = System.nanoTime();
        try {
            strategy.run(this);
        } catch (Budget.TimeUp timeUp) {
            stopped = true;
        }
        ran.add(new Ran(strategy.name(), Duration.ofNanos(System.nanoTime() - started), tally));
    }

    /** Takes slices that the strategy holds to be valid. */
    void offer(List<Slice> slices) {
        budget.progress("Verifying", 0);
        List<Sleep> sleeps = SleepPlan.of(specification, slices);
        Found found = new Found(slices, sleeps, Verifier.measure(specification, slices, sleeps), ran.size());
        List<String> violations = found.audit.verification().violations();
        if (!violations.isEmpty()) {
            tally.rejected++;
            assert violations.isEmpty()
                    : "A strategy offered an invalid table: " + violations + " for " + specification;
            return;
        }
        tally.tables++;
        tally.energy = Math.min(tally.energy, found.energy());
        best = best == null || isBetter(found, best) ? found : best;
        budget.noteTable();
        checkBound();
    }

    private static boolean isBetter(Found found, Found other) {
        if (Math.abs(found.energy() - other.energy()) > SAME_ENERGY * Math.abs(other.energy())) {
            return found.energy() < other.energy();
        }
        return Comparator.comparingLong(Statistics::frequencyChanges)
                        .thenComparingLong(Statistics::slices)
                        .compare(
                                found.audit.verification().statistics(),
                                other.audit.verification().statistics())
                < 0;
    }

    void offer(Proof proof) {
        budget.progress("Checking the bound", 0);
        offer(proof, BoundCheck.bound(specification, proof, budget));
    }

    /** Takes a proof with the bound that {@link BoundCheck} has given for it. */
    void offer(Proof proof, double value) {
        keep(new Bound(proof, value, ran.size()));
    }

    private void keep(Bound offered) {
        tally.bound = Math.max(tally.bound, offered.value);
        bound = bound == null || offered.value > bound.value ? offered : bound;
        checkBound();
    }

    /** Offers a table, if there is one, and checks the prices' bound on the other core meanwhile. */
    void offer(Supplier<Optional<List<Slice>>> table, Prices prices) {
        BothCores.<Optional<Bound>>run(side -> {
                    if (side == 0) {
                        table.get().ifPresent(this::offer);
                    }
                    return side == 1 && wantsBound() ? Optional.of(boundOf(prices)) : Optional.empty();
                })
                .get(1)
                .ifPresent(this::keep);
    }

    private Bound boundOf(Prices prices) {
        Proof proof = ProofWriter.write(system(), prices, factors, !isFluid());
        return new Bound(proof, BoundCheck.bound(specification, proof, budget), ran.size());
    }

    /** Offers the proof from prices for a system with the same tasks. */
    void offer(Prices prices) {
        if (wantsBound()) {
            budget.progress("Checking the bound", 0);
            keep(boundOf(prices));
        }
    }

    private void checkBound() {
        if (best != null && bound != null && Verifier.exceeds(bound.value, best.energy())) {
            throw new IllegalStateException("The bound of " + bound.value + " J for " + system().name()
                    + " is above the " + best.energy() + " J of a verified table");
        }
    }

    /** Notes why the method does not apply, or what was hardest to meet. It counts only if no table is found. */
    void refuse(Problem problem) {
        obstacle = problem;
    }

    /** Notes that a strategy stopped short of its own optimum. */
    void noteIncomplete() {
        complete = false;
    }

    /** Notes that every table has been considered, so that the best is optimal, or there is none. */
    void noteExhausted() {
        // A strategy whose table was rejected is at fault, and its word proves nothing.
        exhausted = tally.rejected == 0;
    }

    /** A search of another system under the same time limit, for a strategy that translates its table. */
    Search within(Specification other, PowerFactors otherFactors, Aim otherAim) {
        return new Search(other, otherFactors, method, otherAim, budget);
    }

    Specification specification() {
        return specification;
    }

    TaskSystem system() {
        return specification.system();
    }

    PowerFactors factors() {
        return factors;
    }

    Optimiser optimiser() {
        return new Optimiser(factors, budget);
    }

    Sequencings sequencings() {
        sequencings = sequencings != null ? sequencings : new Sequencings(this);
        return sequencings;
    }

    Method method() {
        return method;
    }

    Aim aim() {
        return aim;
    }

    Budget budget() {
        return budget;
    }

    boolean wantsBound() {
        return aim == Aim.OPTIMUM;
    }

    /** Whether the method is the product's own, rather than one of the paper's others. */
    boolean isOwnMethod() {
        return method == Method.LP_DVFS || method == Method.NLP_DVFS;
    }

    /** Whether rules or sleeps make the order of the slices matter. */
    boolean isOrdered() {
        return hasRules() || specification.canSleep();
    }

    boolean hasRules() {
        return !specification.rules().isEmpty();
    }

    /** Whether the order of the slices has no bearing on validity or energy, so that the linear program is exact. */
    boolean isFluid() {
        return !isOrdered() && !system().hasOverheads();
    }

    boolean hasBound() {
        return bound != null;
    }

    public boolean hasTable() {
        return best != null;
    }

    /** Whether a strategy that might save this part of the energy is worth running. It always is without a table. */
    boolean mayGain(double part) {
        return best == null || (aim == Aim.OPTIMUM && !exhausted && gap() > part && !budget.isSpent());
    }

    /** The best table's excess over the best bound; infinite while either is missing. */
    double gap() {
        if (best == null || bound == null) {
            return Double.POSITIVE_INFINITY;
        }
        return best.energy() <= bound.value ? 0 : (best.energy() - bound.value) / Math.abs(bound.value);
    }

    /** The best table's energy in joules; infinite without one. */
    double energy() {
        return best == null ? Double.POSITIVE_INFINITY : best.energy();
    }

    Optional<Proof> proof() {
        return Optional.ofNullable(bound).map(Bound::proof);
    }

    /** The best bound in joules; 0 without one. */
    double bound() {
        return bound == null ? 0 : bound.value;
    }

    public Optional<List<Slice>> slices() {
        return Optional.ofNullable(best).map(Found::slices);
    }

    /** The best table with its figures and proof. Where no strategy gave a bound, that of prices of 0 serves. */
    public Optional<Table> table() {
        if (best == null) {
            return Optional.empty();
        }
        if (bound == null) {
            Proof none = new Proof(false, List.of());
            keep(new Bound(none, BoundCheck.bound(specification, none, Monitor.NONE), -1));
        }
        TaskSystem system = system();
        Schedule schedule = new Schedule(
                system.name(),
                method.id(),
                system.tick(),
                Workload.horizonTicks(system),
                energy(),
                bound(),
                Slices.inTableOrder(system, best.slices));
        return Optional.of(Table.of(schedule).withSleeps(best.sleeps).withProof(Objects.requireNonNull(bound).proof));
    }

    Optional<Audit> audit() {
        return Optional.ofNullable(best).map(found -> Verifier.withBound(found.audit, bound()));
    }

    Optional<Problem> obstacle() {
        return Optional.ofNullable(obstacle);
    }

    /** Whether the method reached its own optimum, as far as ticks and overheads let it. */
    boolean isComplete() {
        return complete;
    }

    boolean isExhausted() {
        return exhausted;
    }

    List<Result.Step> steps() {
        List<Result.Step> steps = new ArrayList<>();
        for (Ran step : ran) {
            steps.add(new Result.Step(
                    step.name,
                    step.took,
                    step.tally.tables,
                    step.tally.rejected,
                    step.tally.energy,
                    step.tally.bound,
                    best != null && best.step == steps.size(),
                    bound != null && bound.step == steps.size()));
        }
        return steps;
    }
}
