package org.hms.dsl.ui.build;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.core.resources.ICommand;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IProjectDescription;
import org.eclipse.core.resources.IProjectNature;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.hms.dsl.ui.Markers;
import org.hms.dsl.ui.Plugin;
import org.jspecify.annotations.Nullable;

/** Marks a project as one that the HMS builder builds. */
public final class HmsNature implements IProjectNature {
    static final String ID = Plugin.ID + ".nature";

    private @Nullable IProject project;

    public static void set(IProject project, boolean enabled) throws CoreException {
        if (project.hasNature(ID) != enabled) {
            IProjectDescription description = project.getDescription();
            List<String> natures = new ArrayList<>(List.of(description.getNatureIds()));
            if (!natures.remove(ID)) {
                natures.add(ID);
            }
            description.setNatureIds(natures.toArray(String[]::new));
            project.setDescription(description, null);
        }
    }

    @Override
    public void configure() throws CoreException {
        setBuilder(true);
    }

    @Override
    public void deconfigure() throws CoreException {
        setBuilder(false);
        getProject().deleteMarkers(Markers.TYPE, false, IResource.DEPTH_INFINITE);
    }

    /** The builder goes first, so that a C builder compiles the tables of the same build. */
    private void setBuilder(boolean enabled) throws CoreException {
        IProjectDescription description = getProject().getDescription();
        List<ICommand> builders = new ArrayList<>(List.of(description.getBuildSpec()));
        builders.removeIf(builder -> builder.getBuilderName().equals(HmsBuilder.ID));
        if (enabled) {
            builders.add(0, description.newCommand());
            builders.get(0).setBuilderName(HmsBuilder.ID);
        }
        description.setBuildSpec(builders.toArray(ICommand[]::new));
        getProject().setDescription(description, null);
    }

    @Override
    public IProject getProject() {
        return Objects.requireNonNull(project);
    }

    @Override
    public void setProject(IProject value) {
        project = value;
    }
}
