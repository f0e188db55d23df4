package org.hms.dsl.ui.build;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.ProjectScope;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.dialogs.PropertyPage;
import org.hms.dsl.generator.Output;
import org.hms.dsl.ui.Plugin;
import org.osgi.service.prefs.BackingStoreException;
import org.osgi.service.prefs.Preferences;

/** The project's choice of outputs and earlier tables, as {@code --emit} and {@code --from} make it on the command line. */
public final class OutputsPage extends PropertyPage {
    private static final String KEY = "emit";
    private static final String FROM = "from";

    private final Map<Output, Button> boxes = new EnumMap<>(Output.class);
    private String earlier = "";

    /** The default outputs, and those that the project adds. */
    static Set<Output> outputs(IProject project) {
        List<String> chosen = List.of(preferences(project).get(KEY, "").split(",", -1));
        Set<Output> outputs = EnumSet.allOf(Output.class);
        outputs.removeIf(output -> !Output.DEFAULTS.contains(output) && !chosen.contains(output.id()));
        return outputs;
    }

    static Baseline baseline(IProject project) {
        return new Baseline(project, preferences(project).get(FROM, ""));
    }

    private static Preferences preferences(IProject project) {
        return new ProjectScope(project).getNode(Plugin.ID);
    }

    public OutputsPage() {
        setDescription("What the builder writes into src-gen for each system:");
        noDefaultButton();
    }

    @Override
    protected Control createContents(Composite parent) {
        Composite page = new Composite(parent, SWT.NONE);
        GridLayoutFactory.fillDefaults().applyTo(page);
        Set<Output> chosen = outputs(project());
        for (Output output : Output.values()) {
            Button box = new Button(page, SWT.CHECK);
            box.setText(output.id() + ": " + output.fileName("<System>"));
            box.setSelection(chosen.contains(output));
            box.setEnabled(!Output.DEFAULTS.contains(output));
            boxes.put(output, box);
        }
        Label label = new Label(page, SWT.WRAP);
        label.setText(
                "The project's &folder of earlier tables, if any. A system with a <System>.schedule.json there changes it as little as it can:");
        GridDataFactory.fillDefaults()
                .grab(true, false)
                .hint(300, SWT.DEFAULT)
                .indent(0, 12)
                .applyTo(label);
        Text folder = new Text(page, SWT.BORDER);
        GridDataFactory.fillDefaults().applyTo(folder);
        folder.addModifyListener(event -> {
            earlier = folder.getText().strip();
            setErrorMessage(new Baseline(project(), earlier).objection().orElse(null));
            setValid(getErrorMessage() == null);
        });
        folder.setText(baseline(project()).folder());
        return page;
    }

    @Override
    public boolean performOk() {
        List<String> chosen = new ArrayList<>();
        boxes.forEach((output, box) -> {
            if (box.getSelection() && !Output.DEFAULTS.contains(output)) {
                chosen.add(output.id());
            }
        });
        try {
            Preferences preferences = preferences(project());
            preferences.put(KEY, String.join(",", chosen));
            preferences.put(FROM, earlier);
            preferences.flush();
            return true;
        } catch (BackingStoreException e) {
            Plugin.show("The choice cannot be saved.", e);
            return false;
        }
    }

    private IProject project() {
        return Adapters.adapt(getElement(), IProject.class);
    }
}
