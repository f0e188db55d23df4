package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.ide.Check;
import org.hms.dsl.ide.Project;
import org.hms.dsl.ide.QuickFixes;
import org.hms.dsl.ide.Verdict;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuickFixTest {
    private static final String BOARD = "/p/board.hms";
    private static final String ONE_CORE = "platform P { cluster c { cores 1 level 1 GHz 1 W } }";

    /** Applies each fix, checks that a table then exists, and returns the texts that they give. */
    private static List<String> mended(String text, String code) {
        Caret caret = Caret.in(text, BOARD, ONE_CORE);
        assertEquals(
                List.of(code),
                verdict(caret.project()).findings().stream()
                        .map(Finding::code)
                        .distinct()
                        .toList());
        List<QuickFixes.QuickFix> fixes = QuickFixes.at(caret.document(), caret.region(), Monitor.NONE);
        assertFalse(fixes.isEmpty());
        List<String> results = new ArrayList<>();
        for (QuickFixes.QuickFix fix : fixes) {
            String main = fix.change().applyTo(Caret.FILE, caret.document().text());
            String board = fix.change().applyTo(BOARD, ONE_CORE);
            Verdict after = verdict(Caret.in(main, BOARD, board).project());
            assertEquals(code, fix.code());
            assertTrue(
                    after.findings().stream().allMatch(finding -> finding.code().equals("density")),
                    () -> main + after.findings());
            assertTrue(after.systems().stream().allMatch(system -> system.table() != null), main);
            results.add(main + board);
        }
        return results;
    }

    @Test
    void aPortThatRefusesASystemWithoutDispatchHasAFixForIt() {
        Caret caret = Caret.in("system |S on P {\n    task a wcet 1 ms period 10 ms\n}\n", BOARD, ONE_CORE);
        QuickFixes.QuickFix fix = QuickFixes.of("wrong-port", caret.document(), caret.region(), Monitor.NONE)
                .get(0);
        assertEquals(
                "Add 'dispatch 250 us', a first figure for the linux port",
                fix.change().label());
        Caret after = Caret.in(fix.change().applyTo(Caret.FILE, caret.document().text()), BOARD, ONE_CORE);
        assertEquals(
                Rational.of(250, 1_000_000),
                after.document().source().systems().get(0).specification().dispatch());
    }

    private static Verdict verdict(Project project) {
        Check check = new Check(project.document(Caret.FILE).orElseThrow());
        return check.decide(Monitor.NONE)
                .solve(Scheduler.MAX_JOBS, Monitor.NONE)
                .verdict();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            task a wcet 3 ms period 10 ms deadline 2 ms                                  # deadline 3 ms
            task a wcet 3000 us period 10 ms deadline 2 ms                               # wcet 2000 us
            task a cycles 3000000 period 10 ms deadline 2 ms                             # cycles 2000000
            task a wcet 5 ms period 4 ms                                                 # period 5 ms
            task a wcet 5 ms rate 250 Hz                                                 # rate 200 Hz
            task a wcet 6 ms period 10 ms task b wcet 6 ms period 10 ms                  # cores 2
            job a wcet 3 ms arrival 1 ms deadline 2 ms                                   # deadline 3 ms
            sporadic a wcet 3 ms gap 10 ms deadline 2 ms                                 # wcet 2 ms
            """)
    void everyFixOfAnOverloadGivesATable(String tasks, String oneResult) {
        List<String> results = mended("system S on P {\n|" + tasks + "\n}\n", "infeasible");
        assertTrue(results.stream().anyMatch(text -> text.contains(oneResult)), results::toString);
    }

    @Test
    void aLongerPeriodKeepsTheTableSmall() throws IOException {
        String drone = Files.readString(Models.ROOT.resolve("examples/drone.hms"))
                .replace("wcet  26 ms", "wcet 61.2 ms")
                .replace("system", "|system");
        String slower = mended(drone, "infeasible").stream()
                .filter(text -> text.contains("wcet 61.2 ms"))
                .findFirst()
                .orElseThrow();
        // A period of 61.2 ms would make it 6.12 s.
        assertEquals(
                Rational.parse("0.08"), Specification.of(Models.lower(slower)).horizon(), slower);
    }

    @Test
    void shortensAHyperperiod() {
        mended("""
                system |S on P {
                    task a wcet 1 us period 1009 us
                    task b wcet 1 us period 1013 us deadline 900 us
                    task c wcet 1 us period 1019 us
                    task d wcet 1 us rate 977 Hz
                }""", "too-large");
    }

    @Test
    void refinesACoarseTick() {
        mended(
                "system |S on P { tick 1 ms task a wcet 1.5 ms period 3 ms task b wcet 1.5 ms period 3 ms }",
                "coarse-tick");
    }

    @Test
    void passesOnTheValidatorsFixes() {
        String unit = "system S on P { task a wcet 1 ns period 10| }";
        assertTrue(mended(unit, "missing-unit").stream().anyMatch(text -> text.contains("period 10 ms")));
        String level = "platform Q { cluster c { cores 1\nlevel 1 GHz 1 W\n|level 500 MHz 2 W\n} }";
        assertFalse(mended(level, "dominated-level").get(0).contains("500 MHz"));
    }

    @Test
    void offersNothingWhereAllIsWell() {
        Caret caret = Caret.in("system S on P { task |a wcet 1 ms period 2 ms }", BOARD, ONE_CORE);
        assertEquals(List.of(), QuickFixes.at(caret.document(), caret.region(), Monitor.NONE));
    }

    @Test
    void aShorterWcetIsWrittenAtItsOwnFrequency() {
        List<String> texts = mended(Models.system("task |a wcet 30 ms at 300 MHz period 4 ms"), "infeasible");
        assertTrue(
                texts.stream().anyMatch(text -> text.contains("wcet 13.3333 ms at 300 MHz period 4 ms")),
                texts::toString);
    }
}
