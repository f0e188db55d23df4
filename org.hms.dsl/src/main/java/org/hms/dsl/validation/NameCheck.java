package org.hms.dsl.validation;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Limits;

/** Names that are too long, or are given twice. */
final class NameCheck {
    private NameCheck() {}

    /** Checks the names of one kind of member, and reports every one after the first of its name. */
    static void check(Entry owner, List<Entry> members, String kind, Findings findings) {
        Set<String> seen = new HashSet<>();
        for (Entry member : members) {
            length(member, findings);
            if (!seen.add(member.name())) {
                findings.add(duplicate(member, owner.subject(), kind));
            }
        }
    }

    static void length(Entry entry, Findings findings) {
        if (entry.name().getBytes(StandardCharsets.UTF_8).length > Limits.NAME_BYTES) {
            findings.add(Finding.error(
                    Codes.LIMIT,
                    entry.origin().name(),
                    "This name is longer than the limit of " + Limits.NAME_BYTES + " bytes.",
                    "Shorten it."));
        }
    }

    static Finding duplicate(Entry entry, String owner, String kind) {
        return Finding.error(
                Codes.DUPLICATE_NAME,
                entry.origin().name(),
                owner + " already has a " + kind + " named " + Words.clip(entry.name()) + ".",
                "Rename or remove one of them.");
    }
}
