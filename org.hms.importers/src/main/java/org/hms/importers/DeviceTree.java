package org.hms.importers;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A flattened device tree, as chapter 5 of the Devicetree Specification lays it out. */
final class DeviceTree {
    private static final int MAGIC = 0xD00DFEED;
    private static final int BEGIN_NODE = 1;
    private static final int END_NODE = 2;
    private static final int PROPERTY = 3;
    private static final int NOP = 4;
    private static final int END = 9;
    private static final int FIRST_VERSION = 16;
    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_NAME = 256;

    /** A node with its raw properties. */
    static final class Node {
        final String name;
        final Map<String, byte[]> properties = new LinkedHashMap<>();
        final List<Node> children = new ArrayList<>();

        Node(String name) {
            this.name = name;
        }

        boolean has(String property) {
            return properties.containsKey(property);
        }

        /** Returns a property's unsigned 32-bit cells; none if it is absent. */
        long[] cells(String property) {
            ByteBuffer value = ByteBuffer.wrap(properties.getOrDefault(property, new byte[0]));
            long[] cells = new long[value.remaining() / Integer.BYTES];
            Arrays.setAll(cells, i -> Integer.toUnsignedLong(value.getInt(i * Integer.BYTES)));
            return cells;
        }

        /** Returns a property's first cell; 0 if it is absent. */
        long cell(String property) {
            long[] cells = cells(property);
            return cells.length == 0 ? 0 : cells[0];
        }

        /** Returns a property's first string; the empty one if it is absent. */
        String string(String property) {
            byte[] value = properties.getOrDefault(property, new byte[0]);
            return new String(value, StandardCharsets.UTF_8).split("\0", 2)[0];
        }

        boolean isEnabled() {
            return !has("status") || string("status").startsWith("ok");
        }
    }

    private final Node top = new Node("");
    private final Map<Long, Node> handles = new HashMap<>();

    private DeviceTree() {}

    static boolean matches(byte[] bytes) {
        return bytes.length >= Integer.BYTES && ByteBuffer.wrap(bytes).getInt() == MAGIC;
    }

    static DeviceTree parse(Source source) throws ImportException {
        if (source.bytes().length > MAX_BYTES) {
            throw source.error(1, "The device tree is over the limit of 4 MiB.");
        }
        ByteBuffer in = ByteBuffer.wrap(source.bytes());
        DeviceTree tree = new DeviceTree();
        try {
            if (in.getInt(20) < FIRST_VERSION) {
                throw source.error(1, "The device tree's format is older than 16. Convert it with dtc.");
            }
            if (in.getInt(4) <= in.limit() && tree.read(in.position(in.getInt(8)), in.getInt(12))) {
                return tree;
            }
        } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
            throw damaged(source);
        }
        throw damaged(source);
    }

    /** Returns the children of {@code /cpus} that are processors. */
    List<Node> cpus() {
        return top.children.stream()
                .flatMap(root -> root.children.stream())
                .filter(node -> node.name.equals("cpus"))
                .flatMap(node -> node.children.stream())
                .filter(node -> node.string("device_type").equals("cpu") || node.name.startsWith("cpu@"))
                .toList();
    }

    Optional<Node> byHandle(long handle) {
        return Optional.ofNullable(handles.get(handle));
    }

    /** Returns whether the structure block is well formed. */
    private boolean read(ByteBuffer in, int strings) {
        Deque<Node> open = new ArrayDeque<>(List.of(top));
        while (!open.isEmpty()) {
            int token = in.getInt();
            if (token == BEGIN_NODE) {
                Node node = new Node(name(in, in.position()));
                skip(in, node.name.length() + 1);
                open.element().children.add(node);
                open.push(node);
            } else if (token == PROPERTY) {
                int length = in.getInt();
                String name = name(in, strings + in.getInt());
                int start = in.position();
                skip(in, length);
                open.element().properties.put(name, Arrays.copyOfRange(in.array(), start, start + length));
                if (name.equals("phandle") || name.equals("linux,phandle")) {
                    handles.put(open.element().cell(name), open.element());
                }
            } else if (token == END_NODE) {
                open.pop();
            } else if (token != NOP) {
                return token == END && open.size() == 1;
            }
        }
        return false;
    }

    private static void skip(ByteBuffer in, int length) {
        if (length < 0 || length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        in.position((in.position() + length + 3) & ~3);
    }

    private static String name(ByteBuffer in, int start) {
        int length = 0;
        while (in.get(start + length) != 0) {
            if (++length > MAX_NAME) {
                throw new BufferUnderflowException();
            }
        }
        return new String(in.array(), start, length, StandardCharsets.ISO_8859_1);
    }

    private static ImportException damaged(Source source) {
        return source.error(1, "The device tree is cut off or damaged. Copy or compile it again.");
    }
}
