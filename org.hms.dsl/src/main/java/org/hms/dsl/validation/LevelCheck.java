package org.hms.dsl.validation;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.hms.LevelDecl;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Rational;

/** A cluster's levels: complete, distinct, above idle power and worth having. */
final class LevelCheck {
    private record Point(LevelDecl level, Rational frequency, Rational power) {
        String name() {
            return Values.text(level.getFrequency());
        }

        String draw() {
            return Values.text(level.getPower());
        }
    }

    private LevelCheck() {}

    static void check(List<LevelDecl> levels, Rational idle, List<Finding> findings) {
        NavigableMap<Rational, Point> points = new TreeMap<>();
        for (LevelDecl level : levels) {
            Optional<Rational> frequency = Values.of(level.getFrequency());
            Optional<Rational> power = Values.of(level.getPower());
            if (level.getPower() == null) {
                Property missing = level.getFrequency() == null ? Property.LEVEL_FREQUENCY : Property.LEVEL_POWER;
                findings.add(MemberCheck.missingValue(missing, Region.of(level)));
            } else if (frequency.isPresent() && power.isPresent()) {
                Point point = new Point(level, frequency.get(), power.get());
                if (points.putIfAbsent(point.frequency(), point) != null) {
                    findings.add(duplicate(point));
                } else if (point.power().isLessThan(idle)) {
                    findings.add(
                            underIdle("The level at " + point.name(), point.draw(), idle, Region.of(level.getPower())));
                }
            }
        }
        Point cheapest = null;
        for (Point point : points.descendingMap().values()) {
            if (cheapest == null || point.power().isLessThan(cheapest.power())) {
                cheapest = point;
            } else {
                findings.add(dominated(point, cheapest));
            }
        }
    }

    static Finding underIdle(String subject, String power, Rational idle, Region region) {
        return Finding.error(
                Codes.POWER_UNDER_IDLE,
                region,
                subject + " draws " + power + ", less than the idle power of " + Unit.MILLIWATT.write(idle) + ".",
                "Give a busy core's whole power, its idle power included.");
    }

    private static Finding duplicate(Point point) {
        return Finding.error(
                        Codes.DUPLICATE_FREQUENCY,
                        Region.of(point.level().getFrequency()),
                        "This cluster already has a level at " + point.name() + ".",
                        "Change or remove one of them.")
                .with(Fix.remove("Remove this level", Edits.removal(point.level())));
    }

    private static Finding dominated(Point slow, Point fast) {
        return Finding.warning(
                        Codes.DOMINATED_LEVEL,
                        Region.of(slow.level().getFrequency()),
                        "The level at " + slow.name() + " draws " + slow.draw() + ", but the faster one at "
                                + fast.name() + " needs only " + fast.draw() + ".",
                        "Check its power, or remove it.")
                .with(Fix.remove("Remove the level at " + slow.name(), Edits.removal(slow.level())));
    }
}
