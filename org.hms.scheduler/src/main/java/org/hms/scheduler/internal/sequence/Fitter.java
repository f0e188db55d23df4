package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;
import org.hms.scheduler.internal.instance.Threat;
import org.jspecify.annotations.Nullable;

/**
 * Fits one job into the free time of a {@link Timetable}, along a {@link Route}. The result keeps every rule but the
 * chains' bounds towards the jobs that are booked, and pays every overhead. Work is counted in whole numbers, so this is
 * exact. It takes one step for each piece that it passes on the job's cores.
 */
final class Fitter {
    private static final long FAILED = -1;
    private static final long DONE = -2;

    /** A job moves to another core only if that is free sooner by this many migrations. */
    private static final long WAIT_FOR_MIGRATIONS = 8;

    private final Timetable table;
    private final Instance instance;
    private final Chip chip;
    private final SearchSpace space;
    private final List<Piece> pieces = new ArrayList<>();

    /** The job at hand, and the bounds that the booked jobs put on it. */
    private int job;

    /** The interrupts that the booking in the making allows for. */
    private Threat threat = Threat.NONE;

    long earliestStart;
    long latestStart;
    long latestEnd;

    /** The ticks after its end that the jobs which are tied to it, and not yet booked, need before a change point. */
    private long tiedTicks;

    Fitter(Timetable table, SearchSpace space) {
        this.table = table;
        this.space = space;
        instance = table.instance;
        chip = instance.chip;
    }

    /** Turns to a job that is not booked. */
    void select(int selected) {
        job = selected;
        earliestStart = space.earliest()[job];
        latestEnd = space.latest()[job];
        keepTies();
        latestStart = Math.min(space.lastStart()[job], instance.release[job] + instance.horizon - 1);
        keep(instance.precedences.into[job], instance.precedences.outOf[job]);
        if (instance.demandOf(job).jitter != Demand.ANY_JITTER
                && !table.delays(instance.taskOf[job]).isEmpty()) {
            long jitter = instance.demandOf(job).jitter(Objects.requireNonNull(table.threat(instance.taskOf[job])));
            NavigableMap<Long, Integer> delays = table.delays(instance.taskOf[job]);
            earliestStart = Math.max(earliestStart, instance.startFrom(job, delays.lastKey() - jitter));
            latestStart = Math.min(latestStart, instance.startUntil(job, delays.firstKey() + jitter));
        }
    }

    /** Keeps the selected job after some jobs and before others, as far as those are booked. */
    void keep(Precedences.Edge[] into, Precedences.Edge[] outOf) {
        for (Precedences.Edge edge : into) {
            if (table.booking(edge.earlier()) != null) {
                earliestStart = Math.max(earliestStart, table.end[edge.earlier()] + edge.shift());
            }
        }
        for (Precedences.Edge edge : outOf) {
            if (table.booking(edge.later()) != null) {
                latestEnd = Math.min(latestEnd, table.start[edge.later()] - edge.shift());
            }
        }
        latestStart = Math.min(latestStart, latestEnd - 1);
    }

    /** Keeps the job between the same change points as the jobs that it is tied to. */
    private void keepTies() {
        tiedTicks = 0;
        if (instance.ties.into.length == 0) {
            return;
        }
        for (Precedences.Edge tie : instance.ties.into[job]) {
            if (table.booking(tie.earlier()) != null) {
                latestEnd =
                        Math.min(latestEnd, instance.cuts.after(table.start[tie.earlier()] + tie.shift() - tie.lag()));
            }
        }
        for (Precedences.Edge tie : instance.ties.outOf[job]) {
            if (table.booking(tie.later()) != null) {
                earliestStart =
                        Math.max(earliestStart, instance.cuts.before(table.end[tie.later()] - tie.shift() + tie.lag()));
            } else {
                tiedTicks = Math.max(
                        tiedTicks, tie.lag() + instance.demandOf(tie.later()).leastTicks());
                earliestStart = Math.max(
                        earliestStart,
                        instance.cuts.before(space.earliest()[tie.later()] + 1 - tie.shift() + tie.lag()));
            }
        }
    }

    boolean mayUse(int core) {
        int pinned = table.pinnedCore(instance.taskOf[job]);
        Threat allowed = table.threat(instance.taskOf[job]);
        return (pinned >= 0 ? pinned == core : instance.demandOf(job).mayUse(core))
                && instance.demandOf(job).level(core, 0) >= 0
                && (allowed == null || allowed.covers(chip.threat[core]));
    }

    /** The interrupts that the task's booked jobs allow for. Its first job decides: it allows for those that it may meet on its route. */
    private Threat threat(Route route) {
        Demand demand = instance.demandOf(job);
        Threat booked = table.threat(instance.taskOf[job]);
        if (booked != null || demand.everyThreat == Threat.NONE) {
            return booked != null ? booked : Threat.NONE;
        }
        Threat first = chip.threat[route.core()];
        Threat second = chip.threat[route.secondCore()];
        boolean mayMeetMore = route.freedom() == Route.Freedom.ANY_CLUSTER
                || route.freedom() == Route.Freedom.ANY_CORE
                        && IntStream.range(0, chip.cores)
                                .anyMatch(core -> chip.threat[core] != Threat.NONE
                                        && (chip.clusterOf[core] == chip.clusterOf[route.core()]
                                                || chip.clusterOf[core] == chip.clusterOf[route.secondCore()]));
        return mayMeetMore
                ? demand.everyThreat
                : first.covers(second) ? first : second.covers(first) ? second : demand.everyThreat;
    }

    /** Whether a booking in free time, of a job that has none, keeps its rules. This selects the job. */
    boolean admits(Booking booking) {
        select(booking.job());
        Demand demand = instance.demandOf(job);
        pieces.clear();
        pieces.addAll(List.of(booking.pieces()));
        Piece first = pieces.get(0);
        boolean stays = pieces.stream().allMatch(piece -> piece.core() == first.core());
        boolean unbroken = stays
                && pieces.stream()
                                .mapToLong(piece -> piece.end() - piece.start())
                                .sum()
                        == booking.end() - booking.start();
        return booking.start() >= earliestStart
                && booking.start() <= latestStart
                && booking.end() <= latestEnd
                && (!demand.pinned || (stays && mayUse(first.core())))
                && (!demand.nonpreemptive || unbroken)
                && pieces.stream()
                        .allMatch(piece -> demand.level(piece.core(), piece.level()) == piece.level()
                                && instance.cuts.openFrom(piece.core(), piece.start()) == piece.start()
                                && keepsClock(piece))
                && Objects.requireNonNullElse(table.threat(instance.taskOf[job]), booking.threat()) == booking.threat()
                && demand.jitter(booking.threat()) >= 0
                && demand.mayUse(first.core())
                && resourcesFreeFrom(demand) == DONE;
    }

    private boolean keepsClock(Piece piece) {
        int cluster = chip.clusterOf[piece.core()];
        ClockPlan clock = table.clock(cluster);
        int stay = clock.stayAt(piece.start());
        return !chip.shared[cluster] || clock.level(stay) == piece.level() && clock.end(stay) >= piece.end();
    }

    /** The earliest booking that starts at the time or later. */
    @Nullable
    Booking earliest(Route route, long from) {
        Demand demand = instance.demandOf(job);
        boolean stays = demand.pinned || demand.nonpreemptive;
        if (!mayUse(route.core()) || !mayUse(route.secondCore()) || (stays && route.secondCore() != route.core())) {
            return null;
        }
        Route.Freedom most = demand.nonpreemptive
                ? Route.Freedom.UNBROKEN
                : stays ? Route.Freedom.PAUSES : Route.Freedom.ANY_CLUSTER;
        Route allowed = route.freedom().compareTo(most) > 0 ? route.with(most) : route;
        if (route.firstTicks() > 0
                && route.secondCore() == route.core()
                && (chip.shared[chip.clusterOf[route.core()]]
                        || demand.level(route.core(), route.level())
                                == demand.level(route.core(), route.secondLevel()))) {
            allowed = Route.on(route.core(), route.level(), allowed.freedom());
        }
        threat = threat(allowed);
        long time = demand.jitter(threat) < 0 ? FAILED : Math.max(from, earliestStart);
        while (time >= 0 && time <= latestStart) {
            time = walk(allowed, time);
            time = time == DONE ? resourcesFreeFrom(demand) : time;
        }
        return time == DONE ? Booking.of(instance, allowed, pieces, threat) : null;
    }

    /** A booking that ends by the time, and about as late as it can. */
    @Nullable
    Booking latest(Route route, long until) {
        if (!mayUse(route.core()) || !mayUse(route.secondCore())) {
            return null;
        }
        long kept = latestEnd;
        latestEnd = Math.min(latestEnd, until);
        long from = Math.min(latestStart, startToEndBy(route));
        // Switches, resources and a second part make the estimate too late.
        long step = Math.max(1, chip.ticks(chip.switchTime[chip.clusterOf[route.core()]]));
        Booking booking = earliest(route, from);
        for (; booking == null && from > earliestStart; step *= 8) {
            from -= step;
            booking = earliest(route, from);
        }
        latestEnd = kept;
        return booking;
    }

    private long startToEndBy(Route route) {
        Demand demand = instance.demandOf(job);
        int cluster = chip.clusterOf[route.core()];
        Track track = table.cores[route.core()];
        ClockPlan clock = table.clock(cluster);
        boolean unbroken = demand.nonpreemptive || route.freedom() == Route.Freedom.UNBROKEN;
        long alone = Math.min(instance.horizon, demand.ticksOn(route.core(), route.level()));
        long work = demand.work
                + threat(route).taken(alone) * demand.rate[cluster][demand.level(route.core(), route.level())];
        long left = work;
        long time = latestEnd;
        int position = track.after(time - 1);
        while (time > earliestStart) {
            table.effort++;
            if (track.start(position) < time) {
                time = track.start(position);
                left = unbroken ? work : left;
            } else if (track.end(position - 1) >= time) {
                position--;
            } else {
                int stay = clock.stayAt(time - 1);
                int level = chip.shared[cluster] ? clock.level(stay) : demand.level(route.core(), route.level());
                long from = Math.max(track.end(position - 1), clock.start(stay));
                boolean switches = !chip.shared[cluster]
                        && !track.isEmpty()
                        && track.piece(position - 1).level() != level;
                long overhead = chip.dispatch + (switches ? chip.switchTime[cluster] : 0);
                long needed = demand.ticks(cluster, level, left, overhead);
                if (time - needed >= Math.max(from, earliestStart) || from <= earliestStart) {
                    return Math.max(earliestStart, time - needed);
                }
                left -= Math.max(0, (time - from) * chip.subticks - overhead) * demand.rate[cluster][level];
                time = from;
            }
        }
        return earliestStart;
    }

    /** {@link #DONE}, or the change point in the way, or the time at which the first job in the way lets go of a resource or device. */
    private long resourcesFreeFrom(Demand demand) {
        long cut = instance.cuts.after(pieces.get(0).start());
        if (cut < pieces.get(pieces.size() - 1).end() + tiedTicks) {
            return cut;
        }
        for (Demand.Hold hold : demand.holds) {
            long until = pieces.get(pieces.size() - 1).end() + hold.tail();
            if (until - pieces.get(0).start() > instance.horizon) {
                return FAILED;
            }
            Track track = table.resources[hold.resource()];
            int next = track.after(pieces.get(0).start());
            if (track.start(next) < until) {
                return track.end(next);
            }
        }
        return DONE;
    }

    /** Lays the pieces out from a time on. Returns {@link #DONE}, {@link #FAILED}, or a later time to start again from. */
    private long walk(Route route, long from) {
        Demand demand = instance.demandOf(job);
        boolean unbroken = route.freedom() == Route.Freedom.UNBROKEN;
        pieces.clear();
        Piece last = null;
        long left = demand.work;
        long fastest = 0;
        long firstLeft = route.firstTicks() > 0 ? route.firstTicks() : Track.NEVER;
        long time = from;
        int trackCore = -1;
        int next = 0;
        // A slice that started a whole pass after its release would count as the next pass's.
        while (time < Math.min(latestEnd, instance.release[job] + instance.horizon)
                && (last != null || time <= latestStart)) {
            table.effort++;
            int home = firstLeft > 0 ? route.core() : route.secondCore();
            int core = route.freedom().compareTo(Route.Freedom.PAUSES) <= 0
                    ? home
                    : firstFreeCore(route, home, last, time);
            long cut = instance.cuts.after(last == null ? time : pieces.get(0).start());
            long open = instance.cuts.openFrom(core, time);
            if (time >= cut) {
                return cut;
            }
            if (open > time) {
                time = open;
                continue;
            }
            Track track = table.cores[core];
            next = core == trackCore ? next : track.after(time);
            trackCore = core;
            while (track.end(next) <= time) {
                next++;
            }
            if (track.start(next) <= time) {
                if (unbroken && last != null) {
                    return core == route.core() ? track.end(next) : from + track.end(next) - time;
                }
                time = track.end(next);
                continue;
            }
            int cluster = chip.clusterOf[core];
            long until = Math.min(track.start(next), Math.min(latestEnd, table.endOfPass(time)));
            int level;
            long settling;
            if (chip.shared[cluster]) {
                ClockPlan clock = table.clock(cluster);
                int stay = clock.stayAt(time);
                level = clock.level(stay);
                until = Math.min(until, clock.end(stay));
                boolean paid = last != null
                        && chip.clusterOf[last.core()] == cluster
                        && last.start() >= clock.start(stay)
                        && (time - last.start()) * chip.subticks >= chip.switchTime[cluster];
                settling = paid ? 0 : table.settling(cluster, stay, time);
            } else {
                level = demand.level(
                        core,
                        cluster != chip.clusterOf[home]
                                ? chip.top(cluster)
                                : firstLeft > 0 ? route.level() : route.secondLevel());
                settling = chip.switchTime[cluster] > 0 && levelBefore(route, core, next, level) != level
                        ? chip.switchTime[cluster]
                        : 0;
            }
            long rate = demand.rate[cluster][level];
            if (rate == 0) {
                // The shared clock is not at a level that the task needs.
                if (unbroken && last != null) {
                    return until;
                }
                time = until;
                continue;
            }
            boolean moved = last != null && last.core() != core;
            boolean goesOn = last != null && !moved && last.end() == time;
            long overhead = settling + (goesOn ? 0 : chip.dispatch) + (moved ? chip.migration : 0);
            long room = until - time;
            long needed = threat == Threat.NONE
                    ? demand.ticks(cluster, level, left, overhead)
                    : demand.ticks(
                            cluster,
                            level,
                            left,
                            overhead,
                            threat,
                            last == null ? 0 : time - pieces.get(0).start(),
                            Math.max(fastest, rate),
                            room);
            if (unbroken && last == null && route.firstTicks() == 0 && needed > room && until == track.start(next)) {
                time = track.end(next);
                continue;
            }
            long length =
                    Math.min(needed, firstLeft > 0 ? Math.min(room, Math.max(firstLeft, chip.ticks(overhead))) : room);
            // A piece that the free time cuts short must do more than its overhead costs, unless the job goes straight
            // on.
            long leastUseful = length == room && length < needed && until == track.start(next) ? overhead : 0;
            if (length * chip.subticks < overhead + leastUseful) {
                if (unbroken && last != null) {
                    return Math.max(from + 1, Math.min(until, pieces.get(0).start() + chip.ticks(overhead)));
                }
                time = until;
                continue;
            }
            last = new Piece(job, core, level, time, time + length, settling);
            pieces.add(last);
            if (length == needed) {
                return last.end() - pieces.get(0).start() <= instance.horizon ? DONE : FAILED;
            }
            left -= (length * chip.subticks - overhead) * rate;
            fastest = Math.max(fastest, rate);
            firstLeft -= length;
            time += length;
        }
        return FAILED;
    }

    /** The level that a core with its own clock has before a position, counting the job's own pieces. */
    private int levelBefore(Route route, int core, int position, int level) {
        Track track = table.cores[core];
        for (int index = pieces.size() - 1; index >= 0 && pieces.get(index).end() > track.end(position - 1); index--) {
            if (pieces.get(index).core() == core) {
                return pieces.get(index).level();
            }
        }
        if (track.isEmpty()) {
            return route.firstTicks() > 0 && route.secondCore() == core
                    ? instance.demandOf(job).level(core, route.secondLevel())
                    : level;
        }
        return track.piece(position - 1).level();
    }

    /** The core that is free first, and of those for longest. The job's last core gets a head start. */
    private int firstFreeCore(Route route, int home, @Nullable Piece last, long time) {
        boolean anywhere = route.freedom() == Route.Freedom.ANY_CLUSTER;
        int cluster = chip.clusterOf[home];
        int best = home;
        long bestFree = Track.NEVER;
        long bestUntil = 0;
        for (int core = anywhere ? 0 : chip.firstCore[cluster];
                core < (anywhere ? chip.cores : chip.firstCore[cluster + 1]);
                core++) {
            Track track = table.cores[core];
            int next = track.after(time);
            long free = time;
            while (track.start(next) <= free && free < latestEnd) {
                free = track.end(next++);
                table.effort++;
            }
            table.effort++;
            boolean favoured = core == (last == null ? home : last.core());
            long rank = 4 * (free + (favoured || last == null ? 0 : WAIT_FOR_MIGRATIONS * chip.ticks(chip.migration)))
                    + (chip.clusterOf[core] == cluster ? 0 : 2)
                    + (favoured ? 0 : 1);
            if (mayUse(core)
                    && threat.covers(chip.threat[core])
                    && (rank < bestFree || (rank == bestFree && track.start(next) > bestUntil))) {
                best = core;
                bestFree = rank;
                bestUntil = track.start(next);
            }
        }
        return best;
    }
}
