package org.hms.dsl.resolved;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Constant;
import org.hms.dsl.hms.Expression;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;

/** Reads a statement's exact values, and reports those that are missing or wrong where they stand. */
final class Values {
    private Values() {}

    static List<Value> of(Written written, Constants constants, Findings findings) {
        Keyword keyword = written.keyword();
        List<Value> values = new ArrayList<>();
        for (Expression expression : written.statement().getValues()) {
            Property.at(keyword, values.size())
                    .ifPresent(property -> values.add(of(expression, property, written.origin(), constants, findings)));
        }
        if (values.size() < keyword.form().requiredNumbers()) {
            Property missing = Property.at(keyword, values.size()).orElseThrow();
            findings.add(Finding.error(
                    Codes.MISSING_VALUE,
                    written.origin().name(),
                    missing.subject() + " is missing.",
                    "Add a value such as " + missing.example() + "."));
        }
        return values;
    }

    private static Value of(
            Expression expression, Property property, Origin statement, Constants constants, Findings findings) {
        Arithmetic arithmetic = new Arithmetic(constants, statement, findings);
        Origin origin = statement.of(expression);
        Optional<Amount> amount = Optional.empty();
        if (expression instanceof Quantity literal
                && literal.getNumber() != null
                && !Literals.suits(literal, property)) {
            findings.add(Literals.explain(literal, property));
        } else {
            amount = arithmetic.of(expression);
        }
        Optional<Dimension> dimension = amount.flatMap(
                found -> property.dimensions().stream().filter(found::measures).findFirst());
        if (amount.isPresent() && dimension.isEmpty()) {
            findings.add(Finding.error(
                    Codes.WRONG_UNIT,
                    origin.whole(),
                    property.subject() + " must be "
                            + Words.or(property.dimensions().stream()
                                    .map(Dimension::withArticle)
                                    .toList()) + ", but " + Words.quote(origin.text()) + " is "
                            + amount.get().noun() + ".",
                    "Write a value such as " + property.example() + "."));
        }
        Value value = value(expression, amount, dimension.orElse(property.dimension()), arithmetic, statement);
        Optional<Rational> valid =
                value.amount().filter(number -> dimension.isPresent() && isInRange(number, property, value, findings));
        boolean inverse = property == Property.TICK && value.dimension() == Dimension.FREQUENCY;
        return new Value(
                inverse ? valid.map(Rational.ONE::over) : valid,
                value.dimension(),
                value.unit(),
                value.text(),
                value.form(),
                value.constants(),
                origin);
    }

    /** A value as its expression gives it. */
    static Value value(
            Expression expression,
            Optional<Amount> amount,
            Dimension dimension,
            Arithmetic arithmetic,
            Origin statement) {
        Origin origin = statement.of(expression);
        Optional<Rational> number = amount.map(Amount::value);
        if (expression instanceof Quantity literal) {
            String text = (literal.isNegative() ? "-" : "")
                    + literal.getNumber()
                    + (literal.getUnit() == null ? "" : " " + literal.getUnit());
            return new Value(
                    number,
                    dimension,
                    Optional.ofNullable(literal.getUnit()).flatMap(Unit::of),
                    text,
                    Value.Form.LITERAL,
                    List.of(),
                    origin);
        }
        return new Value(
                number,
                dimension,
                Optional.empty(),
                amount.map(Amount::text).orElse(""),
                expression instanceof Constant ? Value.Form.CONSTANT : Value.Form.FORMULA,
                List.copyOf(arithmetic.used),
                origin);
    }

    private static boolean isInRange(Rational number, Property property, Value value, Findings findings) {
        int least = property.allowsZero() ? 0 : 1;
        boolean isCount = property.dimension() == Dimension.COUNT;
        if (number.signum() >= least && (!isCount || number.isInteger())) {
            return true;
        }
        String demand = isCount ? "a whole number of at least " + least : least == 0 ? "0 or more" : "more than 0";
        findings.add(Finding.error(
                Codes.BAD_VALUE,
                value.region(),
                property.subject() + " must be " + demand + ", not " + Words.clip(value.text()) + ".",
                "Write a value such as " + property.example() + "."));
        return false;
    }
}
