package org.hms.scheduler.internal.rolling;

import java.util.SplittableRandom;

/** The random changes that annealing tries on a stage's clocks. */
final class SettingMoves {
    private final StagePlan plan;
    private final Rates rates;
    private final SplittableRandom random;
    private final WorkShifts shifts;

    /** By clock, the level at which the stage must end, or {@link Setting#UNKNOWN}. */
    private final int[] lastLevels;

    SettingMoves(StagePlan plan, int[] lastLevels, WorkShifts shifts, SplittableRandom random) {
        this.plan = plan;
        this.lastLevels = lastLevels;
        this.shifts = shifts;
        this.random = random;
        rates = plan.rates;
    }

    /** Mostly moves a change of level, if there is one. Otherwise it mirrors the setting, or changes a level. */
    boolean vary() {
        int clock = random.nextInt(rates.chip.clocks);
        Setting old = plan.setting(clock);
        if (old.spans() > 1 && random.nextInt(4) > 0) {
            return set(clock, random.nextInt(6) > 0 ? withChangeMoved(old) : old.mirrored());
        }
        return set(clock, withLevelChanged(old, rates.levels[rates.chip.clusterOfClock(clock)]));
    }

    /** Moves one change, and half of the time all others between the same two levels. */
    private Setting withChangeMoved(Setting old) {
        int chosen = random.nextInt(1, old.spans());
        long by = StepSizes.sign(random) * StepSizes.step(random, 2 * (old.end(chosen) - old.start(chosen - 1)));
        boolean all = random.nextBoolean();
        Setting moved = old;
        for (int span = 1; span < old.spans(); span++) {
            if (span == chosen
                    || (all && old.level(span) == old.level(chosen) && old.level(span - 1) == old.level(chosen - 1))) {
                long at = old.start(span);
                moved = moved.with(Math.min(at, at + by), Math.max(at, at + by), old.level(by > 0 ? span - 1 : span));
            }
        }
        return moved;
    }

    /** Changes one span or its start or end, and half of the time all others at the same level. */
    private Setting withLevelChanged(Setting old, Levels levels) {
        int chosen = random.nextInt(old.spans());
        int level = levels.shifted(
                old.level(chosen),
                StepSizes.sign(random) * (int) StepSizes.step(random, levels.top() / 2),
                random.nextInt(4) > 0);
        long ticks = old.spans() > 1 && random.nextInt(3) > 0
                ? plan.end - plan.start
                : StepSizes.step(random, 2 * (old.end(chosen) - old.start(chosen)));
        boolean atStart = random.nextBoolean();
        boolean all = random.nextBoolean();
        Setting changed = old;
        for (int span = 0; span < old.spans(); span++) {
            if (span == chosen || (all && old.level(span) == old.level(chosen))) {
                long part = Math.min(ticks, old.end(span) - old.start(span));
                long from = atStart ? old.start(span) : old.end(span) - part;
                changed = changed.with(from, from + part, level);
            }
        }
        return changed;
    }

    /** Sets the clock of a segment's core just high enough in its task's windows, and lower between them. */
    boolean follow(Segment segment) {
        int clock = rates.chip.clockOf[segment.core()];
        int cluster = rates.chip.clusterOfClock(clock);
        Levels levels = rates.levels[cluster];
        Forecast.Job job = segment.job().source;
        long ticks = job.due() - job.release() - rates.chip.dispatchTicks - rates.chip.switchTicks[cluster];
        int high = levels.enoughFor(job.work() / (Math.max(1, ticks) * rates.gain(job.task(), segment.core())));
        int low = levels.shifted(high, -1 - random.nextInt(1 + levels.top() / 3), true);
        if (low == high || high < plan.setting(clock).main()) {
            return false;
        }
        Setting setting = plan.setting(clock).holding(low);
        for (Entry other : plan.jobs) {
            setting = other.task == job.task() ? setting.with(other.from, other.to, high) : setting;
        }
        return set(clock, setting);
    }

    private boolean set(int clock, Setting wanted) {
        Setting setting = wanted.withoutShortSpans(rates.chip.switchTicks[rates.chip.clusterOfClock(clock)]);
        if (setting.spans() > Setting.MOST_SPANS
                || setting.isLike(plan.setting(clock))
                || (lastLevels[clock] != Setting.UNKNOWN && setting.last() != lastLevels[clock])) {
            return false;
        }
        plan.set(clock, setting);
        for (int core : rates.chip.coresOfClock[clock]) {
            shifts.relieve(core);
        }
        return true;
    }
}
