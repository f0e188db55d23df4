package org.hms.dsl.resolved;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.Notations;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;

/** Says what is wrong with the form of a number or with its unit. */
final class Literals {
    private static final Pattern DECIMAL = Pattern.compile("[0-9]+(\\.[0-9]+)?");
    private static final Pattern EXPONENT = Pattern.compile("[eE][0-9]*\\p{L}{0,3}");
    private static final Pattern GROUPED = Pattern.compile("[1-9][0-9]{0,2}(,[0-9]{3})+(\\.[0-9]+)?");

    private Literals() {}

    /** Whether this is a number as the language writes them, within the limit on digits. */
    static boolean isDecimal(String text) {
        return digits(text) <= Limits.DIGITS && DECIMAL.matcher(text).matches();
    }

    /** Whether a literal has a well-formed number, and a unit that its property takes. */
    static boolean suits(Quantity quantity, Property property) {
        return isDecimal(quantity.getNumber())
                && (quantity.getUnit() == null
                        ? !property.dimension().hasUnits()
                        : Unit.of(quantity.getUnit())
                                .filter(property.units()::contains)
                                .isPresent());
    }

    /** The error for a literal in a formula or a constant, where any unit may stand. */
    static Finding explainOperand(Quantity quantity) {
        Region number = Region.of(quantity, HmsPackage.Literals.QUANTITY__NUMBER);
        if (!isDecimal(quantity.getNumber())) {
            return badNumber(quantity.getNumber(), number);
        }
        String word = quantity.getUnit();
        String text = new Origin(quantity).file().text();
        Region region = Region.of(quantity, HmsPackage.Literals.QUANTITY__UNIT);

        return Notations.at(text, number.offset())
                .or(() -> Notations.multipliedAt(text, number.offset()))
                .or(() -> Unit.ignoringCase(word).map(meant -> wrongCase(word, meant, region)))
                .orElseGet(() -> Finding.error(
                        Codes.WRONG_UNIT,
                        region,
                        Words.quote(word) + " is no unit.",
                        "Write a unit such as ms, MHz or mW, or '*' before a constant."));
    }

    private static Finding wrongCase(String word, Unit meant, Region region) {
        return Finding.error(
                        Codes.UNIT_CASE,
                        region,
                        "The unit " + Words.quote(word) + " is in the wrong case.",
                        "Write '" + meant.symbol() + "'.")
                .with(Fix.change(region, meant.symbol()));
    }

    static long digits(String text) {
        return text.chars().filter(Character::isDigit).count();
    }

    static Finding explain(Quantity quantity, Property property) {
        Region number = Region.of(quantity, HmsPackage.Literals.QUANTITY__NUMBER);
        if (!isDecimal(quantity.getNumber())) {
            return badNumber(quantity.getNumber(), number);
        }
        return quantity.getUnit() == null ? missingUnit(property, number) : badUnit(quantity, property, number);
    }

    private static Finding badNumber(String text, Region region) {
        if (digits(text) > Limits.DIGITS) {
            String message = "This number has more than the limit of " + Limits.DIGITS + " digits.";
            return Finding.error(Codes.LIMIT, region, message, "Round it.");
        }
        boolean comma = text.indexOf(',') >= 0 && !text.endsWith(",");
        List<String> readings = Stream.of(
                        text.replace(',', '.'),
                        GROUPED.matcher(text).matches() ? text.replace(",", "") : "",
                        comma && text.indexOf(',') > text.lastIndexOf('.')
                                ? text.replace(".", "").replace(',', '.')
                                : "",
                        text.startsWith(".") ? "0" + text : text.substring(0, text.length() - 1))
                .filter(Literals::isDecimal)
                .distinct()
                .toList();
        Finding finding = Finding.error(
                comma ? Codes.DECIMAL_COMMA : Codes.BAD_NUMBER,
                region,
                comma
                        ? Words.quote(text) + " has a comma, but numbers have a decimal point and no separators."
                        : Words.quote(text) + " is not a number.",
                readings.isEmpty() ? "Write it like 1234.5." : "Write " + Words.or(readings) + ".");
        for (String reading : readings) {
            finding = finding.with(Fix.change(region, reading));
        }
        return finding;
    }

    private static Finding missingUnit(Property property, Region number) {
        Finding finding = Finding.error(Codes.MISSING_UNIT, number, needsUnit(property) + ".", "");
        for (String symbol : symbols(property)) {
            finding = finding.with(new Fix("Add the unit '" + symbol + "'", number.after(), " " + symbol));
        }
        return finding;
    }

    private static Finding badUnit(Quantity quantity, Property property, Region number) {
        String word = quantity.getUnit();
        Region region = Region.of(quantity, HmsPackage.Literals.QUANTITY__UNIT);
        String text = new Origin(quantity).file().text();
        Optional<Finding> notation = Notations.at(text, number.offset());
        if (notation.isEmpty() && !property.dimension().hasUnits()) {
            notation = Notations.multipliedAt(text, number.offset());
        }
        if (notation.isPresent()) {
            return notation.get();
        }
        if (number.end() == region.offset() && EXPONENT.matcher(word).matches()) {
            return Finding.error(
                    Codes.BAD_NUMBER, number.through(region), "Numbers have no exponent.", "Write all of its digits.");
        }
        if (!property.dimension().hasUnits()) {
            String message = property.subject() + " has no unit, but " + Words.quote(word) + " follows it.";
            if (Unit.ignoringCase(word).isEmpty()) {
                // Removing a word such as "million" would leave a valid model with the wrong value.
                return Finding.error(Codes.WRONG_UNIT, region, message, "Write the number alone, with all its digits.");
            }
            return Finding.error(Codes.WRONG_UNIT, region, message, "Remove it.")
                    .with(Fix.remove(
                            "Remove " + Words.quote(word), number.after().through(region)));
        }
        Unit meant = Unit.ignoringCase(word).orElse(null);
        if (meant != null && property.units().contains(meant)) {
            return wrongCase(word, meant, region);
        }
        String found = Words.quote(word)
                + (meant == null
                        ? " is no unit"
                        : " measures " + meant.dimension().noun());
        Finding finding = Finding.error(Codes.WRONG_UNIT, region, needsUnit(property) + "; " + found + ".", "");
        Property inverse = property == Property.RATE ? Property.PERIOD : Property.RATE;
        if ((property == Property.RATE || property == Property.PERIOD)
                && Unit.of(word)
                        .filter(unit -> unit.dimension() == inverse.dimension())
                        .isPresent()) {
            Region keyword = new Origin(quantity.eContainer()).keyword();
            finding = finding.with(Fix.change(keyword, inverse.keyword().phrase()));
        }
        for (String symbol : symbols(property)) {
            finding = finding.with(Fix.change(region, symbol));
        }
        return finding;
    }

    private static String needsUnit(Property property) {
        String nouns =
                Words.or(property.dimensions().stream().map(Dimension::noun).toList());
        return property.subject() + (property.dimension() == Dimension.ENERGY ? " needs an " : " needs a ") + nouns
                + " unit: " + Words.or(symbols(property));
    }

    private static List<String> symbols(Property property) {
        return property.units().stream().map(Unit::symbol).toList();
    }
}
