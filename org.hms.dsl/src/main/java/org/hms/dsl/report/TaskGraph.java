package org.hms.dsl.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Lays a directed graph out in columns from left to right, after Sugiyama, Tagawa and Toda (1981). Edges that close a
 * cycle are turned round, each node goes one column past its last predecessor, a long edge gets a waypoint in every
 * column that it crosses, and each column is sorted by the mean height of the neighbours to reduce crossings.
 * A graph that is too wide for a page runs downwards if that is narrower. It is laid out alike, with the axes swapped.
 */
final class TaskGraph {
    static final int BOX_HEIGHT = 34;

    /** What a sheet of A4 or a narrow window holds, in pixels. */
    static final int PAGE_WIDTH = 680;

    private static final int ROW_GAP = 10;
    private static final int COLUMN_GAP = 44;
    private static final int MARGIN = 4;
    private static final int LETTER_WIDTH = 8;
    private static final int NARROWEST = 70;
    private static final int LONGEST_LABEL = 32;
    private static final int SWEEPS = 4;

    /** An edge that crosses more columns goes round all boxes in a lane, which keeps the waypoints linear in the edges. */
    private static final int MOST_WAYPOINTS = 16;

    private static final int MOST_LANES = 6;
    private static final int LANE_GAP = 4;

    record Edge(String from, String to) {}

    /** A task's place, in pixels. */
    record Box(int x, int y, int width) {}

    private static final class Node {
        final List<Node> before = new ArrayList<>();
        final List<Node> after = new ArrayList<>();
        final int height;
        int column = -1;
        int width;
        int x;
        int middle;

        Node(int width, int height) {
            this.width = width;
            this.height = height;
        }
    }

    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<Edge, List<Node>> routes = new HashMap<>();
    private final List<List<Node>> columns = new ArrayList<>();
    private final Map<Edge, Integer> lanes = new HashMap<>();
    private final boolean downwards;
    private int width;
    private int height;

    static TaskGraph of(Collection<Edge> edges) {
        TaskGraph across = new TaskGraph(edges, false);
        TaskGraph down = across.width() > PAGE_WIDTH ? new TaskGraph(edges, true) : across;
        return down.width() < across.width() ? down : across;
    }

    private TaskGraph(Collection<Edge> edges, boolean downwards) {
        this.downwards = downwards;
        Map<Node, List<Node>> predecessors = new HashMap<>();
        for (Edge edge : edges) {
            Node from = node(edge.from());
            predecessors
                    .computeIfAbsent(node(edge.to()), key -> new ArrayList<>())
                    .add(from);
        }
        assignColumns(predecessors);
        edges.forEach(edge -> routes.put(edge, route(edge)));
        columns.forEach(column -> height = Math.max(height, heightOf(column)));
        columns.forEach(this::stack);
        for (int sweep = 0; sweep < 2 * SWEEPS + 1; sweep++) {
            boolean forwards = sweep % 2 == 0;
            for (int i = 0; i < columns.size(); i++) {
                List<Node> column = columns.get(forwards ? i : columns.size() - 1 - i);
                column.sort(Comparator.comparingDouble(node -> (forwards ? node.before : node.after)
                        .stream().mapToInt(other -> other.middle).average().orElse(node.middle)));
                stack(column);
            }
        }
        width = MARGIN;
        for (List<Node> column : columns) {
            int widest = column.stream().mapToInt(node -> node.width).max().orElse(0);
            for (Node node : column) {
                node.x = width;
                node.width = widest;
            }
            width += widest + COLUMN_GAP;
        }
    }

    /** A long name loses its middle, since names often differ only at their ends. */
    static String label(String name) {
        int length = name.codePointCount(0, name.length());
        return length <= LONGEST_LABEL
                ? name
                : name.substring(0, name.offsetByCodePoints(0, LONGEST_LABEL / 2 - 1)) + "…"
                        + name.substring(name.offsetByCodePoints(0, length - LONGEST_LABEL / 2));
    }

    int width() {
        return downwards ? top() + height + MARGIN : width;
    }

    int height() {
        return downwards ? width : top() + height + MARGIN;
    }

    /** Where the boxes begin, past the lanes. */
    private int top() {
        return MARGIN + Math.min(MOST_LANES, lanes.size()) * LANE_GAP + (lanes.isEmpty() ? 0 : ROW_GAP);
    }

    /** Empty for a task that no edge touches. */
    Optional<Box> box(String task) {
        return Optional.ofNullable(nodes.get(task)).map(node -> {
            int y = node.middle - node.height / 2;
            return downwards ? new Box(y, node.x, node.height) : new Box(node.x, y, node.width);
        });
    }

    /** The edge as the {@code d} of an SVG path. */
    String path(Edge edge) {
        List<Node> route = Objects.requireNonNull(routes.get(edge));
        Node last = route.get(0);
        if (edge.from().equals(edge.to())) {
            return "M" + point(last.x + last.width, last.middle - 8) + "c" + point(24, -8) + point(24, 24)
                    + point(0, 16);
        }
        boolean forwards = last.column < route.get(1).column;
        int shift = forwards ? 0 : 8;
        int x = last.x + (forwards ? last.width : 0);
        int y = last.middle + shift;
        StringBuilder path = new StringBuilder("M" + point(x, y));
        Integer lane = lanes.get(edge);
        for (Node next : route.subList(1, route.size())) {
            int near = next.x + (forwards ? 0 : next.width);
            int level = next.middle + (next.height > 0 ? shift : 0);
            if (lane != null) {
                int clear = (forwards ? 1 : -1) * (ROW_GAP + lane * LANE_GAP);
                int outside = MARGIN + lane * LANE_GAP;
                path.append("L" + point(x + clear, y) + point(x + clear, outside) + point(near - clear, outside)
                        + point(near - clear, level) + point(near, level));
            } else {
                int bend = (x + near) / 2;
                path.append("C" + point(bend, y) + point(bend, level) + point(near, level));
            }
            x = next.x + (forwards ? next.width : 0);
            y = level;
            path.append(next.height > 0 ? "" : "L" + point(x, y));
        }
        return path.toString();
    }

    private String point(int x, int y) {
        return (downwards ? y + " " + x : x + " " + y) + " ";
    }

    private Node node(String name) {
        return nodes.computeIfAbsent(name, key -> {
            int length = Math.max(NARROWEST, (label(key).length() + 2) * LETTER_WIDTH);
            return downwards ? new Node(BOX_HEIGHT, length) : new Node(length, BOX_HEIGHT);
        });
    }

    /** A depth-first search backwards. A predecessor that is still on the stack closes a cycle, and does not count. */
    private void assignColumns(Map<Node, List<Node>> predecessors) {
        Map<Node, Iterator<Node>> visited = new HashMap<>();
        Deque<Node> stack = new ArrayDeque<>();
        for (Node root : nodes.values()) {
            if (!visited.containsKey(root)) {
                stack.push(root);
            }
            while (!stack.isEmpty()) {
                Node node = stack.element();
                List<Node> earlier = predecessors.getOrDefault(node, List.of());
                Iterator<Node> rest = visited.computeIfAbsent(node, key -> earlier.iterator());
                if (!rest.hasNext()) {
                    place(
                            stack.pop(),
                            1
                                    + earlier.stream()
                                            .mapToInt(other -> other.column)
                                            .max()
                                            .orElse(-1));
                } else {
                    Optional.of(rest.next())
                            .filter(next -> !visited.containsKey(next))
                            .ifPresent(stack::push);
                }
            }
        }
    }

    private void place(Node node, int column) {
        node.column = column;
        while (columns.size() <= column) {
            columns.add(new ArrayList<>());
        }
        columns.get(column).add(node);
    }

    private List<Node> route(Edge edge) {
        Node from = node(edge.from());
        Node to = node(edge.to());
        List<Node> route = new ArrayList<>(List.of(from));
        int distance = Math.abs(to.column - from.column);
        int step = Integer.signum(to.column - from.column);
        if (distance > MOST_WAYPOINTS) {
            lanes.put(edge, lanes.size() % MOST_LANES);
            return List.of(from, to);
        }
        for (int i = 1; i < distance; i++) {
            Node waypoint = new Node(0, 0);
            place(waypoint, from.column + i * step);
            route.add(waypoint);
        }
        route.add(to);
        for (int i = 1; i < route.size() && step != 0; i++) {
            Node left = route.get(step > 0 ? i - 1 : i);
            Node right = route.get(step > 0 ? i : i - 1);
            left.after.add(right);
            right.before.add(left);
        }
        return route;
    }

    private static int heightOf(List<Node> column) {
        return column.stream().mapToInt(node -> node.height + ROW_GAP).sum();
    }

    /** Gives a column's nodes their heights, in order and centred. */
    private void stack(List<Node> column) {
        int y = top() + (height - heightOf(column) + ROW_GAP) / 2;
        for (Node node : column) {
            node.middle = y + node.height / 2;
            y += node.height + ROW_GAP;
        }
    }
}
