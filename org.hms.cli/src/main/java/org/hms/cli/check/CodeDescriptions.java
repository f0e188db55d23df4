package org.hms.cli.check;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What each diagnostic code means. The manual's page on diagnostics is the one source, and is packed into the jar. */
public final class CodeDescriptions {
    private static final Pattern ROW =
            Pattern.compile("(?m)^\\| `([a-z-]+)` \\|[^|]*\\| ([^|]*?) \\|(?: ?([^|\\r\\n]*?) ?\\|)?\\r?$");
    private static final Pattern LINK = Pattern.compile("\\[([^]]*)]\\([^)]*\\)");

    /** In plain text. The quick fix is empty if there is none. */
    public record Description(String cause, String quickFix) {
        String firstSentence() {
            return cause.split("(?<=\\.) ", 2)[0];
        }

        String help() {
            return cause + (quickFix.isEmpty() ? "" : " Quick fix: " + quickFix + ".")
                    + " Each message names a remedy.";
        }
    }

    private CodeDescriptions() {}

    public static Map<String, Description> read() {
        try (InputStream in = Objects.requireNonNull(CodeDescriptions.class.getResourceAsStream("diagnostics.md"))) {
            Map<String, Description> descriptions = new HashMap<>();
            Matcher row = ROW.matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            while (row.find()) {
                descriptions.put(
                        row.group(1),
                        new Description(plain(row.group(2)), plain(Objects.requireNonNullElse(row.group(3), ""))));
            }
            return descriptions;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String plain(String markdown) {
        return LINK.matcher(markdown).replaceAll("$1").replace('`', '\'').strip();
    }
}
