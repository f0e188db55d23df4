package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Check;
import org.hms.dsl.ide.Completion;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.ide.Navigation;
import org.hms.dsl.ide.QuickFixes;
import org.hms.dsl.ide.Rewrites;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.ide.Syntax;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;

class SyntaxTest {
    private static String tree(Symbol symbol) {
        return symbol.name()
                + (symbol.children().isEmpty()
                        ? ""
                        : symbol.children().stream().map(SyntaxTest::tree).toList());
    }

    @Test
    void outlinesWholeAndHalfTypedModels() {
        List<Symbol> outline = Symbol.outline(Models.EVERYTHING);
        assertEquals(
                List.of("BigLittle[big, little]", "Drone[imu, plan, vision, radio, boot, alarm]"),
                outline.stream().map(SyntaxTest::tree).toList());
        assertEquals("wcet 130 us rate 400 Hz", outline.get(1).children().get(0).detail());
        assertEquals(
                List.of("P[c]", "S[a, task]"),
                Symbol.outline("platform P { cluster c {\nsystem S on P { task a wcet task").stream()
                        .map(SyntaxTest::tree)
                        .toList());
    }

    @Test
    void coloursAKeywordThatIsANameAsAName() {
        assertEquals(
                "[KEYWORD, NAME, KEYWORD, NUMBER, UNIT, COMMENT]",
                Syntax.colours("task period period 1.5ms oops /* open").stream()
                        .map(Syntax.Colouring::style)
                        .toList()
                        .toString());
    }

    @Test
    void foldsBlocksAndRunsOfComments() {
        Caret caret = Caret.in("// a\n// b\n\n// c\nplatform P {\n  cluster one { cores 1 }\n  cluster two {\n  }\n}");
        assertEquals(
                List.of(caret.document().text().substring(16), "cluster two {\n  }", "// a\n// b"),
                Syntax.folds(caret.document().text()).stream()
                        .map(fold -> caret.text(fold.region()))
                        .toList());
    }

    @Test
    void matchesBracesOutsideComments() {
        Caret caret = Caret.in("platform P {| /* } */ cluster c { } }");
        assertEquals(
                "{ /* } */ cluster c { } }",
                caret.text(
                        Syntax.braces(caret.document().text(), caret.offset()).orElseThrow()));
        assertEquals(Optional.empty(), Syntax.braces("/* { } */", 4));
    }

    @Test
    void togglesCommentsBothWays() {
        String text = "a\r\n  b\r\n\r\n    c\r\nd";
        Region lines = new Region(4, text.indexOf('d') - 4);
        String commented =
                Rewrites.toggleComment(Caret.in(text).document(), lines).applyTo(Caret.FILE, text);
        assertEquals("a\r\n  // b\r\n\r\n  //   c\r\nd", commented);
        Region again = new Region(4, commented.indexOf('d') - 4);
        assertEquals(
                text,
                Rewrites.toggleComment(Caret.in(commented).document(), again).applyTo(Caret.FILE, commented));
    }

    @Test
    void formatsByEditingWhiteSpaceAlone() {
        Document document =
                Caret.in(Models.EVERYTHING.replace("cores 2", "cores   2")).document();
        Change change = Rewrites.format(document);
        assertEquals(HmsFormatter.format(document.text()), change.applyTo(Caret.FILE, document.text()));
        assertTrue(change.edits().stream().allMatch(edit -> edit.text().isBlank()));
    }

    @Test
    void everyServiceCopesWithHalfTypedModels() {
        Random random = new Random(3);
        String whole = Models.system(
                "tick 1 us\ntask a wcet 1 ms period 4 ms takes 2 ms on big // c\njob b cycles 9 arrival 0 s deadline 3 ms only on little");
        for (int round = 0; round < 400; round++) {
            int offset = random.nextInt(whole.length());
            int resume = round % 3 == 0 ? whole.length() : Math.min(whole.length(), offset + random.nextInt(20));
            Document document = Caret.in(whole.substring(0, offset) + whole.substring(resume))
                    .document();
            String text = document.text();
            new Check(document).decide(Monitor.NONE).verdict();
            Completion.at(document, offset);
            Syntax.folds(text);
            for (int at : List.of(offset, random.nextInt(text.length() + 1))) {
                Hover.at(document, at, Monitor.NONE);
                Navigation.renaming(document, at).ifPresent(renaming -> renaming.objection("x"));
                Rewrites.toggleComment(document, new Region(at, 0)).applyTo(Caret.FILE, text);
                QuickFixes.at(document, new Region(at, 0), Monitor.NONE)
                        .forEach(fix -> fix.change().applyTo(Caret.FILE, text));
            }
            assertEquals(HmsFormatter.format(text), Rewrites.format(document).applyTo(Caret.FILE, text));
        }
    }

    @Test
    void outlinesAndColoursWhatIsUnresolved() {
        String text = "system S on P { unresolved \"task b // x\" task a }";
        assertEquals("S[unresolved, a]", tree(Symbol.outline(text).get(0)));
        assertEquals(
                "\"task b // x\"", Symbol.outline(text).get(0).children().get(0).detail());
        assertEquals(Syntax.Style.TEXT, Syntax.colours(text).get(5).style());
    }
}
