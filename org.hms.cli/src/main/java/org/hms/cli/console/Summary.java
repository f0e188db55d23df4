package org.hms.cli.console;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.Stamp;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesAudit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.TaskSystem;

/** A headline and labelled lines below it. */
public final class Summary {
    private static final int LABEL_WIDTH = 13;

    private final Terminal terminal;

    public Summary(Terminal terminal, String subject, String verdict) {
        this.terminal = terminal;
        terminal.out().println(terminal.outStyle().bold(subject) + ": " + verdict);
    }

    public static Summary of(Terminal terminal, TaskSystem system, String verdict) {
        return new Summary(terminal, system.name() + " on " + system.platform().name(), verdict);
    }

    public Summary line(String label, String text) {
        terminal.out()
                .println("  " + terminal.outStyle().faint(label) + " ".repeat(LABEL_WIDTH - label.length()) + text);
        return this;
    }

    public Summary stamp(Stamp stamp) {
        return line("made by", stamp.toString());
    }

    public Summary energy(double joules, Rational horizon) {
        return line(
                "energy",
                Figures.scaled(joules, "J") + " in " + Figures.time(horizon) + ", "
                        + Figures.scaled(joules / horizon.toDouble(), "W") + " on average");
    }

    public Summary statistics(Statistics counts) {
        StringJoiner loads = new StringJoiner(", ");
        counts.load().forEach((cluster, load) -> loads.add(cluster + " " + Figures.percent(load, 1)));
        return line(
                        "slices",
                        Words.count(counts.slices()) + " for " + Words.count(counts.jobs(), "job") + ", "
                                + Figures.fixed((double) counts.slices() / Math.max(1, counts.jobs()), 2) + " a job")
                .line(
                        "switches",
                        Words.count(counts.preemptions(), "preemption") + ", "
                                + Words.count(counts.migrations(), "migration") + ", "
                                + Words.count(counts.frequencyChanges(), "frequency change"))
                .line("load", loads.toString());
    }

    /** What the table does about the model's sleep states, chains, jitter bounds and pinned tasks, if it has any. */
    public Summary measures(Specification specification, Schedule table, Audit audit) {
        if (Measures.hasTypicalPower(specification)) {
            line(
                    "typically",
                    Figures.scaled(audit.typicalPower(), "W") + ", with "
                            + Figures.scaled(audit.typical().energy(), "J") + " for a pass"
                            + (audit.interrupts().isEmpty() ? "" : " and each interrupt once in every gap"));
        }
        audit.batteryLife(specification).ifPresent(seconds -> line("battery", Measures.life(seconds)));
        lines(
                "interrupts",
                IntStream.range(0, audit.interrupts().size())
                        .mapToObj(i -> audit.interrupts().get(i).interrupt() + ": served within "
                                + Measures.time(audit.interrupts().get(i).response()) + " (due in "
                                + Measures.time(
                                        specification.interrupts().get(i).deadline()) + ")")
                        .toList());
        if (Measures.hasChipPower(specification)) {
            StringJoiner parts = new StringJoiner(", ");
            Measures.energy(audit).forEach((part, joules) -> parts.add(part + " " + Figures.scaled(joules, "J")));
            line("spent on", parts.toString());
        }
        if (specification.canSleep()) {
            long ofClusters = table.sleeps().stream()
                    .filter(sleep -> sleep.core() == null)
                    .count();
            line(
                    "sleeps",
                    Words.count(table.sleeps().size() - ofClusters) + " of cores, " + Words.count(ofClusters)
                            + " of clusters");
        }
        lines(
                "chains",
                audit.chains().stream()
                        .map(chain ->
                                chain.chain() + ": " + String.join(", ", Measures.latencies(specification, chain)))
                        .toList());
        lines(
                "start jitter",
                audit.startJitter().entrySet().stream()
                        .filter(task -> specification
                                .limit(Rule.START_JITTER, task.getKey())
                                .isPresent())
                        .map(task -> task.getKey() + ": "
                                + Measures.against(specification, Rule.START_JITTER, task.getKey(), task.getValue()))
                        .toList());
        lines("starts vary", Measures.unevenStarts(specification, audit));
        Map<String, List<String>> pinned = new LinkedHashMap<>();
        audit.pinnedCores().entrySet().stream()
                .sorted(Map.Entry.comparingByValue(
                        Comparator.comparing(Audit.Core::cluster).thenComparing(Audit.Core::index)))
                .forEach(task -> pinned.computeIfAbsent(
                                task.getValue().cluster() + " "
                                        + task.getValue().index(),
                                core -> new ArrayList<>())
                        .add(task.getKey()));
        return lines(
                "pinned",
                pinned.entrySet().stream()
                        .map(core -> core.getKey() + ": " + String.join(", ", core.getValue()))
                        .toList());
    }

    /** The worst delay of each change of mode, and the power and battery life by the modes' shares. */
    public Summary changes(Modes modes, ModesAudit audit) {
        lines(
                "worst delays",
                modes.changes().stream()
                        .map(change -> change + ": " + Measures.delay(change, audit))
                        .toList());
        audit.typicalPower(modes)
                .ifPresent(watts -> line("typically", Figures.scaled(watts, "W") + ", by the modes' shares"));
        audit.batteryLife(modes).ifPresent(seconds -> line("battery", Measures.life(seconds)));
        return this;
    }

    public Summary files(List<Path> paths) {
        return lines("wrote", paths.stream().map(Path::toString).toList());
    }

    /** Only the first has the label. */
    private Summary lines(String label, List<String> texts) {
        for (int i = 0; i < texts.size(); i++) {
            line(i == 0 ? label : "", texts.get(i));
        }
        return this;
    }
}
