package org.hms.dsl;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.util.LazyStringInputStream;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Overrides;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.validation.Sanity;
import org.jspecify.annotations.Nullable;

/**
 * A set of {@code .hms} files that are read together, so that a system in one can use a platform in another. One workspace is for one thread at a time.
 */
public final class Workspace {
    private final Map<URI, Source> sources = new LinkedHashMap<>();
    private final Map<String, HmsResource> constants = new HashMap<>();
    private Function<String, Optional<String>> platforms = Overrides.NONE.platforms();
    private @Nullable Sanity checks;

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

    /**
     * Gives every constant of a name another value.
     *
     * @throws IllegalArgumentException if the text is not one value
     */
    public void set(String name, String value) {
        HmsResource parsed =
                new Workspace().add("--set", "const " + name + " = " + value).resource();
        if (!parsed.syntaxFindings().isEmpty() || parsed.declarations().size() != 1) {
            throw new IllegalArgumentException(Words.quote(value) + " is not a value such as 10ms or 2*SAMPLE.");
        }
        constants.put(parsed.declarations().get(0).getName(), parsed);
        checks = null;
    }

    /** Puts the systems whose names are chosen on another platform. */
    public void move(Predicate<String> chosen, String platform) {
        platforms = system -> Optional.of(platform).filter(name -> chosen.test(system));
        checks = null;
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

    /** The modes blocks that have no errors, short of scheduling. */
    public List<CheckedModes> modes() {
        return sources.values().stream()
                .flatMap(source -> source.modes().stream())
                .toList();
    }

    private Source load(URI uri, String name, InputStream in) throws IOException {
        Source source = sources.get(uri);
        if (source == null) {
            HmsResource resource = new ParsedFile(uri);
            resource.load(in, Map.of());
            source = new Source(this, name, resource);
            sources.put(uri, source);
            checks = null;
        }
        return source;
    }

    /** The checks of the files that are here now. */
    Sanity checks() {
        if (checks == null) {
            checks = new Sanity(
                    sources.values().stream().map(Source::resource).toList(),
                    new Overrides(Map.copyOf(constants), platforms));
        }
        return checks;
    }
}
