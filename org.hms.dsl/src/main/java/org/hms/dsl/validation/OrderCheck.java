package org.hms.dsl.validation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.After;
import org.hms.dsl.hms.ChainDecl;
import org.hms.dsl.hms.ChainStep;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.ResourceDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.hms.Uses;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Problem;

/** The rules that order jobs: {@code after}, resources, chains and {@code all nonpreemptive}. */
final class OrderCheck {
    private OrderCheck() {}

    static void task(TaskDecl task, String owner, List<Finding> findings) {
        Values.all(task.getMembers(), Uses.class).forEach(uses -> ReferenceCheck.isKnown(uses, findings));
        for (After after : Values.all(task.getMembers(), After.class)) {
            if (!ReferenceCheck.isKnown(after, findings)) {
                continue;
            }
            Fix removal = Fix.remove("Remove this 'after'", Edits.removal(after));
            if (after.getTask() == task) {
                findings.add(Finding.error(
                                Problem.INFEASIBLE,
                                Region.of(after),
                                owner + " comes after itself, so each job would wait for its own end.",
                                "Remove it: a task's jobs always run in order.")
                        .with(removal));
            } else if (isSporadic(after.getTask())) {
                String cause = owner + " cannot come after the sporadic task "
                        + Words.clip(after.getTask().getName());
                findings.add(sporadic(Region.of(after), cause).with(removal));
            }
        }
    }

    static void system(SystemDecl system, String owner, List<Finding> findings) {
        List<Member> members = system.getMembers();
        List<TaskDecl> tasks = Values.all(members, TaskDecl.class);
        List<ChainDecl> chains = Values.all(members, ChainDecl.class);
        List<ResourceDecl> resources = Values.all(members, ResourceDecl.class);
        NameCheck.distinct(chains, ChainDecl::getName, "chain", owner, findings);
        NameCheck.distinct(resources, ResourceDecl::getName, "resource", owner, findings);
        chains.forEach(chain -> chain(chain, findings));
        resources.forEach(resource -> NameCheck.length(resource, resource.getName(), findings));
        Values.member(members, Keyword.ALL_NONPREEMPTIVE)
                .ifPresent(all -> tasks.stream()
                        .filter(OrderCheck::isSporadic)
                        .findFirst()
                        .ifPresent(task -> findings.add(sporadic(
                                Region.of(all), Block.SPORADIC.subject(task.getName()) + " cannot be nonpreemptive"))));
        if (findings.stream().noneMatch(Finding::isError)) {
            unused(resources, tasks, findings);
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

    private static void chain(ChainDecl chain, List<Finding> findings) {
        String owner = Block.CHAIN.subject(chain.getName());
        NameCheck.length(chain, chain.getName(), findings);
        if (!StrayCheck.check(chain.getMembers(), findings)) {
            return;
        }
        MemberCheck.check(chain.getMembers(), owner, findings);
        for (ChainStep step : chain.getSteps()) {
            if (ReferenceCheck.isKnown(step, findings) && isSporadic(step.getTask())) {
                String cause = owner + " cannot pass through the sporadic task "
                        + Words.clip(step.getTask().getName());
                findings.add(sporadic(Region.of(step), cause));
            }
        }
    }

    private static void unused(List<ResourceDecl> resources, List<TaskDecl> tasks, List<Finding> findings) {
        Map<ResourceDecl, Set<TaskDecl>> users = new HashMap<>();
        for (TaskDecl task : tasks) {
            for (Uses uses : Values.all(task.getMembers(), Uses.class)) {
                users.computeIfAbsent(uses.getResource(), resource -> new HashSet<>())
                        .add(task);
            }
        }
        for (ResourceDecl resource : resources) {
            int count = users.getOrDefault(resource, Set.of()).size();
            if (count < 2) {
                String name = Words.clip(resource.getName());
                Finding finding = Finding.warning(
                        Codes.UNUSED_RESOURCE,
                        Region.ofName(resource),
                        (count == 0 ? "No task uses " : "Only one task uses ") + name + ", so it keeps no jobs apart.",
                        "Add 'uses " + name + "' to each task that shares it, or remove it.");
                findings.add(
                        count == 0
                                ? finding.with(Fix.remove("Remove the resource", Edits.removal(resource)))
                                : finding);
            }
        }
    }

    private static boolean isSporadic(TaskDecl task) {
        return Block.of(task) == Block.SPORADIC;
    }
}
