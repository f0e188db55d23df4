package org.hms.dsl.ui.wizard;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.widgets.WidgetFactory;
import org.eclipse.jface.wizard.WizardPage;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.DirectoryDialog;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.swt.widgets.Text;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.ui.Plugin;
import org.hms.importers.ImportResult;
import org.hms.importers.Importer;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Warning;

/** Asks for the files and the options, and previews the model that they give. */
final class ImportPage extends WizardPage {
    private static final int DELAY_MILLIS = 250;
    private static final int LONGEST_PREVIEW = 100_000;

    private final List<String> selected = new ArrayList<>();
    private final Map<ImportOption, Text> options = new EnumMap<>(ImportOption.class);
    private final AtomicInteger version = new AtomicInteger();
    private String text = "";

    ImportPage(IStructuredSelection selection) {
        super("source");
        setTitle("Platform or Tasks");
        setDescription(
                "Choose a device tree (.dtb), a copy of a board's sysfs, power or task tables (CSV, Markdown, .xlsx), or rt-app, SimSo or Amalthea files.");
        setPageComplete(false);
        for (Object element : selection.toArray()) {
            IFile file = Adapters.adapt(element, IFile.class);
            if (file != null && file.getLocation() != null && !file.getName().endsWith(".hms")) {
                selected.add(file.getLocation().toOSString());
            }
        }
    }

    /** The imported model, once the page is complete. */
    String text() {
        return text;
    }

    @Override
    public void createControl(Composite parent) {
        Composite page = new Composite(parent, SWT.NONE);
        GridLayoutFactory.swtDefaults().numColumns(4).applyTo(page);
        WidgetFactory.label(SWT.NONE).text("&Files, one on each line:").create(page);
        Text files = new Text(page, SWT.BORDER | SWT.MULTI | SWT.V_SCROLL);
        GridDataFactory.fillDefaults().span(2, 1).hint(300, 44).applyTo(files);
        Composite buttons = new Composite(page, SWT.NONE);
        GridLayoutFactory.fillDefaults().numColumns(2).applyTo(buttons);
        WidgetFactory.button(SWT.PUSH)
                .text("&Add...")
                .onSelect(event -> browse(files))
                .create(buttons);
        WidgetFactory.button(SWT.PUSH)
                .text("Add F&older...")
                .onSelect(event -> browseFolder(files))
                .create(buttons);
        for (ImportOption option : ImportOption.values()) {
            // Messages name an option by its flag, so its label is the same.
            WidgetFactory.label(SWT.NONE)
                    .text(option.flag())
                    .tooltip(option.description())
                    .create(page);
            Text value =
                    WidgetFactory.text(SWT.BORDER).tooltip(option.description()).create(page);
            GridDataFactory.fillDefaults()
                    .grab(true, false)
                    .hint(150, SWT.DEFAULT)
                    .applyTo(value);
            options.put(option, value);
        }
        Text preview = new Text(page, SWT.BORDER | SWT.MULTI | SWT.READ_ONLY | SWT.V_SCROLL | SWT.H_SCROLL);
        preview.setFont(JFaceResources.getTextFont());
        GridDataFactory.fillDefaults()
                .span(4, 1)
                .grab(true, true)
                .hint(820, 240)
                .applyTo(preview);
        files.addModifyListener(event -> changed(files, preview));
        options.values().forEach(value -> value.addModifyListener(event -> changed(files, preview)));
        setControl(page);
        files.setText(String.join(Text.DELIMITER, selected));
    }

    @Override
    public void setVisible(boolean visible) {
        super.setVisible(visible);
        if (visible) {
            getControl().setFocus();
        }
    }

    private void browse(Text files) {
        FileDialog dialog = new FileDialog(getShell(), SWT.OPEN | SWT.MULTI);
        if (dialog.open() != null) {
            for (String name : dialog.getFileNames()) {
                add(files, Path.of(dialog.getFilterPath(), name).toString());
            }
        }
    }

    private void browseFolder(Text files) {
        String folder = new DirectoryDialog(getShell()).open();
        if (folder != null) {
            add(files, folder);
        }
    }

    private static void add(Text files, String path) {
        files.append((files.getText().isBlank() ? "" : Text.DELIMITER) + path);
    }

    private void changed(Text files, Text preview) {
        List<String> names = files.getText()
                .lines()
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
        Map<ImportOption, String> values = new EnumMap<>(ImportOption.class);
        options.forEach((option, value) -> values.put(option, value.getText().strip()));
        values.values().removeIf(String::isEmpty);
        int mine = version.incrementAndGet();
        setPageComplete(false);
        if (names.isEmpty()) {
            setMessage(null);
            preview.setText("");
            return;
        }
        Job.createSystem("Importing", monitor -> {
                    if (version.get() == mine) {
                        Runnable outcome = attempt(names, values, preview);
                        Plugin.later(() -> {
                            if (version.get() == mine && !preview.isDisposed()) {
                                outcome.run();
                            }
                        });
                    }
                })
                .schedule(DELAY_MILLIS);
    }

    /** Imports, and returns what the UI thread is to do with the result. */
    private Runnable attempt(List<String> names, Map<ImportOption, String> values, Text preview) {
        try {
            List<Path> paths = names.stream().map(Path::of).toList();
            ImportResult result = Importer.run(paths, values);
            return () -> succeeded(result, String.valueOf(paths.get(0).getFileName()), preview);
        } catch (ImportException e) {
            return () ->
                    failed(Path.of(e.file()).getFileName() + ", line " + e.line() + ": " + e.getMessage(), preview);
        } catch (IllegalArgumentException e) {
            return () -> failed(String.valueOf(e.getMessage()), preview);
        }
    }

    private void succeeded(ImportResult result, String firstFile, Text preview) {
        text = result.text();
        preview.setText(text.substring(0, Math.min(text.length(), LONGEST_PREVIEW)));
        int warnings = result.warnings().size();
        long unresolved =
                result.warnings().stream().filter(Warning::isUnresolved).count();
        String message = unresolved > 0
                ? "The model gets no table until you have dealt with its " + Words.count(unresolved, "unresolved line")
                        + "."
                : "The model's first comment lists what was assumed or left out: " + Words.count(warnings, "point")
                        + ".";
        setMessage(warnings == 0 ? null : message, WARNING);
        if (getNextPage() instanceof NewModel target
                && target.getFileName().replace(".hms", "").isEmpty()) {
            target.setFileName(firstFile.replaceFirst("\\.[^.]*$", "") + ".hms");
        }
        setPageComplete(true);
    }

    /** The title area holds two lines, so the preview repeats the whole message. */
    private void failed(String message, Text preview) {
        setMessage(message, ERROR);
        preview.setText(message.replace(". ", "." + Text.DELIMITER));
    }
}
