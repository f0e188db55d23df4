package org.hms.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import org.hms.dsl.diagnostics.Words;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.TaskSystem;

/** A headline and labelled lines below it. */
final class Summary {
    private static final int LABEL_WIDTH = 13;

    private final Terminal terminal;

    Summary(Terminal terminal, String subject, String verdict) {
        this.terminal = terminal;
        terminal.out().println(terminal.outStyle().bold(subject) + ": " + verdict);
    }

    static Summary of(Terminal terminal, TaskSystem system, String verdict) {
        return new Summary(terminal, system.name() + " on " + system.platform().name(), verdict);
    }

    Summary line(String label, String text) {
        terminal.out()
                .println("  " + terminal.outStyle().faint(label) + " ".repeat(LABEL_WIDTH - label.length()) + text);
        return this;
    }

    Summary energy(double joules, Rational horizon) {
        return line(
                "energy",
                Figures.scaled(joules, "J") + " in " + Figures.time(horizon) + ", "
                        + Figures.scaled(joules / horizon.toDouble(), "W") + " on average");
    }

    Summary statistics(Statistics counts) {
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

    Summary files(List<Path> paths) {
        for (int i = 0; i < paths.size(); i++) {
            line(i == 0 ? "wrote" : "", paths.get(i).toString());
        }
        return this;
    }
}
