package org.hms.scheduler.internal.check;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Rational;

/** Rule 9: all of a pinned task's slices are on one core, which is the named one if it names any. */
final class PinningRule {
    private PinningRule() {}

    /** Takes the task's slices, at least one, and returns their core. */
    static Audit.Core check(List<Placed> slices, Optional<Rational> named, Findings findings) {
        Placed first = slices.get(0);
        slices.stream()
                .filter(other -> !other.sharesCoreWith(first))
                .findFirst()
                .ifPresent(other ->
                        findings.violation("A pinned task runs on two cores: " + first + ", and " + other + "."));
        if (named.isPresent() && !named.get().equals(Rational.of(first.slice.core()))) {
            findings.violation(
                    "The slice of " + first + " is on the wrong core: the task runs only on core " + named.get() + ".");
        }
        return new Audit.Core(first.slice.cluster(), first.slice.core());
    }
}
