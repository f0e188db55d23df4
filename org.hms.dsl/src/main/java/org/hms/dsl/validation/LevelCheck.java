package org.hms.dsl.validation;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;

/** A cluster's levels: distinct, above idle power and worth having. */
final class LevelCheck {
    private record Point(Entry level, Rational frequency, Rational power) {
        String name() {
            return level.values().get(0).text();
        }

        String draw() {
            return level.values().get(1).text();
        }
    }

    private LevelCheck() {}

    static void check(List<Entry> levels, Rational idle, Findings findings) {
        NavigableMap<Rational, Point> points = new TreeMap<>();
        for (Entry level : levels) {
            Optional<Rational> frequency = level.amount(0);
            Optional<Rational> power = level.amount(1);
            if (frequency.isPresent() && power.isPresent()) {
                Point point = new Point(level, frequency.get(), power.get());
                if (points.putIfAbsent(point.frequency(), point) != null) {
                    findings.add(duplicate(point));
                } else if (point.power().isLessThan(idle)) {
                    findings.add(underIdle(
                            "The level at " + point.name(),
                            point.draw(),
                            idle,
                            level.values().get(1).region()));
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
                        point.level().values().get(0).region(),
                        "This cluster already has a level at " + point.name() + ".",
                        "Change or remove one of them.")
                .with(point.level().origin().removal("Remove this level"));
    }

    private static Finding dominated(Point slow, Point fast) {
        return Finding.warning(
                        Codes.DOMINATED_LEVEL,
                        slow.level().values().get(0).region(),
                        "The level at " + slow.name() + " draws " + slow.draw() + ", but the faster one at "
                                + fast.name() + " needs only " + fast.draw() + ".",
                        "Check its power, or remove it.")
                .with(slow.level().origin().removal("Remove the level at " + slow.name()));
    }
}
