package org.hms.dsl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Lines;
import org.hms.dsl.hms.Declaration;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.validation.FileCheck;
import org.hms.dsl.validation.Sanity;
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

    /** The parsed file, with its references resolved among the workspace's files. */
    public HmsResource resource() {
        workspace.link();
        return resource;
    }

    /** The platforms or the systems, with errors or without. */
    public <T extends Declaration> List<T> declarations(Class<T> type) {
        return resource().declarations().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    /** Everything that is wrong with this file, short of scheduling, in the order of the text. */
    public List<Diagnostic> sanity() {
        List<Finding> findings = new ArrayList<>(resource.syntaxFindings());
        findings.addAll(FileCheck.of(resource(), workspace.declaredElsewhere(resource)));
        findings.sort(Comparator.comparingInt(finding -> finding.region().offset()));
        return locate(findings);
    }

    /** The systems that have no errors, short of scheduling. */
    public List<CheckedSystem> systems() {
        List<IEObjectDescription> elsewhere = workspace.declaredElsewhere(resource);
        List<CheckedSystem> systems = new ArrayList<>();
        for (SystemDecl declaration : declarations(SystemDecl.class)) {
            if (!FileCheck.hasNamesake(declaration, elsewhere)) {
                Sanity.lowered(declaration)
                        .ifPresent(system -> systems.add(new CheckedSystem(this, declaration, system)));
            }
        }
        return systems;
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
