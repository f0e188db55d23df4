package org.hms.dsl.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** The report's list of chains, and its graph of the tasks that wait for each other or pass data on. */
final class Dataflow {
    private final VerifiedTable table;
    private final Specification specification;
    private final List<TaskRow> rows;
    private final Markup page;

    Dataflow(VerifiedTable table, List<TaskRow> rows, Markup page) {
        this.table = table;
        this.specification = table.specification();
        this.rows = rows;
        this.page = page;
    }

    void write() {
        if (!specification.chains().isEmpty()) {
            chains();
        }
        Set<TaskGraph.Edge> waits = new LinkedHashSet<>();
        for (TaskRow row : rows) {
            specification
                    .targets(Rule.AFTER, row.name())
                    .forEach(first -> waits.add(new TaskGraph.Edge(first, row.name())));
        }
        Map<TaskGraph.Edge, List<Integer>> edges = new LinkedHashMap<>();
        waits.forEach(edge -> edges.put(edge, new ArrayList<>()));
        for (int chain = 0; chain < specification.chains().size(); chain++) {
            List<String> tasks = specification.chains().get(chain).tasks();
            for (int i = 1; i < tasks.size(); i++) {
                edges.computeIfAbsent(new TaskGraph.Edge(tasks.get(i - 1), tasks.get(i)), edge -> new ArrayList<>())
                        .add(chain);
            }
        }
        if (!edges.isEmpty()) {
            graph(edges, waits);
        }
    }

    private void chains() {
        page.add(
                "<section id=\"chains\">\n<h2>Chains <small class=\"screen\">select a latency to see its worst path in the timelines</small></h2>\n");
        page.table("Chain", "Tasks", "Reaction", "Age");
        for (int i = 0; i < specification.chains().size(); i++) {
            Audit.Latency latency = table.audit().chains().get(i);
            page.row(
                    latency.chain(),
                    String.join(" → ", specification.chains().get(i).tasks()),
                    button(i, Rule.REACTION, latency.chain(), latency.reactionTicks()),
                    button(i, Rule.AGE, latency.chain(), latency.ageTicks()));
        }
        page.endTable().add("</section>\n");
    }

    private Markup button(int index, String kind, String chain, long ticks) {
        String label = Measures.against(
                specification, kind, chain, table.schedule().tick().times(ticks));
        return new Markup()
                .add(
                        "<button type=\"button\" data-chain=\"{}\" data-kind=\"{}\" aria-pressed=\"false\">{}</button>",
                        index,
                        kind,
                        label);
    }

    /** Takes each edge with the numbers of the chains that run along it. */
    private void graph(Map<TaskGraph.Edge, List<Integer>> edges, Set<TaskGraph.Edge> waits) {
        TaskGraph graph = TaskGraph.of(edges.keySet());
        page.add("<section id=\"graph\">\n<h2>Task graph <small>a solid arrow is an <code>after</code>,"
                + " a dashed one a step of a chain that nothing waits for</small></h2>\n");
        if (graph.width() > TaskGraph.PAGE_WIDTH) {
            page.add(
                    "<input type=\"checkbox\" id=\"actual-size\" class=\"screen\"> <label for=\"actual-size\" class=\"screen\">Actual size</label>\n");
        }
        page.add(
                "<div class=\"graph\"><svg role=\"group\" aria-label=\"Task graph\" viewBox=\"0 0 {} {}\" width=\"{}\" height=\"{}\">\n",
                graph.width(),
                graph.height(),
                graph.width(),
                graph.height());
        page.add("<marker id=\"head\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerUnits=\"userSpaceOnUse\""
                + " markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\"><path d=\"M0 0L8 4L0 8z\"/></marker>\n");
        edges.forEach((edge, chains) -> page.add(
                "<path class=\"{}\" data-chains=\"{}\" d=\"{}\" marker-end=\"url(#head)\"/>\n",
                waits.contains(edge) ? "edge" : "edge data",
                chains.stream().map(String::valueOf).collect(Collectors.joining(" ")),
                graph.path(edge)));
        for (int i = 0; i < rows.size(); i++) {
            TaskRow row = rows.get(i);
            TaskGraph.Box box = graph.box(row.name()).orElse(null);
            if (box != null) {
                Task task = row.first();
                page.add(
                        "<g role=\"button\" data-task=\"{}\" transform=\"translate({} {})\"><title>{}</title>",
                        i,
                        box.x(),
                        box.y(),
                        row.name());
                page.add(
                        "<rect width=\"{}\" height=\"{}\" rx=\"5\" stroke=\"{}\"/>",
                        box.width(),
                        TaskGraph.BOX_HEIGHT,
                        row.colour());
                page.add(
                        "<text x=\"8\" y=\"14\">{}</text><text class=\"period\" x=\"8\" y=\"27\">{}</text></g>\n",
                        TaskGraph.label(row.name()),
                        task.kind() == Task.Kind.SINGLE
                                ? "once"
                                : Figures.si(task.period().toDouble(), "s"));
            }
        }
        page.add("</svg></div>\n</section>\n");
    }
}
