package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;
import org.jspecify.annotations.Nullable;

/**
 * One move of the local search: takes some jobs out of the timetable, and books them again in some order. This is ruin
 * and recreate (Schrimpf and others). A move sets the fields, calls {@link #take} for each job, and then {@link #run}.
 */
final class Rebuild {
    /** When a job is booked again. */
    enum Timing {
        EARLY,
        LATE,
        AS_BEFORE
    }

    /** In which order, besides that each job follows those that it awaits. */
    enum Order {
        BY_START,
        BY_DEADLINE,
        LONGEST_FIRST
    }

    /** A job is booked ahead of its turn for so many jobs that await it in a row. It bounds the recursion. */
    private static final int MOST_DEPTH = 300;

    /** A job pushes others only so many edges away; the paths there may be very many. */
    private static final int MOST_PUSHED = 6;

    /** Mending one job's switch can spoil the next one's. */
    private static final int MOST_MENDING_ROUNDS = 4;

    private static final long NO_TIME = Long.MIN_VALUE;

    Timing timing = Timing.EARLY;
    Order order = Order.BY_START;

    /** A time near the jobs. Times of other passes count as the nearest to it. */
    long centre;

    /** Where they can, early jobs start no earlier and late jobs end no later than this far from the centre. */
    long reach;

    /** In ticks, on each job's place in the order. */
    double noise;

    /** How often a job first tries its old route. */
    double loyalty;

    /** In watts: what ending later counts when routes are compared. */
    double haste;

    /** Whether the jobs of chains keep their places in the {@link Dataflow}. Set it before taking any. */
    boolean keepsFlow;

    /** Whether the move fails with the first job that does not fit. */
    boolean strict;

    private final SearchSpace space;
    private final Timetable table;
    private final Instance instance;
    private final Chip chip;
    private final Fitter fitter;
    private final FreeTime freeTime;
    private final SwitchAudit audit;
    private final SplittableRandom random;
    private final int[] jobs;
    private final boolean[] pending;

    /** By job, what the move asks of it. */
    private final @Nullable Route[] route;

    private final long[] from;
    private final double[] lead;
    private final boolean[] fitted;
    private final Dataflow flow;
    private final Precedences.Edge[][] reads;
    private final Precedences.Edge[][] writes;

    /** Pairs of a cluster and a time at which its clock's plan has a new change. */
    private final List<long[]> clockChanges = new ArrayList<>();

    private int count;

    Rebuild(SearchSpace space, Timetable table, SplittableRandom random) {
        this.space = space;
        this.table = table;
        this.random = random;
        instance = table.instance;
        chip = instance.chip;
        fitter = space.fitter(table);
        freeTime = new FreeTime(table, fitter);
        audit = new SwitchAudit(table);
        jobs = new int[instance.jobs];
        pending = new boolean[instance.jobs];
        route = new Route[instance.jobs];
        from = new long[instance.jobs];
        lead = new double[instance.jobs];
        fitted = new boolean[instance.jobs];
        flow = new Dataflow(space, table);
        reads = new Precedences.Edge[instance.jobs][];
        writes = new Precedences.Edge[instance.jobs][];
    }

    /** Adds a job to the move. It stays booked until the move runs. */
    void take(int job) {
        if (!pending[job]) {
            pending[job] = true;
            jobs[count++] = job;
            route[job] = null;
            from[job] = NO_TIME;
            lead[job] = 0;
            fitted[job] = false;
            reads[job] = keepsFlow ? flow.into(job) : Dataflow.NONE;
            writes[job] = keepsFlow ? flow.outOf(job) : Dataflow.NONE;
        }
    }

    /** Takes the jobs through which a taken job's result goes on, or else those through which its input has come. */
    void takeFlow(int job, boolean onwards) {
        for (Precedences.Edge edge : onwards ? writes[job] : reads[job]) {
            int other = onwards ? edge.later() : edge.earlier();
            if (!pending[other] && count < MOST_DEPTH) {
                take(other);
                takeFlow(other, onwards);
            }
        }
    }

    /** @param fitFirstPart whether the first part of the route is to be as long as fits, or as short if it costs more */
    void reroute(int job, Route other, boolean fitFirstPart) {
        take(job);
        route[job] = other;
        fitted[job] = fitFirstPart;
    }

    void startFrom(int job, long time) {
        take(job);
        from[job] = time;
    }

    /** The same, and moves the jobs that it awaits, or that await it, out of its way. */
    void pushTo(int job, long time) {
        pushTo(job, time, 0);
    }

    private void pushTo(int job, long time, int depth) {
        startFrom(job, time);
        table.effort++;
        boolean later = time > table.start[job];
        long end = time + table.end[job] - table.start[job];
        push(later ? instance.precedences.outOf[job] : instance.precedences.into[job], later, time, end, depth);
        push(later ? writes[job] : reads[job], later, time, end, depth);
    }

    private void push(Precedences.Edge[] edges, boolean later, long time, long end, int depth) {
        for (Precedences.Edge edge : edges) {
            int other = later ? edge.later() : edge.earlier();
            long start = later ? end + edge.shift() : time - edge.shift() - table.end[other] + table.start[other];
            long had = pending[other] && from[other] != NO_TIME ? from[other] : table.start[other];
            if (table.booking(other) != null && depth < MOST_PUSHED && (later ? start > had : start < had)) {
                pushTo(other, start, depth + 1);
            }
        }
    }

    /** Books the job so many ticks earlier in the order. */
    void advance(int job, double ticks) {
        take(job);
        lead[job] = ticks;
    }

    void noteClockChange(int cluster, long time) {
        clockChanges.add(new long[] {cluster, time});
    }

    /** Returns whether the table's switches are all paid for and, if strict, every job fitted. If not, undo it. */
    boolean run() {
        boolean sound = bookAll();
        timing = timing == Timing.LATE ? timing : Timing.AS_BEFORE;
        order = Order.BY_START;
        keepsFlow = false;
        loyalty = 1;
        noise = 0;
        for (int round = 0; sound; round++) {
            audit.findNearChanges(this::takeAgain);
            clockChanges.forEach(change -> audit.findInStay((int) change[0], change[1], this::takeAgain));
            if (count == 0) {
                break;
            }
            sound = round < MOST_MENDING_ROUNDS && bookAll();
        }
        while (count > 0) {
            pending[jobs[--count]] = false;
        }
        clockChanges.clear();
        return sound;
    }

    private void takeAgain(int job) {
        reroute(job, Objects.requireNonNull(table.booking(job)).route(), false);
    }

    /** The whole passes that lie between the job's times and the centre. */
    private long shift(int job) {
        return Math.floorDiv((table.start[job] + table.end[job]) / 2 - centre + instance.horizon / 2, instance.horizon)
                * instance.horizon;
    }

    private boolean bookAll() {
        long[] sorted = new long[count];
        for (int index = 0; index < count; index++) {
            int job = jobs[index];
            double key =
                    switch (order) {
                        case BY_START ->
                            timing == Timing.LATE
                                    ? centre + shift(job) - table.end[job]
                                    : table.start[job] - shift(job) - centre;
                        case BY_DEADLINE ->
                            timing == Timing.LATE
                                    ? centre + shift(job) - space.earliest()[job]
                                    : space.latest()[job] - shift(job) - centre;
                        case LONGEST_FIRST -> table.start[job] - table.end[job];
                    };
            int bits = Float.floatToIntBits((float) (key - lead[job] + (noise > 0 ? noise * random.nextDouble() : 0)));
            // The bits of a negative float are flipped, so that they sort as whole numbers.
            sorted[index] = (long) (bits ^ (bits >> 31 & Integer.MAX_VALUE)) << Integer.SIZE | job;
            table.remove(job);
        }
        Arrays.sort(sorted);
        table.effort += count;
        for (long entry : sorted) {
            if (!bookAfterOthers((int) entry, 0)) {
                return false;
            }
        }
        count = 0;
        return true;
    }

    private boolean bookAfterOthers(int job, int depth) {
        if (!pending[job]) {
            return true;
        }
        pending[job] = false;
        boolean late = timing == Timing.LATE;
        if (depth < MOST_DEPTH
                && !(bookFirst(late ? instance.precedences.outOf[job] : instance.precedences.into[job], depth)
                        && bookFirst(late ? writes[job] : reads[job], depth))) {
            return false;
        }
        fitter.select(job);
        fitter.keep(reads[job], writes[job]);
        Booking booking = fitter.earliestStart > fitter.latestStart ? null : choose(job);
        if (booking != null) {
            table.book(booking);
        }
        return booking != null || !strict;
    }

    private boolean bookFirst(Precedences.Edge[] edges, int depth) {
        for (Precedences.Edge edge : edges) {
            if (!bookAfterOthers(timing == Timing.LATE ? edge.later() : edge.earlier(), depth + 1)) {
                return false;
            }
        }
        return true;
    }

    private @Nullable Booking choose(int job) {
        Booking old = table.keptBooking(job);
        Route asked = route[job];
        Route first = asked != null
                ? asked
                : old != null && (instance.demandOf(job).pinned || random.nextDouble() < loyalty) ? old.route() : null;
        Booking booking = first == null ? null : fitted[job] ? withFittedFirstPart(job, first) : fit(job, first);
        if (booking != null
                || (asked != null && instance.demandOf(job).pinned && table.pinnedCore(instance.taskOf[job]) < 0)) {
            return booking;
        }
        Route model = asked != null ? asked : old != null ? old.route() : null;
        booking = cheapest(job, model, false, Route.Freedom.PAUSES);
        if (first != null) {
            Booking faster = squeezed(job, first);
            booking = faster != null && (booking == null || cost(faster) < cost(booking)) ? faster : booking;
        }
        booking = booking != null ? booking : cheapest(job, model, true, Route.Freedom.PAUSES);
        Demand demand = instance.demandOf(job);
        return booking != null || demand.pinned || demand.nonpreemptive || chip.cores == 1
                ? booking
                : cheapest(
                        job, model, !strict, random.nextBoolean() ? Route.Freedom.ANY_CORE : Route.Freedom.ANY_CLUSTER);
    }

    private @Nullable Booking cheapest(int job, @Nullable Route model, boolean atTop, Route.Freedom freedom) {
        Booking best = null;
        double least = Double.POSITIVE_INFINITY;
        boolean moves = freedom != Route.Freedom.PAUSES;
        for (int step = 0, core = random.nextInt(chip.cores);
                step < chip.cores;
                step++, core = core + 1 == chip.cores ? 0 : core + 1) {
            int cluster = chip.clusterOf[core];
            if (!fitter.mayUse(core) || (moves ? core != chip.firstCore[cluster] : atTop && chip.shared[cluster])) {
                continue;
            }
            int level = atTop
                    ? chip.top(cluster)
                    : model != null && chip.clusterOf[model.core()] == cluster
                            ? model.level()
                            : levelNear(core, table.start[job]);
            Booking booking = fit(job, Route.on(core, level, freedom));
            if (booking != null) {
                double cost = cost(booking);
                best = cost < least ? booking : best;
                least = Math.min(least, cost);
            }
        }
        return best;
    }

    private double cost(Booking booking) {
        return table.cost(booking) + haste * (timing == Timing.LATE ? -booking.start() : booking.end());
    }

    /** On a core with its own clock, a job that is too slow for its free time runs just so much faster. */
    private @Nullable Booking squeezed(int job, Route along) {
        int core = along.core();
        int cluster = chip.clusterOf[core];
        if (chip.shared[cluster] || !fitter.mayUse(core)) {
            return null;
        }
        Demand demand = instance.demandOf(job);
        long room = freeTime.on(demand, core);
        int level = Math.min(along.level(), along.secondCore() == core ? along.secondLevel() : along.level()) + 1;
        while (level < chip.top(cluster) && demand.ticksOn(core, level) > room) {
            level++;
        }
        if (level > chip.top(cluster) || demand.ticksOn(core, level) > room) {
            return null;
        }
        Route.Freedom freedom = along.freedom() == Route.Freedom.UNBROKEN ? Route.Freedom.PAUSES : along.freedom();
        double fast = demand.ticksOn(core, level);
        double slow = demand.ticksOn(core, level - 1);
        double spare = room - fast - 2 * chip.switchTicks[cluster] - 1;
        Booking booking = null;
        if (spare > chip.switchTicks[cluster] && slow > fast && slow < Demand.ENDLESS) {
            double part = Math.min(1, spare / (slow - fast)) * (random.nextBoolean() ? 1 : random.nextDouble());
            booking = fit(
                    job,
                    random.nextBoolean()
                            ? Route.on(core, level - 1, freedom).then(Math.max(1, (long) (part * slow)), core, level)
                            : Route.on(core, level, freedom)
                                    .then(
                                            (long) ((1 - part) * fast)
                                                    + 1
                                                    + chip.switchTicks[cluster]
                                                    + chip.dispatchTicks,
                                            core,
                                            level - 1));
        }
        return booking != null ? booking : fit(job, Route.on(core, level, freedom));
    }

    /** The level that a core has about a time; a random one if it is empty. */
    int levelNear(int core, long time) {
        int cluster = chip.clusterOf[core];
        Track track = table.cores[core];
        if (chip.shared[cluster]) {
            return table.clock(cluster).levelAt(time);
        }
        return track.isEmpty()
                ? random.nextInt(chip.top(cluster) + 1)
                : track.piece(track.after(time) - 1).level();
    }

    private @Nullable Booking fit(int job, Route along) {
        if (from[job] != NO_TIME) {
            return fitNear(along, from[job]);
        }
        return switch (timing) {
            case AS_BEFORE -> fitNear(along, table.start[job]);
            case EARLY ->
                reach == Track.NEVER ? fitter.earliest(along, 0) : fitNear(along, centre + shift(job) - reach);
            case LATE -> {
                long until = reach == Track.NEVER ? reach : centre + shift(job) + reach;
                Booking booking = fitter.latest(along, until);
                yield booking != null || until >= fitter.latestEnd ? booking : fitter.earliest(along, 0);
            }
        };
    }

    /** From the time on, or else as late as it fits. */
    private @Nullable Booking fitNear(Route along, long time) {
        Booking booking = fitter.earliest(along, time);
        return booking != null || time <= fitter.earliestStart ? booking : fitter.latest(along, Track.NEVER);
    }

    /** Bisects for the cheapest length of the first part with which the job still fits. */
    private @Nullable Booking withFittedFirstPart(int job, Route along) {
        Demand demand = instance.demandOf(job);
        int cluster = chip.clusterOf[along.core()];
        int second = chip.clusterOf[along.secondCore()];
        long whole = Math.min(instance.horizon, demand.ticks(cluster, along.level()));
        boolean firstIsCheaper = demand.ticks(cluster, along.level()) * demand.power[cluster][along.level()]
                < demand.ticks(second, along.secondLevel()) * demand.power[second][along.secondLevel()];
        long works = firstIsCheaper ? 0 : whole + 1;
        long fails = firstIsCheaper ? whole + 1 : 0;
        Booking best = null;
        // A part in a thousand is close enough.
        while (Math.abs(works - fails) > 1 + (whole >> 10)) {
            long middle = (works + fails) / 2;
            Booking booking = fitter.earliest(along.then(middle, along.secondCore(), along.secondLevel()), 0);
            best = booking != null ? booking : best;
            works = booking != null ? middle : works;
            fails = booking != null ? fails : middle;
        }
        return best;
    }
}
