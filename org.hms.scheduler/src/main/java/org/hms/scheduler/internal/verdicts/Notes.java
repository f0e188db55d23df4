package org.hms.scheduler.internal.verdicts;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;

/** What the user should know of a table besides its figures: why it is as long as it is, and what its gap means. */
record Notes(Specification system, Method method, Search search) {
    List<String> on(Schedule schedule) {
        List<String> notes = new ArrayList<>();
        int rejected = search.steps().stream().mapToInt(Result.Step::rejected).sum();
        if (rejected > 0) {
            notes.add("The verifier rejected " + rejected
                    + " of the search's tables, which is a fault of HMS; please report it. This table is valid.");
        }
        if (search.system().horizon().isMoreThan(system.horizon())) {
            notes.add("The table spans " + schedule.horizon().over(system.horizon()) + " horizons of "
                    + Quantities.time(system.horizon()) + ", since no shorter one was found.");
        }
        if (!system.has(Feature.TYPICAL_TIMES) && schedule.gap() > Limits.PROMISED_GAP) {
            whyGap(String.format(Locale.ROOT, "%.3f%%", 100 * schedule.gap())).ifPresent(notes::add);
        }
        return notes;
    }

    private Optional<String> whyGap(String gap) {
        for (Cluster cluster : system.platform().clusters()) {
            for (Level level : SpeedLadder.evenLevels(system.platform(), cluster, 1)) {
                if (level.power().isLessThan(cluster.idlePower())) {
                    return Optional.of(
                            "Cluster " + cluster.name() + " draws less at " + level.frequency()
                                    + " Hz than when idle. The bound allows for running there with no work to do; the table does not.");
                }
            }
        }
        if (search.proven() == Search.Proven.FOR_THIS_HORIZON) {
            return Optional.of(
                    "An exhaustive search found no table of this length with less energy. The bound is the part of that which a proof can show.");
        }
        boolean spent = search.budget().isSpent();
        if (spent && search.store().bound() <= 0) {
            return Optional.of("The time limit stopped the search before it had a bound.");
        }
        if (!search.isComplete()) {
            return Optional.of(
                    (spent || method == Method.MINLP_DVFS ? "The time limit stopped the search " : "The search ended ")
                            + gap + " above the bound.");
        }
        List<String> leftOut = new ArrayList<>(search.given().features().stream()
                .flatMap(feature -> leftOut(feature).stream())
                .distinct()
                .toList());
        leftOut.add("rounding to whole ticks");
        return Optional.of("The bound leaves out " + Explanation.list(leftOut, 0)
                        + " in whole or in part, so the table may be closer to the optimum than " + gap + ".")
                .filter(note -> new Strategies(method).isOwn());
    }

    private static Optional<String> leftOut(Feature feature) {
        return switch (feature) {
            case RANGES, OWN_POWER, MARGIN, TYPICAL_TIMES -> Optional.empty();
            case OVERHEADS -> Optional.of("overheads");
            case SPORADIC -> Optional.of("what reserving for sporadic tasks wastes");
            case INTERRUPTS -> Optional.of("the time kept for interrupts");
            case CHANGE_POINTS -> Optional.of("the change points");
            case SLEEP -> Optional.of("what waking costs");
            case PRECEDENCE,
                    NONPREEMPTION,
                    PINNING,
                    RESOURCES,
                    START_JITTER,
                    CHAIN_BOUNDS,
                    NEEDED_FREQUENCY,
                    WAITS,
                    LOGICAL_CHAINS -> Optional.of("part of the tasks' rules");
        };
    }
}
