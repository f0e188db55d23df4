package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** One periodic task, sporadic task, single job or interrupt. */
final class TaskCheck {
    private TaskCheck() {}

    static void check(Entry task, Rational tick, Findings findings) {
        MemberCheck.check(task, findings);
        List<Entry> misplaced = task.members().stream()
                .filter(member -> !member.keyword().standsIn(task.block()))
                .toList();
        misplaced.stream().limit(Keyword.values().length).forEach(member -> findings.add(misplaced(task, member)));
        if (!misplaced.isEmpty()) {
            return;
        }
        MemberCheck.require(task, "an execution time: wcet or cycles", findings, Keyword.WCET, Keyword.CYCLES);
        switch (task.block()) {
            case JOB -> MemberCheck.require(task, "a deadline", findings, Keyword.DEADLINE);
            case SPORADIC, INTERRUPT ->
                MemberCheck.require(task, "a gap, the least time between arrivals", findings, Keyword.GAP);
            default -> MemberCheck.require(task, "a period or a rate", findings, Keyword.PERIOD, Keyword.RATE);
        }
        if (task.keyword() != Keyword.INTERRUPT) {
            checkWindow(task, tick, findings);
        }
    }

    private static Finding misplaced(Entry task, Entry member) {
        Keyword keyword = member.keyword();
        Region region = member.origin().keyword();
        String phrase = Words.quote(keyword.phrase());
        Fix removal = member.origin().removal("Remove " + phrase);
        String cause = task.subject() + " cannot have " + phrase;
        if (task.keyword() == Keyword.SPORADIC
                && keyword != Keyword.TYPICAL
                && keyword.standsIn(Block.TASK)
                && keyword.standsIn(Block.JOB)) {
            return OrderCheck.sporadic(region, cause).with(removal);
        }
        return keyword.counterpart()
                .filter(twin -> twin.standsIn(task.block()) && !task.has(twin))
                .map(twin -> Finding.error(
                                Codes.MISPLACED_PROPERTY, region, cause + ".", "Write '" + twin.phrase() + "' instead.")
                        .with(Fix.change(region, twin.phrase())))
                .orElseGet(() -> Finding.error(
                                Codes.MISPLACED_PROPERTY,
                                region,
                                cause + ".",
                                "It takes " + Words.and(task.block().phrases()) + ".")
                        .with(removal));
    }

    /** Each job needs a whole tick within its deadline, and on average one within its period. */
    private static void checkWindow(Entry task, Rational tick, Findings findings) {
        for (Keyword property : List.of(Keyword.DEADLINE, Keyword.PERIOD, Keyword.RATE, Keyword.GAP)) {
            Rational window = task.amount(property)
                    .map(value -> property == Keyword.RATE ? Rational.ONE.over(value) : value)
                    .orElse(tick);
            if (window.isLessThan(tick)) {
                findings.add(Finding.error(
                        Codes.SHORT_WINDOW,
                        task.value(property).orElseThrow().region(),
                        task.subject() + " has a window of " + Quantities.time(window) + ", shorter than the tick of "
                                + Quantities.time(tick) + ".",
                        "Lengthen the window, or give the system a finer tick."));
                return;
            }
        }
    }
}
