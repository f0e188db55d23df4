package org.hms.importers.rtapp;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;

/**
 * A value in rt-app's dialect of JSON, which has comments, trailing commas, keys with no value and keys that repeat.
 *
 * @param key its key in the object that holds it, or else empty
 * @param text of a string, a number or a truth value
 */
record RtAppJson(Source source, int line, String key, String text, List<RtAppJson> children) {
    private static final Pattern START =
            Pattern.compile("(?s)[\\s\\uFEFF]*+(?>/\\*.*?\\*/\\s*+|//[^\\n]*+\\s*+){0,100}(\\{|\\[\\s*+\\{)");

    /** A block of code in Markdown, as a page or a chat has it. */
    private static final Pattern FENCED = Pattern.compile("(?s)(?m:^)```\\w*+\\s*+(\\{.*?)(?m:^)```");

    /** The one part of the dialect that no JSON parser takes. */
    private static final Pattern BARE_KEY = Pattern.compile("(?<!:\\s{0,20})\"(suspend|yield)\\w*+\"(?=\\s*+[,}/])");

    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_DEPTH = 20;

    static boolean matches(Source source) {
        return START.matcher(text(source)).lookingAt();
    }

    /** A block of code stays on its lines. */
    private static String text(Source source) {
        Matcher block = FENCED.matcher(source.text());
        return block.find() && block.group(1).contains("\"tasks\"")
                ? source.text().substring(0, block.start(1)).replaceAll(".+", "") + block.group(1)
                : source.text();
    }

    static RtAppJson parse(Source source) throws ImportException {
        if (source.bytes().length > MAX_BYTES) {
            throw source.error(1, "The JSON file is over the limit of 4 MiB. Split it.");
        }
        JsonFactory dialect = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .build())
                .build();
        try (JsonParser json =
                dialect.createParser(BARE_KEY.matcher(text(source)).replaceAll("$0:\"\""))) {
            json.nextToken();
            RtAppJson root = read(source, json, "");
            if (json.nextToken() != null) {
                throw unreadable(source, json.currentTokenLocation().getLineNr());
            }
            return root;
        } catch (IOException e) {
            throw unreadable(
                    source,
                    e instanceof JsonProcessingException fault && fault.getLocation() != null
                            ? fault.getLocation().getLineNr()
                            : 1);
        }
    }

    private static ImportException unreadable(Source source, int line) {
        return source.error(
                line, "The JSON cannot be read from here on, or is cut off. Check its quotes, commas and braces.");
    }

    private static RtAppJson read(Source source, JsonParser json, String key) throws IOException {
        int line = json.currentTokenLocation().getLineNr();
        if (!json.currentToken().isStructStart()) {
            return new RtAppJson(source, line, key, json.getText(), List.of());
        }
        List<RtAppJson> children = new ArrayList<>();
        while (!json.nextToken().isStructEnd()) {
            String name = "";
            if (json.currentToken() == JsonToken.FIELD_NAME) {
                name = json.currentName();
                json.nextToken();
            }
            children.add(read(source, json, name));
        }
        return new RtAppJson(source, line, key, "", children);
    }

    String text(String name, String otherwise) {
        return get(name).map(RtAppJson::text).orElse(otherwise);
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
