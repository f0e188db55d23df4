package org.hms.importers;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Completes the clusters that a board's file describes: with a power table, with an estimate, and with sleep powers. */
final class Boards {
    static final String NO_POWER = "Import a measured power table along with it, as in: hms import board.dtb power.csv."
            + " To check feasibility without one, give one core's highest power, as in --estimate-power 1W.";

    private static final BigDecimal IDLE_SHARE = new BigDecimal("0.1");
    private static final BigDecimal BASE_OVER_IDLE = BigDecimal.valueOf(4);
    private static final MathContext DIGITS = new MathContext(4);

    private Boards() {}

    /** Gives the board's clusters the levels and powers of a table, matched by CPU numbers or else by order. */
    static void merge(Source source, List<ClusterDraft> clusters, List<ClusterDraft> measured) throws ImportException {
        boolean numbered = measured.stream().noneMatch(cluster -> cluster.cpus.isEmpty());
        if (!numbered && measured.size() != clusters.size()) {
            throw source.error(
                    1,
                    "The board has " + clusters.size() + " clusters and the power table " + measured.size()
                            + ". Give the table a CPU column with the number of one core of each cluster.");
        }
        List<ClusterDraft> unused = new ArrayList<>(measured);
        for (int i = 0; i < clusters.size(); i++) {
            ClusterDraft cluster = clusters.get(i);
            ClusterDraft match = !numbered
                    ? measured.get(i)
                    : rowsFor(cluster, measured)
                            .or(() -> cluster.clockMates.stream()
                                    .flatMap(mate -> rowsFor(mate, measured).stream())
                                    .findFirst())
                            .orElseThrow(() -> source.error(
                                    1,
                                    "The power table has no row for any of the CPUs " + cluster.cpus + ". Add some."));
            unused.remove(match);
            cluster.levels.clear();
            cluster.levels.putAll(match.levels);
            cluster.idle = match.idle;
            cluster.base = match.base;
            match.sleeps.forEach(cluster::addMeasured);
            if (match.performance != null) {
                cluster.performance = match.performance;
            }
            source.assumed(1, "Cluster " + cluster.name + " has the levels of the table's " + match.name + ".");
        }
        for (ClusterDraft cluster : unused) {
            source.omitted(
                    1, "The table's " + cluster.name + " is left out: the board has no cluster of its own for it.");
        }
    }

    private static Optional<ClusterDraft> rowsFor(ClusterDraft cluster, List<ClusterDraft> measured) {
        return measured.stream()
                .filter(rows -> cluster.cpus.contains(rows.cpus.get(0)))
                .findFirst();
    }

    /** Notes that two clusters have one clock. */
    static void shareClock(Source source, ClusterDraft first, ClusterDraft second) throws ImportException {
        first.clockMates.add(second);
        second.clockMates.add(first);
        source.omitted(
                1,
                "Clusters " + first.name + " and " + second.name + " share one clock, which a model cannot say, so a"
                        + " table can set that clock two ways at once. Keep just one level, the same in both, or make"
                        + " them one cluster with the lower performance.");
    }

    /** Fills in every power that is still unknown, and says how. */
    static void complete(Source source, Options options, List<ClusterDraft> clusters) throws ImportException {
        BigDecimal fastest = BigDecimal.ZERO;
        for (ClusterDraft cluster : clusters) {
            fastest = fastest.max(speed(cluster, cluster.levels.lastKey()));
        }
        for (ClusterDraft cluster : clusters) {
            for (ClusterDraft.Level level : List.copyOf(cluster.levels.values())) {
                if (level.estimated()) {
                    Quantity peak =
                            options.quantity(ImportOption.ESTIMATE_POWER).orElseThrow();
                    BigDecimal speed = speed(cluster, level.frequency().base()).divide(fastest, MathContext.DECIMAL64);
                    Quantity power = rounded(peak.times(speed.pow(2)));
                    cluster.levels.put(
                            level.frequency().base(),
                            new ClusterDraft.Level(level.frequency(), power, level.voltage(), true));
                    source.assumed(
                            1,
                            "Powers marked 'estimate' are not measured: each is " + peak + " times the square of the"
                                    + " level's speed. Feasibility does not depend on them, but energies mean nothing"
                                    + " until you replace them.");
                }
            }
            completeSleeps(source, cluster);
        }
    }

    private static BigDecimal speed(ClusterDraft cluster, BigDecimal hertz) {
        return cluster.performance == null ? hertz : hertz.multiply(cluster.performance);
    }

    /** No board's description gives these powers. The shares are rounded from Linux's former energy model of the Juno. */
    private static void completeSleeps(Source source, ClusterDraft cluster) throws ImportException {
        if (cluster.sleeps.isEmpty()) {
            if (cluster.idle == null) {
                source.assumed(1, "Where nothing gives the idle power, 0 is assumed.");
            }
            return;
        }
        Quantity idle = cluster.idle;
        if (idle == null) {
            idle = rounded(cluster.levels.firstEntry().getValue().power().times(IDLE_SHARE));
            cluster.idle = idle;
            source.assumed(1, "Nothing gives the idle power, so it is taken to be a tenth of the slowest level's.");
        }
        if (cluster.base == null && cluster.sleeps.stream().anyMatch(SleepDraft::ofCluster)) {
            cluster.base = idle.times(BASE_OVER_IDLE);
            source.assumed(
                    1, "Nothing gives a cluster's base power, so it is taken to be four times one core's idle power.");
        }
        for (boolean ofCluster : List.of(false, true)) {
            List<SleepDraft> states = cluster.sleeps.stream()
                    .filter(state -> state.ofCluster() == ofCluster)
                    .sorted(Comparator.comparing(state -> state.residency().base()))
                    .toList();
            for (int i = 0; i < states.size(); i++) {
                if (states.get(i).power() == null) {
                    Quantity awake = ofCluster ? Objects.requireNonNull(cluster.base) : idle;
                    BigDecimal share = BigDecimal.valueOf(states.size() - 1L - i)
                            .divide(BigDecimal.valueOf(states.size()), MathContext.DECIMAL64);
                    cluster.sleeps.set(
                            cluster.sleeps.indexOf(states.get(i)),
                            states.get(i).withPower(rounded(awake.times(share))));
                    source.assumed(
                            1,
                            "Nothing gives the power of sleep states. The deepest is taken to draw none, and the others"
                                    + " to lie evenly between that and staying awake.");
                }
            }
        }
    }

    private static Quantity rounded(Quantity power) {
        return Unit.MW.of(power.in(Unit.MW).value().round(DIGITS));
    }
}
