package org.hms.dsl.validation;

import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.OnlyOn;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.hms.Takes;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keywords;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/** One periodic task, sporadic task or single job. */
final class TaskCheck {
    private final TaskDecl task;
    private final List<Member> members;
    private final List<Finding> findings;
    private final String owner;

    TaskCheck(TaskDecl task, List<Finding> findings) {
        this.task = task;
        this.members = task.getMembers();
        this.findings = findings;
        String kind =
                switch (task.getKind()) {
                    case "job" -> "Job ";
                    case "sporadic" -> "Sporadic task ";
                    default -> "Task ";
                };
        this.owner = kind + Words.clip(task.getName());
    }

    void check(@Nullable PlatformDecl platform, Rational tick) {
        if (Sanity.hasEnough(findings)) {
            return;
        }
        NameCheck.length(task, task.getName(), findings);
        if (!StrayCheck.check(members, findings)) {
            return;
        }
        MemberCheck.check(members, owner, findings);
        if (Sanity.hasEnough(findings)) {
            return;
        }
        if (hasOnlyItsOwnProperties()) {
            checkRequired();
            checkWindow(tick);
        }
        if (platform != null && !platform.eIsProxy() && !HmsResource.isDamaged(platform)) {
            checkClusters(platform);
        }
    }

    private boolean hasOnlyItsOwnProperties() {
        int before = findings.size();
        List<String> allowed = Keywords.inside(task.getKind());
        for (Setting setting : Values.all(members, Setting.class)) {
            if (!allowed.contains(setting.getKey())) {
                String twin = counterpart(setting.getKey());
                boolean replaceable = allowed.contains(twin)
                        && Values.setting(members, Property.byKeyword(twin).orElseThrow())
                                .isEmpty();
                Region keyword = Region.ofKeyword(setting);
                findings.add(Finding.error(
                                Codes.MISPLACED_PROPERTY,
                                keyword,
                                owner + " cannot have '" + setting.getKey() + "'.",
                                replaceable
                                        ? "Write '" + twin + "' instead."
                                        : "It takes " + Words.and(allowed) + " on.")
                        .with(
                                replaceable
                                        ? Fix.change(keyword, twin)
                                        : Fix.remove("Remove '" + setting.getKey() + "'", Removal.of(setting))));
            }
        }
        return findings.size() == before;
    }

    /** What another kind of task calls the same thing. */
    private static String counterpart(String keyword) {
        return switch (keyword) {
            case "period" -> "gap";
            case "gap" -> "period";
            case "offset" -> "arrival";
            case "arrival" -> "offset";
            default -> keyword;
        };
    }

    private void checkRequired() {
        require("an execution time: wcet or cycles", Property.WCET, Property.CYCLES);
        switch (task.getKind()) {
            case "job" -> require("a deadline", Property.DEADLINE);
            case "sporadic" -> require("a gap, the least time between arrivals", Property.GAP);
            default -> require("a period or a rate", Property.PERIOD, Property.RATE);
        }
    }

    private void require(String wanted, Property... anyOf) {
        for (Property property : anyOf) {
            if (Values.setting(members, property).isPresent()) {
                return;
            }
        }
        findings.add(MemberCheck.missingProperty(task, owner, wanted, anyOf[0].keyword() + " " + anyOf[0].example()));
    }

    /** Each job needs a whole tick within its deadline, and on average one within its period. */
    private void checkWindow(Rational tick) {
        for (Property property : List.of(Property.DEADLINE, Property.PERIOD, Property.RATE, Property.GAP)) {
            Quantity quantity =
                    Values.setting(members, property).map(Setting::getValue).orElse(null);
            Rational window = Values.of(quantity)
                    .map(value -> property == Property.RATE ? Rational.ONE.over(value) : value)
                    .orElse(tick);
            if (quantity != null && window.isLessThan(tick)) {
                findings.add(Finding.error(
                        Codes.SHORT_WINDOW,
                        Region.of(quantity),
                        owner + " has a window of " + Quantities.time(window) + ", shorter than the tick of "
                                + Quantities.time(tick) + ".",
                        "Lengthen the window, or give the system a finer tick."));
                return;
            }
        }
    }

    private void checkClusters(PlatformDecl platform) {
        ClusterDecl bound = null;
        for (OnlyOn only : Values.all(members, OnlyOn.class)) {
            if (isKnown(only, HmsPackage.Literals.ONLY_ON__CLUSTER, platform)) {
                bound = only.getCluster();
            }
        }
        for (Takes takes : Values.all(members, Takes.class)) {
            if (isKnown(takes, HmsPackage.Literals.TAKES__CLUSTER, platform)
                    && bound != null
                    && takes.getCluster() != bound) {
                findings.add(Finding.warning(
                                Codes.UNUSED_TAKES,
                                Region.ofKeyword(takes),
                                owner + " runs only on " + bound.getName() + ", so its time on "
                                        + takes.getCluster().getName() + " has no effect.",
                                "Remove it, or remove 'only on'.")
                        .with(Fix.remove("Remove 'takes'", Removal.of(takes))));
            }
        }
    }

    private boolean isKnown(Member member, EReference reference, PlatformDecl platform) {
        if (References.isResolved((EObject) member.eGet(reference))) {
            return true;
        }
        String name = References.text(member, reference);
        List<String> names =
                platform.getClusters().stream().map(ClusterDecl::getName).toList();
        findings.add(Finding.error(
                        Codes.UNKNOWN_CLUSTER,
                        Region.of(member, reference),
                        "Platform " + platform.getName() + " has no cluster named " + Words.clip(name) + ".",
                        names.isEmpty() ? "Add it to the platform." : "Choose " + Words.or(names) + ".")
                .suggesting(name, names));
        return false;
    }
}
