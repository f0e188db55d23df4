package org.hms.importers.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hms.importers.input.Unit;

/** Writes a workbook's number as a table's cell, by its number format. */
final class CellFormat {
    /** A spreadsheet keeps 15 digits. Any more are the noise of binary fractions. */
    private static final MathContext DIGITS = new MathContext(15);

    private static final Pattern LITERAL = Pattern.compile("\"([^\"]*)\"|\\\\(.)");

    private CellFormat() {}

    /** What matters of a format that a workbook need not define: ECMA-376, part 1, section 18.8.30. */
    static String builtIn(int id) {
        if (id == 9 || id == 10) {
            return "0%";
        }
        boolean date =
                (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
        return date ? "yyyy-mm-dd" : "";
    }

    /**
     * A fraction is written without a decimal mark, so that no text cell beside it can change its meaning. A format may
     * add a unit. One that shows another figure than is stored, as a date or a percentage does, makes the cell no number.
     */
    static String number(BigDecimal stored, String format) {
        BigDecimal value = stored.round(DIGITS).stripTrailingZeros();
        boolean whole = value.scale() <= 0 && value.scale() > -DIGITS.getPrecision();
        String text = whole ? value.toPlainString() : value.unscaledValue() + "e" + -value.scale();
        String section = format.split(";", -1)[0];
        String label = LITERAL.matcher(section)
                .results()
                .map(found -> Objects.requireNonNullElse(found.group(1), found.group(2)))
                .collect(Collectors.joining())
                .strip();
        String codes = LITERAL.matcher(section)
                .replaceAll("")
                .replaceAll("(?i)general|\\[[^\\]hms]*]|\\[(red|green|blue|magenta|white|cyan|yellow|black)]|[_*].", "")
                .strip();
        if (codes.matches("(?is).*([%dmyhs]|[0#],+$).*")) {
            return value + " shown as " + format;
        }
        return Unit.parse(label).isPresent() ? text + " " + label : text;
    }
}
