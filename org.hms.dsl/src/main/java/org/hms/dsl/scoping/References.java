package org.hms.dsl.scoping;

import java.text.Normalizer;
import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.jspecify.annotations.Nullable;

/** Reads references that may be unresolved. */
public final class References {
    private References() {}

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
