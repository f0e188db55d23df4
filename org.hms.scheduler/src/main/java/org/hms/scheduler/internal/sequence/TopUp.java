package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.jspecify.annotations.Nullable;

/**
 * Gives jobs the work that they lack with few changes to a full table, by a random ejection chain (Glover). A job {@link Claims claims} a
 * little more time, mostly next to a piece of its own. If another job had that time, it is the next to claim some.
 */
final class TopUp {
    /** A chain of more claims is given up. */
    private static final int MOST_CLAIMS = 24;

    /** A shared clock is raised instead of about one in so many claims. */
    private static final int CLAIMS_PER_RAISE = 12;

    /** The search for free time passes so many pieces. */
    private static final int MOST_PASSED = 40;

    /** The length of a claim is corrected so often, since overheads and interrupts depend on it. */
    private static final int CORRECTIONS = 3;

    /** Time that a job may claim: from an edge, forwards or backwards. */
    private record Opening(int core, int level, long edge, boolean forwards) {}

    private final SearchSpace space;
    private final Timetable table;
    private final Instance instance;
    private final Chip chip;
    private final SplittableRandom random;
    private final Claims claims;
    private final SwitchAudit audit;

    /** The jobs that have claimed time in this chain, and so give none. */
    private final Set<Integer> served = new HashSet<>();

    TopUp(SearchSpace space, Timetable table, SplittableRandom random) {
        this.space = space;
        this.table = table;
        this.random = random;
        instance = table.instance;
        chip = instance.chip;
        claims = new Claims(space, table);
        audit = new SwitchAudit(table);
    }

    /** One try for a job that lacks work or a booking. Returns whether the table is sound. If not, undo it. */
    boolean complete(int job) {
        claims.shortened.clear();
        served.clear();
        claims.shortened.add(job);
        return settle();
    }

    /** The same after the job has got back a booking that it once had. */
    boolean restore(Booking booking) {
        claims.shortened.clear();
        served.clear();
        served.add(booking.job());
        if (!booking.hasWork(instance)) {
            claims.shortened.add(booking.job());
        }
        return claims.book(booking) && settle();
    }

    private boolean settle() {
        for (int claim = 0; !claims.shortened.isEmpty(); ) {
            int job = claims.shortened.getFirst();
            if (lacking(job, table.booking(job)) <= 0) {
                claims.shortened.removeFirst();
                continue;
            }
            served.add(job);
            if (claim++ == MOST_CLAIMS || !(random.nextInt(CLAIMS_PER_RAISE) == 0 ? raiseClock(job) : claim(job))) {
                return false;
            }
        }
        List<Integer> underpaid = new ArrayList<>();
        audit.findNearChanges(underpaid::add);
        return underpaid.isEmpty();
    }

    /** Returns whether the table is sound. The job may have gained nothing. */
    private boolean claim(int job) {
        Opening opening = random.nextInt(3) > 0 || instance.demandOf(job).nonpreemptive ? nextToOwn(job) : null;
        Booking longer = longer(job, opening != null ? opening : elsewhere(job));
        return longer == null || claims.book(longer);
    }

    /** The same by a shared clock that runs faster for a part of one of the job's pieces. Next to a faster stay, that needs no further switch. */
    private boolean raiseClock(int job) {
        Booking own = table.booking(job);
        if (own == null) {
            return true;
        }
        Opening end = outwards(own, random.nextInt(2 * own.pieces().length));
        int cluster = chip.clusterOf[end.core];
        int next = table.clock(cluster).levelAt(end.forwards ? end.edge : end.edge - 1);
        int level = next > end.level ? next : end.level + 1 + random.nextInt(2);
        long[] rate = instance.demandOf(job).rate[cluster];
        if (!chip.shared[cluster]
                || chip.isFixed(cluster)
                || level > chip.highest[end.core]
                || rate[level] <= rate[end.level]) {
            return true;
        }
        double work = lacking(job, own) + (next > end.level ? 0 : 2.0 * chip.switchTime[cluster] * rate[level]);
        long length = (long) Math.min(
                own.end() - own.start(),
                Math.ceil(work * (1 + random.nextDouble()) / (rate[level] - rate[end.level]) / chip.subticks));
        long from = end.forwards ? end.edge - length : end.edge;
        return claims.setClock(cluster, from, from + length, level);
    }

    private double lacking(int job, @Nullable Booking booking) {
        table.effort += booking == null ? 1 : booking.pieces().length;
        return booking == null ? instance.demandOf(job).work : booking.lacking(instance);
    }

    /** At an end of one of its pieces: outwards, or inwards on a faster core or level. It mostly looks for free time. */
    private @Nullable Opening nextToOwn(int job) {
        Booking booking = table.booking(job);
        if (booking == null) {
            return null;
        }
        int ends = 2 * booking.pieces().length;
        int end = random.nextInt(ends);
        for (int left = random.nextInt(4) > 0 ? ends : 0; left > 0 && !isFree(outwards(booking, end)); left--) {
            end = (end + 1) % ends;
        }
        Opening outwards = outwards(booking, end);
        if (random.nextInt(4) > 0) {
            return outwards;
        }
        int core = random.nextBoolean() ? outwards.core : someCore(job);
        int level = core == outwards.core ? outwards.level + 1 + random.nextInt(2) : levelBefore(core, outwards.edge);
        return new Opening(core, level, outwards.edge, !outwards.forwards);
    }

    private static Opening outwards(Booking booking, int end) {
        Piece piece = booking.pieces()[end / 2];
        return new Opening(piece.core(), piece.level(), end % 2 == 0 ? piece.start() : piece.end(), end % 2 == 1);
    }

    private boolean isFree(Opening opening) {
        Track track = table.cores[opening.core];
        long time = opening.forwards ? opening.edge : opening.edge - 1;
        table.effort++;
        return track.start(track.after(time)) > time;
    }

    /** At an end of a piece or of a gap anywhere in the job's window. It mostly looks for a gap. */
    private Opening elsewhere(int job) {
        int core = someCore(job);
        Track track = table.cores[core];
        long time = random.nextLong(space.earliest()[job], until(job));
        int next = track.after(time);
        for (int left = random.nextInt(3) > 0 ? MOST_PASSED : 0;
                left > 0 && track.start(next) <= time && track.end(next) < until(job);
                left--) {
            table.effort++;
            time = track.end(next++);
        }
        boolean free = track.start(next) > time;
        boolean forwards = random.nextBoolean();
        long edge = forwards
                ? Math.max(space.earliest()[job], free ? track.end(next - 1) : track.start(next))
                : Math.min(until(job), free ? track.start(next) : track.end(next));
        Booking own = table.booking(job);
        if (free && own != null && random.nextBoolean()) {
            edge = forwards ? Math.max(edge, own.end()) : Math.min(edge, own.start());
        }
        return new Opening(core, levelBefore(core, forwards ? edge + 1 : edge), edge, forwards);
    }

    private int someCore(int job) {
        Booking own = table.booking(job);
        int pinned = table.pinnedCore(instance.taskOf[job]);
        return pinned >= 0
                ? pinned
                : own != null && random.nextInt(3) == 0
                        ? own.pieces()[random.nextInt(own.pieces().length)].core()
                        : random.nextInt(chip.cores);
    }

    /** The level of the last piece that starts before a time, which needs no switch; any on an empty core. */
    private int levelBefore(int core, long time) {
        Track track = table.cores[core];
        int next = track.after(time);
        return track.isEmpty()
                ? random.nextInt(chip.highest[core] + 1)
                : track.piece(track.start(next) < time ? next : next - 1).level();
    }

    /** A slice that started a whole pass after its release would count as the next pass's. */
    private long until(int job) {
        return Math.min(space.latest()[job], instance.release[job] + instance.horizon);
    }

    /** The job's booking with as much of the opening as it needs, or with all. Null if that gains nothing. */
    private @Nullable Booking longer(int job, Opening opening) {
        Demand demand = instance.demandOf(job);
        int core = opening.core;
        int cluster = chip.clusterOf[core];
        long first = opening.forwards ? opening.edge : opening.edge - 1;
        long room = room(job, opening, first);
        if (room <= 0 || !demand.mayUse(core) || !claims.threat(job).covers(chip.threat[core])) {
            return null;
        }
        int level = chip.shared[cluster]
                ? table.clock(cluster).levelAt(first)
                : demand.level(core, Math.min(opening.level, chip.highest[core]));
        double perTick = (double) (level < 0 ? 0 : demand.rate[cluster][level] - ownRate(job, first)) * chip.subticks;
        double before = lacking(job, table.booking(job));
        Booking longer = null;
        double lack = before;
        // The overheads that a new piece may have.
        long length = chip.ticks(chip.dispatch + chip.migration + chip.switchTime[cluster]);
        for (int turn = 0;
                perTick > 0 && turn <= CORRECTIONS && (turn == 0 || lack > 0 && length < room || lack <= -perTick);
                turn++) {
            length = (long) Math.max(1, Math.min(room, length + Math.ceil(lack / perTick)));
            long start = opening.forwards ? opening.edge : opening.edge - length;
            long settling = chip.shared[cluster]
                    ? table.settling(cluster, table.clock(cluster).stayAt(start), start)
                    : levelBefore(core, start) == level ? 0 : chip.switchTime[cluster];
            longer = claims.with(new Piece(job, core, level, start, start + length, settling));
            lack = lacking(job, longer);
        }
        return lack < before ? longer : null;
    }

    /** The ticks up to the end of the gap or piece at a time, of the job's window, of the pass and of the clock's stay. */
    private long room(int job, Opening opening, long time) {
        Track track = table.cores[opening.core];
        int next = track.after(time);
        boolean free = track.start(next) > time;
        if (time < space.earliest()[job]
                || time >= until(job)
                || !free
                        && track.piece(next).job() != job
                        && served.contains(track.piece(next).job())) {
            return 0;
        }
        ClockPlan clock = table.clock(chip.clusterOf[opening.core]);
        int stay = clock.stayAt(time);
        long from = Math.max(
                Math.max(space.earliest()[job], table.endOfPass(time) - instance.horizon),
                Math.max(clock.start(stay), free ? track.end(next - 1) : track.start(next)));
        long to = Math.min(
                Math.min(until(job), table.endOfPass(time)),
                Math.min(clock.end(stay), free ? track.start(next) : track.end(next)));
        return opening.forwards ? to - opening.edge : opening.edge - from;
    }

    /** The work that the job does in a subtick at a time, which it gives up for the claim. */
    private long ownRate(int job, long time) {
        Booking own = table.booking(job);
        for (int index = 0; own != null && index < own.pieces().length; index++) {
            Piece piece = own.pieces()[index];
            if (piece.start() <= time && time < piece.end()) {
                return instance.demandOf(job).rate[chip.clusterOf[piece.core()]][piece.level()];
            }
        }
        return 0;
    }
}
