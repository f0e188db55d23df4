package org.hms.dsl.syntax;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Optional;

/**
 * A text file as people save it: in UTF-8, UTF-16 or UTF-32, or else in Windows-1252.
 *
 * @param text without the byte-order mark
 */
public record SourceText(String text, Charset charset, boolean byteOrderMark) {
    private static final String MARK = "\uFEFF";

    /** What the detector says of UTF-16 for any bytes at all. */
    private static final int NO_EVIDENCE = 10;

    /** Reads at most {@code limit} bytes; empty if the stream has more. */
    public static Optional<SourceText> read(InputStream in, int limit) throws IOException {
        byte[] bytes = in.readNBytes(limit + 1);
        return bytes.length > limit ? Optional.empty() : Optional.of(decode(bytes));
    }

    public static SourceText decode(byte[] bytes) {
        Charset charset = charsetOf(bytes);
        String text = new String(bytes, charset);
        // Java's UTF-32 decoders drop the mark themselves.
        boolean marked = text.startsWith(MARK);
        return new SourceText(
                marked ? text.substring(1) : text,
                charset,
                marked || charset.name().startsWith("UTF-32"));
    }

    /** The encoding of a file, or of its start. Older code pages are not told apart: a few letters are no evidence. */
    @SuppressWarnings("deprecation") // ICU marks the choice of charsets as internal.
    public static Charset charsetOf(byte[] bytes) {
        CharsetDetector detector = new CharsetDetector().setText(bytes);
        for (String name : CharsetDetector.getAllDetectableCharsets()) {
            detector.setDetectableCharset(name, name.startsWith("UTF-"));
        }
        CharsetMatch match = detector.detect();
        return Charset.forName(
                match == null || match.getConfidence() <= NO_EVIDENCE ? "windows-1252" : match.getName());
    }

    /** Another text, encoded as this one was. */
    public byte[] encode(String other) {
        return (byteOrderMark ? MARK + other : other).getBytes(charset);
    }
}
