package org.hms.dsl.syntax;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;

/** Other languages' ways to write a number. The lexer takes them apart, so they are recognised in the text. */
public final class Notations {
    private static final String DECIMAL = "([0-9]{1,30}(?:\\.[0-9]{1,30})?)";
    private static final String END = "(?![0-9.,])";
    private static final Pattern EXPONENT = Pattern.compile(DECIMAL + "[eE][-+]?[0-9]{1,2}" + END);
    private static final Pattern GROUPS =
            Pattern.compile("[0-9]{1,3}(?:[_'’\\h][0-9]{3}){1,9}(?:\\.[0-9]{1,30})?" + END);
    private static final Pattern PREFIX = Pattern.compile(DECIMAL + "\\h?([kKMG])(?![\\p{L}0-9_])");

    private Notations() {}

    /** The error for the number at an offset, with its plain form as the fix, if it is in such a notation. */
    public static Optional<Finding> at(String text, int offset) {
        Matcher number = EXPONENT.matcher(text).region(offset, text.length());
        if (number.lookingAt()) {
            return error(number, "Numbers have no exponent.", new BigDecimal(number.group()));
        }
        if (number.usePattern(GROUPS).lookingAt()) {
            BigDecimal value = new BigDecimal(number.group().replaceAll("[^0-9.]", ""));
            return error(number, "Numbers have no spaces or marks between their digits.", value);
        }
        return Optional.empty();
    }

    /** The same for a number that takes no unit, where a letter after it can only be a multiplier: {@code 4M}. */
    public static Optional<Finding> multipliedAt(String text, int offset) {
        Matcher number = PREFIX.matcher(text).region(offset, text.length());
        if (!number.lookingAt()) {
            return Optional.empty();
        }
        int zeros =
                switch (number.group(2)) {
                    case "G" -> 9;
                    case "M" -> 6;
                    default -> 3;
                };
        return error(number, "Numbers have no multiplier.", new BigDecimal(number.group(1)).movePointRight(zeros));
    }

    private static Optional<Finding> error(Matcher number, String message, BigDecimal value) {
        Region region = new Region(number.start(), number.end() - number.start());
        String plain = value.stripTrailingZeros().toPlainString();
        return Optional.of(Finding.error(Codes.BAD_NUMBER, region, message, "Write " + Words.clip(plain) + ".")
                .with(Fix.change(region, plain)));
    }
}
