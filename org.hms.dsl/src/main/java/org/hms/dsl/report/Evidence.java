package org.hms.dsl.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** The report's list of what the model asks for beside what the table achieves, and of what that rests on. */
final class Evidence {
    /** Figures are rounded to this part of a tick, which is far above the error of a double. */
    private static final long GRAIN = 1000;

    private final VerifiedTable table;
    private final Specification specification;
    private final Markup page;

    /** By task, if any needs a frequency. */
    private final Map<String, String> frequencies;

    /** A task's times in ticks, and the longest from a release to the end of its job so far. */
    private static final class Response {
        final double offset;
        final double period;
        double longest;

        Response(Task task, Rational tick) {
            offset = task.offset().over(tick).toDouble();
            period = task.period().over(tick).toDouble();
        }
    }

    Evidence(VerifiedTable table, Markup page) {
        this.table = table;
        this.specification = table.specification();
        this.page = page;
        frequencies = !specification.has(Feature.NEEDED_FREQUENCY)
                ? Map.of()
                : table.schedule().slices().stream()
                        .collect(Collectors.groupingBy(
                                Slice::task, Collectors.collectingAndThen(Collectors.toList(), Figures::frequencies)));
    }

    void write(List<TaskRow> rows) {
        page.add(
                "<section id=\"requirements\">\n<h2>Requirements <small>the verifier has checked each in exact arithmetic</small></h2>\n");
        page.table("Of", "Requirement", "Limit", "Achieved", "Slack");
        deadlines(rows);
        for (int i = 0; i < specification.interrupts().size(); i++) {
            Interrupt interrupt = specification.interrupts().get(i);
            bound(
                    interrupt.name(),
                    "response time",
                    interrupt.deadline(),
                    table.audit().interrupts().get(i).response());
        }
        Map<String, Audit.Latency> chains = new HashMap<>();
        table.audit().chains().forEach(chain -> chains.put(chain.chain(), chain));
        specification.rules().forEach(rule -> rule(rule, chains));
        specification
                .waits()
                .forEach(wait -> page.row(
                        wait.task(),
                        "waits after " + wait.awaited(),
                        "at least " + Measures.time(wait.time()),
                        "holds",
                        ""));
        page.endTable().add("</section>\n<section id=\"assumptions\">\n<h2>What the table rests on</h2>\n<ul>\n");
        assumptions().forEach(text -> page.add("<li>{}</li>\n", text));
        page.add("</ul>\n</section>\n");
    }

    private void deadlines(List<TaskRow> rows) {
        Map<String, Response> responses = responses();
        Rational tick = specification.tick();
        for (TaskRow row : rows) {
            Task task = row.first();
            if (task.kind() == Task.Kind.SPORADIC) {
                page.row(row.name(), "response time", Measures.time(task.deadline()), "holds for any arrival", "");
                continue;
            }
            double longest = row.members().stream()
                    .mapToDouble(member -> Objects.requireNonNull(responses.get(member.name())).longest)
                    .max()
                    .orElseThrow();
            page.row(
                    row.name(),
                    "response time",
                    Measures.time(task.deadline()),
                    time(longest),
                    time(task.deadline().over(tick).toDouble() - longest));
        }
    }

    private String time(double ticks) {
        return Measures.time(specification
                .tick()
                .times(Rational.of(BigDecimal.valueOf(Math.rint(ticks * GRAIN))).over(Rational.of(GRAIN))));
    }

    private Map<String, Response> responses() {
        Map<String, Response> responses = new HashMap<>();
        specification.tasks().forEach(task -> responses.put(task.name(), new Response(task, specification.tick())));
        double horizon = table.schedule().horizonTicks();
        for (Slice slice : table.schedule().slices()) {
            Response own = Objects.requireNonNull(responses.get(slice.task()));
            double release = own.offset + own.period * slice.job();
            // A slice is in the first pass that has it after its job's release. Its middle is clear of any rounding.
            double passes = Math.ceil((release - (slice.start() + slice.end()) / 2.0) / horizon);
            own.longest = Math.max(own.longest, slice.end() + passes * horizon - release);
        }
        return responses;
    }

    private void rule(Rule rule, Map<String, Audit.Latency> chains) {
        if (rule.isOfChain()) {
            Audit.Latency latency = Objects.requireNonNull(chains.get(rule.owner()));
            bound(
                    rule.owner(),
                    rule.keyword(),
                    Objects.requireNonNull(rule.limit()),
                    specification
                            .tick()
                            .times(rule.keyword().equals(Rule.AGE) ? latency.ageTicks() : latency.reactionTicks()));
        } else if (rule.keyword().equals(Rule.START_JITTER)) {
            bound(
                    rule.owner(),
                    rule.keyword(),
                    Objects.requireNonNull(rule.limit()),
                    Objects.requireNonNull(table.audit().startJitter().get(rule.owner())));
        } else {
            page.row(rule.owner(), rule.toString().substring(rule.owner().length() + 1), "", achieved(rule), "");
        }
    }

    /** What the table does about a rule that sets no time. */
    private String achieved(Rule rule) {
        Audit.Core core = table.audit().pinnedCores().get(rule.owner());
        return switch (rule.keyword()) {
            case Rule.PINNED, Rule.CORE -> core == null ? "holds" : "on " + core.cluster() + " " + core.index();
            case Rule.NEEDS, Rule.NEEDS_EXACTLY -> Objects.requireNonNull(frequencies.get(rule.owner()));
            default -> "holds";
        };
    }

    private void bound(String owner, String what, Rational limit, Rational achieved) {
        page.row(owner, what, Measures.time(limit), Measures.time(achieved), Measures.time(limit.minus(achieved)));
    }

    private List<String> assumptions() {
        List<String> texts = new ArrayList<>();
        Rational margin = specification.margin();
        texts.add("No job takes longer than its wcet"
                + (margin.signum() > 0 ? " and the margin of " + Figures.percent(margin.toDouble()) : "")
                + ", whatever the other cores do to caches and memory.");
        texts.add("Execution times shrink in proportion as the frequency rises.");
        texts.add(cost("Starting or resuming a job", specification.dispatch()));
        if (specification.platform().clusters().stream()
                        .mapToInt(Cluster::cores)
                        .sum()
                > 1) {
            texts.add(cost("Moving a job to another core", specification.migration()));
        }
        specification.platform().clusters().stream()
                .filter(cluster -> cluster.range() != null || cluster.levels().size() > 1)
                .forEach(
                        cluster -> texts.add(cost("A change of frequency on " + cluster.name(), cluster.switchTime())));
        texts.add(
                specification.interrupts().isEmpty()
                        ? "No interrupt or other software takes time from these cores."
                        : "Each interrupt keeps to its time and its gap, and nothing else takes time from these cores.");
        if (specification.tasks().stream().anyMatch(task -> task.kind() == Task.Kind.SPORADIC)) {
            texts.add("Each sporadic task keeps to its gap.");
        }
        if (specification.canSleep()) {
            texts.add("Each sleep is entered and left within its stated times.");
        }
        texts.add("Tasks depend on each other only as the model says.");
        texts.add("The energy is as exact as the platform's powers. No deadline depends on them.");
        return texts;
    }

    private static String cost(String what, Rational seconds) {
        return what + (seconds.signum() == 0 ? " takes no time." : " takes at most " + Measures.time(seconds) + ".");
    }
}
