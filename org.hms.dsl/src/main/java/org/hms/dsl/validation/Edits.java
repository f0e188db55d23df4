package org.hms.dsl.validation;

import org.eclipse.emf.ecore.EObject;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.HmsResource;

/** Changes to a text that keep its layout. */
public final class Edits {
    private Edits() {}

    /** What to delete: the element's line if it stands alone on it, else the element and the spaces before it. */
    public static Region removal(EObject element) {
        Region region = Region.of(element);
        if (!(element.eResource() instanceof HmsResource resource)) {
            return region;
        }
        String text = resource.text();
        int start = region.offset();
        while (start > 0 && (text.charAt(start - 1) == ' ' || text.charAt(start - 1) == '\t')) {
            start--;
        }
        int end = region.end();
        int lineEnd = text.startsWith("\r\n", end) ? 2 : text.startsWith("\n", end) ? 1 : 0;
        if (start > 0 && text.charAt(start - 1) == '\n') {
            return lineEnd > 0 ? new Region(start, end + lineEnd - start) : region;
        }
        return new Region(start, end - start);
    }

    /** Adds a statement before another: on a line of its own, if that one starts a line. */
    static Fix before(EObject element, String statement) {
        String text = ((HmsResource) element.eResource()).text();
        int offset = Region.of(element).offset();
        String indent = text.substring(text.lastIndexOf('\n', offset) + 1, offset);
        String space = indent.isBlank() ? (text.contains("\r\n") ? "\r\n" : "\n") + indent : " ";
        return new Fix("Add " + Words.quote(statement), new Region(offset, 0), statement + space);
    }
}
