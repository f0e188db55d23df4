package org.hms.dsl.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesAudit;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** What the verifier measured in a table, in the words that the summary, the report and the editors share. */
public final class Measures {
    private static final MathContext DIGITS = new MathContext(7, RoundingMode.UP);

    /** As a part of the period. */
    private static final Rational NOTICEABLE_JITTER = Rational.of(1, 20);

    private static final int MOST_UNEVEN = 6;

    private Measures() {}

    /** "reaction 1.42 ms (at most 1.5 ms)", and likewise the age. */
    public static List<String> latencies(Specification specification, Audit.Latency latency) {
        Rational tick = specification.system().tick();
        return List.of(
                "reaction "
                        + against(specification, Rule.REACTION, latency.chain(), tick.times(latency.reactionTicks())),
                "age " + against(specification, Rule.AGE, latency.chain(), tick.times(latency.ageTicks())));
    }

    /** A measured time, rounded up if it has many digits, and the bound of a rule on it if there is one. */
    public static String against(Specification specification, String keyword, String owner, Rational measured) {
        return time(measured)
                + specification
                        .limit(keyword, owner)
                        .map(limit -> " (at most " + Quantities.time(limit) + ")")
                        .orElse("");
    }

    public static String time(Rational measured) {
        return Quantities.time(Rational.of(measured.toDecimal(DIGITS)));
    }

    /** Whether the energy has more parts than work and idling. */
    public static boolean hasChipPower(Specification specification) {
        return !specification.parts(Device.class).isEmpty()
                || specification.system().platform().clusters().stream()
                        .anyMatch(
                                cluster -> !specification.power(cluster.name()).isNone());
    }

    /** Whether a long run draws another power than a pass in which every job takes its longest. */
    public static boolean hasTypicalPower(Specification specification) {
        return Stream.of(Feature.TYPICAL_TIMES, Feature.MARGIN, Feature.INTERRUPTS)
                .anyMatch(specification::has);
    }

    /** In joules, by name. */
    public static Map<String, Double> energy(Audit audit) {
        Audit.EnergySplit split = audit.energySplit();
        Map<String, Double> parts = new LinkedHashMap<>();
        parts.put("work", split.work());
        parts.put("idle", split.idle());
        parts.put("base", split.base());
        parts.put("sleep", split.sleep());
        parts.put("waking", split.waking());
        if (split.devices() > 0) {
            parts.put("devices", split.devices());
        }
        return parts;
    }

    /** The state that a verified table's sleep is in. */
    public static SleepState state(Specification specification, Sleep sleep) {
        ClusterPower power = specification.power(sleep.cluster());
        return (sleep.core() == null ? power.clusterSleeps() : power.coreSleeps())
                .stream()
                        .filter(state -> state.name().equals(sleep.state()))
                        .findFirst()
                        .orElseThrow();
    }

    /** What the headroom and the largest wcet leave out of account in this system; empty if nothing. */
    public static String beyondHeadroom(Specification specification) {
        List<String> parts = new ArrayList<>();
        if (specification.has(Feature.OVERHEADS)) {
            parts.add("overheads");
        }
        if (!specification.rules().isEmpty()) {
            parts.add("rules");
        }
        return String.join(" and ", parts);
    }

    /** The headroom as an upper bound of a few digits. Tasks that overload the cores never show 1. */
    public static String headroom(Analysis analysis) {
        Rational headroom = analysis.headroom();
        int digits = 4;
        while (headroom.isLessThan(Rational.ONE)
                && headroom.toDecimal(new MathContext(digits, RoundingMode.UP)).compareTo(BigDecimal.ONE) >= 0) {
            digits++;
        }
        return headroom.toDecimal(new MathContext(digits, RoundingMode.UP)).toPlainString();
    }

    /**
     * The tasks without a bound on their start jitter whose starts vary most, such as "imu by 8.8 ms of its 10 ms". A table may move a
     * job anywhere in its window, which a sensor that is to be sampled evenly cannot bear.
     */
    public static List<String> unevenStarts(Specification specification, Audit audit) {
        Function<Task, Rational> jitter = task -> audit.startJitter().getOrDefault(task.name(), Rational.ZERO);
        return specification.tasks().stream()
                .filter(task ->
                        specification.limit(Rule.START_JITTER, task.name()).isEmpty()
                                && jitter.apply(task).isMoreThan(task.period().times(NOTICEABLE_JITTER)))
                .sorted(Comparator.comparing((Task task) -> jitter.apply(task).over(task.period()))
                        .reversed())
                .limit(MOST_UNEVEN)
                .map(task -> task.name() + " by "
                        + Quantities.time(
                                Rational.of(jitter.apply(task).toDecimal(new MathContext(3, RoundingMode.UP))))
                        + " of its " + time(task.period()))
                .toList();
    }

    /** Whether the headroom says anything: it does not if the tasks would fit but for their rules, tick or overheads. */
    public static boolean hasHeadroom(Analysis analysis) {
        return analysis.verdict() == Analysis.Verdict.FEASIBLE
                || analysis.verdict() == Analysis.Verdict.INFEASIBLE
                        && analysis.headroom().isLessThan(Rational.ONE);
    }

    /** A battery's life in hours, days or years, rounded down. */
    public static String life(double seconds) {
        if (!Double.isFinite(seconds)) {
            return "for ever";
        }
        double hours = seconds / 3600;
        double days = hours / 24;
        double count = days < 2 ? hours : days < 730 ? days : days / 365.25;
        return new BigDecimal(count, new MathContext(3, RoundingMode.DOWN))
                        .stripTrailingZeros()
                        .toPlainString()
                + (days < 2 ? " h" : days < 730 ? " days" : " years");
    }

    /** The longest that a change of mode takes, against its limit. */
    public static String delay(Modes.Change change, ModesAudit audit) {
        return time(Objects.requireNonNull(audit.delays().get(change))) + " (at most " + time(change.within()) + ")";
    }
}
