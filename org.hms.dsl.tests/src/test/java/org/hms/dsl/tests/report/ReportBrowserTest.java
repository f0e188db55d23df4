package org.hms.dsl.tests.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Plan;
import org.hms.dsl.run.Run;
import org.hms.dsl.run.Trace;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.tests.Models;
import org.hms.dsl.tests.firmware.Plans;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.WheelInput;

/** What the report shows. */
class ReportBrowserTest extends InBrowser {
    @Test
    void drawsTasksByColourAndFrequencyByHeight() throws IOException {
        open(Tables.report("fast", "slow", 1));
        assertEquals(
                List.of(30L, 0L, 15L), List.of(height(0.17, 0x3b82d6), height(0.3, 0x3b82d6), height(0.67, 0xf08c2e)));
        assertEquals("fast\nslow", text("#task-legend"));
    }

    @Test
    void givesTheFigures() throws IOException {
        open(Tables.report("fast", "slow", 1));
        String tiles = text(".tiles");
        for (String figure :
                List.of("340 mW", "26.1%", "6.2500%", "Preemptions\n7", "Migrations\n8", "Frequency changes\n9")) {
            assertTrue(tiles.contains(figure), tiles);
        }
        assertEquals(
                "slow 500 MHz 40.0% 1 mJ 29.4%\nslow 1 GHz 20.0% 2 mJ 58.8%\nslow idle 40.0% 400 µJ 11.8%\ntotal 3.4 mJ 100.0%",
                text("#energy tbody"));
    }

    @Test
    void showsTooltipsAndTellsItsHostOfAClick() throws IOException {
        open(Tables.report("fast", "slow", 2));
        browser.executeScript("window.hmsSelectTask = (name) => (document.title = name)");
        point("cores", 0.8).click().perform();
        assertEquals(
                "slow, job 1\nslow 0 at 500 MHz\n14 ms to 18 ms (4 ms)\n250 mW, 1 mJ\nreleased at 13 ms, due at 19 ms",
                text("#tooltip"));
        assertEquals("slow", browser.getTitle());
        assertEquals("slow", text("[aria-pressed=true]"));
        point("tasks", 0.05).perform();
        assertTrue(text("#tooltip").startsWith("fast, job 0"));
        point("power", 0.15).perform();
        assertTrue(text("#tooltip").startsWith("100 mW at"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | 15 | starts with 2 ms switch, 250 µs dispatch
            0 | 18 | starts with 250 µs dispatch, 500 µs migration
            0 | 1  |
            0 | 5  | starts with 2 ms switch
            1 | 5  | starts with 1 ms switch, 250 µs dispatch
            0 | 8  | starts with 250 µs dispatch
            """)
    void namesEachSlicesOverheads(int core, int ms, String expected) throws IOException {
        open(Tables.reportWithOverheads());
        point("cores", ms / 20.0, core).perform();
        List<String> lines = text("#tooltip").lines().toList();
        assertEquals(expected, lines.size() == 5 ? null : lines.get(3));
    }

    @Test
    void shadesTheStartOfASliceForItsOverheads() throws IOException {
        open(Tables.reportWithOverheads());
        assertEquals(List.of(0L, 30L), List.of(height(2.5 / 20, 0x3b82d6), height(4.03 / 20, 0x3b82d6)));
        assertEquals("· a shaded start is overhead", text("#overhead-hint"));
    }

    @Test
    void zoomsAndPansThroughAHundredThousandSlices() throws IOException {
        String page = Tables.report("fast", "slow", 50_000);
        assertTrue(page.length() < 1_700_000, "bytes: " + page.length());
        open(page);
        assertEquals("0 s to 500 s", text("#window"));
        browser.executeScript("""
                window.rectangles = 0;
                const fill = CanvasRenderingContext2D.prototype.fillRect;
                CanvasRenderingContext2D.prototype.fillRect = function (...box) { window.rectangles++; fill.apply(this, box); };
                """);
        browser.findElement(By.id("zoom-in")).click();
        assertEquals("125 s to 375 s", text("#window"));
        assertTrue(
                (Long) browser.executeScript("return window.rectangles") < 10_000,
                "The work must go by pixels, not slices");

        new Actions(browser).sendKeys(Keys.ARROW_RIGHT).perform();
        assertEquals("175 s to 425 s", text("#window"));
        point("cores", 0.9).clickAndHold().moveByOffset(-800, 0).release().perform();
        assertEquals("250 s to 500 s", text("#window"));
        WheelInput.ScrollOrigin chart = WheelInput.ScrollOrigin.fromElement(browser.findElement(By.id("cores")));
        new Actions(browser)
                .keyDown(Keys.CONTROL)
                .scrollFromOrigin(chart, 0, -100)
                .keyUp(Keys.CONTROL)
                .perform();
        while (text("#window").equals("250 s to 500 s")) {
            assertFalse(Thread.interrupted(), "The wheel did not zoom");
        }
        assertFalse(text("#window").endsWith("500 s"));

        new Actions(browser).sendKeys("0" + "+".repeat(16)).perform();
        point("cores", 0.6).perform();
        assertTrue(
                text("#tooltip").startsWith("fast, job 25000\nslow 0 at 1 GHz\n250 s to 250.002 s"), text("#tooltip"));
    }

    @Test
    void keepsUsersTextAsText() throws IOException {
        String first = "</script><img src=x onerror=alert(1)>";
        String second = "\"'&amp;{}\\<!--<script>é";
        open(Tables.report(first, second, 1));
        assertEquals(first, browser.getTitle());
        assertEquals(first + "\n" + second, text("#task-legend"));
        assertEquals(second, text(".note:not(noscript *)"));
        new Actions(browser).sendKeys("n").perform();
        assertTrue(text("#tooltip").startsWith(first + ", job 0\n" + second));
        assertEquals(List.of(), browser.findElements(By.tagName("img")));
    }

    @Test
    void showsSleepsAndWhereTheEnergyGoes() throws IOException {
        open(Tables.reportWithChainAndSleeps());
        assertEquals(
                List.of(64L, 32L, 0L),
                List.of(height(0.67, 0xd3dbf5), height(0.945, 0xd3dbf5), height(0.45, 0xd3dbf5)));
        point("cores", 0.65, 1).perform();
        assertEquals(
                "c cluster sleeps in down\n11 ms to 15 ms (4 ms)\nwith 0 s to enter and 1 ms to wake\n5 mW, saves 30 µJ",
                text("#tooltip"));
        for (Map.Entry<Double, String> power :
                Map.of(0.1, "220 mW", 0.45, "30 mW", 0.62, "5 mW").entrySet()) {
            point("power", power.getKey()).perform();
            assertTrue(text("#tooltip").startsWith(power.getValue()), text("#tooltip"));
        }
        assertEquals(
                List.of("1.4 mJ", "30 µJ", "320 µJ", "20 µJ", "60 µJ", "1.83 mJ"),
                browser.findElements(By.cssSelector("#energy-split td:nth-child(3)")).stream()
                        .map(WebElement::getText)
                        .toList());
        assertEquals(0.00183, (Double) browser.executeScript("""
                const table = new Table(JSON.parse(document.getElementById('table').textContent));
                return table.energyUntil(table.clusters[0], table.horizon) * table.tick;
                """), 1e-12);
        assertTrue(text("#task-table").contains("pinned to c 0"));
    }

    @Test
    void drawsTheGraphAndASelectedChainsWorstPath() throws IOException {
        open(Tables.reportWithChainAndSleeps());
        assertEquals("flow a → b → c 28 ms (at most 30 ms) 18 ms", text("#chains tbody"));
        assertEquals(
                List.of("edge", "edge data"),
                browser.findElements(By.cssSelector("#graph .edge")).stream()
                        .map(edge -> edge.getDomAttribute("class"))
                        .toList());
        browser.findElement(By.cssSelector("[data-kind=age]")).click();
        assertEquals("The longest age of flow: 18 ms, from 0 s.", text("#path"));
        assertEquals(2, browser.findElements(By.cssSelector("#graph .chosen")).size());
        // The second job of c is on the path, and the first is not.
        assertTrue(height(0.885, 0x3fa662) > 0);
        assertEquals(0, height(0.385, 0x3fa662));
        browser.findElement(By.cssSelector("[data-kind=reaction]")).click();
        assertEquals("The longest reaction of flow: 28 ms, from 0 s, over 2 passes of the table.", text("#path"));
        browser.findElement(By.cssSelector("#graph [data-task='1']")).click();
        assertEquals(List.of("", "b"), List.of(text("#path"), text("#task-legend [aria-pressed=true]")));
    }

    @Test
    void showsReservesWaitsInterruptsAndTheBattery() throws IOException {
        VerifiedTable table = Plans.written(
                Files.readString(Models.ROOT.resolve("org.hms.cli/src/test/resources/products/band.hms")),
                "c 0 0 1100 a 0 100\nc 0 3100 4200 b 0 100");
        StringBuilder page = new StringBuilder();
        ScheduleReport.write(table, page);
        open(page.toString());
        assertTrue(
                text(".tiles").matches("(?is)Typical power.13.3 mW.*Worst-case power.22.4 mW.*Battery life.*"),
                text(".tiles"));
        assertEquals(
                "radio c 0 0 10 ms 20 us 30 us 1 ms 30 us",
                text("#interrupts tbody").replace('µ', 'u').strip());
        point("cores", 0.08).perform();
        assertTrue(text("#tooltip").contains("840 µs of it is reserve"), text("#tooltip"));
        point("cores", 0.2, 1).perform();
        assertEquals("a wait of 2 ms after a\nbus is held for 3.1 ms, and draws 2 mW in the wait", text("#tooltip"));
        assertEquals(List.of("22.4 mW", "c\nbus"), List.of(text("#average"), text("#cluster-legend")));
        point("power", 0.2).perform();
        assertTrue(text("#tooltip").endsWith("bus: 2 mW"), text("#tooltip"));
    }

    @Test
    void drawsARunBeneathThePlanAndOpensOnItsFirstFault() throws Exception {
        Specification specification = Models.specify(
                "platform P { cluster c { cores 1 level 1 GHz 1 W } } system S on P { tick 1 ms task a wcet 10 ms period 10 ms }");
        VerifiedTable table =
                VerifiedTable.of(specification, Scheduler.solve(specification)).orElseThrow();
        List<Trace.Event> events = List.of(
                new Trace.Event(1, Trace.Kind.FREQUENCY, 0, 0, 0, 1_000_000_000),
                new Trace.Event(2, Trace.Kind.RUN, 0, 0, 0, 0),
                new Trace.Event(3, Trace.Kind.DONE, 4, 0, 0, 0),
                new Trace.Event(4, Trace.Kind.RUN, 10, 0, 0, 1),
                new Trace.Event(5, Trace.Kind.OVERRUN, 20, 0, 0, 1));
        Run run = Run.of(Plan.of(specification, table.schedule()), new Trace(1000, true, events, 20, false, 0, null));
        StringBuilder page = new StringBuilder();
        Comparison comparison = Comparison.of(run);
        ScheduleReport.write(table, comparison, comparison.deviations(), page);
        open(page.toString());
        assertTrue(text("header + .verdict").startsWith("The run did not keep to the model. "), text(".verdict"));
        point("run", 0.7).perform();
        assertEquals("a, job 1, which overran\nran from 0 s for 10 ms", text("#tooltip"));
        browser.findElement(By.id("run-pass")).sendKeys(Keys.ARROW_DOWN);
        point("run", 0.2).perform();
        assertEquals("a, job 0\nran from 0 s for 4 ms", text("#tooltip"));
    }

    @Test
    void showsWhatMoved() throws IOException {
        String model = """
                platform P { cluster c { cores 2 level 1 GHz 1 W } }
                system S on P { tick 1 ms task a wcet 1 ms period 5 ms task b wcet 2 ms period 10 ms task %s wcet 1 ms period 10 ms }
                """;
        VerifiedTable earlier = Plans.written(
                model.formatted("old"), "c 0 0 1 a 0 1000\nc 0 1 3 b 0 1000\nc 0 5 6 a 1 1000\nc 1 0 1 old 0 1000");
        VerifiedTable now = Plans.written(
                model.formatted("young"), "c 0 0 1 a 0 1000\nc 0 1 3 b 0 1000\nc 1 7 8 a 1 1000\nc 1 0 1 young 0 1000");
        open(Tables.page(now.revising(earlier.schedule())));
        assertEquals(
                "a 1 of 2 c 0 → c 0, c 1 1 GHz\nyoung 1 of 1, new c 1 1 GHz\nold removed c 1 1 GHz",
                text("#moves tbody"));
        assertEquals(List.of(3L, 0L), List.of(height(0.75, 0xc4161c), height(0.2, 0xc4161c)));
        point("cores", 0.75, 1).perform();
        assertTrue(text("#tooltip").endsWith("differs from the earlier table"), text("#tooltip"));
    }
}
