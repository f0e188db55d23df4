package org.hms.dsl.validation;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.emf.ecore.EObject;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Declaration;
import org.hms.dsl.hms.Model;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Limits;
import org.jspecify.annotations.Nullable;

/** Names that are too long, are given twice, or cannot name a file. */
final class NameCheck {
    /** Windows keeps these for devices, in any case and with any extension. */
    private static final Pattern DEVICE = Pattern.compile("(?i)CON|PRN|AUX|NUL|(COM|LPT)[0-9]");

    private NameCheck() {}

    static void length(EObject element, String name, List<Finding> findings) {
        if (name.getBytes(StandardCharsets.UTF_8).length > Limits.NAME_BYTES) {
            findings.add(Finding.error(
                    Codes.LIMIT,
                    Region.ofName(element),
                    "This name is longer than the limit of " + Limits.NAME_BYTES + " bytes.",
                    "Shorten it."));
        }
    }

    /** Reports every element after the first of its name. */
    static <T extends EObject> void distinct(
            List<T> elements, Function<T, @Nullable String> nameOf, String kind, String owner, List<Finding> findings) {
        Set<String> seen = new HashSet<>();
        for (T element : elements) {
            String name = nameOf.apply(element);
            if (name != null && !seen.add(name)) {
                findings.add(Finding.error(
                        Codes.DUPLICATE_NAME,
                        Region.ofName(element),
                        owner + " already has a " + kind + " named " + Words.clip(name) + ".",
                        "Rename or remove one of them."));
            }
        }
    }

    static boolean hasNamesakeInFile(Declaration declaration) {
        for (Declaration other : ((Model) declaration.eContainer()).getDeclarations()) {
            if (other != declaration
                    && other.eClass() == declaration.eClass()
                    && Objects.equals(other.getName(), declaration.getName())) {
                return true;
            }
        }
        return false;
    }

    /** Output files are named after systems, and plots after platforms. */
    static void asFileName(Declaration declaration, List<Finding> findings) {
        String name = declaration.getName();
        if (DEVICE.matcher(name).matches()) {
            Region region = Region.ofName(declaration);
            Finding finding = Finding.warning(
                    Codes.RESERVED_NAME,
                    region,
                    "Windows keeps the name " + name + " for a device, so files named after this "
                            + Block.of(declaration).noun() + " cannot be written or checked out there.",
                    "Rename it.");
            findings.add(declaration instanceof SystemDecl ? finding.with(Fix.change(region, name + "_")) : finding);
        }
    }
}
