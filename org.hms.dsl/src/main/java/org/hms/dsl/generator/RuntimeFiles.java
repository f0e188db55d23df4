package org.hms.dsl.generator;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;

/**
 * The files of the {@code runtime} folder, which are the same for every table. Each copy ends in a checksum, by which a
 * later run tells one that it may replace or remove from one that the user has made their own.
 */
final class RuntimeFiles {
    static final List<String> DISPATCHER = List.of("dispatcher/hms_dispatch.c", "dispatcher/hms_dispatch.h");

    static final List<String> CHANNELS = List.of("dispatcher/hms_channels.c", "dispatcher/hms_channels.h");

    private static final String SEAL = "/* Written by HMS. This checksum tells it whether the file has been edited: ";
    private static final int LONGEST = 1 << 20;

    private RuntimeFiles() {}

    /** Takes a path within the runtime folder. */
    static Artifact copy(String path) {
        return new Artifact(name(path), out -> {
            try (InputStream in = Objects.requireNonNull(
                    RuntimeFiles.class.getResourceAsStream("/org/hms/dsl/runtime/" + path), path)) {
                out.write(sealed(new String(in.readAllBytes(), StandardCharsets.UTF_8) + "\n"));
            }
        });
    }

    static String name(String path) {
        return path.substring(path.indexOf('/') + 1);
    }

    /** Whether the file is a copy from this release or another, unchanged but for its line ends. */
    static boolean isUnedited(Path file) throws IOException {
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) || Files.size(file) > LONGEST) {
            return false;
        }
        String text = CTable.unixLines(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
        int seal = text.lastIndexOf(SEAL);
        return seal >= 0 && text.equals(sealed(text.substring(0, seal)));
    }

    private static String sealed(String text) {
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(StandardCharsets.UTF_8));
        return text + SEAL + Long.toHexString(crc.getValue()) + " */\n";
    }
}
