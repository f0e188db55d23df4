package org.hms.dsl.validation;

import org.eclipse.emf.ecore.EObject;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.syntax.HmsResource;

/** The text to delete so that an element goes without a trace. */
final class Removal {
    private Removal() {}

    /** The element's whole line if it stands alone on it; otherwise the element and the spaces before it. */
    static Region of(EObject element) {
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
}
