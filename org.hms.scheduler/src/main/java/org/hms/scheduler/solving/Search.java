package org.hms.scheduler.solving;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.baselines.Baseline;
import org.hms.scheduler.feasibility.Feasibility;
import org.hms.scheduler.minlp.MixedInteger;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.model.Verification;
import org.hms.scheduler.ordering.CoreAssignment;
import org.hms.scheduler.overheads.Adapter;
import org.hms.scheduler.overheads.Candidates;
import org.hms.scheduler.overheads.OverheadSearch;
import org.hms.scheduler.overheads.Partitioner;
import org.hms.scheduler.planning.Care;
import org.hms.scheduler.planning.Draft;
import org.hms.scheduler.planning.Optimiser;
import org.hms.scheduler.planning.Plan;
import org.hms.scheduler.sporadic.Reservation;
import org.hms.scheduler.sporadic.Reservations;
import org.hms.scheduler.verification.Verifier;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Limits;
import org.hms.scheduler.workload.Slices;
import org.hms.scheduler.workload.Workload;
import org.jspecify.annotations.Nullable;

/** One search for a table of a system that fits in continuous time. Every table that it yields has been verified. */
public final class Search {
    private static final int FEW_JOBS = 1500;
    private static final int FINER = 100_000;
    /** A reservation with more slices must save this much. */
    private static final double WORTH_MORE_SLICES = 0.99;

    private static final int FEW_JOBS_WITH_OVERHEADS = 200;
    /** A larger gap without overheads means that the tick is coarse, and other kinds of table may do better. */
    private static final double COARSE_GAP = 0.005;

    private final TaskSystem system;
    private final Method method;
    private final boolean thorough;
    private final Budget budget;
    private @Nullable List<Slice> slices;
    private @Nullable Problem obstacle;
    /** Above idle, in watts times ticks. */
    private double bound;

    private boolean complete = true;
    private @Nullable Verification verification;

    /** Without {@code thorough} it does not polish a table that it has found. */
    public Search(TaskSystem system, Method method, boolean thorough, Budget budget) {
        this.system = system;
        this.method = method;
        this.thorough = thorough;
        this.budget = budget;
        if (Reservations.areNeeded(system)) {
            reserve();
        } else if (method == Method.LP_DVFS || method == Method.NLP_DVFS) {
            optimise();
        } else if (method == Method.MINLP_DVFS) {
            MixedInteger solver = new MixedInteger(budget);
            compare(solver.obstacle(system), solver::plan);
            complete = solver.isComplete();
        } else {
            Baseline baseline = new Baseline(method, budget);
            compare(baseline.obstacle(system), baseline::plan);
            complete = baseline.isComplete();
        }
    }

    /** The table, its energy and its bound. */
    public Optional<Schedule> schedule() {
        if (slices == null || verification == null) {
            return Optional.empty();
        }
        double idle = system.horizon().times(system.platform().idlePower()).toDouble();
        double least = Math.nextDown(
                (1 - 8 * Math.ulp(1.0)) * (idle + bound * system.tick().toDouble()));
        return Optional.of(table(slices, verification.energy(), Math.max(0, Math.min(least, verification.energy()))));
    }

    Statistics statistics() {
        return Objects.requireNonNull(verification).statistics();
    }

    /** Why the method does not apply, if it does not. */
    Optional<Problem> obstacle() {
        return Optional.ofNullable(obstacle);
    }

    /** Whether the method reached its own optimum, as far as ticks and overheads let it. */
    boolean isComplete() {
        return complete;
    }

    private Schedule table(List<Slice> rows, double energy, double least) {
        return new Schedule(
                system.name(), method.id(), system.tick(), Workload.horizonTicks(system), energy, least, rows);
    }

    private void accept(List<Slice> found) {
        budget.progress("Verifying", 0);
        Verification checked = Verifier.measure(system, table(found, 0, 0));
        if (checked.isValid() && (verification == null || checked.energy() < verification.energy())) {
            slices = found;
            verification = checked;
        }
    }

    private void optimise() {
        if (system.hasOverheads()) {
            OverheadSearch search = new OverheadSearch(system, thorough, budget);
            bound = search.bound();
            search.best().ifPresent(this::accept);
            complete = !budget.isSpent();
            return;
        }
        Plan plan = Optimiser.plan(system, thorough ? Care.COMPACT : Care.OPTIMAL, budget);
        bound = plan.bound();
        complete = plan.optimal();
        Draft draft = plan.draft();
        if (draft != null) {
            accept(CoreAssignment.slices(system, draft.runs()));
        }
        if (slices == null && thorough && system.jobCount().intValueExact() <= FEW_JOBS) {
            tryLongerTicks();
        }
        TaskSystem capped = Optimiser.withinPeriods(system);
        if (mayDoBetter() && !capped.equals(Optimiser.simplified(system)) && Feasibility.fits(capped, budget)) {
            Optional.ofNullable(Optimiser.plan(capped, Care.OPTIMAL, budget).draft())
                    .ifPresent(other -> accept(CoreAssignment.slices(system, other.runs())));
        }
        if (mayDoBetter()) {
            Candidates partitioned = new Candidates(system);
            Partitioner.plan(system, budget).ifPresent(partitioned::offer);
            partitioned.best().ifPresent(this::accept);
        }
        if (schedule()
                .filter(table -> thorough && table.gap() > Solver.PROMISED_GAP && !budget.isSpent())
                .isPresent()) {
            bound = Math.max(bound, boundWithinTicks(plan.grouping().workload()));
        }
    }

    /** Windows that end between ticks weaken the bound by a part of a tick each. Finer ticks win that back. */
    private double boundWithinTicks(Workload workload) {
        TaskSystem finer = system.withTick(system.tick().over(FINER));
        boolean recurs = system.tasks().stream().noneMatch(task -> task.kind() == Task.Kind.SINGLE);
        if (IntStream.range(0, workload.jobs()).noneMatch(workload::isRounded)
                || Limits.exceeded(finer).isPresent()
                || !(recurs || finer.horizon().equals(system.horizon()))) {
            return 0;
        }
        return Optimiser.plan(finer, Care.OPTIMAL, budget).bound()
                * system.horizon().over(finer.horizon()).toDouble()
                / FINER;
    }

    /** A full system written in round numbers often has a table in round numbers, which long ticks find more easily. */
    private void tryLongerTicks() {
        Rational grain = Workload.exact(system).unit();
        for (int divisor : new int[] {1, 2, 10, 20, 100, 1000}) {
            Rational ticks = grain.over(divisor).over(system.tick());
            if (mayDoBetter() && ticks.isInteger() && ticks.isMoreThan(Rational.ONE)) {
                long factor = ticks.floor().longValueExact();
                Draft draft = Optimiser.plan(system.withTick(grain.over(divisor)), Care.COMPACT, budget)
                        .draft();
                if (draft != null) {
                    accept(CoreAssignment.slices(
                            system,
                            draft.runs().stream()
                                    .map(run -> run.during(run.start() * factor, run.end() * factor))
                                    .toList()));
                }
            }
        }
    }

    private boolean mayDoBetter() {
        return schedule()
                .map(table -> thorough && table.gap() > COARSE_GAP && !budget.isSpent())
                .orElse(true);
    }

    /** Runs one of the paper's other methods, and bounds it by the optimum. */
    private void compare(Optional<Problem> why, Adapter.Source source) {
        obstacle = why.orElse(null);
        if (obstacle != null) {
            return;
        }
        Candidates candidates = new Candidates(system);
        if (system.hasOverheads()) {
            new Adapter(system, candidates, budget).adapt(source, false);
        } else {
            source.plan(system).ifPresent(candidates::offer);
        }
        candidates.best().ifPresent(this::accept);
        bound = slices == null
                ? 0
                : Optimiser.plan(system, Care.OPTIMAL, budget).bound();
    }

    private void reserve() {
        boolean small = thorough && system.jobCount().intValueExact() <= FEW_JOBS;
        bound = Optimiser.plan(Reservations.relaxed(system), Care.OPTIMAL, budget)
                .bound();
        for (Reservation reservation : Reservations.all(system)) {
            if (schedule()
                    .filter(table -> !small || table.gap() < 1 - WORTH_MORE_SLICES || budget.isSpent())
                    .isPresent()) {
                break;
            }
            if (!Feasibility.fits(reservation.system(), budget)) {
                continue;
            }
            boolean polish = !system.hasOverheads()
                    || reservation.system().jobCount().intValueExact() <= FEW_JOBS_WITH_OVERHEADS;
            Search inner = new Search(reservation.system(), method, thorough && polish, budget);
            obstacle = slices == null ? inner.obstacle : null;
            Candidates candidates = new Candidates(system);
            List<Slice> found =
                    inner.slices == null ? null : Slices.joined(system, reservation.translate(inner.slices));
            if (found != null && candidates.offer(found) < energyToBeat(found.size())) {
                candidates.best().ifPresent(this::accept);
            }
        }
    }

    private double energyToBeat(int size) {
        if (slices == null || verification == null) {
            return Double.POSITIVE_INFINITY;
        }
        return verification.energy() * (size > slices.size() ? WORTH_MORE_SLICES : 1);
    }
}
