package org.hms.scheduler.internal.exhaustive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;

/**
 * What one task can do in a tick. Its states keep every rule that concerns it alone: windows, the order of its jobs, work
 * and overheads, nonpreemption, pinning and start jitter. A state holds only what the future depends on.
 */
final class TaskMachine implements Automaton.Machine<TaskMachine.State, TaskMachine.Action> {
    static final int NONE = -1;

    /**
     * @param pin the core of a pinned task, chosen at the start
     * @param leastDelay of all its jobs, chosen likewise
     * @param number the first job that has not ended, counted over all passes
     * @param lastCore of that job; {@link #NONE} before it starts
     * @param level if it ran in the last tick, else {@link #NONE}
     * @param debt the subticks of overhead that its slice has yet to pay
     */
    record State(int pin, long leastDelay, int number, long left, int lastCore, int level, long debt) {}

    /**
     * @param core {@link #NONE} if it does not run
     * @param settling what a new slice waits for its clock; {@link #NONE} if a slice goes on
     * @param holds whether the tick lies between its job's start and end
     */
    record Action(
            double cost,
            int[] multipliers,
            int number,
            int core,
            int level,
            long settling,
            boolean starts,
            boolean ends,
            boolean holds)
            implements Automaton.Move {
        /** Whether the other runs the same job on the same core at the same level. */
        boolean isLike(Action other) {
            return number == other.number && core == other.core && level == other.level;
        }
    }

    private final Grid grid;
    private final Instance instance;
    private final Chip chip;
    private final int task;
    private final Demand demand;
    private final long fastest;
    private final boolean switches;
    private final int mostStates;
    private final List<State> starts = new ArrayList<>();

    TaskMachine(Grid grid, int task, int mostStates) {
        this.grid = grid;
        this.task = task;
        this.mostStates = mostStates;
        instance = grid.instance;
        chip = instance.chip;
        demand = instance.demands[task];
        fastest = Arrays.stream(demand.rate).flatMapToLong(Arrays::stream).max().orElseThrow();
        switches = Arrays.stream(chip.switchTime).anyMatch(time -> time > 0);
    }

    /** Finds the states at the origin, by running up to it from the release of the first job that is open there. */
    boolean findStarts() {
        // No job is due later than this many passes on.
        int number = -5 * instance.count(task);
        while (latest(number) <= grid.origin) {
            number++;
        }
        Set<State> states = new LinkedHashSet<>();
        long[] delays = demand.jitter == Demand.ANY_JITTER
                ? new long[] {0}
                : IntStream.range(instance.firstJob[task], instance.firstJob[task + 1])
                        .boxed()
                        .flatMapToLong(job -> LongStream.range(grid.earliest[job], grid.latest[job])
                                .map(start -> instance.delay(job, start)))
                        .distinct()
                        .toArray();
        for (int pin : demand.pinned
                ? IntStream.range(0, chip.cores).filter(demand::mayUse).toArray()
                : new int[] {NONE}) {
            for (long delay : delays) {
                states.add(new State(pin, delay, number, demand.work, NONE, NONE, 0));
            }
        }
        for (long time = earliest(number); time < grid.origin && states.size() <= mostStates; time++) {
            int tick = (int) (time - grid.origin);
            states = states.stream()
                    .flatMap(state -> steps(state, tick).stream())
                    .map(Automaton.Step::next)
                    .collect(Collectors.toCollection(LinkedHashSet::new));
        }
        states.stream().filter(state -> state.debt == 0).forEach(starts::add);
        return states.size() <= mostStates;
    }

    @Override
    public List<State> starts() {
        return starts;
    }

    @Override
    public boolean closes(State start, State end) {
        return end.equals(new State(
                start.pin,
                start.leastDelay,
                start.number + instance.count(task),
                start.left,
                start.lastCore,
                start.level,
                0));
    }

    private long earliest(int number) {
        return grid.earliest[grid.job(task, number)] + grid.shift(task, number);
    }

    private long latest(int number) {
        return grid.latest[grid.job(task, number)] + grid.shift(task, number);
    }

    @Override
    public List<Automaton.Step<State, Action>> steps(State state, int tick) {
        long time = grid.origin + tick;
        boolean started = state.lastCore != NONE;
        long delay =
                instance.delay(grid.job(task, state.number), time - grid.shift(task, state.number)) - state.leastDelay;
        boolean mayStart = time >= earliest(state.number)
                && (demand.jitter == Demand.ANY_JITTER || (delay >= 0 && delay <= demand.jitter));
        List<Automaton.Step<State, Action>> steps = new ArrayList<>();
        if (state.debt == 0 && !(started && demand.nonpreemptive)) {
            int lastCore = started && chip.migration == 0 ? 0 : state.lastCore;
            add(
                    steps,
                    time,
                    action(state, NONE, NONE, NONE, false),
                    new State(state.pin, state.leastDelay, state.number, state.left, lastCore, NONE, 0));
        }
        for (int core = 0; core < chip.cores && (started || mayStart); core++) {
            boolean allowed = demand.pinned ? core == state.pin : demand.mayUse(core);
            if (allowed && (!started || !demand.nonpreemptive || core == state.lastCore)) {
                for (int level = 0; level <= chip.top(chip.clusterOf[core]); level++) {
                    run(steps, time, state, core, level);
                }
            }
        }
        return steps;
    }

    private void run(List<Automaton.Step<State, Action>> steps, long time, State state, int core, int level) {
        int cluster = chip.clusterOf[core];
        boolean goesOn = state.level != NONE && state.lastCore == core;
        boolean mayBegin = time - grid.shift(task, state.number)
                < instance.release[grid.job(task, state.number)] + instance.horizon;
        if (goesOn && state.level == level && (mayBegin || time % instance.horizon != 0)) {
            work(steps, time, state, core, level, NONE, state.debt);
        } else if (state.debt == 0 && mayBegin) {
            boolean moved = state.lastCore != NONE && state.lastCore != core;
            long overhead = (goesOn ? 0 : chip.dispatch) + (moved ? chip.migration : 0);
            work(steps, time, state, core, level, 0, overhead);
            for (long settling = chip.switchTime[cluster];
                    settling > 0;
                    settling = chip.shared[cluster] ? settling - chip.subticks : 0) {
                work(steps, time, state, core, level, settling, overhead + settling);
            }
        }
    }

    private void work(
            List<Automaton.Step<State, Action>> steps,
            long time,
            State state,
            int core,
            int level,
            long settling,
            long debt) {
        long useful = Math.max(0, chip.subticks - debt);
        long rate = demand.rate[chip.clusterOf[core]][level];
        long left = rate > 0 && useful > state.left / rate ? 0 : state.left - useful * rate;
        long stillOwed = Math.max(0, debt - chip.subticks);
        if (left == 0 && stillOwed == 0) {
            add(
                    steps,
                    time,
                    action(state, core, level, settling, true),
                    new State(state.pin, state.leastDelay, state.number + 1, demand.work, NONE, NONE, 0));
        }
        // A job that is done may run on, to start a switch for another.
        if (left > 0 || stillOwed > 0 || switches) {

            State next = new State(
                    state.pin,
                    state.leastDelay,
                    state.number,
                    left,
                    grid.slicesMatter || demand.nonpreemptive ? core : 0,
                    grid.slicesMatter ? level : NONE,
                    stillOwed);
            add(steps, time, action(state, core, level, settling, false), next);
        }
    }

    private Action action(State state, int core, int level, long settling, boolean ends) {
        boolean holds = core != NONE || state.lastCore != NONE;
        IntStream resources = Arrays.stream(demand.holds)
                .mapToInt(Demand.Hold::resource)
                .filter(resource -> holds)
                .map(resource -> grid.firstResource + resource);
        return new Action(
                core == NONE ? 0 : demand.power[chip.clusterOf[core]][level],
                (core == NONE ? resources : IntStream.concat(IntStream.of(grid.multiplier(core, level)), resources))
                        .toArray(),
                state.number,
                core,
                level,
                settling,
                core != NONE && state.lastCore == NONE,
                ends,
                holds);
    }

    /** Adds the step unless the job can no longer finish in time. */
    private void add(List<Automaton.Step<State, Action>> steps, long time, Action action, State next) {
        long ticksLeft = latest(next.number) - time - 1;
        if (fastest > 0 && ticksLeft > 0 && (next.left + fastest - 1) / fastest <= ticksLeft * chip.subticks) {
            steps.add(new Automaton.Step<>(action, next));
        }
    }
}
