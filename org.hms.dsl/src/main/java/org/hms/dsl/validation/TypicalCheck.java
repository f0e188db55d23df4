package org.hms.dsl.validation;

import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Value;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;

/** A typical time is no longer than the worst case. */
final class TypicalCheck {
    private TypicalCheck() {}

    static void task(Entry task, Platform platform, Findings findings) {
        check(task, Keyword.TYPICAL, Lowering.ownTypical(task, platform), findings);
    }

    static void system(Entry system, Findings findings) {
        check(system, Keyword.ALL_TYPICAL, system.amount(Keyword.ALL_TYPICAL), findings);
    }

    private static void check(Entry owner, Keyword property, Optional<Rational> share, Findings findings) {
        if (share.filter(Rational.ONE::isLessThan).isPresent()) {
            Value value = owner.value(property).orElseThrow();
            findings.add(Finding.error(
                    Codes.BAD_VALUE,
                    value.region(),
                    owner.subject() + " has a typical time of " + Words.clip(value.text())
                            + ", which is more than the worst case.",
                    "Lower it, or raise the wcet."));
        }
    }
}
