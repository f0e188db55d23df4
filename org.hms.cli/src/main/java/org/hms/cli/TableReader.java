package org.hms.cli;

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
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.JsonTable;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.SourceText;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;

/** Reads a table in the JSON format, as a stream and in any Unicode encoding. It skips fields that it does not know. */
final class TableReader {
    private static final int SAMPLE = 4096;
    private static final int MOST_SLICES = 20_000_000;
    private static final int LONGEST_NUMBER = 2 * Limits.DIGITS;
    private static final Pattern PLACE = Pattern.compile("at line (\\d+) column (\\d+)");
    private static final Set<String> TABLE_TEXTS = Set.of("format", "system", "method");
    private static final Set<String> TABLE_NUMBERS = Set.of("tick_ns", "horizon_ticks", "energy_j", "lower_bound_j");
    private static final Set<String> SLICE_TEXTS = Set.of("cluster", "task");
    private static final Set<String> SLICE_NUMBERS = Set.of("core", "start", "end", "job", "frequency_hz");

    private final Path file;
    private final JsonReader json;
    private final Map<String, String> names = new HashMap<>();
    private final Map<BigDecimal, Rational> frequencies = new HashMap<>();

    private TableReader(Path file, Reader reader) {
        this.file = file;
        this.json = new JsonReader(reader);
        json.setStrictness(Strictness.STRICT);
    }

    static Schedule read(Path file) {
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

    private Schedule table() throws IOException {
        Map<String, Object> fields = new HashMap<>();
        List<Slice> slices = null;
        expect(JsonToken.BEGIN_OBJECT, "A table is a JSON object");
        json.beginObject();
        while (json.hasNext()) {
            String name = json.nextName();
            if (name.equals("slices") && slices == null) {
                slices = slices();
            } else if (name.equals("slices")) {
                throw error("'slices' is given twice");
            } else {
                field(name, TABLE_TEXTS, TABLE_NUMBERS, fields);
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
        return new Schedule(
                text(fields, "system"),
                String.valueOf(fields.getOrDefault("method", "")),
                Unit.NANOSECOND.toBase(number(fields, "tick_ns")),
                whole(fields, "horizon_ticks", Long.MAX_VALUE),
                number(fields, "energy_j").doubleValue(),
                number(fields, "lower_bound_j").doubleValue(),
                slices);
    }

    private List<Slice> slices() throws IOException {
        List<Slice> slices = new ArrayList<>();
        Map<String, Object> fields = new HashMap<>();
        expect(JsonToken.BEGIN_ARRAY, "'slices' must be a list");
        json.beginArray();
        while (json.hasNext()) {
            if (slices.size() == MOST_SLICES) {
                throw error("There are more than the limit of " + Words.count(MOST_SLICES) + " slices");
            }
            fields.clear();
            expect(JsonToken.BEGIN_OBJECT, "A slice is a JSON object");
            json.beginObject();
            while (json.hasNext()) {
                field(json.nextName(), SLICE_TEXTS, SLICE_NUMBERS, fields);
            }
            slices.add(new Slice(
                    text(fields, "cluster"),
                    (int) whole(fields, "core", Integer.MAX_VALUE),
                    whole(fields, "start", Long.MAX_VALUE),
                    whole(fields, "end", Long.MAX_VALUE),
                    text(fields, "task"),
                    (int) whole(fields, "job", Integer.MAX_VALUE),
                    frequencies.computeIfAbsent(number(fields, "frequency_hz"), Rational::of)));
            json.endObject();
        }
        json.endArray();
        return slices;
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
                VerifyCommand.INVALID);
    }
}
