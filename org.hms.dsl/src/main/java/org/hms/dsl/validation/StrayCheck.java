package org.hms.dsl.validation;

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
import org.hms.dsl.hms.ChainDecl;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.Stray;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Notations;
import org.hms.dsl.units.Unit;
import org.hms.dsl.units.Values;
import org.jspecify.annotations.Nullable;

/** Words that the language does not know. They put their neighbours in doubt, so only the first of a line counts. */
final class StrayCheck {
    private StrayCheck() {}

    /** Checks every block in an element. */
    static void checkAll(EObject element, List<Finding> findings) {
        check(EcoreUtil2.typeSelect(element.eContents(), Member.class), findings);
        element.eContents().forEach(part -> checkAll(part, findings));
    }

    /** Returns whether the members are free of strays. */
    static boolean check(List<Member> members, List<Finding> findings) {
        int reportedLine = 0;
        Member previous = null;
        for (Member member : members) {
            if (member instanceof Stray stray && stray.getText() != null) {
                int line = NodeModelUtils.getNode(stray).getStartLine();
                if (line != reportedLine && !Sanity.hasEnough(findings)) {
                    findings.add(explain(stray, previous));
                }
                reportedLine = line;
            }
            previous = member;
        }
        return reportedLine == 0;
    }

    private static Finding explain(Stray stray, @Nullable Member previous) {
        String file = NodeModelUtils.getNode(stray).getRootNode().getText();
        Region region = Region.of(stray);
        if (file.codePointAt(region.offset()) > Character.MAX_VALUE) {
            region = new Region(region.offset(), 2);
        }
        String text = file.substring(region.offset(), region.end());
        EObject owner = stray.eContainer();
        boolean isNumber = Values.digits(text) > 0 && !Character.isLetter(text.charAt(0)) && !text.startsWith("\"");
        if (previous == null && owner instanceof TaskDecl task && task.getName() != null) {
            if (Region.ofName(task).end() == region.offset() && !text.equals(":")) {
                String message = "A name cannot contain " + Words.quote(Character.toString(text.codePointAt(0))) + ".";
                return Finding.error(Codes.SYNTAX, region, message, Words.NAME_RULE);
            }
            if (isNumber && Block.of(task).phrases().contains(task.getName())) {
                String advice = "Write one before '" + task.getName() + "'.";
                return Finding.error(
                        Codes.SYNTAX, Region.ofKeyword(task), "This " + task.getKind() + " has no name.", advice);
            }
        }
        Optional<Finding> nameless = previous == null ? Optional.empty() : withoutName(previous);
        if (nameless.isPresent()) {
            return nameless.get();
        }
        if (previous == null && owner instanceof ChainDecl) {
            return Finding.error(
                    Codes.SYNTAX,
                    region,
                    "Unexpected " + Words.quote(text) + " in a chain.",
                    "Write it like this: " + Keyword.CHAIN.example());
        }
        List<Quantity> before =
                previous == null ? List.of() : EcoreUtil2.getAllContentsOfType(previous, Quantity.class);
        Quantity last = before.isEmpty() ? null : before.get(before.size() - 1);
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
    private static Optional<Finding> withoutName(Member member) {
        return References.feature(member)
                .filter(feature -> References.target(member).isEmpty()
                        && Keyword.of(References.text(member, feature), "").isPresent())
                .flatMap(feature -> Keyword.of(member))
                .map(keyword -> Finding.error(
                        Codes.SYNTAX,
                        Region.ofKeyword(member),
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

    private static Finding strayNumber(Stray stray, @Nullable Quantity last) {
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
        List<String> choices = new ArrayList<>(keywordsIn(owner));
        String expected = "Expected " + Words.or(choices) + ".";
        if (!Block.of(owner).holdsStatements()) {
            choices.addAll(keywordsIn(owner.eContainer()));
        }
        choices.replaceAll(phrase -> phrase.split(" ", 2)[0]);
        return Finding.error(Codes.SYNTAX, region, "Unknown word " + Words.quote(word) + ".", expected)
                .suggesting(word, choices);
    }

    private static List<String> keywordsIn(EObject owner) {
        return Block.of(owner).phrases();
    }
}
