package org.hms.dsl.ui.build;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.core.resources.IFolder;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.runtime.IPath;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.EarlierTables;
import org.hms.dsl.generator.Output;
import org.hms.dsl.ide.Document;
import org.hms.scheduler.model.Schedule;

/**
 * The project's folder of earlier tables, which the builder changes as little as it can, as {@code --from} does.
 *
 * @param folder within the project; empty if it names none
 */
record Baseline(IProject project, String folder) {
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

    /** Changes whenever the earlier table of one of some systems does. */
    String version(List<String> systems) {
        if (folder.isEmpty() || objection().isPresent()) {
            return folder;
        }
        return folder
                + systems.stream()
                        .map(system -> project.getFolder(folder)
                                .getFile(Output.JSON.fileName(system))
                                .getModificationStamp())
                        .toList();
    }

    /** The earlier tables of a file's systems, by name. */
    Map<String, Schedule> tables(Document document) throws IOException {
        Map<String, Schedule> tables = new HashMap<>();
        for (CheckedSystem checked :
                folder.isEmpty() ? List.<CheckedSystem>of() : document.source().systems()) {
            if (objection().isPresent()) {
                throw new IOException(
                        objection().get() + " Name that of the earlier tables in the project's properties.");
            }
            String name = checked.system().name();
            new EarlierTables(project.getFolder(folder).getLocation().toFile().toPath())
                    .of(name)
                    .ifPresent(table -> tables.put(name, table));
            if (checked.isMode() && tables.containsKey(name)) {
                throw new IOException(EarlierTables.ofMode(name) + " Take its table out of " + folder + ".");
            }
        }
        return tables;
    }
}
