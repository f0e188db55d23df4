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
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.ui.dialogs.PropertyPage;
import org.hms.dsl.generator.Output;
import org.hms.dsl.ui.Plugin;
import org.osgi.service.prefs.BackingStoreException;
import org.osgi.service.prefs.Preferences;

/** The project's choice of outputs, as {@code --emit} makes it on the command line. */
public final class OutputsPage extends PropertyPage {
    private static final String KEY = "emit";

    private final Map<Output, Button> boxes = new EnumMap<>(Output.class);

    /** The default outputs, and those that the project adds. */
    static Set<Output> outputs(IProject project) {
        List<String> chosen = List.of(preferences(project).get(KEY, "").split(",", -1));
        Set<Output> outputs = EnumSet.allOf(Output.class);
        outputs.removeIf(output -> !Output.DEFAULTS.contains(output) && !chosen.contains(output.id()));
        return outputs;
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
