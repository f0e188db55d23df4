package org.hms.dsl.lowering;

import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;

/** The rules of a system that has no errors, each with the text that states it. */
public final class Rules {
    /** A rule, and the member of its task, chain or system that gives it. */
    public record Written(Rule rule, Entry member) {}

    private Rules() {}

    /** In the order of the tasks and chains. A rule that is stated twice is listed twice. */
    public static List<Written> of(Entry system) {
        List<Written> rules = new ArrayList<>();
        List<Entry> common = system.members().stream()
                .filter(member ->
                        member.keyword() == Keyword.ALL_PINNED || member.keyword() == Keyword.ALL_NONPREEMPTIVE)
                .toList();
        for (Entry owner : system.members()) {
            if (owner.keyword().opens().filter(Block::isTask).isPresent()) {
                common.forEach(all -> add(owner.name(), all, rules));
            }
            if (owner.keyword() != Keyword.INTERRUPT && owner.keyword() != Keyword.CHANNEL) {
                owner.members().forEach(member -> add(owner.name(), member, rules));
            }
        }
        return rules;
    }

    private static void add(String owner, Entry member, List<Written> rules) {
        String keyword =
                switch (member.keyword()) {
                    case AFTER -> Rule.AFTER;
                    case USES -> Rule.USES;
                    case NONPREEMPTIVE, ALL_NONPREEMPTIVE -> Rule.NONPREEMPTIVE;
                    case PINNED, ALL_PINNED -> Rule.PINNED;
                    case CORE -> Rule.CORE;
                    case START_JITTER -> Rule.START_JITTER;
                    case NEEDS -> Rule.NEEDS;
                    case NEEDS_EXACTLY -> Rule.NEEDS_EXACTLY;
                    case REACTION -> Rule.REACTION;
                    case AGE -> Rule.AGE;
                    case WCET, CYCLES, PERIOD, RATE, GAP, ARRIVAL, DEADLINE, OFFSET, TAKES, ONLY_ON, DRAWS, TYPICAL ->
                        null;
                    default -> throw new IllegalStateException("Nothing lowers " + member.keyword());
                };
        if (keyword != null) {
            String target = member.target().map(Entry::name).orElse(null);
            Rational limit = target == null ? member.amount(0).orElse(null) : null;
            rules.add(new Written(new Rule(keyword, owner, target, limit), member));
        }
    }
}
