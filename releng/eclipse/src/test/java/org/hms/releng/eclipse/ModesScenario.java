package org.hms.releng.eclipse;

import static org.hms.releng.eclipse.Desk.await;
import static org.hms.releng.eclipse.Desk.page;
import static org.hms.releng.eclipse.Desk.run;
import static org.hms.releng.eclipse.Desk.xdotool;
import static org.hms.releng.eclipse.Editing.create;
import static org.hms.releng.eclipse.Editing.editor;
import static org.hms.releng.eclipse.Editing.problems;
import static org.hms.releng.eclipse.Editing.select;
import static org.hms.releng.eclipse.Editing.selection;
import static org.hms.releng.eclipse.Editing.text;
import static org.hms.releng.eclipse.Editing.viewer;
import static org.hms.releng.eclipse.Editing.widget;

import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.ui.ide.IDE;

/** The part of {@link Scenario} about modes, a constant and a system that extends another. */
final class ModesScenario {
    private static final String MODEL = """
            const slow = 40 ms

            platform Watch {
                cluster cpu { cores 1 level 48 MHz 5 mW }
            }

            system Awake on Watch {
                tick 1 ms
                task sense wcet 2 ms period 10 ms
            }

            system Dozing extends Awake {
                task sense period slow
            }

            modes Day {
                mode Awake
                mode Dozing
                change Dozing -> Awake within 9 ms
            }
            """;

    private ModesScenario() {}

    static void play(IProject project) throws Exception {
        IFile model = project.getFile("day.hms");
        create(model, MODEL);
        await("the change points and both tables", () -> outputs(project).allMatch(IFile::exists));
        run(() -> IDE.openEditor(page(), model));
        await(
                "the line above the change",
                () -> text().equals(MODEL)
                        && widget().getLineVerticalIndent(widget().getLineAtOffset(MODEL.indexOf("change"))) > 0);
        select("Dozing extends", 0);
        await(
                "the mode's report",
                () -> String.valueOf(Desk.evaluate("return document.title")).equals("Dozing"));
        Desk.screenshot("target/workbench-modes.png");

        select("Awake within", 0);
        xdotool("key", "F3");
        await(
                "the mode's system",
                () -> selection().equals("Awake") && viewer().getSelectedRange().x == MODEL.indexOf("Awake on"));
        select("9 ms", 1);
        xdotool("type", "1");
        await("the change that is too quick", () -> problems(model).toString().contains("The change Dozing -> Awake"));
        run(() -> page().closeEditor(editor(), false));
        Job.getJobManager().join(ResourcesPlugin.FAMILY_AUTO_BUILD, null);
        model.delete(true, null);
        await("the outputs gone with their model", () -> outputs(project).noneMatch(IFile::exists));
    }

    private static Stream<IFile> outputs(IProject project) {
        return Stream.of("Day.modes.json", "Day.html", "Awake.schedule.json", "Dozing.schedule.json")
                .map(name -> project.getFile("src-gen/" + name));
    }
}
