package org.hms.dsl.validation;

import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.hms.scheduler.model.Rational;

/** Each interrupt has one core, which no sporadic task may use. */
final class InterruptCheck {
    private InterruptCheck() {}

    static void check(Entry system, Entry platform, Findings findings) {
        List<Entry> clusters = platform.all(Keyword.CLUSTER);
        List<Entry> interrupts = system.all(Keyword.INTERRUPT);
        for (Entry interrupt : interrupts) {
            if (clusters.size() > 1
                    && !interrupt.isGarbled()
                    && !interrupt.has(Keyword.ONLY_ON)
                    && !interrupt.has(Keyword.CORE)) {
                findings.add(withoutCluster(interrupt, clusters));
            }
            if (interrupt
                    .amount(Keyword.PRIORITY)
                    .filter(Rational.of(Limits.PRIORITY)::isLessThan)
                    .isPresent()) {
                findings.add(Finding.error(
                        Codes.LIMIT,
                        interrupt.value(Keyword.PRIORITY).orElseThrow().region(),
                        "This priority is over the limit of " + Words.count(Limits.PRIORITY) + ".",
                        "Only their order matters."));
            }
        }
        for (Entry task : system.all(Keyword.SPORADIC)) {
            interrupts.stream()
                    .filter(interrupt -> mayMeet(task, interrupt))
                    .findFirst()
                    .ifPresent(interrupt -> findings.add(Finding.error(
                            Codes.SPORADIC_RULE,
                            task.origin().head(),
                            task.subject() + " may run on the core of interrupt " + Words.clip(interrupt.name())
                                    + ", where its slots cannot be proven.",
                            "Give it another core, or make it a periodic task that polls for the event.")));
        }
    }

    private static boolean mayMeet(Entry task, Entry interrupt) {
        Optional<Entry> own = task.first(Keyword.ONLY_ON).flatMap(Entry::target);
        Optional<Entry> other = interrupt.first(Keyword.ONLY_ON).flatMap(Entry::target);
        Rational core = interrupt.amount(Keyword.CORE).orElse(Rational.ZERO);
        return (own.isEmpty() || other.isEmpty() || own.equals(other))
                && task.amount(Keyword.CORE).orElse(core).equals(core);
    }

    private static Finding withoutCluster(Entry interrupt, List<Entry> clusters) {
        Finding finding = Finding.error(
                Codes.UNKNOWN_CORE,
                interrupt.origin().name(),
                interrupt.subject() + " does not say which cluster it runs on.",
                "Add 'only on' and the cluster's name.");
        for (Entry cluster : clusters) {
            String only = "only on " + cluster.name();
            finding = finding.with(new Fix(
                    "Add " + Words.quote(only), interrupt.origin().whole().after(), " " + only));
        }
        return finding;
    }
}
