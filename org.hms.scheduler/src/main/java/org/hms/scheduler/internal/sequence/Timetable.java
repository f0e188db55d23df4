package org.hms.scheduler.internal.sequence;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Threat;
import org.hms.scheduler.model.Feature;
import org.jspecify.annotations.Nullable;

/**
 * A table in the making: the jobs that are booked so far, what they occupy, and their energy with the best sleeps.
 * Booking or removing a piece takes a few look-ups on its cluster's cores. Changes since {@link #keep} can be undone.
 */
final class Timetable {
    /** All that makes up a table. It shares nothing that changes. */
    record Snapshot(@Nullable Booking[] bookings, ClockPlan[] clocks, double energy) {}

    final Instance instance;
    final Track[] cores;
    final Track[] resources;

    /** By job: its times if it is booked, else those that it last had, or the earliest possible. */
    final long[] start;

    final long[] end;

    /** Counts the steps taken, as a measure of time that is the same on every machine. */
    long effort;

    private final Chip chip;
    private final @Nullable Booking[] bookings;
    private final ClockPlan[] clocks;
    private final SleepSavings savings;

    /** The cores in a typical pass; the same tracks if the system has no typical times. */
    private final Track[] busy;

    /** By task, the interrupts that its booked jobs allow for. */
    private final Threat[] threats;

    private final int[] booked;
    private final int[] lastCore;

    /** By task with a limit on its jitter: how many booked jobs have each delay. */
    private final Map<Integer, NavigableMap<Long, Integer>> delays = new HashMap<>();

    private double energy;
    private int pieces;
    private int unbooked;

    /** The jobs changed since the last {@link #keep}, with what they had then. */
    private final int[] changed;

    private final boolean[] isChanged;
    private final @Nullable Booking[] kept;
    private final ClockPlan[] keptClocks;
    private double keptEnergy;
    private int changes;

    /** An empty table, with every shared clock as high as it may be. */
    Timetable(Instance instance) {
        this.instance = instance;
        chip = instance.chip;
        cores = Stream.generate(() -> new Track(instance.horizon))
                .limit(chip.cores)
                .toArray(Track[]::new);
        resources = Stream.generate(() -> new Track(instance.horizon))
                .limit(instance.resources.size())
                .toArray(Track[]::new);
        clocks = IntStream.range(0, chip.clusters)
                .mapToObj(cluster -> ClockPlan.constant(instance.horizon, chip.highest[chip.firstCore[cluster]]))
                .toArray(ClockPlan[]::new);
        keptClocks = clocks.clone();
        busy = instance.system.has(Feature.TYPICAL_TIMES) && chip.canSleep()
                ? Stream.generate(() -> new Track(instance.horizon))
                        .limit(chip.cores)
                        .toArray(Track[]::new)
                : cores;
        threats = new Threat[instance.tasks()];
        savings = new SleepSavings(instance, busy, resources);
        energy = -savings.whenEmpty();
        keptEnergy = energy;
        bookings = new Booking[instance.jobs];
        kept = new Booking[instance.jobs];
        changed = new int[instance.jobs];
        isChanged = new boolean[instance.jobs];
        start = instance.release.clone();
        end = IntStream.range(0, instance.jobs).mapToLong(job -> start[job] + 1).toArray();
        booked = new int[instance.tasks()];
        lastCore = new int[instance.tasks()];
        unbooked = instance.jobs;
    }

    @Nullable
    Booking booking(int job) {
        return bookings[job];
    }

    /** What the job had at the last {@link #keep}. */
    @Nullable
    Booking keptBooking(int job) {
        return isChanged[job] ? kept[job] : bookings[job];
    }

    int changes() {
        return changes;
    }

    int changedJob(int index) {
        return changed[index];
    }

    /** In watts times ticks above a platform that is awake and idle. */
    double energy() {
        return energy;
    }

    int unbooked() {
        return unbooked;
    }

    /** The pieces and the changes of shared clocks. */
    int size() {
        int size = pieces;
        for (ClockPlan clock : clocks) {
            size += clock.changes();
        }
        return size;
    }

    ClockPlan clock(int cluster) {
        return clocks[cluster];
    }

    /** The caller removes the jobs that ran at another level. A clock that interrupts fix stays as it is. */
    void setClock(int cluster, ClockPlan plan) {
        clocks[cluster] = chip.isFixed(cluster) ? clocks[cluster] : plan;
    }

    /** The interrupts that the task's jobs allow for, if it has one booked. */
    @Nullable
    Threat threat(int task) {
        return booked[task] > 0 ? threats[task] : null;
    }

    /** The core of a pinned task that has a job booked, else -1. */
    int pinnedCore(int task) {
        return instance.demands[task].pinned && booked[task] > 0 ? lastCore[task] : -1;
    }

    /** The delays of the booked jobs of a task that has a limit on its jitter. */
    NavigableMap<Long, Integer> delays(int task) {
        return delays.computeIfAbsent(task, key -> new TreeMap<>());
    }

    void book(Booking booking) {
        note(booking.job());
        insert(booking);
    }

    void remove(int job) {
        Booking booking = bookings[job];
        if (booking != null) {
            note(job);
            extract(booking);
        }
    }

    /** What booking would add to the energy. */
    double cost(Booking booking) {
        if (!savings.areAny()) {
            return booking.energy();
        }
        if (booking.pieces().length == 1
                && !(savings.heedsHolds() && instance.demandOf(booking.job()).holds.length > 0)) {
            effort++;
            return booking.energy() - savings.change(booking.pieces()[0]);
        }
        double before = energy;
        insert(booking);
        double cost = energy - before;
        extract(booking);
        energy = before;
        return cost;
    }

    private void note(int job) {
        if (!isChanged[job]) {
            isChanged[job] = true;
            kept[job] = bookings[job];
            changed[changes++] = job;
        }
    }

    private void insert(Booking booking) {
        int job = booking.job();
        for (Piece piece : booking.pieces()) {
            energy -= savings.change(piece);
            cores[piece.core()].add(piece.start(), piece.end(), piece);
            if (busy != cores && piece.busyUntil() > piece.start()) {
                busy[piece.core()].add(piece.start(), piece.busyUntil(), piece);
            }
        }
        threats[instance.taskOf[job]] = booking.threat();
        bookings[job] = booking;
        start[job] = booking.start();
        end[job] = booking.end();
        lastCore[instance.taskOf[job]] = booking.pieces()[0].core();
        count(booking, 1);
    }

    private void extract(Booking booking) {
        for (Piece piece : booking.pieces()) {
            cores[piece.core()].remove(piece.start());
            if (busy != cores && piece.busyUntil() > piece.start()) {
                busy[piece.core()].remove(piece.start());
            }
            energy += savings.change(piece);
        }
        bookings[booking.job()] = null;
        count(booking, -1);
    }

    private void count(Booking booking, int sign) {
        int job = booking.job();
        int task = instance.taskOf[job];
        Demand demand = instance.demands[task];
        energy += sign * booking.energy();
        pieces += sign * booking.pieces().length;
        unbooked -= sign;
        booked[task] += sign;
        effort += booking.pieces().length + savings.takeEffort() + cores[booking.pieces()[0].core()].takeEffort();
        if (demand.jitter != Demand.ANY_JITTER) {
            delays(task)
                    .merge(
                            instance.delay(job, booking.start()),
                            sign,
                            (had, more) -> had + more == 0 ? null : had + more);
        }
        for (Demand.Hold hold : demand.holds) {
            long until = booking.end() + hold.tail();
            energy += savings.near(booking.start(), until);
            for (long from = booking.start(); from < until; from = endOfPass(from)) {
                if (sign > 0) {
                    resources[hold.resource()].add(from, Math.min(until, endOfPass(from)), booking.pieces()[0]);
                } else {
                    resources[hold.resource()].remove(from);
                }
            }
            energy -= savings.near(booking.start(), until);
        }
    }

    /** The end of the pass that holds a time of 0 or more. */
    long endOfPass(long time) {
        return time < instance.horizon ? instance.horizon : (time / instance.horizon + 1) * instance.horizon;
    }

    void keep() {
        for (int index = 0; index < changes; index++) {
            isChanged[changed[index]] = false;
        }
        changes = 0;
        System.arraycopy(clocks, 0, keptClocks, 0, clocks.length);
        keptEnergy = energy;
    }

    void undo() {
        for (int index = 0; index < changes; index++) {
            Booking booking = bookings[changed[index]];
            if (booking != null) {
                extract(booking);
            }
        }
        for (int index = 0; index < changes; index++) {
            Booking booking = kept[changed[index]];
            if (booking != null) {
                insert(booking);
            }
        }
        System.arraycopy(keptClocks, 0, clocks, 0, clocks.length);
        energy = keptEnergy;
        keep();
    }

    /** The table as it was at the last {@link #keep}. */
    Snapshot snapshot() {
        @Nullable Booking[] copy = bookings.clone();
        for (int index = 0; index < changes; index++) {
            copy[changed[index]] = kept[changed[index]];
        }
        return new Snapshot(copy, keptClocks.clone(), keptEnergy);
    }

    static Timetable of(Instance instance, Snapshot snapshot) {
        Timetable table = new Timetable(instance);
        System.arraycopy(snapshot.clocks, 0, table.clocks, 0, table.clocks.length);
        for (Booking booking : snapshot.bookings) {
            if (booking != null) {
                table.insert(booking);
            }
        }
        table.keep();
        return table;
    }

    /** The subticks that a piece on a shared clock waits if it starts at a time: what is left of its stay's switch. */
    long settling(int cluster, int stay, long time) {
        if (clocks[cluster].isConstant() || chip.switchTime[cluster] == 0) {
            return 0;
        }
        long first = Math.max(clocks[cluster].start(stay), firstStart(cluster, clocks[cluster].start(stay)));
        return time <= first
                ? chip.switchTime[cluster]
                : Math.max(0, chip.switchTime[cluster] - (time - first) * chip.subticks);
    }

    /** The first start of a piece on the cluster from the start of a stay on. */
    long firstStart(int cluster, long from) {
        long first = Track.NEVER;
        for (int core = chip.firstCore[cluster]; core < chip.firstCore[cluster + 1]; core++) {
            first = Math.min(first, cores[core].start(cores[core].after(from)));
        }
        return first;
    }
}
