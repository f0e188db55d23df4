package org.hms.dsl.tests.ide;

import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Project;

/** A document and the offset at which its text had a {@code |}. */
record Caret(Project project, Document document, int offset) {
    static final String FILE = "/p/main.hms";

    /** The others are pairs of a file's name and its text. */
    static Caret in(String text, String... others) {
        Project project = new Project(true);
        project.put(FILE, text.replace("|", ""));
        for (int i = 0; i < others.length; i += 2) {
            project.put(others[i], others[i + 1]);
        }
        return new Caret(project, project.document(FILE).orElseThrow(), Math.max(0, text.indexOf('|')));
    }

    Region region() {
        return new Region(offset, 0);
    }

    String text(Region region) {
        return document.text().substring(region.offset(), region.end());
    }
}
