package org.hms.dsl.generator;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.io.Serial;
import java.io.Writer;
import org.hms.dsl.table.Stamp;

/** Lays JSON out with one item of a list on each line, so that tables can be compared line by line. */
final class JsonLayout extends MinimalPrettyPrinter {
    @Serial
    private static final long serialVersionUID = 1;

    private static final JsonFactory FACTORY =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

    private final boolean spaced;

    private JsonLayout(boolean spaced) {
        this.spaced = spaced;
    }

    /** With spaces and indentation, and each of the outermost fields on a line too. */
    static JsonGenerator spaced(Writer out) throws IOException {
        return FACTORY.createGenerator(out).setPrettyPrinter(new JsonLayout(true));
    }

    static JsonGenerator tight(Writer out) throws IOException {
        return FACTORY.createGenerator(out).setPrettyPrinter(new JsonLayout(false));
    }

    private boolean listsFields(JsonGenerator json) {
        return spaced && json.getOutputContext().getNestingDepth() == 1;
    }

    /** Whether the list that is being written belongs to an item of another, and so stays on that item's line. */
    private boolean isInItem(JsonGenerator json) {
        return spaced && json.getOutputContext().getParent().getParent().inArray();
    }

    @Override
    public void beforeObjectEntries(JsonGenerator json) throws IOException {
        if (listsFields(json)) {
            json.writeRaw("\n  ");
        }
    }

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
        json.writeRaw(spaced ? ": " : ":");
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
        json.writeRaw(listsFields(json) ? ",\n  " : spaced ? ", " : ",");
    }

    @Override
    public void writeEndObject(JsonGenerator json, int entries) throws IOException {
        json.writeRaw(listsFields(json) ? "\n}" : "}");
    }

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
        json.writeRaw(isInItem(json) ? "" : spaced ? "\n    " : "\n");
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
        json.writeRaw(isInItem(json) ? ", " : spaced ? ",\n    " : ",\n");
    }

    @Override
    public void writeEndArray(JsonGenerator json, int values) throws IOException {
        json.writeRaw(isInItem(json) ? "]" : spaced ? "\n  ]" : "\n]");
    }

    static void stamp(JsonGenerator json, Stamp stamp) throws IOException {
        json.writeStringField(Stamp.VERSION_FIELD, stamp.version());
        json.writeStringField(Stamp.DIGEST_FIELD, stamp.digest());
    }

    /** A field whose number is already in digits. */
    static void number(JsonGenerator json, String name, String digits) throws IOException {
        json.writeFieldName(name);
        json.writeNumber(digits);
    }
}
