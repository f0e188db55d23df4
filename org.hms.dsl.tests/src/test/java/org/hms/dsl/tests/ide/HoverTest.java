package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.syntax.Token;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class HoverTest {
    private static Optional<Hover> at(String text) {
        Caret caret = Caret.in(text);
        return Hover.at(caret.document(), caret.offset(), Monitor.NONE);
    }

    private static List<String> lines(String text) {
        return at(text).orElseThrow().lines();
    }

    @Test
    void describesATask() {
        assertEquals(
                List.of(
                        "Density 0.25, utilisation 0.1",
                        "Its wcet of 1 ms refers to a core of big at 1 GHz, and changes its meaning with that level unless it has 'at'",
                        "On big: 1 ms at 1 GHz",
                        "On little: 2 ms at 500 MHz",
                        "Largest wcet that fits: at most 4 ms"),
                lines(Models.system("task |a wcet 1 ms period 10 ms deadline 4 ms"))
                        .subList(0, 5));
    }

    @Test
    @Timeout(120)
    void findsATasksRoomWithItsOverheads() {
        String line;
        do {
            line = lines(Models.system("dispatch 1 ms task |a wcet 1 ms period 10 ms deadline 4 ms"))
                    .get(5);
        } while (line.startsWith("Finding"));
        assertTrue(line.matches(".*verified table with ×(3|2\\.9\\d) its wcet.*"), line);
    }

    @Test
    void showsWhereATaskMayRunAndWhatItTakesThere() {
        List<String> lines = lines(Models.system("task a wcet |1 ms period 10 ms takes 3 ms on little only on little"));
        assertEquals(
                List.of("On big: not allowed", "On little: 3 ms at 500 MHz, as given by 'takes'"), lines.subList(2, 4));
    }

    @Test
    void tellsWhetherALevelIsWorthUsing() {
        String levels = "cores 1 idle 10 mW level 250 MHz 60 mW level 500 MHz 350 mW level 1 GHz 410 mW";
        List<String> slow = lines(Models.cluster(levels.replace("250", "|250")));
        assertEquals(
                List.of("Speed 0.25", "Energy for each ms of work: 240 µJ, of which 200 µJ is above idle"),
                slow.subList(0, 2));
        assertTrue(slow.get(2).startsWith("Worth using"));
        assertTrue(lines(Models.cluster(levels.replace("level 500", "|level 500")))
                .get(2)
                .startsWith("Never worth using"));
    }

    @Test
    void namesAClustersMostEfficientLevelAtEachMention() {
        String expected = "Most efficient level: 500 MHz, with 180 µJ above idle for each ms of work";
        assertEquals(expected, lines(Models.PLATFORM.replace("big", "|big")).get(1));
        assertEquals(
                expected,
                lines(Models.system("task a wcet 1 ms period 9 ms only on |big"))
                        .get(1));
    }

    @Test
    void explainsEveryKeyword() {
        Caret caret = Caret.in(Models.EVERYTHING);
        for (Token token : Token.all(Models.EVERYTHING)) {
            if (token.kind() == Token.Kind.KEYWORD) {
                List<String> lines = Hover.at(caret.document(), token.offset(), Monitor.NONE)
                        .orElseThrow()
                        .lines();
                assertFalse(lines.get(lines.size() - 1).isEmpty(), token::text);
            }
        }
    }

    @Test
    void tellsANameFromTheKeywordThatItSpells() {
        assertEquals(
                "task period",
                at(Models.system("task |period wcet 1 ms period 9 ms"))
                        .orElseThrow()
                        .title());
        assertEquals(Optional.empty(), at(Models.system("// |task")));
    }

    @Test
    void givesTheLargestWcetAtTheWrittenFrequency() {
        List<String> lines = lines(Models.system("task a |wcet 2 ms at 500 MHz period 10 ms deadline 4 ms"));
        assertEquals("Its work takes 1 ms on a core of big at 1 GHz", lines.get(1));
        assertEquals("Largest wcet that fits: at most 8 ms at 500 MHz", lines.get(4));
    }
}
