package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Random;
import org.hms.dsl.Source;
import org.hms.dsl.Workspace;
import org.hms.dsl.syntax.SourceText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as editors and word processors save them give the same system as the clean file. */
class SavedFilesTest {
    private static final String CLEAN = "// Régulateur\n" + Models.system("task contrôle wcet 130 us period 10 ms");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void readsEachEncoding(String charset, boolean mark) throws IOException {
        byte[] bytes = ((mark ? "\uFEFF" : "") + CLEAN.replace(" us", " µs")).getBytes(charset);
        assertEquals(Models.lower(CLEAN), read(bytes).systems().get(0).system());
        SourceText saved = SourceText.decode(bytes);
        assertArrayEquals(bytes, saved.encode(saved.text()));
    }

    @Test
    void readsEachSpelling() {
        for (String text : List.of(
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace(" ", "\u00A0"),
                CLEAN.replace(" ", "\u202F"),
                CLEAN.replace(" ", "\t"),
                CLEAN.replace(" us", "\u00B5s"),
                CLEAN.replace(" us", " \u03BCs"),
                CLEAN + "\u001A",
                CLEAN + "// no line end",
                Normalizer.normalize(CLEAN, Normalizer.Form.NFD))) {
            assertEquals(Models.lower(CLEAN), Models.lower(text), text);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void countsLinesAndColumnsPastTheMark(String lineEnd) throws IOException {
        String text = "\uFEFF" + CLEAN.replace("10 ms", "10").replace("\n", lineEnd);
        assertEquals(
                "saved.hms:7:34",
                read(text.getBytes(StandardCharsets.UTF_8)).sanity().get(0).place());
    }

    @Test
    void refusesABinaryFileInOneLine() throws IOException {
        byte[] bytes = new byte[5000];
        new Random(1).nextBytes(bytes);
        assertEquals(
                List.of("This is not a text file."),
                read(bytes).sanity().stream().map(d -> d.finding().message()).toList());
    }

    private Source read(byte[] bytes) throws IOException {
        return new Workspace().read(Files.write(folder.resolve("saved.hms"), bytes), "saved.hms");
    }
}
