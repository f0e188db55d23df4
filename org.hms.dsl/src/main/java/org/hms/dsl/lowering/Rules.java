package org.hms.dsl.lowering;

import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.hms.ChainDecl;
import org.hms.dsl.hms.ForAll;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;

/** The rules of a system that has no errors, each with the text that states it. */
public final class Rules {
    /** A rule, and the member of its task, chain or system that gives it. */
    public record Written(Rule rule, Member member) {}

    private Rules() {}

    /** In the order of the tasks and chains. A rule that is stated twice is listed twice. */
    public static List<Written> of(SystemDecl system) {
        List<Written> rules = new ArrayList<>();
        List<ForAll> common = Values.all(system.getMembers(), ForAll.class);
        for (Member member : system.getMembers()) {
            if (member instanceof TaskDecl task) {
                common.forEach(all -> rules.add(new Written(new Rule(all.getKey(), task.getName(), null, null), all)));
                task.getMembers().forEach(part -> add(task.getName(), part, rules));
            } else if (member instanceof ChainDecl chain) {
                chain.getMembers().forEach(part -> add(chain.getName(), part, rules));
            }
        }
        return rules;
    }

    private static void add(String owner, Member member, List<Written> rules) {
        String keyword =
                switch (Keyword.of(member).orElseThrow()) {
                    case AFTER -> Rule.AFTER;
                    case USES -> Rule.USES;
                    case NONPREEMPTIVE -> Rule.NONPREEMPTIVE;
                    case PINNED -> Rule.PINNED;
                    case CORE -> Rule.CORE;
                    case START_JITTER -> Rule.START_JITTER;
                    case REACTION -> Rule.REACTION;
                    case AGE -> Rule.AGE;
                    case WCET, CYCLES, PERIOD, RATE, GAP, ARRIVAL, DEADLINE, OFFSET, TAKES, ONLY_ON, DRAWS -> null;
                    default ->
                        throw new IllegalStateException(
                                "Nothing lowers " + Keyword.of(member).orElseThrow());
                };
        if (keyword != null) {
            String target = References.target(member).map(References::name).orElse(null);
            Rational limit = member instanceof Setting setting
                    ? Values.of(setting.getValue()).orElseThrow()
                    : null;
            rules.add(new Written(new Rule(keyword, owner, target, limit), member));
        }
    }
}
