package org.hms.dsl.report;

import static org.hms.dsl.report.Figures.count;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Deviations;
import org.hms.dsl.run.Deviations.Deviation;
import org.hms.dsl.run.JobRun;
import org.hms.dsl.run.Plan;
import org.hms.dsl.run.Run;
import org.hms.scheduler.model.Task;

/** A recorded run in the report: its figures, and the data from which run.js draws it beneath the planned cores. */
final class RunSection {
    private RunSection() {}

    /** The page's first words: whether the run kept to its model, and if not, its first fault. */
    static void verdict(Markup page, Deviations deviations) {
        List<Deviation> faults = deviations.all().stream()
                .filter(Deviation::isError)
                .sorted(Comparator.comparingDouble(Deviation::time))
                .toList();
        if (faults.isEmpty()) {
            page.add("<p class=\"note verdict\"><b>The run kept every deadline and rule.</b></p>\n");
        } else {
            page.add(
                    "<p class=\"note verdict failed\"><b>The run {}.</b> {}{}</p>\n",
                    deviations.count(Deviations.INCOMPLETE) > 0
                            ? "was recorded only in part"
                            : "did not keep to the model",
                    faults.get(0).message(),
                    faults.size() > 1 ? " There are other faults too." : "");
        }
    }

    /** @param rows the timeline's rows of tasks, whose colours the run shares */
    static void add(Markup page, Comparison comparison, List<TaskRow> rows) {
        page.add("<section id=\"run-figures\">\n<h2>The run <small>the worst of each task's jobs</small></h2>\n");
        page.table("Task", "Jobs done", "Overruns", "Missed deadlines", "Lateness", "Response", "WCET used", "");
        for (Comparison.TaskFigures task : comparison.tasks()) {
            double used = task.used().orElse(0);
            page.row(
                    task.task().name(),
                    count(task.done()),
                    count(task.overruns()),
                    count(task.missed()),
                    time(task.lateness()),
                    time(task.response()),
                    task.used().isPresent() ? Figures.percent(used) : "",
                    Markup.bar(used, rows.get(rowOf(task.task(), rows)).colour()));
        }
        page.endTable();
        if (!comparison.chains().isEmpty()) {
            page.table("Chain", "Longest reaction", "Longest age");
            comparison.chains().forEach(chain -> page.row(chain.name(), time(chain.reaction()), time(chain.age())));
            page.endTable();
        }
        List<Deviation> deviations = comparison.deviations().all();
        page.notes(deviations.stream().map(Deviation::message).toList()).notes(comparison.notes());
        double first = deviations.stream()
                .filter(Deviation::isError)
                .mapToDouble(Deviation::time)
                .min()
                .orElse(0);
        page.add("</section>\n<script type=\"application/json\" id=\"run-data\">")
                .add(json(comparison, rows, first))
                .add("</script>\n");
    }

    /**
     * Stretches are [core, start, end, row, job, overran], sleeps [first core, cores, start, end], and the waits of
     * discarded jobs [core, start, end], in ticks.
     */
    private static String json(Comparison comparison, List<TaskRow> rows, double firstFault) {
        Run run = comparison.run();
        Plan plan = run.plan();
        double tick = plan.system().tick().toDouble();
        double scale = run.trace().seconds(1) / tick;
        StringJoiner stretches = new StringJoiner(",", "[", "]");
        for (Task task : plan.system().tasks()) {
            int row = rowOf(task, rows);
            for (JobRun job : run.jobs(task.name())) {
                job.stretches()
                        .forEach(stretch -> stretches.add("[" + stretch.core() + "," + span(stretch, scale) + "," + row
                                + "," + job.number() + "," + (job.overran() ? 1 : 0) + "]"));
            }
        }
        StringJoiner sleeps = new StringJoiner(",", "[", "]");
        for (JobRun.Stretch sleep : run.sleeps()) {
            String cores = sleep.core() + ",1";
            if (sleep.core() >= plan.coreCount()) {
                var cluster = plan.sleepingClusters().get(sleep.core() - plan.coreCount());
                cores = plan.firstCore(cluster.name()) + "," + cluster.cores();
            }
            sleeps.add("[" + cores + "," + span(sleep, scale) + "]");
        }
        StringJoiner waits = new StringJoiner(",", "[", "]");
        for (Comparison.Wait wait : comparison.waits()) {
            waits.add("[" + wait.core() + "," + Figures.fixed(wait.start().toDouble() / tick, 3) + ","
                    + Figures.fixed(wait.end().toDouble() / tick, 3) + "]");
        }
        return "{\"end\":" + Figures.fixed(run.trace().end() * scale, 3) + ",\"fault\":"
                + Figures.fixed(firstFault / tick, 3) + ",\"stretches\":" + stretches + ",\"sleeps\":" + sleeps
                + ",\"waits\":" + waits + "}";
    }

    private static String span(JobRun.Stretch stretch, double scale) {
        return Figures.fixed(stretch.start() * scale, 3) + "," + Figures.fixed(stretch.end() * scale, 3);
    }

    private static int rowOf(Task task, List<TaskRow> rows) {
        int row = 0;
        while (!rows.get(row).members().contains(task)) {
            row++;
        }
        return row;
    }

    private static String time(OptionalDouble seconds) {
        return seconds.isPresent() ? Figures.si(seconds.getAsDouble(), "s") : "";
    }
}
