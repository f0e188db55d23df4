package org.hms.dsl.generator;

import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** A C structure whose members have the smallest types that hold all of a table's rows. */
final class CRows<T> {
    private final List<Field<T>> fields;
    private final int count;

    private record Field<T>(String name, int bytes, ToLongFunction<T> value) {}

    private CRows(List<Field<T>> fields, int count) {
        this.fields = fields;
        this.count = count;
    }

    static <T> CRows<T> of(List<T> rows, List<Map.Entry<String, ToLongFunction<T>>> members) {
        // The widest first, so that only a row's end is padded.
        List<Field<T>> fields = members.stream()
                .map(member -> new Field<>(
                        member.getKey(),
                        bytesFor(BigInteger.valueOf(
                                rows.stream().mapToLong(member.getValue()).max().orElse(0))),
                        member.getValue()))
                .sorted(Comparator.comparingInt(field -> -field.bytes()))
                .toList();
        return new CRows<>(fields, rows.size());
    }

    static <T> Map.Entry<String, ToLongFunction<T>> member(String name, ToLongFunction<T> value) {
        return Map.entry(name, value);
    }

    static int bytesFor(BigInteger largest) {
        int bytes = 1;
        while (bytes < Long.BYTES && largest.bitLength() > bytes * Byte.SIZE) {
            bytes *= 2;
        }
        return bytes;
    }

    static String typeOf(int bytes) {
        return "uint" + bytes * Byte.SIZE + "_t";
    }

    /** Of all rows, on a target that aligns integers to their size. */
    long bytes() {
        int alignment = fields.get(0).bytes();
        return (long) count * ((fields.stream().mapToInt(Field::bytes).sum() + alignment - 1) / alignment * alignment);
    }

    /** Such as "uint16_t start". */
    List<String> members() {
        return fields.stream()
                .map(field -> typeOf(field.bytes()) + " " + field.name())
                .toList();
    }

    /** Writes an array, unless it would be empty. */
    void write(String type, String name, List<T> rows, Writer out) throws IOException {
        if (rows.isEmpty()) {
            return;
        }
        out.write("\nstatic const " + type + " " + name + "[] = {\n");
        StringBuilder text = new StringBuilder();
        for (T row : rows) {
            text.setLength(0);
            for (Field<T> field : fields) {
                text.append(text.isEmpty() ? "    {" : ", ")
                        .append(field.value().applyAsLong(row))
                        .append('u');
            }
            out.append(text.append("},\n"));
        }
        out.write("};\n");
    }
}
