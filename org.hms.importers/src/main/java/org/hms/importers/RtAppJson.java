package org.hms.importers;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.dsl.syntax.SourceText;

/**
 * A value in rt-app's dialect of JSON, which has comments, trailing commas, keys with no value and keys that repeat.
 *
 * @param key its key in the object that holds it, or else empty
 * @param text of a string, a number or a truth value
 */
record RtAppJson(Source source, int line, String key, String text, List<RtAppJson> children) {
    private static final Pattern START =
            Pattern.compile("(?s)[\\s\\uFEFF]*+(?>/\\*.*?\\*/\\s*+|//[^\\n]*+\\s*+){0,100}(\\{|\\[\\s*+\\{)");
    private static final Pattern TOKEN = Pattern.compile(
            "(?s)\"(?:[^\"\\\\]++|\\\\.)*+\"|/\\*.*?(?:\\*/|\\z)|//[^\\n]*+|[{}\\[\\],:]|[^\\s{}\\[\\],:\"/]++");
    private static final Pattern LINE = Pattern.compile("at line (\\d+)");
    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_DEPTH = 20;

    static boolean matches(Source source) {
        return START.matcher(text(source)).lookingAt();
    }

    private static String text(Source source) {
        return SourceText.decode(source.bytes()).text();
    }

    static RtAppJson parse(Source source) throws ImportException {
        if (source.bytes().length > MAX_BYTES) {
            throw source.error(1, "The JSON file is over the limit of 4 MiB. Split it.");
        }
        JsonReader json = new JsonReader(new StringReader(standard(text(source))));
        json.setStrictness(Strictness.LEGACY_STRICT);
        json.setNestingLimit(MAX_DEPTH);
        try {
            RtAppJson root = read(source, json, "");
            json.peek();
            return root;
        } catch (IOException e) {
            throw source.error(
                    line(json),
                    "The JSON cannot be read from here on, or is cut off. Check its quotes, commas and braces.");
        }
    }

    /** Standard JSON, on the same lines. */
    private static String standard(String text) {
        StringBuilder out = new StringBuilder();
        Deque<String> open = new ArrayDeque<>();
        String previous = "";
        boolean afterKey = false;
        int comma = 0;
        Matcher token = TOKEN.matcher(text);
        while (token.find()) {
            String word = token.group();
            token.appendReplacement(out, "");
            if (word.startsWith("/")) {
                out.append(word.replaceAll("[^\\n]", ""));
                continue;
            }
            boolean closes = word.equals("}") || word.equals("]");
            if (afterKey && (closes || word.equals(","))) {
                out.append(":\"\"");
            } else if (closes && previous.equals(",")) {
                out.setCharAt(comma, ' ');
            }
            afterKey = word.startsWith("\"") && "{".equals(open.peek()) && !previous.equals(":");
            if (closes) {
                open.poll();
            } else if (word.equals("{") || word.equals("[")) {
                open.push(word);
            }
            comma = out.length();
            previous = word;
            out.append(word);
        }
        return token.appendTail(out).toString();
    }

    private static RtAppJson read(Source source, JsonReader json, String key) throws IOException {
        JsonToken kind = json.peek();
        int line = line(json);
        List<RtAppJson> children = new ArrayList<>();
        String text = "";
        switch (kind) {
            case BEGIN_OBJECT -> {
                json.beginObject();
                while (json.hasNext()) {
                    children.add(read(source, json, json.nextName()));
                }
                json.endObject();
            }
            case BEGIN_ARRAY -> {
                json.beginArray();
                while (json.hasNext()) {
                    children.add(read(source, json, ""));
                }
                json.endArray();
            }
            case BOOLEAN -> text = String.valueOf(json.nextBoolean());
            case STRING, NUMBER -> text = json.nextString();
            default -> json.skipValue();
        }
        return new RtAppJson(source, line, key, text, children);
    }

    private static int line(JsonReader json) {
        Matcher place = LINE.matcher(json.toString());
        return place.find() ? Integer.parseInt(place.group(1)) : 1;
    }

    /** Of several, the last counts, as in rt-app. */
    Optional<RtAppJson> get(String name) {
        return children.stream().filter(child -> child.key.equals(name)).reduce((first, second) -> second);
    }

    /** A whole number, of which -1 is the only negative one that means anything. */
    long number() throws ImportException {
        if (!text.matches("(-1|\\d{1,12})(\\.0*)?")) {
            throw source.error(line, Foreign.quote(key) + " is " + Foreign.quote(text) + ". Make it a whole number.");
        }
        return new BigDecimal(text).longValue();
    }

    long number(String name, long otherwise) throws ImportException {
        Optional<RtAppJson> child = get(name);
        return child.isPresent() ? child.get().number() : otherwise;
    }
}
