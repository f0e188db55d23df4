package org.hms.dsl.validation;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Warnings about a system without errors, which need its times as the scheduler sees them. */
final class TimingCheck {
    private TimingCheck() {}

    static void check(Entry declaration, TaskSystem system, Findings findings) {
        RoundingCheck.check(declaration, system, findings);
        guaranteedOrders(declaration, system, findings);
        interrupts(declaration, system, findings);
    }

    private static void guaranteedOrders(Entry declaration, TaskSystem system, Findings findings) {
        Map<String, Task> tasks = new HashMap<>();
        system.tasks().forEach(task -> tasks.put(task.name(), task));
        Supplier<Rational> horizon = Suppliers.memoize(Specification.of(system)::horizon);
        for (Entry task : declaration.all(Block.TASK)) {
            for (Entry after : task.all(Keyword.AFTER)) {
                Task first = Objects.requireNonNull(
                        tasks.get(after.target().orElseThrow().name()));
                Task second = Objects.requireNonNull(tasks.get(task.name()));
                if (after.values().isEmpty()
                        && !leastDistance(first, second, horizon).isLessThan(first.deadline())) {
                    findings.add(Finding.warning(
                                    Codes.REDUNDANT_RULE,
                                    after.origin().whole(),
                                    "Each job of " + second.name() + " waits for a job of " + first.name()
                                            + " that is due by its release, so this 'after' changes nothing.",
                                    "Remove it, or check the offsets if a later job was meant.")
                            .with(after.origin().removal("Remove this 'after'")));
                }
            }
        }
    }

    /**
     * The least time from the release of an awaited job to that of the job that waits. The distances are the
     * difference of the offsets plus all multiples of the periods' greatest common divisor.
     */
    private static Rational leastDistance(Task first, Task second, Supplier<Rational> horizon) {
        Rational shift = second.offset().minus(first.offset());
        if (first.kind() == Task.Kind.SINGLE && second.kind() == Task.Kind.SINGLE) {
            return shift;
        }
        Rational step = (first.kind() == Task.Kind.SINGLE ? horizon.get() : first.period())
                .gcd(second.kind() == Task.Kind.SINGLE ? horizon.get() : second.period());
        return shift.minus(step.times(Rational.of(shift.over(step).floor())));
    }

    /** A job's frequency may change in mid-run. That enters the dispatcher, and only {@code switch} pays for it. */
    private static void interrupts(Entry declaration, TaskSystem system, Findings findings) {
        List<Cluster> clusters = system.platform().clusters();
        for (int i = 0; i < clusters.size(); i++) {
            Cluster cluster = clusters.get(i);
            if (cluster.levels().size() == 1
                    || !cluster.switchTime().isLessThan(system.dispatch())
                    || system.tasks().stream().noneMatch(task -> task.mayRunOn(cluster))) {
                continue;
            }
            String dispatch = Quantities.time(system.dispatch());
            Finding finding = Finding.warning(
                    Codes.SWITCH_TIME,
                    declaration.first(Keyword.DISPATCH).orElseThrow().origin().whole(),
                    "A frequency change in the middle of a job takes a timer interrupt, which 'switch' must cover. Cluster "
                            + cluster.name() + " allows " + Quantities.time(cluster.switchTime())
                            + " for it, though a dispatch takes " + dispatch + ".",
                    "Give the cluster 'switch " + dispatch + "' or more.");
            Entry declared =
                    declaration.target().orElseThrow().all(Keyword.CLUSTER).get(i);
            if (declared.origin().file() == declaration.origin().file()) {
                finding = finding.with(declared.first(Keyword.SWITCH)
                        .map(setting -> Fix.change(setting.origin().whole(), "switch " + dispatch))
                        .orElseGet(() -> declared.origin().addition("switch " + dispatch)));
            }
            findings.add(finding);
        }
    }
}
