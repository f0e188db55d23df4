package org.hms.dsl.ide;

import static org.hms.dsl.diagnostics.Words.number;
import static org.hms.scheduler.model.Quantities.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.report.Figures;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one system.
 *
 * @param keyword the word {@code system}, above which the line is shown
 * @param line the live line: verdict, density against capacity, headroom, hyperperiod and least average power
 * @param table its table, once there is one
 * @param members the line above each of its chains and interrupts
 * @param isPending whether a later step of the check may still give it a table
 * @param isMode whether its table is written along with those of other modes
 */
public record SystemStatus(
        String name,
        Region keyword,
        String line,
        @Nullable VerifiedTable table,
        List<Line> members,
        boolean isPending,
        boolean isMode) {
    static final String CHECKING = "Checking whether it fits…";
    static final String BROKEN = "Mend the errors to see whether it fits";

    /** A text that an editor shows above a keyword. */
    public record Line(Region keyword, String text) {}

    static SystemStatus of(
            Entry system, String line, @Nullable VerifiedTable table, boolean isSolving, boolean isMode) {
        boolean isPending = isSolving || line.equals(CHECKING);
        List<Line> members = new ArrayList<>();
        addLines(
                system.all(Keyword.CHAIN),
                "latencies",
                table,
                isPending,
                members,
                (verified, i) -> String.join(
                        " · ",
                        Measures.latencies(
                                verified.specification(),
                                verified.audit().chains().get(i))));
        addLines(
                system.all(Keyword.INTERRUPT),
                "worst response",
                table,
                isPending,
                members,
                (verified, i) -> "worst response "
                        + Measures.time(verified.audit().interrupts().get(i).response()) + " (at most "
                        + time(verified.specification().interrupts().get(i).deadline()) + ")");
        members.sort(Comparator.comparingInt(each -> each.keyword().offset()));
        return new SystemStatus(system.name(), system.origin().keyword(), line, table, members, isPending, isMode);
    }

    private static void addLines(
            List<Entry> entries,
            String figure,
            @Nullable VerifiedTable table,
            boolean isPending,
            List<Line> lines,
            BiFunction<VerifiedTable, Integer, String> measured) {
        for (int i = 0; i < entries.size(); i++) {
            String text = table != null
                    ? measured.apply(table, i)
                    : isPending ? "Finding its " + figure + "…" : "No table, so no " + figure;
            if (!entries.get(i).origin().isInherited()) {
                lines.add(new Line(entries.get(i).origin().keyword(), text));
            }
        }
    }

    /** The system's own line, then those of its members. */
    public List<Line> lines() {
        return Stream.concat(Stream.of(new Line(keyword, line)), members.stream())
                .toList();
    }

    /** Only a verified table or a proof makes a system fit, and only a proof makes it not. */
    private static String verdict(Analysis analysis, @Nullable Outcome outcome, boolean isFinal) {
        if (outcome instanceof Outcome.Solved || outcome == null && analysis.verdict() == Analysis.Verdict.FEASIBLE) {
            return "Fits";
        }
        String code = outcome instanceof Outcome.Refused refused
                ? refused.problem().code()
                : analysis.problems().stream().map(Problem::code).findFirst().orElse("");
        if (analysis.verdict() == Analysis.Verdict.INFEASIBLE) {
            return code.equals(Problem.COARSE_TICK) ? "Does not fit at this tick" : "Does not fit";
        }
        return switch (code) {
            case Problem.INFEASIBLE -> "Does not fit";
            case Problem.TOO_LARGE -> "Too large for a table";
            case Problem.COARSE_TICK -> "No table found at this tick";
            case "" -> isFinal ? "Undecided" : "Looking for a table…";
            default -> "No table found";
        };
    }

    static String describe(Specification system, Analysis analysis, @Nullable Outcome outcome, boolean isFinal) {
        StringJoiner line = new StringJoiner(" · ").add(verdict(analysis, outcome, isFinal));
        boolean fits = analysis.verdict() == Analysis.Verdict.FEASIBLE;
        line.add("density " + number(analysis.density()) + " of capacity " + number(analysis.capacity()));
        if (Measures.hasHeadroom(analysis) && !(fits && outcome instanceof Outcome.Refused)) {

            String ignored = Measures.beyondHeadroom(system);
            line.add("headroom at most ×" + Measures.headroom(analysis)
                    + (ignored.isEmpty() ? "" : " before " + ignored));
        }
        line.add(
                analysis.hyperperiod().signum() > 0
                        ? "hyperperiod " + time(analysis.hyperperiod())
                        : "horizon " + time(analysis.horizon()));
        if (outcome instanceof Outcome.Solved solved) {
            line.add(power(system, solved));
            solved.audit()
                    .batteryLife(system)
                    .ifPresent(seconds -> line.add("battery lasts " + Measures.life(seconds)));
        }
        return line.toString();
    }

    /** The bound is on the worst case, so it says nothing of a table that was planned for typical times. */
    private static String power(Specification system, Outcome.Solved solved) {
        String worst = Figures.si(solved.schedule().averagePower(), "W");
        if (system.has(Feature.TYPICAL_TIMES)) {
            return "typical power " + Figures.si(solved.audit().typicalPower(), "W") + ", worst case " + worst;
        }
        double gap = solved.schedule().gap();
        return gap < 5e-4
                ? "least average power " + worst
                : "average power " + worst + ", within " + Figures.percent(gap) + " of the least";
    }
}
