package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.UnresolvedDecl;

/** What a model is known to lack. Each point is an error, since a table without it could be unsafe. */
final class UnresolvedCheck {
    private static final int LONGEST_TEXT = 1000;

    private UnresolvedCheck() {}

    static void check(List<UnresolvedDecl> points, List<Finding> findings) {
        for (UnresolvedDecl point : points) {
            String text = Words.clip(point.getText().replace("\"", "").strip(), LONGEST_TEXT);
            findings.add(Finding.error(
                            Codes.UNRESOLVED,
                            Region.of(point),
                            text.isEmpty() ? "Something is unresolved here." : text,
                            "Put it into the model, or make sure that no table can break it. Then delete this line.")
                    .with(Fix.remove("Delete this line: it is dealt with", Edits.removal(point))));
        }
    }
}
