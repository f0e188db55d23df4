package org.hms.dsl.report;

import static org.hms.dsl.report.Figures.si;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hms.dsl.table.Stamp;
import org.hms.scheduler.model.Method;
import org.jspecify.annotations.Nullable;

/** Charts of the energy that each method needs for each system. */
public final class ComparisonPage {
    private static final String BASELINE = Method.GWA_NODVFS.id();

    /**
     * One method's result for one system.
     *
     * @param platform the heading under which systems share a plot
     * @param energyJoules over one horizon; null if the method has no answer
     * @param seconds the time to solve
     * @param reason why the method has no answer
     * @param notes of the search, such as that a time limit stopped it
     */
    public record Row(
            String platform,
            String system,
            double density,
            String method,
            @Nullable Double energyJoules,
            double seconds,
            @Nullable String reason,
            List<String> notes,
            Stamp stamp) {}

    private ComparisonPage() {}

    /** A page with a plot for each platform that has several systems, and a bar chart for each system. */
    public static String html(List<Row> rows) {
        Markup page = Markup.page("Energy by method", "over one horizon, idle energy included", stamp(rows));
        page.add(
                "<p class=\"hint\">Savings here are against {}, a method that plans its own table at top frequencies. That is not the saving in a system's report, which compares a table with itself at full speed.</p>\n",
                BASELINE);
        Map<String, List<Row>> platforms = group(rows, Row::platform);
        page.add("<div class=\"plots\">\n");
        platforms.forEach((platform, members) -> {
            if (baselines(members).size() > 1) {
                page.add("{}", plot(members, platform).svg());
            }
        });
        page.add("</div>\n");
        platforms
                .values()
                .forEach(members -> group(members, Row::system).values().forEach(results -> system(page, results)));
        return page.endPage();
    }

    /** The plot of energy over that of GWA-NoDVFS against density. It leaves out systems without that baseline. */
    public static String svg(List<Row> rows, String title) {
        return plot(rows, title).svg().toString();
    }

    private static Plot plot(List<Row> rows, String title) {
        Plot plot = new Plot(title, "Density", "Energy over GWA-NoDVFS", stamp(rows));
        Map<List<String>, Double> baselines = baselines(rows);
        group(rows, Row::method).forEach((method, results) -> {
            List<Plot.Point> points = new ArrayList<>();
            for (Row row : results) {
                Double energy = row.energyJoules();
                Double baseline = baselines.get(key(row));
                if (energy != null && baseline != null) {
                    String label = row.system() + ", " + method + ": " + si(energy, "J") + ", "
                            + Figures.percent(energy / baseline)
                            + row.notes().stream().map(note -> ". " + note).collect(Collectors.joining());
                    points.add(new Plot.Point(row.density(), energy / baseline, label));
                } else if (baseline != null) {
                    points.add(new Plot.Point(row.density(), Double.NaN, ""));
                }
            }
            points.sort(Comparator.comparingDouble(Plot.Point::x));
            if (points.stream().anyMatch(Plot.Point::isFinite)) {
                plot.add(method, style(method), points, true, true);
            }
        });
        return plot;
    }

    private static void system(Markup page, List<Row> rows) {
        Row first = rows.get(0);
        page.add(
                "<section>\n<h2>{} <small>on {} · density {} · model {}</small></h2>\n",
                first.system(),
                first.platform(),
                Figures.number(first.density()),
                first.stamp().digest());
        page.table("Method", "Energy", "Saving against " + BASELINE, "Solve time", "");
        Double baseline = baselines(rows).get(key(first));
        double most = 0;
        for (Row row : rows) {
            Double energy = row.energyJoules();
            most = energy == null ? most : Math.max(most, energy);
        }
        for (Row row : rows) {
            Double energy = row.energyJoules();
            if (energy == null) {
                String reason = row.reason();
                page.add(
                        "<tr><td>{}</td><td colspan=\"4\" class=\"reason\">{}</td></tr>\n",
                        row.method(),
                        reason == null ? "No answer." : reason);
            } else {
                page.row(
                        row.method(),
                        si(energy, "J"),
                        baseline == null ? "" : Figures.percent(1 - energy / baseline),
                        si(row.seconds(), "s"),
                        Markup.bar(most > 0 ? energy / most : 0, Palette.colour(style(row.method()))));
            }
        }
        page.endTable();
        rows.forEach(row -> page.notes(
                row.notes().stream().map(note -> row.method() + ": " + note).toList()));
        page.add("</section>\n");
    }

    private static Stamp stamp(List<Row> rows) {
        return Stamp.ofAll(rows.stream().map(Row::stamp));
    }

    private static Map<List<String>, Double> baselines(List<Row> rows) {
        Map<List<String>, Double> baselines = new HashMap<>();
        for (Row row : rows) {
            Double energy = row.energyJoules();
            if (row.method().equals(BASELINE) && energy != null && energy > 0) {
                baselines.put(key(row), energy);
            }
        }
        return baselines;
    }

    private static List<String> key(Row row) {
        return List.of(row.platform(), row.system());
    }

    /** A method looks the same in every chart. */
    private static int style(String method) {
        return Method.byId(method).map(Method::ordinal).orElse(Method.values().length);
    }

    private static Map<String, List<Row>> group(List<Row> rows, Function<Row, String> by) {
        return rows.stream().collect(Collectors.groupingBy(by, LinkedHashMap::new, Collectors.toList()));
    }
}
