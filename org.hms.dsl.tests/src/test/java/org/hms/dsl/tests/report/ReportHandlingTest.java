package org.hms.dsl.tests.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.tests.firmware.Plans;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.print.PrintOptions;

/** The report with the keyboard, on paper and in a narrow window, with long names and long chains. */
class ReportHandlingTest extends InBrowser {
    private static final String NAME = "Runnable_EngineControl_Injection_Cylinder_";
    private static final String OVERFLOWING = """
            return [document.documentElement, ...document.querySelectorAll('.table, .graph')]
              .filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.parentElement?.id ?? 'page');
            """;

    @AfterEach
    void restoreTheWindow() {
        browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "", "features", List.of()));
    }

    private static void resize(int width) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    }

    private static void press(CharSequence... keys) {
        new Actions(browser).sendKeys(keys).perform();
    }

    private static void click(String selector) {
        browser.findElement(By.cssSelector(selector)).click();
    }

    @Test
    void keysWorkWhereverTheFocusIsAndEscapeShowsAll() throws IOException {
        open(Tables.reportWithChainAndSleeps());
        click("#graph [data-task='1']");
        press("+", Keys.ARROW_RIGHT);
        assertEquals(List.of("7 ms to 17 ms", "b"), List.of(text("#window"), text("#task-legend [aria-pressed=true]")));
        click("[data-kind=reaction]");
        assertEquals("0 s to 33.6 ms", text("#window"));
        press(Keys.ESCAPE);
        assertEquals(List.of("0 s to 20 ms", ""), List.of(text("#window"), text("#path")));
        assertEquals(List.of(), browser.findElements(By.cssSelector("[aria-pressed=true]")));
    }

    @Test
    void aFewTabsReachTheChainsAndTheGraph() throws IOException {
        open(Tables.reportOfALine(40));
        press(Keys.TAB.toString().repeat(7));
        assertEquals("reaction", browser.switchTo().activeElement().getDomAttribute("data-kind"));
        // The first stop is the box for the graph's actual size.
        press(Keys.TAB, Keys.TAB, Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.ENTER);
        assertEquals(NAME + "02", text("#task-legend [aria-pressed=true]"));
    }

    @Test
    void theKeyboardReadsSlicesAndSleeps() throws IOException {
        open(Tables.reportWithChainAndSleeps());
        List<String> read = new ArrayList<>();
        for (CharSequence key : List.of("n", "n", "nnnn", Keys.ARROW_DOWN, Keys.ARROW_UP, "p")) {
            press(key);
            read.add(text("#tooltip").lines().findFirst().orElse(""));
        }
        assertEquals(
                List.of(
                        "a, job 0",
                        "b, job 0",
                        "c 0 sleeps in off",
                        "c cluster sleeps in down",
                        "c 0 sleeps in off",
                        "a, job 2"),
                read);
        press(Keys.ENTER);
        assertEquals("a", text("#task-legend [aria-pressed=true]"));
    }

    @Test
    void aTooltipFollowsAPanByKeyboard() throws IOException {
        open(Tables.report("fast", "slow", 2));
        press("+");
        point("cores", 0.2).perform();
        assertTrue(text("#tooltip").startsWith("slow, job 0"), text("#tooltip"));
        press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT);
        assertTrue(text("#tooltip").startsWith("fast, job 1"), text("#tooltip"));
    }

    @Test
    void whatWrapsRoundNamesThePassBefore() throws IOException {
        open(Tables.reportWithOverheads());
        point("cores", 0.05).perform();
        assertTrue(text("#tooltip").endsWith("released at 14 ms of the pass before, due at 14 ms"), text("#tooltip"));
        VerifiedTable awake = Plans.written(
                "platform P { cluster c { cores 1 idle 1 mW level 1 GHz 1 W core sleep off 0 mW } } system S on P { tick 1 ms task a wcet 2 ms period 10 ms }",
                "c 0 4 6 a 0 1000");
        Schedule table = awake.schedule();
        open(Tables.page(VerifiedTable.of(
                awake.specification(),
                new Schedule(
                        "S",
                        "",
                        table.tick(),
                        10,
                        0.002,
                        0,
                        table.slices(),
                        List.of(new Sleep("c", 0, 6, 14, "off")),
                        null),
                List.of())));
        point("cores", 0.2).perform();
        assertTrue(text("#tooltip").contains("\n6 ms of the pass before to 4 ms (8 ms)\n"), text("#tooltip"));
    }

    @Test
    void aLongChainIsUnrolledNumberedAndInSight() throws IOException {
        open(Tables.reportOfALine(40));
        recordTexts();
        click("[data-kind=age]");
        assertEquals(
                List.of(
                        "1 " + NAME + "39 0 the_application_cores 0 5.039 ms 5.04 ms",
                        "2 " + NAME + "20 0 the_application_cores 0 15.02 ms 15.021 ms 9.98 ms",
                        "3 " + NAME + "01 0 the_application_cores 0 25.001 ms 25.002 ms 9.98 ms"),
                text("#path-jobs").lines().toList());
        assertEquals(
                List.of("1", "2", "3"),
                browser.executeScript(
                        "return texts.filter((t) => t.chart === 'tasks' && /^\\d$/.test(t.text)).slice(-3).sort((a, b) => a.x - b.x).map((t) => t.text)"));
        assertEquals(true, browser.executeScript("""
                const box = document.getElementById('tasks');
                const { top, bottom } = box.getBoundingClientRect();
                return top >= 0 && bottom <= innerHeight && box.scrollHeight === box.clientHeight;
                """));
        String before = text("#window");
        new Actions(browser)
                .doubleClick(browser.findElement(By.cssSelector("#cores canvas")))
                .perform();
        assertFalse(text("#window").equals(before) || text("#path").isEmpty());
    }

    @Test
    void aShortTaskStandsOutAndStaysSelectedThroughADoubleClick() throws IOException {
        open(Tables.reportOfALine(40));
        click("#task-legend button");
        text("#window");
        assertEquals(3L * 30, browser.executeScript("""
                const canvas = document.querySelector('#cores canvas');
                const pixels = new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer);
                return pixels.filter((pixel) => pixel === 0xffd6823b).length;
                """));
        point("cores", 0.8).doubleClick().perform();
        assertEquals(NAME + "00", text("#task-legend [aria-pressed=true]"));
        assertFalse(text("#window").startsWith("0 s"));
    }

    @Test
    void aNarrowWindowCutsNothingAndKeepsNamesApart() throws IOException {
        resize(700);
        open(Tables.reportOfALine(40));
        assertEquals(List.of(), browser.executeScript(OVERFLOWING));
        recordTexts();
        press("0");
        text("#window");
        List<?> labels = (List<?>) browser.executeScript("return texts.map((t) => t.text)");
        for (String end : List.of("the_application_cores 0", "Cylinder_00", "Cylinder_19")) {
            assertTrue(labels.stream().anyMatch(label -> label.toString().endsWith(end)), labels::toString);
        }
        assertEquals(
                40L,
                browser.executeScript(
                        "return new Set([...document.querySelectorAll('#graph text:not(.period)')].map((t) => t.textContent)).size"));
        open(Tables.report("fast", "slow", 1));
        assertEquals(
                0.6,
                (Double)
                        browser.executeScript(
                                "const bar = document.querySelector('#platform .bar'); return bar.firstChild.offsetWidth / bar.offsetWidth"),
                0.02);
        assertEquals(List.of(), browser.executeScript(OVERFLOWING));
    }

    @ParameterizedTest
    @CsvSource({"4", "12", "40"})
    void noEdgeRunsBehindABox(int tasks) throws IOException {
        open(Tables.reportOfALine(tasks));
        assertEquals(List.of(tasks + 2L, 0L), browser.executeScript("""
                const boxes = [...document.querySelectorAll('#graph g')].map((node) => {
                  const { e: x, f: y } = node.transform.baseVal[0].matrix;
                  const { width, height } = node.querySelector('rect').getBBox();
                  return (at) => at.x > x + 1 && at.x < x + width - 1 && at.y > y + 1 && at.y < y + height - 1;
                });
                const edges = [...document.querySelectorAll('#graph .edge')];
                const hidden = edges.filter((edge) => Array.from({ length: 200 }, (_, i) => edge.getPointAtLength(edge.getTotalLength() * i / 200))
                  .some((at) => boxes.some((covers) => covers(at))));
                return [edges.length, hidden.length];
                """));
    }

    @Test
    void printsEveryRowInDarkInkFromADarkWindow() throws IOException {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
        open(Tables.reportOfALine(40));
        recordTexts();
        browser.print(new PrintOptions());
        assertEquals(List.of(40L, List.of("#1f2730")), browser.executeScript("""
                const names = texts.filter((t) => t.onPaper && t.text.includes('Cylinder'));
                return [new Set(names.map((t) => t.text)).size, [...new Set(names.map((t) => t.ink))]];
                """));

        // A4 within its margins
        resize(718);
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
        browser.executeScript("dispatchEvent(new Event('beforeprint'))");
        assertEquals(List.of(), browser.executeScript(OVERFLOWING));
        assertEquals(List.of(4L, true, "static"), browser.executeScript("""
                const shown = [...document.querySelectorAll('canvas')].filter((canvas) => canvas.offsetWidth > 0);
                const inProportion = (c) => Math.abs(c.offsetHeight - c.offsetWidth * c.height / c.width) < 2;
                return [shown.length, shown.every(inProportion), getComputedStyle(document.querySelector('.controls')).position];
                """));
    }

    /** From here on, the page's {@code texts} has what the charts write. */
    private static void recordTexts() {
        browser.executeScript("""
                window.texts = [];
                const write = CanvasRenderingContext2D.prototype.fillText;
                CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
                  const chart = this.canvas.closest('.chart')?.id;
                  texts.push({ text, x, chart, ink: this.fillStyle, onPaper: !chart });
                  write.call(this, text, x, y);
                };
                """);
    }
}
