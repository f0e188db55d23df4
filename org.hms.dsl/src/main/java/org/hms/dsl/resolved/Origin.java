package org.hms.dsl.resolved;

import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Expression;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.syntax.HmsResource;
import org.jspecify.annotations.Nullable;

/** Where a part of a resolved model is written. What a system has from another stands, for messages, at the name after its
 * {@code extends}. */
public final class Origin {
    private final EObject element;

    private final @Nullable EObject standIn;

    Origin(EObject element) {
        this(element, null);
    }

    Origin(EObject element, @Nullable EObject standIn) {
        this.element = element;
        this.standIn = standIn;
    }

    public boolean isInherited() {
        return standIn != null;
    }

    /** The name of the platform, system or constant in which it is really written. */
    public String writtenIn() {
        EObject declaration = element;
        while (declaration.eContainer() instanceof Statement || declaration.eContainer() instanceof Expression) {
            declaration = declaration.eContainer();
        }
        return String.valueOf(((Statement) declaration).getName());
    }

    /** As it is really written, with single spaces. */
    public String text() {
        return NodeModelUtils.getTokenText(NodeModelUtils.getNode(element));
    }

    /** A part of the same statement. */
    Origin of(EObject part) {
        return new Origin(part, standIn);
    }

    public HmsResource file() {
        return (HmsResource) (standIn == null ? element : standIn).eResource();
    }

    /** All of its text. */
    public Region whole() {
        return Region.of(standIn == null ? element : standIn);
    }

    /** A statement's first word. */
    public Region keyword() {
        return standIn != null ? whole() : Region.of(element, HmsPackage.Literals.STATEMENT__KEY);
    }

    /** The name that a statement declares, or all of it if it declares none. */
    public Region name() {
        return standIn != null ? whole() : Region.of(element, HmsPackage.Literals.STATEMENT__NAME);
    }

    /** A statement's first word and its name. */
    public Region head() {
        return keyword().through(name());
    }

    /** The fix that deletes it: with its line if it stands alone on it, and otherwise with the spaces before it. */
    public Fix removal(String label) {
        Region region = whole();
        String text = file().text();
        int start = region.offset();
        while (start > 0 && (text.charAt(start - 1) == ' ' || text.charAt(start - 1) == '\t')) {
            start--;
        }
        int end = region.end();
        int lineEnd = text.startsWith("\r\n", end) ? 2 : text.startsWith("\n", end) ? 1 : 0;
        if (start > 0 && text.charAt(start - 1) == '\n') {
            return Fix.remove(label, lineEnd > 0 ? new Region(start, end + lineEnd - start) : region);
        }
        return Fix.remove(label, new Region(start, end - start));
    }

    /** The fix that makes a statement the first in this one's braces: on a line of its own, if the next starts a line. */
    public Fix addition(String statement) {
        String text = file().text();
        List<Statement> members = ((Statement) element).getMembers();
        int offset = members.isEmpty()
                ? whole().end() - 1
                : Region.of(members.get(0)).offset();
        String indent = text.substring(text.lastIndexOf('\n', offset) + 1, offset);
        String space = indent.isBlank() ? (text.contains("\r\n") ? "\r\n" : "\n") + indent : " ";
        return new Fix(
                "Add " + Words.quote(statement),
                new Region(offset, 0),
                (members.isEmpty() && indent.isBlank() ? "    " : "") + statement + space);
    }
}
