package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.hms.cli.console.Terminal;

/** One call of the command, in this process. */
record Call(int status, String out, String err) {
    static final Path EXAMPLES = Path.of(System.getProperty("hms.root", ".."), "examples");
    static final Path DRONE = EXAMPLES.resolve("drone.hms");
    static final String BOARD = "platform P { cluster cpu { cores 1 level 500 MHz 40 mW level 1 GHz 100 mW } }\n";

    static Call of(Object... arguments) {
        return on(false, arguments);
    }

    static Call on(boolean terminal, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Hms.run(
                new Terminal(out, err, terminal, terminal),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Call(status, out.toString(), err.toString());
    }

    /** Saves a model on {@link #BOARD}, whose text starts on line 2. */
    static Path model(Path folder, String systems) throws IOException {
        return Files.writeString(folder.resolve("model.hms"), BOARD + systems);
    }

    Call exits(int expected) {
        assertEquals(expected, status, this::toString);
        assertFalse(err.contains("Exception"), err);
        return this;
    }

    Call prints(String... texts) {
        Arrays.stream(texts).forEach(text -> assertTrue(out.contains(text), () -> text + " is not in\n" + out));
        return this;
    }

    Call reports(String... texts) {
        Arrays.stream(texts).forEach(text -> assertTrue(err.contains(text), () -> text + " is not in\n" + err));
        return this;
    }

    List<JsonObject> jsonList() {
        return JsonParser.parseString(out).getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }
}
