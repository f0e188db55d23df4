package org.hms.importers.draft;

import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.jspecify.annotations.Nullable;

/** A task as a reader fills it in. {@link SystemDraft} writes it, once the platform is known. */
public final class TaskDraft {
    public final String name;
    final int line;

    /** A time, or cycles. */
    public final Quantity work;

    /** The frequency at which the time holds, if the file says. */
    public @Nullable Quantity frequency;

    /** What a job usually takes, in the terms of its work. */
    public @Nullable Quantity typical;

    /** The least time after each task that it comes after. */
    public @Nullable Quantity waits;

    public Timing timing;

    /** Its times on other clusters and its placement, as the language writes them. */
    public final List<String> properties = new ArrayList<>();

    public final Set<TaskDraft> after = new LinkedHashSet<>();

    /** By their names in the file. */
    public final Set<String> resources = new LinkedHashSet<>();

    /** The numbers of the CPUs that it may run on; empty for any. */
    public final SortedSet<Integer> cpus = new TreeSet<>();

    public boolean nonpreemptive;

    public @Nullable Quantity startJitter;

    private final String foreignName;

    TaskDraft(String name, String foreignName, int line, Quantity work, Timing timing) {
        this.name = name;
        this.foreignName = foreignName;
        this.line = line;
        this.work = work;
        this.timing = timing;
    }

    /** Whether it is a sporadic task or an interrupt. */
    public boolean isSporadic() {
        return timing.hasGap();
    }

    boolean isInterrupt() {
        return timing.kind() == Timing.Kind.INTERRUPT;
    }

    public boolean isPeriodic() {
        return timing.kind() == Timing.Kind.TASK;
    }

    /** The start of its line. A time without a frequency of its own gets the given one, if there is one. */
    String head(@Nullable Quantity otherwise) {
        Quantity at = frequency == null ? otherwise : frequency;
        String amount = work.unit() == Unit.CYCLES
                ? "cycles " + Quantity.plain(work.value())
                : "wcet " + work + (at == null ? "" : " at " + at);
        return timing.kind().name().toLowerCase(Locale.ROOT) + " " + name + " " + amount + typicalWords() + " "
                + timing;
    }

    /** A typical time bears on energy alone, so one that cannot be used is no loss. */
    private String typicalWords() {
        if (typical == null
                || isSporadic()
                || typical.unit().dimension != work.unit().dimension
                || !typical.isPositive()
                || !typical.isLessThan(work)) {
            return "";
        }
        return " typical "
                + (work.unit() == Unit.CYCLES
                        ? Quantity.plain(typical.value().movePointRight(2).divide(work.value(), new MathContext(4)))
                                + " %"
                        : typical);
    }

    /** The name in the file, if it had to change. */
    public String comment() {
        return foreignName.isBlank() || name.equals(foreignName) ? "" : " // " + Foreign.quote(foreignName);
    }
}
