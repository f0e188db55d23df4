package org.hms.cli.verify;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.cli.console.UserError;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.JsonTable;
import org.hms.dsl.generator.Literals;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.SourceText;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Table;

/** Reads a table in the JSON format, as a stream and in any Unicode encoding. It skips fields that it does not know. */
public final class TableReader {
    private static final int SAMPLE = 4096;
    private static final int MOST_ITEMS = 20_000_000;
    private static final MathContext TICK_DIGITS = new MathContext(12);
    private static final int LONGEST_NUMBER = 2 * Limits.DIGITS;
    private static final Pattern PLACE = Pattern.compile("at line (\\d+) column (\\d+)");
    private static final Set<String> TABLE_TEXTS = Set.of("format", "system", "method");
    private static final Set<String> TABLE_NUMBERS =
            Set.of("tick_ns", "tick_hz", "horizon_ticks", "energy_j", "lower_bound_j");
    private static final Set<String> SLICE_TEXTS = Set.of("cluster", "task");
    private static final Set<String> SLICE_NUMBERS = Set.of("core", "start", "end", "job", "frequency_hz");

    private static final Set<String> SLEEP_TEXTS = Set.of("cluster", "state");
    private static final Set<String> SLEEP_NUMBERS = Set.of("core", "start", "end");
    private static final Set<String> PRICE_NUMBERS = Set.of("job", "work_w", "dispatch_w", "window_w");
    private static final Set<String> CHAIN_NUMBERS = Set.of("reaction_ticks", "age_ticks");

    /** The value of {@code "core": null}. */
    private static final Object NO_CORE = new Object();

    private final Path file;
    private final JsonReader json;
    private final Map<String, String> names = new HashMap<>();
    private final Map<BigDecimal, Rational> frequencies = new HashMap<>();

    private TableReader(Path file, Reader reader) {
        this.file = file;
        this.json = new JsonReader(reader);
        json.setStrictness(Strictness.STRICT);
    }

    public static StoredTable read(Path file) {
        try (PushbackInputStream in = new PushbackInputStream(Files.newInputStream(file), SAMPLE)) {
            byte[] start = in.readNBytes(SAMPLE);
            in.unread(start);
            TableReader reader = new TableReader(
                    file,
                    new InputStreamReader(in, SourceText.unicodeForm(start).newDecoder()));
            try {
                return reader.table();
            } catch (MalformedJsonException e) {
                throw reader.error("This is not valid JSON");
            } catch (CharacterCodingException e) {
                throw reader.error("The file is not in UTF-8, as JSON must be");
            } catch (EOFException e) {
                throw reader.error("The file ends before the table does");
            }
        } catch (IOException e) {
            throw UserError.cannotRead(file, e);
        }
    }

    private StoredTable table() throws IOException {
        Map<String, Object> fields = new HashMap<>();
        Set<String> seen = new HashSet<>();
        List<Slice> slices = null;
        List<Sleep> sleeps = List.of();
        Proof proof = null;
        List<StoredTable.Latency> chains = List.of();
        expect(JsonToken.BEGIN_OBJECT, "A table is a JSON object");
        json.beginObject();
        while (json.hasNext()) {
            String name = json.nextName();
            switch (name) {
                case "slices" -> slices = list("slice", SLICE_TEXTS, SLICE_NUMBERS, seen, this::slice);
                case "sleeps" -> sleeps = list("sleep", SLEEP_TEXTS, SLEEP_NUMBERS, seen, this::sleep);
                case "chains" -> chains = list("chain", Set.of("name"), CHAIN_NUMBERS, seen, this::chain);
                case "proof" -> proof = proof(seen);
                default -> field(name, TABLE_TEXTS, TABLE_NUMBERS, fields);
            }
            if (name.equals("format") && !JsonTable.FORMAT.equals(fields.get(name))) {
                throw error("The format is " + Words.quote(text(fields, name)) + ", but this release reads "
                        + JsonTable.FORMAT);
            }
        }
        json.endObject();
        expect(JsonToken.END_DOCUMENT, "Text follows the table");
        text(fields, "format");
        if (slices == null) {
            throw error("'slices' is missing");
        }
        Schedule schedule = new Schedule(
                text(fields, "system"),
                String.valueOf(fields.getOrDefault("method", "")),
                tick(fields),
                whole(fields, "horizon_ticks", Long.MAX_VALUE),
                number(fields, "energy_j").doubleValue(),
                number(fields, "lower_bound_j").doubleValue(),
                slices);
        Table table = Table.of(schedule).withSleeps(sleeps);
        return new StoredTable(proof == null ? table : table.withProof(proof), chains);
    }

    private Proof proof(Set<String> seen) throws IOException {
        if (!seen.add("proof")) {
            throw error("'proof' is given twice");
        }
        Map<String, Object> fields = new HashMap<>();
        Boolean wholeTicks = null;
        List<Proof.Price> prices = null;
        expect(JsonToken.BEGIN_OBJECT, "'proof' must be a JSON object");
        json.beginObject();
        while (json.hasNext()) {
            String name = json.nextName();
            if (name.equals("prices")) {
                prices = list("price", Set.of("task"), PRICE_NUMBERS, seen, this::price);
            } else if (!name.equals("whole_ticks")) {
                field(name, Set.of("clock"), Set.of(), fields);
            } else if (wholeTicks == null) {
                expect(JsonToken.BOOLEAN, "'whole_ticks' must be true or false");
                wholeTicks = json.nextBoolean();
            } else {
                throw error("'whole_ticks' is given twice");
            }
        }
        if (wholeTicks == null || prices == null) {
            throw error("'" + (prices == null ? "prices" : "whole_ticks") + "' is missing");
        }
        json.endObject();
        return new Proof(wholeTicks, prices, (String) fields.get("clock"));
    }

    private Proof.Price price(Map<String, Object> fields) {
        return new Proof.Price(
                text(fields, "task"),
                (int) whole(fields, "job", Integer.MAX_VALUE),
                number(fields, "work_w").doubleValue(),
                number(fields, "dispatch_w").doubleValue(),
                fields.containsKey("window_w") ? number(fields, "window_w").doubleValue() : 0);
    }

    /** A tick that is no decimal number of nanoseconds is given as a frequency too, and that is exact. */
    private Rational tick(Map<String, Object> fields) {
        BigDecimal nanoseconds = number(fields, "tick_ns");
        if (!fields.containsKey("tick_hz")) {
            return Unit.NANOSECOND.toBase(nanoseconds);
        }
        Rational hertz = Rational.of(number(fields, "tick_hz"));
        if (hertz.signum() <= 0
                || new BigDecimal(Literals.nanoseconds(Rational.ONE.over(hertz)))
                                .round(TICK_DIGITS)
                                .compareTo(nanoseconds.round(TICK_DIGITS))
                        != 0) {
            throw error("'tick_hz' and 'tick_ns' disagree");
        }
        return Rational.ONE.over(hertz);
    }

    private <T> List<T> list(
            String noun,
            Set<String> texts,
            Set<String> numbers,
            Set<String> seen,
            Function<Map<String, Object>, T> item)
            throws IOException {
        if (!seen.add(noun)) {
            throw error("'" + noun + "s' is given twice");
        }
        List<T> items = new ArrayList<>();
        Map<String, Object> fields = new HashMap<>();
        String shape = "A " + noun + " is a JSON object";
        expect(JsonToken.BEGIN_ARRAY, "'" + noun + "s' must be a list");
        json.beginArray();
        while (json.hasNext()) {
            if (items.size() == MOST_ITEMS) {
                throw error("There are more than the limit of " + Words.count(MOST_ITEMS, noun));
            }
            fields.clear();
            expect(JsonToken.BEGIN_OBJECT, shape);
            json.beginObject();
            while (json.hasNext()) {
                String name = json.nextName();
                if (noun.equals("sleep")
                        && name.equals("core")
                        && json.peek() == JsonToken.NULL
                        && !fields.containsKey(name)) {
                    json.nextNull();
                    fields.put(name, NO_CORE);
                } else {
                    field(name, texts, numbers, fields);
                }
            }
            items.add(item.apply(fields));
            json.endObject();
        }
        json.endArray();
        return items;
    }

    private Slice slice(Map<String, Object> fields) {
        return new Slice(
                text(fields, "cluster"),
                (int) whole(fields, "core", Integer.MAX_VALUE),
                whole(fields, "start", Long.MAX_VALUE),
                whole(fields, "end", Long.MAX_VALUE),
                text(fields, "task"),
                (int) whole(fields, "job", Integer.MAX_VALUE),
                frequencies.computeIfAbsent(number(fields, "frequency_hz"), Rational::of));
    }

    private Sleep sleep(Map<String, Object> fields) {
        return new Sleep(
                text(fields, "cluster"),
                required(fields, "core") == NO_CORE
                        ? null
                        : Integer.valueOf((int) whole(fields, "core", Integer.MAX_VALUE)),
                whole(fields, "start", Long.MAX_VALUE),
                whole(fields, "end", Long.MAX_VALUE),
                text(fields, "state"));
    }

    private StoredTable.Latency chain(Map<String, Object> fields) {
        return new StoredTable.Latency(
                text(fields, "name"),
                whole(fields, "reaction_ticks", Long.MAX_VALUE),
                whole(fields, "age_ticks", Long.MAX_VALUE));
    }

    private void field(String name, Set<String> texts, Set<String> numbers, Map<String, Object> fields)
            throws IOException {
        if (fields.containsKey(name)) {
            throw error("'" + name + "' is given twice");
        }
        if (texts.contains(name)) {
            expect(JsonToken.STRING, "'" + name + "' must be a string");
            fields.put(
                    name,
                    names.computeIfAbsent(json.nextString(), text -> Normalizer.normalize(text, Normalizer.Form.NFC)));
        } else if (numbers.contains(name)) {
            expect(JsonToken.NUMBER, "'" + name + "' must be a number");
            fields.put(name, decimal(name, json.nextString()));
        } else {
            json.skipValue();
        }
    }

    private BigDecimal decimal(String name, String text) {
        int exponent = Math.max(text.indexOf('e'), text.indexOf('E'));
        boolean parsable =
                text.length() <= LONGEST_NUMBER && (exponent < 0 || text.length() - exponent <= "e+123".length());
        BigDecimal value = parsable ? new BigDecimal(text) : null;
        if (value == null || Math.abs(value.scale()) > LONGEST_NUMBER || !Double.isFinite(value.doubleValue())) {
            throw error("'" + name + "' has more than the limit of " + LONGEST_NUMBER + " digits");
        }
        return value;
    }

    private String text(Map<String, Object> fields, String name) {
        return (String) required(fields, name);
    }

    private BigDecimal number(Map<String, Object> fields, String name) {
        return (BigDecimal) required(fields, name);
    }

    private long whole(Map<String, Object> fields, String name, long largest) {
        BigDecimal value = number(fields, name);
        if (value.signum() < 0
                || value.compareTo(BigDecimal.valueOf(largest)) > 0
                || value.scale() > 0 && value.stripTrailingZeros().scale() > 0) {
            throw error("'" + name + "' must be a whole number from 0 to " + Words.count(largest) + ", not "
                    + Words.clip(value.toString()));
        }
        return value.longValue();
    }

    private Object required(Map<String, Object> fields, String name) {
        Object value = fields.get(name);
        if (value == null) {
            throw error("'" + name + "' is missing");
        }
        return value;
    }

    private void expect(JsonToken token, String otherwise) throws IOException {
        if (json.peek() != token) {
            throw error(otherwise);
        }
    }

    private UserError error(String cause) {
        Matcher place = PLACE.matcher(json.toString());
        return UserError.at(
                file + (place.find() ? ":" + place.group(1) + ":" + place.group(2) : ""),
                cause + ". Give a .schedule.json file in the form that 'hms generate' writes.",
                StoredTable.INVALID);
    }
}
