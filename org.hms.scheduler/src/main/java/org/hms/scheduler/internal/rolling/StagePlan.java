package org.hms.scheduler.internal.rolling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One stage's segments and clock settings, with what they cost. Changes are on trial until they are kept or undone. Only
 * the cores that a change touches are played again.
 */
final class StagePlan {
    /** A job changes cores at most twice in a stage. */
    static final int MOST_SEGMENTS = 3;

    /** One core's segments in order of their starts, and what came of playing them. */
    record Core(Segment[] segments, double cost, double lack, long leads, long gapStart, long gapEnd) {}

    /** All that defines a plan. The arrays are by job and by clock. */
    record Snapshot(Segment[][] ofJob, Setting[] settings) {}

    final Rates rates;
    final long start;
    final long end;
    final Entry[] jobs;
    private final CoreRun run;

    /** What it counts as if no slice starts at any of a clock's changes: a tenth of a core's work in the stage. */
    private final double unledChange;

    private final Segment[][] ofJob;
    private final Setting[] settings;
    private final Core[] cores;
    private final Segment[][] onCore;
    private final boolean[] stale;
    private final Core[] keptCores;
    private final Setting[] keptSettings;
    private final List<Segment[]> replaced = new ArrayList<>();

    StagePlan(Rates rates, long start, long end, Entry[] jobs, Snapshot first) {
        this.rates = rates;
        this.start = start;
        this.end = end;
        this.jobs = jobs;
        run = new CoreRun(rates, start, end, MOST_SEGMENTS * jobs.length);
        unledChange = rates.speeds.typicalPower() * (end - start) / 10;
        ofJob = new Segment[jobs.length][0];
        settings = first.settings.clone();
        keptSettings = settings.clone();
        cores = new Core[rates.chip.cores];
        keptCores = new Core[cores.length];
        onCore = new Segment[cores.length][0];
        stale = new boolean[cores.length];
        Arrays.fill(stale, true);
        restore(first);
    }

    Snapshot snapshot() {
        return new Snapshot(ofJob.clone(), settings.clone());
    }

    void restore(Snapshot snapshot) {
        Arrays.stream(snapshot.ofJob).forEach(this::set);
        IntStream.range(0, settings.length).forEach(clock -> set(clock, snapshot.settings[clock]));
        keep();
    }

    Segment[] of(Entry job) {
        return ofJob[job.index];
    }

    Setting setting(int clock) {
        return settings[clock];
    }

    Core core(int core) {
        if (stale[core]) {
            run.play(core, onCore[core], settings[rates.chip.clockOf[core]], null);
            cores[core] = new Core(onCore[core], run.cost, run.lack, run.leads, run.gapStart, run.gapEnd);
            stale[core] = false;
        }
        return cores[core];
    }

    /** Gives a job these segments. */
    void set(Segment[] segments) {
        Entry job = segments[0].job();
        Segment[] old = ofJob[job.index];
        replaced.add(old);
        ofJob[job.index] = segments;
        for (Segment segment : old) {
            if (indexOf(segment, segments) < 0) {
                remove(segment);
            }
        }
        for (Segment segment : segments) {
            if (indexOf(segment, old) < 0) {
                insert(segment);
            }
        }
    }

    private static int indexOf(Segment segment, Segment[] segments) {
        for (int index = 0; index < segments.length; index++) {
            Segment other = segments[index];
            if (other.job() == segment.job()
                    && other.from() == segment.from()
                    && other.core() == segment.core()
                    && other.to() == segment.to()
                    && other.work() == segment.work()
                    && other.migrates() == segment.migrates()) {
                return index;
            }
        }
        return -1;
    }

    private void remove(Segment segment) {
        Segment[] old = onCore[segment.core()];
        int index = indexOf(segment, old);
        Segment[] fewer = new Segment[old.length - 1];
        System.arraycopy(old, 0, fewer, 0, index);
        System.arraycopy(old, index + 1, fewer, index, fewer.length - index);
        onCore[segment.core()] = fewer;
        stale[segment.core()] = true;
    }

    /** Ties go by job, so that the order depends on the segments alone. */
    private void insert(Segment segment) {
        Segment[] old = onCore[segment.core()];
        Segment[] more = new Segment[old.length + 1];
        int index = old.length;
        for (;
                index > 0
                        && (old[index - 1].from() > segment.from()
                                || old[index - 1].from() == segment.from()
                                        && old[index - 1].job().index > segment.job().index);
                index--) {
            more[index] = old[index - 1];
        }
        System.arraycopy(old, 0, more, 0, index);
        more[index] = segment;
        onCore[segment.core()] = more;
        stale[segment.core()] = true;
    }

    void set(int clock, Setting setting) {
        settings[clock] = setting;
        for (int core : rates.chip.coresOfClock[clock]) {
            stale[core] = true;
        }
    }

    double cost() {
        double sum = 0;
        for (int core = 0; core < cores.length; core++) {
            sum += core(core).cost;
        }
        return sum;
    }

    /** The energy, and the work that is left at the linear program's prices. */
    double plainCost() {
        double[] sum = {cost()};
        play(new CoreRun.Listener() {
            @Override
            public void slice(Segment segment, long from, long to, int level) {}

            @Override
            public void left(Segment segment, double work) {
                sum[0] += work * segment.job().source.price() - segment.job().cost(work);
            }
        });
        return sum[0];
    }

    /** What is amiss, in watts times ticks; 0 if the plan is valid. */
    double lack() {
        double sum = 0;
        for (int core = 0; core < cores.length; core++) {
            sum += core(core).lack;
        }
        for (int clock = 0; clock < settings.length; clock++) {
            Setting setting = settings[clock];
            long changes =
                    (1L << setting.spans()) - (setting.changesAt(0) && setting.previous != Setting.UNKNOWN ? 1 : 2);
            sum += changes == 0 ? 0 : Long.bitCount(changes & ~led(clock)) * unledChange / Long.bitCount(changes);
        }
        return sum;
    }

    /** The spans whose pauses are where the table's rules put them, as bits. */
    long led(int clock) {
        long leads = rates.chip.switchTicks[rates.chip.clusterOfClock(clock)] == 0 ? -1 : 0;
        for (int core : rates.chip.coresOfClock[clock]) {
            leads |= core(core).leads;
        }
        return leads;
    }

    void keep() {
        for (int core = 0; core < cores.length; core++) {
            keptCores[core] = core(core);
        }
        System.arraycopy(settings, 0, keptSettings, 0, settings.length);
        replaced.clear();
    }

    void undo() {
        for (int index = replaced.size() - 1; index >= 0; index--) {
            Segment[] old = replaced.get(index);
            ofJob[old[0].job().index] = old;
        }
        replaced.clear();
        System.arraycopy(keptSettings, 0, settings, 0, settings.length);
        for (int core = 0; core < cores.length; core++) {
            cores[core] = keptCores[core];
            onCore[core] = keptCores[core].segments;
            stale[core] = false;
        }
    }

    /** Plays every core to a listener. */
    void play(CoreRun.Listener listener) {
        for (int core = 0; core < cores.length; core++) {
            run.play(core, onCore[core], settings[rates.chip.clockOf[core]], listener);
        }
    }
}
