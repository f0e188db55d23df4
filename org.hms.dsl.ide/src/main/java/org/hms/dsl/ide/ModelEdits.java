package org.hms.dsl.ide;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.ide.Change.Edit;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Origin;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.resolved.Value;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Dimension;
import org.hms.scheduler.model.Rational;

/**
 * Changes what one system means, and no other system but those that extend it. A value is changed where it is written, or in
 * its constant if nothing else uses that. What the system has from another gets an override.
 */
final class ModelEdits {
    private final Document document;
    private final Entry system;
    private final List<Edit> edits = new ArrayList<>();

    /** The new amounts of values that are a constant alone, by that constant. */
    private final Map<Entry, Map<Value, Rational>> throughConstants = new LinkedHashMap<>();

    /** The properties of members that the system does not name yet. */
    private final Map<Entry, List<String>> overrides = new LinkedHashMap<>();

    private boolean isPossible = true;

    ModelEdits(Document document, Entry system) {
        this.document = document;
        this.system = system;
    }

    /** Empty if that needs a change that no override can make, such as taking a rule away. */
    Optional<Change> finish(String label) {
        throughConstants.forEach(this::changeUses);
        overrides.forEach((member, properties) -> add(system, head(member) + " " + String.join(" ", properties)));
        return isPossible ? Optional.of(new Change(label, edits)) : Optional.empty();
    }

    /** Gives a property's first value another amount, of the given dimension. */
    void set(Entry property, Dimension dimension, Rational amount) {
        Value value = property.values().get(0);
        if (property.origin().isInherited()) {
            // An override of a list would replace all of it.
            isPossible &= property.keyword().repeats() == Keyword.Repeats.NEVER;
            String rest = property.values().size() > 1
                    ? " at " + exact(property.values().get(1))
                    : "";
            add(
                    property.parent().orElseThrow(),
                    property.keyword().phrase() + " " + text(value, dimension, amount) + rest);
        } else if (value.form() == Value.Form.CONSTANT && dimension == value.dimension()) {
            throughConstants
                    .computeIfAbsent(value.constants().get(0).target().orElseThrow(), key -> new LinkedHashMap<>())
                    .put(value, amount);
        } else {
            replace(value.origin(), text(value, dimension, amount));
        }
    }

    /** Puts a property in the place of its alternative, as a period in that of a rate. */
    void replace(Entry property, String text) {
        if (property.origin().isInherited()) {
            add(property.parent().orElseThrow(), text);
        } else {
            replace(property.origin(), text);
        }
    }

    /** Without an override, what it replaces would come back. */
    void remove(Entry property) {
        Entry owner = property.parent().orElseThrow();
        Optional<Entry> earlier = system.base()
                .flatMap(Reference::target)
                .flatMap(base -> owner == system
                        ? Optional.of(base)
                        : base.members().stream()
                                .filter(member -> member.name().equals(owner.name()))
                                .findFirst());
        isPossible &= !property.origin().isInherited()
                && (owner.all(property.keyword()).size() > 1
                        || earlier.filter(base -> base.has(property.keyword())
                                        || property.keyword()
                                                .alternative()
                                                .filter(base::has)
                                                .isPresent())
                                .isEmpty());
        edits.add(new Edit(
                document.place(property.origin(), property.origin().removal("").region()), ""));
    }

    void add(Entry owner, String text) {
        if (owner == system) {
            Fix addition = system.origin().addition(text);
            edits.add(new Edit(document.place(system.origin(), addition.region()), addition.replacement()));
        } else if (owner.origin().isInherited()) {
            overrides.computeIfAbsent(owner, key -> new ArrayList<>()).add(text);
        } else {
            edits.add(new Edit(
                    document.place(owner.origin(), owner.origin().whole().after()), " " + text));
        }
    }

    private void changeUses(Entry constant, Map<Value, Rational> uses) {
        Value declared = constant.values().get(0);
        boolean alone = declared.form() == Value.Form.LITERAL
                && Set.copyOf(uses.values()).size() == 1
                && Navigation.places(document, constant).size() == uses.size() + 1;
        if (alone) {
            replace(
                    declared.origin(),
                    text(
                            declared,
                            declared.dimension(),
                            uses.values().iterator().next()));
        } else {
            uses.forEach((value, amount) -> replace(value.origin(), text(value, value.dimension(), amount)));
        }
    }

    private void replace(Origin origin, String text) {
        edits.add(new Edit(document.place(origin, origin.whole()), text));
    }

    private static String head(Entry member) {
        String steps = member.references().stream().map(Reference::name).collect(Collectors.joining(" -> "));
        return (member.keyword().phrase() + " " + member.name() + " " + steps).strip();
    }

    /** Keeps the unit in which the value is written, if that is exact. */
    private static String text(Value value, Dimension dimension, Rational amount) {
        return value.unit()
                .filter(unit -> unit.dimension() == dimension && unit.isExactFor(amount))
                .map(unit -> unit.write(amount))
                .orElseGet(() -> dimension.write(amount));
    }

    /** A constant may not be seen from this file, and a value that is worked out may have no finite decimal. */
    private static String exact(Value frequency) {
        Rational hertz = frequency.amount().orElseThrow();
        return hertz.toExactDecimal().isPresent()
                ? text(frequency, Dimension.FREQUENCY, hertz)
                : hertz.numerator() + " Hz / " + hertz.denominator();
    }
}
