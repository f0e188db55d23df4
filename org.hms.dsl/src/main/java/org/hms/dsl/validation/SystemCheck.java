package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.hms.UnresolvedDecl;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.TaskSystem;

/** A system's own settings, and the list of its tasks. */
final class SystemCheck {
    private SystemCheck() {}

    static void check(SystemDecl system, List<Finding> findings) {
        String owner = "System " + Words.clip(system.getName());
        List<Member> members = system.getMembers();
        List<TaskDecl> tasks = Values.all(members, TaskDecl.class);
        NameCheck.length(system, system.getName(), findings);
        NameCheck.asFileName(system, findings);
        if (StrayCheck.check(members, findings)) {
            MemberCheck.check(members, owner, findings);
            if (tasks.isEmpty()) {
                findings.add(Finding.error(
                        Codes.EMPTY,
                        Region.ofName(system),
                        owner + " has no task.",
                        "For example: task control wcet 1 ms period 10 ms"));
            }
        }
        if (MemberCheck.withinLimit(system, owner, tasks.size(), Limits.TASKS, "task", findings)) {
            NameCheck.distinct(tasks, TaskDecl::getName, "task", owner, findings);
            Rational tick = Values.of(members, Property.TICK).orElse(TaskSystem.DEFAULT_TICK);
            for (TaskDecl task : tasks) {
                new TaskCheck(task, findings).check(system.getPlatform(), tick);
            }
            OrderCheck.system(system, owner, findings);
        }
        UnresolvedCheck.check(Values.all(members, UnresolvedDecl.class), findings);
    }
}
