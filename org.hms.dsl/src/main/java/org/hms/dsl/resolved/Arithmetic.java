package org.hms.dsl.resolved;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.hms.Bracket;
import org.hms.dsl.hms.Constant;
import org.hms.dsl.hms.Expression;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.Series;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/** Works out one expression exactly, and checks its dimensions. Where there is no result, there is an error. */
final class Arithmetic {
    /** The constants that the expression has named. */
    final List<Reference> used = new ArrayList<>();

    private final Constants constants;
    private final Origin origin;
    private final Findings findings;

    Arithmetic(Constants constants, Origin origin, Findings findings) {
        this.constants = constants;
        this.origin = origin;
        this.findings = findings;
    }

    /** A syntax error, which is reported by itself, may have left any part null. */
    Optional<Amount> of(@Nullable Expression expression) {
        if (expression instanceof Quantity quantity) {
            return literal(quantity);
        }
        if (expression instanceof Constant constant && constant.getName() != null) {
            Reference reference = new Reference(Block.CONST, constant.getName(), origin.of(constant));
            used.add(reference);
            return constants.valueOf(reference, (HmsResource) constant.eResource(), findings);
        }
        if (expression instanceof Series series) {
            return series(series);
        }
        return expression instanceof Bracket bracket ? of(bracket.getInner()) : Optional.empty();
    }

    private Optional<Amount> literal(Quantity quantity) {
        if (quantity.getNumber() == null) {
            return Optional.empty();
        }
        Optional<Unit> unit = Optional.ofNullable(quantity.getUnit()).flatMap(Unit::of);
        if (!Literals.isDecimal(quantity.getNumber()) || (unit.isEmpty() && quantity.getUnit() != null)) {
            findings.add(Literals.explainOperand(quantity));
            return Optional.empty();
        }
        BigDecimal number = new BigDecimal((quantity.isNegative() ? "-" : "") + quantity.getNumber());
        return Optional.of(unit.map(known -> Amount.of(known.toBase(number), known.dimension()))
                .orElseGet(() -> Amount.of(Rational.of(number), Dimension.FACTOR)));
    }

    /** Products come before sums. */
    private Optional<Amount> series(Series series) {
        List<Amount> operands = series.getOperands().stream()
                .map(this::of)
                .flatMap(Optional::stream)
                .toList();
        if (operands.size() != series.getOperators().size() + 1) {
            return Optional.empty();
        }
        List<Amount> terms = new ArrayList<>(List.of(operands.get(0)));
        for (int i = 1; i < operands.size(); i++) {
            String operator = series.getOperators().get(i - 1);
            Amount operand = operands.get(i);
            if (operator.equals("/") && operand.value().signum() == 0) {
                return error(Codes.BAD_VALUE, series.getOperands().get(i), "This divides by zero.", "Check the value.");
            }
            terms.add(
                    switch (operator) {
                        case "+" -> operand;
                        case "-" -> operand.negated();
                        case "*" -> terms.remove(terms.size() - 1).times(operand);
                        default -> terms.remove(terms.size() - 1).over(operand);
                    });
            if (terms.get(terms.size() - 1).isTooLarge()) {
                return tooLarge(series);
            }
        }
        Amount sum = terms.get(0);
        for (Amount term : terms.subList(1, terms.size())) {
            if (!sum.isLike(term)) {
                return error(
                        Codes.WRONG_UNIT,
                        series,
                        "This adds or subtracts " + sum.noun() + " and " + term.noun() + ".",
                        "Give each term its unit.");
            }
            sum = sum.plus(term);
            if (sum.isTooLarge()) {
                return tooLarge(series);
            }
        }
        return Optional.of(sum);
    }

    private Optional<Amount> tooLarge(Expression place) {
        return error(
                Codes.LIMIT,
                place,
                "This value has over the limit of about 1,000 digits, or too high a power of a unit.",
                "Simplify it.");
    }

    private Optional<Amount> error(String code, Expression place, String message, String advice) {
        findings.add(Finding.error(code, origin.of(place).whole(), message, advice));
        return Optional.empty();
    }
}
