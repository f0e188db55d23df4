package org.hms.dsl.report;

import static org.hms.dsl.report.Figures.fixed;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hms.dsl.table.Stamp;

/** An SVG plot of lines and markers, which stands alone or inside a page. */
final class Plot {
    private static final int WIDTH = 720;
    private static final int HEIGHT = 400;
    private static final int LEFT = 64;
    private static final int RIGHT = 560;
    private static final int TOP = 44;
    private static final int BOTTOM = 348;
    private static final int CHARACTER = 7;

    /** Series often coincide, so each has an open shape and a dash of its own. */
    private static final List<String> SHAPES = List.of(
            "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
            "m-4 -4h8v8h-8z",
            "m0 -5l5 9h-10z",
            "m0 -6l6 6l-6 6l-6 -6z",
            "m-4 -4l8 8m0 -8l-8 8",
            "m0 5l5 -9h-10z",
            "m-5 0h10m-5 -5v10");

    private static final List<String> DASHES = List.of("none", "7 3", "2 3", "9 3 2 3");

    /** A point without a finite value is not drawn, and breaks its line. */
    record Point(double x, double y, String label) {
        boolean isFinite() {
            return Double.isFinite(x) && Double.isFinite(y);
        }
    }

    private record Series(String name, int style, List<Point> points, boolean line, boolean markers) {}

    /** An axis that starts and ends on round numbers. */
    private record Axis(double low, double step, int steps, int from, int to) {
        static Axis over(DoubleSummaryStatistics values, int from, int to) {
            double min = values.getCount() == 0 ? 0 : values.getMin();
            double max = values.getCount() == 0 ? 1 : values.getMax();
            double span = max - min > 1e-6 * Math.abs(max) ? max - min : Math.max(Math.abs(max), 1e-9);
            double power = StrictMath.pow(10, Math.floor(StrictMath.log10(span / 5)));
            double ratio = span / 5 / power;
            double step = power * (ratio < 1.5 ? 1 : ratio < 3.5 ? 2 : ratio < 7.5 ? 5 : 10);
            double first = Math.floor(min / step + 1e-9);
            int steps = (int) Math.max(1, Math.ceil(max / step - 1e-9) - first);
            return new Axis(first * step, step, steps, from, to);
        }

        String at(double value) {
            return fixed(from + (value - low) / (step * steps) * (to - from), 1);
        }
    }

    private final String title;
    private final String horizontal;
    private final String vertical;
    private final Stamp stamp;
    private final List<Series> series = new ArrayList<>();

    private List<String> categories = List.of();

    Plot(String title, String horizontal, String vertical, Stamp stamp) {
        this.stamp = stamp;
        this.title = title;
        this.horizontal = horizontal;
        this.vertical = vertical;
    }

    /** Adds a series, whose style number picks its colour, shape and dash. */
    Plot add(String name, int style, List<Point> points, boolean line, boolean markers) {
        series.add(new Series(name, style, List.copyOf(points), line, markers));
        return this;
    }

    /** Names the places 0, 1 and so on of the horizontal axis, which then has no others. */
    Plot categories(List<String> names) {
        categories = List.copyOf(names);
        return this;
    }

    Markup svg() {
        Axis x = categories.isEmpty()
                ? Axis.over(statistics(Point::x), LEFT, RIGHT)
                : new Axis(0, 1, Math.max(1, categories.size() - 1), LEFT, RIGHT);
        int width = Math.max(
                WIDTH,
                RIGHT
                        + 54
                        + CHARACTER
                                * series.stream()
                                        .mapToInt(each -> each.name().length())
                                        .max()
                                        .orElse(0));
        int height = Math.max(HEIGHT, TOP + 8 + 22 * series.size());
        int stride = 1
                + categories.size()
                        * CHARACTER
                        * categories.stream().mapToInt(String::length).max().orElse(0)
                        / (RIGHT - LEFT);
        Axis y = Axis.over(statistics(Point::y), BOTTOM, TOP);
        Markup svg = new Markup();
        svg.add(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {}\" width=\"{}\" height=\"{}\"",
                width,
                height,
                width,
                height);
        svg.add(
                " role=\"img\" aria-label=\"{}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#29313a\">\n",
                title);
        svg.add("<rect width=\"100%\" height=\"100%\" rx=\"6\" fill=\"#fff\"/>\n");
        svg.add("<text x=\"{}\" y=\"24\" font-size=\"15\" font-weight=\"bold\">{}</text>\n", LEFT, title);
        for (int i = 0; i <= x.steps(); i += stride) {
            double value = x.low() + i * x.step();
            svg.add("<path d=\"M{} {}V{}\" stroke=\"#e3e7eb\"/>", x.at(value), TOP, BOTTOM);
            label(
                    svg,
                    x.at(value),
                    BOTTOM + 18,
                    "middle",
                    categories.isEmpty() ? tick(value, x) : i < categories.size() ? categories.get(i) : "");
        }
        for (int i = 0; i <= y.steps(); i++) {
            double value = y.low() + i * y.step();
            svg.add("<path d=\"M{} {}H{}\" stroke=\"#e3e7eb\"/>", LEFT, y.at(value), RIGHT);
            label(svg, LEFT - 8, y.at(value), "end", tick(value, y));
        }
        label(svg, (LEFT + RIGHT) / 2, HEIGHT - 14, "middle", horizontal);
        svg.add(
                "<text transform=\"translate(18 {}) rotate(-90)\" text-anchor=\"middle\">{}</text>\n",
                (TOP + BOTTOM) / 2,
                vertical);
        for (int i = 0; i < series.size(); i++) {
            draw(svg, series.get(i), x, y, TOP + 8 + 22 * i);
        }
        svg.add(
                "<text x=\"{}\" y=\"{}\" text-anchor=\"end\" font-size=\"10\" fill=\"#5d6975\">{}</text>\n",
                width - 8,
                height - 6,
                stamp);
        return svg.add("</svg>\n");
    }

    private static void draw(Markup svg, Series series, Axis x, Axis y, int legendY) {
        String shape = SHAPES.get(series.style() % SHAPES.size());
        svg.add("<g fill=\"none\" stroke=\"{}\" stroke-width=\"1.6\">\n", Palette.colour(series.style()));
        if (series.line()) {
            StringBuilder path = new StringBuilder();
            boolean joined = false;
            for (Point point : series.points()) {
                if (point.isFinite()) {
                    path.append(joined ? 'L' : 'M')
                            .append(x.at(point.x()))
                            .append(' ')
                            .append(y.at(point.y()));
                }
                joined = point.isFinite();
            }
            String dash = DASHES.get(series.style() % DASHES.size());
            svg.add("<path d=\"{}M{} {}h28\" stroke-dasharray=\"{}\"/>\n", path, RIGHT + 16, legendY, dash);
        }
        if (series.markers()) {
            for (Point point : series.points().stream().filter(Point::isFinite).toList()) {
                svg.add(
                        "<path d=\"M{} {}{}\" pointer-events=\"all\"><title>{}</title></path>\n",
                        x.at(point.x()),
                        y.at(point.y()),
                        shape,
                        point.label());
            }
            svg.add("<path d=\"M{} {}{}\"/>\n", RIGHT + 30, legendY, shape);
        }
        label(svg.add("</g>\n"), RIGHT + 50, legendY, "start", series.name());
    }

    private static void label(Markup svg, Object x, Object y, String anchor, String text) {
        svg.add("<text x=\"{}\" y=\"{}\" dy=\"4\" text-anchor=\"{}\">{}</text>\n", x, y, anchor, text);
    }

    private static String tick(double value, Axis axis) {
        return fixed(value, (int) Math.max(0, Math.ceil(-StrictMath.log10(axis.step()) - 1e-9)));
    }

    private DoubleSummaryStatistics statistics(ToDoubleFunction<Point> coordinate) {
        return series.stream()
                .flatMap(s -> s.points().stream())
                .filter(Point::isFinite)
                .mapToDouble(coordinate)
                .summaryStatistics();
    }
}
