package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;

/** A channel has a type that C can name, and joins periodic tasks. */
final class ChannelCheck {
    private ChannelCheck() {}

    static void check(Entry system, Findings findings) {
        List<Entry> channels = system.all(Keyword.CHANNEL);
        NameCheck.check(system, channels, "channel", findings);
        channels.stream().filter(channel -> !channel.isGarbled()).forEach(channel -> checkOne(channel, findings));
    }

    private static void checkOne(Entry channel, Findings findings) {
        MemberCheck.check(channel, findings);
        MemberCheck.require(channel, "a type", findings, Keyword.TYPE);
        MemberCheck.require(channel, "a task that writes it", findings, Keyword.WRITER);
        MemberCheck.require(channel, "a task that reads it", findings, Keyword.READER);
        for (Entry member : channel.members()) {
            if (member.keyword() == Keyword.TYPE && !member.name().matches("\\w{1," + Limits.NAME_BYTES + "}")) {
                findings.add(Finding.error(
                        Codes.BAD_CHANNEL,
                        member.origin().whole(),
                        Words.quote(member.name()) + " is no name of a C type.",
                        "Use ASCII letters, digits and '_'."));
            }
            member.target()
                    .filter(task -> task.keyword() != Keyword.TASK)
                    .ifPresent(task -> findings.add(Finding.error(
                            Codes.BAD_CHANNEL,
                            member.references().get(0).region(),
                            channel.subject() + " cannot join the "
                                    + task.block().noun() + " " + Words.clip(task.name())
                                    + ": only periodic tasks have jobs whose order is known.",
                            "Make it a periodic task.")));
        }
    }
}
