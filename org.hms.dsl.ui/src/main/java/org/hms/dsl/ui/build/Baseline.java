package org.hms.dsl.ui.build;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.core.resources.IFolder;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.runtime.IPath;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.EarlierTables;
import org.hms.dsl.generator.Output;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.KeptTables;
import org.hms.dsl.ui.ModelFiles;
import org.hms.dsl.ui.Plugin;
import org.hms.scheduler.model.Schedule;

/**
 * The project's folder of earlier tables, which the builder changes as little as it can, as {@code --from} does.
 *
 * @param folder within the project; empty if it names none
 */
public record Baseline(IProject project, String folder) {
    public static Baseline of(IProject project) {
        return OutputsPage.baseline(project);
    }

    /** The tables as they are now, for the editors. */
    public KeptTables kept() {
        return folder.isEmpty() || objection().isPresent() ? KeptTables.NONE : KeptTables.in(onDisk());
    }

    /** Whether a change in the project rewrites one of the tables, or the settings that name their folder. */
    public boolean isOutdatedBy(IResourceDelta delta) {
        return rewrites(delta, ".settings", Plugin.ID + ".prefs")
                || !folder.isEmpty() && rewrites(delta, folder, Output.JSON.fileName(""));
    }

    private static boolean rewrites(IResourceDelta delta, String within, String suffix) {
        IResourceDelta member = delta.findMember(IPath.fromOSString(within));
        return member != null && ModelFiles.rewrites(member, suffix);
    }

    /** Why the builder cannot take its earlier tables from here, if it cannot. */
    Optional<String> objection() {
        if (folder.isEmpty()) {
            return Optional.empty();
        }
        if (!(project.findMember(folder) instanceof IFolder found) || found.getLocation() == null) {
            return Optional.of("The project has no folder " + Words.quote(folder) + ".");
        }
        return found.equals(project.getFolder(HmsBuilder.FOLDER))
                ? Optional.of(
                        "The builder replaces the tables in " + HmsBuilder.FOLDER + ". Copy them to another folder.")
                : Optional.empty();
    }

    boolean isTouchedBy(IResourceDelta delta) {
        return !folder.isEmpty() && delta.findMember(IPath.fromOSString(folder)) != null;
    }

    /** Changes whenever the earlier table of one of a file's systems or modes does. */
    String version(Document document) {
        if (folder.isEmpty() || objection().isPresent()) {
            return folder;
        }
        return folder
                + document.plannedSystems().stream()
                        .map(system -> project.getFolder(folder)
                                .getFile(Output.JSON.fileName(system))
                                .getModificationStamp())
                        .toList();
    }

    /** The earlier tables that a file's build needs, by system. */
    Map<String, Schedule> tables(Document document) throws IOException {
        List<String> systems = folder.isEmpty() ? List.of() : document.plannedSystems();
        if (systems.isEmpty()) {
            return Map.of();
        }
        if (objection().isPresent()) {
            throw new IOException(objection().get() + " Name that of the earlier tables in the project's properties.");
        }
        return new EarlierTables(onDisk()).of(systems);
    }

    private Path onDisk() {
        return project.getFolder(folder).getLocation().toFile().toPath();
    }
}
