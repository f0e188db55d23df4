package org.hms.dsl.report;

import static org.hms.dsl.report.Figures.number;
import static org.hms.dsl.report.Figures.si;

import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.table.Stamp;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.PowerFit;

/** A cluster's levels beside the power curve fitted to them. */
public final class FitPlot {
    private static final int SEGMENTS = 64;
    private static final double MILLI = 1000;

    private FitPlot() {}

    /** A page with the plot, the coefficients and each level's error. */
    public static String html(Platform platform, Cluster cluster, PowerFit fit) {
        PowerCurve curve = fit.curve();
        String formula = "power = " + si(curve.alpha().toDouble(), "W") + " × speed ^ "
                + number(curve.beta().toDouble()) + " + "
                + si(curve.staticPower().toDouble(), "W");
        Markup page = Markup.page("Power of " + platform.name() + "." + cluster.name(), formula, Stamp.of(platform));
        page.add("<dl class=\"tiles\">\n");
        page.tile(
                "Mean error (MAPE)",
                Figures.fixed(fit.mape(), 2) + "%",
                "over " + cluster.levels().size() + " levels");
        page.tile("Energy-efficient speed", number(fit.efficientSpeed()), "least energy above idle for its work");
        page.add(
                "</dl>\n<div class=\"plots\">{}</div>\n<section>\n",
                plot(platform, cluster, fit).svg());
        page.table("Frequency", "Speed", "Power", "Fitted", "Error");
        for (Level level : cluster.levels()) {
            double speed = platform.speed(cluster, level.frequency()).toDouble();
            double watts = level.power().toDouble();
            page.row(
                    si(level.frequency().toDouble(), "Hz"),
                    number(speed),
                    si(watts, "W"),
                    si(curve.power(speed), "W"),
                    Figures.percent(curve.power(speed) / watts - 1));
        }
        return page.endTable().add("</section>\n").endPage();
    }

    /** The plot alone. */
    public static String svg(Platform platform, Cluster cluster, PowerFit fit) {
        return plot(platform, cluster, fit).svg().toString();
    }

    private static Plot plot(Platform platform, Cluster cluster, PowerFit fit) {
        PowerCurve curve = fit.curve();
        List<Plot.Point> levels = new ArrayList<>();
        for (Level level : cluster.levels()) {
            double watts = level.power().toDouble();
            String label = si(level.frequency().toDouble(), "Hz") + ": " + si(watts, "W");
            levels.add(new Plot.Point(platform.speed(cluster, level.frequency()).toDouble(), MILLI * watts, label));
        }
        double low = platform.speed(cluster, curve.low()).toDouble();
        double high = platform.speed(cluster, curve.high()).toDouble();
        List<Plot.Point> fitted = new ArrayList<>();
        for (int i = 0; i <= SEGMENTS; i++) {
            double speed = low + (high - low) * i / SEGMENTS;
            fitted.add(new Plot.Point(speed, MILLI * curve.power(speed), ""));
        }
        double efficient = fit.efficientSpeed();
        Plot.Point best = new Plot.Point(efficient, MILLI * curve.power(efficient), "Speed " + number(efficient));
        return new Plot(
                        cluster.name() + ": MAPE " + Figures.fixed(fit.mape(), 2) + "%",
                        "Speed",
                        "Power of one core (mW)",
                        Stamp.of(platform))
                .add("fitted curve", 0, fitted, true, false)
                .add("levels", 1, levels, false, true)
                .add("efficient speed", 3, List.of(best), false, true);
    }
}
