package org.hms.dsl.validation;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Declarations;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Origin;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.syntax.Keyword;

/** The names by which platforms, systems and constants are known among the files. */
final class DeclarationCheck {
    /** Windows keeps these for devices, in any case and with any extension. */
    private static final Pattern DEVICE = Pattern.compile("(?i)CON|PRN|AUX|NUL|(COM|LPT)[0-9]");

    private DeclarationCheck() {}

    static void name(Entry declaration, Declarations declared, Findings findings) {
        String name = declaration.name();
        Origin origin = declaration.origin();
        List<Origin> namesakes = name.isEmpty() ? List.of() : declared.origins(declaration.keyword(), name);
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
        if (declaration.keyword() == Keyword.CONST) {
            asConstant(declaration, findings);
            return;
        }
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
        if (declaration.keyword() != Keyword.PLATFORM) {
            outputs(declaration, namesakes, declared, findings);
        }
        if (declaration.keyword() == Keyword.MODES
                && !declared.origins(Keyword.SYSTEM, name).isEmpty()) {
            findings.add(Finding.error(
                    Codes.DUPLICATE_NAME,
                    origin.name(),
                    "There is also a system named " + Words.clip(name) + ".",
                    "Rename one of them: each name is that of output files."));
        }
    }

    /** Where a value may be missing, a keyword could not be told from the next property. */
    private static void asConstant(Entry constant, Findings findings) {
        if (Keyword.of(constant.name(), "").isPresent()) {
            Region region = constant.origin().name();
            findings.add(Finding.error(
                            Codes.RESERVED_NAME,
                            region,
                            "A constant cannot be named like the keyword " + Words.quote(constant.name()) + ".",
                            "Write it in capitals.")
                    .with(Fix.change(region, constant.name().toUpperCase(Locale.ROOT))));
        }
    }

    /** The error for a name of a system that has errors, unless the file of the name shows those. */
    static void brokenSystem(Entry owner, Reference name, Findings findings) {
        Entry system = name.target().orElseThrow();
        if (system.origin().file() != owner.origin().file()) {
            findings.add(Finding.error(
                    Codes.BROKEN_SYSTEM,
                    name.region(),
                    owner.subject() + " cannot be checked, because system " + Words.clip(system.name())
                            + " has errors.",
                    "Mend them in " + Declarations.files(List.of(system.origin())) + "."));
        }
    }

    private static void outputs(Entry system, List<Origin> namesakes, Declarations declared, Findings findings) {
        String name = system.name();
        Origin origin = system.origin();
        List<Origin> elsewhere = namesakes.stream()
                .filter(other -> other.file() != origin.file())
                .toList();
        if (!elsewhere.isEmpty()) {
            findings.add(Finding.error(
                    Codes.DUPLICATE_NAME,
                    origin.name(),
                    "There is also a " + system.block().noun() + " named " + Words.clip(name) + " in "
                            + Declarations.files(elsewhere) + ".",
                    "Rename one of them: a system's name is that of its output files."));
        }
        declared.names(Keyword.SYSTEM, origin.file()).stream()
                .filter(other -> name.equalsIgnoreCase(other) && !name.equals(other))
                .findFirst()
                .ifPresent(other -> findings.add(Finding.warning(
                        Codes.SIMILAR_NAME,
                        origin.name(),
                        "Systems " + Words.clip(name) + " and " + Words.clip(other) + " differ only in case.",
                        "Rename one of them: on Windows and macOS their outputs would be the same files.")));
    }

    /** A system's platform is known, and has no errors that its own file does not show. */
    static void platformOf(Entry system, boolean isSound, Declarations declared, Findings findings) {
        Reference reference = system.references().get(0);
        Entry platform = reference.target().orElse(null);
        if (platform == null) {
            findings.add(declared.unknown(Keyword.PLATFORM, reference, Codes.UNKNOWN_PLATFORM));
        } else if (!isSound && platform.origin().file() != system.origin().file()) {
            findings.add(Finding.error(
                    Codes.BROKEN_PLATFORM,
                    reference.region(),
                    system.subject() + " cannot be checked, because its platform has errors.",
                    "Mend them in " + Declarations.files(List.of(platform.origin())) + "."));
        }
    }
}
