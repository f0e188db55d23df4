package org.hms.scheduler.internal.exhaustive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Chip;

/**
 * What one cluster can do in a tick: a level or none for each core. Its states keep a shared clock at one level, follow
 * the switches, and count each gap for as long as its length bears on what a further tick of it saves.
 */
final class ClusterMachine implements Automaton.Machine<ClusterMachine.State, ClusterMachine.Action> {
    static final int IDLE = -1;

    /** The age of a gap that lasts the whole horizon. */
    private static final int FOREVER = -1;

    /** Savings that differ by less than this part count as the same. */
    private static final double NOISE = 1e-9;

    /**
     * @param ages of each core's gap, and last of the cluster's
     * @param levels that each clock had last; none if switching is free
     * @param settling what is left of a shared clock's switch, in subticks
     */
    record State(List<Integer> ages, List<Integer> levels, long settling) {}

    /**
     * @param levels by core, or {@link #IDLE}
     * @param settling by core, what a slice that starts now must wait
     */
    record Action(double cost, int[] multipliers, int[] levels, long[] settling) implements Automaton.Move {}

    /** What each tick of a gap saves. The last entry holds from there on. */
    private record Savings(double[] byAge, double forever) {
        static Savings of(IntToDoubleFunction saving, int ticks) {
            double[] steps = IntStream.range(0, Math.max(1, ticks - 1))
                    .mapToDouble(age -> ticks == 1 ? 0 : saving.applyAsDouble(age + 1) - saving.applyAsDouble(age))
                    .toArray();
            int count = steps.length;
            while (count > 1
                    && Math.abs(steps[count - 2] - steps[steps.length - 1]) <= NOISE * steps[steps.length - 1]) {
                count--;
            }
            return new Savings(Arrays.copyOf(steps, count), saving.applyAsDouble(ticks) / ticks);
        }

        double last() {
            return byAge[byAge.length - 1];
        }

        /** A gap that never ends has the last age, or {@link #FOREVER} if that saves more. */
        List<Integer> endlessAges() {
            return forever > last() * (1 + NOISE) ? List.of(byAge.length - 1, FOREVER) : List.of(byAge.length - 1);
        }
    }

    private final Grid grid;
    private final Chip chip;
    private final int cluster;
    private final int cores;
    private final Savings ofCore;
    private final Savings ofCluster;
    private final int mostStates;
    private final List<int[]> settings = new ArrayList<>();
    private final List<State> starts = new ArrayList<>();

    ClusterMachine(Grid grid, int cluster, int mostStates) {
        this.grid = grid;
        this.cluster = cluster;
        this.mostStates = mostStates;
        chip = grid.instance.chip;
        cores = chip.coresOf(cluster);
        ofCore = Savings.of(chip.idle[cluster]::coreSaving, grid.ticks);
        ofCluster = Savings.of(chip.idle[cluster]::clusterSaving, grid.ticks);
    }

    /** Finds every state that can recur. Returns false if there are too many, or if they cannot count the savings. */
    boolean findStarts() {
        int digits = chip.top(cluster) + 2;
        if (StrictMath.pow(digits, cores) > mostStates || ofCluster.last() > ofCluster.forever * (1 + NOISE)) {
            return false;
        }
        for (int code = 0; code < StrictMath.pow(digits, cores); code++) {
            int[] levels = new int[cores];
            for (int core = 0, rest = code; core < cores; core++, rest /= digits) {
                levels[core] = rest % digits - 1;
            }
            if (!chip.shared[cluster]
                    || Arrays.stream(levels)
                                    .filter(level -> level != IDLE)
                                    .distinct()
                                    .count()
                            <= 1) {
                settings.add(levels);
            }
        }
        List<List<Integer>> ages = List.of(List.of());
        for (int gap = 0; gap <= cores; gap++) {
            List<Integer> choices = (gap < cores ? ofCore : ofCluster).endlessAges();
            ages = ages.stream()
                    .flatMap(list -> choices.stream()
                            .map(age ->
                                    Stream.concat(list.stream(), Stream.of(age)).toList()))
                    .toList();
        }
        List<Integer> levels =
                Collections.nCopies(chip.switchTime[cluster] == 0 ? 0 : chip.shared[cluster] ? 1 : cores, 0);
        List<State> open = new ArrayList<>(
                ages.stream().map(list -> new State(list, levels, 0)).toList());
        Set<State> seen = new LinkedHashSet<>(open);
        for (int index = 0; index < open.size() && open.size() <= mostStates; index++) {
            steps(open.get(index), 0).stream()
                    .map(Automaton.Step::next)
                    .filter(seen::add)
                    .forEach(open::add);
        }
        seen.stream()
                .map(state -> new State(state.ages, state.levels, 0))
                .distinct()
                .forEach(starts::add);
        return open.size() <= mostStates;
    }

    @Override
    public List<State> starts() {
        return starts;
    }

    /** A switch does not reach round the table's end, since its first slice holds all of it. */
    @Override
    public boolean closes(State start, State end) {
        return start.ages.equals(end.ages) && start.levels.equals(end.levels);
    }

    @Override
    public List<Automaton.Step<State, Action>> steps(State state, int tick) {
        return settings.stream().flatMap(levels -> step(state, levels).stream()).toList();
    }

    private Optional<Automaton.Step<State, Action>> step(State state, int[] levels) {
        List<Integer> ages = new ArrayList<>();
        double saving = 0;
        for (int gap = 0; gap <= cores; gap++) {
            Savings savings = gap < cores ? ofCore : ofCluster;
            boolean idle =
                    gap < cores ? levels[gap] == IDLE : Arrays.stream(levels).allMatch(level -> level == IDLE);
            int age = state.ages.get(gap);
            if (age == FOREVER && !idle) {
                return Optional.empty();
            }
            saving += !idle ? 0 : age == FOREVER ? savings.forever : savings.byAge[age];
            ages.add(!idle ? 0 : age == FOREVER ? FOREVER : Math.min(age + 1, savings.byAge.length - 1));
        }
        List<Integer> clocks = new ArrayList<>(state.levels);
        long[] settling = new long[cores];
        long left = state.settling;
        for (int core = 0; core < cores; core++) {
            int clock = chip.shared[cluster] ? 0 : core;

            if (levels[core] != IDLE && !clocks.isEmpty() && clocks.set(clock, levels[core]) != levels[core]) {
                settling[core] = chip.switchTime[cluster];
                left = chip.shared[cluster] ? settling[core] : 0;
            }
        }
        if (chip.shared[cluster]) {
            Arrays.fill(settling, left);
        }
        int[] multipliers = IntStream.range(0, cores)
                .filter(core -> levels[core] != IDLE)
                .map(core -> ~grid.multiplier(chip.firstCore[cluster] + core, levels[core]))
                .toArray();
        return Optional.of(new Automaton.Step<>(
                new Action(-saving, multipliers, levels, settling),
                new State(ages, clocks, Math.max(0, left - chip.subticks))));
    }
}
