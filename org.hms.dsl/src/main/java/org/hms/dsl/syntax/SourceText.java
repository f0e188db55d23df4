package org.hms.dsl.syntax;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/**
 * A text file as people save it: UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-16 without one, or else
 * Windows-1252 if it is not valid UTF-8.
 *
 * @param text without the byte-order mark
 */
public record SourceText(String text, Charset charset, boolean byteOrderMark) {
    private static final String MARK = "\uFEFF";
    private static final int SAMPLE = 4096;

    /** Reads at most {@code limit} bytes; empty if the stream has more. */
    public static Optional<SourceText> read(InputStream in, int limit) throws IOException {
        byte[] bytes = in.readNBytes(limit + 1);
        return bytes.length > limit ? Optional.empty() : Optional.of(decode(bytes));
    }

    public static SourceText decode(byte[] bytes) {
        Charset charset = unicodeForm(bytes);
        String text = new String(bytes, charset);
        if (charset == StandardCharsets.UTF_8 && !startsWith(bytes, 0xEF, 0xBB, 0xBF) && !isUtf8(bytes, text)) {
            Charset legacy = Charset.forName("windows-1252");
            return new SourceText(new String(bytes, legacy), legacy, false);
        }
        // Java's UTF-32 decoders drop the mark themselves.
        boolean marked = text.startsWith(MARK);
        return new SourceText(
                marked ? text.substring(1) : text,
                charset,
                marked || charset.name().startsWith("UTF-32"));
    }

    /** The form of Unicode that a file's first bytes show; UTF-8 if they show none. */
    public static Charset unicodeForm(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        }
        if (startsWith(bytes, 0xFF, 0xFE) || isMostlyZero(bytes, 1)) {
            return StandardCharsets.UTF_16LE;
        }
        return startsWith(bytes, 0xFE, 0xFF) || isMostlyZero(bytes, 0)
                ? StandardCharsets.UTF_16BE
                : StandardCharsets.UTF_8;
    }

    /** Another text, encoded as this one was. */
    public byte[] encode(String other) {
        return (byteOrderMark ? MARK + other : other).getBytes(charset);
    }

    private static boolean isUtf8(byte[] bytes, String decoded) {
        return decoded.indexOf('\uFFFD') < 0 || Arrays.equals(bytes, decoded.getBytes(StandardCharsets.UTF_8));
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
                return false;
            }
        }
        return true;
    }

    /** Every other byte of ASCII text in UTF-16 is zero. */
    private static boolean isMostlyZero(byte[] bytes, int first) {
        int length = Math.min(bytes.length, SAMPLE);
        int zeros = 0;
        for (int i = first; i < length; i += 2) {
            zeros += bytes[i] == 0 ? 1 : 0;
        }
        return zeros > length / 8;
    }
}
