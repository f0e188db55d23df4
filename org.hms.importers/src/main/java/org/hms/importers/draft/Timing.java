package org.hms.importers.draft;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.Optional;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.jspecify.annotations.Nullable;

/**
 * When a task's jobs are released, and when they are due.
 *
 * @param distance a period, a rate or a gap; null for a single job
 * @param deadline null for the distance
 * @param offset the first or only release; null for 0
 * @param delay by how much the releases were put off from those of the file
 */
public record Timing(
        Kind kind,
        @Nullable Quantity distance,
        @Nullable Quantity deadline,
        @Nullable Quantity offset,
        Quantity delay) {
    public static final Quantity ZERO = Unit.MS.of(0);

    /** The language's word for a kind of task. */
    public enum Kind {
        TASK,
        SPORADIC,
        INTERRUPT,
        JOB
    }

    public static Timing periodic(Quantity periodOrRate, @Nullable Quantity deadline, @Nullable Quantity offset) {
        return new Timing(Kind.TASK, periodOrRate, deadline, offset, ZERO);
    }

    public static Timing sporadic(Quantity gap, @Nullable Quantity deadline) {
        return new Timing(Kind.SPORADIC, gap, deadline == null ? gap : deadline, null, ZERO);
    }

    public static Timing interrupt(Quantity gap, @Nullable Quantity deadline) {
        return new Timing(Kind.INTERRUPT, gap, deadline == null ? gap : deadline, null, ZERO);
    }

    public static Timing single(@Nullable Quantity arrival, Quantity deadline) {
        return new Timing(Kind.JOB, null, deadline, arrival, ZERO);
    }

    /** A period as it is, and a rate's period rounded down to the nanosecond. */
    public static Quantity time(Quantity periodOrRate) {
        return periodOrRate.unit().dimension == Unit.Dimension.TIME
                ? periodOrRate
                : Unit.MS.of(BigDecimal.valueOf(1000).divide(periodOrRate.base(), 6, RoundingMode.DOWN));
    }

    /**
     * The timing whose jobs fit whenever their releases come, from so much early to so much late. A job starts after its latest
     * release, and is due as after its earliest. Empty if that leaves no time.
     */
    public Optional<Timing> withJitter(Quantity early, Quantity late) {
        Quantity spread = late.plus(early);
        if (!spread.isPositive()) {
            return Optional.of(this);
        }
        Quantity window = (deadline == null ? time(Objects.requireNonNull(distance)) : deadline).minus(spread);
        if (hasGap()) {
            Quantity gap = Objects.requireNonNull(distance).minus(spread);
            return gap.isPositive() && window.isPositive()
                    ? Optional.of(new Timing(kind, gap, window, null, ZERO))
                    : Optional.empty();
        }
        return Optional.of(
                        new Timing(kind, distance, window, offset == null ? late : offset.plus(late), late.plus(delay)))
                .filter(timing -> window.isPositive());
    }

    /** Whether its jobs come at any times, at least the distance apart. */
    public boolean hasGap() {
        return kind == Kind.SPORADIC || kind == Kind.INTERRUPT;
    }

    /** The first release that the file gives. */
    public Quantity firstRelease() {
        return (offset == null ? ZERO : offset).minus(delay);
    }

    /** Jobs in a second, at most. */
    double rate() {
        return distance == null ? 0 : 1 / time(distance).base().doubleValue();
    }

    /** As the language writes it. */
    @Override
    public String toString() {
        String due = deadline == null ? "" : " deadline " + deadline;
        if (distance == null) {
            return "arrival "
                    + (offset == null ? Objects.requireNonNull(deadline).unit().of(0) : offset) + due;
        }
        String keyword = hasGap() ? "gap " : distance.unit().dimension == Unit.Dimension.TIME ? "period " : "rate ";
        return keyword + distance + due + (offset == null ? "" : " offset " + offset);
    }
}
