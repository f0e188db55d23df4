package org.hms.cli.experiments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hms.cli.console.Figures;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;

/** Power against frequency in characters: a dot for the curve, an {@code o} for each level. */
final class TextPlot {
    private static final int WIDTH = 57;
    private static final int HEIGHT = 12;
    private static final int MARGIN = 13;

    private TextPlot() {}

    static List<String> of(Platform platform, Cluster cluster, PowerCurve curve) {
        Rational span = curve.high().minus(curve.low());
        double[] fitted = new double[WIDTH];
        Arrays.setAll(
                fitted,
                x -> curve.power(platform.speed(
                                cluster, curve.low().plus(span.times(x).over(WIDTH - 1)))
                        .toDouble()));
        double top = Math.max(
                fitted[WIDTH - 1],
                cluster.levels().stream()
                        .mapToDouble(level -> level.power().toDouble())
                        .max()
                        .orElse(0));
        char[][] grid = new char[HEIGHT][WIDTH];
        for (char[] row : grid) {
            Arrays.fill(row, ' ');
        }
        for (int x = 0; x < WIDTH; x++) {
            grid[step(fitted[x] / top, HEIGHT)][x] = '.';
        }
        for (Level level : cluster.levels()) {
            grid[step(level.power().toDouble() / top, HEIGHT)][
                    step(level.frequency().minus(curve.low()).over(span).toDouble(), WIDTH)] = 'o';
        }
        List<String> lines = new ArrayList<>();
        for (int y = HEIGHT - 1; y >= 0; y--) {
            String label = y == HEIGHT - 1 ? Figures.scaled(top, "W") : y == 0 ? "0 W" : "";
            lines.add((spaces(MARGIN - label.length()) + label + " |" + new String(grid[y])).stripTrailing());
        }
        String low = Unit.MEGAHERTZ.write(curve.low());
        String high = Unit.MEGAHERTZ.write(curve.high());
        lines.add(spaces(MARGIN) + " +" + "-".repeat(WIDTH));
        lines.add(spaces(MARGIN + 2) + low + spaces(WIDTH - low.length() - high.length()) + high);
        return lines;
    }

    private static int step(double fraction, int steps) {
        return (int) Math.max(0, Math.min(steps - 1, Math.round(fraction * (steps - 1))));
    }

    private static String spaces(int count) {
        return " ".repeat(Math.max(1, count));
    }
}
