package org.hms.cli.experiments;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Json;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.generator.Csv;
import org.hms.dsl.generator.Literals;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.table.Stamp;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.online.Arrival;
import org.hms.scheduler.online.Replay;

/** A simulation of one system, as text, JSON and files. */
final class SimulationResult {
    private final TaskSystem system;
    private final Stamp stamp;
    private final Replay replay;
    private final List<Arrival> rejected;
    private final double[] seconds;

    SimulationResult(Specification specification, Replay replay) {
        system = specification.system();
        stamp = Stamp.of(specification);
        this.replay = replay;
        rejected = replay.decisions().stream()
                .filter(each -> !each.accepted())
                .map(Replay.Decision::arrival)
                .toList();
        seconds = replay.decisions().stream()
                .mapToDouble(each -> each.took().toNanos() / 1e9)
                .sorted()
                .toArray();
    }

    Summary summarise(Terminal terminal) {
        Summary summary = Summary.of(terminal, system, acceptance());
        if (!rejected.isEmpty()) {
            summary.line(
                    "rejected",
                    Words.and(rejected.stream()
                            .map(each -> each.task() + " at " + Quantities.time(each.time()))
                            .toList()));
        }
        return summary.line("decisions", decisionTimes())
                .energy(replay.schedule().energy(), replay.schedule().horizon())
                .line("offline", offline())
                .statistics(replay.audit().statistics())
                .measures(replay.specification(), replay.schedule(), replay.audit())
                .stamp(stamp);
    }

    Object json() {
        return Json.stamped(
                Json.object(
                        "system", system.name(),
                        "arrivals", seconds.length,
                        "rejected",
                                rejected.stream()
                                        .map(each -> Json.object(
                                                "task",
                                                each.task(),
                                                "arrival_s",
                                                each.time().toDecimal(MathContext.DECIMAL64)))
                                        .toList(),
                        "energy_j",
                                new BigDecimal(
                                        Literals.decimal(replay.schedule().energy())),
                        "offline_energy_j", new BigDecimal(Literals.decimal(replay.offlineEnergy())),
                        "median_decision_s", median(),
                        "longest_decision_s", longest()),
                stamp);
    }

    List<Artifact> artifacts() {
        List<String> notes = List.of(
                "Online: " + acceptance() + ".",
                "Decisions took " + decisionTimes() + ".",
                "The offline optimum needs " + offline() + ".");
        VerifiedTable table = VerifiedTable.of(replay.specification(), replay.schedule(), notes)
                .stamped(stamp);
        return List.of(
                new Artifact(system.name() + ".simulation.html", out -> ScheduleReport.write(table, out)),
                new Artifact(system.name() + ".decisions.csv", this::writeDecisions));
    }

    private void writeDecisions(Writer out) throws IOException {
        Csv csv = new Csv(out, List.of("task", "arrival_ns", "accepted", "decision_ns"));
        for (Replay.Decision decision : replay.decisions()) {
            csv.printRecord(
                    Csv.text(decision.arrival().task()),
                    Literals.nanoseconds(decision.arrival().time()),
                    decision.accepted() ? "yes" : "no",
                    decision.took().toNanos());
        }
    }

    private String acceptance() {
        return Words.count(seconds.length, "arrival") + ", " + Words.count(rejected.size()) + " rejected";
    }

    private String decisionTimes() {
        return Figures.scaled(median(), "s") + " at the median, " + Figures.scaled(longest(), "s") + " at most";
    }

    private String offline() {
        double optimum = replay.offlineEnergy();
        return Figures.scaled(optimum, "J") + " for the same jobs; online uses "
                + Figures.percent(Math.max(0, replay.schedule().energy() / optimum - 1), 2) + " more";
    }

    private double median() {
        return seconds[seconds.length / 2];
    }

    private double longest() {
        return seconds[seconds.length - 1];
    }
}
