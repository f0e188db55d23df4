package org.hms.dsl.generator;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serial;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.table.Stamp;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.jspecify.annotations.Nullable;

/** Reads a table in the JSON format, as a stream and in any Unicode encoding. It skips fields that it does not know. */
public final class JsonReader {

    private static final int LONGEST_CLAUSE = 80;
    private static final int MOST_ITEMS = 20_000_000;
    private static final MathContext TICK_DIGITS = new MathContext(12);
    private static final int LONGEST_NUMBER = 2 * Limits.DIGITS;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();
    private static final Set<String> TABLE_TEXTS = Set.of("format", "system", "method", Stamp.DIGEST_FIELD);
    private static final Set<String> TABLE_NUMBERS =
            Set.of("tick_ns", "tick_hz", "horizon_ticks", "energy_j", "typical_energy_j", "lower_bound_j");
    private static final Set<String> SLICE_TEXTS = Set.of("cluster", "task");
    private static final Set<String> SLICE_NUMBERS = Set.of("core", "start", "end", "job", "frequency_hz");

    private static final Set<String> SLEEP_TEXTS = Set.of("cluster", "state");
    private static final Set<String> SLEEP_NUMBERS = Set.of("core", "start", "end");
    private static final Set<String> PRICE_NUMBERS = Set.of("job", "work_w", "dispatch_w", "window_w");
    private static final Set<String> CHAIN_NUMBERS = Set.of("reaction_ticks", "age_ticks");

    /** The value of {@code "core": null}. */
    private static final Object NO_CORE = new Object();

    private final Path file;
    private final JsonParser json;
    private final String advice;
    private final Map<String, String> names = new HashMap<>();
    private final Map<BigDecimal, Rational> frequencies = new HashMap<>();

    private interface Content<T> {
        T of(JsonReader reader) throws IOException;
    }

    private JsonReader(Path file, JsonParser json, String advice) {
        this.advice = advice;
        this.file = file;
        this.json = json;
    }

    /** The file is not what it should be. The message has the cause and the remedy. */
    public static final class Malformed extends RuntimeException {
        @Serial
        private static final long serialVersionUID = 1;

        private final String place;

        private Malformed(String place, String message) {
            super(message);
            this.place = place;
        }

        /** The file, with a line and a column if they are known. */
        public String place() {
            return place;
        }
    }

    public static StoredTable read(Path file) throws IOException {
        return read(file, Output.JSON.fileName(""), JsonReader::table);
    }

    /** Reads the change points that go with the tables of some modes. */
    public static List<ChangePoints> readChanges(Path file) throws IOException {
        return read(file, JsonModes.SUFFIX, JsonReader::changes);
    }

    private static <T> T read(Path file, String suffix, Content<T> content) throws IOException {
        String advice = " Give a " + suffix + " file in the form that 'hms generate' writes.";
        try (InputStream in = Files.newInputStream(file);
                JsonParser json = FACTORY.createParser(in)) {
            JsonReader reader = new JsonReader(file, json, advice);
            try {
                return content.of(reader);
            } catch (JsonEOFException e) {
                throw reader.error("The file ends before the table does");
            } catch (JsonProcessingException e) {
                throw reader.error("This is not valid JSON, or not in UTF-8: " + firstClause(e.getOriginalMessage()));
            }
        } catch (CharConversionException e) {
            throw new Malformed(file.toString(), "The file is not in UTF-8, as JSON must be." + advice);
        }
    }

    /** The rest speaks of the parser's own settings. */
    private static String firstClause(String message) {
        String clause = message.split(": | \\(", 2)[0].replaceAll("\\p{C}", "?");
        return Character.toLowerCase(clause.charAt(0)) + clause.substring(1, Math.min(clause.length(), LONGEST_CLAUSE));
    }

    private StoredTable table() throws IOException {
        Map<String, Object> fields = new HashMap<>();
        List<Slice> slices = null;
        List<Sleep> sleeps = List.of();
        Proof proof = null;
        List<StoredTable.Latency> chains = List.of();
        expect(json.nextToken() == JsonToken.START_OBJECT, "A table is a JSON object");
        for (String name = nextField(); name != null; name = nextField()) {
            switch (name) {
                case "slices" -> slices = list("slice", SLICE_TEXTS, SLICE_NUMBERS, this::slice);
                case "sleeps" -> sleeps = list("sleep", SLEEP_TEXTS, SLEEP_NUMBERS, this::sleep);
                case "chains" -> chains = list("chain", Set.of("name"), CHAIN_NUMBERS, this::chain);
                case "proof" -> proof = proof();
                default -> field(name, TABLE_TEXTS, TABLE_NUMBERS, fields);
            }
            checkFormat(fields, JsonTable.FORMAT);
        }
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
                slices,
                sleeps,
                proof);
        expect(json.nextToken() == null, "Text follows the table");
        return new StoredTable(
                schedule,
                chains,
                fields.containsKey("typical_energy_j")
                        ? OptionalDouble.of(number(fields, "typical_energy_j").doubleValue())
                        : OptionalDouble.empty(),
                (String) fields.get(Stamp.DIGEST_FIELD));
    }

    private void checkFormat(Map<String, Object> fields, String format) {
        if (!format.equals(fields.getOrDefault("format", format))) {
            throw error("The format is " + Words.quote(text(fields, "format")) + ", but this release reads " + format);
        }
    }

    private List<ChangePoints> changes() throws IOException {
        Map<String, Object> fields = new HashMap<>();
        List<ChangePoints> changes = null;
        expect(json.nextToken() == JsonToken.START_OBJECT, "The change points are in a JSON object");
        for (String name = nextField(); name != null; name = nextField()) {
            if (name.equals("changes")) {
                changes = list("change", Set.of("from", "to"), Set.of("cycle_ticks"), this::change);
            } else {
                field(name, Set.of("format"), Set.of(), fields);
            }
            checkFormat(fields, JsonModes.FORMAT);
        }
        text(fields, "format");
        if (changes == null) {
            throw error("'changes' is missing");
        }
        expect(json.nextToken() == null, "Text follows the change points");
        return changes;
    }

    private ChangePoints change(Map<String, Object> fields) {
        return new ChangePoints(
                text(fields, "from"), text(fields, "to"), whole(fields, "cycle_ticks", Long.MAX_VALUE), List.of((Long[])
                        required(fields, "points")));
    }

    private Long[] points() throws IOException {
        List<Long> points = new ArrayList<>();
        Map<String, Object> point = new HashMap<>();
        expect(json.isExpectedStartArrayToken(), "'points' must be a list");
        while (json.nextToken() != JsonToken.END_ARRAY) {
            checkRoom(points, "point");
            field("point", Set.of(), Set.of("point"), point);
            points.add(whole(point, "point", Long.MAX_VALUE));
        }
        return points.toArray(Long[]::new);
    }

    private void checkRoom(List<?> items, String noun) {
        if (items.size() == MOST_ITEMS) {
            throw error("There are more than the limit of " + Words.count(MOST_ITEMS, noun));
        }
    }

    /** Moves to the value of an object's next field, and returns its name; null at the object's end. */
    private @Nullable String nextField() throws IOException {
        String name = json.nextFieldName();
        if (name != null) {
            json.nextToken();
        }
        return name;
    }

    private Proof proof() throws IOException {
        Map<String, Object> fields = new HashMap<>();
        Boolean wholeTicks = null;
        List<Proof.Price> prices = null;
        List<Rents.Rent> rents = List.of();
        List<Rents.Waking> wakings = List.of();
        List<List<Rents.Job>> paths = List.of();
        List<Rents.Latency> limits = List.of();
        expect(json.isExpectedStartObjectToken(), "'proof' must be a JSON object");
        for (String name = nextField(); name != null; name = nextField()) {
            switch (name) {
                case "prices" -> prices = list("price", Set.of("task"), PRICE_NUMBERS, this::price);
                case "rents" -> rents = list("rent", Set.of("task"), Set.of("jobs[]", "rent_w[]"), this::rent);
                case "wakings" ->
                    wakings = list("waking", Set.of("cluster", "sleep", "task"), Set.of("saving_w"), this::waking);
                case "paths" -> paths = list("path", Set.of("tasks[]"), Set.of("jobs[]"), this::path);
                case "chains" ->
                    limits = list(
                            "chain",
                            Set.of("name"),
                            Set.of("wait_ticks"),
                            own -> new Rents.Latency(text(own, "name"), whole(own, "wait_ticks", Long.MAX_VALUE)));
                case "whole_ticks" -> {
                    expect(json.currentToken().isBoolean(), "'whole_ticks' must be true or false");
                    wholeTicks = json.getBooleanValue();
                }
                default -> field(name, Set.of("clock"), Set.of(), fields);
            }
        }
        if (wholeTicks == null || prices == null) {
            throw error("'" + (prices == null ? "prices" : "whole_ticks") + "' is missing");
        }
        if (rents.isEmpty()) {
            return new Proof(wholeTicks, prices, (String) fields.get("clock"));
        }
        expect(
                wholeTicks && prices.isEmpty() && fields.isEmpty(),
                "A proof with 'rents' has 'whole_ticks', and no 'prices' or 'clock'");
        return new Proof(new Rents(rents, wakings, paths, limits));
    }

    private Rents.Rent rent(Map<String, Object> fields) {
        return new Rents.Rent(
                text(fields, "task"),
                fields.containsKey("jobs")
                        ? each(fields, "jobs", one -> (int) whole(one, "jobs", Integer.MAX_VALUE))
                        : List.of(),
                each(fields, "rent_w", one -> number(one, "rent_w").doubleValue()));
    }

    private Rents.Waking waking(Map<String, Object> fields) {
        expect(Set.of("core", "cluster").contains(text(fields, "sleep")), "'sleep' must be \"core\" or \"cluster\"");
        return new Rents.Waking(
                text(fields, "cluster"),
                text(fields, "sleep").equals("core"),
                text(fields, "task"),
                number(fields, "saving_w").doubleValue());
    }

    private List<Rents.Job> path(Map<String, Object> fields) {
        List<String> tasks = each(fields, "tasks", one -> text(one, "tasks"));
        List<Integer> jobs = each(fields, "jobs", one -> (int) whole(one, "jobs", Integer.MAX_VALUE));
        expect(tasks.size() == jobs.size(), "A path has as many 'jobs' as 'tasks'");
        return IntStream.range(0, tasks.size())
                .mapToObj(at -> new Rents.Job(tasks.get(at), jobs.get(at)))
                .toList();
    }

    /** Reads each value of a list as if it were the field's only one. */
    private <T> List<T> each(Map<String, Object> fields, String name, Function<Map<String, Object>, T> value) {
        return ((List<?>) required(fields, name))
                .stream()
                        .map(one -> value.apply(Map.<String, Object>of(name, one)))
                        .toList();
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

    private <T> List<T> list(String noun, Set<String> texts, Set<String> numbers, Function<Map<String, Object>, T> item)
            throws IOException {
        List<T> items = new ArrayList<>();
        Map<String, Object> fields = new HashMap<>();
        String shape = "A " + noun + " is a JSON object";
        expect(json.isExpectedStartArrayToken(), "'" + noun + "s' must be a list");
        while (json.nextToken() != JsonToken.END_ARRAY) {
            checkRoom(items, noun);
            fields.clear();
            expect(json.isExpectedStartObjectToken(), shape);
            for (String name = nextField(); name != null; name = nextField()) {
                if (json.hasToken(JsonToken.VALUE_NULL) && noun.equals("sleep") && name.equals("core")) {
                    fields.put(name, NO_CORE);
                } else if (noun.equals("change") && name.equals("points")) {
                    fields.put(name, points());
                } else {
                    field(name, texts, numbers, fields);
                }
            }
            items.add(item.apply(fields));
        }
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

    /** A name with {@code []} among the texts or numbers stands for a list of them. */
    private void field(String name, Set<String> texts, Set<String> numbers, Map<String, Object> fields)
            throws IOException {
        if (json.isExpectedStartArrayToken() && (texts.contains(name + "[]") || numbers.contains(name + "[]"))) {
            List<Object> values = new ArrayList<>();
            boolean ofTexts = texts.contains(name + "[]");
            while (json.nextToken() != JsonToken.END_ARRAY) {
                checkRoom(values, "value");
                field(name, ofTexts ? Set.of(name) : Set.of(), ofTexts ? Set.of() : Set.of(name), fields);
                values.add(required(fields, name));
            }
            fields.put(name, values);
        } else if (texts.contains(name) && json.hasToken(JsonToken.VALUE_STRING)) {
            fields.put(
                    name,
                    names.computeIfAbsent(json.getText(), text -> Normalizer.normalize(text, Normalizer.Form.NFC)));
        } else if (numbers.contains(name) && json.currentToken().isNumeric()) {
            fields.put(name, decimal(name, json.getText()));
        } else if (texts.contains(name) || numbers.contains(name)) {
            throw error("'" + name + "' must be a " + (texts.contains(name) ? "string" : "number"));
        } else {
            expect(!texts.contains(name + "[]") && !numbers.contains(name + "[]"), "'" + name + "' must be a list");
            json.skipChildren();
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

    private void expect(boolean holds, String otherwise) {
        if (!holds) {
            throw error(otherwise);
        }
    }

    private Malformed error(String cause) {
        JsonLocation place = json.currentLocation();
        return new Malformed(file + ":" + place.getLineNr() + ":" + place.getColumnNr(), cause + "." + advice);
    }
}
