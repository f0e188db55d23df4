package org.hms.dsl.validation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;

/** A cluster's continuous range. */
final class RangeCheck {
    private RangeCheck() {}

    static void order(Entry range, Findings findings) {
        Optional<Rational> low = range.amount(0);
        Optional<Rational> high = range.amount(1);
        if (low.isPresent() && high.isPresent() && high.get().isLessThan(low.get())) {
            String from = range.values().get(0).text();
            String to = range.values().get(1).text();
            Region ends =
                    range.values().get(0).region().through(range.values().get(1).region());
            findings.add(Finding.error(
                            Codes.BAD_VALUE,
                            ends,
                            "This range runs from " + from + " down to " + to + ".",
                            "Swap its ends.")
                    .with(new Fix("Swap the ends", ends, to + " to " + from)));
        }
    }

    /** A curve is in the speeds of the whole platform, so this needs a platform without other errors. */
    static void powerAboveIdle(Entry declaration, Findings findings) {
        Platform platform = Lowering.platform(declaration);
        for (int i = 0; i < platform.clusters().size(); i++) {
            Cluster cluster = platform.clusters().get(i);
            PowerCurve curve = cluster.range();
            if (curve == null) {
                continue;
            }
            double least = platform.power(cluster, curve.low());
            if (least < cluster.idlePower().toDouble()) {
                Entry range = declaration
                        .all(Keyword.CLUSTER)
                        .get(i)
                        .first(Keyword.RANGE)
                        .orElseThrow();
                // Rounded down, so that it never reads as the idle power itself.
                BigDecimal rounded = BigDecimal.valueOf(least).round(new MathContext(4, RoundingMode.DOWN));
                String power = Unit.MILLIWATT.write(Rational.of(rounded));
                String subject = "At " + range.values().get(0).text() + " this range";
                findings.add(LevelCheck.underIdle(
                        subject, power, cluster.idlePower(), range.origin().keyword()));
            }
        }
    }
}
