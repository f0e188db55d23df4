package org.hms.releng.eclipse;

import static org.hms.releng.eclipse.Desk.await;
import static org.hms.releng.eclipse.Desk.get;
import static org.hms.releng.eclipse.Desk.page;
import static org.hms.releng.eclipse.Desk.run;
import static org.hms.releng.eclipse.Desk.visible;
import static org.hms.releng.eclipse.Desk.xdotool;
import static org.hms.releng.eclipse.Editing.create;
import static org.hms.releng.eclipse.Editing.editor;
import static org.hms.releng.eclipse.Editing.path;
import static org.hms.releng.eclipse.Editing.select;
import static org.hms.releng.eclipse.Editing.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.SWT;
import org.eclipse.swt.browser.Browser;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.ProgressBar;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.ide.IDE;

/** The part of {@link Scenario} about a sweep and an earlier table. */
final class ReviewScenario {
    private static final String MODEL = """
            const WORK = 2 ms

            platform Cell {
                battery 1 Wh
                cluster cpu { cores 1 level 500 MHz 40 mW level 1 GHz 100 mW }
            }

            system Meter on Cell {
                tick 10 us
                task read wcet WORK period 10 ms
                task send wcet 1 ms period 20 ms
            }
            """;

    private ReviewScenario() {}

    static void play(IProject project) throws Exception {
        IFile model = project.getFile("meter.hms");
        create(model, MODEL);
        run(() -> IDE.openEditor(page(), model));
        await("the model", () -> text().equals(MODEL));
        sweep();
        keepNearAnEarlierTable(project);
        run(() -> page().closeEditor(editor(), false));
        Job.getJobManager().join(ResourcesPlugin.FAMILY_AUTO_BUILD, null);
        model.delete(true, null);
    }

    private static void sweep() throws Exception {
        ask(IntStream.range(1000, 2000).mapToObj(us -> us + "us").collect(Collectors.joining(",")));
        await(
                "the sweep's progress",
                () -> says("Sweeping WORK: s") && !visible(ProgressBar.class).isEmpty());
        Desk.screenshot("target/workbench-sweeping.png");
        run(() -> visible(Button.class).stream()
                .filter(button -> button.getText().equals("Cancel"))
                .forEach(button -> button.notifyListeners(SWT.Selection, null)));
        await("the sweep cancelled", () -> says("The sweep was cancelled."));

        ask("1 ms, 2 ms, 6 ms, 12 ms");
        await("the sweep's verdict", () -> says("WORK: 4 points, 1 without a table"));
        await(
                "its plots",
                () -> visible(Browser.class).stream()
                        .map(Browser::getText)
                        .anyMatch(page ->
                                page.contains("Battery life (days)") && page.contains("<title>1 ms: 12 mW</title>")));
        Desk.screenshot("target/workbench-sweep.png");
        run(() -> page().hideView(page().findView("org.hms.dsl.ui.sweepResults")));
    }

    private static void ask(String values) throws Exception {
        select("WORK period", 0);
        xdotool("key", "shift+alt+s");
        await("the values to sweep", () -> Desk.dialog("Sweep").isPresent());
        Shell dialog = get(() -> Desk.dialog("Sweep")).orElseThrow();
        run(() -> visible(dialog, Text.class).get(0).setText(values));
        Desk.press(dialog, "OK");
    }

    private static boolean says(String start) {
        return visible(Label.class).stream().anyMatch(label -> label.getText().startsWith(start));
    }

    private static void keepNearAnEarlierTable(IProject project) throws Exception {
        IFile table = project.getFile("src-gen/Meter.schedule.json");
        IFile earlier = project.getFile("tested/Meter.schedule.json");
        await("the table", table::exists);
        project.getFolder("tested").create(true, true, null);
        create(earlier, "{}");
        nameTheFolder(project, "tested");
        await(
                "the damaged table",
                () -> Stream.of(project.findMarkers(IMarker.PROBLEM, true, IResource.DEPTH_ZERO))
                        .anyMatch(marker ->
                                marker.getAttribute(IMarker.MESSAGE, "").contains("'format' is missing")));
        earlier.setContents(table.getContents(), true, false, null);
        await(
                "the table kept",
                () -> reports(project, "Meter", "No job differs from the earlier table.")
                        && project.findMarkers(IMarker.PROBLEM, true, IResource.DEPTH_ZERO).length == 0);
        select("1 ms period", 1);
        await("the kept table in the view", () -> shows("No job differs from the earlier table."));
        xdotool("type", "1.1");
        await("the edit", () -> text().contains("1.1 ms"));
        await("what the unsaved edit moves", () -> shows("from the earlier table: 1 of send"));
        run(() -> page().saveEditor(editor(), false));
        await("what moved", () -> reports(project, "Meter", "from the earlier table: 1 of send"));
        keepTheTablesOfModes(project);
        nameTheFolder(project, "");
        await("a fresh table in the view", () -> shows("Meter") && !shows("from the earlier table"));
    }

    private static boolean shows(String text) {
        return String.valueOf(Desk.evaluate("return document.body.innerText")).contains(text);
    }

    /** The block is in another file than the mode that has an earlier table. */
    private static void keepTheTablesOfModes(IProject project) throws Exception {
        IFile block = project.getFile("duty.hms");
        IFile points = project.getFile("src-gen/Duty.modes.json");
        create(block, """
                system Quiet extends Meter { without send }
                modes Duty { mode Meter mode Quiet change Meter -> Quiet within 100 ms }
                """);
        await("the change points", points::exists);
        Job.getJobManager().join(ResourcesPlugin.FAMILY_AUTO_BUILD, null);
        await("what moved in a mode", () -> reports(project, "Meter", "from the earlier table: 1 of send"));
        create(
                project.getFile("tested/Quiet.schedule.json"),
                Files.readString(path(project.getFile("src-gen/Quiet.schedule.json"))));
        await("the other mode's table kept", () -> reports(project, "Quiet", "No job differs from the earlier table."));
        Job.getJobManager().join(ResourcesPlugin.FAMILY_AUTO_BUILD, null);
        block.delete(true, null);
        await("the change points gone with their block", () -> !points.exists());
    }

    /** The file is missing for a moment while the builder replaces it. */
    private static boolean reports(IProject project, String system, String text) throws IOException {
        try {
            return Files.readString(path(project.getFile("src-gen/" + system + ".html")))
                    .contains(text);
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    private static void nameTheFolder(IProject project, String folder) throws Exception {
        Shell dialog = Desk.openProperties(project);
        run(() -> visible(dialog, Text.class).stream()
                .filter(field -> (field.getStyle() & SWT.SEARCH) == 0 && field.getEditable())
                .forEach(field -> field.setText(folder)));
        Desk.screenshot("target/workbench-properties.png");
        Desk.press(dialog, "Apply and Close");
    }
}
