package org.hms.dsl.resolved;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EObject;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;

/** Reads a statement's exact values, and reports those that are missing or wrong where they stand. */
final class Values {
    private Values() {}

    static List<Value> of(Statement statement, Keyword keyword, Findings findings) {
        List<Value> values = new ArrayList<>();
        for (Quantity quantity : statement.getValues()) {
            Property.at(keyword, values.size()).ifPresent(property -> values.add(of(quantity, property, findings)));
        }
        if (values.size() < keyword.form().requiredNumbers()) {
            Property missing = Property.at(keyword, values.size()).orElseThrow();
            findings.add(Finding.error(
                    Codes.MISSING_VALUE,
                    new Origin(statement).name(),
                    missing.subject() + " is missing.",
                    "Add a value such as " + missing.example() + "."));
        }
        return values;
    }

    private static Value of(Quantity quantity, Property property, Findings findings) {
        String text = quantity.getNumber() + (quantity.getUnit() == null ? "" : " " + quantity.getUnit());
        Optional<Unit> unit =
                Optional.ofNullable(quantity.getUnit()).flatMap(Unit::of).filter(property.units()::contains);
        Optional<Rational> amount = Optional.empty();
        // A syntax error leaves a quantity without its number, and is reported by itself.
        if (quantity.getNumber() != null) {
            if (!Literals.isDecimal(quantity.getNumber())
                    || (unit.isEmpty()
                            && (quantity.getUnit() != null
                                    || property.dimension().hasUnits()))) {
                findings.add(Literals.explain(quantity, property));
            } else {
                BigDecimal number = new BigDecimal(quantity.getNumber());
                Rational value = unit.map(known -> known.toBase(number)).orElseGet(() -> Rational.of(number));
                boolean inverse = property == Property.TICK
                        && unit.filter(known -> known.dimension() != property.dimension())
                                .isPresent()
                        && value.signum() != 0;
                amount = inRange(inverse ? Rational.ONE.over(value) : value, property, text, quantity, findings);
            }
        }
        return new Value(
                amount, unit.map(Unit::dimension).orElse(property.dimension()), unit, text, new Origin(quantity));
    }

    private static Optional<Rational> inRange(
            Rational value, Property property, String text, EObject place, Findings findings) {
        int least = property.allowsZero() ? 0 : 1;
        boolean isCount = property.dimension() == Dimension.COUNT;
        if (value.signum() >= least && (!isCount || value.isInteger())) {
            return Optional.of(value);
        }
        String demand = isCount ? "a whole number of at least " + least : least == 0 ? "0 or more" : "more than 0";
        findings.add(Finding.error(
                Codes.BAD_VALUE,
                Region.of(place),
                property.subject() + " must be " + demand + ", not " + Words.clip(text) + ".",
                "Write a value such as " + property.example() + "."));
        return Optional.empty();
    }
}
