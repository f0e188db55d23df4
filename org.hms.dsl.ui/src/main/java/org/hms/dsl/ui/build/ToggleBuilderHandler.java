package org.hms.dsl.ui.build;

import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.ui.handlers.HandlerUtil;
import org.jspecify.annotations.Nullable;

/** Configure > Enable or Disable the HMS Builder, on the selected projects. */
public final class ToggleBuilderHandler extends AbstractHandler {
    @Override
    public @Nullable Object execute(ExecutionEvent event) {
        for (Object selected : HandlerUtil.getCurrentStructuredSelection(event).toArray()) {
            IResource resource = Adapters.adapt(selected, IResource.class);
            if (resource != null) {
                Job.create("Configuring the HMS builder", monitor -> {
                            HmsNature.set(
                                    resource.getProject(),
                                    !resource.getProject().hasNature(HmsNature.ID));
                        })
                        .schedule();
            }
        }
        return null;
    }
}
