package org.hms.importers.xml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.hms.dsl.diagnostics.Words;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;

/**
 * Reports each kind of element and attribute in an XML file that no reader has asked for. A reader therefore cannot
 * skip something by not knowing of it: it has to read it or list it as harmless, or else the model has an unresolved point.
 */
public final class Unread {
    private static final Pattern DEFAULT_VALUE = Pattern.compile("|0+(\\.0*)?|false|_undefined_");

    private final Set<String> harmless;
    private final Map<String, Omission> explanations;
    private final Map<Omission, List<Xml>> found = new LinkedHashMap<>();

    /** What leaving out a kind of element means. */
    public record Omission(boolean couldBeUnsafe, String message) {
        public static Omission unsafe(String message) {
            return new Omission(true, message);
        }

        public static Omission harmless(String message) {
            return new Omission(false, message);
        }
    }

    private Unread(Set<String> harmless, Map<String, Omission> explanations) {
        this.harmless = harmless;
        this.explanations = explanations;
    }

    /**
     * Warns of what is unread in a file.
     *
     * @param harmless elements, by name or type, and attributes, as {@code @name}, that bear on no timing, placement or
     *     clock unless a reader has asked for them
     * @param explanations by an element's type or name, what leaving it out means */
    public static void report(Xml root, Set<String> harmless, Map<String, Omission> explanations)
            throws ImportException {
        Unread unread = new Unread(harmless, explanations);
        unread.visit(root);
        for (Map.Entry<Omission, List<Xml>> kind : unread.found.entrySet()) {
            int count = kind.getValue().size();
            root.source.leftOutKind(
                    kind.getKey().couldBeUnsafe(),
                    kind.getValue().get(0).line,
                    kind.getKey().message() + (count > 1 ? " The file has " + Words.count(count) + "." : ""));
        }
    }

    private void visit(Xml element) {
        element.unreadAttributes().forEach((name, value) -> {
            if (!harmless.contains("@" + name) && !DEFAULT_VALUE.matcher(value).matches()) {
                add(
                        Omission.unsafe("Attribute " + Foreign.quote(name) + " of " + Foreign.quote(element.kind())
                                + " is not read."),
                        element);
            }
        });
        for (Xml child : element.children) {
            if (child.isDismissed()) {
                continue;
            }
            if (child.isRead()) {
                visit(child);
            } else if (harmless.contains(child.kind()) || harmless.contains(child.name)) {
                continue;
            } else if (explanations.containsKey(child.kind())) {
                add(explanations.get(child.kind()), child);
            } else if (!child.isEmpty()) {
                String what =
                        child.name.equals("items") || child.name.endsWith("Constraints") ? child.kind() : child.name;
                add(Omission.unsafe(Foreign.quote(what) + " is left out: it is not read."), child);
            }
        }
    }

    private void add(Omission omission, Xml element) {
        found.computeIfAbsent(omission, key -> new ArrayList<>()).add(element);
    }
}
