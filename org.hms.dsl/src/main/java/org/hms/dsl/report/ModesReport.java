package org.hms.dsl.report;

import static org.hms.dsl.report.Figures.si;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;

/** The page of some modes: what each draws, how long each change can take, and how long the battery lasts. */
public final class ModesReport {
    private ModesReport() {}

    /** @param pageOf the name of the file with a system's own page */
    public static void write(VerifiedModes verified, UnaryOperator<String> pageOf, Appendable out) throws IOException {
        Modes modes = verified.modes();
        Markup page = Markup.page(
                modes.name(),
                "on " + verified.tables().get(0).system().platform().name() + " · starts in "
                        + modes.modes().get(0).name(),
                verified.stamp());
        page.add("<dl class=\"tiles\">\n");
        verified.audit()
                .typicalPower(modes)
                .ifPresent(watts -> page.tile("Typical power", si(watts, "W"), "by the modes' shares"));
        verified.audit()
                .batteryLife(modes)
                .ifPresent(seconds -> page.tile("Battery life", Measures.life(seconds), "by the modes' shares"));
        page.tile("Lead", Measures.time(modes.lead()), "the least time from a request to its change");
        page.add("</dl>\n");
        modes(verified, pageOf, page);
        changes(verified, page);
        out.append(page.endPage());
    }

    private static void modes(VerifiedModes verified, UnaryOperator<String> pageOf, Markup page) {
        page.add("<section id=\"modes\">\n<h2>Modes</h2>\n")
                .table("Mode", "Share", "Typical power", "Worst-case power", "Battery life in this mode", "");
        double most = verified.tables().stream()
                .mapToDouble(table -> table.audit().typicalPower())
                .max()
                .orElseThrow();
        for (int i = 0; i < verified.tables().size(); i++) {
            VerifiedTable table = verified.tables().get(i);
            Modes.Mode mode = verified.modes().modes().get(i);
            Rational share = mode.share();
            double watts = table.audit().typicalPower();
            OptionalDouble life = table.audit().batteryLife(table.specification());
            page.row(
                    new Markup()
                            .add(
                                    "<a href=\"{}\">{}</a>",
                                    URLEncoder.encode(pageOf.apply(mode.name()), StandardCharsets.UTF_8),
                                    mode.name()),
                    share == null ? "" : Figures.percent(share.toDouble()),
                    si(watts, "W"),
                    si(table.schedule().averagePower(), "W"),
                    life.isPresent() ? Measures.life(life.getAsDouble()) : "",
                    Markup.bar(most > 0 ? watts / most : 0, Palette.cluster(0)));
        }
        page.endTable().add("</section>\n");
    }

    private static void changes(VerifiedModes verified, Markup page) {
        Modes modes = verified.modes();
        page.add("<section id=\"changes\">\n<h2>Changes</h2>\n")
                .table("From", "To", "Tasks that go on", "Change points", "Worst delay", "Limit", "");
        for (int i = 0; i < modes.changes().size(); i++) {
            Modes.Change change = modes.changes().get(i);
            ChangePoints points = verified.changes().get(i);
            Rational delay = Objects.requireNonNull(verified.audit().delays().get(change));
            page.row(
                    change.from(),
                    change.to(),
                    String.join(
                            ", ", modes.goingOn(change).stream().map(Task::name).toList()),
                    Figures.count(points.points().size()) + " every "
                            + Measures.time(
                                    verified.tables().get(0).schedule().tick().times(points.cycleTicks())),
                    Measures.time(delay),
                    Measures.time(change.within()),
                    Markup.bar(delay.over(change.within()).toDouble(), Palette.cluster(0)));
        }
        page.endTable().add("</section>\n");
    }
}
