package org.hms.scheduler.internal.search;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.hms.scheduler.internal.check.BoundCheck;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.SleepPlan;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.relaxation.Incumbent;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.relaxation.ProofWriter;
import org.hms.scheduler.internal.sequence.Improvement;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * The best tables and the best bound of one search. It fills the gaps of every table that it is offered with sleeps and verifies
 * it, and it has the verifier compute the bound of every proof.
 *
 * <p>Nothing that a strategy gets wrong reaches the user or goes unnoticed. A rejected table is counted, and with assertions on it is
 * an error. A bound above a verified table's energy is always an error.
 */
public final class Store implements Incumbent {
    /** What one strategy has offered. */
    static final class Tally {
        int tables;
        int rejected;
        double energy = Double.POSITIVE_INFINITY;
        double bound = Double.NEGATIVE_INFINITY;
        volatile Duration aside = Duration.ZERO;
    }

    private record Found(List<Slice> slices, List<Sleep> sleeps, InterruptTerms terms, Audit audit, Tally source) {}

    private record Bound(Proof proof, double value, Tally source) {}

    /** Energies closer than this differ only by the order of a sum. Then fewer frequency changes and slices win. */
    private static final double SAME_ENERGY = 1e-12;

    private final Specification system;
    private final InterruptTerms terms;
    private final boolean wantsBound;
    private final Budget budget;

    /** The best first. */
    private final List<Found> tables = new ArrayList<>();

    private final List<List<Slice>> drafts = new ArrayList<>();
    private Tally tally = new Tally();
    private @Nullable Bound bound;

    /** A bound that another thread is working out. Whoever asks for the bound waits for it, so no result depends on when it ends. */
    private @Nullable CompletableFuture<Optional<Bound>> coming;

    private volatile boolean closed;

    Store(Specification system, InterruptTerms terms, boolean wantsBound, Budget budget) {
        this.terms = terms;
        this.system = system;
        this.wantsBound = wantsBound;
        this.budget = budget;
    }

    /** Counts the further offers as another strategy's. */
    Tally newTally() {
        tally = new Tally();
        return tally;
    }

    Result.Step step(String strategy, Duration took, Tally own) {
        return new Result.Step(
                strategy,
                took.plus(own.aside),
                own.tables,
                own.rejected,
                own.energy,
                own.bound,
                hasTable() && tables.get(0).source == own,
                bound != null && bound.source == own);
    }

    /** How many tables it keeps. A local search on a small system gains from several starts. */
    public int capacity() {
        return Limits.isSmall(system) ? Improvement.STARTS : 1;
    }

    @Override
    public void offer(List<Slice> slices) {
        offer(slices, terms);
    }

    /** Takes slices that were planned under other terms for the interrupts. */
    public void offer(List<Slice> slices, InterruptTerms under) {
        budget.progress("Verifying", 0);
        List<Sleep> sleeps = SleepPlan.of(system, under, slices);
        keep(new Found(slices, sleeps, under, Verifier.measure(system, slices, sleeps), tally));
    }

    /** Takes tables that keep all but a chain's bound, for a search that can start from those. */
    public void offerDrafts(List<List<Slice>> more) {
        drafts.addAll(more);
    }

    public List<List<Slice>> drafts() {
        return List.copyOf(drafts);
    }

    /** Takes another store's best table, which needs no new check if it is of the same system. */
    void adopt(Store other) {
        other.tables.stream().limit(1).forEach(found -> {
            if (other.system == system) {
                keep(new Found(found.slices, found.sleeps, found.terms, found.audit, tally));
            } else {
                offer(found.slices, found.terms);
            }
        });
    }

    private void keep(Found found) {
        if (!found.audit.isValid()) {
            tally.rejected++;
            assert found.audit.isValid()
                    : "A strategy offered an invalid table: " + found.audit.violations() + " for " + system;
            return;
        }
        tally.tables++;
        tally.energy = Math.min(tally.energy, planned(found.audit));
        tables.add(
                (int) tables.stream()
                        .takeWhile(other -> !isBetter(found.audit, other.audit))
                        .count(),
                found);
        tables.subList(Math.min(capacity(), tables.size()), tables.size()).clear();
        budget.noteTable();
        checkBound();
    }

    /** The energy that the table is planned for. */
    public double planned(Audit audit) {
        return system.has(Feature.TYPICAL_TIMES) ? audit.typical().energy() : audit.energy();
    }

    private boolean isBetter(Audit found, Audit other) {
        if (Math.abs(planned(found) - planned(other)) > SAME_ENERGY * Math.abs(planned(other))) {
            return planned(found) < planned(other);
        }
        return Comparator.comparingLong(Statistics::frequencyChanges)
                        .thenComparingLong(Statistics::slices)
                        .compare(found.statistics(), other.statistics())
                < 0;
    }

    /** Takes prices for a system with the same tasks. */
    @Override
    public void offer(Prices prices) {
        if (wantsBound) {
            offer(proofOf(prices));
        }
    }

    private Proof proofOf(Prices prices) {
        return ProofWriter.write(system, prices, !Specifications.isFluid(system));
    }

    public void offer(Proof proof) {
        budget.progress("Checking the bound", 0);
        offer(proof, BoundCheck.bound(system, proof, budget));
    }

    /** Works a proof out on another thread, while the search goes on. It is given up if no table is found. */
    public void offerAside(Function<Budget, Proof> work) {
        Tally own = tally;
        coming = BothCores.start(() -> budget.unless(() -> closed, part -> {
            long started = System.nanoTime();
            Proof proof = work.apply(part);
            Bound found = new Bound(proof, BoundCheck.bound(system, proof, part), own);
            own.aside = Duration.ofNanos(System.nanoTime() - started);
            return found;
        }));
    }

    private @Nullable Bound best() {
        CompletableFuture<Optional<Bound>> awaited = coming;
        if (awaited != null && hasTable()) {
            coming = null;
            BothCores.join(awaited).ifPresent(this::keep);
        }
        return bound;
    }

    /** Waits for the work on another thread if there is a table. */
    void finish() {
        best();
    }

    /** Stops that work. */
    void close() {
        closed = true;
    }

    /** Takes a proof with the bound that {@link BoundCheck} has given for it. */
    public void offer(Proof proof, double value) {
        best();
        keep(new Bound(proof, value, tally));
    }

    private void keep(Bound found) {
        found.source.bound = Math.max(found.source.bound, found.value);
        bound = bound == null || found.value > bound.value ? found : bound;
        checkBound();
    }

    /** Offers a table, if there is one, and checks the prices' bound on the other core meanwhile. */
    public void offer(Supplier<Optional<List<Slice>>> table, Prices prices) {
        BothCores.<Optional<Bound>>run(side -> {
                    if (side == 0) {
                        table.get().ifPresent(this::offer);
                    }
                    return side == 1 && wantsBound
                            ? Optional.of(proofOf(prices))
                                    .map(proof -> new Bound(proof, BoundCheck.bound(system, proof, budget), tally))
                            : Optional.empty();
                })
                .get(1)
                .ifPresent(checked -> offer(checked.proof, checked.value));
    }

    private void checkBound() {
        if (hasTable()
                && bound != null
                && Verifier.exceeds(bound.value, tables.get(0).audit.energy())) {
            throw new IllegalStateException("The bound of " + bound.value + " J for " + system.name() + " is above the "
                    + tables.get(0).audit.energy() + " J of a verified table");
        }
    }

    @Override
    public double energy() {
        return tables.isEmpty() ? Double.POSITIVE_INFINITY : planned(tables.get(0).audit);
    }

    @Override
    public double gap() {
        // The bound is on the worst case, and says nothing of the typical energy.
        if (tables.isEmpty() || system.has(Feature.TYPICAL_TIMES) || best() == null) {
            return Double.POSITIVE_INFINITY;
        }
        return energy() <= bound() ? 0 : (energy() - bound()) / Math.abs(bound());
    }

    @Override
    public Optional<List<Slice>> slices() {
        return tables.stream().findFirst().map(Found::slices);
    }

    /** Those of the best table; there must be one. */
    public InterruptTerms terms() {
        return tables.get(0).terms;
    }

    /** Those that keep this search's terms for the interrupts, the best first. */
    public List<List<Slice>> tables() {
        return tables(terms);
    }

    public List<List<Slice>> tables(InterruptTerms under) {
        return tables.stream()
                .filter(found -> found.terms.equals(under))
                .map(Found::slices)
                .toList();
    }

    public Optional<Proof> proof() {
        return Optional.ofNullable(best()).map(Bound::proof);
    }

    /** The best bound in joules; 0 without one. */
    public double bound() {
        Bound best = best();
        return best == null ? 0 : best.value;
    }

    /** The best table with its figures and proof; there must be one. Where no strategy gave a bound, that of prices of 0 serves. */
    public Schedule schedule(Method method) {
        if (bound == null) {
            Proof none = new Proof(false, List.of(), null);
            newTally();
            offer(none, BoundCheck.bound(system, none, Monitor.NONE));
        }
        return new Schedule(
                system.name(),
                method.id(),
                system.tick(),
                system.horizonTicks(),
                tables.get(0).audit.energy(),
                bound(),
                Slices.inTableOrder(system, tables.get(0).slices),
                tables.get(0).sleeps,
                proof().orElseThrow());
    }

    /** The verifier's figures for that table. */
    public Audit audit() {
        return Verifier.withBound(tables.get(0).audit, bound());
    }
}
