package org.hms.dsl.validation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.RangeDecl;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.units.Unit;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;

/** A cluster's continuous range. */
final class RangeCheck {
    private RangeCheck() {}

    static void order(RangeDecl range, List<Finding> findings) {
        Optional<Rational> low = Values.of(range.getLow());
        Optional<Rational> high = Values.of(range.getHigh());
        if (low.isPresent() && high.isPresent() && high.get().isLessThan(low.get())) {
            String from = Values.text(range.getLow());
            String to = Values.text(range.getHigh());
            Region ends = Region.of(range.getLow()).through(Region.of(range.getHigh()));
            findings.add(Finding.error(
                            Codes.BAD_VALUE,
                            ends,
                            "This range runs from " + from + " down to " + to + ".",
                            "Swap its ends.")
                    .with(new Fix("Swap the ends", ends, to + " to " + from)));
        }
    }

    /** A curve is in the speeds of the whole platform, so this needs a platform without other errors. */
    static void powerAboveIdle(PlatformDecl declaration, List<Finding> findings) {
        Platform platform = Lowering.platform(declaration);
        for (int i = 0; i < platform.clusters().size(); i++) {
            Cluster cluster = platform.clusters().get(i);
            PowerCurve curve = cluster.range();
            if (curve == null) {
                continue;
            }
            double least = platform.power(cluster, curve.low());
            if (least < cluster.idlePower().toDouble()) {
                RangeDecl range = Values.all(declaration.getClusters().get(i).getMembers(), RangeDecl.class)
                        .get(0);
                // Rounded down, so that it never reads as the idle power itself.
                BigDecimal rounded = BigDecimal.valueOf(least).round(new MathContext(4, RoundingMode.DOWN));
                String power = Unit.MILLIWATT.write(Rational.of(rounded));
                String subject = "At " + Values.text(range.getLow()) + " this range";
                findings.add(LevelCheck.underIdle(subject, power, cluster.idlePower(), Region.ofKeyword(range)));
            }
        }
    }
}
