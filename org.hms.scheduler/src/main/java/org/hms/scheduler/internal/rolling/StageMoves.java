package org.hms.scheduler.internal.rolling;

import org.jspecify.annotations.Nullable;
import java.util.Arrays;
import java.util.Collections;
import java.util.SplittableRandom;
/** The random changes that annealing tries on a stage's plan. */
public final class StageMoves {
    static final double[] P = Arrays.stream(System.getProperty("p", "20,16,20,20,3,9,12").split(",")).mapToDouble(Double::parseDouble).toArray();
    public static final long[] TRIED = new long[7], TAKEN = new long[7];
    int kind;

    private final StagePlan plan;
    private final Machine machine;
    private final SplittableRandom random;
    private final SegmentList list = new SegmentList();

    /** The jobs, each about as often as the root of its work. */
    private final Entry[] lottery;

    /** By clock, the level at which the stage must end, or {@link Setting#UNKNOWN}. */
 private final int[] lastLevels;

    StageMoves(StagePlan plan, int[] lastLevels, SplittableRandom random) {
        this.plan = plan;
        this.lastLevels = lastLevels;
        this.random = random;
        machine = plan.machine;
        double unit = (plan.end - plan.start) / 200.0;
        lottery = Arrays.stream(plan.jobs)
                .flatMap(job -> Collections.nCopies(1 + (int) (2 * Math.sqrt(Math.min(job.work - job.expected > 0 ? job.work - job.expected : 0, 200 * unit) / unit)), job).stream())
                .toArray(Entry[]::new);
    }

    /** Changes the plan, and returns whether it did. */
    boolean change() {
 if (plan.jobs.length == 0) { return false; }
        double draw = random.nextDouble(100);
        for (kind = 0; kind < 6 && (draw -= P[kind]) >= 0; kind++) {}
        return switch (kind) {
            case 0 -> relocate();
            case 1 -> swap();
            case 2 -> split();
            case 3 -> rebalance();
            case 4 -> relocateTask();
            case 5 -> join();
 default -> changeClock();
        };
    }

    /** Half of the time, a segment on a core that lacks time, if there is one. */
    private Segment anySegment() {
        int core = random.nextInt(machine.cores());
        if (plan.core(core).lack() > 0) {
            return anyOn(core);
        }
        Segment[] segments = plan.of(lottery[random.nextInt(lottery.length)]);
        return segments[random.nextInt(segments.length)];
    }

    private Segment anyOn(int core) {
        Segment[] segments = plan.core(core).segments();
        Segment one = segments[random.nextInt(segments.length)];
        Segment other = segments[random.nextInt(segments.length)];
        return one.work() > other.work() ? one : other;
    }

    private int otherCore(int core) {
        return (core + 1 + random.nextInt(Math.max(1, machine.cores() - 1))) % machine.cores();
    }

    /** Reads the segment's job into the list, and returns the segment's place there. */
    private int edit(Segment segment) {
        list.read(plan.of(segment.job()));
        int index = 0;
        while (list.ends[index] != segment.to()) {
            index++;
        }
        return index;
    }

    private boolean mayRun(Segment segment, int core) {
        double gain = machine.gain(segment.job().task, core);
        return gain > 0 && core != segment.core() && (segment.open() || segment.work() <= 1.2 * gain * (segment.to() - segment.from()));
    }

    private void move(Segment segment, int core) {
        list.cores[edit(segment)] = core;
        plan.set(list.write(segment.job()));
    }

    private boolean relocate() {
        Segment segment = anySegment();
        int core = otherCore(segment.core());
        if (!mayRun(segment, core)) {
            return false;
        }
        move(segment, core);
 pull(segment.core());
 settle(core);
        return true;
    }

    private boolean swap() {
        Segment one = anySegment();
        Segment other = anySegment();
        if (one.job() == other.job() || !mayRun(one, other.core()) || !mayRun(other, one.core())) {
            return false;
        }
        move(one, other.core());
        move(other, one.core());
        settle(one.core());
        settle(other.core());
        return true;
    }

    static final boolean SETTLE = !Boolean.getBoolean("nosettle");

    /** If the core now lacks time, passes that much work of a job that it shares on to the job's other core. */
    private void settle(int core) {
        Entry passed = null;
        for (int depth = 0; depth < DEPTH && plan.core(core).lack() > 0; depth++) {
            Segment segment = sharedOn(core, passed);
            if (segment == null) {
                return;
            }
            passed = segment.job();
            int index = edit(segment);
            int other = neighbour(index);
            double excess = excess(passed, core);
            core = list.cores[other];
            shift(passed, index, other, excess);
        }
    }

    static final int DEPTH = Integer.getInteger("depth", 2);
    static final int PULL = Integer.getInteger("pull", 1);

    private void pull(int core) {
        if (PULL == 0 || plan.core(core).lack() > 0) return;
        Segment segment = sharedOn(core, null);
        if (segment != null && Arrays.stream(plan.core(core).segments()).noneMatch(Segment::open)) {
            int index = edit(segment);
            int other = neighbour(index);
            divide(segment.job(), Math.min(index, other), index > other);
        }
    }

    /** Any segment on the core that must finish and whose job has others, except the given job's. */
    private @Nullable Segment sharedOn(int core, @Nullable Entry except) {
        Segment[] segments = plan.core(core).segments();
        int offset = random.nextInt(segments.length + 1);
        for (int step = 0; step < segments.length; step++) {
            Segment segment = segments[(offset + step) % segments.length];
            Entry job = segment.job();
            if (!segment.open() && job != except && (segment.from() != job.from || segment.to() != job.to)) {
                return segment;
            }
        }
        return null;
    }

    /** Gives one segment of a job to its neighbour. */
    private boolean join() {
        Segment segment = sharedOn(random.nextInt(machine.cores()), null);
        if (segment == null) {
            return false;
        }
        int index = edit(segment);
        int other = neighbour(index);
        int core = list.cores[other];
        list.cores[index] = core;
        plan.set(list.write(segment.job()));
        pull(segment.core());
        settle(core);
        return true;
    }

    private int neighbour(int index) {
        return index == 0 || index < list.count - 1 && random.nextBoolean() ? index + 1 : index - 1;
    }

    /** About how much of the job's work the core must lose to lack nothing. */
    private double excess(Entry job, int core) {
        return plan.core(core).lack() / job.price + (machine.dispatch + 1) * machine.gain(job.task, core) * random.nextDouble();
    }

    private void shift(Entry job, int from, int to, double amount) {
        double moved = Math.min(list.work[from], amount);
        list.work[from] -= moved;
        list.work[to] += moved;
        plan.set(list.write(job));
    }

    /** Moves all of a task's jobs to one core. */
    private boolean relocateTask() {
        Segment chosen = plan.of(plan.jobs[random.nextInt(plan.jobs.length)])[0];
        int core = otherCore(chosen.core());
        if (!mayRun(chosen, core)) {
            return false;
        }
        for (Entry job : plan.jobs) {
            if (job.task == chosen.job().task) {
                move(plan.of(job)[0], core);
            }
        }
        return true;
    }

    /** Gives the start or the end of a segment to another core. */
    private boolean split() {
        Segment segment = anySegment();
        Entry job = segment.job();
        int core = otherCore(segment.core());
        if (machine.gain(job.task, core) == 0 || core == segment.core() || segment.to() - segment.from() < 2) {
            return false;
        }
        StagePlan.Core target = plan.core(core);
        boolean toEnd = random.nextBoolean();
        long at = toEnd ? target.gapStart() : target.gapEnd();
        if (at <= segment.from() || at >= segment.to() || random.nextInt(3) == 0) {
            at = random.nextLong(segment.from() + 1, segment.to());
        }
        int index = edit(segment);
        if (list.count == StagePlan.MOST_SEGMENTS) {
            return false;
        }
        list.cut(index, at);
        list.cores[toEnd ? index + 1 : index] = core;
        return divide(job, index, toEnd);
    }

    /** Moves work, and often the cut, between two neighbouring segments of a job. */
    private boolean rebalance() {
        Entry job = anySegment().job();
        for (int tries = 0; tries < 8 && plan.of(job).length == 1; tries++) {
            job = lottery[random.nextInt(lottery.length)];
        }
        list.read(plan.of(job));
        if (list.count == 1) {
            return false;
        }
        int index = random.nextInt(list.count - 1);
        long from = index == 0 ? job.from : list.ends[index - 1];
        switch (random.nextInt(4)) {
            case 0 -> {
                int giver = index + random.nextInt(2);
                shift(job, giver, 2 * index + 1 - giver, random.nextInt(4) == 0 ? job.work : plan.core(list.cores[giver]).lack() > 0 ? excess(job, list.cores[giver]) : step(list.ends[index + 1] - from) * machine.gain(job.task, list.cores[giver]));
                return true;
            }
            case 1 -> {}
            default -> {
                long moved = list.ends[index] + (random.nextBoolean() ? 1 : -1) * step(list.ends[index + 1] - from);
                if (moved <= from || moved >= list.ends[index + 1]) {
                    return false;
                }
                list.ends[index] = moved;
            }
        }
        return divide(job, index, random.nextBoolean());
    }

    /** A length up to half of a span, as often short as long. */
    private long step(long span) {
        double draw = random.nextDouble();
        return 1 + (long) (span * draw * draw * draw / 2);
    }

    /** Divides the work of two neighbours: one takes all that its core has time for, and the other the rest. */
    private boolean divide(Entry job, int index, boolean secondFirst) {
        boolean open = job.open && index + 2 == list.count;
        int taker = secondFirst && !open ? index + 1 : index;
        int core = list.cores[taker];
        double both = list.work[index] + list.work[index + 1];
        double most = capacity(job, core, taker == 0 ? job.from : list.ends[taker - 1], list.ends[taker]);
        double amount = Math.min(both, most);
        if (open && random.nextBoolean()) {
            amount = Math.min(amount, (both - job.expected) * 1.2 * random.nextDouble());
        }
        if (amount <= 0) {
            return false;
        }
        list.work[taker] = amount;
        list.work[2 * index + 1 - taker] = both - amount;
        plan.set(job.segments(list.cores, list.ends, list.work, list.count));
        if (plan.core(core).lack() > 0) {
            shift(job, taker, 2 * index + 1 - taker, excess(job, core));
        } else {
            plan.set(list.write(job));
        }
        return true;
    }

    /** The most work that the core could do for the job alone. */
    private double capacity(Entry job, int core, long from, long to) {
        Setting setting = plan.setting(machine.clockOf[core]);
        int level = to <= setting.at() ? setting.before() : from >= setting.at() ? setting.after() : Math.max(setting.before(), setting.after());
        return (to - from - machine.dispatch - machine.migration - 1) * machine.gain(job.task, core) * machine.levels[machine.clusterOf[core]].ratio[level];
    }

    private boolean changeClock() {
        int clock = random.nextInt(machine.clocks());
        Setting old = plan.setting(clock);
        Setting setting = near(old, machine.clusterOfClock(clock));
        if (setting.equals(old) || lastLevels[clock] != Setting.UNKNOWN && setting.after() != lastLevels[clock]) {
            return false;
        }
        plan.set(clock, setting);
        for (int core : machine.coresOf[clock]) {
            settle(core);
        }
        return true;
    }

    private Setting near(Setting old, int cluster) {
        Levels levels = machine.levels[cluster];
        int by = (random.nextBoolean() ? 1 : -1) * (int) step(levels.top() / 2);
        boolean onHull = random.nextInt(4) > 0;
        long span = step(2 * (plan.end - plan.start));
        int before = old.before();
        int after = old.after();
        long at = old.at();
        int choice = random.nextInt(8);
        if (old.changes() && choice < 5) {
            at += Long.signum(by) * span;
        } else if (old.changes() && choice == 5) {
            before = old.after();
            after = old.before();
            at = plan.start + plan.end - at;
        } else if (random.nextBoolean()) {
            before = levels.shifted(before, by, onHull);
            at = old.changes() ? at : plan.start + span;
        } else {
            after = levels.shifted(after, by, onHull);
            at = old.changes() ? at : plan.end - span;
        }
        long pause = machine.switchTicks[cluster];
        if (at <= plan.start + pause || at >= plan.end - pause) {
            return old.holding(at <= plan.start + pause ? after : before);
        }
        return new Setting(old.previous(), before, after, at);
    }
}
