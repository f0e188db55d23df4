package org.hms.dsl.resolved;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.hms.Target;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;

/**
 * A statement with the members that it has once {@code extends} is written out.
 *
 * @param first the statement that first declares its name
 */
record Written(Statement statement, Origin origin, Statement first, List<Written> members) {
    /** A statement as it stands, without its strays. */
    static Written of(Statement statement) {
        return new Written(
                statement,
                new Origin(statement),
                statement,
                statement.getMembers().stream()
                        .filter(member -> member.getKey() != null)
                        .map(Written::of)
                        .toList());
    }

    static Keyword keywordOf(Statement statement) {
        return Keyword.of(statement).orElseThrow();
    }

    static String nameOf(Statement statement) {
        return statement.getText() != null
                ? statement.getText().replace("\"", "").strip()
                : Objects.requireNonNullElse(statement.getName(), "");
    }

    Keyword keyword() {
        return keywordOf(statement);
    }

    int size() {
        return 1 + members.stream().mapToInt(Written::size).sum();
    }

    /** This system with the members of the one that it extends, less those that it is {@code without}. */
    Written extending(Written base) {
        Set<String> dropped = members.stream()
                .filter(member -> member.keyword() == Keyword.WITHOUT)
                .flatMap(member -> member.statement.getTargets().stream())
                .map(Target::getName)
                .collect(Collectors.toSet());
        List<Written> kept = base.members.stream()
                .filter(member -> member.keyword() != Keyword.WITHOUT && !dropped.contains(member.statement.getName()))
                .map(member -> member.standingAt(statement.getBase()))
                .toList();
        return over(first, kept);
    }

    private Written standingAt(Target name) {
        return new Written(
                statement,
                new Origin(statement, name),
                first,
                members.stream().map(member -> member.standingAt(name)).toList());
    }

    /** A known name keeps its place, and the properties that are not given again. Any other property replaces all of its kind. */
    private Written over(Statement declaration, List<Written> inherited) {
        Set<Keyword> replaced = EnumSet.noneOf(Keyword.class);
        Map<List<Object>, Written> redeclared = new HashMap<>();
        for (Written member : members) {
            if (member.statement.getName() != null) {
                redeclared.putIfAbsent(member.identity(), member);
            } else if (member.keyword() != Keyword.UNRESOLVED) {
                replaced.add(member.keyword());
                member.keyword().alternative().ifPresent(replaced::add);
            }
        }
        List<Written> all = new ArrayList<>();
        Set<Statement> placed = new HashSet<>();
        for (Written member : inherited) {
            Written own = member.statement.getName() == null ? null : redeclared.get(member.identity());
            if (own != null && placed.add(own.statement)) {
                all.add(own.over(member.first, member.members));
            } else if (!replaced.contains(member.keyword())) {
                all.add(member);
            }
        }
        members.stream().filter(member -> !placed.contains(member.statement)).forEach(all::add);
        return new Written(statement, origin, declaration, all);
    }

    /** Tasks of all kinds and interrupts have their names in common. */
    private List<Object> identity() {
        return List.of(
                keyword()
                                .opens()
                                .filter(block -> block.isTask() || block == Block.INTERRUPT)
                                .isPresent()
                        ? Keyword.TASK
                        : keyword(),
                statement.getName());
    }
}
