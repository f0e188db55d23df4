package org.hms.dsl.validation;

import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.emf.common.util.URI;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Origin;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.resolved.Resolver;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;

/** The names by which platforms and systems are known among the files. */
final class DeclarationCheck {
    /** Windows keeps these for devices, in any case and with any extension. */
    private static final Pattern DEVICE = Pattern.compile("(?i)CON|PRN|AUX|NUL|(COM|LPT)[0-9]");

    private DeclarationCheck() {}

    static void name(Entry declaration, Resolver resolver, Findings findings) {
        String name = declaration.name();
        Origin origin = declaration.origin();
        List<Origin> namesakes = name.isEmpty() ? List.of() : resolver.origins(declaration.keyword(), name);
        if (namesakes.stream()
                .anyMatch(other -> other.file() == origin.file()
                        && other.name().offset() < origin.name().offset())) {
            findings.add(NameCheck.duplicate(
                    declaration, "This file", declaration.block().noun()));
        }
        if (declaration.isDamaged()) {
            return;
        }
        NameCheck.length(declaration, findings);
        // Output files are named after systems, and plots after platforms.
        if (DEVICE.matcher(name).matches()) {
            Finding finding = Finding.warning(
                    Codes.RESERVED_NAME,
                    origin.name(),
                    "Windows keeps the name " + name + " for a device, so files named after this "
                            + declaration.block().noun() + " cannot be written or checked out there.",
                    "Rename it.");
            findings.add(
                    declaration.keyword() == Keyword.SYSTEM
                            ? finding.with(Fix.change(origin.name(), name + "_"))
                            : finding);
        }
        if (declaration.keyword() == Keyword.SYSTEM) {
            outputs(declaration, namesakes, resolver, findings);
        }
    }

    private static void outputs(Entry system, List<Origin> namesakes, Resolver resolver, Findings findings) {
        String name = system.name();
        Origin origin = system.origin();
        List<Origin> elsewhere = namesakes.stream()
                .filter(other -> other.file() != origin.file())
                .toList();
        if (!elsewhere.isEmpty()) {
            findings.add(Finding.error(
                    Codes.DUPLICATE_NAME,
                    origin.name(),
                    "There is also a system named " + Words.clip(name) + " in " + files(elsewhere) + ".",
                    "Rename one of them: a system's name is that of its output files."));
        }
        resolver.names(Keyword.SYSTEM, origin.file()).stream()
                .filter(other -> name.equalsIgnoreCase(other) && !name.equals(other))
                .findFirst()
                .ifPresent(other -> findings.add(Finding.warning(
                        Codes.SIMILAR_NAME,
                        origin.name(),
                        "Systems " + Words.clip(name) + " and " + Words.clip(other) + " differ only in case.",
                        "Rename one of them: on Windows and macOS their outputs would be the same files.")));
    }

    /** A system's platform is known, and has no errors that its own file does not show. */
    static void platformOf(Entry system, boolean isSound, Resolver resolver, Findings findings) {
        Reference reference = system.references().get(0);
        Entry platform = reference.target().orElse(null);
        if (platform == null) {
            findings.add(unknown(reference, system.origin().file(), resolver));
        } else if (!isSound && platform.origin().file() != system.origin().file()) {
            findings.add(Finding.error(
                    Codes.BROKEN_PLATFORM,
                    reference.region(),
                    system.subject() + " cannot be checked, because its platform has errors.",
                    "Mend them in " + files(List.of(platform.origin())) + "."));
        }
    }

    private static Finding unknown(Reference reference, HmsResource from, Resolver resolver) {
        String name = reference.name();
        List<Origin> origins = resolver.origins(Keyword.PLATFORM, name);
        if (origins.size() > 1) {
            return Finding.error(
                    Codes.AMBIGUOUS_PLATFORM,
                    reference.region(),
                    "There are " + origins.size() + " platforms named " + Words.clip(name) + ", in " + files(origins)
                            + ".",
                    "Rename one of them, or leave its file out.");
        }
        List<String> known = resolver.names(Keyword.PLATFORM, from);
        String advice = "Declare it, or give the file that does"
                + (known.isEmpty()
                        ? "."
                        : ", or choose "
                                + Words.or(known.stream().map(Words::clip).toList()) + ".");
        return Finding.error(
                        Codes.UNKNOWN_PLATFORM,
                        reference.region(),
                        "There is no platform named " + Words.clip(name) + ".",
                        advice)
                .suggesting(name, known);
    }

    /** Their files' names, with the folders if the names are alike. */
    private static String files(List<Origin> origins) {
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
