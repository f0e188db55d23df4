package org.hms.scheduler.internal.modes;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.hms.scheduler.internal.check.ChangeRule;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.EarlierTable;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.internal.verdicts.Lengths;
import org.hms.scheduler.internal.verdicts.Solver;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.ChangeTerms;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesAudit;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * Tables for all modes on one choice of change points. The busiest mode is planned first. Each table then tells its neighbours between
 * which points the jobs of the tasks that go on must lie, and with which delays they must start.
 */
final class Attempt {
    private final Modes modes;
    private final Clocking clocking;
    private final Map<Modes.Change, Grid> grids;
    private final Method method;

    /** By mode, the table to change as little as possible. */
    private final Map<String, Schedule> earlier;

    private final Rational tick;
    private final Map<String, Search> planned = new HashMap<>();

    /** Where the last attempt that failed got stuck. */
    private @Nullable String stuck;

    Attempt(
            Modes modes,
            Clocking clocking,
            Map<Modes.Change, Grid> grids,
            Method method,
            Map<String, Schedule> earlier) {
        this.earlier = earlier;
        this.modes = modes;
        this.clocking = clocking;
        this.grids = grids;
        this.method = method;
        tick = modes.modes().get(0).specification().tick();
    }

    /** The mode for which no table was found, if that was why {@link #run} gave nothing. */
    Optional<String> stuck() {
        return Optional.ofNullable(stuck);
    }

    Optional<ModesResult.Solved> run(Aim aim, Budget budget) {
        planned.clear();
        Map<String, Integer> freedom = modes.modes().stream()
                .collect(Collectors.toMap(Modes.Mode::name, mode -> freedom(mode.specification())));
        List<Specification> busiestFirst = modes.modes().stream()
                .map(Modes.Mode::specification)
                .sorted(Comparator.comparing((Specification mode) -> freedom.getOrDefault(mode.name(), 0))
                        .thenComparing(
                                Comparator.comparing(Specification::density).reversed()))
                .toList();
        for (Specification mode : busiestFirst) {
            Budget share = new Budget(
                    budget::isCancelled,
                    budget.left()
                            .map(left ->
                                    aim == Aim.OPTIMUM ? left.dividedBy(busiestFirst.size() - planned.size()) : left)
                            .orElse(null));
            budget.progress("Planning " + mode.name(), (double) planned.size() / busiestFirst.size());
            Search search = search(mode, null, aim, share);
            if (search.store().hasTable() && !repeatsForNeighbours(search)) {
                search = search(mode, search, aim, share);
            }
            if (!search.store().hasTable()) {
                stuck = mode.name();
                return Optional.empty();
            }
            planned.put(mode.name(), search);
        }
        Map<String, Schedule> tables = new LinkedHashMap<>();
        modes.modes()
                .forEach(mode ->
                        tables.put(mode.name(), table(mode.name()).store().schedule(method)));
        List<ChangePoints> points = modes.changes().stream().map(this::points).toList();
        ModesAudit audit = ChangeRule.verify(modes, tables, points);
        Map<String, Result> results = new LinkedHashMap<>();
        audit.tables()
                .forEach((name, own) -> results.put(
                        name,
                        new Solver(modes.specification(name), method, budget)
                                .solved(table(name), Objects.requireNonNull(tables.get(name)), own)));

        return Optional.of(new ModesResult.Solved(results, points, audit)).filter(solved -> audit.isValid());
    }

    /** An earlier table that still holds goes first, and one that must change next. */
    private int freedom(Specification mode) {
        Schedule old = earlier.get(mode.name());
        return old == null
                ? 2
                : EarlierTable.measure(EarlierTable.spanned(mode, old).withMarginInTimes(), old)
                                .isPresent()
                        ? 0
                        : 1;
    }

    private Search table(String mode) {
        return Objects.requireNonNull(planned.get(mode));
    }

    private ChangePoints points(Modes.Change change) {
        return Objects.requireNonNull(grids.get(change)).points(change, tick);
    }

    /** Those that fall into one pass of the mode's table. */
    private ChangePoints points(Modes.Change change, String mode) {
        return Objects.requireNonNull(grids.get(change))
                .within(modes.specification(mode))
                .points(change, tick);
    }

    private List<Modes.Change> changesOf(String mode) {
        return modes.changes().stream()
                .filter(change -> change.from().equals(mode) || change.to().equals(mode))
                .toList();
    }

    /** @param draft a table of this mode, whose first jobs then show the way for the later ones */
    private Search search(Specification mode, @Nullable Search draft, Aim aim, Budget budget) {
        List<ChangeTerms.Points> points = new ArrayList<>();
        Map<String, List<ChangeTerms.Window>> windows = new TreeMap<>();
        List<ChangeTerms.Delays> delays = new ArrayList<>();
        boolean binds = !clocking.equals(Clocking.NONE);
        for (Modes.Change change : changesOf(mode.name())) {
            String other = change.from().equals(mode.name()) ? change.to() : change.from();
            Search model = planned.getOrDefault(other, draft);
            List<Task> steady = modes.goingOn(change).stream()
                    .filter(task -> bound(change, task).isPresent())
                    .toList();
            for (Task task : model == null ? List.<Task>of() : modes.goingOn(change)) {
                windows.merge(
                        task.name(),
                        windows(change, task, Objects.requireNonNull(model)).stream()
                                .reduce((kept, more) -> agree(kept, more) ? both(kept, more) : kept)
                                .orElseThrow(),
                        Attempt::both);
            }
            steady.stream()
                    .filter(task -> planned.containsKey(other))
                    .forEach(task -> delays.add(delays(change, task, table(other))));
            // Where start delays must agree, the old mode keeps the new one's guards too.
            Map<Audit.Core, Long> guards = new LinkedHashMap<>();
            if (change.to().equals(mode.name()) || !steady.isEmpty()) {
                clocking.guards(modes.specification(change.from()))
                        .forEach((core, guard) -> guards.put(
                                core,
                                guard.min(mode.horizon()).over(tick).ceil().longValueExact()));
            }
            Set<String> dropped = mode.tasks().stream()
                    .filter(task -> change.to().equals(mode.name()))
                    .map(Task::name)
                    .collect(Collectors.toCollection(TreeSet::new));
            modes.goingOn(change).forEach(task -> dropped.remove(task.name()));
            ChangePoints own = points(change, mode.name());
            points.add(new ChangeTerms.Points(own.cycleTicks(), own.points(), guards, dropped));
            binds |= Objects.requireNonNull(grids.get(change)).cost() > 0
                    || !steady.isEmpty()
                    || mode.has(Feature.PRECEDENCE);
        }
        Specification system = binds
                ? mode.toBuilder()
                        .add(new ChangeTerms(points, windows, delays, clocking.switching(), clocking.fixed()))
                        .build()
                : mode;
        Schedule old = earlier.get(mode.name());
        return old == null
                ? Lengths.search(system, method, aim, budget)
                : Search.run(EarlierTable.spanned(system, old), Strategies.from(old), aim, budget);
    }

    /** On the start jitter of a task that goes on, if both modes limit it. */
    private Optional<Rational> bound(Modes.Change change, Task task) {
        return modes.specification(change.from())
                .limit(Rule.START_JITTER, task.name())
                .flatMap(old -> modes.specification(change.to())
                        .limit(Rule.START_JITTER, task.name())
                        .map(old::max));
    }

    private ChangeTerms.Delays delays(Modes.Change change, Task task, Search other) {
        List<Rational> delays = new ArrayList<>();
        spans(task, other)
                .forEach((job, span) ->
                        delays.add(tick.times(Rational.of(span.release()).plus(Rational.of(span.start())))
                                .minus(task.release(job))));
        Specification system = other.system();
        Rational latency = system.interrupts().stream()
                .filter(interrupt -> other.store().slices().orElseThrow().stream()
                        .anyMatch(slice -> slice.task().equals(task.name())
                                && interrupt.core().equals(new Audit.Core(slice.cluster(), slice.core()))))
                .map(interrupt -> other.store()
                        .terms()
                        .of(interrupt.core().cluster())
                        .orElseThrow()
                        .latency(system, interrupt))
                .reduce(Rational.ZERO, Rational::max);
        return new ChangeTerms.Delays(
                task.name(),
                Collections.min(delays),
                Collections.max(delays),
                latency,
                bound(change, task).orElseThrow());
    }

    private static Map<Integer, Slices.Span> spans(Task task, Search search) {
        return Slices.spans(search.system(), task, search.store().slices().orElseThrow());
    }

    /**
     * For each job of a task in a table, the stretch between two points that holds it. There is one list for each time that the table
     * spans the common part of the two modes' horizons, each as short as its repetitions allow.
     */
    private List<List<ChangeTerms.Window>> windows(Modes.Change change, Task task, Search search) {
        ChangePoints points = points(change, search.system().name());
        NavigableSet<Long> ticks = new TreeSet<>();
        LongStream.of(-points.cycleTicks(), 0, points.cycleTicks())
                .forEach(shift -> points.points().forEach(point -> ticks.add(point + shift)));
        long deadline = task.deadline()
                .over(tick)
                .min(Rational.of(Limits.MAX_TICKS))
                .ceil()
                .longValueExact();
        List<ChangeTerms.Window> all = spans(task, search).values().stream()
                .map(span -> {
                    long start = span.release()
                            .add(BigInteger.valueOf(span.start()))
                            .mod(BigInteger.valueOf(points.cycleTicks()))
                            .longValueExact();
                    long from = span.start() - start + Objects.requireNonNull(ticks.floor(start));
                    long until = span.start() - start + Objects.requireNonNull(ticks.higher(start));
                    return new ChangeTerms.Window(Math.max(0, from), until + 1 >= deadline ? deadline : until);
                })
                .toList();
        int jobs = modes.specification(change.from())
                .horizon()
                .gcd(modes.specification(change.to()).horizon())
                .over(task.period())
                .floor()
                .intValueExact();
        return IntStream.range(0, all.size() / jobs)
                .mapToObj(turn -> shortest(all.subList(turn * jobs, (turn + 1) * jobs)))
                .distinct()
                .toList();
    }

    private static List<ChangeTerms.Window> shortest(List<ChangeTerms.Window> windows) {
        int size = windows.size();
        return windows.subList(
                0,
                IntStream.rangeClosed(1, size)
                        .filter(part ->
                                size % part == 0 && windows.subList(part, size).equals(windows.subList(0, size - part)))
                        .findFirst()
                        .orElseThrow());
    }

    /** What two repeating lists of windows leave. */
    private static List<ChangeTerms.Window> both(List<ChangeTerms.Window> first, List<ChangeTerms.Window> second) {
        return IntStream.range(
                        0,
                        Rational.of(first.size())
                                .lcm(Rational.of(second.size()))
                                .floor()
                                .intValueExact())
                .mapToObj(job -> {
                    ChangeTerms.Window one = first.get(job % first.size());
                    ChangeTerms.Window other = second.get(job % second.size());
                    return new ChangeTerms.Window(
                            Math.max(one.from(), other.from()), Math.min(one.until(), other.until()));
                })
                .toList();
    }

    /** Whether a shorter table can follow this one: each task that goes on lies between the same points in every pass of that. */
    private boolean repeatsForNeighbours(Search search) {
        return changesOf(search.system().name()).stream()
                .allMatch(change -> modes.goingOn(change).stream().allMatch(task -> {
                    List<List<ChangeTerms.Window>> turns = windows(change, task, search);
                    return agree(
                            turns.get(0), turns.stream().reduce(Attempt::both).orElseThrow());
                }));
    }

    private static boolean agree(List<ChangeTerms.Window> first, List<ChangeTerms.Window> second) {
        return both(first, second).stream().allMatch(window -> window.from() < window.until());
    }
}
