package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Check;
import org.hms.dsl.ide.Completion;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.ide.Navigation;
import org.hms.dsl.ide.QuickFixes;
import org.hms.dsl.ide.Syntax;
import org.hms.dsl.ide.SystemStatus;
import org.hms.dsl.ide.Verdict;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The editor services for rules, chains and sleep states. */
class RuleServicesTest {
    private static final String BOARD = "platform P { cluster c { cores 1 level 1 GHz 1 W } }\n";

    private static Caret at(String piece) {
        return Caret.in(Models.APPLICATION.replace(piece.replace("|", ""), piece));
    }

    private static Verdict solved(Document document) {
        return new Check(document)
                .decide(Monitor.NONE)
                .measure(Monitor.NONE)
                .solve(Scheduler.MAX_JOBS, Monitor.NONE)
                .verdict();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            o|ff   0 mW     # core sleep off     # Break-even time: 3.2 ms
            o|ff   0 mW     # core sleep off     # take 1.5 ms and cost 48 µJ
            o|ff   0 mW     # core sleep off     # Saves more than nap in a sleep of over 9.58 ms
            cluster sl|eep  # cluster sleep down # Break-even time: 3.7 ms
            d|own           # cluster sleep down # must be asleep throughout
            cluster b|ig    # cluster big        # itself draws 65 mW
            res|idency 3200 # residency          # entry and exit included
            start jit|ter   # start jitter       # from release to start
            all pin|ned     # all pinned         # Every task
            uses b|us       # resource bus       # Used by accel and motors
            chain st|eer    # chain steer        # add up to 720 us
            -> f|use        # task fuse          # Waits for gyro and accel
            task a|ccel     # task accel         # drawing 900 mW
            """)
    void explains(String piece, String title, String words) {
        Caret caret = at(piece);
        Hover hover = Hover.at(caret.document(), caret.offset(), Monitor.NONE).orElseThrow();
        assertEquals(title, hover.title());
        assertTrue(hover.lines().toString().contains(words), hover::toString);
    }

    @ParameterizedTest
    @CsvSource({
        "after g|yro, gyro, task gyro",
        "-> mot|ors, motors, task motors",
        "steer gy|ro, gyro, task gyro",
        "uses b|us, bus, resource bus"
    })
    void findsAndRenames(String piece, String name, String declaration) {
        Caret caret = at(piece);
        Region found = Navigation.definition(caret.document(), caret.offset())
                .orElseThrow()
                .region();
        assertEquals(Models.APPLICATION.indexOf(declaration) + declaration.length(), found.end());
        assertEquals(
                name,
                caret.text(
                        Syntax.referenceAt(Models.APPLICATION, caret.offset()).orElseThrow()));
        Navigation.Renaming renaming =
                Navigation.renaming(caret.document(), caret.offset()).orElseThrow();
        assertEquals(Optional.empty(), renaming.objection("steer"));
        assertEquals(
                Models.APPLICATION.replace(name, "after"),
                renaming.to("after").applyTo(Caret.FILE, Models.APPLICATION));
    }

    @Test
    void showsALineAboveEachChain() {
        Caret caret = Caret.in(BOARD + """
                system S on P {
                    task a wcet 1 ms period 5 ms deadline 1 ms
                    task b wcet 3 ms period 20 ms deadline 3 ms offset 1 ms
                    task c wcet 2 ms period 10 ms deadline 2 ms offset 6 ms
                    |chain flow a -> b -> c age 20 ms
                }
                """);
        assertEquals(
                "Finding its latencies…",
                new Check(caret.document())
                        .verdict()
                        .systems()
                        .get(0)
                        .members()
                        .get(0)
                        .text());
        assertEquals(
                List.of(new SystemStatus.Line(
                        new Region(caret.offset(), 5), "reaction 28 ms · age 18 ms (at most 20 ms)")),
                solved(caret.document()).systems().get(0).members());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "task a wcet 3 ms period 10 ms task b wcet 3 ms period 10 ms chain c a -> b age 4 ms",
                "task a wcet 1 ms period 10 ms after b task b wcet 1 ms period 10 ms after a",
                "all nonpreemptive task a wcet 1 ms period 2 ms task b wcet 3 ms period 8 ms",
                "resource r task a wcet 1 ms period 2 ms uses r task b wcet 3 ms period 8 ms uses r"
            })
    void everyFixOfAConflictGivesATable(String body) {
        Caret caret = Caret.in(BOARD + "system |S on P { tick 1 ms " + body + " }");
        assertTrue(solved(caret.document()).systems().get(0).line().startsWith("Does not fit"));
        List<QuickFixes.QuickFix> fixes = QuickFixes.at(caret.document(), caret.region(), Monitor.NONE);
        assertFalse(fixes.isEmpty());
        for (QuickFixes.QuickFix fix : fixes) {
            String mended = fix.change().applyTo(Caret.FILE, caret.document().text());
            assertNotNull(solved(Caret.in(mended).document()).systems().get(0).table(), mended);
        }
    }

    @Test
    void nothingFitsUntilATableIsVerified() {
        Document document = Caret.in(BOARD + "system Tight on P { dispatch 2 ms task a wcet 9 ms period 10 ms }")
                .document();
        assertTrue(new Check(document)
                .screen(Monitor.NONE)
                .verdict()
                .systems()
                .get(0)
                .line()
                .startsWith("Looking for a table…"));
        Verdict verdict = solved(document);
        assertFalse(verdict.systems().get(0).line().startsWith("Fits"));
        assertTrue(verdict.findings().stream().anyMatch(Finding::isError));
    }

    @Test
    void marksABoundThatCannotBeKeptOnItsChain() {
        Caret caret = Caret.in(BOARD + "system S on P { task a wcet 3 ms period 9 ms chain b a chain c a age 2 ms }");
        Finding finding = solved(caret.document()).findings().get(0);
        assertEquals(List.of("infeasible", "chain c"), List.of(finding.code(), caret.text(finding.region())));
    }

    @Test
    void completesAtEveryPointOfTheTyping() {
        for (int end = 0; end <= Models.APPLICATION.length(); end++) {
            Caret caret = Caret.in(Models.APPLICATION.substring(0, end) + "|");
            for (Completion.Proposal proposal : Completion.at(caret.document(), end)) {
                assertEquals(end, proposal.replaces().end());
                assertFalse(proposal.plainText().matches("(?s).*[\\[$].*"), proposal::text);
            }
            assertDoesNotThrow(() -> Navigation.references(caret.document(), caret.offset()));
        }
    }
}
