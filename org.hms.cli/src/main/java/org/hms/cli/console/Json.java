package org.hms.cli.console;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import org.hms.dsl.diagnostics.Diagnostic;
import org.jspecify.annotations.Nullable;

/** The JSON that commands print. */
public final class Json {
    private Json() {}

    /** An object from names and values in turn. A value is a string, number, truth value, list, element or null. */
    public static JsonObject object(@Nullable Object... namesAndValues) {
        JsonObject object = new JsonObject();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            object.add(String.valueOf(namesAndValues[i]), element(namesAndValues[i + 1]));
        }
        return object;
    }

    public static JsonElement element(@Nullable Object value) {
        if (value instanceof List<?> list) {
            JsonArray array = new JsonArray();
            list.forEach(item -> array.add(element(item)));
            return array;
        }
        if (value instanceof Number number) {
            return new JsonPrimitive(number);
        }
        if (value instanceof Boolean truth) {
            return new JsonPrimitive(truth);
        }
        if (value instanceof JsonElement element) {
            return element;
        }
        return value == null ? JsonNull.INSTANCE : new JsonPrimitive(value.toString());
    }

    public static JsonElement diagnostics(List<Diagnostic> diagnostics) {
        return element(diagnostics.stream()
                .map(diagnostic -> object(
                        "file", diagnostic.file(),
                        "line", diagnostic.line(),
                        "column", diagnostic.column(),
                        "severity", diagnostic.severity(),
                        "code", diagnostic.finding().code(),
                        "message", diagnostic.finding().fullMessage()))
                .toList());
    }

    public static void print(JsonElement element, Terminal terminal) {
        new GsonBuilder()
                .setPrettyPrinting()
                .disableHtmlEscaping()
                .serializeNulls()
                .create()
                .toJson(element, terminal.out());
        terminal.out().println();
    }
}
