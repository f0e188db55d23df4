package org.hms.dsl.ide;

import static org.hms.scheduler.model.Quantities.time;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EObject;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.Flag;
import org.hms.dsl.hms.ForAll;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.lowering.Rules;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;
import org.hms.dsl.units.Values;
import org.hms.dsl.validation.Edits;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Writes a remedy as edits, after which the text lowers to exactly the system that the scheduler has checked. */
final class RemedyText {
    private final Document document;
    private final List<Change.Edit> edits = new ArrayList<>();

    private RemedyText(Document document) {
        this.document = document;
    }

    static Change of(Document document, CheckedSystem checked, Remedy remedy) {
        RemedyText text = new RemedyText(document);
        SystemDecl declaration = checked.declaration();
        TaskSystem before = checked.system();
        TaskSystem after = remedy.applyTo(before);
        if (!after.tick().equals(before.tick())) {
            text.tick(declaration, after.tick());
        }
        List<TaskDecl> tasks = Values.all(declaration.getMembers(), TaskDecl.class);
        for (int i = 0; i < tasks.size(); i++) {
            text.task(tasks.get(i), before.tasks().get(i), after.tasks().get(i), after.platform());
        }
        List<ClusterDecl> clusters = declaration.getPlatform().getClusters();
        for (int i = 0; i < clusters.size(); i++) {
            int cores = after.platform().clusters().get(i).cores();
            if (cores != before.platform().clusters().get(i).cores()) {
                Setting setting = Values.setting(clusters.get(i).getMembers(), Property.CORES)
                        .orElseThrow();
                text.replace(setting.getValue(), Integer.toString(cores));
            }
        }
        remedy.ruleChanges().forEach(change -> text.rule(declaration, change));
        return new Change(remedy.label(), text.edits);
    }

    private void rule(SystemDecl system, Remedy.RuleChange change) {
        Rational limit = change.limit();
        for (Rules.Written written : Rules.of(system)) {
            Member member = written.member();
            if (!written.rule().equals(change.rule())) {
                continue;
            }
            if (limit != null && member instanceof Setting setting) {
                replace(setting.getValue(), Property.of(setting) == Property.CORE ? limit.toString() : time(limit));
            } else {
                edits.add(new Change.Edit(document.place(member, Edits.removal(member)), ""));
            }
            if (member instanceof ForAll all) {
                giveToOthers(system, all, change.rule().owner());
            }
        }
    }

    /** One task is freed from an {@code all}, so each of the others says for itself what that said. */
    private void giveToOthers(SystemDecl system, ForAll all, String freed) {
        for (TaskDecl task : Values.all(system.getMembers(), TaskDecl.class)) {
            boolean hasIt = Values.all(task.getMembers(), Flag.class).stream()
                    .anyMatch(flag -> flag.getKey().equals(all.getKey()));
            if (!hasIt && !task.getName().equals(freed)) {
                edits.add(new Change.Edit(document.place(task, Region.of(task).after()), " " + all.getKey()));
            }
        }
    }

    private void tick(SystemDecl system, Rational tick) {
        if (!set(system.getMembers(), Property.TICK, tick)) {
            int first = Region.of(system.getMembers().get(0)).offset();
            String text = document.text();
            String lineBreak = text.contains("\r\n") ? "\r\n" : "\n";
            String space = Syntax.startsLine(text, first)
                    ? lineBreak + text.substring(Syntax.lineStart(text, first), first)
                    : " ";
            edits.add(new Change.Edit(document.place(system, new Region(first, 0)), "tick " + time(tick) + space));
        }
    }

    private void task(TaskDecl task, Task before, Task after, Platform platform) {
        List<Member> members = task.getMembers();
        if (!after.wcet().equals(before.wcet())
                && !set(members, Property.WCET, decimal(after.wcet().over(Lowering.wcetSpeed(task, platform))))) {
            Rational cycles = after.wcet().times(platform.topRate());
            replace(
                    Values.setting(members, Property.CYCLES).orElseThrow(),
                    cycles.isInteger() ? "cycles " + cycles.floor() : "wcet " + time(after.wcet()));
        }
        if (!after.period().equals(before.period())
                && !set(members, Property.PERIOD, after.period())
                && !set(members, Property.GAP, after.period())) {
            Rational rate = Rational.ONE.over(after.period());
            replace(
                    Values.setting(members, Property.RATE).orElseThrow(),
                    rate.isInteger() ? "rate " + Unit.HERTZ.write(rate) : "period " + time(after.period()));
        }
        if (Values.setting(members, Property.DEADLINE).isEmpty()) {
            if (!after.deadline().equals(after.period())) {
                edits.add(new Change.Edit(
                        document.place(task, Region.of(task).after()), " deadline " + time(after.deadline())));
            }
        } else if (!after.deadline().equals(before.deadline())) {
            set(members, Property.DEADLINE, after.deadline());
        }
    }

    /** A time at another frequency may have no finite decimal. It is then rounded down, to less work than was checked. */
    private static Rational decimal(Rational wcet) {
        return wcet.toExactDecimal().isPresent()
                ? wcet
                : Rational.of(wcet.toDecimal(new MathContext(6, RoundingMode.DOWN)));
    }

    /** Changes a time in the unit in which it is written. Returns false if it is not written. */
    private boolean set(List<Member> members, Property property, Rational value) {
        Optional<Setting> setting = Values.setting(members, property);
        setting.map(Setting::getValue).ifPresent(quantity -> {
            Unit unit = Unit.of(quantity.getUnit()).orElseThrow();
            replace(quantity, unit.dimension() == Dimension.TIME ? unit.write(value) : time(value));
        });
        return setting.isPresent();
    }

    private void replace(EObject element, String text) {
        edits.add(new Change.Edit(document.place(element, Region.of(element)), text));
    }
}
