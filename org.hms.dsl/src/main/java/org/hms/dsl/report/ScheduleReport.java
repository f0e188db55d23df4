package org.hms.dsl.report;

import static org.hms.dsl.report.Figures.count;
import static org.hms.dsl.report.Figures.percent;
import static org.hms.dsl.report.Figures.si;
import static org.hms.scheduler.model.Quantities.time;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Deviations;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.Moves;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/** The page of one table: its figures, the timelines of cores, power and tasks, and where the energy goes. */
public final class ScheduleReport {
    private static final List<String> SCRIPTS = List.of(
            "sleeps.js",
            "waits.js",
            "table.js",
            "overheads.js",
            "charts.js",
            "details.js",
            "rows.js",
            "power.js",
            "paths.js",
            "run.js",
            "view.js",
            "keys.js",
            "print.js",
            "timeline.js");

    private final VerifiedTable table;
    private final TaskSystem system;
    private final Outcome.Solved solved;
    private final Schedule schedule;
    private final List<Moves.Move> moves;
    private final Timeline timeline;
    private final Markup page;

    private ScheduleReport(VerifiedTable table) {
        this.table = table;
        system = table.system();
        solved = table.solved();
        schedule = table.schedule();
        Schedule earlier = table.earlier();
        moves = earlier == null ? List.of() : Moves.between(earlier, schedule);
        timeline = new Timeline(table, moves);
        String subtitle = "on " + system.platform().name() + " · " + schedule.method() + " · horizon "
                + time(schedule.horizon()) + " · tick " + time(schedule.tick());
        page = Markup.page(system.name(), subtitle, table.stamp());
    }

    /**
     * Writes the page, to be saved as UTF-8.
     *
     * @param table its notes are shown, and a full-speed energy of 0 leaves the saving out
     */
    public static void write(VerifiedTable table, Appendable out) throws IOException {
        new ScheduleReport(table).finish(null, out);
    }

    /**
     * Writes the page with a recorded run beneath the plan.
     *
     * @param whole the deviations of all the run, of which a program with modes shows only one stay
     */
    public static void write(VerifiedTable table, Comparison run, Deviations whole, Appendable out) throws IOException {
        ScheduleReport report = new ScheduleReport(table);
        RunSection.verdict(report.page, whole);
        report.finish(run, out);
    }

    private void finish(@Nullable Comparison run, Appendable out) throws IOException {
        figures();
        page.resource("timeline.html");
        if (run != null) {
            RunSection.add(page, run, timeline.rows);
        }
        if (table.earlier() != null) {
            MovesSection.add(page, moves);
        }
        new Dataflow(table, timeline.rows, page).write();
        new EnergyTables(table, timeline, page).write();
        platform();
        interrupts();
        tasks();
        new Evidence(table, page).write(timeline.rows);
        out.append(page.add("<script type=\"application/json\" id=\"table\">").toString());
        out.append(timeline.json());
        Markup scripts = new Markup().add("</script>\n<script>\n\"use strict\";\n");
        SCRIPTS.forEach(scripts::resource);
        out.append(scripts.add("</script>\n").endPage());
    }

    private void figures() {
        Statistics statistics = solved.audit().statistics();
        page.add("<dl class=\"tiles\">\n");
        Audit audit = table.audit();
        boolean typical = Measures.hasTypicalPower(table.specification());
        if (typical) {
            page.tile(
                    "Typical power",
                    si(audit.typicalPower(), "W"),
                    si(audit.typical().energy(), "J") + " per horizon"
                            + (audit.interrupts().isEmpty() ? "" : ", and interrupts"));
        }
        page.tile(
                typical ? "Worst-case power" : "Average power",
                si(schedule.averagePower(), "W"),
                si(schedule.energy(), "J") + " per horizon");
        audit.batteryLife(table.specification())
                .ifPresent(seconds ->
                        page.tile("Battery life", Measures.life(seconds), "at " + si(audit.typicalPower(), "W")));
        if (solved.fullSpeedEnergy() > 0) {
            String against = "against " + si(solved.fullSpeedEnergy(), "J")
                    + " for this table at full speed"
                    + (table.specification().canSleep() ? " with no sleep" : "");
            page.tile("Saving", percent(1 - schedule.energy() / solved.fullSpeedEnergy()), against);
        }
        gap();
        double perJob = (double) statistics.slices() / Math.max(1, statistics.jobs());
        String jobs = Figures.fixed(perJob, 2) + " each for " + count(statistics.jobs()) + " jobs";
        page.tile("Slices", count(statistics.slices()), jobs);
        page.tile("Preemptions", count(statistics.preemptions()), "resumed on the same core");
        page.tile("Migrations", count(statistics.migrations()), "resumed on another core");
        page.tile("Frequency changes", count(statistics.frequencyChanges()), "on all clocks");
        page.add("</dl>\n").notes(solved.notes());
    }

    /** The bound is on the worst case, so it says nothing of a table that was planned for typical times. */
    private void gap() {
        String bound = si(schedule.lowerBound(), "J");
        if (table.specification().has(Feature.TYPICAL_TIMES)) {
            page.tile(
                    "Gap to the bound",
                    "unknown",
                    "planned for typical energy; the bound of " + bound + " is on the worst case");
            return;
        }
        String gap = schedule.gap() > 0 && schedule.gap() < 1e-6 ? "< 0.0001" : Figures.fixed(100 * schedule.gap(), 4);
        boolean unknown = schedule.lowerBound() <= 0 && schedule.energy() > 0;
        page.tile("Gap to the bound", unknown ? "unknown" : gap + "%", "no table uses under " + bound);
    }

    private void platform() {
        page.add("<section id=\"platform\">\n<h2>Platform</h2>\n");
        page.table("Cluster", "Cores", "Frequencies", "Clock", "Switch", "Performance", "Idle power", "Load", "");
        int index = 0;
        for (Cluster cluster : system.platform().clusters()) {
            PowerCurve range = cluster.range();
            Rational low = range != null ? range.low() : cluster.levels().get(0).frequency();
            String span = Figures.span(low.toDouble(), cluster.topFrequency().toDouble(), "Hz");
            int levels = cluster.levels().size();
            double load = solved.audit().statistics().load().getOrDefault(cluster.name(), 0.0);
            page.row(
                    cluster.name(),
                    cluster.cores(),
                    span + (range != null ? ", continuous" : levels > 1 ? ", " + levels + " levels" : ""),
                    cluster.sharedClock() ? "shared" : "per core",
                    overhead(cluster.switchTime()),
                    Figures.number(cluster.performance().toDouble()),
                    si(cluster.idlePower().toDouble(), "W"),
                    percent(load),
                    Markup.bar(load, Palette.cluster(index++)));
        }
        page.endTable();
        if (table.specification().has(Feature.OVERHEADS)) {
            page.add(
                    "<p class=\"hint\">Slices include their overheads. Dispatch: {}. Migration: {}.</p>\n",
                    overhead(system.dispatch()),
                    overhead(system.migration()));
        }
        page.add("</section>\n");
    }

    private void interrupts() {
        List<Interrupt> interrupts = table.specification().interrupts();
        if (interrupts.isEmpty()) {
            return;
        }
        page.add("<section id=\"interrupts\">\n<h2>Interrupts</h2>\n");
        page.table(
                "Interrupt",
                "Core",
                "Priority",
                "Gap",
                "Longest time",
                "Worst response",
                "Deadline",
                "Delay to tasks",
                "");
        for (int i = 0; i < interrupts.size(); i++) {
            Interrupt interrupt = interrupts.get(i);
            Audit.Response served = table.audit().interrupts().get(i);
            page.row(
                    interrupt.name(),
                    interrupt.core().cluster() + " " + interrupt.core().index(),
                    interrupt.priority(),
                    time(interrupt.gap()),
                    Measures.time(served.time()),
                    Measures.time(served.response()),
                    time(interrupt.deadline()),
                    Measures.time(served.latency()),
                    Markup.bar(served.response().over(interrupt.deadline()).toDouble(), Palette.cluster(0)));
        }
        page.endTable().add("</section>\n");
    }

    private void tasks() {
        page.add("<section id=\"task-table\">\n<h2>Task figures</h2>\n");
        page.table(
                "Task",
                "WCET",
                "Arrives",
                "Deadline",
                "Runs on",
                "Start jitter",
                "Slices",
                "Overhead",
                "Busy energy",
                "");
        double most = 0;
        for (double joules : timeline.energyByRow) {
            most = Math.max(most, joules);
        }
        for (int i = 0; i < timeline.rows.size(); i++) {
            TaskRow row = timeline.rows.get(i);
            Task task = row.first();
            double joules = timeline.energyByRow[i];
            page.row(
                    row.name(),
                    time(task.wcet()),
                    arrivals(row),
                    time(task.deadline()),
                    placement(task),
                    jitter(task),
                    count(timeline.slicesByRow[i]),
                    !table.specification().has(Feature.OVERHEADS)
                            ? "none"
                            : task.kind() == Task.Kind.SPORADIC ? "" : percent(timeline.lostShare(i)),
                    si(joules, "J"),
                    Markup.bar(most > 0 ? joules / most : 0, row.colour()));
        }
        page.endTable().add("</section>\n");
    }

    private static String arrivals(TaskRow row) {
        Task task = row.first();
        return switch (task.kind()) {
            case PERIODIC ->
                "every " + time(task.period()) + (task.offset().signum() > 0 ? " from " + time(task.offset()) : "");
            case SPORADIC -> "at least " + time(task.period()) + " apart";
            case SINGLE ->
                row.members().size() > 1 ? count(row.members().size()) + " times" : "once, at " + time(task.offset());
        };
    }

    private String jitter(Task task) {
        Rational jitter = table.audit().startJitter().get(task.name());
        return jitter == null ? "" : Measures.against(table.specification(), Rule.START_JITTER, task.name(), jitter);
    }

    private String placement(Task task) {
        List<String> parts = new ArrayList<>();
        Audit.Core core = table.audit().pinnedCores().get(task.name());
        if (core != null) {
            parts.add("pinned to " + core.cluster() + " " + core.index());
        } else if (task.onlyOn() != null) {
            parts.add("only on " + task.onlyOn());
        }
        task.takes().forEach((cluster, takes) -> parts.add(time(takes) + " on " + cluster));
        if (parts.isEmpty()) {
            parts.add("any core");
        }
        if (table.specification().isNonpreemptive(task.name())) {
            parts.add("nonpreemptive");
        }
        table.specification().targets(Rule.USES, task.name()).forEach(resource -> parts.add("uses " + resource));
        return String.join(", ", parts);
    }

    private static String overhead(Rational seconds) {
        return seconds.signum() == 0 ? "free" : time(seconds);
    }
}
