package org.hms.importers;

import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.syntax.Limits;
import org.jspecify.annotations.Nullable;

/** A system as a reader fills it in, with the clusters that its own file describes. */
final class SystemDraft {
    final Source source;
    final String suggestedName;
    final List<ClusterDraft> clusters = new ArrayList<>();

    @Nullable
    Quantity dispatch;

    private final Names names = new Names();
    private final List<String> lines = new ArrayList<>();

    SystemDraft(Source source, String suggestedName) {
        this.source = source;
        this.suggestedName = suggestedName;
    }

    /**
     * Adds a task.
     *
     * @param keyword {@code task}, {@code sporadic} or {@code job}
     * @param foreignName the name in the file, kept in a comment if it has to change
     * @param properties the properties as the language writes them
     */
    void add(String keyword, String foreignName, List<String> properties) throws ImportException {
        if (lines.size() >= Limits.TASKS) {
            throw source.error(1, "The file has over 10,000 tasks, which is the limit. Split it.");
        }
        String name = names.claim(foreignName.isBlank() ? "t" + (lines.size() + 1) : foreignName, "t");
        boolean renamed = !foreignName.isBlank() && !name.equals(foreignName);
        lines.add(keyword
                + " "
                + name
                + " "
                + String.join(" ", properties)
                + (renamed ? " // " + Foreign.quote(foreignName) : ""));
    }

    /** Gives a file that has only tasks something to run on. */
    void addPlaceholder(int cores) throws ImportException {
        clusters.add(ClusterDraft.placeholder("cpu", cores, Unit.MHZ.of(1000)));
        source.assumed(
                1,
                "The file has no platform, so a placeholder stands in. Name your own with --platform, or"
                        + " import a device tree or a power table along with the tasks.");
    }

    boolean isEmpty() {
        return lines.isEmpty();
    }

    void write(StringBuilder out, String name, String platform) {
        out.append("system ").append(name).append(" on ").append(platform).append(" {\n");
        if (dispatch != null) {
            out.append("dispatch ").append(dispatch).append("\n\n");
        }
        lines.forEach(line -> out.append(line).append('\n'));
        out.append("}\n\n");
    }
}
