package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatTest {
    private static final String MESSY = "// é\r\nsystem S on Elsewhere{task a wcet 1ms period 4ms}";
    private static final String TIDY = "// é\r\nsystem S on Elsewhere {\r\n    task a wcet 1 ms period 4 ms\r\n}\r\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
    void checksThenRewritesInTheFilesOwnEncoding(String charset) throws IOException {
        Path file = Files.write(folder.resolve("a.hms"), MESSY.getBytes(charset));
        Call.of("format", "--check", folder).exits(1).prints("would reformat " + file);
        assertArrayEquals(MESSY.getBytes(charset), Files.readAllBytes(file));
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        Call.of("format", link).exits(0);
        assertArrayEquals(TIDY.getBytes(charset), Files.readAllBytes(file));
        assertEquals(new Call(0, "", ""), Call.of("format", "--check", file));
    }

    @Test
    void leavesAFileWithASyntaxErrorAlone() throws IOException {
        Path file = Files.writeString(folder.resolve("a.hms"), MESSY.replace("period", "peroid"));
        Call.of("format", file).exits(1).reports("[syntax]");
        assertEquals(MESSY.replace("period", "peroid"), Files.readString(file));
    }

    @Test
    void refusesAFileThatIsReadOnlyOrHasAHardLink() throws IOException {
        Path file = Files.writeString(folder.resolve("a.hms"), MESSY);
        Path link = Files.createLink(folder.resolve("link"), file);
        Call.of("format", file).exits(1).reports("hard link");
        Files.delete(link);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
        Call.of("format", file).exits(1).reports("read-only");
        assertEquals(MESSY, Files.readString(file));
    }

    @Test
    void keepsTheOwnerAndPermissions() throws IOException {
        Path file = Files.writeString(folder.resolve("a.hms"), MESSY);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-rw----"));
        if (Files.getAttribute(file, "unix:uid").equals(0)) {
            Files.setAttribute(file, "unix:uid", 1234);
            Files.setAttribute(file, "unix:gid", 2345);
        }
        Map<String, Object> before = Files.readAttributes(file, "unix:uid,gid,mode");
        Call.of("format", file).exits(0);
        assertEquals(TIDY, Files.readString(file));
        assertEquals(before, Files.readAttributes(file, "unix:uid,gid,mode"));
    }
}
