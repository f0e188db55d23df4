package org.hms.importers.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.Limits;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Names;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Unit.Dimension;
import org.hms.importers.table.Table.Row;

/** Reads a table with one core's measured power at one frequency in each row. */
public final class PowerTableReader {
    private static final int USUAL_PHONE_CORES = 8;

    private PowerTableReader() {}

    /** Reads a table that is all there is to know about its platform. */
    public static List<ClusterDraft> read(Table table, Options options) throws ImportException {
        List<ClusterDraft> clusters = levels(table, options);
        Source source = table.source;
        List<String> given = options.list(ImportOption.CORES);
        boolean freqbench = table.mentions("coremarksmhz") && clusters.stream().noneMatch(c -> c.cpus.isEmpty());
        if (!given.isEmpty() && given.size() != clusters.size()) {
            throw source.error(
                    table.headerLine,
                    "The table has " + clusters.size() + " clusters. Give --cores one number for each.");
        }
        for (int i = 0; i < clusters.size(); i++) {
            if (!given.isEmpty()) {
                clusters.get(i).cores = Integer.parseInt(given.get(i));
            } else if (freqbench) {
                // freqbench measures each cluster's first core, but keeps core 0 for itself.
                int first = i == 0 ? 0 : clusters.get(i).cpus.get(0);
                int next = i + 1 < clusters.size() ? clusters.get(i + 1).cpus.get(0) : USUAL_PHONE_CORES;
                clusters.get(i).cores = Math.max(1, next - first);
            }
            clusters.get(i).sharedClock = clusters.get(i).cores > 1;
        }
        if (given.isEmpty() && !table.has(Role.CORES)) {
            List<String> counts =
                    clusters.stream().map(c -> Integer.toString(c.cores)).toList();
            source.assumed(
                    table.headerLine,
                    "The table does not give the number of cores. Assumed is --cores "
                            + String.join(",", counts)
                            + (freqbench ? ", from the CPU numbers and eight cores in all." : "."));
        }
        if (clusters.stream().anyMatch(cluster -> cluster.cores > 1)) {
            source.assumed(
                    table.headerLine,
                    "The cores of a cluster are taken to share one clock. Remove 'clock shared' where each has its own.");
        }
        source.assumed(table.headerLine, "A frequency change is taken to be instant. See 'switch'.");
        return clusters;
    }

    /** Reads the levels, and whatever else the table has a column for. */
    public static List<ClusterDraft> levels(Table table, Options options) throws ImportException {
        table.assign(
                List.of(Role.CLUSTER, Role.STATE),
                List.of(
                        Role.FREQUENCY,
                        Role.POWER,
                        Role.VOLTAGE,
                        Role.IDLE,
                        Role.CORES,
                        Role.PERFORMANCE,
                        Role.ENTRY,
                        Role.EXIT,
                        Role.RESIDENCY));
        if (!table.has(Role.FREQUENCY)) {
            throw table.lacks("the frequency", "frequency,power");
        }
        if (!table.has(Role.POWER) && !options.estimatesPower()) {
            throw table.lacks("the power, which --estimate-power 1W would estimate", "frequency,power");
        }
        if (!table.has(Role.CLUSTER)) {
            refuseUnknownGroups(table);
        }
        Map<String, List<Row>> groups = new LinkedHashMap<>();
        Map<String, String> spellings = new HashMap<>();
        String label = "";
        for (Row row : table.rows) { // A merged cell is saved in its first row only.
            label = table.text(row, Role.CLUSTER).isEmpty() || row.isCalledATotal()
                    ? label
                    : table.text(row, Role.CLUSTER);
            String first = spellings.putIfAbsent(folded(label), label);
            if (first != null && !first.equalsIgnoreCase(label)) {
                table.source.assumed(
                        table.headerLine, Foreign.quote(label) + " is taken for cluster " + Foreign.quote(first) + ".");
            }
            groups.computeIfAbsent(spellings.get(folded(label)), key -> new ArrayList<>())
                    .add(row);
        }
        if (groups.size() > Limits.CLUSTERS) {
            throw table.source.error(1, "The table has over 64 clusters, which is the limit.");
        }
        warnOfLookalikes(table, List.copyOf(groups.keySet()));
        Names names = new Names();
        List<ClusterDraft> clusters = new ArrayList<>();
        for (Map.Entry<String, List<Row>> group : groups.entrySet()) {
            String key = group.getKey().replaceFirst("^(\\d+)[.,]0+$", "$1");
            ClusterDraft cluster = new ClusterDraft(names.claim(key.matches("\\d+") ? "cpu" + key : key, "cpu"));
            if (key.matches("\\d{1,3}") && table.heading(Role.CLUSTER).matches("(?i)cpu|core|policy")) {
                cluster.cpus.add(Integer.valueOf(key));
            }
            fill(cluster, table, group.getValue());
            if (!cluster.levels.isEmpty()) {
                clusters.add(cluster);
            }
        }
        if (clusters.isEmpty()) {
            throw table.source.nothingLeft("The table has no level to import.");
        }
        if (table.has(Role.PERFORMANCE) && clusters.stream().anyMatch(c -> c.performance == null)) {
            throw table.source.error(table.headerLine, "Give a performance for all clusters or none.");
        }
        ClusterDraft.normalise(clusters, 4);
        UnusedColumns.ofLevels(table);
        return clusters;
    }

    /** A column of words that sorts the rows into groups may well name clusters, whose levels must not become one curve. */
    private static void refuseUnknownGroups(Table table) throws ImportException {
        List<Row> levels = table.rows.stream()
                .filter(row -> row.hasNumber() && SleepRows.label(table, row).isEmpty())
                .toList();
        boolean repeats = levels.stream()
                        .map(row -> table.text(row, Role.FREQUENCY))
                        .distinct()
                        .count()
                < levels.size();
        for (Column column : table.unusedColumns()) {
            Map<String, Long> counts = levels.stream()
                    .map(row -> row.cell(column.index()))
                    .filter(cell -> !cell.isEmpty())
                    .collect(Collectors.groupingBy(cell -> cell, TreeMap::new, Collectors.counting()));
            boolean words = counts.keySet().stream().noneMatch(Table::startsWithNumber);
            boolean groups = counts.values().stream().allMatch(count -> count > 1);
            if (counts.size() > 1
                    && (words ? repeats || groups : repeats && groups && counts.size() <= Limits.CLUSTERS)) {
                throw table.source.error(
                        table.headerLine,
                        "Column " + Foreign.quote(column.heading()) + " sorts the rows into "
                                + Foreign.quote(counts.keySet())
                                + ", which may be clusters. Name all columns with --columns: 'cluster' if it is so, and - to skip one.");
            }
        }
    }

    private static void warnOfLookalikes(Table table, List<String> labels) throws ImportException {
        for (int i = 0; i < labels.size(); i++) {
            String label = labels.get(i);
            List<String> alike = labels.subList(0, i).stream()
                    .filter(other -> other.replaceAll("\\D", "").equals(label.replaceAll("\\D", "")))
                    .toList();
            Optional<String> near = Words.closest(label, alike);
            if (near.isPresent()) {
                table.source.assumed(
                        table.headerLine,
                        Foreign.quote(near.get()) + " and " + Foreign.quote(label)
                                + " are taken to be two clusters. If one is a slip, correct it.");
            }
        }
    }

    /** Labels that differ only in case, spaces, punctuation or the form of their letters mean one cluster. */
    private static String folded(String label) {
        return Normalizer.normalize(label, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^(\\d+)[.,]0+$", "$1")
                .replaceAll("(?<=\\d)[^\\p{L}\\p{N}+]+(?=\\d)", "+")
                .replaceAll("[^\\p{L}\\p{N}+]", "");
    }

    private static void fill(ClusterDraft cluster, Table table, List<Row> rows) throws ImportException {
        List<BigDecimal> performances = new ArrayList<>();
        NavigableSet<Quantity> idlePowers = new TreeSet<>(Comparator.comparing(Quantity::base));
        Set<Integer> coreCounts = new HashSet<>();
        for (Row row : rows) {
            String label = SleepRows.label(table, row);
            boolean idleRow = label.matches("(?i)(idle|wfi)( .*)?") && !label.matches("(?i).*sleep.*");
            if (!label.isEmpty() && !idleRow) {
                SleepRows.add(
                        cluster,
                        table,
                        row,
                        table.quantity(row, Role.POWER, Dimension.POWER).map(PowerTableReader::rounded));
                continue;
            }
            if (!idleRow && (!row.hasNumber() || row.isCalledATotal())) {
                table.source.harmless(
                        row.line(), "Line " + row.line() + " is left out: it is a total, or has no number.");
                continue;
            }
            Optional<Quantity> power =
                    table.quantity(row, Role.POWER, Dimension.POWER).map(PowerTableReader::rounded);
            Optional<Quantity> frequency =
                    idleRow ? Optional.empty() : table.quantity(row, Role.FREQUENCY, Dimension.FREQUENCY);
            if (table.quantity(row, Role.EXIT, Dimension.TIME)
                    .filter(Quantity::isPositive)
                    .isPresent()) {
                table.source.unresolved(
                        row.line(),
                        "The wake-up time on line " + row.line()
                                + " is left out: the row is no sleep state. Add the time to 'dispatch' or 'switch'.");
            }
            table.quantity(row, Role.IDLE, Dimension.POWER).ifPresent(v -> idlePowers.add(rounded(v)));
            table.number(row, Role.PERFORMANCE).filter(v -> v.signum() > 0).ifPresent(performances::add);
            Optional<BigDecimal> cores = table.number(row, Role.CORES);
            if (cores.isPresent()) {
                if (!Quantity.plain(cores.get()).matches("[1-9]\\d{0,3}")
                        || cores.get().intValue() > Limits.CORES) {
                    throw table.wrong(row, Role.CORES, "is not a number of cores. Correct it");
                }
                cluster.cores = cores.get().intValue();
                if (coreCounts.add(cluster.cores) && coreCounts.size() > 1) {
                    throw table.wrong(
                            row,
                            Role.CORES,
                            "differs from the rows above. Give each cluster one number of cores, and the power of"
                                    + " one busy core");
                }
            }
            if (idleRow || frequency.filter(f -> !f.isPositive()).isPresent()) {
                power.ifPresent(idlePowers::add);
            } else if (frequency.isEmpty()
                    || (table.has(Role.POWER)
                            && power.filter(Quantity::isPositive).isEmpty())) {
                table.source.harmless(
                        row.line(), "Line " + row.line() + " is left out: it lacks a frequency or a power.");
            } else {
                Quantity voltage = table.quantity(row, Role.VOLTAGE, Dimension.VOLTAGE)
                        .filter(Quantity::isPositive)
                        .orElse(null);
                Quantity megahertz = frequency.get().in(Unit.MHZ);
                if (!cluster.add(
                        new ClusterDraft.Level(megahertz, power.orElse(Unit.MW.of(0)), voltage, power.isEmpty()))) {
                    table.source.assumed(
                            row.line(), megahertz + " is repeated in " + cluster.name + "; the higher power is kept.");
                }
            }
        }
        if (idlePowers.size() > 1) {
            table.source.assumed(
                    table.headerLine, "Cluster " + cluster.name + " has several idle powers; the lowest is kept.");
        }
        cluster.idle = idlePowers.pollFirst();
        performances.sort(null);
        cluster.performance = performances.isEmpty() ? null : performances.get(performances.size() / 2);
    }

    /** Keeps a microwatt, or five digits if that is finer: more is the noise of a floating point. */
    private static Quantity rounded(Quantity power) {
        BigDecimal milliwatts = power.in(Unit.MW).value();
        int scale = Math.max(3, 5 - milliwatts.precision() + milliwatts.scale());
        return Unit.MW.of(milliwatts.setScale(scale, RoundingMode.HALF_EVEN));
    }
}
