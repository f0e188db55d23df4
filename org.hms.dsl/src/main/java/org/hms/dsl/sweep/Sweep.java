package org.hms.dsl.sweep;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.table.Cost;
import org.hms.dsl.table.Stamp;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/** Solves the systems and modes of a model at several points, on all cores. */
public final class Sweep {
    public static final int MOST_POINTS = 1000;
    public static final String TOO_MANY =
            "A sweep has at most " + Words.count(MOST_POINTS, "point") + ". Give fewer values.";

    /** @param platform in place of each system's own, if any */
    public record Point(@Nullable String platform, Map<String, String> set) {}

    /**
     * @param system or the name of some modes
     * @param stamp null if the model has errors at this point
     */
    public record Row(
            String system,
            String platform,
            Point point,
            @Nullable Cost cost,
            String reason,
            @Nullable Stamp stamp) {}

    private record Job<T>(Point point, T model) {}

    private final List<String> names;
    private final List<Point> points = new ArrayList<>();
    private final @Nullable Duration timeLimit;
    private final Monitor monitor;
    private final List<Job<Specification>> systems = new ArrayList<>();
    private final List<Job<Modes>> blocks = new ArrayList<>();
    private final Set<String> disregarded = new HashSet<>();
    private final Map<Point, String> errors = new HashMap<>();
    private final Map<Job<String>, Row> rows = new HashMap<>();

    /** @param names of the systems and modes that are wanted */
    public Sweep(List<String> names, @Nullable Duration timeLimit, Monitor monitor) {
        this.names = List.copyOf(names);
        this.timeLimit = timeLimit;
        this.monitor = monitor;
    }

    /** The different values in a list with commas. */
    public static List<String> values(String list) {
        return Arrays.stream(list.split(",", -1)).map(String::strip).distinct().toList();
    }

    /** Whether some modes have a cost of their own, besides that of each. */
    public static boolean hasRow(Modes modes) {
        return modes.modes().get(0).share() != null;
    }

    /** Errors that a model has whatever its values, and that so explain no point's want of a table. */
    public void disregard(List<Diagnostic> diagnostics) {
        diagnostics.forEach(diagnostic -> disregarded.add(diagnostic.toString()));
    }

    /** Takes the model as the workspace now has it. */
    public void add(Point point, Workspace workspace) {
        points.add(point);
        workspace.systems().stream()
                .filter(checked ->
                        !checked.isMode() && names.contains(checked.system().name()))
                .forEach(checked -> systems.add(new Job<>(point, checked.specification())));
        workspace.modes().stream()
                .filter(checked -> checked.systemNames().stream().anyMatch(names::contains))
                .forEach(checked -> blocks.add(new Job<>(point, checked.modes())));
        workspace.sanity().stream()
                .filter(diagnostic -> diagnostic.finding().isError() && !disregarded.contains(diagnostic.toString()))
                .findFirst()
                .ifPresent(first -> errors.put(point, first.finding().fullMessage()));
    }

    /** @throws java.util.concurrent.CancellationException if the monitor cancels */
    public SweepResults solve() {
        solveSystems();
        solveModes();
        return new SweepResults(names.stream()
                .flatMap(name -> points.stream().map(point -> row(name, point)))
                .toList());
    }

    private void solveSystems() {
        List<Result> own = inParallel(
                "solving",
                systems,
                job -> Scheduler.solve(
                        job.model(), Method.defaultFor(job.model().platform()), timeLimit, monitor::isCancelled));
        Map<String, List<Schedule>> tables = new HashMap<>();
        own.forEach(result -> result.solved()
                .map(Outcome.Solved::schedule)
                .ifPresent(table -> tables.computeIfAbsent(table.system(), name -> new ArrayList<>())
                        .add(table)));
        List<Result> best = inParallel(
                "sharing tables", IntStream.range(0, own.size()).boxed().toList(), i -> {
                    Specification system = systems.get(i).model();
                    return Scheduler.best(
                            system, own.get(i), tables.getOrDefault(system.name(), List.of()), monitor::isCancelled);
                });
        for (int i = 0; i < best.size(); i++) {
            Specification system = systems.get(i).model();
            put(
                    system.name(),
                    system,
                    Stamp.of(system),
                    systems.get(i).point(),
                    VerifiedTable.of(system, best.get(i)).map(Cost::of).orElse(null),
                    best.get(i).outcome() instanceof Outcome.Refused refused
                            ? refused.problem().message()
                            : "");
        }
    }

    private void solveModes() {
        List<ModesResult> results = inParallel(
                "solving modes",
                blocks,
                job -> Scheduler.solve(
                        job.model(),
                        Method.defaultFor(
                                job.model().modes().get(0).specification().platform()),
                        timeLimit,
                        monitor::isCancelled));
        List<Optional<VerifiedModes>> found = IntStream.range(0, results.size())
                .mapToObj(i -> VerifiedModes.of(blocks.get(i).model(), results.get(i)))
                .toList();
        List<VerifiedModes> all = found.stream().flatMap(Optional::stream).toList();
        List<Optional<VerifiedModes>> cheapest = inParallel(
                "sharing the modes' tables",
                IntStream.range(0, found.size()).boxed().toList(),
                i -> SharedModes.best(blocks.get(i).model(), found.get(i), all, monitor));
        for (int i = 0; i < results.size(); i++) {
            put(blocks.get(i), results.get(i), found.get(i), cheapest.get(i));
        }
    }

    private void put(Job<Modes> job, ModesResult result, Optional<VerifiedModes> own, Optional<VerifiedModes> best) {
        List<Modes.Mode> modes = job.model().modes();
        String reason = best.isEmpty() && result instanceof ModesResult.Refused refused
                ? refused.problem().message()
                : "";
        Stamp stamp = Stamp.of(job.model());
        for (int i = 0; i < modes.size(); i++) {
            int mode = i;
            put(
                    modes.get(i).name(),
                    modes.get(i).specification(),
                    stamp,
                    job.point(),
                    cost(own, best, verified -> Cost.of(verified.tables().get(mode))),
                    reason);
        }
        if (hasRow(job.model())) {
            put(
                    job.model().name(),
                    modes.get(0).specification(),
                    stamp,
                    job.point(),
                    cost(own, best, Cost::of),
                    reason);
        }
    }

    /** The bound is that of the point's own search, whichever tables it takes. */
    private static @Nullable Cost cost(
            Optional<VerifiedModes> own, Optional<VerifiedModes> best, Function<VerifiedModes, Cost> figures) {
        double bound = own.map(figures).map(Cost::bound).orElse(0.0);
        return best.map(figures)
                .map(cost -> new Cost(cost.average(), bound, cost.typical(), cost.battery()))
                .orElse(null);
    }

    private void put(String name, Specification system, Stamp stamp, Point point, @Nullable Cost cost, String reason) {
        rows.put(new Job<>(point, name), new Row(name, system.platform().name(), point, cost, reason, stamp));
    }

    private <T, R> List<R> inParallel(String step, List<T> jobs, Function<T, R> work) {
        AtomicInteger done = new AtomicInteger();
        return jobs.parallelStream()
                .map(job -> {
                    monitor.check();
                    monitor.progress(step, (double) done.get() / jobs.size());
                    R result = work.apply(job);
                    monitor.progress(step, (double) done.incrementAndGet() / jobs.size());
                    return result;
                })
                .toList();
    }

    private Row row(String name, Point point) {
        Row row = rows.get(new Job<>(point, name));
        return row != null
                ? row
                : new Row(
                        name,
                        Objects.requireNonNullElse(point.platform(), ""),
                        point,
                        null,
                        Objects.requireNonNull(errors.get(point)),
                        null);
    }
}
