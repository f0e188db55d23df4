package org.hms.dsl.validation;

import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.xtext.EcoreUtil2;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.Uses;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.Block;

/** Names in a system that refer to nothing. */
final class ReferenceCheck {
    /** Looking for the nearest of thousands of names takes time, which is spent on the first findings only. */
    private static final int MOST_ADVISED = 100;

    private ReferenceCheck() {}

    /** Reports the cluster, task or resource that an element names, unless it is known. Returns whether it is. */
    static boolean isKnown(EObject element, List<Finding> findings) {
        if (References.target(element).isPresent()) {
            return true;
        }
        if (Sanity.hasEnough(findings)) {
            return false;
        }
        EReference reference = References.feature(element).orElseThrow();
        SystemDecl system = EcoreUtil2.getContainerOfType(element, SystemDecl.class);
        String name = References.text(element, reference);
        List<String> names = (findings.size() < MOST_ADVISED
                        ? References.candidates(system, reference)
                        : List.<EObject>of())
                .stream()
                        .map(candidate -> Words.clip(String.valueOf(References.name(candidate))))
                        .toList();
        String kind = reference.getName();
        boolean isCluster = reference.getEReferenceType() == HmsPackage.Literals.CLUSTER_DECL;
        String owner = isCluster
                ? Block.PLATFORM.subject(system.getPlatform().getName())
                : Block.SYSTEM.subject(system.getName());
        Finding finding = Finding.error(
                        isCluster
                                ? Codes.UNKNOWN_CLUSTER
                                : element instanceof Uses ? Codes.UNKNOWN_RESOURCE : Codes.UNKNOWN_TASK,
                        Region.of(element, reference),
                        owner + " has no " + kind + " named " + Words.clip(name) + ".",
                        names.isEmpty() ? "Check the name, or declare it." : "Choose " + Words.or(names) + ".")
                .suggesting(name, names);
        if (element instanceof Uses) {
            finding = finding.with(Edits.before(system.getMembers().get(0), "resource " + name));
        }
        findings.add(finding);
        return false;
    }
}
