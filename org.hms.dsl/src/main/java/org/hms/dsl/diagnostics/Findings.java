package org.hms.dsl.diagnostics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Collects the findings about one declaration. Once it is known to be wrong, it takes no more than anyone will read. */
public final class Findings {
    private static final int ENOUGH = 1000;

    private final List<Finding> list = new ArrayList<>();
    private boolean hasError;

    public void add(Finding finding) {
        if (!hasError || list.size() < ENOUGH) {
            list.add(finding);
            hasError |= finding.isError();
        }
    }

    public boolean hasError() {
        return hasError;
    }

    public List<Finding> list() {
        return Collections.unmodifiableList(list);
    }
}
