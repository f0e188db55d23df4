package org.hms.dsl.ide;

import static org.hms.dsl.diagnostics.Words.number;
import static org.hms.scheduler.model.Quantities.time;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.StringJoiner;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.report.Figures;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one system.
 *
 * @param keyword the word {@code system}, above which the line is shown
 * @param line the live line: verdict, density against capacity, headroom, hyperperiod and least average power
 * @param system null while it has errors
 * @param solved its table, once there is one
 */
public record SystemStatus(
        String name, Region keyword, String line, @Nullable TaskSystem system, Outcome.@Nullable Solved solved) {
    static final String CHECKING = "Checking whether it fits…";
    static final String BROKEN = "Mend the errors to see whether it fits";

    static String describe(Analysis analysis, @Nullable Outcome outcome) {
        StringJoiner line = new StringJoiner(" · ");
        boolean fits = analysis.verdict() == Analysis.Verdict.FEASIBLE;
        boolean overloaded = analysis.verdict() == Analysis.Verdict.INFEASIBLE;
        if (outcome instanceof Outcome.Refused refused && !overloaded) {
            line.add(
                    switch (refused.problem().code()) {
                        case Problem.TOO_LARGE -> "Too large for a table";
                        case Problem.COARSE_TICK -> "No table found at this tick";
                        default -> "No table found";
                    });
        } else {
            line.add(fits ? "Fits" : overloaded ? "Does not fit" : "Undecided");
        }
        line.add("density " + number(analysis.density()) + " of capacity " + number(analysis.capacity()));
        if (fits || overloaded) {
            // Rounded down, so that a system just over its capacity never shows a headroom of 1.
            String factor = analysis.headroom()
                    .toDecimal(new MathContext(4, RoundingMode.DOWN))
                    .toPlainString();
            line.add("headroom " + (analysis.headroomIsExact() ? "" : fits ? "at least " : "at most ") + "×" + factor);
        }
        line.add(
                analysis.hyperperiod().signum() > 0
                        ? "hyperperiod " + time(analysis.hyperperiod())
                        : "horizon " + time(analysis.horizon()));
        if (outcome instanceof Outcome.Solved solved) {
            double gap = solved.schedule().gap();
            String power = "average power " + Figures.si(solved.schedule().averagePower(), "W");
            line.add(gap < 5e-4 ? "least " + power : power + ", within " + Figures.percent(gap) + " of the least");
        }
        return line.toString();
    }
}
