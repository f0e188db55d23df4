package org.hms.importers;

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

/** The files of one Amalthea model, with its references and quantities resolved. */
final class AmaltheaModel {
    private static final Pattern TOO_OLD =
            Pattern.compile(".*/(0\\.[0-8]\\.\\d+|0\\.9\\.[0-2]|1\\.[0-3]\\.\\d+/central)$");

    final List<Xml> roots;

    /** By element name, a slash and the name attribute. */
    private final Map<String, Xml> named = new HashMap<>();

    AmaltheaModel(List<Xml> roots) throws ImportException {
        this.roots = roots;
        for (Xml root : roots) {
            Matcher old = TOO_OLD.matcher(root.namespace);
            if (old.matches()) {
                throw root.error(
                        "Amalthea " + old.group(1) + " is too old. Migrate the model to 0.9.3 or later in APP4MC.");
            }
            for (Xml part : root.children) {
                for (Xml element : part.children) {
                    boolean indexed = List.of("runnables", "stimuli", "definitions", "domains", "tasks")
                            .contains(element.name);
                    Xml earlier = indexed ? named.put(element.name + "/" + element.get("name"), element) : null;
                    if (earlier != null && earlier.type().equals(element.type())) {
                        throw element.error(Foreign.quote(element.get("name")) + " is already defined in "
                                + Foreign.quote(earlier.source.fileName())
                                + ". Import the files of one model at a time.");
                    }
                }
            }
        }
    }

    List<Xml> all(String... path) {
        return roots.stream().flatMap(root -> root.all(path).stream()).toList();
    }

    /** Returns the names in a reference: an attribute within a file, or children across files. */
    static List<String> names(Xml from, String reference) {
        List<String> targets = new ArrayList<>(List.of(from.get(reference).split("\\s+", -1)));
        from.all(reference).forEach(child -> targets.add(child.get("href")));
        return targets.stream()
                .filter(target -> !target.isEmpty())
                .map(AmaltheaModel::name)
                .toList();
    }

    private static String name(String target) {
        String name = target.substring(target.indexOf('#') + 1).replaceFirst("\\?type=.*", "");
        try {
            return URLDecoder.decode(name, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return name;
        }
    }

    /** Follows a reference to the elements of the given name. */
    List<Xml> follow(Xml from, String reference, String kind) throws ImportException {
        List<Xml> targets = new ArrayList<>();
        for (String name : names(from, reference)) {
            Xml target = named.get(kind + "/" + name);
            if (target == null) {
                throw from.error(Foreign.quote(name) + " is not among the " + kind + " of the files given. If the model"
                        + " is split, import all its files together, or their folder.");
            }
            targets.add(target);
        }
        return targets;
    }

    /** Reads an element with a value and a unit. Amalthea leaves out a value of 0. */
    static Optional<Quantity> quantity(Optional<Xml> element, Unit.Dimension dimension) throws ImportException {
        if (element.isEmpty()) {
            return Optional.empty();
        }
        Xml xml = element.get();
        BigDecimal value = xml.number("value").orElse(BigDecimal.ZERO);
        if (value.signum() == 0) {
            return Optional.empty();
        }
        boolean picoseconds = xml.get("unit").equals("ps");
        Unit unit = Unit.parse(picoseconds ? "ns" : xml.get("unit"))
                .filter(found -> found.dimension == dimension)
                .orElseThrow(() -> xml.error(xml.name + " has no usable unit. Set one in the model."));
        return Optional.of(unit.of(picoseconds ? value.movePointLeft(3) : value));
    }
}
