package org.hms.importers.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.hms.importers.input.Quantity;

/**
 * Reads the numbers of one table. {@code 1,500} is one and a half or fifteen hundred, so the
 * decimal mark is settled once for the table, from the cells that leave no doubt.
 *
 * @param mark the decimal mark, if anything tells it
 */
record Numbers(Optional<Character> mark) {
    private static final Pattern AMBIGUOUS = Pattern.compile("(?<![\\d.,])[1-9]\\d{0,2}[.,]\\d{3}(?![\\d.,eE])");
    private static final Pattern TERMS = Pattern.compile("(?<=[\\d ])(?=[+-])");
    private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}(_\\d{2,3})*_\\d{3}(\\.\\d*)?");

    static Numbers of(Optional<String> option, char separator, List<String> cells) {
        if (option.isPresent()) {
            return new Numbers(Optional.of(option.get().equals("comma") ? ',' : '.'));
        }
        boolean point = cells.stream().anyMatch(cell -> shows(cell, '.', ','));
        boolean comma = cells.stream().anyMatch(cell -> shows(cell, ',', '.'));
        if (point != comma) {
            return new Numbers(Optional.of(point ? '.' : ','));
        }
        // Spreadsheets write semicolons where the comma is the decimal mark.
        boolean plain = separator != ';' && cells.stream().noneMatch(cell -> cell.indexOf(',') >= 0);
        return new Numbers(plain ? Optional.of('.') : Optional.empty());
    }

    /** Tells whether a cell can only be read with the given decimal mark. */
    private static boolean shows(String cell, char mark, char other) {
        String number = cell.replaceFirst("\\p{L}+$", "");
        return evaluate(number, mark).isPresent() && evaluate(number, other).isEmpty();
    }

    static boolean isSum(String text) {
        return text.contains("*") || TERMS.matcher(text.strip()).find();
    }

    boolean isAmbiguous(String text) {
        return mark.isEmpty() && AMBIGUOUS.matcher(text).find();
    }

    /** Works out a number, or a sum of products of numbers. */
    Optional<BigDecimal> evaluate(String text) {
        return mark.isPresent()
                ? evaluate(text, mark.get())
                : evaluate(text, '.').or(() -> evaluate(text, ','));
    }

    private static Optional<BigDecimal> evaluate(String text, char mark) {
        String formula = text.strip().replaceFirst("^['=]", "").replace('−', '-');
        if (formula.matches("\\d+-\\d+-\\d+")) {
            return Optional.empty(); // A number that a spreadsheet has turned into a date.
        }
        BigDecimal sum = BigDecimal.ZERO;
        for (String term : TERMS.split(formula, -1)) {
            BigDecimal product = BigDecimal.ONE;
            for (String factor : term.split("\\*", -1)) {
                Optional<BigDecimal> number = number(factor.strip().replaceFirst("^([+-]) +", "$1"), mark);
                if (number.isEmpty()) {
                    return number;
                }
                product = product.multiply(number.get());
            }
            sum = sum.add(product);
        }
        return Math.abs(sum.scale()) > 50 || sum.precision() > 50 ? Optional.empty() : Optional.of(sum);
    }

    private static Optional<BigDecimal> number(String text, char mark) {
        String uniform = text.replaceAll(mark == '.' ? "[, '’]" : "[. '’]", "_").replace(mark, '.');
        return Quantity.number(GROUPED.matcher(uniform).matches() ? uniform.replace("_", "") : uniform);
    }
}
