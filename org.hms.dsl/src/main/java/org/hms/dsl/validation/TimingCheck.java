package org.hms.dsl.validation;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.hms.After;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Warnings about a system without errors, which need its times as the scheduler sees them. */
final class TimingCheck {
    private TimingCheck() {}

    static void check(SystemDecl declaration, TaskSystem system, List<Finding> findings) {
        RoundingCheck.check(declaration, system, findings);
        guaranteedOrders(declaration, system, findings);
        interrupts(declaration, system, findings);
    }

    private static void guaranteedOrders(SystemDecl declaration, TaskSystem system, List<Finding> findings) {
        Map<String, Task> tasks = new HashMap<>();
        system.tasks().forEach(task -> tasks.put(task.name(), task));
        Supplier<Rational> horizon = Suppliers.memoize(Specification.of(system)::horizon);
        for (TaskDecl task : Values.all(declaration.getMembers(), TaskDecl.class)) {
            for (After after : Values.all(task.getMembers(), After.class)) {
                Task first = Objects.requireNonNull(tasks.get(after.getTask().getName()));
                Task second = Objects.requireNonNull(tasks.get(task.getName()));
                if (!leastDistance(first, second, horizon).isLessThan(first.deadline())) {
                    findings.add(Finding.warning(
                                    Codes.REDUNDANT_RULE,
                                    Region.of(after),
                                    "Each job of " + second.name() + " waits for a job of " + first.name()
                                            + " that is due by its release, so this 'after' changes nothing.",
                                    "Remove it, or check the offsets if a later job was meant.")
                            .with(Fix.remove("Remove this 'after'", Edits.removal(after))));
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
    private static void interrupts(SystemDecl declaration, TaskSystem system, List<Finding> findings) {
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
                    Region.of(Values.setting(declaration.getMembers(), Property.DISPATCH)
                            .orElseThrow()),
                    "A frequency change in the middle of a job takes a timer interrupt, which 'switch' must cover. Cluster "
                            + cluster.name() + " allows " + Quantities.time(cluster.switchTime())
                            + " for it, though a dispatch takes " + dispatch + ".",
                    "Give the cluster 'switch " + dispatch + "' or more.");
            ClusterDecl declared = declaration.getPlatform().getClusters().get(i);
            if (declared.eResource() == declaration.eResource()) {
                finding = finding.with(Values.setting(declared.getMembers(), Property.SWITCH)
                        .map(setting -> Fix.change(Region.of(setting), "switch " + dispatch))
                        .orElseGet(() -> Edits.before(declared.getMembers().get(0), "switch " + dispatch)));
            }
            findings.add(finding);
        }
    }
}
