package org.hms.importers.devicetree;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.jspecify.annotations.Nullable;

/** A flattened device tree, as chapter 5 of the Devicetree Specification lays it out. */
public final class DeviceTree {
    private static final int MAGIC = 0xD00DFEED;
    private static final int BEGIN_NODE = 1;
    private static final int END_NODE = 2;
    private static final int PROPERTY = 3;
    private static final int NOP = 4;
    private static final int END = 9;
    private static final int FIRST_VERSION = 16;
    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_NAME = 256;

    /** A node that a property points at, with the handle and the arguments that follow it. */
    record Reference(Node target, List<Long> cells) {}

    /** A node with its raw properties. It notes which of them have been asked for. */
    static final class Node {
        final String name;
        final List<Node> children = new ArrayList<>();
        private final Map<String, byte[]> properties = new LinkedHashMap<>();
        private final Set<String> asked = new HashSet<>();

        Node(String name) {
            this.name = name;
        }

        Set<String> names() {
            return properties.keySet();
        }

        boolean has(String property) {
            return asked(property) != null;
        }

        private byte @Nullable [] asked(String property) {
            byte[] value = properties.get(property);
            if (value != null) {
                asked.add(property);
            }
            return value;
        }

        private byte[] bytes(String property) {
            return Objects.requireNonNullElse(asked(property), new byte[0]);
        }

        /** Notes that all of this node is accounted for. */
        void dismiss() {
            asked.addAll(properties.keySet());
        }

        /** Returns a property's unsigned 32-bit cells; none if it is absent. */
        long[] cells(String property) {
            ByteBuffer value = ByteBuffer.wrap(bytes(property));
            long[] cells = new long[value.remaining() / Integer.BYTES];
            Arrays.setAll(cells, i -> Integer.toUnsignedLong(value.getInt(i * Integer.BYTES)));
            return cells;
        }

        /** Returns a property's first cell; 0 if it is absent. */
        long cell(String property) {
            long[] cells = cells(property);
            return cells.length == 0 ? 0 : cells[0];
        }

        /** Returns a property's first number, of one cell if it has no more and otherwise of two; 0 if it is absent. */
        long number(String property) {
            long[] cells = cells(property);
            return cells.length < 2 ? cell(property) : cells[0] << Integer.SIZE | cells[1];
        }

        /** Returns a property's first string; the empty one if it is absent. */
        String string(String property) {
            return strings(property).get(0);
        }

        List<String> strings(String property) {
            return List.of(new String(bytes(property), StandardCharsets.UTF_8).split("\0", -1));
        }

        boolean isEnabled() {
            return !has("status") || string("status").startsWith("ok");
        }
    }

    private final Node top = new Node("");
    private final Map<Long, Node> handles = new HashMap<>();

    private DeviceTree() {}

    public static boolean matches(byte[] bytes) {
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
        return underCpus()
                .filter(node -> node.string("device_type").equals("cpu") || node.name.startsWith("cpu@"))
                .toList();
    }

    private Stream<Node> underCpus() {
        return top.children.stream()
                .flatMap(root -> root.children.stream())
                .filter(node -> node.name.equals("cpus"))
                .flatMap(node -> node.children.stream());
    }

    /** Returns the CPUs of each innermost cluster of the cpu-map. */
    List<Set<Node>> hardwareClusters() {
        List<Set<Node>> clusters = new ArrayList<>();
        for (Node group : cpuMap()) {
            Set<Node> cpus = new HashSet<>();
            for (Node core : group.children) {
                if (core.name.startsWith("core")) {
                    Stream.concat(Stream.of(core), core.children.stream())
                            .forEach(leaf -> byHandle(leaf.cell("cpu")).ifPresent(cpus::add));
                }
            }
            if (!cpus.isEmpty()) {
                clusters.add(cpus);
            }
        }
        return clusters;
    }

    boolean hasThreads() {
        return cpuMap().stream().anyMatch(node -> node.name.equals("thread1"));
    }

    private List<Node> cpuMap() {
        List<Node> nodes = new ArrayList<>(
                underCpus().filter(node -> node.name.equals("cpu-map")).toList());
        for (int i = 0; i < nodes.size(); i++) {
            nodes.addAll(nodes.get(i).children);
        }
        return nodes;
    }

    /** Returns what a list of handles points at. Each target says in a property how many arguments follow its handle. */
    List<Reference> references(Node from, String property, String argumentCount) {
        List<Long> cells = Arrays.stream(from.cells(property)).boxed().toList();
        List<Reference> references = new ArrayList<>();
        for (int at = 0; at < cells.size() && handles.containsKey(cells.get(at)); ) {
            Node target = byHandle(cells.get(at)).orElseThrow();
            int end = (int) Math.min(cells.size(), at + 1 + target.cell(argumentCount));
            references.add(new Reference(target, cells.subList(at, end)));
            at = end;
        }
        return references;
    }

    /** Returns the nodes with a handle of which a property has been asked for. */
    List<Node> nodesRead(String property) {
        return handles.values().stream()
                .filter(node -> node.asked.contains(property))
                .toList();
    }

    /** Returns the properties of these nodes that have been asked of none of them. */
    Set<String> unread(Collection<Node> nodes) {
        Set<String> unread = new TreeSet<>();
        nodes.forEach(node -> unread.addAll(node.names()));
        nodes.forEach(node -> unread.removeAll(node.asked));
        return unread;
    }

    /** Returns a property from the first node that has it; 0 if none has. */
    static long first(List<Node> nodes, String property) {
        return nodes.stream()
                .mapToLong(node -> node.cell(property))
                .filter(value -> value != 0)
                .findFirst()
                .orElse(0);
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
