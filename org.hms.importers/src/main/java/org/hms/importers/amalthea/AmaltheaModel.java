package org.hms.importers.amalthea;

import java.math.BigDecimal;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Unit.Dimension;
import org.hms.importers.xml.Xml;

/**
 * The files of one Amalthea model, with its references and quantities resolved. A reference is the names of the
 * target's namespaces and its own, each URL-encoded and joined by slashes, and then {@code ?type=} and its class.
 */
final class AmaltheaModel {
    private static final Pattern TOO_OLD =
            Pattern.compile(".*/(0\\.[0-8]\\.\\d+|0\\.9\\.[0-2]|1\\.[0-3]\\.\\d+/central)$");
    private static final String TYPE = "?type=";

    /** The elements that can be referred to, with the class of those that state none. */
    private static final Map<String, String> CLASSES = Map.ofEntries(
            Map.entry("tasks", "Task"),
            Map.entry("isrs", "ISR"),
            Map.entry("runnables", "Runnable"),
            Map.entry("stimuli", ""),
            Map.entry("definitions", ""),
            Map.entry("domains", "FrequencyDomain"),
            Map.entry("modules", ""),
            Map.entry("events", "OsEvent"),
            Map.entry("eventChains", "EventChain"));

    final List<Xml> roots;

    /** By qualified name, and also by {@code xmi:id}. */
    private final Map<String, List<Xml>> named = new HashMap<>();

    AmaltheaModel(List<Xml> roots) throws ImportException {
        this.roots = roots;
        for (Xml root : roots) {
            Matcher old = TOO_OLD.matcher(root.namespace);
            if (old.matches()) {
                throw root.error(
                        "Amalthea " + old.group(1) + " is too old. Migrate the model to 0.9.3 or later in APP4MC.");
            }
            for (Xml part : root.children) {
                index(part);
            }
        }
    }

    private void index(Xml parent) throws ImportException {
        for (Xml element : parent.children) {
            if (element.name.equals("structures")) {
                index(element);
            } else if (CLASSES.containsKey(element.name)) {
                List<Xml> alike = named.computeIfAbsent(qualifiedName(element), key -> new ArrayList<>());
                for (Xml earlier : element.name.equals("modules") ? List.<Xml>of() : alike) {
                    if (classOf(earlier).equals(classOf(element))) {
                        throw element.error(Foreign.quote(element.peek("name")) + " is already defined in "
                                + Foreign.quote(earlier.source.fileName())
                                + ". Import the files of one model at a time.");
                    }
                }
                alike.add(element);
                String id = element.peek("xmi:id");
                if (!id.isEmpty() && !name(id).equals(qualifiedName(element))) {
                    named.computeIfAbsent(name(id), key -> new ArrayList<>()).add(element);
                }
            }
        }
    }

    private static String classOf(Xml element) {
        return element.type().isEmpty() ? CLASSES.getOrDefault(element.name, "") : element.type();
    }

    static String qualifiedName(Xml element) {
        String namespace = element.children.stream()
                .filter(child -> child.name.equals("namespace"))
                .map(child -> child.peek("href"))
                .findFirst()
                .orElse(element.peek("namespace"));
        return (namespace.isEmpty() ? "" : name(namespace) + "/") + element.peek("name");
    }

    List<Xml> all(String... path) {
        return roots.stream().flatMap(root -> root.all(path).stream()).toList();
    }

    /** Returns a reference's targets as written: an attribute within a file, or children across files. */
    static List<String> targets(Xml from, String reference) {
        List<String> targets = new ArrayList<>(List.of(from.get(reference).split("\\s+", -1)));
        from.all(reference).forEach(child -> targets.add(child.get("href")));
        targets.removeIf(String::isEmpty);
        return targets.stream()
                .map(target -> target.substring(target.indexOf('#') + 1))
                .toList();
    }

    static List<String> names(Xml from, String reference) {
        return targets(from, reference).stream().map(AmaltheaModel::name).toList();
    }

    private static String name(String target) {
        String name = target.substring(target.indexOf('#') + 1).replaceFirst("\\?type=.*", "");
        try {
            return URLDecoder.decode(name, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return name;
        }
    }

    /** Follows a reference to elements of the given names. */
    List<Xml> follow(Xml from, String reference, String... kinds) throws ImportException {
        List<Xml> found = new ArrayList<>();
        for (String target : targets(from, reference)) {
            String type = target.contains(TYPE) ? target.substring(target.indexOf(TYPE) + TYPE.length()) : "";
            List<Xml> candidates = named.getOrDefault(name(target), List.of()).stream()
                    .filter(element -> List.of(kinds).contains(element.name))
                    .filter(element -> type.isEmpty() || classOf(element).equals(type))
                    .toList();
            if (candidates.isEmpty()) {
                throw from.error(Foreign.quote(name(target)) + " is not among the " + kinds[0] + " of the files given"
                        + (type.isEmpty() ? "" : ", as a " + Foreign.quote(type))
                        + ". If the model is split, import all its files together, or their folder.");
            }
            if (candidates.size() > 1) {
                throw from.error(
                        "Several " + kinds[0] + " are called " + Foreign.quote(name(target)) + ". Rename one.");
            }
            found.add(candidates.get(0).read());
        }
        return found;
    }

    static Optional<Quantity> time(Optional<Xml> element) throws ImportException {
        return quantity(element, Dimension.TIME);
    }

    /** Reads an element with a value and a unit. Amalthea leaves out a value of 0. */
    static Optional<Quantity> quantity(Optional<Xml> element, Dimension dimension) throws ImportException {
        if (element.isEmpty()) {
            return Optional.empty();
        }
        return quantity(element.get(), element.get().number("value").orElse(BigDecimal.ZERO), dimension);
    }

    /** A time that may be negative. */
    static Quantity signedTime(Xml element) throws ImportException {
        Optional<BigDecimal> value = Quantity.number(element.get("value"));
        return quantity(
                        element,
                        value.isPresent()
                                ? value.get()
                                : element.number("value").orElse(BigDecimal.ZERO),
                        Dimension.TIME)
                .orElse(Unit.MS.of(0));
    }

    private static Optional<Quantity> quantity(Xml xml, BigDecimal value, Dimension dimension) throws ImportException {
        boolean picoseconds = xml.get("unit").equals("ps");
        if (value.signum() == 0) {
            return Optional.empty();
        }
        Unit unit = Unit.parse(picoseconds ? "ns" : xml.get("unit"))
                .filter(found -> found.dimension == dimension)
                .orElseThrow(() -> xml.error(xml.name + " has no usable unit. Set one in the model."));
        return Optional.of(unit.of(picoseconds ? value.movePointLeft(3) : value));
    }
}
