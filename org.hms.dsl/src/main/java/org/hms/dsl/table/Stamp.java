package org.hms.dsl.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Specification;

/**
 * What every output says of its origin.
 *
 * @param version of HMS
 * @param digest of the resolved model, in hexadecimal
 */
public record Stamp(String version, String digest) {
    /** The name of the version in JSON and CSV. */
    public static final String VERSION_FIELD = "hms_version";

    /** The name of the digest in JSON and CSV. */
    public static final String DIGEST_FIELD = "model_digest";

    private static final int DIGEST_BYTES = 8;

    /** The version of this release, as the build wrote it down. */
    public static String release() {
        try (InputStream in = Objects.requireNonNull(Stamp.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Stamp of(Specification system) {
        return over(CanonicalText.of(system));
    }

    /** It is that of each mode's table too, since those are planned together. */
    public static Stamp of(Modes modes) {
        return over(CanonicalText.of(modes));
    }

    public static Stamp of(Platform platform) {
        return over(CanonicalText.of(platform));
    }

    /** For an output that shows several models. If they are all one, it is that one's. */
    public static Stamp ofAll(Stream<Stamp> stamps) {
        List<Stamp> distinct = stamps.distinct().toList();
        return distinct.size() == 1
                ? distinct.get(0)
                : over(distinct.stream().map(Stamp::digest).sorted().collect(Collectors.joining(" ")));
    }

    private static Stamp over(String text) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return new Stamp(release(), HexFormat.of().formatHex(hash, 0, DIGEST_BYTES));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256", e);
        }
    }

    @Override
    public String toString() {
        return "HMS " + version + ", model " + digest;
    }
}
