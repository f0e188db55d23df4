package org.hms.dsl.units;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/** Reads exact values out of the EMF model. Safe on half-typed models: what is missing or wrong is empty. */
public final class Values {
    private static final Pattern DECIMAL = Pattern.compile("-?[0-9]+(\\.[0-9]+)?");

    private Values() {}

    /** The value in seconds, hertz, watts or volts, if the quantity is valid where it stands. */
    public static Optional<Rational> of(@Nullable Quantity quantity) {
        if (quantity == null) {
            return Optional.empty();
        }
        Property property = Property.of(quantity);
        return signed(quantity)
                .filter(value -> value.signum() >= (property.allowsZero() ? 0 : 1))
                .filter(value -> property.dimension() != Dimension.COUNT || value.isInteger());
    }

    /** The value of a property of a cluster, system or task. */
    public static Optional<Rational> of(List<Member> members, Property property) {
        return setting(members, property).flatMap(setting -> of(setting.getValue()));
    }

    /** The value if its number and unit are valid, whatever its size and sign. */
    public static Optional<Rational> signed(Quantity quantity) {
        String number = quantity.getNumber();
        if (number == null || !isDecimal(number)) {
            return Optional.empty();
        }
        Property property = Property.of(quantity);
        Dimension dimension = property.dimension();
        if (quantity.getUnit() == null) {
            return dimension.hasUnits() ? Optional.empty() : Optional.of(Rational.parse(number));
        }
        return Unit.of(quantity.getUnit())
                .filter(unit ->
                        unit.dimension() == dimension || property.units().contains(unit))
                .map(unit -> {
                    Rational value = unit.toBase(new BigDecimal(number));
                    return unit.dimension() == dimension || value.signum() == 0 ? value : Rational.ONE.over(value);
                });
    }

    /** Whether this is a number as the language writes them, within the limit on digits. */
    public static boolean isDecimal(String text) {
        return digits(text) <= Limits.DIGITS && DECIMAL.matcher(text).matches();
    }

    /** How many digits a text has. */
    public static int digits(String text) {
        int digits = 0;
        for (int i = 0; i < text.length(); i++) {
            digits += Character.isDigit(text.charAt(i)) ? 1 : 0;
        }
        return digits;
    }

    /** The first setting of a property among the members of a cluster, system or task. */
    public static Optional<Setting> setting(List<Member> members, Property property) {
        for (Member member : members) {
            if (member instanceof Setting setting
                    && property.keyword().form().words().get(0).equals(setting.getKey())) {
                return Optional.of(setting);
            }
        }
        return Optional.empty();
    }

    /** The first member that is written with a keyword, such as {@code pinned}. */
    public static Optional<Member> member(List<Member> members, Keyword keyword) {
        return members.stream()
                .filter(member -> Keyword.of(member).orElse(null) == keyword)
                .findFirst();
    }

    /** The members of one type, such as a system's tasks. */
    public static <T extends Member> List<T> all(List<Member> members, Class<T> type) {
        List<T> found = new ArrayList<>();
        for (Member member : members) {
            if (type.isInstance(member)) {
                found.add(type.cast(member));
            }
        }
        return found;
    }

    /** A quantity as the user wrote it, with one space before its unit. */
    public static String text(Quantity quantity) {
        return quantity.getNumber() + (quantity.getUnit() == null ? "" : " " + quantity.getUnit());
    }
}
