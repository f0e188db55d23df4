package org.hms.dsl.resolved;

import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Expression;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.units.Dimension;

/** Works out constants, each once. */
final class Constants {
    /** Looking for the nearest of thousands of names takes time, which is spent on the first only. */
    private static final int MOST_ADVISED = 100;

    private final Declarations declarations;
    private final Overrides overrides;
    private final Memo<Known> known = new Memo<>();
    private int advised;

    /** @param depth the length of the longest line of constants, each using the next, that it starts */
    record Known(Entry entry, Optional<Amount> amount, Findings findings, int depth) {}

    Constants(Declarations declarations, Overrides overrides) {
        this.declarations = declarations;
        this.overrides = overrides;
    }

    /** Links a reference that is written in a file, and gives its value. Where there is none, there is an error. */
    Optional<Amount> valueOf(Reference reference, HmsResource from, Findings findings) {
        String name = Words.clip(reference.name());
        Statement declaration =
                declarations.find(Keyword.CONST, reference.name(), from).orElse(null);
        if (declaration == null) {
            findings.add(
                    advised++ < MOST_ADVISED
                            ? declarations.unknown(Keyword.CONST, reference, Codes.UNKNOWN_CONSTANT)
                            : Finding.error(
                                    Codes.UNKNOWN_CONSTANT,
                                    reference.region(),
                                    "There is no one constant named " + name + ".",
                                    "Declare it once."));
        } else if (known.isOpen(declaration)) {
            findings.add(Finding.error(
                    Codes.CIRCULAR,
                    reference.region(),
                    "Constant " + name + " depends on itself: " + known.circle(declaration) + ".",
                    "Give one of them a value of its own."));
        } else if (known.depth() > Limits.NESTING && known.ifKnown(declaration).isEmpty()) {
            findings.add(tooDeep(reference.region()));
        } else {
            Known constant = of(declaration);
            reference.link(constant.entry());
            if (constant.amount().isPresent()) {
                return constant.amount();
            }
            findings.add(Finding.error(
                    Codes.BROKEN_CONSTANT,
                    reference.region(),
                    "Constant " + name + " has errors.",
                    "Mend them in "
                            + Declarations.files(List.of(constant.entry().origin())) + "."));
        }
        return Optional.empty();
    }

    Known of(Statement declaration) {
        return known.of(declaration, this::workOut);
    }

    private Known workOut(Statement declaration) {
        Entry entry = new Entry(Keyword.CONST, Written.nameOf(declaration), new Origin(declaration), null);
        Findings findings = new Findings();
        entry.damaged = HmsResource.damageAt(declaration).isPresent();
        if (entry.damaged) {
            return new Known(entry, Optional.empty(), findings, 1);
        }
        Expression written = declaration.getValues().get(0);
        Arithmetic arithmetic = new Arithmetic(this, entry.origin(), findings);
        Optional<Amount> amount = arithmetic.of(written).flatMap(declared -> overridden(entry, declared, findings));
        int depth = 1
                + arithmetic.used.stream()
                        .flatMap(used -> declarations
                                .find(Keyword.CONST, used.name(), entry.origin().file())
                                .stream())
                        .flatMap(used -> known.ifKnown(used).stream())
                        .mapToInt(Known::depth)
                        .max()
                        .orElse(0);
        if (depth > Limits.NESTING && amount.isPresent()) {
            findings.add(tooDeep(entry.origin().name()));
        }
        amount = amount.filter(value -> !findings.hasError() && declarations.isUnique(entry));
        entry.values.add(Values.value(
                written,
                amount,
                amount.flatMap(Amount::dimension).orElse(Dimension.FACTOR),
                arithmetic,
                entry.origin()));
        return new Known(entry, amount, findings, depth);
    }

    /** An override has no text in the files, so its errors stand at the constant's name. */
    private Optional<Amount> overridden(Entry constant, Amount declared, Findings findings) {
        HmsResource override = overrides.constants().get(constant.name());
        if (override == null) {
            return Optional.of(declared);
        }
        Statement statement = override.declarations().get(0);
        Findings own = new Findings();
        Optional<Amount> amount = new Arithmetic(this, new Origin(statement), own)
                .of(statement.getValues().get(0));
        String option = "--set " + Words.clip(constant.name());
        Region region = constant.origin().name();
        own.list()
                .forEach(finding -> findings.add(Finding.error(
                        finding.code(), region, option + " has an error. " + finding.message(), finding.advice())));
        amount.filter(value -> !value.isLike(declared) || value.isShare() != declared.isShare())
                .ifPresent(value -> findings.add(Finding.error(
                        Codes.WRONG_UNIT,
                        region,
                        option + " gives " + value.noun() + ", but the constant is " + declared.noun() + ".",
                        "Write it like this: " + declared.text())));
        return amount;
    }

    private static Finding tooDeep(Region region) {
        return Finding.error(
                Codes.LIMIT,
                region,
                "Constants use each other over the limit of " + Limits.NESTING + " deep.",
                "Give one of them a value of its own.");
    }
}
