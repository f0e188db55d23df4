package org.hms.dsl.validation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.emf.ecore.EObject;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.OnlyOn;
import org.hms.dsl.hms.RangeDecl;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.hms.SharedClock;
import org.hms.dsl.hms.Takes;
import org.hms.dsl.scoping.References;
import org.hms.dsl.units.Property;
import org.jspecify.annotations.Nullable;

/** What holds for the properties of clusters, systems and tasks alike: each has a valid value and is given once. */
final class MemberCheck {
    private MemberCheck() {}

    /** The owner is the start of a sentence, such as "Task imu". */
    static void check(List<Member> members, String owner, List<Finding> findings) {
        Map<String, String> given = new HashMap<>();
        for (Member member : members) {
            if (Sanity.hasEnough(findings)) {
                return;
            }
            QuantityCheck.checkAll(member, findings);
            if (member instanceof Setting setting && setting.getValue() == null) {
                findings.add(missingValue(Property.of(setting), Region.of(setting)));
            }
            String phrase = phraseOf(member);
            String earlier = phrase == null ? null : given.putIfAbsent(meaningOf(phrase), phrase);
            if (phrase != null && earlier != null) {
                String message = earlier.equals(phrase)
                        ? owner + " has " + Words.quote(phrase) + " twice."
                        : owner + " has both '" + earlier + "' and '" + phrase + "', which set the same thing.";
                findings.add(
                        Finding.error(Codes.REPEATED_PROPERTY, Region.ofKeyword(member), message, "Remove one of them.")
                                .with(Fix.remove("Remove this " + Words.quote(phrase), Removal.of(member))));
            }
        }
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

    /** The words of a member that may stand only once; null for one that may repeat. */
    private static @Nullable String phraseOf(Member member) {
        if (member instanceof Setting setting) {
            return setting.getKey();
        }
        if (member instanceof Takes takes) {
            return "takes ... on " + References.text(takes, HmsPackage.Literals.TAKES__CLUSTER);
        }
        if (member instanceof OnlyOn) {
            return "only on";
        }
        if (member instanceof RangeDecl) {
            return "range";
        }
        return member instanceof SharedClock ? "clock shared" : null;
    }

    private static String meaningOf(String phrase) {
        return switch (phrase) {
            case "cycles" -> "wcet";
            case "rate" -> "period";
            default -> phrase;
        };
    }
}
