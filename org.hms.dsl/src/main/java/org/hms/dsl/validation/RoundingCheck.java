package org.hms.dsl.validation;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * Ticks and periods that are a round frequency's period cut off after a few digits, as 16666 us is for 60 Hz. Their
 * least common multiple is then far longer than was meant, and so is the table.
 */
final class RoundingCheck {
    /** The warning is worth reading only if the exact values make the table this many times smaller. */
    private static final BigInteger WORTHWHILE = BigInteger.valueOf(4);

    /** A frequency counts as round if it has this many digits fewer than the time that stands for it. */
    private static final int SPARE_DIGITS = 2;

    /** A time with fewer digits is near a power of two of hertz by chance. */
    private static final int BINARY_DIGITS = 4;

    /** Every finding carries the fix for all. */
    private static final int MOST_MARKED = 20;

    private record Rounded(Entry setting, Rational frequency) {
        String exact() {
            return (setting.keyword() == Keyword.TICK ? "tick " : "rate ") + Unit.HERTZ.write(frequency);
        }
    }

    private RoundingCheck() {}

    static void check(Entry declaration, TaskSystem system, Findings findings) {
        List<Rounded> found = new ArrayList<>();
        Optional<Rounded> tick = rounded(declaration, Keyword.TICK);
        tick.ifPresent(found::add);
        List<Entry> declared = declaration.all(Block.TASK);
        List<Task> tasks = new ArrayList<>(system.tasks());
        for (int i = 0; i < tasks.size(); i++) {
            Rounded period = rounded(declared.get(i), Keyword.PERIOD).orElse(null);
            if (period != null) {
                Task task = tasks.get(i);
                found.add(period);
                tasks.set(i, task.withTiming(Rational.ONE.over(period.frequency()), task.deadline(), task.offset()));
            }
        }
        if (found.isEmpty()) {
            return;
        }
        BigInteger now = Specification.of(system).jobCount();
        BigInteger then = Specification.of(system.withTasks(tasks)
                        .withTick(tick.map(each -> Rational.ONE.over(each.frequency()))
                                .orElse(system.tick())))
                .jobCount();
        if (then.multiply(WORTHWHILE).compareTo(now) > 0) {
            return;
        }
        found.sort(
                Comparator.comparingInt(each -> each.setting().origin().whole().offset()));
        Fix fix = fix(declaration.origin().file().text(), found);
        for (Rounded each : found.subList(0, Math.min(found.size(), MOST_MARKED))) {
            findings.add(Finding.warning(
                            Codes.ROUNDED_TIME,
                            each.setting().values().get(0).region(),
                            each.setting().values().get(0).text() + " looks like " + Unit.HERTZ.write(each.frequency())
                                    + ", rounded. The table has " + Words.clip(Words.count(now))
                                    + " jobs, where exact values would give "
                                    + Words.clip(Words.count(then)) + ".",
                            "If that is what you mean, write '" + each.exact() + "'.")
                    .with(fix));
        }
    }

    /** One exact value among rounded ones can make the table longer still, so the fix changes them all. */
    private static Fix fix(String text, List<Rounded> found) {
        StringBuilder replacement = new StringBuilder();
        int start = found.get(0).setting().origin().whole().offset();
        int end = start;
        for (Rounded each : found) {
            Region region = each.setting().origin().whole();
            replacement.append(text, end, region.offset()).append(each.exact());
            end = region.end();
        }
        List<String> values =
                found.stream().map(each -> Words.quote(each.exact())).distinct().toList();
        return new Fix("Change to " + Words.and(values), new Region(start, end - start), replacement.toString());
    }

    private static Optional<Rounded> rounded(Entry owner, Keyword property) {
        return owner.first(property)
                .filter(setting -> !setting.origin().isInherited())
                .filter(setting -> setting.values().get(0).dimension() == Dimension.TIME
                        && setting.values().get(0).unit().isPresent())
                .flatMap(setting -> setting.amount(0)
                        .flatMap(RoundingCheck::frequency)
                        .map(frequency -> new Rounded(setting, frequency)));
    }

    /** The round frequency whose period differs from a time by less than one in its last digit, but is not it. */
    private static Optional<Rational> frequency(Rational time) {
        BigDecimal written = time.toExactDecimal().orElseThrow();
        Rational inverse = Rational.ONE.over(time);
        List<Rational> candidates = new ArrayList<>();
        if (written.precision() >= BINARY_DIGITS) {
            int bits = inverse.floor().bitLength();
            candidates.add(Rational.of(BigInteger.ONE.shiftLeft(bits)));
            candidates.add(Rational.of(BigInteger.ONE.shiftLeft(bits), BigInteger.TWO));
        }
        for (int digits = 1; digits <= written.precision() - SPARE_DIGITS; digits++) {
            candidates.add(Rational.of(inverse.toDecimal(new MathContext(digits))));
        }
        Rational lastDigit = Rational.of(written.ulp());
        return candidates.stream()
                .filter(frequency -> {
                    Rational error = Rational.ONE.over(frequency).minus(time);
                    return frequency.isInteger() && error.max(error.negate()).isLessThan(lastDigit);
                })
                .findFirst()
                .filter(frequency -> !frequency.equals(inverse));
    }
}
