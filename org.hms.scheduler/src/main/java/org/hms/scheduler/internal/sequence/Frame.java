package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * The tasks of a large system whose periods divide a short frame. A table for them is found far sooner, and repeated; the
 * few slow tasks then go into its gaps.
 *
 * @param tasks by task of the frame, its index in the whole system
 */
record Frame(Instance instance, int[] tasks) {
    /** A smaller system is searched whole. */
    private static final int LEAST_JOBS = 2000;

    /** The frame must be at most this part of the horizon to be worth the detour. */
    private static final long LEAST_REPEATS = 3;

    /** The slow tasks may have this part of the work. The frame's levels leave no room for much more. */
    private static final double MOST_LEFT_OUT = 0.03;

    /** The shortest frame that holds every task of a chain, and every task that one of its own awaits. */
    static Optional<Frame> of(Instance whole, List<Task> tasks) {
        TaskSystem system = whole.specification.system();
        if (whole.jobs < LEAST_JOBS || !tasks.equals(system.tasks())) {
            return Optional.empty();
        }
        double all = tasks.stream()
                .mapToDouble(task -> task.utilisation().toDouble())
                .sum();
        Rational length = system.tick();
        for (Rational period : tasks.stream()
                .map(Task::period)
                .filter(time -> time.signum() > 0)
                .distinct()
                .sorted()
                .toList()) {
            length = length.lcm(period);
            if (length.times(LEAST_REPEATS).isMoreThan(system.horizon())) {
                break;
            }
            Rational frame = length;
            List<Task> fast = tasks.stream()
                    .filter(task -> task.kind() == Task.Kind.PERIODIC
                            && frame.over(task.period()).isInteger())
                    .toList();
            Optional<Specification> part = fast.stream()
                                    .mapToDouble(task -> task.utilisation().toDouble())
                                    .sum()
                            < (1 - MOST_LEFT_OUT) * all
                    ? Optional.empty()
                    : restricted(whole.specification, fast);
            if (part.isPresent()) {
                Instance instance = new Instance(part.get(), fast);
                boolean sameChip = Arrays.equals(instance.chip.number, whole.chip.number)
                        && instance.chip.subticks == whole.chip.subticks;
                return Optional.of(new Frame(
                                instance, fast.stream().mapToInt(tasks::indexOf).toArray()))
                        .filter(found -> sameChip
                                && fast.stream()
                                        .noneMatch(task -> task.deadline().isMoreThan(frame)));
            }
        }
        return Optional.empty();
    }

    /** Empty if the tasks depend on others. */
    private static Optional<Specification> restricted(Specification specification, List<Task> tasks) {
        Set<String> names = tasks.stream().map(Task::name).collect(Collectors.toSet());
        Specification part = Specifications.only(specification, names);
        boolean closed = specification.rules().stream()
                .noneMatch(rule -> (rule.isOfChain() || names.contains(rule.owner()))
                        && !part.rules(rule.keyword(), rule.owner()).contains(rule));
        return Optional.of(part).filter(found -> closed);
    }

    /** The frame's table over the whole horizon, without the slow tasks. */
    Timetable repeated(Timetable.Snapshot snapshot, Instance whole) {
        Timetable table = new Timetable(whole);
        long repeats = whole.horizon / instance.horizon;
        IntStream.range(0, whole.chip.clusters)
                .forEach(cluster -> table.setClock(cluster, snapshot.clocks()[cluster].repeated((int) repeats)));
        for (int own = 0; own < tasks.length; own++) {
            int first = whole.firstJob[tasks[own]];
            for (int number = 0; number < whole.count(tasks[own]); number++) {
                int model = instance.firstJob[own] + number % instance.count(own);
                int job = first + number;
                long shift = whole.release[job] - instance.release[model];
                Booking booking = Objects.requireNonNull(snapshot.bookings()[model]);
                Piece[] pieces = Arrays.stream(booking.pieces())
                        .map(piece -> new Piece(
                                job,
                                piece.core(),
                                piece.level(),
                                piece.start() + shift,
                                piece.end() + shift,
                                piece.settling()))
                        .toArray(Piece[]::new);
                table.book(new Booking(booking.route(), pieces, booking.energy()));
            }
        }
        table.keep();
        return table;
    }
}
