package org.hms.dsl.resolved;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;

/** The platforms, systems and constants of files that are read together, by name. */
public final class Declarations {
    private final List<HmsResource> files;
    private final Map<List<Object>, List<Statement>> named = new HashMap<>();

    Declarations(List<HmsResource> files) {
        this.files = List.copyOf(files);
        for (HmsResource file : files) {
            for (Statement declaration : file.declarations()) {
                named.computeIfAbsent(
                                List.of(Written.keywordOf(declaration), Written.nameOf(declaration)),
                                key -> new ArrayList<>())
                        .add(declaration);
            }
        }
    }

    public List<HmsResource> files() {
        return files;
    }

    /** Where the declarations of a kind and name are, in any file. */
    public List<Origin> origins(Keyword kind, String name) {
        return named.getOrDefault(List.of(kind, name), List.of()).stream()
                .map(Origin::new)
                .toList();
    }

    /** The names of a kind that a file can refer to, its own first. */
    public List<String> names(Keyword kind, HmsResource from) {
        return Stream.concat(Stream.of(from), files.stream())
                .distinct()
                .flatMap(file -> file.declarations().stream())
                .filter(each -> Written.keywordOf(each) == kind && each.getName() != null)
                .map(Statement::getName)
                .distinct()
                .toList();
    }

    /** Whether a declaration is the only one of its kind and name in its file. */
    public boolean isUnique(Entry declaration) {
        return origins(declaration.keyword(), declaration.name()).stream()
                        .filter(other -> other.file() == declaration.origin().file())
                        .count()
                == 1;
    }

    /** A file sees its own declaration of a name, or else the only one in the other files. */
    Optional<Statement> find(Keyword kind, String name, HmsResource from) {
        List<Statement> all = named.getOrDefault(List.of(kind, name), List.of());
        return all.stream()
                .filter(each -> each.eResource() == from)
                .findFirst()
                .or(() -> all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty());
    }

    /** The error for a name that no file declares, or that several other files do. */
    public Finding unknown(Keyword kind, Reference reference, String code) {
        String name = reference.name();
        String noun = reference.kind().noun();
        List<Origin> origins = origins(kind, name);
        if (origins.size() > 1) {
            return Finding.error(
                    kind == Keyword.PLATFORM ? Codes.AMBIGUOUS_PLATFORM : code,
                    reference.region(),
                    "There are " + origins.size() + " " + noun + "s named " + Words.clip(name) + ", in "
                            + files(origins) + ".",
                    "Rename one of them, or leave its file out.");
        }
        List<String> known = names(kind, reference.origin().file());
        String advice = "Declare it, or give the file that does"
                + (known.isEmpty()
                        ? "."
                        : ", or choose "
                                + Words.or(known.stream().map(Words::clip).toList()) + ".");
        return Finding.error(
                        code, reference.region(), "There is no " + noun + " named " + Words.clip(name) + ".", advice)
                .suggesting(name, known);
    }

    /** Their files' names, with the folders if the names are alike. */
    public static String files(List<Origin> origins) {
        List<URI> files = origins.stream().map(origin -> origin.file().getURI()).toList();
        boolean alike = files.stream().map(URI::lastSegment).distinct().count() < files.size();
        return Words.and(files.stream()
                .map(file ->
                        (alike && file.segmentCount() > 1 ? file.trimSegments(1).lastSegment() + "/" : "")
                                + file.lastSegment())
                .map(URI::decode)
                .toList());
    }
}
