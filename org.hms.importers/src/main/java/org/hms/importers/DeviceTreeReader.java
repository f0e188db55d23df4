package org.hms.importers;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.importers.DeviceTree.Node;

/** Reads the clusters of a Linux device tree from its CPU nodes and operating points. */
final class DeviceTreeReader {
    private static final String TABLE = "operating-points-v2";
    private static final String OLD_TABLE = "operating-points";
    private static final String CAPACITY = "capacity-dmips-mhz";
    private static final String COEFFICIENT = "dynamic-power-coefficient";
    private static final String MEASURE =
            "measured power table along with the tree, as in: hms import board.dtb power.csv";
    private static final int MAX_CPUS = 1024;

    private final Source source;
    private final Options options;
    private final DeviceTree tree;

    private DeviceTreeReader(Source source, Options options) throws ImportException {
        this.source = source;
        this.options = options;
        tree = DeviceTree.parse(source);
    }

    /**
     * Reads the clusters.
     *
     * @param measured clusters whose levels replace the tree's; none if there is no power table
     */
    static List<ClusterDraft> read(Source source, Options options, List<ClusterDraft> measured) throws ImportException {
        return new DeviceTreeReader(source, options).read(measured);
    }

    private List<ClusterDraft> read(List<ClusterDraft> measured) throws ImportException {
        List<Node> cpus = tree.cpus();
        List<List<Node>> domains = domains(cpus);
        Names names = new Names();
        Map<Long, String> clockOwners = new HashMap<>();
        List<ClusterDraft> clusters = new ArrayList<>();
        for (List<Node> domain : domains) {
            String type = domain.get(0).string("compatible").replaceFirst("^[^,]*,(cortex-)?", "");
            ClusterDraft cluster = new ClusterDraft(names.claim(type, "cpu"));
            domain.forEach(cpu -> cluster.cpus.add(cpus.indexOf(cpu)));
            cluster.cores = domain.size();
            long capacity = first(domain, CAPACITY);
            cluster.performance = capacity == 0 ? null : BigDecimal.valueOf(capacity);
            Optional<Node> table = tree.byHandle(first(domain, TABLE));
            cluster.sharedClock = table.map(node -> node.has("opp-shared")).orElse(true);
            if (table.isEmpty() && cluster.cores > 1) {
                source.assumed(1, "The cores of " + cluster.name + " are taken to share one clock.");
            }
            String owner = table.isPresent() && cluster.sharedClock
                    ? clockOwners.putIfAbsent(first(domain, TABLE), cluster.name)
                    : null;
            if (owner != null) {
                source.omitted(
                        1,
                        "Clusters " + owner + " and " + cluster.name + " share one clock, which a model cannot say."
                                + " Keep just one level, the same in both.");
            }
            List<Node> points = table.isPresent() ? table.get().children : List.of();
            long latency = first(domain, "clock-latency");
            for (Node point : points) {
                latency = Math.max(latency, point.cell("clock-latency-ns"));
            }
            cluster.switchTime = latency == 0 ? null : Unit.NS.of(latency).in(Unit.US);
            if (measured.isEmpty()) {
                addLevels(cluster, domain, points);
            }
            clusters.add(cluster);
        }
        if (clusters.size() > 1 && clusters.stream().anyMatch(c -> c.performance == null)) {
            clusters.forEach(cluster -> cluster.performance = null);
        }
        ClusterDraft.normalise(clusters, 10);
        if (measured.isEmpty()) {
            source.assumed(1, "A device tree gives no idle power; 0 is assumed.");
        } else {
            merge(clusters, measured);
        }
        if (clusters.size() > 1 && clusters.get(0).performance == null) {
            source.assumed(1, "A core lacks " + CAPACITY + ", so all count as equally fast per cycle.");
        }
        source.assumed(
                1,
                clusters.stream().allMatch(cluster -> cluster.switchTime != null)
                        ? "The switch time is the clock's latency; it leaves out the regulator's ramp."
                        : "Where the tree gives no clock latency, a frequency change is taken to be instant.");
        return clusters;
    }

    /** Groups the cores by their table of operating points, or else by their clock. Unlike cores stay apart. */
    private List<List<Node>> domains(List<Node> cpus) throws ImportException {
        if (cpus.size() > MAX_CPUS) {
            throw source.error(1, "The tree has over 1,024 cores, which is the limit.");
        }
        Map<String, List<Node>> domains = new LinkedHashMap<>();
        String previous = "";
        String previousType = "";
        for (Node cpu : cpus) {
            if (!cpu.isEnabled()) {
                source.omitted(1, "Core " + Foreign.quote(cpu.name) + " is left out: it is disabled.");
                continue;
            }
            String type = cpu.string("compatible");
            String key = type + Arrays.toString(cpu.cells("clocks")) + cpu.cell(CAPACITY);
            if (cpu.has(TABLE)) {
                key = type + " table " + cpu.cell(TABLE);
            }
            // Some trees describe a cluster on its first core alone.
            boolean follows = !cpu.has(TABLE) && !cpu.has(OLD_TABLE) && type.equals(previousType);
            if (follows && sameOrAbsent(domains.getOrDefault(previous, List.of()), cpu)) {
                key = previous;
            }
            while (domains.containsKey(key) && differs(domains.get(key), cpu)) {
                key += "+";
            }
            domains.computeIfAbsent(key, k -> new ArrayList<>()).add(cpu);
            previous = key;
            previousType = type;
        }
        if (domains.isEmpty()) {
            throw source.error(1, "The tree has no cores under /cpus. Import the board's whole tree.");
        }
        return List.copyOf(domains.values());
    }

    private static boolean differs(List<Node> domain, Node cpu) {
        return Stream.of(CAPACITY, COEFFICIENT, OLD_TABLE)
                .filter(cpu::has)
                .anyMatch(property -> domain.stream()
                        .filter(other -> other.has(property))
                        .limit(1)
                        .anyMatch(other -> !Arrays.equals(other.cells(property), cpu.cells(property))));
    }

    private static boolean sameOrAbsent(List<Node> domain, Node cpu) {
        return !domain.isEmpty()
                && List.of("clocks", CAPACITY).stream()
                        .allMatch(p -> !cpu.has(p)
                                || Arrays.equals(cpu.cells(p), domain.get(0).cells(p)));
    }

    private void addLevels(ClusterDraft cluster, List<Node> domain, List<Node> points) throws ImportException {
        long coefficient = first(domain, COEFFICIENT);
        for (Node point : points) {
            long[] hertz = point.cells("opp-hz");
            if (hertz.length == 0 || !point.isEnabled()) {
                continue;
            }
            long frequency = hertz.length == 1 ? hertz[0] : hertz[0] << Integer.SIZE | hertz[1];
            if (point.has("turbo-mode")) {
                source.omitted(1, "Turbo levels of " + cluster.name + " are left out: they cannot be held.");
                continue;
            }
            if (point.has("opp-supported-hw")) {
                source.assumed(1, "Some levels of " + cluster.name + " depend on the chip's grade; all are kept.");
            }
            long microwatts = Arrays.stream(point.cells("opp-microwatt")).sum();
            addLevel(cluster, frequency, microvolts(point), microwatts, coefficient);
        }
        if (points.isEmpty()) {
            long[] pairs = domain.get(0).cells(OLD_TABLE);
            for (int i = 0; i + 1 < pairs.length; i += 2) {
                addLevel(cluster, pairs[i] * 1000, pairs[i + 1], 0, coefficient);
            }
        }
        if (cluster.levels.isEmpty()) {
            throw source.error(
                    1,
                    "The tree has no operating points (OPP table) for "
                            + cluster.name
                            + "; the firmware may hold them. Import a "
                            + MEASURE);
        }
    }

    private long microvolts(Node point) throws ImportException {
        long microvolts = point.cell("opp-microvolt");
        if (microvolts == 0) {
            for (String property : point.properties.keySet()) {
                if (property.startsWith("opp-microvolt-")) {
                    microvolts = Math.max(microvolts, point.cell(property));
                    source.assumed(1, "Voltages depend on the chip's grade; the highest is taken.");
                }
            }
        }
        return microvolts;
    }

    private void addLevel(ClusterDraft cluster, long hertz, long microvolts, long microwatts, long coefficient)
            throws ImportException {
        Quantity frequency = Unit.HZ.of(hertz).in(Unit.MHZ);
        Quantity voltage = microvolts == 0 ? null : Unit.UV.of(microvolts);
        Quantity power = Unit.UW.of(microwatts);
        if (microwatts == 0) {
            if (coefficient == 0) {
                throw source.error(
                        1,
                        "The tree gives neither opp-microwatt nor dynamic-power-coefficient for "
                                + cluster.name
                                + ". Import a "
                                + MEASURE);
            }
            if (voltage == null) {
                voltage = givenVoltage(cluster);
            }
            power = dynamicPower(coefficient, voltage, frequency);
            source.assumed(1, "Power is dynamic power by the kernel's formula; leakage is left out.");
        }
        if (!frequency.isPositive() || !power.isPositive()) {
            source.omitted(1, "A level of " + cluster.name + " with no frequency or power is left out.");
        } else if (!cluster.add(new ClusterDraft.Level(frequency, power.in(Unit.MW), voltage))) {
            source.assumed(1, frequency + " is repeated in " + cluster.name + "; the higher power is kept.");
        }
    }

    private Quantity givenVoltage(ClusterDraft cluster) throws ImportException {
        Optional<Quantity> voltage = options.voltage();
        if (voltage.isEmpty()) {
            throw source.error(
                    1,
                    "The tree gives no voltages for "
                            + cluster.name
                            + ", so its power cannot be worked out. Assume one, as in --voltage 0.9V, or import a "
                            + MEASURE);
        }
        source.assumed(
                1, "Levels without a voltage are at " + voltage.get() + ", which understates what slower levels save.");
        return voltage.get();
    }

    /** The kernel's formula, with its truncation to whole millivolts, megahertz and microwatts. */
    private static Quantity dynamicPower(long coefficient, Quantity voltage, Quantity frequency) {
        BigDecimal millivolts = voltage.in(Unit.MV).value().setScale(0, RoundingMode.DOWN);
        BigDecimal megahertz = frequency.in(Unit.MHZ).value().setScale(0, RoundingMode.DOWN);
        BigDecimal product = millivolts.pow(2).multiply(megahertz).multiply(BigDecimal.valueOf(coefficient));
        return Unit.UW.of(product.movePointLeft(6).setScale(0, RoundingMode.DOWN));
    }

    private void merge(List<ClusterDraft> clusters, List<ClusterDraft> measured) throws ImportException {
        boolean numbered = measured.stream().noneMatch(cluster -> cluster.cpus.isEmpty());
        if (!numbered && measured.size() != clusters.size()) {
            throw source.error(
                    1,
                    "The tree has " + clusters.size() + " clusters and the power table " + measured.size()
                            + ". Give the table a CPU column with the number of one core of each cluster.");
        }
        List<ClusterDraft> unused = new ArrayList<>(measured);
        for (int i = 0; i < clusters.size(); i++) {
            ClusterDraft cluster = clusters.get(i);
            Optional<ClusterDraft> match = numbered
                    ? measured.stream()
                            .filter(m -> cluster.cpus.contains(m.cpus.get(0)))
                            .findFirst()
                    : Optional.of(measured.get(i));
            if (match.isEmpty()) {
                throw source.error(1, "The power table has no row for any of the CPUs " + cluster.cpus + ". Add some.");
            }
            unused.remove(match.get());
            cluster.levels.putAll(match.get().levels);
            cluster.idle = match.get().idle;
            if (match.get().performance != null) {
                cluster.performance = match.get().performance;
            }
            source.assumed(1, "Cluster " + cluster.name + " has the levels of the table's " + match.get().name + ".");
        }
        for (ClusterDraft cluster : unused) {
            source.omitted(
                    1, "The table's " + cluster.name + " is left out: the tree has no cluster of its own for it.");
        }
    }

    /** Returns a property from the first core that has it; 0 if none has. */
    private static long first(List<Node> domain, String property) {
        return domain.stream()
                .mapToLong(cpu -> cpu.cell(property))
                .filter(v -> v != 0)
                .findFirst()
                .orElse(0);
    }
}
