package org.hms.dsl;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.resource.XtextResource;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.eclipse.xtext.util.LazyStringInputStream;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.scoping.HmsScopeProvider;
import org.hms.dsl.syntax.HmsResource;

/** A set of {@code .hms} files that are read together, so that a system in one can use a platform in another. */
public final class Workspace {
    private final XtextResourceSet resources = HmsStandaloneSetup.injector().getInstance(XtextResourceSet.class);
    private final Map<String, Source> sources = new LinkedHashMap<>();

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

    private Source load(URI uri, String name, InputStream in) throws IOException {
        Source source = sources.get(uri.toString());
        if (source == null) {
            HmsResource resource = (HmsResource) HmsStandaloneSetup.injector().getInstance(XtextResource.class);
            resource.setURI(
                    uri.fileExtension() != null && uri.fileExtension().equals("hms")
                            ? uri
                            : uri.appendFileExtension("hms"));
            resources.getResources().add(resource);
            resource.load(in, Map.of());
            source = new Source(this, name, resource);
            sources.put(uri.toString(), source);
        }
        return source;
    }

    /** The files, in the order in which they were added. Add all of them before asking any for its contents. */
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

    List<IEObjectDescription> declaredElsewhere(Resource resource) {
        return sources.size() == 1
                ? List.of()
                : HmsStandaloneSetup.injector()
                        .getInstance(HmsScopeProvider.class)
                        .declaredElsewhere(resource);
    }
}
