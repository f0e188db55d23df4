package org.hms.scheduler.internal.sequence;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The local search knows only some steps of a range, so its jobs get more work than they need. This lowers each frequency of a clock as far as
 * all its jobs allow, in exact arithmetic. No slice moves, and no switch is added.
 */
final class RangeTrim {
    private static final MathContext DIGITS = new MathContext(9, RoundingMode.CEILING);

    private final Instance instance;
    private final Specification system;

    /** By job, the part of its work that it gets beyond its need. */
    private final Rational[] spare;

    /** By a range's clock and level, the part of each job's work that is done there. */
    private final Map<List<Integer>, Map<Integer, Rational>> done = new LinkedHashMap<>();

    private RangeTrim(Instance instance) {
        this.instance = instance;
        system = instance.system;
        spare = new Rational[instance.jobs];
    }

    /** Takes a table in which every job is booked. Interrupts and other modes depend on the frequencies, so with those it changes none. */
    static List<Slice> slices(SearchSpace space, Timetable.Snapshot table) {
        Specification system = space.instance().system;
        if (!system.has(Feature.RANGES)
                || system.has(Feature.INTERRUPTS)
                || system.has(Feature.CHANGE_POINTS)
                || !Limits.isSmall(system)) {
            return space.slices(table);
        }
        RangeTrim trim = new RangeTrim(space.instance());
        List<Booking> bookings =
                Arrays.stream(table.bookings()).map(Objects::requireNonNull).toList();
        bookings.forEach(trim::measure);
        Map<List<Integer>, Rational> lowered = new HashMap<>();
        trim.done.forEach((level, jobs) -> lowered.put(level, trim.lower(level.get(0), level.get(1), jobs)));
        Chip chip = space.instance().chip;
        return bookings.stream()
                .flatMap(booking -> Arrays.stream(booking.pieces()))
                .map(piece -> {
                    Slice slice = space.instance()
                            .slice(piece.job(), piece.core(), piece.level(), piece.start(), piece.end());
                    return chip.slice(
                            piece.core(),
                            slice.start(),
                            slice.end(),
                            slice.task(),
                            slice.job(),
                            lowered.getOrDefault(
                                    List.of(chip.clockOf[piece.core()], piece.level()), slice.frequency()));
                })
                .toList();
    }

    private Task task(int job) {
        return system.tasks().get(instance.taskOf[job]);
    }

    private void measure(Booking booking) {
        Chip chip = instance.chip;
        spare[booking.job()] = Rational.ONE.negate();
        for (int index = 0; index < booking.pieces().length; index++) {
            Piece piece = booking.pieces()[index];
            Cluster cluster = system.platform().clusters().get(chip.clusterOf[piece.core()]);
            Rational part = system.tick()
                    .times(booking.usefulSubticks(chip, index))
                    .over(chip.subticks)
                    .times(chip.levels[chip.clusterOf[piece.core()]][piece.level()].frequency())
                    .over(cluster.topFrequency())
                    .over(task(piece.job()).timeOn(system.platform(), cluster));
            spare[piece.job()] = spare[piece.job()].plus(part);
            if (cluster.range() != null) {
                done.computeIfAbsent(List.of(chip.clockOf[piece.core()], piece.level()), key -> new LinkedHashMap<>())
                        .merge(piece.job(), part, Rational::plus);
            }
        }
    }

    private Rational lower(int clock, int level, Map<Integer, Rational> jobs) {
        Level[] levels = instance.chip.levels[instance.chip.clusterOfClock(clock)];
        Rational old = levels[level].frequency();
        Rational least = jobs.entrySet().stream()
                .filter(job -> job.getValue().signum() > 0)
                .map(job -> old.times(Rational.ONE.minus(spare[job.getKey()].over(job.getValue()))))
                .reduce(levels[0].frequency(), Rational::max);
        Rational lowered = Rational.of(least.toDecimal(DIGITS)).min(old);
        if (!jobs.keySet().stream().allMatch(job -> system.allows(task(job).name(), lowered))) {
            return old;
        }
        jobs.forEach((job, part) -> spare[job] = spare[job].minus(part.times(Rational.ONE.minus(lowered.over(old)))));
        return lowered;
    }
}
