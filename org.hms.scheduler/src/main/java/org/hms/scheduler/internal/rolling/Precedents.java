package org.hms.scheduler.internal.rolling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The plans of earlier stages. A stage starts from the one whose jobs are most like its own. */
final class Precedents {
    /** Patterns that recur less often than this are planned anew. */
    private static final int MOST_KEPT = 64;

    /** A job's window within its stage. */
    private record Key(int task, long from, long to, boolean open) {
        static Key of(Entry job, long start) {
            return new Key(job.task, job.from - start, job.to - start, job.open);
        }
    }

    private record Known(long start, Map<Key, Segment[]> segments, Setting[] settings) {}

    private final Stages stages;
    private final Machine machine;

    /** The latest first. */
    private final List<Known> known = new ArrayList<>();

    Precedents(Stages stages) {
        this.stages = stages;
        machine = stages.machine();
    }

    void add(StagePlan plan) {
        Map<Key, Segment[]> segments = new LinkedHashMap<>();
        Arrays.stream(plan.jobs).forEach(job -> segments.put(Key.of(job, plan.start), plan.of(job)));
        known.removeIf(other -> other.segments.keySet().equals(segments.keySet()));
        known.add(0, new Known(plan.start, segments, plan.snapshot().settings()));
        known.subList(Math.min(known.size(), MOST_KEPT), known.size()).clear();
    }

    /**
     * A plan to start from, which need not be valid.
     *
     * @param previous by clock, the level at which the stage before ended
     * @param last by clock, the level at which this one must end
     */
    StagePlan.Snapshot suggest(Entry[] jobs, long start, int[] previous, int[] last) {
        List<Key> keys = Arrays.stream(jobs).map(job -> Key.of(job, start)).toList();
        Known model = new Known(start, Map.of(), typicalSettings(start));
        long fewest = Long.MAX_VALUE;
        for (Known other : known) {
            long differences = keys.size()
                    + other.segments.size()
                    - 2 * keys.stream().filter(other.segments::containsKey).count();
            model = differences < fewest ? other : model;
            fewest = Math.min(fewest, differences);
        }
        Map<Integer, Integer> coreOfTask = new HashMap<>();
        model.segments.forEach((key, segments) -> coreOfTask.put(key.task, segments[0].core()));
        double[] load = new double[machine.cores()];
        Segment[][] ofJob = new Segment[jobs.length][];
        SegmentList list = new SegmentList();
        for (Entry job : jobs) {
            Segment[] old = model.segments.get(keys.get(job.index));
            if (old != null && (fewest == 0 || job.lastCore == Entry.NOWHERE)) {
                list.read(old, start - model.start, job.work);
            } else {
                list.whole(
                        job,
                        job.lastCore >= 0
                                ? job.lastCore
                                : coreOfTask.computeIfAbsent(job.task, task -> emptiest(task, load)));
            }
            ofJob[job.index] = list.write(job);
            load[list.cores[0]] += Math.max(0, job.work - job.expected);
        }
        Setting[] settings = new Setting[machine.clocks()];
        for (int clock = 0; clock < settings.length; clock++) {
            Setting moved = model.settings[clock].later(start - model.start, previous[clock]);
            settings[clock] =
                    last[clock] == Setting.UNKNOWN || last[clock] == moved.last() ? moved : moved.holding(last[clock]);
        }
        return new StagePlan.Snapshot(ofJob, settings);
    }

    /** The levels that suit the mean price of work. */
    private Setting[] typicalSettings(long start) {
        Setting[] settings = new Setting[machine.clocks()];
        for (int clock = 0; clock < settings.length; clock++) {
            int level = machine.levels[machine.clusterOfClock(clock)].best(
                    stages.typicalPrice() * machine.highestGain[machine.clusterOfClock(clock)]);
            settings[clock] = Setting.constant(Setting.UNKNOWN, start, start + stages.length(), level);
        }
        return settings;
    }

    private int emptiest(int task, double[] load) {
        return IntStream.range(0, load.length)
                .filter(core -> machine.gain(task, core) > 0)
                .boxed()
                .min(Comparator.comparingDouble(core -> (1 + load[core]) / machine.gain(task, core)))
                .orElseThrow();
    }
}
