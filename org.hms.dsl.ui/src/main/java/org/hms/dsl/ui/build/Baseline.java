package org.hms.dsl.ui.build;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.core.resources.IFolder;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.runtime.IPath;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Source;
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

    /** Changes whenever the earlier table of one of a file's systems or modes does. */
    String version(Document document) {
        if (folder.isEmpty() || objection().isPresent()) {
            return folder;
        }
        return folder
                + systems(document).stream()
                        .map(system -> project.getFolder(folder)
                                .getFile(Output.JSON.fileName(system))
                                .getModificationStamp())
                        .toList();
    }

    /** The earlier tables that a file's build needs, by system. */
    Map<String, Schedule> tables(Document document) throws IOException {
        List<String> systems = folder.isEmpty() ? List.of() : systems(document);
        if (systems.isEmpty()) {
            return Map.of();
        }
        if (objection().isPresent()) {
            throw new IOException(objection().get() + " Name that of the earlier tables in the project's properties.");
        }
        return new EarlierTables(
                        project.getFolder(folder).getLocation().toFile().toPath())
                .of(systems);
    }

    /** A file's systems, and all modes of the blocks that it has a part in, since those are planned together. */
    private static List<String> systems(Document document) {
        Source source = document.source();
        Set<String> names = new TreeSet<>();
        source.modes().forEach(block -> names.addAll(block.systemNames()));
        for (CheckedSystem checked : source.systems()) {
            names.add(checked.system().name());
            source.modesOf(checked.declaration()).ifPresent(block -> names.addAll(block.systemNames()));
        }
        return List.copyOf(names);
    }
}
