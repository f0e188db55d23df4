package org.hms.dsl.resolved;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a resolved model: a constant, a platform, a system, or anything in them, down to a task's period. Its {@link
 * Keyword} says which, and what values and references it has. Safe on half-typed models: what is missing or wrong is empty.
 */
public final class Entry {
    private final Keyword keyword;
    private final String name;
    private final Origin origin;
    private final @Nullable Entry parent;

    // Only the resolver fills these in.
    final List<Value> values = new ArrayList<>();
    final List<Reference> references = new ArrayList<>();
    final List<Entry> members = new ArrayList<>();

    @Nullable
    Reference base;

    Origin declaration;
    boolean garbled;
    boolean damaged;

    Entry(Keyword keyword, String name, Origin origin, @Nullable Entry parent) {
        this.keyword = keyword;
        this.name = name;
        this.origin = origin;
        declaration = origin;
        this.parent = parent;
    }

    public Keyword keyword() {
        return keyword;
    }

    /** The name that it declares, or the text of an unresolved point; otherwise empty. */
    public String name() {
        return name;
    }

    public Origin origin() {
        return origin;
    }

    /** Where its name is first declared: for a member that a system has from another, in that one. */
    public Origin declaration() {
        return declaration;
    }

    /** The system that this one extends, if it does. */
    public Optional<Reference> base() {
        return Optional.ofNullable(base);
    }

    /** The block that a declaration opens. */
    public Block block() {
        return keyword.opens().orElseThrow();
    }

    /** A declaration at the start of a sentence, such as "Task imu". */
    public String subject() {
        return block().subject(name);
    }

    /** What it stands in; empty for a platform or a system. */
    public Optional<Entry> parent() {
        return Optional.ofNullable(parent);
    }

    /** The platform or system that it is, or is part of. */
    public Entry root() {
        return parent == null ? this : parent.root();
    }

    /** Whether a stray word among its members puts them in doubt. */
    public boolean isGarbled() {
        return garbled;
    }

    /** Whether a declaration may lack some of its members, through a syntax error or an {@code extends} that fails. */
    public boolean isDamaged() {
        return damaged;
    }

    public List<Value> values() {
        return Collections.unmodifiableList(values);
    }

    /** The amount of its value at an index from 0. */
    public Optional<Rational> amount(int index) {
        return index < values.size() ? values.get(index).amount() : Optional.empty();
    }

    public List<Reference> references() {
        return Collections.unmodifiableList(references);
    }

    /** What its first reference names, such as a system's platform or the task of an {@code after}. */
    public Optional<Entry> target() {
        return references.isEmpty() ? Optional.empty() : references.get(0).target();
    }

    public List<Entry> members() {
        return Collections.unmodifiableList(members);
    }

    /** The members with a keyword, in order. */
    public List<Entry> all(Keyword wanted) {
        return members.stream().filter(member -> member.keyword == wanted).toList();
    }

    /** The members that declare one of a kind of thing. Every kind of task counts as a task. */
    public List<Entry> all(Block kind) {
        return members.stream()
                .filter(member -> member.keyword
                        .opens()
                        .filter(block -> block == kind || (kind == Block.TASK && block.isTask()))
                        .isPresent())
                .toList();
    }

    public Optional<Entry> first(Keyword wanted) {
        for (Entry member : members) {
            if (member.keyword == wanted) {
                return Optional.of(member);
            }
        }
        return Optional.empty();
    }

    public boolean has(Keyword wanted) {
        return first(wanted).isPresent();
    }

    /** The first value of a property, such as a task's period. */
    public Optional<Value> value(Keyword property) {
        return first(property).filter(member -> !member.values.isEmpty()).map(member -> member.values.get(0));
    }

    public Optional<Rational> amount(Keyword property) {
        return value(property).flatMap(Value::amount);
    }

    /** This entry and all within it, in order. */
    public Stream<Entry> withDescendants() {
        return Stream.concat(Stream.of(this), members.stream().flatMap(Entry::withDescendants));
    }
}
