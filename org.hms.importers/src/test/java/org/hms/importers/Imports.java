package org.hms.importers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.formatting.HmsFormatter;

/** Runs imports on files in memory. */
final class Imports {
    private Imports() {}

    static Source file(String name, String text) {
        return new Source(name, text.getBytes(StandardCharsets.UTF_8));
    }

    /** The options are written as on the command line. */
    static ImportResult run(String options, Source... files) throws ImportException {
        Map<ImportOption, String> values = new EnumMap<>(ImportOption.class);
        List<String> words = List.of(options.split(" "));
        for (ImportOption option : ImportOption.values()) {
            if (words.contains(option.flag())) {
                values.put(option, words.get(words.indexOf(option.flag()) + 1));
            }
        }
        ImportResult result = Importer.read(List.of(files), new Options(values)).finish(List.of(files));
        assertEquals(HmsFormatter.format(result.text()), result.text());
        String comments = result.text().replaceAll("\\s*//", "").replaceAll("\\s+", " ");
        result.warnings()
                .forEach(warning -> assertTrue(
                        comments.contains(
                                warning.message().replaceAll("\\s*//", "").replaceAll("\\s+", " ")),
                        warning::message));
        return result;
    }

    /** The model's lines that start with one of these keywords, without comments and alignment. */
    static List<String> lines(ImportResult result, String... keywords) {
        return result.text()
                .lines()
                .map(line -> line.replaceFirst("//.*", "").strip().replaceAll(" +", " "))
                .filter(line -> Arrays.asList(keywords).contains(line.split(" ")[0]))
                .toList();
    }

    static List<String> tasks(ImportResult result) {
        return lines(result, "task", "job", "sporadic");
    }

    static void assertWarns(ImportResult result, String piece) {
        assertTrue(
                result.warnings().stream().anyMatch(warning -> warning.message().contains(piece)),
                () -> piece + " in " + result.warnings());
    }

    static ImportException assertRefused(String piece, String options, Source... files) {
        ImportException refusal = assertThrows(ImportException.class, () -> run(options, files));
        assertTrue(refusal.getMessage().contains(piece), refusal::getMessage);
        return refusal;
    }
}
