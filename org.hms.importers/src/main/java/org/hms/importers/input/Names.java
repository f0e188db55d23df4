package org.hms.importers.input;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.Token;

/** Hands out valid names that are distinct within one scope. */
public final class Names {
    /** At three bytes a letter, this leaves room for a suffix within the limit on names. */
    private static final int MAX_LENGTH = 56;

    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> lastSuffix = new HashMap<>();

    /** Returns a new name as close to the foreign one as the language allows. */
    public String claim(String foreign, String fallback) {
        String base = valid(foreign, fallback);
        String name = base;
        while (!taken.add(name)) {
            name = base + "_" + (lastSuffix.merge(base, 1, Integer::sum) + 1);
        }
        return name;
    }

    public static String valid(String foreign, String fallback) {
        // The language takes names in their composed form, so only those tell whether two are distinct.
        String start =
                Normalizer.normalize(foreign.substring(0, Math.min(foreign.length(), MAX_LENGTH)), Normalizer.Form.NFC);
        if (isValid(start) && start.equals(Foreign.oneLine(start))) {
            return start;
        }
        StringBuilder letters = new StringBuilder();
        for (char c : start.toCharArray()) {
            letters.append(Character.isLetterOrDigit(c) && isValid("_" + c) ? c : '_');
        }
        String name = letters.toString().replaceAll("_+", "_").replaceAll("^_|_$", "");
        if (name.isEmpty()) {
            return fallback;
        }
        return Character.isDigit(name.charAt(0)) ? fallback + "_" + name : name;
    }

    public static boolean isValid(String name) {
        List<Token> tokens = Token.all("task " + name);
        return tokens.size() == 2
                && tokens.get(1).equals(new Token(Token.Kind.NAME, name, "task ".length()))
                && name.getBytes(StandardCharsets.UTF_8).length <= Limits.NAME_BYTES;
    }

    /** Turns {@code rk3399-rockpro64} into {@code Rk3399Rockpro64}. */
    public static String title(String foreign, String fallback) {
        StringBuilder name = new StringBuilder();
        for (String word : valid(foreign, fallback).split("_", -1)) {
            if (!word.isEmpty()) {
                name.append(word.substring(0, 1).toUpperCase(Locale.ROOT)).append(word.substring(1));
            }
        }
        return valid(name.toString(), fallback);
    }
}
