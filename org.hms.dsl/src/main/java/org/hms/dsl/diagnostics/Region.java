package org.hms.dsl.diagnostics;

import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;

/** A stretch of a file's text, in UTF-16 code units from 0. */
public record Region(int offset, int length) {
    /** The text of a model element, without the comments and space around it. */
    public static Region of(EObject element) {
        INode node = NodeModelUtils.getNode(element);
        return node == null ? new Region(0, 0) : of(node);
    }

    /** The text of one feature of an element, or the whole element's if the feature is not written. */
    public static Region of(EObject element, EStructuralFeature feature) {
        List<INode> nodes = NodeModelUtils.findNodesForFeature(element, feature);
        return nodes.isEmpty() ? of(element) : of(nodes.get(0));
    }

    private static Region of(INode node) {
        return new Region(node.getOffset(), node.getLength());
    }

    public int end() {
        return offset + length;
    }

    public boolean contains(int place) {
        return offset <= place && place < end();
    }

    /** Whether the two overlap or meet. */
    public boolean touches(Region other) {
        return offset <= other.end() && other.offset <= end();
    }

    /** From this region's start to the other's end. */
    public Region through(Region last) {
        return new Region(offset, last.end() - offset);
    }

    /** The empty region at this one's end, where text can be appended. */
    public Region after() {
        return new Region(end(), 0);
    }
}
