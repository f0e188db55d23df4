package org.hms.importers.draft;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;

/** Gives a board's clusters the levels and powers of a power table. */
public final class MeasuredLevels {
    /** People round frequencies, as 1416 MHz to 1.42 GHz. */
    private static final BigDecimal ROUNDING = new BigDecimal("1.01");

    private MeasuredLevels() {}

    /** Matches the clusters by their CPUs' numbers, their names, or the order of their top frequencies. */
    public static void merge(Source source, List<ClusterDraft> clusters, List<ClusterDraft> measured)
            throws ImportException {
        boolean numbered = measured.stream().noneMatch(cluster -> cluster.cpus.isEmpty());
        Map<ClusterDraft, ClusterDraft> matches =
                numbered ? byNumber(source, clusters, measured) : byName(clusters, measured);
        matchTheRest(source, clusters, measured, matches);
        for (ClusterDraft cluster : clusters) {
            take(source, cluster, Objects.requireNonNull(matches.get(cluster)));
        }
        for (ClusterDraft cluster : measured) {
            if (!matches.containsValue(cluster)) {
                source.harmless(
                        1, "The table's " + cluster.name + " is left out: the board has no cluster of its own for it.");
            }
        }
    }

    private static Map<ClusterDraft, ClusterDraft> byNumber(
            Source source, List<ClusterDraft> clusters, List<ClusterDraft> measured) throws ImportException {
        Map<ClusterDraft, ClusterDraft> matches = new HashMap<>();
        for (ClusterDraft cluster : clusters) {
            matches.put(
                    cluster,
                    Stream.concat(Stream.of(cluster), cluster.clockMates.stream())
                            .flatMap(mate -> measured.stream().filter(rows -> mate.cpus.contains(rows.cpus.get(0))))
                            .findFirst()
                            .orElseThrow(() -> source.error(
                                    1,
                                    "The power table has no row for any of the CPUs " + cluster.cpus + ". Add some.")));
        }
        return matches;
    }

    /** A table's Cortex-A76 is the board's a76 and also its a76_2, unless it has one of just that name. */
    private static Map<ClusterDraft, ClusterDraft> byName(List<ClusterDraft> clusters, List<ClusterDraft> measured) {
        Map<ClusterDraft, ClusterDraft> matches = new HashMap<>();
        for (ClusterDraft cluster : clusters) {
            for (String name : List.of(cluster.name, cluster.name.replaceFirst("_\\d+$", ""))) {
                Pattern word = Pattern.compile("(?i)(.*_|cortex)?" + Pattern.quote(name) + "(_\\D.*)?");
                List<ClusterDraft> found = measured.stream()
                        .filter(rows -> word.matcher(rows.name).matches())
                        .toList();
                if (found.size() == 1) {
                    matches.putIfAbsent(cluster, found.get(0));
                }
            }
        }
        return matches;
    }

    private static void matchTheRest(
            Source source,
            List<ClusterDraft> clusters,
            List<ClusterDraft> measured,
            Map<ClusterDraft, ClusterDraft> matches)
            throws ImportException {
        List<ClusterDraft> open = new ArrayList<>(clusters);
        open.removeAll(matches.keySet());
        List<ClusterDraft> spare = new ArrayList<>(measured);
        spare.removeAll(matches.values());
        if (!open.isEmpty() && open.size() != spare.size()) {
            throw source.error(
                    1,
                    "The board has the clusters " + names(clusters) + ", and the power table " + names(measured)
                            + ". Give the table those names, or a CPU column with the number of one core of each.");
        }
        if (open.size() > 1
                && hasDistinctTops(open, cluster -> cluster.offered)
                && hasDistinctTops(spare, cluster -> cluster.levels)) {
            open.sort(Comparator.comparing(cluster -> cluster.offered.lastKey()));
            spare.sort(Comparator.comparing(cluster -> cluster.levels.lastKey()));
        } else if (open.size() > 1) {
            source.unresolved(
                    1,
                    "Only their order says that the board's " + names(open) + " are the table's " + names(spare)
                            + ". Check that each cluster has its own levels.");
        }
        for (int i = 0; i < open.size(); i++) {
            matches.put(open.get(i), spare.get(i));
        }
    }

    private static boolean hasDistinctTops(
            List<ClusterDraft> clusters, Function<ClusterDraft, NavigableMap<BigDecimal, ?>> frequencies) {
        return clusters.stream()
                        .map(frequencies)
                        .filter(own -> !own.isEmpty())
                        .map(own -> own.lastKey().stripTrailingZeros())
                        .distinct()
                        .count()
                == clusters.size();
    }

    private static String names(List<ClusterDraft> clusters) {
        return Foreign.quote(clusters.stream().map(cluster -> cluster.name).toList());
    }

    private static void take(Source source, ClusterDraft cluster, ClusterDraft rows) throws ImportException {
        cluster.levels.clear();
        for (ClusterDraft.Level level : rows.levels.values()) {
            if (canHold(source, cluster, level.frequency())) {
                cluster.add(level);
            } else {
                source.harmless(1, level.frequency() + " of " + cluster.name + " is left out: it is a turbo level.");
            }
        }
        if (cluster.levels.isEmpty()) {
            throw source.error(
                    1, "The table has only turbo levels for " + cluster.name + ". Add one that can be held.");
        }
        cluster.idle = rows.idle;
        cluster.base = rows.base;
        rows.sleeps.forEach(cluster::addMeasured);
        if (rows.performance != null) {
            cluster.performance = rows.performance;
        }
        source.assumed(1, "Cluster " + cluster.name + " has the levels of the table's " + rows.name + ".");
    }

    /** Goes by the nearest frequency that the board offers, and refuses one that is above them all. */
    private static boolean canHold(Source source, ClusterDraft cluster, Quantity frequency) throws ImportException {
        BigDecimal hertz = frequency.base();
        if (!cluster.offered.isEmpty()
                && cluster.offered.lastKey().multiply(ROUNDING).compareTo(hertz) < 0) {
            throw source.error(
                    1,
                    "The power table gives " + cluster.name + " a level of " + frequency
                            + ", but the board's highest for it is "
                            + Unit.HZ.of(cluster.offered.lastKey()).in(Unit.MHZ)
                            + ". Check which cluster each row is for.");
        }
        return cluster.offered.entrySet().stream()
                .min(Comparator.comparing(
                        offer -> offer.getKey().subtract(hertz).abs()))
                .map(Map.Entry::getValue)
                .orElse(true);
    }
}
