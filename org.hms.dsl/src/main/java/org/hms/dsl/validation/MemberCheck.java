package org.hms.dsl.validation;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.syntax.Keyword;

/** What holds for the members of any block: each is given once, and none is an unresolved point. */
final class MemberCheck {
    private static final int LONGEST_TEXT = 1000;

    private MemberCheck() {}

    static void check(Entry owner, Findings findings) {
        Set<String> given = new HashSet<>();
        for (Entry member : owner.members()) {
            Keyword keyword = member.keyword();
            if (keyword == Keyword.UNRESOLVED) {
                findings.add(unresolved(member));
            }
            if (keyword.repeats() == Keyword.Repeats.FREELY) {
                continue;
            }
            String phrase = phraseOf(member);
            String earlier = given.add(phrase)
                    ? keyword.alternative()
                            .map(Keyword::phrase)
                            .filter(given::contains)
                            .orElse(null)
                    : phrase;
            if (earlier != null) {
                findings.add(repeated(member, owner.subject(), earlier, phrase));
            }
        }
    }

    private static Finding unresolved(Entry point) {
        return Finding.error(
                        Codes.UNRESOLVED,
                        point.origin().whole(),
                        point.name().isEmpty()
                                ? "Something is unresolved here."
                                : Words.clip(point.name(), LONGEST_TEXT),
                        "Put it into the model, or make sure that no table can break it. Then delete this line.")
                .with(point.origin().removal("Delete this line: it is dealt with"));
    }

    private static Finding repeated(Entry member, String owner, String earlier, String phrase) {
        String message = earlier.equals(phrase)
                ? owner + " has " + Words.quote(phrase) + " twice."
                : owner + " has both '" + earlier + "' and '" + phrase + "', which set the same thing.";
        // These have no values that could disagree.
        Finding finding = member.keyword().repeats() == Keyword.Repeats.PER_TARGET
                        && member.values().isEmpty()
                        && member.keyword() != Keyword.MODE
                ? Finding.warning(Codes.REDUNDANT_RULE, member.origin().whole(), message, "Remove one of them.")
                : Finding.error(Codes.REPEATED_PROPERTY, member.origin().keyword(), message, "Remove one of them.");
        return finding.with(member.origin().removal("Remove this " + Words.quote(phrase)));
    }

    /** An error unless the owner has one of the keywords. */
    static void require(Entry owner, String wanted, Findings findings, Keyword... anyOf) {
        if (Arrays.stream(anyOf).noneMatch(owner::has)) {
            findings.add(Finding.error(
                    Codes.MISSING_PROPERTY,
                    owner.origin().name(),
                    owner.subject() + " needs " + wanted + ".",
                    "For example: " + anyOf[0].example()));
        }
    }

    /** An error if there are more members of a kind than a limit allows. */
    static boolean withinLimit(Entry owner, List<Entry> members, int limit, String noun, Findings findings) {
        if (members.size() > limit) {
            String message = owner.subject() + " has " + Words.count(members.size(), noun) + "; the limit is "
                    + Words.count(limit) + ".";
            findings.add(Finding.error(Codes.LIMIT, owner.origin().name(), message, "Merge or remove some."));
        }
        return members.size() <= limit;
    }

    /** The words of a member that may stand only once. */
    private static String phraseOf(Entry member) {
        Keyword keyword = member.keyword();
        if (keyword.repeats() == Keyword.Repeats.NEVER) {
            return keyword.phrase();
        }
        String target = member.references().get(0).name();
        if (keyword == Keyword.MODE || keyword == Keyword.CHANGE) {
            return keyword.phrase() + " "
                    + member.references().stream().map(Reference::name).collect(Collectors.joining(" -> "));
        }
        if (keyword != Keyword.AFTER) {
            return keyword.phrase() + (member.values().isEmpty() ? " " : " ... on ") + target;
        }
        return "after " + target + (member.values().isEmpty() ? "" : " waits")
                + (member.references().size() > 1
                        ? " ... for " + member.references().get(1).name()
                        : "");
    }
}
