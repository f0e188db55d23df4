package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Source;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No text makes the front end throw or hang, be silent about a system that it drops, or format into something else. */
@Timeout(300)
class FuzzTest {
    private static final List<String> ODDITIES = List.of(
            "{",
            "}",
            "/*",
            "*/",
            "//",
            "\n",
            "\r",
            "-",
            ",",
            ".",
            "0",
            "1,5",
            "-1",
            "1e9",
            "µs",
            "\uD83D\uDE00",
            "\uD83D",
            "\uFFFF",
            "\u001B",
            "\"",
            "é",
            "9".repeat(120),
            "0.000000000000000000000000000001",
            "/* c */",
            "// c\n");

    @ParameterizedTest
    @ValueSource(strings = {Models.EVERYTHING, Models.APPLICATION, Models.PRODUCT, Models.REUSE, Models.MODES})
    void survivesEveryPrefixAndSuffix(String model) {
        for (int cut = 0; cut <= model.length(); cut++) {
            check(model.substring(0, cut));
            check(model.substring(cut));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {Models.EVERYTHING, Models.APPLICATION, Models.PRODUCT, Models.REUSE, Models.MODES})
    void survivesMutations(String model) {
        Random random = new Random(Long.getLong("fuzz.seed", 1));
        List<String> words = List.of(model.split("(?<=\\s)(?=\\S)"));
        for (int run = 0; run < Integer.getInteger("fuzz.runs", 3000); run++) {
            List<String> mutant = new ArrayList<>(words);
            for (int change = random.nextInt(4); change >= 0; change--) {
                int at = random.nextInt(mutant.size());
                String other = random.nextBoolean()
                        ? words.get(random.nextInt(words.size()))
                        : ODDITIES.get(random.nextInt(ODDITIES.size())) + (random.nextBoolean() ? " " : "");
                switch (random.nextInt(3)) {
                    case 0 -> mutant.remove(at);
                    case 1 -> mutant.add(at, other);
                    default -> mutant.set(at, other);
                }
            }
            check(String.join("", mutant));
        }
    }

    private static void check(String text) {
        Source source = assertDoesNotThrow(() -> Models.source(text), text);
        List<Diagnostic> diagnostics = assertDoesNotThrow(source::sanity, text);
        for (Diagnostic diagnostic : diagnostics) {
            assertTrue(diagnostic.finding().region().end() <= text.length() && diagnostic.column() > 0, text);
            assertFalse(diagnostic.toString().matches("(?s).*(null|RULE_|EOF|mismatched|\u001B).*"), diagnostic + text);
            diagnostic.finding().fixes().forEach(fix -> assertNotEquals(text, fix.applyTo(text)));
        }
        List<Specification> systems = systems(source, text);
        if (diagnostics.stream().noneMatch(diagnostic -> diagnostic.finding().isError())) {
            assertEquals(source.declarations(Keyword.SYSTEM).size(), systems.size(), text);
        }
        assertDoesNotThrow(() -> Symbol.outline(text), text);
        String formatted = HmsFormatter.format(text);
        assertEquals(text.replaceAll("\\s", ""), formatted.replaceAll("\\s", ""), text);
        if (source.resource().syntaxFindings().isEmpty()) {
            assertEquals(systems, systems(Models.source(formatted), formatted), text);
            assertEquals(formatted, HmsFormatter.format(formatted), text);
        }
    }

    private static List<Specification> systems(Source source, String text) {
        return assertDoesNotThrow(source::systems, text).stream()
                .map(CheckedSystem::specification)
                .toList();
    }
}
