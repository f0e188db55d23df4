package org.hms.importers.devicetree;

import static org.hms.importers.devicetree.DeviceTree.first;
import static org.hms.importers.devicetree.DeviceTreeLevels.COEFFICIENT;
import static org.hms.importers.devicetree.DeviceTreeLevels.OLD_TABLE;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hms.importers.devicetree.DeviceTree.Node;
import org.hms.importers.draft.Boards;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Names;
import org.hms.importers.input.Options;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;

/** Groups the cores of a Linux device tree into clusters, and finds their clocks. */
public final class DeviceTreeReader {
    private static final String TABLE = "operating-points-v2";
    private static final String CAPACITY = "capacity-dmips-mhz";
    private static final int MAX_CPUS = 1024;

    /** Identity, booting, caches, cooling and wiring. Any other property that is not read is reported. */
    private static final Pattern HARMLESS = Pattern.compile(
            "(linux,)?phandle|name|reg|device_type|compatible|status|#.*"
                    + "|enable-method|cpu-release-addr|.*cache.*|.*tlb.*|.*-supply|.*-names|cci-control-port|resets|interconnects"
                    + "|nvmem-cells|clocks|clock-frequency|assigned-clock.*|timebase-frequency|mmu-type|riscv,.*|.*suspend-param"
                    + "|opp-(suspend|level|avg-kBps|microamp.*)|required-opps|wakeup-latency-us|substate-id|qcom,(acc|saw)");

    private final Source source;
    private final DeviceTree tree;
    private final DeviceTreeLevels levels;

    private DeviceTreeReader(Source source, Options options) throws ImportException {
        this.source = source;
        tree = DeviceTree.parse(source);
        levels = new DeviceTreeLevels(source, options);
    }

    /** Reads the clusters, and their levels unless a power table is to give those. */
    public static List<ClusterDraft> read(Source source, Options options, boolean withLevels) throws ImportException {
        return new DeviceTreeReader(source, options).read(withLevels);
    }

    private List<ClusterDraft> read(boolean withLevels) throws ImportException {
        List<Node> cpus = presentCpus();
        DeviceTreeSleeps sleeps = new DeviceTreeSleeps(source, tree, cpus);
        Names names = new Names();
        Map<String, ClusterDraft> clockOwners = new HashMap<>();
        List<ClusterDraft> clusters = new ArrayList<>();
        for (List<Node> cores : splitByClock(alike(cpus))) {
            String type = cores.get(0).string("compatible").replaceFirst("^[^,]*,(cortex-)?", "");
            ClusterDraft cluster = new ClusterDraft(names.claim(type, "cpu"));
            cores.forEach(cpu -> cluster.cpus.add(cpus.indexOf(cpu)));
            cluster.cores = cores.size();
            long capacity = first(cores, CAPACITY);
            cluster.performance = capacity == 0 ? null : BigDecimal.valueOf(capacity);
            readClock(cluster, cores, clockOwners);
            List<Node> points = tree.byHandle(first(cores, TABLE))
                    .map(table -> table.children)
                    .orElse(List.of());
            long latency = first(cores, "clock-latency");
            for (Node point : points) {
                latency = Math.max(latency, point.cell("clock-latency-ns"));
            }
            cluster.switchTime = latency == 0 ? null : Unit.NS.of(latency).in(Unit.US);
            List<Node> usable = levels.usable(cluster, points);
            if (withLevels) {
                levels.addTo(cluster, cores, usable);
            } else {
                points.forEach(Node::dismiss);
            }
            sleeps.addTo(cluster, cores);
            clusters.add(cluster);
        }
        if (clusters.size() > 1 && clusters.stream().anyMatch(c -> c.performance == null)) {
            clusters.forEach(cluster -> cluster.performance = null);
        }
        ClusterDraft.normalise(clusters, 10);
        source.assumed(
                1,
                clusters.stream().allMatch(cluster -> cluster.switchTime != null)
                        ? "The switch time is the clock's latency; it leaves out the regulator's ramp."
                        : "Where the tree gives no clock latency, a frequency change is taken to be instant.");
        if (withLevels) {
            levels.reportVariants();
        }
        reportUnread(cpus);
        return clusters;
    }

    /** A disabled core has only not been started yet. Linux leaves out failed ones when it numbers its CPUs. */
    private List<Node> presentCpus() throws ImportException {
        List<Node> cpus = new ArrayList<>();
        if (tree.cpus().size() > MAX_CPUS) {
            throw source.error(1, "The tree has over 1,024 cores, which is the limit.");
        }
        for (Node cpu : tree.cpus()) {
            String status = cpu.string("status");
            if (status.startsWith("fail")) {
                source.harmless(1, "Core " + Foreign.quote(cpu.name) + " is left out: its status is 'fail'.");
                continue;
            }
            if (!cpu.isEnabled()) {
                source.assumed(
                        1,
                        "Core " + Foreign.quote(cpu.name) + " is " + Foreign.quote(status)
                                + ", and is taken to be started later. If it is not yours to use, lower 'cores'.");
            }
            cpus.add(cpu);
        }
        if (cpus.isEmpty()) {
            throw source.error(1, "The tree has no cores under /cpus. Import the board's whole tree.");
        }
        return cpus;
    }

    private void readClock(ClusterDraft cluster, List<Node> cores, Map<String, ClusterDraft> owners)
            throws ImportException {
        List<String> clocks = cores.stream()
                .map(this::clock)
                .filter(clock -> !clock.isEmpty())
                .distinct()
                .toList();
        cluster.sharedClock = clocks.size() == 1 || (clocks.isEmpty() && first(cores, TABLE) == 0);
        if (clocks.isEmpty() && cluster.cores > 1) {
            source.assumed(
                    1,
                    "The tree names no clock for " + cluster.name + ", so its cores are taken to "
                            + (cluster.sharedClock
                                    ? "share one."
                                    : "have one each. Add 'clock shared' if they have not."));
        }
        for (String clock : clocks) {
            ClusterDraft owner = owners.putIfAbsent(clock, cluster);
            if (owner != null) {
                Boards.shareClock(source, owner, cluster);
            }
        }
    }

    /** The same for cores whose frequencies change together; empty if the core names no clock. */
    private String clock(Node cpu) {
        int perf = cpu.strings("power-domain-names").indexOf("perf");
        List<DeviceTree.Reference> domains = tree.references(cpu, "power-domains", "#power-domain-cells");
        boolean sharedTable = tree.byHandle(cpu.cell(TABLE))
                .filter(table -> table.has("opp-shared"))
                .isPresent();
        List<String> candidates = List.of(
                cells(cpu, "performance-domains"),
                cells(cpu, "qcom,freq-domain"),
                perf >= 0 && perf < domains.size() ? "perf " + domains.get(perf).cells() : "",
                sharedTable ? cells(cpu, TABLE) : "",
                cells(cpu, "clocks"));
        return candidates.stream().filter(key -> !key.isEmpty()).findFirst().orElse("");
    }

    private static String cells(Node node, String property) {
        return node.has(property) ? property + Arrays.toString(node.cells(property)) : "";
    }

    /** A cluster has one clock, or one for each core. A core that names none goes with the core before it. */
    private List<List<Node>> splitByClock(List<List<Node>> groups) {
        List<List<Node>> clusters = new ArrayList<>();
        for (List<Node> cores : groups) {
            Map<String, List<Node>> byClock = new LinkedHashMap<>();
            String clock = cores.stream()
                    .map(this::clock)
                    .filter(key -> !key.isEmpty())
                    .findFirst()
                    .orElse("");
            for (Node cpu : cores) {
                clock = clock(cpu).isEmpty() ? clock : clock(cpu);
                byClock.computeIfAbsent(clock, key -> new ArrayList<>()).add(cpu);
            }
            clusters.addAll(byClock.size() == cores.size() ? List.of(cores) : byClock.values());
        }
        return clusters;
    }

    /** Groups the cores by their table of operating points, or else by their clock. Unlike cores stay apart. */
    private List<List<Node>> alike(List<Node> cpus) {
        Map<String, List<Node>> groups = new LinkedHashMap<>();
        String previous = "";
        String previousType = "";
        for (Node cpu : cpus) {
            String type = cpu.string("compatible");
            String key = cpu.has(TABLE) ? type + " table " + cpu.cell(TABLE) : type + clock(cpu) + cpu.cell(CAPACITY);
            // Some trees describe a cluster on its first core alone.
            boolean follows = !cpu.has(TABLE) && !cpu.has(OLD_TABLE) && type.equals(previousType);
            if (follows && sameOrAbsent(groups.getOrDefault(previous, List.of()), cpu)) {
                key = previous;
            }
            while (groups.containsKey(key) && differs(groups.get(key), cpu)) {
                key += "+";
            }
            groups.computeIfAbsent(key, k -> new ArrayList<>()).add(cpu);
            previous = key;
            previousType = type;
        }
        return List.copyOf(groups.values());
    }

    private static boolean differs(List<Node> group, Node cpu) {
        return Stream.of(CAPACITY, COEFFICIENT, OLD_TABLE)
                .filter(cpu::has)
                .anyMatch(property -> group.stream()
                        .filter(other -> other.has(property))
                        .limit(1)
                        .anyMatch(other -> !Arrays.equals(other.cells(property), cpu.cells(property))));
    }

    private static boolean sameOrAbsent(List<Node> group, Node cpu) {
        return !group.isEmpty()
                && Stream.of("clocks", CAPACITY)
                        .allMatch(p -> !cpu.has(p)
                                || Arrays.equals(cpu.cells(p), group.get(0).cells(p)));
    }

    /** Of the cores, their tables of operating points and their sleep states. */
    private void reportUnread(List<Node> cpus) throws ImportException {
        Set<Node> nodes = new LinkedHashSet<>(cpus);
        for (Node cpu : cpus) {
            tree.byHandle(cpu.cell(TABLE)).ifPresent(table -> {
                nodes.add(table);
                nodes.addAll(table.children);
            });
        }
        nodes.addAll(tree.nodesRead("min-residency-us"));
        if (tree.hasThreads()) {
            source.unresolved(
                    1,
                    "Some CPUs are hardware threads of one core, and slow each other. Count one of each in 'cores'.");
        }
        for (String property : tree.unread(nodes)) {
            if (!HARMLESS.matcher(property).matches()) {
                source.leftOutKind(
                        Boards.mayLimitSpeed(property),
                        1,
                        "Property " + Foreign.quote(property) + " is left out: it is not read.");
            }
        }
    }
}
