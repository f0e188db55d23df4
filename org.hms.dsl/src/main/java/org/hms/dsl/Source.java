package org.hms.dsl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Lines;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/** One file of a {@link Workspace}. */
public final class Source {
    private final Workspace workspace;
    private final String name;
    private final HmsResource resource;
    private @Nullable Lines lines;

    Source(Workspace workspace, String name, HmsResource resource) {
        this.workspace = workspace;
        this.name = name;
        this.resource = resource;
    }

    public String name() {
        return name;
    }

    /** The parsed file. */
    public HmsResource resource() {
        return resource;
    }

    /** The declarations of one kind, with errors or without. */
    public List<Entry> declarations(Keyword kind) {
        return workspace.checks().declarations(resource, kind);
    }

    /** A platform of any of the workspace's files, unless it has an error. */
    public Optional<Platform> platform(Entry declaration) {
        return workspace.checks().platform(declaration);
    }

    /** A system of any of the workspace's files, unless it or its platform has an error. */
    public Optional<Specification> system(Entry declaration) {
        return workspace.checks().system(declaration);
    }

    /** Everything that is wrong with this file, short of scheduling, in the order of the text. */
    public List<Diagnostic> sanity() {
        List<Finding> findings = new ArrayList<>(resource.syntaxFindings());
        findings.addAll(workspace.checks().findings(resource));
        findings.sort(Comparator.comparingInt(finding -> finding.region().offset()));
        return locate(findings);
    }

    /** The systems that have no errors, short of scheduling. */
    public List<CheckedSystem> systems() {
        return declarations(Keyword.SYSTEM).stream()
                .flatMap(declaration ->
                        system(declaration).map(system -> new CheckedSystem(this, declaration, system)).stream())
                .toList();
    }

    /** The modes blocks that have no errors, short of scheduling. */
    public List<CheckedModes> modes() {
        return declarations(Keyword.MODES).stream()
                .flatMap(block ->
                        workspace.checks().modes(block).map(modes -> new CheckedModes(this, block, modes)).stream())
                .toList();
    }

    /** The block in any file of which a system is a mode, unless that has errors. */
    public Optional<CheckedModes> modesOf(Entry system) {
        return workspace
                .checks()
                .modesOf(system)
                .flatMap(block -> workspace.modes().stream()
                        .filter(checked -> checked.declaration() == block)
                        .findFirst());
    }

    boolean isMode(Entry system) {
        return workspace.checks().modesOf(system).isPresent();
    }

    /** Gives findings about this file their lines and columns. */
    public List<Diagnostic> locate(List<Finding> findings) {
        List<Diagnostic> diagnostics = new ArrayList<>();
        for (Finding finding : findings) {
            if (lines == null) {
                lines = new Lines(resource.text());
            }
            diagnostics.add(new Diagnostic(name, lines, finding));
        }
        return diagnostics;
    }
}
