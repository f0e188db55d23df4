package org.hms.dsl.validation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Declarations;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** A modes block: its shares and changes, and what its systems must have in common. */
final class ModesCheck {
    private ModesCheck() {}

    /** What can be checked whatever the systems hold. */
    static void check(Entry modes, Declarations declared, Findings findings) {
        MemberCheck.check(modes, findings);
        List<Entry> members = modes.all(Keyword.MODE);
        if (members.isEmpty()) {
            findings.add(Finding.error(
                    Codes.EMPTY,
                    modes.origin().name(),
                    modes.subject() + " has no mode.",
                    "For example: " + Keyword.MODE.example()));
        }
        members.stream()
                .filter(mode -> mode.target().isEmpty())
                .forEach(mode -> findings.add(
                        declared.unknown(Keyword.SYSTEM, mode.references().get(0), Codes.UNKNOWN_SYSTEM)));
        List<String> names =
                members.stream().map(mode -> mode.references().get(0).name()).toList();
        for (Entry change : modes.all(Keyword.CHANGE)) {
            change.references().stream()
                    .filter(end -> !names.contains(end.name()))
                    .forEach(end -> findings.add(Finding.error(
                                    Codes.UNKNOWN_SYSTEM,
                                    end.region(),
                                    modes.subject() + " has no mode named " + Words.clip(end.name()) + ".",
                                    "Add 'mode " + Words.clip(end.name()) + "'.")
                            .suggesting(end.name(), names)));
            if (change.references()
                    .get(0)
                    .name()
                    .equals(change.references().get(1).name())) {
                findings.add(error(change, "This change leads to the mode that it starts from.", "Remove it.")
                        .with(change.origin().removal("Remove this change")));
            }
        }
        if (!findings.hasError()) {
            checkShares(modes, members, findings);
        }
    }

    private static void checkShares(Entry modes, List<Entry> members, Findings findings) {
        List<Rational> shares =
                members.stream().flatMap(mode -> mode.amount(0).stream()).toList();
        Rational sum = shares.stream().reduce(Rational.ZERO, Rational::plus);
        if (!shares.isEmpty() && (shares.size() < members.size() || !sum.equals(Rational.ONE))) {
            findings.add(Finding.error(
                    Codes.BAD_MODES,
                    modes.origin().name(),
                    shares.size() < members.size()
                            ? "Only some modes have a share."
                            : "The shares add up to " + Quantities.percent(sum) + ".",
                    "Give every mode a share, with 100 % in all, or give none."));
        }
    }

    /** For modes whose systems have no errors, and which are in that order. */
    static void compare(List<Entry> members, List<Specification> systems, Findings findings) {
        Specification first = systems.get(0);
        Entry platform = members.get(0).target().flatMap(Entry::target).orElseThrow();
        Map<String, Channel> channels = new HashMap<>();
        for (int i = 0; i < members.size(); i++) {
            Entry mode = members.get(i);
            Specification system = systems.get(i);
            String subject = "Mode " + system.name();
            if (mode.target().flatMap(Entry::target).orElseThrow() != platform) {
                findings.add(error(
                        mode,
                        subject + " is on another platform than " + first.name() + ".",
                        "One program runs on one platform."));
            }
            if (!system.tick().equals(first.tick())) {
                findings.add(error(
                        mode,
                        subject + " has a tick of " + Quantities.time(system.tick()) + ", but " + first.name()
                                + " one of " + Quantities.time(first.tick()) + ".",
                        "Give them the same: all tables run on one clock."));
            }
            system.tasks().stream()
                    .filter(task -> task.kind() != Task.Kind.PERIODIC)
                    .findFirst()
                    .ifPresent(task -> findings.add(error(
                            mode,
                            subject + " has " + task.name() + ", which is not periodic.",
                            "Make it a periodic task or an interrupt.")));
            for (Channel channel : system.parts(Channel.class)) {
                Channel earlier = channels.computeIfAbsent(channel.name(), name -> channel);
                if (!earlier.type().equals(channel.type())
                        || !earlier.writer().equals(channel.writer())
                        || earlier.logical() != channel.logical()) {
                    findings.add(error(
                            mode,
                            subject + " gives channel " + channel.name()
                                    + " another type, writer or 'logical' than an earlier mode.",
                            "Keep those in all modes, or rename the channel."));
                }
            }
        }
    }

    /** A system has one table, which is planned for the changes of one block. */
    static Finding shared(Entry mode, Entry other) {
        return error(
                mode,
                "System " + Words.clip(mode.references().get(0).name()) + " is also a mode of "
                        + Words.clip(other.name()) + ".",
                "Give one of them a system that extends it.");
    }

    private static Finding error(Entry member, String message, String advice) {
        return Finding.error(Codes.BAD_MODES, member.origin().whole(), message, advice);
    }
}
