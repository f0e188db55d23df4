package org.hms.dsl;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.EObjectDescription;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.scoping.IScope;
import org.eclipse.xtext.util.LazyStringInputStream;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.hms.Declaration;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.scoping.HmsScopeProvider;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.HmsResource;

/**
 * A set of {@code .hms} files that are read together, so that a system in one can use a platform in another. A name
 * that refers to nothing leaves its reference null. One workspace is for one thread at a time.
 */
public final class Workspace {
    private final Map<URI, Source> sources = new LinkedHashMap<>();
    private final List<IEObjectDescription> declared = new ArrayList<>();
    private final HmsScopeProvider scopes = new HmsScopeProvider() {
        @Override
        public List<IEObjectDescription> declaredElsewhere(Resource resource) {
            return Workspace.this.declaredElsewhere(resource);
        }
    };
    private boolean linked;

    /**
     * Reads a file, in whatever encoding it was saved. A file that is already here is not read again.
     *
     * @param name what diagnostics call it
     */
    public Source read(Path file, String name) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            Path identity = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
            return load(URI.createFileURI(identity.toString()), name, in);
        }
    }

    /** Adds a text as if it were a file of this name. */
    public Source add(String name, String text) {
        try {
            return load(
                    URI.createURI("memory:/" + URI.encodeSegment(name, false)),
                    name,
                    new LazyStringInputStream(text, "UTF-8"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The files, in the order in which they were added. */
    public List<Source> sources() {
        return List.copyOf(sources.values());
    }

    /** Everything that is wrong with the files, short of scheduling. */
    public List<Diagnostic> sanity() {
        return sources.values().stream()
                .flatMap(source -> source.sanity().stream())
                .toList();
    }

    /** The systems that have no errors, short of scheduling. */
    public List<CheckedSystem> systems() {
        return sources.values().stream()
                .flatMap(source -> source.systems().stream())
                .toList();
    }

    private Source load(URI uri, String name, InputStream in) throws IOException {
        Source source = sources.get(uri);
        if (source == null) {
            HmsResource resource = new ParsedFile(uri);
            resource.load(in, Map.of());
            for (Declaration declaration : resource.declarations()) {
                if (declaration.getName() != null) {
                    declared.add(EObjectDescription.create(declaration.getName(), declaration));
                }
            }
            source = new Source(this, name, resource);
            sources.put(uri, source);
            linked = false;
        }
        return source;
    }

    List<IEObjectDescription> declaredElsewhere(Resource resource) {
        return declared.stream()
                .filter(each -> each.getEObjectOrProxy().eResource() != resource)
                .toList();
    }

    /** Resolves the references of all files, unless that was done since the last was added. */
    void link() {
        if (linked) {
            return;
        }
        linked = true;
        for (Source source : sources.values()) {
            for (SystemDecl system : source.declarations(SystemDecl.class)) {
                link(system, new HashMap<>());
            }
        }
    }

    /** Links an element, then its parts. Within a system, a scope depends only on the type that is referred to. */
    private void link(EObject element, Map<EClass, IScope> known) {
        References.feature(element).ifPresent(reference -> {
            IEObjectDescription target = known.computeIfAbsent(
                            reference.getEReferenceType(), type -> scopes.getScope(element, reference))
                    .getSingleElement(QualifiedName.create(References.text(element, reference)));
            element.eSet(reference, target == null ? null : target.getEObjectOrProxy());
        });
        element.eContents().forEach(part -> link(part, known));
    }
}
