package org.hms.importers;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A task as a reader fills it in. {@link SystemDraft} writes it, once the platform is known. */
final class TaskDraft {
    /** {@code task}, {@code sporadic} or {@code job}. */
    final String keyword;

    final String name;
    final int line;

    /** Its work and timing, as the language writes them. */
    final List<String> properties;

    final Set<TaskDraft> after = new LinkedHashSet<>();

    /** By their names in the file. */
    final Set<String> resources = new LinkedHashSet<>();

    /** The numbers of the CPUs that it may run on; empty for any. */
    final SortedSet<Integer> cpus = new TreeSet<>();

    boolean nonpreemptive;

    @Nullable
    Quantity startJitter;

    private final String foreignName;

    TaskDraft(String keyword, String name, String foreignName, int line, List<String> properties) {
        this.keyword = keyword;
        this.name = name;
        this.foreignName = foreignName;
        this.line = line;
        this.properties = new ArrayList<>(properties);
    }

    boolean isSporadic() {
        return keyword.equals("sporadic");
    }

    boolean isPeriodic() {
        return keyword.equals("task");
    }

    /** The name in the file, if it had to change. */
    String comment() {
        return foreignName.isBlank() || name.equals(foreignName) ? "" : " // " + Foreign.quote(foreignName);
    }
}
