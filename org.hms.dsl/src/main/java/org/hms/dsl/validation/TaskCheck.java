package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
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
    private final Block kind;
    private final String owner;

    TaskCheck(TaskDecl task, List<Finding> findings) {
        this.task = task;
        this.members = task.getMembers();
        this.findings = findings;
        this.kind = Block.of(task);
        this.owner = kind.subject(task.getName());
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
            new PlacementCheck(task, owner, platform, findings).check();
        }
        OrderCheck.task(task, owner, findings);
    }

    private boolean hasOnlyItsOwnProperties() {
        int before = findings.size();
        for (Member member : members) {
            Keyword keyword = Keyword.of(member).orElseThrow();
            if (!keyword.standsIn(kind)) {
                findings.add(misplaced(member, keyword));
            }
        }
        return findings.size() == before;
    }

    private Finding misplaced(Member member, Keyword keyword) {
        Region region = Region.ofKeyword(member);
        String phrase = Words.quote(keyword.phrase());
        Fix removal = Fix.remove("Remove " + phrase, Edits.removal(member));
        if (keyword.standsIn(Block.TASK) && keyword.standsIn(Block.JOB)) {
            return OrderCheck.sporadic(region, owner + " cannot have " + phrase).with(removal);
        }
        String message = owner + " cannot have " + phrase + ".";
        return keyword.counterpart()
                .filter(twin ->
                        twin.standsIn(kind) && Values.member(members, twin).isEmpty())
                .map(twin -> Finding.error(
                                Codes.MISPLACED_PROPERTY, region, message, "Write '" + twin.phrase() + "' instead.")
                        .with(Fix.change(region, twin.phrase())))
                .orElseGet(() -> Finding.error(
                                Codes.MISPLACED_PROPERTY,
                                region,
                                message,
                                "It takes " + Words.and(kind.phrases()) + ".")
                        .with(removal));
    }

    private void checkRequired() {
        require("an execution time: wcet or cycles", Property.WCET, Property.CYCLES);
        switch (kind) {
            case JOB -> require("a deadline", Property.DEADLINE);
            case SPORADIC -> require("a gap, the least time between arrivals", Property.GAP);
            default -> require("a period or a rate", Property.PERIOD, Property.RATE);
        }
    }

    private void require(String wanted, Property... anyOf) {
        for (Property property : anyOf) {
            if (Values.setting(members, property).isPresent()) {
                return;
            }
        }
        findings.add(MemberCheck.missingProperty(
                task, owner, wanted, anyOf[0].keyword().example()));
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
}
