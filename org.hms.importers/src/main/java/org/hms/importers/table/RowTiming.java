package org.hms.importers.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hms.importers.draft.Timing;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Unit.Dimension;
import org.hms.importers.table.Table.Row;

/** Reads from a task table's row when its jobs are released and due. */
final class RowTiming {
    private static final Pattern PERIODIC = Pattern.compile(
            "|p|periodic.*|cyclic.*|time.?triggered|tt|timer|hard.*|firm|soft|rt|real.?time|task|thread|process");
    private static final Pattern SPORADIC = Pattern.compile("s|sporadic.*|event.*|et|async.*");
    private static final Pattern APERIODIC =
            Pattern.compile("a|aperiodic.*|non.?periodic|one.?(shot|off)|single.*|job");
    private static final Pattern INTERRUPT = Pattern.compile(".*(interrupt|\\bisr|\\birq).*");

    /** A period and a rate agree if one is the other's inverse, rounded. */
    private static final double ROUNDING = 0.01;

    private final Table table;
    private final Source source;
    private final Optional<String> origin;

    /** Of each periodic task with an offset and a deadline. */
    private final List<Window> windows = new ArrayList<>();

    private record Window(Quantity offset, Quantity work, Quantity deadline, Quantity period) {
        boolean fitsFromThePeriodsStart() {
            return !period.isLessThan(deadline)
                    && !deadline.isLessThan(work.unit() == Unit.CYCLES ? offset : offset.plus(work));
        }
    }

    RowTiming(Table table, Options options) {
        this.table = table;
        source = table.source;
        origin = options.text(ImportOption.DEADLINE_FROM);
    }

    /** A task's label at the start of a sentence. */
    static String subject(String label) {
        return Character.toUpperCase(label.charAt(0)) + label.substring(1);
    }

    /** Empty, with an unresolved point, if the row does not bound how often its task comes. */
    Optional<Timing> of(Row row, String label, Quantity work) throws ImportException {
        String kind = table.text(row, Role.KIND).toLowerCase(Locale.ROOT);
        Optional<Quantity> period = period(row, label);
        Optional<Quantity> gap = distance(row, Role.GAP, Dimension.TIME);
        Optional<Quantity> offset = time(row, Role.OFFSET);
        Quantity deadline = deadline(row, offset).orElse(null);
        boolean interrupt = INTERRUPT.matcher(kind).matches();
        boolean unscheduled = interrupt
                || SPORADIC.matcher(kind).matches()
                || APERIODIC.matcher(kind).matches();
        if (!unscheduled && !PERIODIC.matcher(kind).matches()) {
            source.unresolved(
                    table.headerLine,
                    "Tasks of type " + Foreign.quote(kind)
                            + " are written as if they had no type. Make those 'sporadic' that can come at any time.");
        }
        Timing timing;
        if (period.isEmpty() && gap.isEmpty()) {
            boolean once = (kind.isEmpty() || APERIODIC.matcher(kind).matches())
                    && !table.text(row, Role.OFFSET).isEmpty();
            if (!once || deadline == null) {
                source.unresolved(
                        row.line(),
                        subject(label)
                                + " is left out: it has no period, no least gap, and no arrival with a deadline.");
                return Optional.empty();
            }
            timing = Timing.single(offset.orElse(null), deadline);
            source.assumed(
                    row.line(),
                    subject(label) + " has no period, so it is a single job, due " + deadline + " after it arrives.");
        } else if (period.isEmpty() || unscheduled) {
            Quantity least = Stream.concat(gap.stream(), period.map(Timing::time).stream())
                    .reduce(Quantity::min)
                    .orElseThrow();
            timing = interrupt ? Timing.interrupt(least, deadline) : Timing.sporadic(least, deadline);
            if (offset.isPresent()) {
                source.harmless(row.line(), "The offset of " + label + " is left out: it may come at any time.");
            }
        } else {
            timing = Timing.periodic(period.get(), deadline, offset.orElse(null));
            if (gap.filter(least -> least.isLessThan(Timing.time(period.get()))).isPresent()) {
                source.unresolved(
                        row.line(),
                        subject(label)
                                + " has a gap that is shorter than its period. If it can come that early, make it 'sporadic'.");
            }
            if (deadline == null && !table.text(row, Role.DEADLINE).isEmpty()) {
                source.assumed(row.line(), subject(label) + " has a deadline of zero; its period is taken instead.");
            }
            if (offset.isPresent() && time(row, Role.DEADLINE).isPresent()) {
                windows.add(new Window(
                        offset.get(), work, time(row, Role.DEADLINE).orElseThrow(), Timing.time(period.get())));
            }
        }
        return Optional.of(withJitter(row, label, timing));
    }

    /** The period, or else the rate. */
    private Optional<Quantity> period(Row row, String label) throws ImportException {
        Optional<Quantity> period = distance(row, Role.PERIOD, Dimension.TIME);
        Optional<Quantity> rate = distance(row, Role.RATE, Dimension.FREQUENCY);
        if (period.isPresent()
                && rate.isPresent()
                && Math.abs(period.get().base().multiply(rate.get().base()).doubleValue() - 1) > ROUNDING) {
            source.unresolved(
                    row.line(),
                    subject(label) + " has a period of " + period.get() + " but a rate of " + rate.get()
                            + ". The rate is left out.");
        }
        return period.or(() -> rate);
    }

    /** A word in place of the number, such as Event, says that there is none. */
    private Optional<Quantity> distance(Row row, Role role, Dimension dimension) throws ImportException {
        return table.text(row, role).matches("\\p{L}\\D*")
                ? Optional.empty()
                : table.quantity(row, role, dimension).filter(Quantity::isPositive);
    }

    /** The earliest of the deadlines that the row gives, counted from the release. */
    private Optional<Quantity> deadline(Row row, Optional<Quantity> offset) throws ImportException {
        Optional<Quantity> earliest = Optional.empty();
        for (Role role : List.of(Role.DEADLINE, Role.RESPONSE_LIMIT, Role.ABSOLUTE_DEADLINE)) {
            Quantity window = time(row, role).orElse(null);
            if (window == null) {
                continue;
            }
            if (role == Role.ABSOLUTE_DEADLINE || (role == Role.DEADLINE && origin.equals(Optional.of("period")))) {
                window = window.minus(offset.orElse(Timing.ZERO));
            }
            if (!window.isPositive()) {
                throw table.wrong(row, role, "is not after the release. Correct it");
            }
            earliest = Optional.of(earliest.orElse(window).min(window));
        }
        return earliest;
    }

    /** A plain Jitter says how late releases come in one book, and how much starts may vary in another. Both are kept. */
    private Timing withJitter(Row row, String label, Timing timing) throws ImportException {
        Quantity late = time(row, Role.RELEASE_JITTER).orElse(Timing.ZERO);
        Optional<Quantity> plain = time(row, Role.JITTER);
        if (plain.isPresent()
                && !table.has(Role.RELEASE_JITTER)
                && !table.heading(Role.JITTER).matches("(?is).*(start|allow|limit).*")) {
            late = plain.get();
            source.assumed(
                    table.headerLine,
                    "Column " + Foreign.quote(table.heading(Role.JITTER))
                            + " is taken both for how late releases come and for how much starts may vary. For just one, call it 'Release jitter' or 'Start jitter'.");
        }
        Optional<Timing> narrowed = timing.withJitter(Timing.ZERO, late);
        if (narrowed.isEmpty()) {
            source.unresolved(
                    row.line(),
                    "The release jitter of " + label + " is left out: it would leave no time before the deadline.");
        } else if (late.isPositive()) {
            source.assumed(
                    table.headerLine,
                    "A task with release jitter starts after its latest release, and is due as before.");
        }
        return narrowed.orElse(timing);
    }

    /**
     * Some tools count a deadline from the start of the period. A table looks like one of theirs if every window then lies
     * in its period, while some would otherwise run past its end.
     */
    void reportOriginOfDeadlines() throws ImportException {
        if (windows.isEmpty()
                || origin.isPresent()
                || table.heading(Role.DEADLINE).matches("(?is).*rel.*")) {
            return;
        }
        String message =
                "Deadlines are taken to count from each task's offset. If they count from the start of the period, give --deadline-from period.";
        if (windows.stream().allMatch(Window::fitsFromThePeriodsStart)
                && windows.stream().anyMatch(window -> window.deadline().isLessThan(window.period()))
                && windows.stream()
                        .anyMatch(window ->
                                window.period().isLessThan(window.offset().plus(window.deadline())))) {
            source.unresolved(table.headerLine, message);
        } else {
            source.assumed(table.headerLine, message);
        }
    }

    private Optional<Quantity> time(Row row, Role role) throws ImportException {
        return table.quantity(row, role, Dimension.TIME).filter(Quantity::isPositive);
    }
}
