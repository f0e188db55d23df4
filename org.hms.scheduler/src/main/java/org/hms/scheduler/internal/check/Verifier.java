package org.hms.scheduler.internal.check;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToLongFunction;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Chain;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * Checks every rule of a valid table in exact arithmetic, with no tolerance, and its bound against its proof. It takes
 * O(n log n) for n slices. Each rule has a class of its own; later rules are checked only if the slices are sound.
 */
public final class Verifier {
    /** Energy is a sum of doubles, which other tools add in another order and print with fewer digits. */
    private static final double ENERGY_TOLERANCE = 1e-6;

    /** How far the rounding of that sum may put a true bound above it. */
    private static final double BOUND_TOLERANCE = 1e-9;

    /** Enough to tell two figures apart, without the noise of their last bits. */
    private static final MathContext PRINTED_DIGITS = new MathContext(14);

    /** A job ends within so many passes of the table's start, and those times must fit a long. */
    private static final long PASSES = 4;

    /** Rules and proofs add times of other passes. Each task of a chain adds two passes more. */
    private static final long PASSES_WITH_RULES = 16;

    private final Specification system;

    private final Schedule schedule;
    private final Rational horizon;
    private final Findings findings = new Findings();

    /** The tables of the modes to or from which this one changes. */
    private final List<Schedule> neighbours;

    private Verifier(Specification system, Schedule schedule, List<Schedule> neighbours) {
        this.neighbours = neighbours;
        this.system = system;
        this.schedule = schedule;
        horizon = system.horizon();
    }

    /** Checks the slices, the sleeps, and the energy and bound that the table states. */
    public static Audit verify(Specification system, Schedule schedule) {
        return verify(system, schedule, List.of()).audit;
    }

    /** A table with what its check found. */
    record Checked(Specification system, Schedule schedule, Audit audit, Findings findings) {}

    static Checked verify(Specification system, Schedule schedule, List<Schedule> neighbours) {
        boolean mayBeLonger = system.tasks().stream().noneMatch(task -> task.kind() == Task.Kind.SINGLE)
                && schedule.horizon().isMoreThan(system.horizon())
                && schedule.horizon().over(system.horizon()).isInteger();
        Verifier verifier =
                new Verifier(mayBeLonger ? system.spanning(schedule.horizon()) : system, schedule, neighbours);
        return new Checked(verifier.system, schedule, verifier.run(true), verifier.findings);
    }

    /** Checks the slices and sleeps alone, for a table whose energy is not yet known. It plays a typical pass only if that is planned for. */
    public static Audit measure(Specification system, List<Slice> slices, List<Sleep> sleeps) {
        return new Verifier(
                        system,
                        new Schedule(
                                system.name(), "", system.tick(), system.horizonTicks(), 0, 0, slices, sleeps, null),
                        List.of())
                .run(false);
    }

    /** Whether a job typically ends before its last slice does. */
    public static boolean endsEarly(Specification system) {
        return system.has(Feature.TYPICAL_TIMES) || system.has(Feature.MARGIN) || system.has(Feature.INTERRUPTS);
    }

    /** What {@link #measure} found, with a bound that {@link BoundCheck} has given. */
    public static Audit withBound(Audit measured, double bound) {
        return new Audit(
                measured.violations(),
                measured.energy(),
                measured.energySplit(),
                measured.statistics(),
                OptionalDouble.of(bound),
                measured.chains(),
                measured.startJitter(),
                measured.pinnedCores(),
                measured.interrupts(),
                measured.waits(),
                measured.typical());
    }

    /** Whether a bound is above an energy by more than the energy's rounding. */
    public static boolean exceeds(double bound, double energy) {
        return !(bound <= energy + BOUND_TOLERANCE * Math.abs(energy));
    }

    private boolean isSound() {
        return findings.violations.isEmpty();
    }

    private Audit run(boolean checkFigures) {
        checkHeader();
        List<Placed> slices = isSound() ? SliceRule.check(system, schedule, findings) : List.of();
        List<Audit.Response> responses = List.of();
        if (isSound()) {
            InterruptRule interrupts = new InterruptRule(system, schedule, neighbours, findings);
            responses = interrupts.responses();
            checkCores(slices);
            checkTasks(slices, interrupts);
        }
        if (isSound()) {
            checkApplication();
        }
        if (isSound()) {
            new SleepRule(system, schedule.horizonTicks(), findings).check(schedule.sleeps(), slices);
        }
        if (isSound()) {
            system.parts(Device.class)
                    .forEach(device ->
                            WaitRule.checkDevice(device, schedule.sleeps(), schedule.horizonTicks(), findings));
        }
        EnergyMeter energy =
                EnergyMeter.read(system, slices, isSound() ? schedule.sleeps() : List.of(), schedule.horizonTicks());
        Audit.Pass typical = isSound() && (checkFigures ? endsEarly(system) : system.has(Feature.TYPICAL_TIMES))
                ? TypicalPass.of(system, slices, schedule.sleeps(), findings.waits)
                : new Audit.Pass(energy.total(), energy.total() / horizon.toDouble(), schedule.slices());
        OptionalDouble proven = checkFigures && isSound() ? checkFigures(energy.total()) : OptionalDouble.empty();
        Statistics statistics = new Statistics(
                system.jobCount().min(BigInteger.valueOf(Long.MAX_VALUE)).longValue(),
                schedule.slices().size(),
                findings.preemptions,
                findings.migrations,
                findings.frequencyChanges,
                energy.load());
        Map<String, Rational> jitter = new LinkedHashMap<>();
        findings.times.forEach((name, jobs) -> {
            if (jobs.task.kind() == Task.Kind.PERIODIC) {
                jitter.put(
                        name,
                        JitterRule.measure(jobs, system.tick())
                                .plus(findings.delays.getOrDefault(name, Rational.ZERO)));
            }
        });
        return new Audit(
                findings.violations,
                energy.total(),
                energy.split(),
                statistics,
                proven,
                List.copyOf(findings.latencies.values()),
                jitter,
                findings.pinnedCores,
                responses,
                findings.waits,
                typical);
    }

    private void checkHeader() {
        BigInteger ticks = horizon.over(system.tick()).ceil();
        if (!schedule.system().equals(system.name())) {
            findings.violation("The table is for system " + schedule.system() + ", not " + system.name() + ".");
        } else if (!schedule.tick().equals(system.tick())) {
            findings.violation("The table's tick is " + Quantities.time(schedule.tick()) + ", but the system's is "
                    + Quantities.time(system.tick()) + ".");
        } else if (!ticks.equals(BigInteger.valueOf(schedule.horizonTicks()))) {
            findings.violation(
                    "The table's horizon is " + schedule.horizonTicks() + " ticks, but the system's is " + ticks
                            + (system.tasks().stream().anyMatch(task -> task.kind() == Task.Kind.SINGLE)
                                    ? "."
                                    : ", or a multiple of that."));
        } else if (ticks.multiply(BigInteger.valueOf(passes())).bitLength() >= Long.SIZE
                || system.jobCount().bitLength() >= Integer.SIZE) {
            findings.violation("The system's horizon is longer than any table can be.");
        }
    }

    private long passes() {
        int longestChain = system.chains().stream()
                .mapToInt(chain -> chain.tasks().size())
                .max()
                .orElse(0);
        return longestChain == 0 && system.rules().isEmpty() && schedule.proof() == null
                ? PASSES
                : PASSES_WITH_RULES + 2L * longestChain;
    }

    private static Collection<List<Placed>> grouped(List<Placed> slices, ToLongFunction<Placed> key) {
        Map<Long, List<Placed>> groups = new LinkedHashMap<>();
        for (Placed placed : slices) {
            groups.computeIfAbsent(key.applyAsLong(placed), unused -> new ArrayList<>())
                    .add(placed);
        }
        return groups.values();
    }

    private void checkCores(List<Placed> slices) {
        List<Cluster> clusters = system.platform().clusters();
        for (List<Placed> core : grouped(slices, p -> (long) p.slice.core() * clusters.size() + p.cluster)) {
            OverlapRule.checkCore(core, findings);
            if (!clusters.get(core.get(0).cluster).sharedClock()) {
                ClockRule.check(system, core, findings);
            }
        }
        if (clusters.stream().anyMatch(Cluster::sharedClock)) {
            for (List<Placed> cluster : grouped(slices, p -> p.cluster)) {
                if (clusters.get(cluster.get(0).cluster).sharedClock()) {
                    ClockRule.check(system, cluster, findings);
                }
            }
        }
    }

    private void checkTasks(List<Placed> slices, InterruptRule interrupts) {
        List<List<Placed>> byTask = new ArrayList<>();
        system.tasks().forEach(task -> byTask.add(new ArrayList<>()));
        slices.forEach(placed -> byTask.get(placed.task).add(placed));
        for (int index = 0; index < byTask.size(); index++) {
            Task task = system.tasks().get(index);
            List<Placed> own = byTask.get(index);
            OverlapRule.checkTask(own, findings);
            Progress progress = new Progress(system, task);
            if (task.kind() == Task.Kind.SPORADIC) {
                new ReservationCheck(system, task, horizon, progress, findings).check(own);
            } else {
                JobTimes times = new JobTimes(system, task, own.size());
                InterruptRule.Threat threat = interrupts.to(own);
                findings.delays.put(task.name(), threat.latency());
                new JobCheck(system, times, schedule.horizonTicks(), progress, threat, findings).check(own);
                if (own.size() >= times.count()) {
                    findings.times.put(task.name(), times);
                }
            }
            if (system.isPinned(task.name()) && !own.isEmpty()) {
                findings.pinnedCores.put(
                        task.name(), PinningRule.check(own, system.limit(Rule.CORE, task.name()), findings));
            }
        }
    }

    private JobTimes times(@Nullable String task) {
        return Objects.requireNonNull(findings.times.get(task));
    }

    private void checkApplication() {
        for (Chain chain : system.chains()) {
            findings.latencies.put(
                    chain.name(),
                    ChainRule.measure(
                            system,
                            chain.name(),
                            chain.tasks().stream().map(this::times).toList()));
        }
        Map<String, List<JobTimes>> users = new LinkedHashMap<>();
        for (Rule rule : system.rules()) {
            switch (rule.keyword()) {
                case Rule.AFTER -> PrecedenceRule.check(times(rule.owner()), times(rule.target()), findings);
                case Rule.NONPREEMPTIVE -> NonpreemptionRule.check(times(rule.owner()), findings);
                case Rule.PINNED, Rule.CORE -> Objects.requireNonNull(findings.pinnedCores.get(rule.owner()));
                case Rule.NEEDS, Rule.NEEDS_EXACTLY -> {
                    // SliceRule has checked each slice.
                }
                case Rule.USES ->
                    users.computeIfAbsent(Objects.requireNonNull(rule.target()), key -> new ArrayList<>())
                            .add(times(rule.owner()));
                case Rule.START_JITTER ->
                    JitterRule.check(
                            times(rule.owner()), system.tick(), Objects.requireNonNull(rule.limit()), findings);
                case Rule.REACTION, Rule.AGE ->
                    ChainRule.check(
                            rule,
                            Objects.requireNonNull(findings.latencies.get(rule.owner())),
                            system.tick(),
                            findings);
                default -> throw new IllegalStateException("The verifier has no check for the rule " + rule);
            }
        }
        system.waits()
                .forEach(wait ->
                        WaitRule.check(wait, times(wait.task()), times(wait.awaited()), system.tick(), findings));
        users.forEach((resource, jobs) -> ResourceRule.check(resource, jobs, schedule.horizonTicks(), findings));
    }

    private OptionalDouble checkFigures(double energy) {
        Proof proof = schedule.proof();
        if (!(Math.abs(schedule.energy() - energy) <= ENERGY_TOLERANCE * Math.abs(energy))) {
            findings.violation(
                    "The table states " + joules(schedule.energy()) + ", but its slices use " + joules(energy) + ".");
        } else if (exceeds(schedule.lowerBound(), energy)) {
            findings.violation("The table's lower bound of " + joules(schedule.lowerBound()) + " is above its energy.");
        } else if (proof != null) {
            BoundCheck.fault(system, proof).ifPresent(findings::violation);
        }
        if (proof == null || !isSound()) {
            return OptionalDouble.empty();
        }
        double proven = BoundCheck.bound(system, proof, Monitor.NONE);
        if (!(schedule.lowerBound() <= proven)) {
            findings.violation("The table states a lower bound of " + joules(schedule.lowerBound())
                    + ", but its proof gives only " + joules(proven) + ".");
        }
        return OptionalDouble.of(proven);
    }

    private static String joules(double value) {
        return (Double.isFinite(value)
                        ? new BigDecimal(value, PRINTED_DIGITS)
                                .stripTrailingZeros()
                                .toPlainString()
                        : value)
                + " J";
    }
}
