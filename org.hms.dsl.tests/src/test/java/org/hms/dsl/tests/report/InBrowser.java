package org.hms.dsl.tests.report;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** Tests of a page in headless Chromium, with real pointer and key events. */
@Timeout(180)
abstract class InBrowser {
    /** Selenium warns of DevTools versions, which these tests do not use. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    static ChromeDriver browser;

    @TempDir
    private Path folder;

    @BeforeAll
    static void start() {
        SELENIUM.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments("--headless", "--disable-gpu", "--window-size=1300,1200", "--disable-dev-shm-usage")
                .addArguments(
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-quic",
                        "--no-first-run");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> new File(directory, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException(program + " is not on the PATH; releng/test.sh installs it"));
    }

    @AfterAll
    static void stop() {
        browser.quit();
    }

    @AfterEach
    void loadsNothingAndLogsNothing() {
        assertEquals(List.of(), browser.manage().logs().get("browser").getAll());
        assertEquals(0L, browser.executeScript("return performance.getEntriesByType('resource').length"));
    }

    void open(String page) throws IOException {
        browser.get(
                Files.writeString(folder.resolve("report.html"), page).toUri().toString());
    }

    /** An element's text, once the page has drawn what it was asked to. */
    static String text(String selector) {
        browser.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
        return browser.findElement(By.cssSelector(selector)).getText();
    }

    /** Moves the pointer to a share of a chart's time axis, in its first row. */
    static Actions point(String chart, double share) {
        return point(chart, share, 0);
    }

    static Actions point(String chart, double share, int core) {
        WebElement canvas = browser.findElement(By.cssSelector("#" + chart + " canvas"));
        int x = (int) Math.round(130 + share * (canvas.getRect().width - 148));
        return new Actions(browser).moveToLocation(canvas.getRect().x + x, canvas.getRect().y + 36 + 34 * core);
    }

    /** How many pixels of a colour stand above a share of the first core's time axis. */
    static long height(double share, int rgb) {
        return (Long) browser.executeScript("""
                const canvas = document.querySelector('#cores canvas');
                const column = canvas.getContext('2d').getImageData(130 + arguments[0] * (canvas.width - 148), 0, 1, canvas.height);
                const bytes = new DataView(column.data.buffer);
                return Array.from({ length: canvas.height }, (_, y) => bytes.getUint32(4 * y) >>> 8).filter((c) => c === arguments[1]).length;
                """, share, rgb);
    }
}
