package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Slice;

/**
 * Any valid table where the order of the slices matters, by list scheduling at full speed and local repair. The problem is
 * NP-hard, so this may fail. Its length is a count of steps, of which a core does some ten million a second.
 *
 * @param hardestTasks those whose jobs the last repair left out most, the worst first
 * @param hardestChains those that it left over a bound
 */
public record FirstTable(Optional<List<Slice>> slices, List<String> hardestTasks, List<String> hardestChains) {
    /** The repair that an editor can wait for. */
    private static final long QUICK_EFFORT = 300_000;

    /** The repair after which no table is reported, and more for each job. */
    private static final long PATIENT_EFFORT = 12_000_000;

    private static final long PATIENT_EFFORT_PER_JOB = 1_000;

    /** The repair starts again from so many different builds. */
    private static final int ATTEMPTS = 6;

    public static FirstTable find(SearchSpace space, boolean patient, Budget budget) {
        Instance instance = space.instance();
        long effort = patient
                ? Math.min(PATIENT_EFFORT, 100_000L * instance.jobs) + PATIENT_EFFORT_PER_JOB * instance.jobs
                : QUICK_EFFORT;
        int attempts = patient ? ATTEMPTS : 2;
        Construction hurried = new Construction(space, space.topLevels(), true);
        Construction thrifty = new Construction(space, space.topLevels(), false);
        for (int attempt = 0; ; attempt++) {
            // Each attempt gets twice the effort of the one before.
            long share = effort >> (attempts - attempt);
            Timetable table = (attempt % 2 == 0 ? hurried : thrifty).build(share, attempt, budget);
            if (attempt == 1 && table.unbooked() > 0 && instance.system.has(Feature.PRECEDENCE)) {
                Timetable byPath = new Construction(space, space.topLevels(), true).buildByLatestStart(budget);
                table = byPath.unbooked() < table.unbooked() ? byPath : table;
            }
            Repair repair = new Repair(space, table, attempt);
            if (repair.run(share, budget)) {
                return new FirstTable(Optional.of(space.slices(table.snapshot())), List.of(), List.of());
            }
            if (attempt + 1 == attempts) {
                return failed(instance, repair);
            }
        }
    }

    /** One more try on each core with seeds of its own, and with more effort for each turn. */
    public static Optional<List<Slice>> find(SearchSpace space, int turn, Budget budget) {
        return BothCores.run(side -> {
                    Construction construction = new Construction(space, space.topLevels(), turn % 2 == 0);
                    long seed = 100L * turn + side;
                    long effort = PATIENT_EFFORT / ATTEMPTS * turn;
                    Timetable table = side == 0
                            ? construction.build(effort, seed, budget)
                            : construction.buildByLatestStart(budget);
                    return Optional.of(table)
                            .filter(built -> new Repair(space, built, seed).run(effort, budget))
                            .map(valid -> space.slices(valid.snapshot()));
                })
                .stream()
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static FirstTable failed(Instance instance, Repair repair) {
        double[] trouble = repair.trouble();
        return new FirstTable(
                Optional.empty(),
                IntStream.range(0, trouble.length)
                        .filter(task -> trouble[task] > 0)
                        .boxed()
                        .sorted(Comparator.comparingDouble(task -> -trouble[task]))
                        .map(task -> instance.demands[task].name)
                        .toList(),
                Arrays.stream(repair.slowChains())
                        .mapToObj(chain -> instance.chains.get(chain).name())
                        .toList());
    }

    /** Takes slices that are valid for independent tasks, and books the jobs that they lack or that break a rule. */
    public static Optional<List<Slice>> mend(SearchSpace space, List<Slice> slices, boolean patient, Budget budget) {
        return Adoption.of(space, slices)
                .filter(table -> {
                    Construction.atClocksOf(space, table).complete(table, budget);
                    return new Repair(space, table, 0).run(patient ? PATIENT_EFFORT : QUICK_EFFORT, budget);
                })
                .map(table -> space.slices(table.snapshot()));
    }
}
