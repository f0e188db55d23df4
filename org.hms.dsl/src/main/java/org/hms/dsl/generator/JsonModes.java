package org.hms.dsl.generator;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import org.hms.dsl.table.VerifiedModes;
import org.hms.scheduler.model.ChangePoints;

/** The change points of some modes in JSON. */
public final class JsonModes {
    public static final String FORMAT = "hms-modes/1";
    /** What follows the name of the modes in the file's name. */
    public static final String SUFFIX = ".modes.json";

    private JsonModes() {}

    static void write(VerifiedModes modes, Writer out) throws IOException {
        try (JsonGenerator json = JsonLayout.spaced(out)) {
            json.writeStartObject();
            json.writeStringField("format", FORMAT);
            JsonLayout.stamp(json, modes.stamp());
            json.writeArrayFieldStart("changes");
            for (ChangePoints change : modes.changes()) {
                json.writeStartObject();
                json.writeStringField("from", change.from());
                json.writeStringField("to", change.to());
                json.writeNumberField("cycle_ticks", change.cycleTicks());
                json.writeArrayFieldStart("points");
                for (long point : change.points()) {
                    json.writeNumber(point);
                }
                json.writeEndArray();
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    /** Whether a text that this class wrote has a change to or from a system. */
    static boolean mentions(String text, String system) {
        return text.contains(": \"" + system + "\"");
    }
}
