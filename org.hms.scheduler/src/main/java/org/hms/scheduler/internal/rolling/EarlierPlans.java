package org.hms.scheduler.internal.rolling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plans of earlier stages. A stage starts from those that are most like it, or that wasted least. */
final class EarlierPlans {
    /** Patterns that recur less often than this are planned anew. */
    private static final int MOST_KEPT = 64;

    /** So many plans are offered for their low waste. */
    private static final int THRIFTY = 2;

    /** Less waste than this part of a stage's worth makes little difference. */
    private static final double NEGLIGIBLE = 1e-4;

    /** Each job that only one of two stages has is taken to raise the waste by this part. */
    private static final double MISFIT = 0.05;

    /** A job's window within its stage. */
    private record Key(int task, long from, long to, boolean open) {
        static Key of(Entry job, long start) {
            return new Key(job.task, job.from - start, job.to - start, job.open);
        }

        /** A record's own comparison is slow under Java's quick compiler, and keys are compared very often. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && task == key.task && from == key.from && to == key.to && open == key.open;
        }

        @Override
        public int hashCode() {
            return 31 * (31 * task + Long.hashCode(from)) + Long.hashCode(to);
        }
    }

    private record Known(
            long start, Map<Key, Segment[]> segments, Setting[] settings, StageAnnealing.Verdict verdict) {}

    /** @param differences the jobs that only one of the two stages has */
    private record Match(Known model, long differences) {
        double logOfWaste() {
            return StrictMath.log(NEGLIGIBLE + model.verdict.waste()) + MISFIT * differences;
        }
    }

    /**
     * A plan to start from, which need not be valid.
     *
     * @param fruitless the moves that have failed to better the plan that it was made from
     */
    record Start(StagePlan.Snapshot plan, int fruitless) {}

    private final Stages stages;
    private final Rates rates;

    /** The latest first. */
    private final List<Known> known = new ArrayList<>();

    EarlierPlans(Stages stages) {
        this.stages = stages;
        rates = stages.rates();
    }

    void add(StagePlan plan, StageAnnealing.Verdict verdict) {
        Map<Key, Segment[]> segments = new LinkedHashMap<>();
        Arrays.stream(plan.jobs).forEach(job -> segments.put(Key.of(job, plan.start), plan.of(job)));
        known.add(0, new Known(plan.start, segments, plan.snapshot().settings(), verdict));
        known.subList(Math.min(known.size(), MOST_KEPT), known.size()).clear();
    }

    /**
     * One start or more, the most similar stage first.
     *
     * @param previous by clock, the level at which the stage before ended
     * @param last by clock, the level at which this one must end
     */
    List<Start> suggest(Entry[] jobs, long start, int[] previous, int[] last) {
        List<Key> keys = Arrays.stream(jobs).map(job -> Key.of(job, start)).toList();
        return models(keys, start).stream()
                .map(match -> new Start(adapt(match, jobs, start, previous, last), match.model.verdict.fruitless()))
                .toList();
    }

    private List<Match> models(List<Key> keys, long start) {
        if (known.isEmpty()) {
            Known blank = new Known(start, Map.of(), typicalSettings(start), new StageAnnealing.Verdict(0, 0));
            return List.of(new Match(blank, keys.size()));
        }
        List<Match> matches = known.stream()
                .map(other -> new Match(
                        other,
                        keys.size()
                                + other.segments.size()
                                - 2
                                        * keys.stream()
                                                .filter(other.segments::containsKey)
                                                .count()))
                .toList();
        Match closest = Collections.min(matches, Comparator.comparingLong(Match::differences));
        Match latest = matches.get(0);
        List<Match> first = closest == latest ? List.of(latest) : List.of(closest, latest);
        Stream<Match> thrifty = matches.stream()
                .filter(match -> match != closest && match != latest)
                .sorted(Comparator.comparingDouble(Match::logOfWaste))
                .limit(THRIFTY);
        return Stream.concat(first.stream(), thrifty).toList();
    }

    private StagePlan.Snapshot adapt(Match match, Entry[] jobs, long start, int[] previous, int[] last) {
        Known model = match.model;
        Map<Integer, Integer> coreOfTask = new HashMap<>();
        model.segments.forEach((key, segments) -> coreOfTask.put(key.task, segments[0].core()));
        double[] load = new double[rates.chip.cores];
        Segment[][] ofJob = new Segment[jobs.length][];
        SegmentList list = new SegmentList();
        for (Entry job : jobs) {
            Segment[] old = model.segments.get(Key.of(job, start));
            if (old != null && (match.differences == 0 || job.lastCore == Entry.NOWHERE)) {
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
        Setting[] settings = new Setting[rates.chip.clocks];
        for (int clock = 0; clock < settings.length; clock++) {
            Setting moved = model.settings[clock].later(start - model.start, previous[clock]);
            settings[clock] =
                    last[clock] == Setting.UNKNOWN || last[clock] == moved.last() ? moved : moved.holding(last[clock]);
        }
        return new StagePlan.Snapshot(ofJob, settings);
    }

    /** The levels that suit the mean price of work. */
    private Setting[] typicalSettings(long start) {
        Setting[] settings = new Setting[rates.chip.clocks];
        for (int clock = 0; clock < settings.length; clock++) {
            int level = rates.levels[rates.chip.clusterOfClock(clock)].best(
                    stages.typicalPrice() * rates.highestGain[rates.chip.clusterOfClock(clock)]);
            settings[clock] = Setting.constant(Setting.UNKNOWN, start, start + stages.length(), level);
        }
        return settings;
    }

    private int emptiest(int task, double[] load) {
        return IntStream.range(0, load.length)
                .filter(core -> rates.gain(task, core) > 0)
                .boxed()
                .min(Comparator.comparingDouble(core -> (1 + load[core]) / rates.gain(task, core)))
                .orElseThrow();
    }
}
