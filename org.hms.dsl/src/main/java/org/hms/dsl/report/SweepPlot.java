package org.hms.dsl.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.dsl.table.Cost;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.Stamp;

/**
 * The plots of what one system costs at the points of a sweep.
 *
 * @param axis what varies from left to right
 * @param values of that, in order
 * @param curves by what else varies, the cost at each value; empty where there is no table
 */
public record SweepPlot(
        String system, String axis, List<String> values, Map<String, List<Optional<Cost>>> curves, Stamp stamp) {
    private static final double MILLI = 1000;
    private static final double DAY = 86_400;
    private static final int CROSS = 4;

    /** A page with some plots, and a table of their figures. */
    public static String page(List<SweepPlot> plots, List<String> headings, List<List<String>> rows, Stamp stamp) {
        Markup page = Markup.page("Sweep", "over " + plots.get(0).axis(), stamp).add("<div class=\"plots\">\n");
        for (SweepPlot plot : plots) {
            page.add(plot.power());
            plot.batteryLife().ifPresent(page::add);
        }
        page.add("</div>\n<section>\n").table(headings.toArray(String[]::new));
        rows.forEach(row -> page.row(row.toArray()));
        return page.endTable().add("</section>\n").endPage();
    }

    public String power() {
        Plot plot = new Plot(system, axis, "Power (mW)", stamp).categories(values);
        boolean hasTypical =
                costs().anyMatch(cost -> Math.abs(cost.typical() - cost.average()) > 1e-9 * cost.average());
        int style = 0;
        for (Map.Entry<String, List<Optional<Cost>>> curve : curves.entrySet()) {
            String prefix = curve.getKey().isEmpty() ? "" : curve.getKey() + ": ";
            plot.add(
                    prefix + (hasTypical ? "worst case" : "table"),
                    style,
                    powers(curve.getValue(), Cost::average),
                    true,
                    true);
            plot.add(prefix + "bound", style++, powers(curve.getValue(), Cost::bound), true, false);
            if (hasTypical) {
                plot.add(prefix + "typical", style++, powers(curve.getValue(), Cost::typical), true, true);
            }
        }
        return finish(plot);
    }

    /** Empty unless some point has a battery. */
    public Optional<String> batteryLife() {
        if (costs().allMatch(cost -> cost.battery() == null)) {
            return Optional.empty();
        }
        Plot plot = new Plot(system, axis, "Battery life (days)", stamp).categories(values);
        int style = 0;
        for (Map.Entry<String, List<Optional<Cost>>> curve : curves.entrySet()) {
            plot.add(
                    curve.getKey().isEmpty() ? "table" : curve.getKey(),
                    style++,
                    points(
                            curve.getValue(),
                            cost -> Objects.requireNonNullElse(cost.battery(), Double.NaN),
                            1 / DAY,
                            Measures::life),
                    true,
                    true);
        }
        return Optional.of(finish(plot));
    }

    private Stream<Cost> costs() {
        return curves.values().stream().flatMap(List::stream).flatMap(Optional::stream);
    }

    private List<Plot.Point> powers(List<Optional<Cost>> curve, ToDoubleFunction<Cost> watts) {
        return points(curve, watts, MILLI, value -> Figures.si(value, "W"));
    }

    private List<Plot.Point> points(
            List<Optional<Cost>> curve, ToDoubleFunction<Cost> figure, double scale, DoubleFunction<String> words) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> {
                    double value = curve.get(i).map(figure::applyAsDouble).orElse(Double.NaN);
                    return new Plot.Point(
                            i, scale * value, Double.isNaN(value) ? "" : values.get(i) + ": " + words.apply(value));
                })
                .toList();
    }

    /** Marks the points without a table on the axis. */
    private String finish(Plot plot) {
        List<Plot.Point> missing = new ArrayList<>();
        curves.forEach((name, curve) -> IntStream.range(0, values.size())
                .filter(i -> curve.get(i).isEmpty())
                .forEach(i -> missing.add(new Plot.Point(i, 0, (name + " " + values.get(i)).strip() + ": no table"))));
        return (missing.isEmpty() ? plot : plot.add("no table", CROSS, missing, false, true))
                .svg()
                .toString();
    }
}
