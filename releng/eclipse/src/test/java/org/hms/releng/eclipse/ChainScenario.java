package org.hms.releng.eclipse;

import static org.hms.releng.eclipse.Desk.await;
import static org.hms.releng.eclipse.Desk.page;
import static org.hms.releng.eclipse.Desk.run;
import static org.hms.releng.eclipse.Desk.visible;
import static org.hms.releng.eclipse.Desk.xdotool;
import static org.hms.releng.eclipse.Editing.create;
import static org.hms.releng.eclipse.Editing.editor;
import static org.hms.releng.eclipse.Editing.locate;
import static org.hms.releng.eclipse.Editing.path;
import static org.hms.releng.eclipse.Editing.problems;
import static org.hms.releng.eclipse.Editing.select;
import static org.hms.releng.eclipse.Editing.selection;
import static org.hms.releng.eclipse.Editing.text;
import static org.hms.releng.eclipse.Editing.viewer;
import static org.hms.releng.eclipse.Editing.widget;

import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.Tree;
import org.eclipse.swt.widgets.TreeItem;
import org.eclipse.ui.ide.IDE;

/** The part of {@link Scenario} about a chain and a sleep state. */
final class ChainScenario {
    private static final String MODEL = """
            platform Node {
                cluster cpu {
                    cores 1
                    idle 10 mW
                    level 1 GHz 100 mW
                    core sleep deep 1 mW exit 1 ms residency 2 ms
                }
            }

            system Flow on Node {
                tick 1 ms
                task sense wcet 1 ms period 20 ms
                task act   wcet 2 ms period 20 ms after sense
                chain loop sense -> act age 3 ms
            }
            """;

    private ChainScenario() {}

    static void play(IProject project) throws Exception {
        IFile model = project.getFile("flow.hms");
        create(model, MODEL);
        await("the sleeps", () -> project.getFile("src-gen/Flow.sleeps.csv").exists());
        await(
                "the chain's age",
                () -> Files.readString(path(project.getFile("src-gen/Flow.schedule.json")))
                        .contains("\"age_ticks\": 3"));
        run(() -> IDE.openEditor(page(), model));
        await(
                "the line above the chain",
                () -> text().equals(MODEL)
                        && widget().getLineVerticalIndent(widget().getLineAtOffset(MODEL.indexOf("chain loop"))) > 0);
        await("both in the outline", () -> {
            List<String> rows = visible(Tree.class).stream()
                    .flatMap(tree -> rows(tree.getItems()))
                    .toList();
            return rows.stream().anyMatch(row -> row.startsWith("deep"))
                    && rows.contains("loop  sense -> act age 3 ms");
        });
        select("-> act", 0);
        await(
                "the chain and the sleep in the report",
                () -> String.valueOf(Desk.evaluate("return document.body.textContent"))
                        .matches("(?s).*sense → act.*core sleep deep.*"));
        Desk.persist(
                () -> {
                    Point at = locate("deep");
                    xdotool("mousemove", at.x + 6, at.y, "mousemove", at.x, at.y);
                },
                "the break-even time",
                () -> visible(StyledText.class).stream()
                        .anyMatch(text -> text.getText().contains("Break-even time: 2 ms")));
        Desk.screenshot("target/workbench-chain.png");

        select("act age", 0);
        xdotool("key", "F3");
        await(
                "the chain's task",
                () -> selection().equals("act") && viewer().getSelectedRange().x == MODEL.indexOf("act  "));
        select("3 ms\n}", 1);
        xdotool("type", "2");
        await("the conflict", () -> problems(model).toString().contains("[infeasible]"));
        xdotool("key", "ctrl+1");
        await(
                "its fix",
                () -> visible(Table.class).stream()
                        .anyMatch(list -> list.getItemCount() > 0
                                && list.getItem(0).getText().contains("age of loop")));
        run(() -> visible(Table.class).get(0).notifyListeners(SWT.DefaultSelection, null));
        await("the bound raised", () -> text().equals(MODEL) && problems(model).isEmpty());
        run(() -> page().closeEditor(editor(), false));
        Job.getJobManager().join(ResourcesPlugin.FAMILY_AUTO_BUILD, null);
        model.delete(true, null);
    }

    private static Stream<String> rows(TreeItem[] items) {
        return Stream.of(items).flatMap(item -> Stream.concat(Stream.of(item.getText()), rows(item.getItems())));
    }
}
