package org.hms.dsl.ide;

import static org.hms.scheduler.model.Quantities.time;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.lowering.Rules;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Dimension;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** Writes a remedy as edits, after which the text lowers to exactly the system that the scheduler has checked. */
final class RemedyText {
    private final ModelEdits edits;

    /** What tasks and interrupts have alike. */
    private record Times(Rational wcet, Rational period, Rational deadline) {
        static Times of(Task task) {
            return new Times(task.wcet(), task.period(), task.deadline());
        }

        static Times of(Interrupt interrupt) {
            return new Times(interrupt.wcet(), interrupt.gap(), interrupt.deadline());
        }
    }

    private RemedyText(ModelEdits edits) {
        this.edits = edits;
    }

    /** Empty if the system cannot be changed so without changing the one that it extends. */
    static Optional<Change> of(Document document, CheckedSystem checked, Remedy remedy) {
        RemedyText text = new RemedyText(new ModelEdits(document, checked.declaration()));
        Entry declaration = checked.declaration();
        Specification before = checked.specification();
        Specification after = remedy.applyTo(before);
        if (!after.tick().equals(before.tick())) {
            text.tick(declaration, after.tick());
        }
        if (!after.margin().equals(before.margin())) {
            text.set(declaration, Keyword.MARGIN, after.margin());
        }
        List<Entry> tasks = declaration.all(Block.TASK);
        for (int i = 0; i < tasks.size(); i++) {
            text.task(
                    tasks.get(i),
                    Times.of(before.tasks().get(i)),
                    Times.of(after.tasks().get(i)),
                    after.platform());
        }
        List<Entry> interrupts = declaration.all(Block.INTERRUPT);
        for (int i = 0; i < interrupts.size(); i++) {
            text.interrupt(
                    interrupts.get(i),
                    before.interrupts().get(i),
                    after.interrupts().get(i),
                    after.platform());
        }
        List<Entry> clusters = declaration.target().orElseThrow().all(Keyword.CLUSTER);
        for (int i = 0; i < clusters.size(); i++) {
            int cores = after.platform().clusters().get(i).cores();
            if (cores != before.platform().clusters().get(i).cores()) {
                text.set(clusters.get(i), Keyword.CORES, Rational.of(cores));
            }
        }
        remedy.changes().stream()
                .filter(change -> change.property() == Remedy.Property.WAIT)
                .forEach(change -> text.waits(tasks, change));
        remedy.ruleChanges().forEach(change -> text.rule(declaration, change));
        return text.edits.finish(remedy.label());
    }

    private void rule(Entry system, Remedy.RuleChange change) {
        Rational limit = change.limit();
        for (Rules.Written written : Rules.of(system)) {
            Entry member = written.member();
            if (!written.rule().equals(change.rule())) {
                continue;
            }
            if (limit != null && !member.values().isEmpty()) {
                edits.set(member, member.values().get(0).dimension(), limit);
            } else {
                edits.remove(member);
            }
            if (member.keyword().standsIn(Block.SYSTEM)) {
                giveToOthers(system, member, change.rule().owner());
            }
        }
    }

    /** One task is freed from an {@code all}, so each of the others says for itself what that said. */
    private void giveToOthers(Entry system, Entry all, String freed) {
        Keyword rule = all.keyword() == Keyword.ALL_PINNED ? Keyword.PINNED : Keyword.NONPREEMPTIVE;
        for (Entry task : system.all(Block.TASK)) {
            if (!task.has(rule) && !task.name().equals(freed)) {
                edits.add(task, rule.phrase());
            }
        }
    }

    private void waits(List<Entry> tasks, Remedy.Change change) {
        tasks.stream()
                .filter(task -> task.name().equals(change.target()))
                .flatMap(task -> task.all(Keyword.AFTER).stream())
                .filter(after ->
                        after.amount(0).filter(change.value()::isLessThan).isPresent())
                .forEach(after -> edits.set(after, Dimension.TIME, change.value()));
    }

    private void interrupt(Entry interrupt, Interrupt before, Interrupt after, Platform platform) {
        task(interrupt, Times.of(before), Times.of(after), platform);
        if (after.priority() != before.priority() && !set(interrupt, Keyword.PRIORITY, Rational.of(after.priority()))) {
            edits.add(interrupt, "priority " + after.priority());
        }
    }

    private void tick(Entry system, Rational tick) {
        if (!set(system, Keyword.TICK, tick)) {
            edits.add(system, "tick " + time(tick));
        }
    }

    private void task(Entry task, Times before, Times after, Platform platform) {
        // A typical time keeps its share of the wcet.
        task.value(Keyword.TYPICAL)
                .filter(typical ->
                        typical.dimension() == Dimension.TIME && !after.wcet().equals(before.wcet()))
                .ifPresent(typical -> set(
                        task,
                        Keyword.TYPICAL,
                        decimal(typical.amount()
                                .orElseThrow()
                                .times(after.wcet())
                                .over(before.wcet()))));

        if (!after.wcet().equals(before.wcet())
                && !set(task, Keyword.WCET, decimal(after.wcet().over(Lowering.wcetSpeed(task, platform))))) {
            Rational cycles = after.wcet().times(platform.topRate());
            if (cycles.isInteger()) {
                set(task, Keyword.CYCLES, cycles);
            } else {
                edits.replace(task.first(Keyword.CYCLES).orElseThrow(), "wcet " + time(after.wcet()));
            }
        }
        if (!after.period().equals(before.period())
                && !set(task, Keyword.PERIOD, after.period())
                && !set(task, Keyword.GAP, after.period())) {
            Rational rate = Rational.ONE.over(after.period());
            if (rate.isInteger()) {
                set(task, Keyword.RATE, rate);
            } else {
                edits.replace(task.first(Keyword.RATE).orElseThrow(), "period " + time(after.period()));
            }
        }
        if (!task.has(Keyword.DEADLINE)) {
            if (!after.deadline().equals(after.period())) {
                edits.add(task, "deadline " + time(after.deadline()));
            }
        } else if (!after.deadline().equals(before.deadline())) {
            set(task, Keyword.DEADLINE, after.deadline());
        }
    }

    /** A time at another frequency may have no finite decimal. It is then rounded down, to less work than was checked. */
    private static Rational decimal(Rational wcet) {
        return wcet.toExactDecimal().isPresent()
                ? wcet
                : Rational.of(wcet.toDecimal(new MathContext(6, RoundingMode.DOWN)));
    }

    /** Returns false if the property is not written. */
    private boolean set(Entry owner, Keyword property, Rational amount) {
        Optional<Entry> written = owner.first(property);
        written.ifPresent(entry -> edits.set(
                entry,
                property == Keyword.TICK
                        ? Dimension.TIME
                        : entry.values().get(0).dimension(),
                amount));
        return written.isPresent();
    }
}
