package org.hms.dsl.scoping;

import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.SystemDecl;
import org.jspecify.annotations.Nullable;

/** Reads references that may be unresolved. */
public final class References {
    private References() {}

    /** The feature by which an element refers to another. No element has more than one. */
    public static Optional<EReference> feature(EObject element) {
        for (EReference feature : element.eClass().getEAllReferences()) {
            if (!feature.isContainment()) {
                return Optional.of(feature);
            }
        }
        return Optional.empty();
    }

    /** What an element refers to, if it does and the name is known. */
    public static Optional<EObject> target(EObject element) {
        return feature(element).map(feature -> (EObject) element.eGet(feature)).filter(References::isResolved);
    }

    /** The name that an element declares, if it does. */
    public static @Nullable String name(EObject element) {
        EStructuralFeature feature = element.eClass().getEStructuralFeature("name");
        return feature == null ? null : (String) element.eGet(feature);
    }

    /** What a reference in a system may name: its platform's clusters, or its own members of the type. */
    public static List<EObject> candidates(SystemDecl system, EReference reference) {
        EObject owner =
                reference.getEReferenceType() == HmsPackage.Literals.CLUSTER_DECL ? system.getPlatform() : system;
        return isResolved(owner)
                ? owner.eContents().stream()
                        .filter(reference.getEReferenceType()::isInstance)
                        .toList()
                : List.of();
    }

    /** The name that a reference is written with; empty if none is. */
    public static String text(EObject element, EStructuralFeature reference) {
        List<INode> nodes = NodeModelUtils.findNodesForFeature(element, reference);
        return nodes.isEmpty()
                ? ""
                : Normalizer.normalize(NodeModelUtils.getTokenText(nodes.get(0)), Normalizer.Form.NFC);
    }

    public static boolean isResolved(@Nullable EObject target) {
        return target != null && !target.eIsProxy();
    }
}
