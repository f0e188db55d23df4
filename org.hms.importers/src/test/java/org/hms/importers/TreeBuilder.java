package org.hms.importers;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.hms.importers.input.Source;

/** Writes a flattened device tree, node by node. */
final class TreeBuilder {
    private static final int HEADER = 56;

    private final ByteBuffer structure = ByteBuffer.allocate(1 << 14);
    private final StringBuilder strings = new StringBuilder();

    TreeBuilder node(String name) {
        structure.putInt(1);
        return padded((name + "\0").getBytes(StandardCharsets.UTF_8));
    }

    TreeBuilder end() {
        structure.putInt(2);
        return this;
    }

    TreeBuilder cells(String name, long... cells) {
        ByteBuffer value = ByteBuffer.allocate(4 * cells.length);
        for (long cell : cells) {
            value.putInt((int) cell);
        }
        return property(name, value.array());
    }

    TreeBuilder text(String name, String value) {
        return property(name, (value + "\0").getBytes(StandardCharsets.UTF_8));
    }

    /** Opens a core's node. */
    TreeBuilder cpu(int number, String type) {
        return node("cpu@" + number).text("device_type", "cpu").text("compatible", "arm,cortex-" + type);
    }

    /** Opens an operating point's node. */
    TreeBuilder point(long hertz) {
        return node("opp-" + hertz).cells("opp-hz", hertz >> 32, hertz);
    }

    Source file() {
        int size = structure.position() + 4;
        ByteBuffer out = ByteBuffer.allocate(HEADER + size + strings.length());
        out.putInt(0xD00DFEED)
                .putInt(out.capacity())
                .putInt(HEADER)
                .putInt(HEADER + size)
                .putInt(40);
        out.putInt(17)
                .putInt(16)
                .putInt(0)
                .putInt(strings.length())
                .putInt(size)
                .position(HEADER);
        out.put(structure.array(), 0, structure.position()).putInt(9);
        return new Source(
                "my-board.dtb",
                out.put(strings.toString().getBytes(StandardCharsets.UTF_8)).array());
    }

    private TreeBuilder property(String name, byte[] value) {
        structure.putInt(3).putInt(value.length).putInt(strings.length());
        strings.append(name).append('\0');
        return padded(value);
    }

    private TreeBuilder padded(byte[] bytes) {
        structure.put(bytes).position((structure.position() + 3) & ~3);
        return this;
    }
}
