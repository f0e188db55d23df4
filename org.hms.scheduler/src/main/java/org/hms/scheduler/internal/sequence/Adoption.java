package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Threat;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Slice;

/**
 * Reads a table of periodic tasks and single jobs into a {@link Timetable}, so that it can be improved. The table must be
 * valid for independent tasks, under the same terms for interrupts. A job that it lacks, or that breaks a rule towards those read before it, is left out.
 */
final class Adoption {
    private Adoption() {}

    /** Empty if the table uses a core that the chip leaves out. A frequency of a range is rounded up to a step. */
    static Optional<Timetable> of(SearchSpace space, List<Slice> slices) {
        return of(space, slices, booking -> true);
    }

    /** @param wanted is shown each job's booking, and says whether to try it */
    static Optional<Timetable> of(SearchSpace space, List<Slice> slices, Predicate<Booking> wanted) {
        Instance instance = space.instance();
        Chip chip = instance.chip;

        Map<String, Integer> tasks = new HashMap<>();
        Arrays.stream(instance.demands).forEach(demand -> tasks.put(demand.name, tasks.size()));
        List<Piece> pieces = new ArrayList<>();
        Map<Integer, Threat> threats = new HashMap<>();
        for (Slice slice : slices) {
            int core = chip.core(new Audit.Core(slice.cluster(), slice.core()));
            int job = instance.firstJob[tasks.getOrDefault(slice.task(), -1)] + slice.job();
            long start = instance.release[job] + Math.floorMod(slice.start() - instance.release[job], instance.horizon);
            if (core < 0) {
                return Optional.empty();
            }
            threats.merge(
                    instance.taskOf[job],
                    chip.threat[core],
                    (had, more) ->
                            had.covers(more) ? had : more.covers(had) ? more : instance.demandOf(job).everyThreat);
            pieces.add(new Piece(
                    job,
                    core,
                    chip.levelFrom(chip.clusterOf[core], slice.frequency()),
                    start,
                    start + slice.length(),
                    0));
        }
        pieces.sort(Comparator.comparingLong(piece -> piece.start() % instance.horizon));
        Timetable table = new Timetable(instance);
        Map<Integer, List<Piece>> byClock = pieces.stream()
                .collect(Collectors.groupingBy(piece -> chip.clockOf[piece.core()], TreeMap::new, Collectors.toList()));
        List<List<Piece>> byJob = Stream.<List<Piece>>generate(ArrayList::new)
                .limit(instance.jobs)
                .toList();
        byClock.forEach((clock, own) -> settle(table, chip.clusterOfClock(clock), own, byJob));
        Fitter fitter = space.fitter(table);
        byJob.stream()
                .filter(own -> !own.isEmpty())
                .map(own -> booking(
                        instance,
                        own,
                        threats.getOrDefault(instance.taskOf[own.get(0).job()], Threat.NONE)))
                .filter(wanted)
                .filter(fitter::admits)
                .forEach(table::book);
        table.keep();
        return Optional.of(table);
    }

    /** Gives one clock's pieces what they wait for its switches, and a shared clock its plan. */
    private static void settle(Timetable table, int cluster, List<Piece> pieces, List<List<Piece>> byJob) {
        Chip chip = table.instance.chip;
        long horizon = table.instance.horizon;
        NavigableMap<Long, Integer> changes = new TreeMap<>();
        int level = pieces.get(pieces.size() - 1).level();
        for (Piece piece : pieces) {
            long start = piece.start() % horizon;
            if (piece.level() != level) {
                level = piece.level();
                changes.put(start, level);
            }
            long settling = changes.isEmpty()
                    ? 0
                    : Math.max(0, chip.switchTime[cluster] - (start - changes.lastKey()) * chip.subticks);
            byJob.get(piece.job())
                    .add(new Piece(piece.job(), piece.core(), level, piece.start(), piece.end(), settling));
        }
        if (chip.shared[cluster]) {
            table.setClock(
                    cluster, changes.isEmpty() ? ClockPlan.constant(horizon, level) : ClockPlan.of(horizon, changes));
        }
    }

    private static Booking booking(Instance instance, List<Piece> pieces, Threat threat) {
        Chip chip = instance.chip;
        pieces.sort(Comparator.comparingLong(Piece::start));
        Piece first = pieces.get(0);
        Piece last = pieces.get(pieces.size() - 1);

        long likeFirst = 0;
        for (Piece piece : pieces) {
            int cluster = chip.clusterOf[piece.core()];

            likeFirst +=
                    cluster == chip.clusterOf[first.core()] && (chip.shared[cluster] || piece.level() == first.level())
                            ? piece.end() - piece.start()
                            : 0;
        }
        boolean moves = pieces.stream().anyMatch(piece -> piece.core() != first.core() && piece.core() != last.core());
        Route route = Route.on(first.core(), first.level(), moves ? Route.Freedom.ANY_CORE : Route.Freedom.PAUSES);
        boolean oneKind = likeFirst
                == pieces.stream()
                        .mapToLong(piece -> piece.end() - piece.start())
                        .sum();
        return Booking.of(instance, oneKind ? route : route.then(likeFirst, last.core(), last.level()), pieces, threat);
    }
}
