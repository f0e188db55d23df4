package org.hms.dsl.ide;

import java.util.List;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Declarations;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Value;
import org.hms.dsl.syntax.Keyword;

/** What a hover says of values that are not written out: what they come to, and where they come from. */
final class Provenance {
    private Provenance() {}

    static List<String> ofConstant(Entry constant) {
        Value value = constant.values().get(0);
        return List.of(
                value.form() == Value.Form.LITERAL ? value.text() : of(value),
                "Declared in " + Declarations.files(List.of(constant.origin())));
    }

    /** Such as "SAMPLE / 10 = 10 Hz". */
    static String of(Value value) {
        return Words.clip(value.origin().text()) + " = " + value.text();
    }

    /** A line for each property that is worked out, or that comes from another system. */
    static Stream<String> ofMembers(Entry owner) {
        return owner.members().stream()
                .filter(member -> member.name().isEmpty() && member.keyword() != Keyword.LEVEL)
                .filter(member ->
                        member.origin().isInherited() || !workedOut(member).isEmpty())
                .map(member -> Words.clip(member.origin().text())
                        + workedOut(member)
                        + (member.origin().isInherited()
                                ? ", from " + member.origin().writtenIn()
                                : ""));
    }

    private static String workedOut(Entry member) {
        List<String> results = member.values().stream()
                .filter(value -> value.form() != Value.Form.LITERAL)
                .map(Value::text)
                .toList();
        return results.isEmpty() ? "" : " (" + String.join(", ", results) + ")";
    }
}
