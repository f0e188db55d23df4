package org.hms.dsl.validation;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.emf.ecore.EObject;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.After;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.hms.Uses;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.Form;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Property;

/** What holds for the properties of clusters, systems and tasks alike: each has a valid value and is given once. */
final class MemberCheck {
    private MemberCheck() {}

    /** The owner is the start of a sentence, such as "Task imu". */
    static void check(List<Member> members, String owner, List<Finding> findings) {
        Set<String> given = new HashSet<>();
        for (Member member : members) {
            if (Sanity.hasEnough(findings)) {
                return;
            }
            QuantityCheck.checkAll(member, findings);
            if (member instanceof Setting setting && setting.getValue() == null) {
                findings.add(missingValue(Property.of(setting), Region.of(setting)));
            }
            Keyword keyword = Keyword.of(member).orElse(null);
            if (keyword == null || keyword.repeats() == Keyword.Repeats.FREELY) {
                continue;
            }
            String phrase = phraseOf(keyword, member);
            String earlier = given.add(phrase)
                    ? keyword.alternative()
                            .map(Keyword::phrase)
                            .filter(given::contains)
                            .orElse(null)
                    : phrase;
            if (earlier != null) {
                findings.add(repeated(member, owner, earlier, phrase));
            }
        }
    }

    private static Finding repeated(Member member, String owner, String earlier, String phrase) {
        String message = earlier.equals(phrase)
                ? owner + " has " + Words.quote(phrase) + " twice."
                : owner + " has both '" + earlier + "' and '" + phrase + "', which set the same thing.";
        // These two have no values that could disagree.
        Finding finding = member instanceof After || member instanceof Uses
                ? Finding.warning(Codes.REDUNDANT_RULE, Region.of(member), message, "Remove one of them.")
                : Finding.error(Codes.REPEATED_PROPERTY, Region.ofKeyword(member), message, "Remove one of them.");
        return finding.with(Fix.remove("Remove this " + Words.quote(phrase), Edits.removal(member)));
    }

    static Finding missingValue(Property property, Region region) {
        return Finding.error(
                Codes.MISSING_VALUE,
                region,
                property.subject() + " is missing.",
                "Add a value such as " + property.example() + ".");
    }

    static Finding missingProperty(EObject element, String owner, String wanted, String example) {
        return Finding.error(
                Codes.MISSING_PROPERTY,
                Region.ofName(element),
                owner + " needs " + wanted + ".",
                "For example: " + example);
    }

    /** An error if there are more things than a limit allows. */
    static boolean withinLimit(
            EObject element, String owner, int count, int limit, String noun, List<Finding> findings) {
        if (count > limit) {
            String message = owner + " has " + Words.count(count, noun) + "; the limit is " + Words.count(limit) + ".";
            findings.add(Finding.error(Codes.LIMIT, Region.ofName(element), message, "Merge or remove some."));
        }
        return count <= limit;
    }

    /** The words of a member that may stand only once. */
    private static String phraseOf(Keyword keyword, Member member) {
        if (keyword.repeats() == Keyword.Repeats.NEVER) {
            return keyword.phrase();
        }
        String joint = keyword.form().parts().contains(Form.NUMBER) ? " ... on " : " ";
        return keyword.phrase()
                + joint
                + References.text(member, References.feature(member).orElseThrow());
    }
}
