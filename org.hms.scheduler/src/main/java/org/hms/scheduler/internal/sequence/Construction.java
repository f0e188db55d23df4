package org.hms.scheduler.internal.sequence;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.instance.Threat;
import org.jspecify.annotations.Nullable;

/**
 * Builds a table task by task, for one level on each cluster: a serial schedule generation scheme (Kolisch). Urgent tasks
 * go first, each after those that it awaits, and later ones fill the gaps. A job takes the core on which it adds least
 * energy. A job that does not fit is left out, and its task goes earlier in the next build, with it and those that it
 * awaits taking the core on which they end first. A build takes about one step for each job, core and piece in its way.
 */
final class Construction {
    /** The level of a cluster that is left unused. */
    static final int OFF = -1;

    /** A task with a limit on its jitter tries so many delays on a core. */
    private static final int MOST_DELAYS = 40;

    /** Of the cores on which a task fits, it compares so many. */
    private static final int MOST_COMPARED = 12;

    private final SearchSpace space;
    private final Instance instance;
    private final Chip chip;
    private final int[] levels;
    private final double[] urgency;
    private final boolean[] hurried;

    /** Whether a job changes cores only if it fits on none alone. That halves the time to a first table. */
    private final boolean movesLast;

    /** By task, those that it awaits. A chain's task also follows the one before it, which shortens its latencies. */
    private final List<Set<Integer>> awaited = new ArrayList<>();

    private Timetable table;
    private Fitter fitter;

    /** @param hurry whether every job takes the core on which it ends first */
    Construction(SearchSpace space, int[] levels, boolean hurry) {
        this.space = space;
        this.levels = levels;
        instance = space.instance();
        chip = instance.chip;
        urgency =
                IntStream.range(0, instance.tasks()).mapToDouble(this::urgency).toArray();
        hurried = new boolean[instance.tasks()];

        Arrays.fill(hurried, hurry);
        movesLast = hurry && !Specifications.hasRules(instance.system);
        for (int task = 0; task < instance.tasks(); task++) {
            Set<Integer> earlier = new LinkedHashSet<>();
            for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
                for (Precedences.Edge edge : instance.precedences.into[job]) {
                    earlier.add(instance.taskOf[edge.earlier()]);
                }
            }
            awaited.add(earlier);
        }
        table = new Timetable(instance);
        fitter = space.fitter(table);
    }

    /** For completing a table at the levels that its clocks start with. */
    static Construction atClocksOf(SearchSpace space, Timetable table) {
        return new Construction(
                space,
                IntStream.range(0, table.instance.chip.clusters)
                        .map(cluster -> table.clock(cluster).levelAt(0))
                        .toArray(),
                false);
    }

    /** Smaller is more urgent: the time from a release to the latest start, or to the latest end if it may pause. */
    private double urgency(int task) {
        Demand demand = instance.demands[task];
        double least = demand.jitter == Demand.ANY_JITTER
                ? Double.POSITIVE_INFINITY
                : (double) demand.jitter / demand.delayScale + demand.leastTicks();
        for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
            least = Math.min(least, space.latest()[job] - instance.release[job] - demand.leastTicks() / 2.0);
        }
        for (int index : space.chainsOfTask()[task]) {
            // A reaction has to wait for a period of the slowest task, and only the rest is the table's to spend.
            Instance.BoundedChain chain = instance.chains.get(index);
            long slowest = instance.horizon
                    / Arrays.stream(chain.tasks()).map(instance::count).min().orElseThrow();
            least = Math.min(least, Math.max(0, Math.min(chain.reaction() - slowest, chain.age())));
        }
        return least;
    }

    /**
     * Builds a table afresh. It may lack jobs and exceed the chains' bounds.
     *
     * @param chainEffort for repairing each chain as soon as its tasks are in, while there is still room to move
     */
    Timetable build(long chainEffort, long seed, Budget budget) {
        clear();
        Set<Integer> failed = new LinkedHashSet<>();
        List<Integer> order = order();
        int[] lacking = instance.chains.stream()
                .mapToInt(chain -> (int) Arrays.stream(chain.tasks()).distinct().count())
                .toArray();
        for (int at = 0; at < order.size(); at++) {
            int task = order.get(at);
            budget.check();
            if (!place(task)) {
                failed.add(task);
            }
            table.keep();
            boolean completesChain = false;
            for (int chain : space.chainsOfTask()[task]) {
                completesChain |= --lacking[chain] == 0;
            }
            if (completesChain && chainEffort > 0 && at + 1 < order.size()) {
                new Repair(space, table, order.subList(0, at + 1), seed).runIfChainsExceed(chainEffort / 2, budget);
                failed.removeIf(done -> IntStream.range(instance.firstJob[done], instance.firstJob[done + 1])
                        .allMatch(job -> table.booking(job) != null));
            }
        }
        Set<Integer> seen = new HashSet<>();
        for (Deque<Integer> open = new ArrayDeque<>(failed); !open.isEmpty(); ) {
            int task = open.pop();
            if (seen.add(task)) {
                hurried[task] |= urgency[task] < 0 || !failed.contains(task) || !instance.demands[task].pinned;
                open.addAll(awaited.get(task));
            }
        }
        failed.forEach(task -> urgency[task] /= 3);
        return table;
    }

    /**
     * Builds a table afresh in another way, which suits heavy preemptive tasks. Each task gets a core by {@link Packing},
     * and the jobs go in by deadline. The tasks that got none then take what is left, on any core.
     */
    Timetable buildPacked(int[] cores, Budget budget) {
        clear();
        IntFunction<Route> home =
                task -> Route.on(cores[task], levels[chip.clusterOf[cores[task]]], Route.Freedom.PAUSES);
        for (int task : order()) {
            if (instance.demands[task].jitter != Demand.ANY_JITTER && cores[task] != Packing.NO_CORE) {
                bookAll(task, home.apply(task));
                table.keep();
            }
        }
        for (int job : space.byDeadline()) {
            if (cores[instance.taskOf[job]] != Packing.NO_CORE && table.booking(job) == null) {
                fitter.select(job);
                Optional.ofNullable(earliest(job, home.apply(instance.taskOf[job]), 0))
                        .ifPresent(table::book);
            }
        }
        table.keep();
        complete(table, budget);
        return table;
    }

    /** Builds a table afresh in a third way, which suits a long graph of precedences: whenever a core falls free, it
     * takes the job with the earliest latest start among those that could start then.
     */
    Timetable buildByLatestStart(Budget budget) {
        clear();
        Precedences graph = instance.precedences.withinPass();
        long[] ready = space.earliest().clone();
        int[] awaiting =
                Arrays.stream(graph.into).mapToInt(edges -> edges.length).toArray();
        PriorityQueue<Integer> later = new PriorityQueue<>(Comparator.comparingLong(job -> ready[job]));
        PriorityQueue<Integer> now = new PriorityQueue<>(Comparator.comparingLong(
                job -> space.latest()[job] - instance.demandOf(job).leastTicks()));
        IntStream.range(0, instance.jobs).filter(job -> awaiting[job] == 0).forEach(later::add);
        long[] free = new long[chip.cores];
        while (!now.isEmpty() || !later.isEmpty()) {
            budget.check();
            long time = Math.max(Arrays.stream(free).min().orElseThrow(), now.isEmpty() ? ready[later.element()] : 0);
            while (!later.isEmpty() && ready[later.element()] <= time) {
                now.add(later.remove());
            }
            int job = now.remove();
            fitter.select(job);
            Booking booking = best(job, routes(instance.demandOf(job), Route.Freedom.PAUSES, false));
            if (booking != null) {
                table.book(booking);
                free[booking.route().core()] = Math.max(free[booking.route().core()], booking.end());
            }
            for (Precedences.Edge edge : graph.outOf[job]) {
                ready[edge.later()] = Math.max(ready[edge.later()], table.end[job] + edge.lag());
                if (--awaiting[edge.later()] == 0) {
                    later.add(edge.later());
                }
            }
        }
        table.keep();
        return table;
    }

    private void clear() {
        table = new Timetable(instance);
        fitter = space.fitter(table);
        for (int cluster = 0; cluster < chip.clusters; cluster++) {
            table.setClock(cluster, ClockPlan.constant(instance.horizon, Math.max(0, levels[cluster])));
        }
        table.keep();
    }

    /** Adds the jobs that a table lacks, where they fit. */
    void complete(Timetable partial, Budget budget) {
        table = partial;
        fitter = space.fitter(table);
        for (int task : order()) {
            budget.check();
            long lacking = IntStream.range(instance.firstJob[task], instance.firstJob[task + 1])
                    .filter(job -> table.booking(job) == null)
                    .count();
            if (lacking == instance.count(task)) {
                place(task);
            } else if (lacking > 0) {
                placeEach(task, routes(instance.demands[task], Route.Freedom.PAUSES, false));
            }
            table.keep();
        }
    }

    /** A depth-first search from the most urgent task, through those that it awaits. */
    private List<Integer> order() {
        Comparator<Integer> urgentFirst = Comparator.comparingDouble(task -> urgency[task]);
        List<Integer> order = new ArrayList<>();
        boolean[] seen = new boolean[instance.tasks()];
        Deque<Integer> path = new ArrayDeque<>();
        for (int root :
                IntStream.range(0, seen.length).boxed().sorted(urgentFirst).toList()) {
            if (!seen[root]) {
                seen[root] = true;
                path.push(root);
            }
            while (!path.isEmpty()) {
                Optional<Integer> next = Stream.concat(
                                awaited.get(path.element()).stream(),
                                Arrays.stream(space.feeding()[path.element()])
                                        .filter(task -> leavesRoom(task, path.element()))
                                        .boxed())
                        .filter(task -> !seen[task])
                        .min(urgentFirst);
                if (next.isPresent()) {
                    seen[next.get()] = true;
                    path.push(next.get());
                } else {
                    order.add(path.pop());
                }
            }
        }
        return order;
    }

    /** Whether a job of the first task is too short to fill the other's window by itself. */
    private boolean leavesRoom(int first, int task) {
        return instance.demands[first].leastTicks() + instance.demands[task].leastTicks()
                <= space.window(instance.firstJob[task]);
    }

    /** When the tasks just before the job's in its chains have ended their latest jobs that are released no later. */
    private long inputsReady(int job) {
        long ready = 0;
        for (int task : space.feeding()[instance.taskOf[job]]) {
            int found = Arrays.binarySearch(
                    instance.release, instance.firstJob[task], instance.firstJob[task + 1], instance.release[job]);
            int latest = found >= 0 ? found : -found - 2;
            ready = latest >= instance.firstJob[task] && table.booking(latest) != null
                    ? Math.max(ready, table.end[latest])
                    : ready;
        }
        return ready;
    }

    /** The selected job's earliest booking from a time on, after its chains' inputs if it fits there. */
    private @Nullable Booking earliest(int job, Route route, long from) {
        long ready = inputsReady(job);
        Booking booking = ready > from ? fitter.earliest(route, ready) : null;
        return booking != null ? booking : fitter.earliest(route, from);
    }

    /** The routes at the planned levels, the cheapest first. */
    private List<Route> routes(Demand demand, Route.Freedom freedom, boolean atTop) {
        List<Route> routes = new ArrayList<>();
        for (int cluster = 0; cluster < chip.clusters; cluster++) {
            boolean emptyOffered = false;
            for (int core = chip.firstCore[cluster];
                    core < chip.firstCore[cluster + 1] && levels[cluster] != OFF;
                    core++) {
                boolean likeAnyEmpty = table.cores[core].isEmpty() && chip.threat[core] == Threat.NONE;
                if (demand.mayUse(core) && !(emptyOffered && likeAnyEmpty)) {
                    routes.add(Route.on(
                            core, atTop && !chip.shared[cluster] ? chip.top(cluster) : levels[cluster], freedom));
                    emptyOffered |= likeAnyEmpty;
                }
            }
        }
        table.effort += routes.size() / MOST_COMPARED;
        return sorted(routes, route -> leastEnergy(demand, route));
    }

    /** Finds each key once. */
    private static List<Route> sorted(List<Route> routes, ToDoubleFunction<Route> key) {
        return routes.stream()
                .map(route -> Map.entry(route, key.applyAsDouble(route)))
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static double leastEnergy(Demand demand, Route route) {
        return demand.paidTicks(route.core(), route.level()) * demand.powerOn(route.core(), route.level());
    }

    /** Returns whether every job fitted. */
    private boolean place(int task) {
        Demand demand = instance.demands[task];
        List<Route> routes = routes(demand, Route.Freedom.PAUSES, false);
        if (demand.pinned || demand.jitter != Demand.ANY_JITTER) {
            if (placeTogether(task, routes)
                    || (mayRaise() && placeTogether(task, routes(demand, Route.Freedom.PAUSES, true)))) {
                return true;
            }
            routes = sorted(routes, route -> loadWith(task, route));
            routes = routes.subList(0, demand.pinned ? Math.min(1, routes.size()) : routes.size());
        }
        return placeEach(task, routes);
    }

    /** Books each job of the task that is not yet, on its own best route. Returns whether they all fitted. */
    private boolean placeEach(int task, List<Route> routes) {
        Demand demand = instance.demands[task];
        boolean free = !demand.pinned && !demand.nonpreemptive;
        List<Route> moving = (free ? routes(demand, Route.Freedom.ANY_CORE, false) : List.<Route>of())
                .stream()
                        .filter(route -> route.core() == chip.firstCore[chip.clusterOf[route.core()]]
                                && chip.coresOf(chip.clusterOf[route.core()]) > 1)
                        .toList();
        List<Route> lastResort = new ArrayList<>(mayRaise() ? routes(demand, Route.Freedom.PAUSES, true) : List.of());
        if (free) {
            (movesLast ? lastResort : routes).addAll(moving);
            lastResort.addAll(
                    Arrays.stream(levels).anyMatch(level -> level == OFF)
                            ? List.of()
                            : routes(demand, Route.Freedom.ANY_CLUSTER, false));
        }
        boolean all = true;
        for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
            if (table.booking(job) != null) {
                continue;
            }
            fitter.select(job);
            Booking booking = best(job, routes);
            booking = booking != null ? booking : best(job, lastResort);
            all &= booking != null;
            if (booking != null) {
                table.book(booking);
            }
        }
        return all;
    }

    private boolean mayRaise() {
        return IntStream.range(0, chip.clusters)
                .anyMatch(cluster ->
                        !chip.shared[cluster] && levels[cluster] != OFF && levels[cluster] < chip.top(cluster));
    }

    private double loadWith(int task, Route route) {
        Track track = table.cores[route.core()];
        return IntStream.range(0, track.size())
                        .mapToDouble(at -> track.end(at) - track.start(at))
                        .sum()
                + (double) instance.count(task) * instance.demands[task].ticksOn(route.core(), route.level());
    }

    private @Nullable Booking best(int job, List<Route> routes) {
        int task = instance.taskOf[job];
        Booking best = null;
        double least = Double.POSITIVE_INFINITY;
        for (Route route : routes) {
            Demand demand = instance.demands[task];
            double floor = hurried[task]
                    ? fitter.earliestStart + demand.ticksOn(route.core(), route.level())
                    : leastEnergy(demand, route);
            Booking booking = floor < least || route.freedom() == Route.Freedom.ANY_CLUSTER && best == null
                    ? earliest(job, route, 0)
                    : null;
            if (booking != null) {
                double cost = hurried[task] ? booking.end() : table.cost(booking);
                best = cost < least ? booking : best;
                least = Math.min(least, cost);
            }
        }
        return best;
    }

    /** Puts all the task's jobs on one route, the best on which they all fit. Returns whether there is any. */
    private boolean placeTogether(int task, List<Route> routes) {
        List<Booking> best = List.of();
        double least = Double.POSITIVE_INFINITY;
        double before = table.energy();
        int compared = 0;
        for (Route route : routes) {
            if (compared == MOST_COMPARED) {
                break;
            }
            List<Booking> bookings = bookAll(task, route);
            compared += bookings.isEmpty() ? 0 : 1;
            if (!bookings.isEmpty() && !hurried[task] && !chip.canSleep()) {
                return true;
            }
            double cost =
                    hurried[task] ? bookings.stream().mapToDouble(Booking::end).sum() : table.energy() - before;
            if (!bookings.isEmpty() && cost < least) {
                best = bookings;
                least = cost;
            }
            table.undo();
        }
        best.forEach(table::book);
        return !best.isEmpty();
    }

    /** Books every job of the task with the least delay that keeps its jitter, or none. */
    private List<Booking> bookAll(int task, Route route) {
        Demand demand = instance.demands[task];
        List<Booking> bookings = new ArrayList<>();
        long delay = -demand.delayScale;
        for (int attempt = 0; attempt < MOST_DELAYS; attempt++) {
            for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
                fitter.select(job);
                long allowed = fitter.latestStart;
                fitter.latestStart = fitter.latestEnd - 1;
                Booking booking = earliest(job, route, instance.startFrom(job, delay));
                if (booking == null || booking.start() > allowed) {
                    table.undo();
                    bookings.clear();
                    if (booking == null) {
                        return bookings;
                    }
                    delay = instance.delay(job, booking.start()) - demand.jitter(booking.threat());
                    break;
                }
                table.book(booking);
                bookings.add(booking);
            }
            if (!bookings.isEmpty()) {
                break;
            }
        }
        return bookings;
    }
}
