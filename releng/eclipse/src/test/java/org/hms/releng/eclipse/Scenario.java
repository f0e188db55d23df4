package org.hms.releng.eclipse;

import static org.hms.releng.eclipse.Desk.await;
import static org.hms.releng.eclipse.Desk.get;
import static org.hms.releng.eclipse.Desk.page;
import static org.hms.releng.eclipse.Desk.run;
import static org.hms.releng.eclipse.Desk.visible;
import static org.hms.releng.eclipse.Desk.xdotool;
import static org.hms.releng.eclipse.Editing.create;
import static org.hms.releng.eclipse.Editing.editor;
import static org.hms.releng.eclipse.Editing.focus;
import static org.hms.releng.eclipse.Editing.locate;
import static org.hms.releng.eclipse.Editing.path;
import static org.hms.releng.eclipse.Editing.problems;
import static org.hms.releng.eclipse.Editing.select;
import static org.hms.releng.eclipse.Editing.selection;
import static org.hms.releng.eclipse.Editing.styleAt;
import static org.hms.releng.eclipse.Editing.text;
import static org.hms.releng.eclipse.Editing.viewer;
import static org.hms.releng.eclipse.Editing.widget;

import java.nio.charset.Charset;
import java.nio.file.Files;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IncrementalProjectBuilder;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.SWT;
import org.eclipse.swt.browser.Browser;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.Text;
import org.eclipse.swt.widgets.Tree;
import org.eclipse.ui.IMarkerResolution;
import org.eclipse.ui.IStartup;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;

/**
 * Runs inside the workbench and uses the plug-in as a person would, knowing none of its classes. A failure leaves
 * target/workbench-failure.png and ends the process with status 1.
 */
public final class Scenario implements IStartup {
    static final String DONE = "The scenario is done.";

    private static final String VIEW = "org.hms.dsl.ui.schedule";

    private final IProject project = ResourcesPlugin.getWorkspace().getRoot().getProject("demo");
    private final IFile model = project.getFile("demo.hms");
    private final IFile table = project.getFile("src-gen/Demo.schedule.json");

    @Override
    public void earlyStartup() {
        new Thread(this::play, "Scenario").start();
    }

    private void play() {
        try {
            try {
                createProject();
                overloadAndMend();
                clickASlice();
                hoverCompleteAndRewrite();
                ChainScenario.play(project);
                ModesScenario.play(project);
                ReviewScenario.play(project);
                workAcrossFiles();
                importTasks();
                mendFromTheProblemsView();
                chooseAnotherOutput();

                useThePlainChart();
                run(() -> page().closeAllEditors(false));
                Job.getJobManager().join(ResourcesPlugin.FAMILY_AUTO_BUILD, null);
                await("all jobs done", () -> Job.getJobManager().isIdle());
            } catch (Exception | AssertionError e) {
                e.printStackTrace();
                Desk.screenshot("target/workbench-failure.png");
                throw e;
            }
            System.out.println(DONE);
            Desk.display().asyncExec(() -> PlatformUI.getWorkbench().close());
        } catch (Exception | AssertionError e) {
            Runtime.getRuntime().halt(1);
        }
    }

    private void createProject() throws Exception {
        await("the window", () -> !PlatformUI.getWorkbench().isStarting());
        run(() ->
                page().getWorkbenchWindow().getShell().setBounds(Desk.display().getBounds()));
        Shell wizard = Desk.openWizard(PlatformUI.getWorkbench().getNewWizardRegistry(), "org.hms.dsl.ui.newProject");
        run(() -> visible(wizard, Text.class).get(0).setText("demo"));
        Desk.press(wizard, "Finish");
        await("the editor", () -> editor() != null && text().contains("system Demo on DemoBoard"));
        await(
                "the table and the report",
                () -> table.exists() && project.getFile("src-gen/Demo.html").exists());
        await(
                "the outline",
                () -> visible(Tree.class).stream()
                        .anyMatch(tree ->
                                tree.getItemCount() == 2 && tree.getItem(1).getItemCount() == 3));
        await(
                "the folds",
                () -> viewer().getProjectionAnnotationModel()
                        .getAnnotationIterator()
                        .hasNext());
        await("a bold keyword", () -> styleAt("task sensor") != null && styleAt("task sensor").fontStyle == SWT.BOLD);
        await(
                "the live line",
                () -> widget().getLineVerticalIndent(widget().getLineAtOffset(text().indexOf("system Demo"))) > 0);
    }

    private void overloadAndMend() throws Exception {
        String before = Files.readString(path(table));
        select("4 ms period 10 ms", 1);
        xdotool("type", "8.5");
        await("the typed number", () -> text().contains("wcet 8.5 ms"));
        await(
                "the marker in the unsaved editor",
                () -> editor().isDirty() && problems(model).toString().contains("[infeasible]"));
        await(
                "the view's notice",
                () -> visible(Label.class).stream()
                        .anyMatch(label -> label.getText().contains("Does not fit")));
        String overloaded = get(Editing::text);

        xdotool("key", "ctrl+1");
        await(
                "the quick fixes",
                () -> visible(Table.class).stream()
                        .anyMatch(list -> list.getItemCount() > 0
                                && list.getItem(0).getText().contains("control")));
        run(() -> visible(Table.class).get(0).notifyListeners(SWT.DefaultSelection, null));
        await(
                "the fix",
                () -> !text().equals(overloaded)
                        && text().lines().count() == overloaded.lines().count());
        await(
                "no more errors",
                () -> model.findMaxProblemSeverity(null, true, IResource.DEPTH_ZERO) < IMarker.SEVERITY_ERROR);

        focus();
        xdotool("key", "ctrl+s");
        await(
                "the new table",
                () -> !editor().isDirty() && !Files.readString(path(table)).equals(before));
        await("a derived table", table::isDerived);
    }

    private void clickASlice() throws Exception {
        run(() -> page().showView(VIEW));
        await(
                "the current report",
                () -> !visible(Browser.class).isEmpty()
                        && visible(Label.class).stream()
                                .noneMatch(label -> label.getText().contains("out of date")));
        // Finds a wide slice by the colours of the chart itself.
        String script = """
                const canvas = document.querySelector('#cores canvas');
                if (!canvas || !document.getElementById('window').textContent) return null;
                const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
                const orange = (i) => pixels[4 * i] === 0xf0 && pixels[4 * i + 1] === 0x8c && pixels[4 * i + 2] === 0x2e;
                for (let i = 0; i < canvas.width * canvas.height; i++) {
                  if (i % canvas.width > 130 && orange(i) && orange(i + 8) && orange(i + 4 + 2 * canvas.width)) {
                    const box = canvas.getBoundingClientRect();
                    return [box.left + (i % canvas.width) + 4, box.top + Math.floor(i / canvas.width) + 2];
                  }
                }
                return null;
                """;
        await("a slice of control", () -> Desk.evaluate(script) != null);
        Desk.Step click = () -> {
            if (Desk.evaluate(script) instanceof Object[] found) {
                Point at = visible(Browser.class)
                        .get(0)
                        .toDisplay(((Double) found[0]).intValue(), ((Double) found[1]).intValue());
                xdotool("mousemove", at.x, at.y, "click", 1);
            }
        };
        Desk.persist(
                click,
                "the task selected by a click on its slice",
                () -> selection().equals("control"));
    }

    private void hoverCompleteAndRewrite() throws Exception {
        select("logger", 0);
        Desk.persist(
                () -> {
                    Point at = locate("logger");
                    xdotool("mousemove", at.x + 6, at.y, "mousemove", at.x, at.y);
                },
                "the task's hover",
                () -> visible(StyledText.class).stream()
                        .anyMatch(text -> text.getText().contains("Largest wcet that fits")));

        select(" period 20 ms", 0);
        xdotool("type", " off");
        xdotool("key", "ctrl+space");
        await("the completed keyword", () -> text().contains("3 ms offset  period"));
        xdotool("type", "2 ms");
        xdotool("key", "Return");
        await(
                "a number and a line break, with no list in the way",
                () -> text().matches("(?s).*offset 2 ms\n *period 20 ms.*"));

        select("task sensor", 0);
        xdotool("type", "spo");
        xdotool("key", "ctrl+space");
        await("the proposals", () -> visible(Table.class).stream().anyMatch(list -> list.getItemCount() == 2));
        xdotool("key", "Down", "Return");
        await("the template's first field", () -> selection().equals("name"));
        xdotool("type", "alarm\t0.1\t");
        await(
                "its next fields",
                () -> text().contains("sporadic alarm wcet 0.1 ms gap")
                        && selection().equals("20"));
        xdotool("key", "Return", "Return");
        await("its end", () -> text().contains("deadline 10 ms\n    task sensor"));

        select("task sensor", 0);
        xdotool("key", "ctrl+slash");
        await("the comment", () -> text().contains("    // task sensor"));
        xdotool("key", "ctrl+slash");
        await("the comment gone", () -> text().contains("\n    task sensor"));
        xdotool("type", "   ");
        await("the spaces", () -> text().contains("       task sensor"));
        xdotool("key", "ctrl+shift+f");
        await("the formatted text", () -> text().contains("\n    task     sensor"));
        focus();
        xdotool("key", "ctrl+s");
        await("the save", () -> !editor().isDirty());
    }

    private void workAcrossFiles() throws Exception {
        Job.getJobManager().join(ResourcesPlugin.FAMILY_AUTO_BUILD, null);
        project.build(IncrementalProjectBuilder.INCREMENTAL_BUILD, null);
        long stamp = table.getModificationStamp();
        IFile other = project.getFile("other.hms");
        IFile otherTable = project.getFile("src-gen/Other.schedule.json");
        create(other, "system Other on DemoBoard {\n    task t wcet 500 µs period 5 ms only on little\n}\n");
        await("the table of a Windows-1252 file that uses another's platform", otherTable::exists);
        await("the first table left alone", () -> table.getModificationStamp() == stamp);
        run(() -> IDE.openEditor(page(), other));
        await("the micro sign", () -> text().contains("500 µs"));
        await("its report", () -> "Other".equals(Desk.evaluate("return document.title")));

        select("little", 0);
        xdotool("key", "F3");
        await(
                "the declaration",
                () -> text().contains("platform DemoBoard") && selection().equals("little"));
        select("little", 6);
        xdotool("type", "tiny");
        await(
                "the other file's error, unsaved",
                () -> text().contains("cluster tiny")
                        && problems(other).toString().contains("[unknown-cluster]"));
        run(() -> editor().doRevertToSaved());
        await("that error gone", () -> problems(other).isEmpty());

        select("DemoBoard", 0);
        xdotool("key", "shift+alt+r");
        await("the rename dialog", () -> Desk.dialog("Rename").isPresent());
        Shell dialog = get(() -> Desk.dialog("Rename")).orElseThrow();
        run(() -> visible(dialog, Text.class).get(0).setText("Chip"));
        Desk.press(dialog, "OK");
        await("two changed editors", () -> page().getDirtyEditors().length == 2);
        run(() -> page().saveAllEditors(false));
        await(
                "the new name in both files",
                () -> Files.readString(path(other), Charset.forName(other.getCharset()))
                                .contains("on Chip {\n    task t wcet 500 µs")
                        && text().contains("platform Chip"));

        run(() -> page().closeEditor(IDE.openEditor(page(), other), false));
        create(project.getFile("src-gen/notes.txt"), "Not generated.");
        other.delete(true, null);
        await(
                "the outputs of the deleted system removed",
                () -> !otherTable.exists()
                        && !project.getFile("src-gen/Other.html").exists());
        await(
                "all else kept",
                () -> table.exists() && project.getFile("src-gen/notes.txt").exists());
    }

    private void importTasks() throws Exception {
        IFile csv = project.getFile("pump.csv");
        create(csv, "Name;WCET;Period\nvalve;1,5;10\n");
        Shell wizard =
                Desk.openWizard(PlatformUI.getWorkbench().getImportWizardRegistry(), "org.hms.dsl.ui.import", csv);
        await(
                "the missing unit named",
                () -> visible(wizard, Text.class).stream()
                        .anyMatch(text -> text.getText().contains("--time-unit")));
        run(() -> {
            visible(wizard, Text.class).stream()
                    .filter(text -> String.valueOf(text.getToolTipText()).startsWith("Unit of times"))
                    .forEach(text -> text.setText("ms"));
            visible(wizard, Text.class).stream()
                    .filter(text -> String.valueOf(text.getToolTipText()).startsWith("Name of the platform"))
                    .forEach(text -> text.setText("Chip"));
        });
        Desk.press(wizard, "Finish");
        await("the imported model", () -> text().contains("task valve wcet 1.5 ms period 10 ms"));
        await("its table", () -> project.getFile("src-gen/Pump.schedule.json").exists());
    }

    private void mendFromTheProblemsView() throws Exception {
        IFile closed = project.getFile("closed.hms");
        create(closed, "system Closed on Chip {\n    task valve wcet 3 ms period 5 ms deadline 2 ms\n}\n");
        await("the builder's marker", () -> problems(closed).toString().contains("[infeasible]"));
        Job.getJobManager().join(ResourcesPlugin.FAMILY_AUTO_BUILD, null);
        IMarker marker = closed.findMarkers(IMarker.PROBLEM, true, IResource.DEPTH_ZERO)[0];
        // While no job can run, the search for fixes cannot end. The view must get its answer all the same.
        Job.getJobManager().suspend();
        IMarkerResolution later = get(() -> IDE.getMarkerHelpRegistry().getResolutions(marker)[0]);
        Job.getJobManager().resume();
        run(() -> later.run(marker));
        await(
                "the fixes",
                () -> Desk.dialog("Quick Fix")
                        .filter(shell -> visible(shell, Table.class).get(0).getSelectionCount() > 0)
                        .isPresent());
        Desk.press(get(() -> Desk.dialog("Quick Fix")).orElseThrow(), "OK");
        await(
                "the file opened and mended",
                () -> text().startsWith("system Closed") && problems(closed).isEmpty());
        run(() -> page().closeEditor(editor(), false));
        await(
                "the problem back once the edit is thrown away",
                () -> problems(closed).size() == 1);
        closed.delete(true, null);
    }

    private void chooseAnotherOutput() throws Exception {
        Shell dialog = Desk.openProperties(project);
        run(() -> visible(dialog, Button.class).stream()
                .filter(box -> box.getText().startsWith("trace:"))
                .forEach(box -> box.setSelection(true)));
        Desk.press(dialog, "Apply and Close");
        await("the trace", () -> project.getFile("src-gen/Demo.trace.json").exists());
    }

    private void useThePlainChart() throws Exception {
        System.setProperty("org.hms.noBrowser", "true");
        run(() -> page().hideView(page().findView(VIEW)));
        run(() -> page().showView(VIEW));
        await("the task selected from the plain chart", () -> {
            for (Canvas canvas : visible(Canvas.class)) {
                boolean chart = canvas.getClass() == Canvas.class
                        && canvas.isListening(SWT.MouseVerticalWheel)
                        && canvas.getSize().x > 300;
                for (int i = 0; chart && i < 400; i++) {
                    Event click = new Event();
                    click.x = canvas.getSize().x * (i % 20) / 20;
                    click.y = canvas.getSize().y * (i / 20) / 20;
                    canvas.notifyListeners(SWT.MouseDown, click);
                }
            }
            return visible(Browser.class).isEmpty() && selection().equals("valve");
        });
    }
}
