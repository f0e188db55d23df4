package org.hms.dsl.resolved;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Constant;
import org.hms.dsl.hms.Expression;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Notations;
import org.hms.dsl.units.Unit;
import org.jspecify.annotations.Nullable;

/** Words that the language does not know. They put their neighbours in doubt, so only the first of a line counts. */
final class Strays {
    private static final int MOST_REPORTED = 1000;

    private Strays() {}

    /** The errors for the strays among a statement's own members. */
    static List<Finding> in(Statement owner) {
        // After a syntax error, members may stand under a word that opens no block.
        if (Keyword.of(owner).flatMap(Keyword::opens).isEmpty()) {
            return List.of();
        }
        List<Finding> findings = new ArrayList<>();
        int reportedLine = 0;
        Statement previous = null;
        for (Statement member : owner.getMembers()) {
            if (member.getKey() == null && member.getText() != null && findings.size() < MOST_REPORTED) {
                int line = NodeModelUtils.getNode(member).getStartLine();
                if (line != reportedLine) {
                    findings.add(explain(member, previous));
                }
                reportedLine = line;
            }
            previous = member;
        }
        return findings;
    }

    private static Finding explain(Statement stray, @Nullable Statement previous) {
        String file = new Origin(stray).file().text();
        Region region = Region.of(stray);
        if (file.codePointAt(region.offset()) > Character.MAX_VALUE) {
            region = new Region(region.offset(), 2);
        }
        String text = file.substring(region.offset(), region.end());
        Statement owner = (Statement) stray.eContainer();
        Origin origin = new Origin(owner);
        boolean isNumber = Literals.digits(text) > 0 && !Character.isLetter(text.charAt(0)) && !text.startsWith("\"");
        if (previous == null && blockOf(owner).isTask() && owner.getName() != null) {
            if (origin.name().end() == region.offset() && !text.equals(":")) {
                String message = "A name cannot contain " + Words.quote(Character.toString(text.codePointAt(0))) + ".";
                return Finding.error(Codes.SYNTAX, region, message, Words.NAME_RULE);
            }
            if (isNumber && blockOf(owner).phrases().contains(owner.getName())) {
                String advice = "Write one before '" + owner.getName() + "'.";
                return Finding.error(
                        Codes.SYNTAX, origin.keyword(), "This " + owner.getKey() + " has no name.", advice);
            }
        }
        Optional<Finding> nameless = previous == null || !isNumber ? Optional.empty() : withoutName(previous);
        if (nameless.isPresent()) {
            return nameless.get();
        }
        if (previous == null && blockOf(owner) == Block.CHAIN) {
            return Finding.error(
                    Codes.SYNTAX,
                    region,
                    "Unexpected " + Words.quote(text) + " in a chain.",
                    "Write it like this: " + Keyword.CHAIN.example());
        }
        List<Expression> before =
                previous == null ? List.of() : EcoreUtil2.getAllContentsOfType(previous, Expression.class);
        Expression operand = before.isEmpty() ? null : before.get(before.size() - 1);
        if (isNumber
                && operand instanceof Constant word
                && Words.closest(String.valueOf(word.getName()), firstWords(owner))
                        .isPresent()) {
            // In "level 1 GHz 1 W idel 70 mW" the parser took the misspelt keyword for a constant.
            return unknownWord(word.getName(), Region.of(word), owner);
        }
        Quantity last = operand instanceof Quantity literal ? literal : null;
        Optional<Finding> notation = last == null
                ? Optional.empty()
                : Notations.at(file, Region.of(last).offset());
        if (notation.isPresent()) {
            return notation.get();
        }
        if (isNumber) {
            return strayNumber(stray, last);
        }
        if (Character.isLetter(text.charAt(0))) {
            return unknownWord(text, region, owner);
        }
        return strayCharacter(text, region);
    }

    /** In "after period 5 ms" the parser took the next keyword for the missing name. */
    private static Optional<Finding> withoutName(Statement member) {
        boolean tookAKeyword = member.getName() == null
                && member.getTargets().stream()
                        .anyMatch(target ->
                                Keyword.of(String.valueOf(target.getName()), "").isPresent());
        return Keyword.of(member)
                .filter(keyword -> tookAKeyword)
                .map(keyword -> Finding.error(
                        Codes.SYNTAX,
                        new Origin(member).keyword(),
                        Words.quote(keyword.phrase()) + " needs a name.",
                        "Write it like this: " + keyword.example()));
    }

    /** Only punctuation is offered for removal: without its sign or its stroke, a number would be another. */
    private static Finding strayCharacter(String text, Region region) {
        String message = "Unexpected " + Words.quote(text) + ".";
        if (text.equals("#")) {
            return Finding.error(Codes.SYNTAX, region, message, "A comment starts with '//'.")
                    .with(Fix.change(region, "//"));
        }
        if (",;:=".contains(text) || Words.isInvisible(text.codePointAt(0))) {
            return Finding.error(
                            Codes.SYNTAX, region, message, "Only spaces and line breaks separate words and values.")
                    .with(Fix.remove("Remove " + Words.quote(text), region));
        }
        return Finding.error(
                Codes.SYNTAX, region, message, "A value is a plain decimal and its unit. A comment starts with '//'.");
    }

    private static Finding strayNumber(Statement stray, @Nullable Quantity last) {
        if (last != null
                && last.getUnit() != null
                && Unit.ignoringCase(last.getUnit()).isEmpty()) {
            // In "cores 2 idel 70 mW" the parser took the misspelt keyword for a unit.
            return unknownWord(last.getUnit(), Region.of(last, HmsPackage.Literals.QUANTITY__UNIT), stray.eContainer());
        }
        return Finding.error(
                Codes.SYNTAX,
                Region.of(stray),
                "The number " + Words.clip(stray.getText()) + " belongs to no property.",
                last != null && last.getUnit() == null
                        ? "Write a number without spaces in it."
                        : "Write " + Words.or(keywordsIn(stray.eContainer())) + " before it, or remove it.");
    }

    private static Finding unknownWord(String word, Region region, EObject owner) {
        return Finding.error(
                        Codes.SYNTAX,
                        region,
                        "Unknown word " + Words.quote(word) + ".",
                        "Expected " + Words.or(keywordsIn(owner)) + ".")
                .suggesting(word, firstWords(owner));
    }

    /** Of the keywords that may come next: a block's own, and those that end it. */
    private static List<String> firstWords(EObject owner) {
        List<String> choices = new ArrayList<>(keywordsIn(owner));
        if (!blockOf(owner).holdsStatements()) {
            choices.addAll(keywordsIn(owner.eContainer()));
        }
        choices.replaceAll(phrase -> phrase.split(" ", 2)[0]);
        return choices;
    }

    private static List<String> keywordsIn(EObject owner) {
        return blockOf(owner).phrases();
    }

    private static Block blockOf(EObject owner) {
        return Keyword.of((Statement) owner).flatMap(Keyword::opens).orElseThrow();
    }
}
