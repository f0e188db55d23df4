package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Feature;
import org.jspecify.annotations.Nullable;

/** Draws the local search's moves. Each starts from one job, and changes it, its task, or a shared clock near it. */
final class Moves {
    /** A move round one job takes up to about so many others, and most take far fewer. */
    private static final double MOST_NEIGHBOURS = 48;

    /** Moves that take more jobs than this are drawn less often, in proportion. */
    private static final double USUAL_SIZE = 24;

    /** The same for moves of a whole task that mend a chain. */
    private static final double CHAIN_TASK_SIZE = 120;

    /** A job of more pieces is costly to book again, and is left in place half of the time. */
    private static final int MANY_PIECES = 6;

    /** How often a job first tries its old route, as a move draws it. */
    private static final double[] LOYALTIES = {1, 0.9, 0.6, 0};

    /** What ending later counts, as a multiple of a core's typical power. */
    private static final double[] HASTES = {1e-6, 0.05, 0.5, 100};

    /** A move looks at every core, and so many count as a step. */
    private static final int CORES_PER_STEP = 12;

    private static final int ALL = -1;

    /** The neighbourhoods' sizes come in so many classes. */
    private static final int SIZES = 4;

    private static final Rebuild.Timing[] TIMINGS = Rebuild.Timing.values();
    private static final Rebuild.Order[] ORDERS = Rebuild.Order.values();
    private static final Kind[] KINDS = Kind.values();
    private static final Change[] CHANGES = Change.values();

    /** What a move takes out of the table. */
    private enum Kind {
        JOB,
        JOB_AND_NEIGHBOURS,
        CLOCK,
        TASK,
        STRETCH
    }

    /** What a move changes of a job's route. */
    private enum Change {
        LEVEL,
        FIRST_PART,
        CORE,
        FREEDOM,
        SECOND_PART
    }

    /**
     * The choices within one kind of move.
     *
     * @param calm whether the order gets no noise
     * @param anyTime whether the jobs may go anywhere in their windows
     * @param takesFlow whether a job takes along those that its chains lead to
     */
    private record Manner(
            Choices.Choice timing,
            Choices.Choice order,
            Choices.Choice loyalty,
            Choices.Choice haste,
            Choices.Choice size,
            Choices.Choice calm,
            Choices.Choice anyTime,
            Choices.Choice reroutes,
            Choices.Choice pushes,
            Choices.Choice change,
            Choices.Choice keepsFlow,
            Choices.Choice takesFlow) {
        Manner(Choices choices, boolean chains) {
            this(
                    choices.of(5, 3, 2),
                    choices.of(7, 2, 1),
                    choices.of(2, 1, 1, 1),
                    choices.of(2, 1, 1, 1),
                    choices.of(1, 1, 1, 1),
                    choices.of(1, 1),
                    choices.of(2, 1),
                    choices.of(7, 3),
                    choices.of(1, chains ? 2 : 3),
                    choices.of(3, 2, 1, 1, 3),
                    choices.of(2, 1),
                    choices.of(1, 1));
        }
    }

    final Choices choices;
    private final Choices.Choice kinds;
    private final Choices.Choice everywhere;
    private final Choices.Choice place;
    private final Manner[] manners;
    private Manner manner;

    private final SearchSpace space;
    private final Timetable table;
    private final Instance instance;
    private final Chip chip;
    private final SplittableRandom random;
    private final Rebuild rebuild;
    private final Fitter fitter;
    private final ClockMoves clockMoves;
    private final double typicalPower;

    Moves(SearchSpace space, Timetable table, SplittableRandom random) {
        this.space = space;
        this.table = table;
        this.random = random;
        instance = table.instance;
        chip = instance.chip;
        rebuild = new Rebuild(space, table, random);
        fitter = space.fitter(table);
        choices = new Choices(random);
        boolean clocks =
                IntStream.range(0, chip.clusters).anyMatch(cluster -> chip.shared[cluster] && !chip.isFixed(cluster));
        // Where pinned tasks share clocks, their cores decide the levels of all.
        kinds = choices.of(35, 40, clocks ? 15 : 0, clocks && instance.system.has(Feature.PINNING) ? 30 : 12, 3);
        everywhere = choices.of(1, 1);
        place = choices.of(1, 1, 4);
        manners = Arrays.stream(KINDS)
                .map(kind -> new Manner(choices, !instance.chains.isEmpty()))
                .toArray(Manner[]::new);
        manner = manners[0];
        clockMoves = new ClockMoves(table, rebuild, random);
        typicalPower = Arrays.stream(chip.power)
                        .mapToDouble(levels -> levels[levels.length / 2])
                        .min()
                        .orElseThrow()
                + Double.MIN_NORMAL;
    }

    /**
     * Makes a move, and returns whether the table is sound. If not, undo it.
     *
     * @param strict whether every job that it takes must fit again
     * @param forChain whether the job is part of a latency that is too long, which it mostly is in every period
     */
    boolean make(int job, boolean strict, boolean forChain) {
        table.effort += 4 + chip.cores / CORES_PER_STEP;
        Booking booking = table.booking(job);
        Kind kind = KINDS[kinds.draw()];
        manner = manners[kind.ordinal()];
        rebuild.strict = strict;
        rebuild.keepsFlow = !instance.chains.isEmpty() && table.unbooked() == 0 && manner.keepsFlow.holds();
        rebuild.timing = TIMINGS[manner.timing.draw()];
        rebuild.order = ORDERS[manner.order.draw()];
        rebuild.loyalty = LOYALTIES[manner.loyalty.draw()];
        rebuild.haste = typicalPower * HASTES[manner.haste.draw()];
        rebuild.centre = booking != null && random.nextInt(4) > 0
                ? between(booking.start(), booking.end())
                : between(space.earliest()[job], space.latest()[job]);
        long radius = (long) (Powers.of(MOST_NEIGHBOURS, (manner.size.draw() + random.nextDouble()) / SIZES)
                        * instance.horizon
                        / instance.jobs
                        / 2)
                + 1;
        rebuild.noise = manner.calm.holds() ? 0 : radius * random.nextDouble() * random.nextDouble();
        rebuild.reach = manner.anyTime.holds() ? Track.NEVER : between(-radius, radius + 1);

        if (forChain
                && random.nextDouble() * instance.count(instance.taskOf[job]) < CHAIN_TASK_SIZE
                && random.nextBoolean()) {
            rebuild.timing = Rebuild.Timing.AS_BEFORE;
            changeTask(job, random.nextInt(4) > 0);
            return rebuild.run();
        }
        if (kind == Kind.CLOCK
                && clockMoves.change(
                        booking == null ? randomCore(job) : booking.route().core(), job, radius, !strict)) {
            if (random.nextInt(3) > 0) {
                takeNear(
                        clockMoves.from - (random.nextBoolean() ? 0 : radius),
                        clockMoves.to + (random.nextBoolean() ? 0 : radius),
                        ALL,
                        ALL);
            }
            rebuild.take(job);
        } else if (kind == Kind.TASK && random.nextDouble() * instance.count(instance.taskOf[job]) < USUAL_SIZE) {
            changeTask(job, false);
        } else if (kind == Kind.STRETCH) {
            copyStretch(job, radius);
        } else {
            changeJob(job, booking, kind != Kind.JOB || booking == null ? radius : 0);
        }
        return rebuild.run();
    }

    /** Books a job just so again, and the jobs that are in its way wherever they fit. Returns whether the table is sound. */
    boolean put(Booking booking) {
        table.effort += 4;
        rebuild.strict = true;
        rebuild.timing = Rebuild.Timing.AS_BEFORE;
        rebuild.centre = booking.start();
        table.remove(booking.job());
        for (Piece piece : booking.pieces()) {
            Track track = table.cores[piece.core()];
            while (track.start(track.after(piece.start())) < piece.end()) {
                int other = track.piece(track.after(piece.start())).job();
                rebuild.take(other);
                table.remove(other);
            }
        }
        boolean fits = fitter.admits(booking);
        if (fits) {
            table.book(booking);
        }
        return rebuild.run() && fits;
    }

    private long between(long from, long to) {
        return to > from ? random.nextLong(from, to) : from;
    }

    private int randomCore(int job) {
        int core = random.nextInt(chip.cores);
        while (!instance.demandOf(job).mayUse(core)) {
            core = random.nextInt(chip.cores);
        }
        return core;
    }

    /** Takes the jobs that run between two times on either of two cores, or on all. */
    private void takeNear(long from, long to, int first, int second) {
        boolean takesLong = random.nextBoolean();
        for (int core = 0; core < chip.cores; core++) {
            Track track = table.cores[core];
            int position = first == ALL || core == first || core == second ? track.after(from) : Integer.MIN_VALUE;
            for (int seen = 0;
                    position != Integer.MIN_VALUE && seen < track.size() && track.start(position + seen) < to;
                    seen++) {
                int job = track.piece(position + seen).job();
                if (takesLong || Objects.requireNonNull(table.booking(job)).pieces().length <= MANY_PIECES) {
                    rebuild.take(job);
                }
            }
        }
    }

    private void changeJob(int job, @Nullable Booking booking, long radius) {
        Demand demand = instance.demandOf(job);
        int pinned = instance.count(instance.taskOf[job]) > 1 ? table.pinnedCore(instance.taskOf[job]) : -1;
        int core = booking != null ? booking.route().core() : pinned >= 0 ? pinned : randomCore(job);
        int other = pinned >= 0 ? pinned : randomCore(job);
        rebuild.take(job);
        if (booking != null && manner.reroutes.holds()) {
            boolean stays = demand.pinned || demand.nonpreemptive;
            Route route = changed(job, booking.route(), other, stays);
            rebuild.reroute(job, route, route.firstTicks() > 0 && random.nextInt(3) == 0);
        }
        if (manner.pushes.holds()) {
            rebuild.pushTo(job, someStart(job, other));
        }
        if (rebuild.keepsFlow && manner.takesFlow.holds()) {
            rebuild.takeFlow(job, rebuild.timing != Rebuild.Timing.LATE);
        }
        if (radius > 0) {
            boolean all = everywhere.holds();
            long reach = all ? radius : radius * Math.max(1, chip.cores / 3);
            long from = rebuild.centre - reach;
            long to = rebuild.centre + reach;
            if (booking == null && random.nextDouble() * space.window(job) < 8 * reach) {
                from = space.earliest()[job];
                to = space.latest()[job];
            }
            takeNear(from, to, all ? ALL : core, other);
            int turn = booking == null ? random.nextInt(3) : place.draw();
            rebuild.advance(job, turn == 0 ? 4.0 * instance.horizon : turn == 1 ? between(-2 * reach, 2 * reach) : 0);
        }
    }

    /** A start in the job's window: at random, or so that it meets a job next to it in a chain, or a piece on the cluster. */
    private long someStart(int job, int core) {
        long time = between(space.earliest()[job], space.latest()[job]);
        int cluster = chip.clusterOf[core];
        Track track = table.cores[random.nextInt(chip.firstCore[cluster], chip.firstCore[cluster + 1])];
        long length = table.end[job] - table.start[job];
        boolean afterInput = random.nextBoolean();
        int[] chained = (afterInput ? space.feeding() : space.fed())[instance.taskOf[job]];
        if (chained.length > 0 && random.nextBoolean()) {
            return nearest(afterInput ? table.end : table.start, chained[random.nextInt(chained.length)], time)
                    - (afterInput ? 0 : length);
        }
        return switch (track.isEmpty() ? 0 : random.nextInt(6)) {
            case 0 -> time;
            case 1 -> table.start[job] + between(-length, length + 1);
            case 2 -> track.start(track.after(time));
            case 3 -> track.start(track.after(time)) - length;
            case 4 -> track.end(track.after(time)) - length;
            default -> track.end(track.after(time) - 1);
        };
    }

    /** Of the times of a task's jobs over all passes, one of the two round a moment. */
    private long nearest(long[] times, int task, long moment) {
        int first = instance.firstJob[task];
        long shift = Math.floorDiv(moment - times[first], instance.horizon) * instance.horizon;
        int found = Arrays.binarySearch(times, first, instance.firstJob[task + 1], moment - shift);
        int job = (found >= 0 ? found : -found - 2) + random.nextInt(2);
        return job < instance.firstJob[task + 1] ? times[job] + shift : times[first] + shift + instance.horizon;
    }

    private int otherLevel(int core, int level) {
        return clockMoves.otherLevel(chip.clusterOf[core], level, false);
    }

    /** The route with one thing changed. */
    private Route changed(int job, Route route, int other, boolean stays) {
        int cluster = chip.clusterOf[route.core()];
        int otherLevel = chip.clusterOf[other] == cluster && !chip.shared[cluster]
                ? route.level()
                : rebuild.levelNear(other, table.start[job]);
        int level = rebuild.levelNear(route.core(), table.start[job]);
        level = chip.shared[cluster] ? level : route.level();
        long length = Math.min(instance.horizon, instance.demandOf(job).ticksOn(route.core(), level));
        Route plain = Route.on(route.core(), level, route.freedom());
        if (instance.demandOf(job).typical < 1 && random.nextInt(4) == 0) {
            // The typical part runs at some level, and the reserve at the top.
            int slow = chip.shared[cluster] || random.nextBoolean() ? level : otherLevel(route.core(), level);
            int second = stays || random.nextBoolean() ? route.core() : other;
            double ticks = Math.min(instance.horizon, instance.demandOf(job).paidTicks(route.core(), slow));
            return Route.on(route.core(), slow, route.freedom())
                    .then((long) Math.ceil(ticks), second, chip.highest[second]);
        }
        Change change = CHANGES[manner.change.draw()];
        if (route.firstTicks() > 0 && change.compareTo(Change.FIRST_PART) <= 0 && random.nextInt(4) > 0) {
            long step = (long) (Powers.of(length, random.nextDouble()) * (random.nextBoolean() ? 1 : -1));
            return route.then(Math.max(1, route.firstTicks() + step), route.secondCore(), route.secondLevel());
        }
        if (change == Change.LEVEL && !chip.shared[cluster]) {
            return Route.on(route.core(), otherLevel(route.core(), level), route.freedom());
        }
        if (change == Change.FREEDOM && !instance.demandOf(job).nonpreemptive) {
            return route.with(Route.Freedom.values()[random.nextInt(Route.Freedom.values().length)]);
        }
        if (change == Change.SECOND_PART && !(stays && chip.shared[cluster])) {
            boolean sameCore = stays || other == route.core() || (!chip.shared[cluster] && random.nextBoolean());
            Route second = sameCore
                    ? Route.on(route.core(), otherLevel(route.core(), level), route.freedom())
                    : Route.on(other, otherLevel, route.freedom());
            // A first part of one tick grows to hold its overhead, and so does only that at its level.
            long ticks = random.nextInt(8) == 0 ? 1 : between(1, length);
            return random.nextBoolean()
                    ? plain.then(ticks, second.core(), second.level())
                    : second.then(ticks, route.core(), level);
        }
        return Route.on(other, random.nextInt(3) == 0 ? otherLevel(other, otherLevel) : otherLevel, route.freedom());
    }

    /** Changes all jobs of a task alike, and may swap cores with another task. */
    private void changeTask(int sample, boolean onlyDelay) {
        int task = instance.taskOf[sample];
        Booking booking = table.booking(sample);
        int other = randomCore(sample);
        Demand demand = instance.demands[task];
        Route old = booking != null
                ? booking.route()
                : Route.on(other, rebuild.levelNear(other, table.start[sample]), Route.Freedom.PAUSES);
        Route route = booking == null || onlyDelay || random.nextInt(5) == 0
                ? old
                : changed(sample, old, other, demand.pinned || demand.nonpreemptive);
        boolean delayed = onlyDelay || random.nextInt(3) == 0;
        long delay = (random.nextInt(4) == 0 ? table.start[sample] : someStart(sample, route.core()))
                - instance.release[sample];
        double lead = random.nextInt(3) == 0 ? between(-space.window(sample), space.window(sample)) : 0;
        for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
            rebuild.reroute(job, route, false);
            rebuild.advance(job, lead);
            if (delayed) {
                rebuild.pushTo(job, instance.release[job] + delay);
            }
        }
        Track target = table.cores[route.core()];
        if (route.core() != old.core() && !target.isEmpty() && random.nextBoolean()) {
            int partner =
                    instance.taskOf[target.piece(random.nextInt(target.size())).job()];
            int to = random.nextInt(3) > 0 && instance.demands[partner].mayUse(old.core())
                    ? old.core()
                    : randomCore(instance.firstJob[partner]);
            Route back = Route.on(to, rebuild.levelNear(to, table.start[sample]), Route.Freedom.PAUSES);
            if (partner != task && random.nextDouble() * instance.count(partner) < USUAL_SIZE + instance.count(task)) {
                IntStream.range(instance.firstJob[partner], instance.firstJob[partner + 1])
                        .forEach(job -> rebuild.reroute(job, back, false));
            }
        }
        if (random.nextDouble() * instance.jobs < 4 * USUAL_SIZE) {
            rebuild.centre = instance.horizon / 2;
            rebuild.reach = Track.NEVER;
            rebuild.loyalty = Math.max(rebuild.loyalty, random.nextInt(4) > 0 ? 1 : 0);
            takeNear(0, instance.horizon, random.nextBoolean() ? ALL : route.core(), old.core());
        }
    }

    /** Makes a stretch of the table like the one some periods of the job's task away, so that a good pattern spreads. */
    private void copyStretch(int job, long radius) {
        int count = instance.count(instance.taskOf[job]);
        long period = instance.horizon / count;
        long shift = count > 1 ? period * random.nextInt(1, count) : 0;
        long from = instance.release[job];
        long to = from + Math.min(period, 8 * radius);
        rebuild.centre = (from + to) / 2;
        rebuild.timing = Rebuild.Timing.AS_BEFORE;
        rebuild.order = Rebuild.Order.BY_START;
        rebuild.loyalty = 1;
        rebuild.take(job);
        takeNear(from, to, ALL, ALL);
        clockMoves.copy(from, to, shift);
        for (Track track : table.cores) {
            for (int position = track.after(from + shift), seen = 0;
                    seen < track.size() && track.start(position) < to + shift;
                    position++, seen++) {
                Booking model = Objects.requireNonNull(
                        table.booking(track.piece(position).job()));
                int task = instance.taskOf[model.job()];
                long own = instance.horizon / instance.count(task);
                if (shift % own == 0) {
                    int twin = instance.firstJob[task]
                            + Math.floorMod(model.job() - instance.firstJob[task] - shift / own, instance.count(task));
                    rebuild.reroute(twin, model.route(), false);
                    rebuild.startFrom(twin, model.start() - instance.release[model.job()] + instance.release[twin]);
                    rebuild.advance(
                            twin,
                            4.0 * instance.horizon
                                    + table.start[twin]
                                    - instance.release[twin]
                                    - model.start()
                                    + instance.release[model.job()]);
                }
            }
        }
    }
}
