package org.hms.importers.devicetree;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.hms.dsl.diagnostics.Words;
import org.hms.importers.devicetree.DeviceTree.Node;
import org.hms.importers.draft.Boards;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;

/** Reads a cluster's levels from its operating points. */
final class DeviceTreeLevels {
    static final String OLD_TABLE = "operating-points";
    static final String COEFFICIENT = "dynamic-power-coefficient";

    private static final String VOLTAGE = "opp-microvolt";
    private static final String POWER = "opp-microwatt";
    private static final String BANDWIDTH = "opp-peak-kBps";

    private final Source source;
    private final Options options;
    private final Set<String> variants = new TreeSet<>();

    DeviceTreeLevels(Source source, Options options) {
        this.source = source;
        this.options = options;
    }

    /** The points that are enabled and can be held. */
    List<Node> usable(ClusterDraft cluster, List<Node> points) throws ImportException {
        List<Node> usable = new ArrayList<>();
        for (Node point : points) {
            if (point.isEnabled() && hertz(point) != 0) {
                cluster.offered.merge(BigDecimal.valueOf(hertz(point)), !point.has("turbo-mode"), Boolean::logicalOr);
            }
            if (point.has("turbo-mode") && point.isEnabled()) {
                source.harmless(1, "Turbo levels of " + cluster.name + " are left out: they cannot be held.");
            } else if (hertz(point) != 0 && point.isEnabled()) {
                usable.add(point);
                continue;
            }
            point.dismiss();
        }
        checkBandwidth(cluster, usable);
        checkGrades(cluster, usable);
        return usable;
    }

    void addTo(ClusterDraft cluster, List<Node> cores, List<Node> points) throws ImportException {
        long coefficient = DeviceTree.first(cores, COEFFICIENT);
        for (Node point : points) {

            add(
                    cluster,
                    hertz(point),
                    figure(point, VOLTAGE, true),
                    figure(point, POWER, coefficient == 0),
                    coefficient);
        }
        long[] pairs = cores.get(0).cells(OLD_TABLE);
        for (int i = 0; points.isEmpty() && i + 1 < pairs.length; i += 2) {
            add(cluster, pairs[i] * 1000, pairs[i + 1], 0, coefficient);
        }
        long fixed = cores.get(0).number("clock-frequency");
        if (cluster.levels.isEmpty() && fixed != 0 && options.estimatesPower()) {
            source.assumed(
                    1,
                    "Cluster " + cluster.name + " has no operating points, so its clock-frequency is its one level.");
            add(cluster, fixed, 0, 0, 0);
        }
        if (cluster.levels.isEmpty()) {
            throw source.error(
                    1,
                    "The tree has no operating points (OPP table) for " + cluster.name
                            + (isMicrocontroller(cores.get(0))
                                    ? ", as is usual for a microcontroller. Import a table of the data sheet's frequencies and powers or currents along with the tree"
                                    : "; the firmware may hold them. Import what examples/boards/collect.sh prints on the running board instead, or a measured power table along with the tree")
                            + (fixed == 0 ? "." : ". For its one clock-frequency, give --estimate-power 1W."));
        }
    }

    /** Zephyr's trees are of chips that run no Linux. */
    private static boolean isMicrocontroller(Node core) {
        return core.has("cpu-power-states")
                || core.string("compatible").matches("(?s).*(cortex-[mr]|xtensa|espressif|nordic|zephyr).*");
    }

    void reportVariants() throws ImportException {
        Optional<String> chosen = options.text(ImportOption.VARIANT);
        if (chosen.isPresent() && !variants.contains(chosen.get())) {
            throw source.error(
                    1,
                    "The tree has no variant " + Foreign.quote(chosen.get()) + ". "
                            + (variants.isEmpty()
                                    ? "Leave out --variant."
                                    : "It has " + Foreign.quote(variants) + "."));
        }
        if (chosen.isEmpty() && !variants.isEmpty()) {
            source.assumed(
                    1,
                    "Voltages or powers depend on the chip's grade, in the variants " + Foreign.quote(variants)
                            + ". The figure without a name is taken, or else the highest. Choose one with --variant.");
        }
    }

    /** The chosen variant's figure, else the one without a name, else the highest if one is needed. */
    private long figure(Node point, String property, boolean needed) {
        long highest = 0;
        for (String name : point.names()) {
            if (name.startsWith(property + "-")) {
                variants.add(name.substring(property.length() + 1));
                highest = Math.max(highest, value(point, name));
            }
        }
        long plain = value(point, property);
        long chosen = options.text(ImportOption.VARIANT)
                .map(variant -> value(point, property + "-" + variant))
                .orElse(0L);
        return chosen != 0 ? chosen : plain != 0 || !needed ? plain : highest;
    }

    /** The first supply's target voltage, or the power of all supplies. */
    private static long value(Node point, String property) {
        return property.startsWith(POWER) ? Arrays.stream(point.cells(property)).sum() : point.cell(property);
    }

    private static long hertz(Node point) {
        return point.number("opp-hz");
    }

    /** A frequency that only some grades of a chip have may be missing on this one. */
    private void checkGrades(ClusterDraft cluster, List<Node> points) throws ImportException {
        Map<Long, BitSet> grades = new TreeMap<>();
        BitSet all = new BitSet();
        for (Node point : points) {
            BitSet own = BitSet.valueOf(point.cells("opp-supported-hw"));
            all.or(own);
            grades.computeIfAbsent(hertz(point), key -> new BitSet()).or(own);
        }
        List<String> graded = grades.entrySet().stream()
                .filter(level ->
                        !level.getValue().isEmpty() && !level.getValue().equals(all))
                .map(level -> Unit.HZ.of(level.getKey()).in(Unit.MHZ).toString())
                .toList();
        if (!graded.isEmpty()) {
            source.unresolved(
                    1,
                    "Only some grades of the chip have " + Words.and(graded) + " on " + cluster.name
                            + ". Remove the levels that yours lacks.");
        }
    }

    /** A job that waits for memory then slows down by more than its core does. */
    private void checkBandwidth(ClusterDraft cluster, List<Node> points) throws ImportException {
        Optional<Node> top = points.stream().max(Comparator.comparingLong(DeviceTreeLevels::hertz));
        double worst = 1;
        String example = "";
        for (Node point : points) {
            long[] own = point.cells(BANDWIDTH);
            long[] most = top.orElseThrow().cells(BANDWIDTH);
            double frequency = (double) hertz(point) / hertz(top.orElseThrow());
            for (int path = 0; path < Math.min(own.length, most.length); path++) {
                double bandwidth = (double) own[path] / most[path];
                if (own[path] > 0 && bandwidth / frequency < worst) {
                    worst = bandwidth / frequency;
                    example = "at " + Math.round(100 * frequency) + "% of the top frequency it is "
                            + Math.round(100 * bandwidth) + "% of the top";
                }
            }
        }
        if (!example.isEmpty()) {
            source.unresolved(
                    1,
                    "The memory bandwidth of " + cluster.name + " falls faster than its frequency: " + example
                            + ". A table takes work to scale with frequency alone, so measure tasks that wait for memory at that level too.");
        }
    }

    private void add(ClusterDraft cluster, long hertz, long microvolts, long microwatts, long coefficient)
            throws ImportException {
        Quantity frequency = Unit.HZ.of(hertz).in(Unit.MHZ);
        Quantity voltage = microvolts == 0 ? null : Unit.UV.of(microvolts);
        Quantity power = Unit.UW.of(microwatts);
        if (microwatts == 0 && coefficient != 0 && voltage == null) {
            voltage = options.quantity(ImportOption.VOLTAGE).orElse(null);
            if (voltage != null) {
                source.assumed(
                        1,
                        "Levels without a voltage are at " + voltage + ", which understates what slower levels save.");
            }
        }
        boolean unknown = microwatts == 0 && (coefficient == 0 || voltage == null);
        if (unknown && !options.estimatesPower()) {
            throw source.error(
                    1,
                    (coefficient == 0
                                    ? "The tree gives neither opp-microwatt nor dynamic-power-coefficient for "
                                            + cluster.name + ". "
                                    : "The tree gives no voltages for " + cluster.name
                                            + ". One can be assumed, as in --voltage 0.9V. ")
                            + Boards.NO_POWER);
        }
        if (microwatts == 0 && coefficient != 0 && voltage != null) {
            power = dynamicPower(coefficient, voltage, frequency);
            source.assumed(1, "Power is dynamic power by the kernel's formula; leakage is left out.");
        }
        if (!frequency.isPositive() || (!unknown && !power.isPositive())) {
            source.harmless(1, "A level of " + cluster.name + " with no frequency or power is left out.");
        } else if (!cluster.add(new ClusterDraft.Level(frequency, power.in(Unit.MW), voltage, unknown))) {
            source.assumed(1, frequency + " is repeated in " + cluster.name + "; the higher power is kept.");
        }
    }

    /** The kernel's formula, with its truncation to whole millivolts, megahertz and microwatts. */
    private static Quantity dynamicPower(long coefficient, Quantity voltage, Quantity frequency) {
        BigDecimal millivolts = voltage.in(Unit.MV).value().setScale(0, RoundingMode.DOWN);
        BigDecimal megahertz = frequency.in(Unit.MHZ).value().setScale(0, RoundingMode.DOWN);
        BigDecimal product = millivolts.pow(2).multiply(megahertz).multiply(BigDecimal.valueOf(coefficient));
        return Unit.UW.of(product.movePointLeft(6).setScale(0, RoundingMode.DOWN));
    }
}
