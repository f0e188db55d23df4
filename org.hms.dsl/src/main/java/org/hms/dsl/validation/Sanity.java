package org.hms.dsl.validation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.hms.Declaration;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.HmsResource;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Specification;

/** The checks that need no scheduling. A platform or system that passes them without an error can be lowered. */
public final class Sanity {
    private static final int ENOUGH = 1000;

    /** Many systems share a platform. A declaration never changes: an edit parses its file anew. */
    private static final Map<PlatformDecl, Optional<Platform>> PLATFORMS =
            Collections.synchronizedMap(new WeakHashMap<>());

    private Sanity() {}

    /** The system, unless it or its platform has an error. Safe on any half-typed model. */
    public static Optional<Specification> lowered(SystemDecl system) {
        return isSound(system, of(system)) ? onItsPlatform(system) : Optional.empty();
    }

    /** The platform, unless it has an error. */
    public static Optional<Platform> lowered(PlatformDecl platform) {
        return PLATFORMS.computeIfAbsent(
                platform, key -> isSound(key, of(key)) ? Optional.of(Lowering.platform(key)) : Optional.empty());
    }

    private static Optional<Specification> onItsPlatform(SystemDecl system) {
        return References.isResolved(system.getPlatform())
                ? lowered(system.getPlatform()).map(platform -> Lowering.system(system, platform))
                : Optional.empty();
    }

    /** All that is wrong within one declaration, with the warnings that only a system without errors can get. */
    static List<Finding> withAdvice(Declaration declaration) {
        List<Finding> findings = of(declaration);
        if (declaration instanceof SystemDecl system && isSound(system, findings)) {
            onItsPlatform(system).ifPresent(lowered -> TimingCheck.check(system, lowered.system(), findings));
        }
        return findings;
    }

    /** Whether a declaration is known to be wrong, and has more findings than anyone will read. */
    static boolean hasEnough(List<Finding> findings) {
        return findings.size() >= ENOUGH && findings.get(findings.size() - 1).isError();
    }

    private static List<Finding> of(Declaration declaration) {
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
    private static boolean isSound(Declaration declaration, List<Finding> findings) {
        return !HmsResource.isDamaged(declaration)
                && findings.stream().noneMatch(Finding::isError)
                && !NameCheck.hasNamesakeInFile(declaration);
    }
}
