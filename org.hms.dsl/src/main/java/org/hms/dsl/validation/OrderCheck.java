package org.hms.dsl.validation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Problem;

/** The rules that order jobs: {@code after}, resources, chains and {@code all nonpreemptive}. */
final class OrderCheck {
    private OrderCheck() {}

    static void task(Entry task, Findings findings) {
        for (Entry after : task.all(Keyword.AFTER)) {
            Entry awaited = after.target().orElse(null);
            if (awaited == task) {
                findings.add(Finding.error(
                                Problem.INFEASIBLE,
                                after.origin().whole(),
                                task.subject() + " comes after itself, so each job would wait for its own end.",
                                "Remove it: a task's jobs always run in order.")
                        .with(after.origin().removal("Remove this 'after'")));
            } else if (awaited != null && awaited.keyword() == Keyword.INTERRUPT) {
                findings.add(interrupt(after.origin().whole(), task.subject() + " cannot come after", awaited)
                        .with(after.origin().removal("Remove this 'after'")));
            } else if (awaited != null && awaited.keyword() == Keyword.SPORADIC) {
                String cause = task.subject() + " cannot come after the sporadic task " + Words.clip(awaited.name());
                findings.add(sporadic(after.origin().whole(), cause)
                        .with(after.origin().removal("Remove this 'after'")));
            }
        }
    }

    static void system(Entry system, Findings findings) {
        List<Entry> chains = system.all(Keyword.CHAIN);
        List<Entry> resources = system.all(Keyword.RESOURCE);
        NameCheck.check(system, chains, "chain", findings);
        NameCheck.check(system, resources, "resource", findings);
        chains.stream().filter(chain -> !chain.isGarbled()).forEach(chain -> chain(chain, findings));
        system.first(Keyword.ALL_NONPREEMPTIVE)
                .ifPresent(all -> system.first(Keyword.SPORADIC)
                        .ifPresent(task -> findings.add(
                                sporadic(all.origin().whole(), task.subject() + " cannot be nonpreemptive"))));
        if (!findings.hasError()) {
            unused(resources, system.all(Block.TASK), findings);
        }
    }

    /** The error for a rule that cannot be proven for a sporadic task. The cause has no full stop. */
    static Finding sporadic(Region region, String cause) {
        return Finding.error(
                Codes.SPORADIC_RULE,
                region,
                cause + ": no table can keep that for every pattern of arrivals.",
                "Make it a periodic task that polls for the event, or remove the rule.");
    }

    private static Finding interrupt(Region region, String cause, Entry interrupt) {
        return Finding.error(
                Codes.INTERRUPT_RULE,
                region,
                cause + " the interrupt " + Words.clip(interrupt.name()) + ", which has no place in the table.",
                "Name the task that takes the interrupt's data.");
    }

    private static void chain(Entry chain, Findings findings) {
        MemberCheck.check(chain, findings);
        for (Reference step : chain.references()) {
            step.target()
                    .filter(task -> task.keyword() == Keyword.INTERRUPT)
                    .ifPresent(routine ->
                            findings.add(interrupt(step.region(), chain.subject() + " cannot pass through", routine)));
            if (step.target().filter(task -> task.keyword() == Keyword.SPORADIC).isPresent()) {
                findings.add(sporadic(
                        step.region(),
                        chain.subject() + " cannot pass through the sporadic task " + Words.clip(step.name())));
            }
        }
    }

    private static void unused(List<Entry> resources, List<Entry> tasks, Findings findings) {
        Map<Entry, Set<Entry>> users = new HashMap<>();
        for (Entry task : tasks) {
            for (Entry uses : task.all(Keyword.USES)) {
                users.computeIfAbsent(uses.target().orElseThrow(), resource -> new HashSet<>())
                        .add(task);
            }
        }
        for (Entry resource : resources) {
            int count = users.getOrDefault(resource, Set.of()).size();
            if (count < 2) {
                String name = Words.clip(resource.name());
                Finding finding = Finding.warning(
                        Codes.UNUSED_RESOURCE,
                        resource.origin().name(),
                        (count == 0 ? "No task uses " : "Only one task uses ") + name + ", so it keeps no jobs apart.",
                        "Add 'uses " + name + "' to each task that shares it, or remove it.");
                findings.add(count == 0 ? finding.with(resource.origin().removal("Remove the resource")) : finding);
            }
        }
    }
}
