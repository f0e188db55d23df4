package org.hms.importers;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.hms.dsl.diagnostics.Words;

/**
 * Warns of each kind of element and attribute in an XML file that no reader has asked for. A reader therefore cannot
 * skip something by not knowing of it: it has to read it, warn of it, or list it as harmless.
 */
final class Unread {
    private static final Pattern DEFAULT_VALUE = Pattern.compile("|0+(\\.0*)?|false|_undefined_");

    private final Set<String> harmless;
    private final Map<String, String> explanations;
    private final Map<String, List<Xml>> found = new LinkedHashMap<>();

    private Unread(Set<String> harmless, Map<String, String> explanations) {
        this.harmless = harmless;
        this.explanations = explanations;
    }

    /**
     * Warns of what is unread in a file.
     *
     * @param harmless elements, by name or type, and attributes, as {@code @name}, that bear on no timing, placement or
     *     clock unless a reader has asked for them
     * @param explanations by an element's type or name, what leaving it out means
     */
    static void report(Xml root, Set<String> harmless, Map<String, String> explanations) throws ImportException {
        Unread unread = new Unread(harmless, explanations);
        unread.visit(root);
        for (Map.Entry<String, List<Xml>> kind : unread.found.entrySet()) {
            int count = kind.getValue().size();
            root.source.omittedKind(
                    kind.getValue().get(0).line,
                    kind.getKey() + (count > 1 ? " The file has " + Words.count(count) + "." : ""));
        }
    }

    private void visit(Xml element) {
        element.unreadAttributes().forEach((name, value) -> {
            if (!harmless.contains("@" + name) && !DEFAULT_VALUE.matcher(value).matches()) {
                add(
                        "Attribute " + Foreign.quote(name) + " of " + Foreign.quote(element.kind()) + " is not read.",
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
                add(Foreign.quote(what) + " is left out: it is not read.", child);
            }
        }
    }

    private void add(String message, Xml element) {
        found.computeIfAbsent(message, key -> new ArrayList<>()).add(element);
    }
}
