package org.hms.dsl.tests.ide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Completion;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.ide.Navigation;
import org.hms.dsl.ide.Project;
import org.hms.dsl.ide.QuickFixes;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The editor services for constants and {@code extends}, across files. */
class ReuseServicesTest {
    private static final String BASE =
            "system B on P {\n    task a wcet T period 10 ms deadline 4 ms\n    task b wcet 1 ms period 10 ms after a only on big\n}\n";

    private final Project project = new Project(true);

    /** Puts the files, and returns the caret's offset in the first. */
    private int open(String text) {
        project.put("m/d.hms", text.replace("|", ""));
        project.put("m/b.hms", BASE);
        project.put("m/c.hms", "const T = 2 ms\n");
        project.put("boards/p.hms", Models.PLATFORM);
        return text.indexOf('|');
    }

    private Document document() {
        return project.document("m/d.hms").orElseThrow();
    }

    private String after(Change change, String file) {
        return change.applyTo(file, project.document(file).orElseThrow().text());
    }

    private List<Change> fixes(String text) {
        int offset = open(text);
        return QuickFixes.at(document(), new Region(offset, 0), Monitor.NONE).stream()
                .map(QuickFixes.QuickFix::change)
                .toList();
    }

    @Test
    void dependsOnWhatItReachesThroughOtherFiles() {
        open("system D extends B { }");
        assertEquals(Set.copyOf(project.files()), document().dependencies().keySet());
        assertEquals(1, document().source().systems().size());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            system D |                                 # on,extends
            system D extends |                         # B
            system D extends B on |                    # P
            system D extends B { without |}            # a,b
            system D extends B { task c after |}       # a,b
            system D extends B { task a only on |}     # big,little
            system D extends B { task a wcet |}        # T
            system D extends B { task a wcet 2 * (|}   # T
            const U = T + |                            # T
            const U = 5 m|                             # ms,min,MHz,mW,mV,mWh
            """)
    void completes(String text, String proposals) {
        int offset = open(text);
        assertEquals(
                proposals,
                Completion.at(document(), offset).stream()
                        .map(Completion.Proposal::label)
                        .collect(Collectors.joining(",")));
    }

    @Test
    void renamesATaskWithItsOverrides() {
        int offset = open(
                "system D extends B { task |a wcet 1 ms } system E extends B { without a without b job z wcet T deadline 1 s }");
        Navigation.Renaming renaming = Navigation.renaming(document(), offset).orElseThrow();
        Change change = renaming.to("x");
        assertEquals(
                "m/b.hms",
                Navigation.definition(document(), offset).orElseThrow().file());
        assertEquals(BASE.replace("task a", "task x").replace("after a", "after x"), after(change, "m/b.hms"));
        assertEquals(document().text().replace(" a ", " x "), after(change, "m/d.hms"));
        assertTrue(renaming.objection("b").isPresent());
    }

    @Test
    void renamesAConstantAndABase() {
        int offset = open("system D extends B { task a wcet |T / 2 }");
        assertEquals(
                List.of("m/c.hms", "m/d.hms", "m/b.hms"),
                Navigation.renaming(document(), offset).orElseThrow().to("U").files());
        offset = open("system D extends |B { }");
        assertEquals(
                BASE.replace("system B", "system C"),
                after(Navigation.renaming(document(), offset).orElseThrow().to("C"), "m/b.hms"));
    }

    @Test
    void showsAValueAndWhereItComesFrom() {
        int offset = open("system D extends B { task a wcet |T / 2 }");
        assertEquals(
                List.of("T / 2 = 1 ms", "2 ms", "Declared in c.hms"),
                Hover.at(document(), offset, Monitor.NONE).orElseThrow().lines());
        List<String> task = Hover.at(document(), document().text().indexOf(" a ") + 1, Monitor.NONE)
                .orElseThrow()
                .lines();
        assertEquals(
                List.of("period 10 ms, from B", "deadline 4 ms, from B", "wcet T / 2 (1 ms)"),
                task.subList(task.size() - 3, task.size()));
    }

    @Test
    void aFixChangesAConstantOnlyIfNothingElseUsesIt() {
        String system = "const W = 3 ms |system S on P { task a wcet W period 10 ms deadline 2 ms }";
        assertTrue(fixes(system).stream()
                .map(change -> after(change, "m/d.hms"))
                .anyMatch(text -> text.contains("W = 2 ms") && text.contains("wcet W")));
        assertTrue(fixes(system + " const V = W").stream()
                .map(change -> after(change, "m/d.hms"))
                .anyMatch(text -> text.contains("W = 3 ms") && text.contains("wcet 2 ms")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"task a wcet 5 ms", "tick 1 us task c wcet 9.5 ms period 10 ms only on big"})
    void aFixOverridesWhatIsInherited(String body) {
        String text = "|system D extends B { " + body + " }";
        List<Change> changes = fixes(text).stream()
                .filter(change -> !change.label().contains("cores"))
                .toList();
        assertTrue(changes.size() > 1, changes::toString);
        for (Change change : changes) {
            open(text);
            assertEquals(List.of("m/d.hms"), change.files());
            project.put("m/d.hms", after(change, "m/d.hms"));
            assertEquals(
                    Analysis.Verdict.FEASIBLE,
                    Scheduler.settle(document().source().systems().get(0).specification(), Monitor.NONE)
                            .verdict(),
                    document().text());
        }
    }
}
