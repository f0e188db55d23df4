package org.hms.cli.arguments;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.Output;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Rational;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options, and lists their choices for the help and for shell completion. */
public final class Converters {
    private static final Pattern TIME = Pattern.compile("([0-9]{1,30}(?:\\.[0-9]{1,30})?)\\s*(\\p{L}*)");

    private Converters() {}

    /** A method by its name. */
    public static final class Methods implements ITypeConverter<Method>, Iterable<String> {
        private final List<String> ids =
                Arrays.stream(Method.values()).map(Method::id).toList();

        @Override
        public Method convert(String id) {
            return Method.byId(id.strip().toLowerCase(Locale.ROOT))
                    .orElseThrow(() -> new TypeConversionException(
                            "There is no method " + Words.quote(id) + "; choose " + Words.or(ids) + "."));
        }

        @Override
        public Iterator<String> iterator() {
            return ids.iterator();
        }
    }

    /** An output by its name. */
    public static final class Outputs implements ITypeConverter<Output>, Iterable<String> {
        @Override
        public Output convert(String id) {
            try {
                return Output.byId(id.strip().toLowerCase(Locale.ROOT));
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }

        @Override
        public Iterator<String> iterator() {
            return Arrays.stream(Output.values()).map(Output::id).iterator();
        }
    }

    /** A positive time with its unit, in seconds. */
    public static class Time implements ITypeConverter<Rational> {
        @Override
        public Rational convert(String text) {
            Matcher matcher = TIME.matcher(text.strip());
            Optional<Unit> unit = matcher.matches() ? Unit.of(matcher.group(2)) : Optional.empty();
            return unit.filter(found -> found.dimension() == Dimension.TIME)
                    .map(found -> found.toBase(new BigDecimal(matcher.group(1))))
                    .filter(time -> time.signum() > 0)
                    .orElseThrow(() -> new TypeConversionException(
                            Words.quote(text) + " is not a time above 0 in s, ms, us or ns, such as 2s or 500ms."));
        }
    }

    /** A limit on the wall clock. Seconds need no unit. */
    public static final class TimeLimit implements ITypeConverter<Duration> {
        private static final Rational LONGEST = Rational.of(1_000_000_000);

        @Override
        public Duration convert(String text) {
            Rational seconds = new Time().convert(text.matches("[0-9.]*[1-9][0-9.]*") ? text + "s" : text);
            return Duration.ofNanos(
                    seconds.min(LONGEST).times(1_000_000_000).ceil().longValueExact());
        }
    }
}
