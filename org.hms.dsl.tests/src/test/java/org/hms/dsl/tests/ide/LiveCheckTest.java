package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.hms.dsl.generator.EarlierTables;
import org.hms.dsl.generator.GeneratedFolder;
import org.hms.dsl.generator.Output;
import org.hms.dsl.ide.Check;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.ide.KeptTables;
import org.hms.dsl.ide.LiveCheck;
import org.hms.dsl.ide.ModesStatus;
import org.hms.dsl.ide.SystemStatus;
import org.hms.dsl.ide.Verdict;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Schedule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LiveCheckTest {
    private static String line(String tasks) {
        Check check = new Check(Caret.in(Models.system(tasks)).document());
        return check.decide(Monitor.NONE)
                .measure(Monitor.NONE)
                .solve(1000, Monitor.NONE)
                .verdict()
                .systems()
                .get(0)
                .line();
    }

    @Test
    void writesTheLiveLine() {
        // 4 ms on a little core at 50 mW in each 10 ms, and the big core's 10 mW of idle power
        assertEquals(
                "Fits · density 0.2 of capacity 2 · headroom at most ×5 · hyperperiod 10 ms · least average power 30 mW",
                line("task a wcet 2 ms period 10 ms"));
        assertEquals(
                "Does not fit · density 1 of capacity 2 · headroom at most ×0.99999991 · hyperperiod 10 ms",
                line("task a wcet 10.000001 ms period 10 ms"));
        assertEquals(
                "Does not fit at this tick",
                line("tick 4 ms task a wcet 9 ms period 20 ms deadline 10 ms").split(" · ", -1)[0]);
        assertEquals("Mend the errors to see whether it fits", line("task a wcet 2"));
    }

    @Test
    void aSystemIsPendingUntilItHasATableOrCanHaveNone() {
        Check fits = new Check(
                Caret.in(Models.system("task pending wcet 3 ms period 11 ms")).document());
        assertTrue(isPending(fits));
        assertTrue(isPending(fits.decide(Monitor.NONE)));
        assertFalse(isPending(fits.solve(1000, Monitor.NONE)));
        Check circle = new Check(
                Caret.in(Models.system("task a wcet 1 ms period 9 ms after b task b wcet 1 ms period 9 ms after a"))
                        .document());
        assertFalse(isPending(circle.decide(Monitor.NONE)));
        assertFalse(isPending(new Check(Caret.in(Models.system("task a wcet 2")).document())));
    }

    @Test
    void modesStayNearTheirEarlierTables() {
        Map<String, Schedule> earlier = new HashMap<>();
        tablesOfModes(Models.MODES, Map.of())
                .forEach(table -> earlier.put(table.system().name(), table.schedule()));
        String longer = Models.MODES.replace("wcet 2 ms", "wcet 2.04 ms");
        List<VerifiedTable> revised = tablesOfModes(longer, earlier);
        assertEquals(2, revised.size());
        for (VerifiedTable table : revised) {
            assertEquals(earlier.get(table.system().name()), table.earlier());
            assertTrue(
                    table.solved().notes().get(0).contains("from the earlier table"),
                    table.solved().notes()::toString);
        }
        // A check without earlier tables must not be given that result.
        assertFalse(tablesOfModes(longer, Map.of())
                .get(0)
                .solved()
                .notes()
                .toString()
                .contains("earlier table"));
    }

    @Test
    void theEditorShowsTheTableThatTheBuildAmends(@TempDir Path folder) throws Exception {
        String model = Models.system("""
                tick 1 ms
                task first wcet 1 ms period 20 ms
                task second wcet 1 ms period 20 ms
                chain flow first -> second
                """);
        Caret caret = Caret.in(model);
        VerifiedTable fresh = table(new Check(now(caret)));
        // Narrower windows give a table that is valid for the model, but in which the chain's data waits for the next
        // period.
        VerifiedTable tested = table(new Check(Caret.in(model.replace("second wcet", "second deadline 1 ms wcet")
                        .replace("first wcet", "first offset 5 ms deadline 1 ms wcet"))
                .document()));
        Path file = new EarlierTables(folder).file(tested.system().name());
        try (GeneratedFolder generated = new GeneratedFolder(folder)) {
            generated.write(folder.resolve("model.hms"), Output.DEFAULTS, tested);
        }
        assertNotEquals(fresh.schedule().slices(), tested.schedule().slices());

        BlockingQueue<Verdict> heard = new LinkedBlockingQueue<>();
        try (LiveCheck check = new LiveCheck(heard::add, Throwable::printStackTrace)) {
            check.submit(now(caret));
            assertEquals(fresh.schedule(), solved(heard).schedule());
            String freshHover = chainHover(caret);

            caret.project().keep(KeptTables.in(folder));
            assertTrue(check.isOutOfDate(now(caret)));
            check.submit(now(caret));
            VerifiedTable shown = solved(heard);
            assertEquals(tested.schedule().slices(), shown.schedule().slices());
            assertNotNull(shown.earlier());
            assertNotEquals(freshHover, chainHover(caret));
            assertFalse(check.isOutOfDate(now(caret)));
            Map<String, Schedule> earlier =
                    new EarlierTables(folder).of(now(caret).plannedSystems());
            assertSame(shown.schedule(), table(new Check(now(caret), earlier)).schedule());

            Files.writeString(file, "{}");
            caret.project().keep(KeptTables.in(folder));
            check.submit(now(caret));
            assertEquals(fresh.schedule(), solved(heard).schedule());
        }
    }

    private static Document now(Caret caret) {
        return caret.project().document(Caret.FILE).orElseThrow();
    }

    private static String chainHover(Caret caret) {
        Document document = now(caret);
        return Hover.at(document, document.text().indexOf("flow"), Monitor.NONE)
                .orElseThrow()
                .toString();
    }

    private static VerifiedTable table(Check check) {
        return Objects.requireNonNull(check.decide(Monitor.NONE)
                .solve(1000, Monitor.NONE)
                .verdict()
                .systems()
                .get(0)
                .table());
    }

    private static VerifiedTable solved(BlockingQueue<Verdict> heard) throws InterruptedException {
        Verdict verdict = heard.take();
        while (verdict.stage() != Verdict.Stage.SOLVED) {
            verdict = heard.take();
        }
        return Objects.requireNonNull(verdict.systems().get(0).table());
    }

    private static List<VerifiedTable> tablesOfModes(String model, Map<String, Schedule> earlier) {
        Check check = new Check(Caret.in(model).document(), earlier);
        return Objects.requireNonNull(check.decide(Monitor.NONE)
                        .solve(1000, Monitor.NONE)
                        .verdict()
                        .modes()
                        .get(0)
                        .verified())
                .tables();
    }

    @Test
    void modesGetTheirTablesTogether() {
        Check check = new Check(Caret.in(Models.MODES).document());
        assertTrue(check.verdict().modes().get(0).isPending());
        Verdict verdict = check.decide(Monitor.NONE).solve(1000, Monitor.NONE).verdict();
        ModesStatus block = verdict.modes().get(0);
        // 1 mW, and 4 mW more while it runs: a fifth of the time with a load of 20%, and otherwise of 12.5%
        assertTrue(
                block.lines().get(0).text().startsWith("Fits · 2 modes · typical power 1.56 mW · battery lasts"),
                block.lines()::toString);
        assertTrue(block.lines().get(1).text().matches("worst delay .* \\(at most 50 ms\\)"));
        assertEquals(
                Objects.requireNonNull(block.verified()).tables(),
                verdict.systems().stream().map(SystemStatus::table).toList());
        assertFalse(verdict.isPending());

        String hasty = Models.MODES.replace("within 50 ms", "within 0.5 ms");
        Verdict refused = new Check(Caret.in(hasty).document())
                .decide(Monitor.NONE)
                .solve(1000, Monitor.NONE)
                .verdict();
        assertEquals(
                List.of(hasty.indexOf("change Resting")),
                refused.findings().stream()
                        .map(finding -> finding.region().offset())
                        .toList());
        assertTrue(refused.systems().stream().allMatch(system -> system.table() == null));
    }

    @Test
    void aModeGetsTheTableOfItsBlockInAnotherFile() {
        Caret caret = Caret.in(
                "system Calm on P { tick 10 us task a wcet 1 ms period 40 ms }", "/p/board.hms", Models.PLATFORM);
        caret.project().put("/p/busy.hms", "const T = 10 ms system Busy on P { tick 10 us task a wcet 1 ms period T }");
        caret.project().put("/p/both.hms", "modes Both { mode Busy mode Calm change Calm -> Busy within 5 ms }");
        List<Verdict> verdicts = Stream.of(Caret.FILE, "/p/both.hms")
                .map(file -> new Check(caret.project().document(file).orElseThrow())
                        .decide(Monitor.NONE)
                        .solve(1000, Monitor.NONE)
                        .verdict())
                .toList();
        SystemStatus calm = verdicts.get(0).systems().get(0);
        assertTrue(calm.isMode());
        assertEquals(
                Objects.requireNonNull(verdicts.get(1).modes().get(0).verified())
                        .tables()
                        .get(1),
                calm.table());
    }

    private static boolean isPending(Check check) {
        return check.verdict().systems().get(0).isPending();
    }

    @Test
    void neverReportsAVersionAfterALaterOne() throws InterruptedException {
        BlockingQueue<Verdict> heard = new LinkedBlockingQueue<>();
        List<String> texts = new ArrayList<>();
        try (LiveCheck check = new LiveCheck(heard::add, Throwable::printStackTrace)) {
            for (int wcet = 30; wcet > 0; wcet--) {
                texts.add(Models.system("task a wcet " + wcet + " ms period 10 ms"));
                check.submit(Caret.in(texts.get(texts.size() - 1)).document());
            }
            int progress = -1;
            Verdict verdict;
            do {
                verdict = heard.take();
                int next = Verdict.Stage.values().length * texts.indexOf(verdict.text())
                        + verdict.stage().ordinal();
                assertTrue(next > progress);
                progress = next;
            } while (progress < Verdict.Stage.values().length * texts.size() - 1);
            assertEquals(List.of(), verdict.findings());
        }
    }

    @Test
    void isOutOfDateOnlyAfterAChangeThatBearsOnItsFile() {
        Caret caret = Caret.in("system S on P { task a wcet 1 ms period 9 ms }", "/p/board.hms", Models.PLATFORM);
        try (LiveCheck check = new LiveCheck(verdict -> {}, Throwable::printStackTrace)) {
            check.submit(caret.document());
            caret.project().put("/p/unrelated.hms", Models.PLATFORM.replace("P", "Q"));
            assertFalse(check.isOutOfDate(caret.project().document(Caret.FILE).orElseThrow()));
            caret.project().put("/p/board.hms", Models.PLATFORM.replace("cores 2", "cores 3"));
            assertTrue(check.isOutOfDate(caret.project().document(Caret.FILE).orElseThrow()));
        }
    }
}
