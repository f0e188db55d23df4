package org.hms.dsl.ide;

import java.util.Comparator;
import java.util.List;

/** Replacements that belong together. They do not overlap, and all count from the texts as they were before. */
public record Change(String label, List<Edit> edits) {
    /** One replacement. */
    public record Edit(Place place, String text) {}

    public Change {
        edits = List.copyOf(edits);
    }

    public List<String> files() {
        return edits.stream().map(edit -> edit.place().file()).distinct().toList();
    }

    /** One file's edits, in the order of its text. */
    public List<Edit> editsIn(String file) {
        return edits.stream()
                .filter(edit -> edit.place().file().equals(file))
                .sorted(Comparator.comparingInt(
                                (Edit edit) -> edit.place().region().offset())
                        .thenComparingInt(edit -> edit.place().region().length()))
                .toList();
    }

    /** A file's text after this change. */
    public String applyTo(String file, String text) {
        StringBuilder result = new StringBuilder();
        int from = 0;
        for (Edit edit : editsIn(file)) {
            result.append(text, from, edit.place().region().offset()).append(edit.text());
            from = edit.place().region().end();
        }
        return result.append(text, from, text.length()).toString();
    }
}
