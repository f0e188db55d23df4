package org.hms.cli.experiments;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Json;
import org.hms.dsl.generator.Csv;
import org.hms.dsl.generator.Literals;
import org.hms.dsl.report.ComparisonPage;
import org.hms.dsl.table.Stamp;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/**
 * What one method made of one system, without the table.
 *
 * @param energy null if the method has no answer, and then there is a problem
 * @param saving against GWA-NoDVFS; null unless both have an answer
 */
record MethodResult(
        TaskSystem system,
        Stamp stamp,
        Method method,
        @Nullable Double energy,
        @Nullable Double saving,
        double seconds,
        @Nullable Problem problem,
        List<String> notes) {
    static final List<String> CSV_COLUMNS =
            List.of("system", "method", "energy_j", "saving", "solve_s", "density", "reason");

    static MethodResult of(Specification specification, Method method, Outcome outcome, double seconds) {
        TaskSystem system = specification.system();
        Stamp stamp = Stamp.of(specification);
        return outcome instanceof Outcome.Solved solved
                ? new MethodResult(
                        system, stamp, method, solved.schedule().energy(), null, seconds, null, solved.notes())
                : new MethodResult(
                        system, stamp, method, null, null, seconds, ((Outcome.Refused) outcome).problem(), List.of());
    }

    MethodResult against(MethodResult baseline) {
        Double reference = baseline.energy;
        Double part = energy == null || reference == null || reference <= 0 ? null : 1 - energy / reference;
        return new MethodResult(system, stamp, method, energy, part, seconds, problem, notes);
    }

    /** The problem, if it is the system's and not the method's. */
    @Nullable
    Problem infeasibility() {
        return problem != null && problem.code().equals(Problem.INFEASIBLE) ? problem : null;
    }

    String[] cells() {
        if (energy == null) {
            return new String[] {method.id(), infeasibility() != null ? "infeasible" : String.valueOf(reason())};
        }
        return new String[] {
            method.id(),
            Figures.scaled(energy, "J"),
            saving == null ? "" : Figures.percent(saving, 1),
            Figures.fixed(seconds, 3) + " s"
        };
    }

    Map<String, @Nullable Object> json() {
        Map<String, @Nullable Object> row = Json.object(
                "system", system.name(),
                "method", method.id(),
                "energy_j", decimal(energy),
                "saving", decimal(saving),
                "solve_s", new BigDecimal(Figures.fixed(seconds, 6)),
                "density", decimal(Specification.of(system).density().toDouble()));
        if (problem != null) {
            row.put("reason", reason());
        }
        if (!notes.isEmpty()) {
            row.put("notes", notes);
        }
        return Json.stamped(row, stamp);
    }

    void print(Csv csv) throws IOException {
        String reason = reason();
        csv.printRecord(
                Csv.text(system.name()),
                method.id(),
                energy == null ? null : Literals.decimal(energy),
                saving == null ? null : Literals.decimal(saving),
                Figures.fixed(seconds, 6),
                Literals.decimal(Specification.of(system).density().toDouble()),
                reason == null ? null : Csv.text(reason));
    }

    ComparisonPage.Row chartRow() {
        return new ComparisonPage.Row(
                system.platform().name(),
                system.name(),
                Specification.of(system).density().toDouble(),
                method.id(),
                energy,
                seconds,
                reason(),
                notes,
                stamp);
    }

    private @Nullable String reason() {
        return problem == null ? null : problem.message();
    }

    private static @Nullable BigDecimal decimal(@Nullable Double value) {
        return value == null ? null : new BigDecimal(Literals.decimal(value));
    }
}
