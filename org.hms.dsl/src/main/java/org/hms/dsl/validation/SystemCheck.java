package org.hms.dsl.validation;

import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Resolver;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.TaskSystem;

/** A system's own settings, and the list of its tasks. */
final class SystemCheck {
    private SystemCheck() {}

    /** The platform is empty if it has errors. */
    static void check(Entry system, Optional<Platform> platform, Findings findings) {
        List<Entry> tasks = system.all(Block.TASK);
        if (!system.isGarbled()) {
            MemberCheck.check(system, findings);
            if (tasks.isEmpty()) {
                findings.add(Finding.error(
                        Codes.EMPTY,
                        system.origin().name(),
                        system.subject() + " has no task.",
                        "For example: task control wcet 1 ms period 10 ms"));
            }
        }
        List<Entry> routines = Resolver.candidates(system, Block.TASK);
        if (!MemberCheck.withinLimit(system, tasks, Limits.TASKS, "task", findings)
                || !MemberCheck.withinLimit(
                        system, system.all(Keyword.INTERRUPT), Limits.INTERRUPTS, "interrupt", findings)) {
            return;
        }
        NameCheck.check(system, routines, routines.size() > tasks.size() ? "task or interrupt" : "task", findings);
        ReferenceCheck.checkSystem(system, findings);
        Rational tick = system.amount(Keyword.TICK).orElse(TaskSystem.DEFAULT_TICK);
        Optional<Entry> declared = system.target().filter(target -> !target.isDamaged());
        for (Entry task : routines) {
            if (!task.isGarbled()) {
                TaskCheck.check(task, tick, findings);
                declared.ifPresent(target -> PlacementCheck.check(task, target, platform, findings));
                platform.ifPresent(lowered -> TypicalCheck.task(task, lowered, findings));
                OrderCheck.task(task, findings);
            }
        }
        OrderCheck.system(system, findings);
        WaitCheck.check(tasks, findings);
        ChannelCheck.check(system, findings);
        TypicalCheck.system(system, findings);
        declared.ifPresent(target -> InterruptCheck.check(system, target, findings));
    }
}
