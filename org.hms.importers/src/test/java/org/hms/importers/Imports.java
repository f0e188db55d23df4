package org.hms.importers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.Workspace;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Source;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Analysis;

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
        ImportResult result = Importer.read(List.of(files), new Options(values));
        assertEquals(HmsFormatter.format(result.text()), result.text());
        String comments =
                result.text().replace('"', '\'').replaceAll("\\s*//", "").replaceAll("\\s+", " ");
        result.warnings()
                .forEach(warning -> assertTrue(
                        comments.contains(warning.message()
                                .replace('"', '\'')
                                .replaceAll("\\s*//", "")
                                .replaceAll("\\s+", " ")),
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
        return lines(result, "task", "job", "sporadic", "interrupt");
    }

    /** One of the files beside the tests. */
    static Source fault(String name) throws IOException {
        try (InputStream in = Imports.class.getResourceAsStream(name)) {
            return new Source(name, in.readAllBytes());
        }
    }

    /** Whether the one system fits. */
    static Analysis.Verdict verdict(ImportResult result) {
        var specification = new Workspace()
                .add("imported.hms", result.text())
                .systems()
                .get(0)
                .specification();
        return Scheduler.settle(specification, () -> false).verdict();
    }

    /** The model has such a line, and so gives no system to schedule. */
    static void assertUnresolved(ImportResult result, String piece) {
        assertTrue(lines(result, "unresolved").stream().anyMatch(line -> line.contains(piece)), result::text);
        assertEquals(
                List.of(), new Workspace().add("imported.hms", result.text()).systems());
    }

    static void assertResolved(ImportResult result) {
        assertEquals(List.of(), lines(result, "unresolved"));
    }

    static void assertSilentOn(ImportResult result, String piece) {
        assertFalse(
                result.warnings().stream().anyMatch(warning -> warning.message().contains(piece)),
                result.warnings()::toString);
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
