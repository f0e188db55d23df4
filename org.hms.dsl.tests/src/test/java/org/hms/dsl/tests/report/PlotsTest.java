package org.hms.dsl.tests.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.hms.dsl.report.ComparisonPage;
import org.hms.dsl.report.ComparisonPage.Row;
import org.hms.dsl.report.Figures;
import org.hms.dsl.report.FitPlot;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.table.Stamp;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.PowerFit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class PlotsTest {
    private static final List<Row> ROWS = List.of(
            row("P", "Heavy", 1.0, "lp-dvfs", 0.004, null),
            row("P", "Heavy", 1.0, "gwa-nodvfs", 0.004, null),
            row("P", "Heavy", 1.0, "gwa-svfs", null, "Too <dense>."),
            row("P", "Light", 0.5, "lp-dvfs", 0.001, null),
            row("P", "Light", 0.5, "gwa-nodvfs", 0.002, null),
            row("P", "Alone", 0.7, "lp-dvfs", 0.003, null));

    private static Row row(
            String platform, String system, double density, String method, Double energy, String reason) {
        return new Row(platform, system, density, method, energy, 0.01, reason, List.of(), new Stamp("1.0", system));
    }

    /** Each marker's tooltip and place, from a picture that must be well-formed XML. */
    private static List<String> markers(String svg) throws Exception {
        NodeList titles = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(svg)))
                .getElementsByTagName("title");
        return IntStream.range(0, titles.getLength())
                .mapToObj(titles::item)
                .map(title -> title.getTextContent() + " "
                        + ((Element) title.getParentNode()).getAttribute("d").split("m")[0])
                .toList();
    }

    @Test
    void plotsEnergyOverTheBaselineAgainstDensity() throws Exception {
        assertEquals(
                List.of(
                        "Light, lp-dvfs: 1 mJ, 50.0% M64.0 348.0",
                        "Heavy, lp-dvfs: 4 mJ, 100.0% M560.0 44.0",
                        "Light, gwa-nodvfs: 2 mJ, 100.0% M64.0 44.0",
                        "Heavy, gwa-nodvfs: 4 mJ, 100.0% M560.0 44.0"),
                markers(ComparisonPage.svg(ROWS, "A & B")));
        assertEquals(List.of(), markers(ComparisonPage.svg(List.of(), "Nothing")));
    }

    @Test
    void saysThatATimeLimitCutASearch() {
        Row cut = new Row(
                "P",
                "S",
                1,
                "minlp-dvfs",
                0.004,
                5,
                null,
                List.of("The time limit stopped it."),
                new Stamp("1.0", "ab"));
        assertTrue(ComparisonPage.html(List.of(cut)).contains("minlp-dvfs: The time limit stopped it."));
    }

    @Test
    void drawsNoLineAcrossASystemWithoutAnAnswer() {
        List<Row> rows = new ArrayList<>(ROWS.subList(0, 5));
        assertTrue(ComparisonPage.svg(rows, "").contains("M64.0 348.0L560.0 44.0"));
        rows.add(row("P", "Middle", 0.7, "lp-dvfs", null, "Too large."));
        rows.add(row("P", "Middle", 0.7, "gwa-nodvfs", 0.003, null));
        assertTrue(ComparisonPage.svg(rows, "").contains("M64.0 348.0M560.0 44.0"));
    }

    @Test
    void listsEverySystemAndWhyAMethodHasNoAnswer() {
        String page = ComparisonPage.html(ROWS);
        assertTrue(page.contains("<svg") && page.contains("<h2>Alone") && page.contains("Too &lt;dense&gt;."), page);
        assertFalse(ComparisonPage.html(ROWS.subList(0, 3)).contains("<svg"));
    }

    @Test
    void plotsLevelsBesideTheirCurve() throws Exception {
        Platform platform =
                Models.lower(Models.system("task a wcet 1 ms period 9 ms")).platform();
        PowerCurve curve =
                new PowerCurve(Tables.SLOW, Tables.FAST, Rational.parse("0.4"), Rational.of(2), Rational.ZERO);
        PowerFit fit = new PowerFit(curve, 0, 0.5);
        assertEquals(
                List.of("500 MHz: 100 mW M64.0 348.0", "1 GHz: 400 mW M560.0 44.0", "Speed 0.5 M64.0 348.0"),
                markers(FitPlot.svg(platform, platform.clusters().get(0), fit)));
        assertTrue(FitPlot.html(platform, platform.clusters().get(0), fit).contains("400 mW × speed ^ 2 + 0 W"));
    }

    @Test
    void reportsEachTasksOverhead() throws Exception {
        TaskSystem system = Models.lower("""
                platform P { cluster c { cores 1 level 1 GHz 1 W } }
                system S on P { dispatch 1 ms task a wcet 3 ms period 10 ms }
                """);
        StringBuilder page = new StringBuilder();
        Specification specification = Specification.of(system);
        Outcome.Solved shown = (Outcome.Solved) Scheduler.solve(system);

        ScheduleReport.write(new VerifiedTable(specification, shown), page);
        assertTrue(
                page.toString().contains("<td>any core</td><td>0 ms</td><td>1</td><td>25.0%</td><td>4 mJ</td>"),
                page::toString);
    }

    @Test
    void listsEachRequirementWithWhatTheTableAchieves() throws Exception {
        // The windows leave no choice: a runs from 7 to 9 ms, and b from there into the table's next pass.
        Specification system = Models.specify("""
                platform P { cluster c { cores 1 level 1 GHz 1 W } }
                system S on P {
                    tick 1 ms
                    task a wcet 2 ms period 10 ms offset 7 ms deadline 2 ms start jitter 1 ms
                    task b wcet 3 ms period 10 ms offset 7 ms deadline 5.5 ms after a needs 500 MHz pinned
                    chain c a -> b age 8 ms
                }
                """);
        StringBuilder page = new StringBuilder();
        ScheduleReport.write(
                VerifiedTable.of(system, Scheduler.solve(system, Method.LP_DVFS, null, Monitor.NONE))
                        .orElseThrow(),
                page);
        String rows = page.toString().replaceAll("</td><td[^>]*>", "|");
        for (String row : List.of(
                "a|response time|2 ms|2 ms|0 ms",
                "b|response time|5.5 ms|5 ms|500 us",
                "a|start jitter|1 ms|0 ms|1 ms",
                "b|after a||holds",
                "b|pinned||on c 0",
                "b|needs 500 MHz||1 GHz",
                "c|age|8 ms|5 ms|3 ms",
                "Starting or resuming a job takes no time.")) {
            assertTrue(rows.contains(row), row);
        }
    }

    @Test
    void aClusterThatNeverWakesSpendsExactlyNothingAwake() throws Exception {
        Specification system = Models.specify("""
                platform P {
                    cluster big { cores 2 idle 15 mW base 65 mW level 1 GHz 1 W core sleep off 0 mW cluster sleep down 0 mW }
                    cluster small { cores 1 level 1 GHz 10 mW }
                }
                system S on P { tick 1 us task a wcet 1 ms period 100 ms }
                """);
        StringBuilder page = new StringBuilder();
        Result result = Scheduler.solve(system, Method.LP_DVFS, null, Monitor.NONE);
        ScheduleReport.write(VerifiedTable.of(system, result).orElseThrow(), page);
        for (String kind : List.of("idle", "base")) {
            assertTrue(page.toString().contains("<td>" + kind + "</td><td>0.0%</td><td>0 J</td>"), kind);
        }
        assertFalse(page.toString().contains(" pJ"));
    }

    @ParameterizedTest
    @CsvSource({"0, 0 W", "0.99996, 1 W", "0.012345678, 12.35 mW", "1.5e-7, 150 nW", "2.4e9, 2.4 GW", "1e-15, 0.001 pW"
    })
    void writesFiguresWithAPrefix(double watts, String expected) {
        assertEquals(expected, Figures.si(watts, "W"));
    }
}
