package org.hms.dsl.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.hms.Declaration;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.syntax.HmsResource;

/** The checks that need no scheduling. A platform or system that passes them without an error can be lowered. */
public final class Sanity {
    private static final int ENOUGH = 1000;

    private Sanity() {}

    /** Whether a declaration is known to be wrong, and has more findings than anyone will read. */
    static boolean hasEnough(List<Finding> findings) {
        return findings.size() >= ENOUGH && findings.get(findings.size() - 1).isError();
    }

    /** All that is wrong within one declaration. */
    public static List<Finding> of(Declaration declaration) {
        List<Finding> findings = new ArrayList<>();
        Optional<Integer> damage = HmsResource.damageAt(declaration);
        if (damage.isPresent()) {
            StrayCheck.checkAll(declaration, findings);
            findings.removeIf(finding -> finding.region().offset() >= damage.get());
        } else if (declaration instanceof PlatformDecl platform) {
            PlatformCheck.check(platform, findings);
        } else if (declaration instanceof SystemDecl system) {
            SystemCheck.check(system, findings);
        }
        return findings;
    }

    /** Whether a declaration is whole, has no errors and is the only one of its name in its file. */
    public static boolean isSound(Declaration declaration) {
        return !HmsResource.isDamaged(declaration)
                && of(declaration).stream().noneMatch(Finding::isError)
                && !NameCheck.hasNamesakeInFile(declaration);
    }
}
