package org.hms.importers.draft;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;

/** Completes the clusters that a board's file describes: with estimated powers, and with the times and powers of sleep states. */
public final class Boards {
    public static final String NO_POWER =
            "Import a measured power table along with it, as in: hms import board.dtb power.csv."
                    + " To check feasibility without one, give one core's highest power, as in --estimate-power 1W.";

    private static final BigDecimal IDLE_SHARE = new BigDecimal("0.1");
    private static final BigDecimal BASE_OVER_IDLE = BigDecimal.valueOf(4);
    private static final MathContext DIGITS = new MathContext(4);

    private Boards() {}

    /** Whether a board's setting that is not read could slow a core or delay it, going by its name. */
    public static boolean mayLimitSpeed(String name) {
        return name.matches("(?is).*(latency|delay|limit|throttl|ceil).*");
    }

    /** Notes that two clusters have one clock. */
    public static void shareClock(Source source, ClusterDraft first, ClusterDraft second) throws ImportException {
        first.clockMates.add(second);
        second.clockMates.add(first);
        source.unresolved(
                1,
                "Clusters " + first.name + " and " + second.name + " share one clock, which a model cannot say, so a"
                        + " table can set that clock two ways at once. Keep just one level, the same in both, or make"
                        + " them one cluster with the lower performance.");
    }

    /** Fills in every power that is still unknown, and says how. */
    public static void complete(Source source, Options options, List<ClusterDraft> clusters) throws ImportException {
        BigDecimal fastest = BigDecimal.ZERO;
        for (ClusterDraft cluster : clusters) {
            fastest = fastest.max(cluster.speed(cluster.levels.lastKey()));
        }
        for (ClusterDraft cluster : clusters) {
            for (ClusterDraft.Level level : List.copyOf(cluster.levels.values())) {
                if (level.estimated()) {
                    Quantity peak =
                            options.quantity(ImportOption.ESTIMATE_POWER).orElseThrow();
                    BigDecimal speed = cluster.speed(level.frequency().base()).divide(fastest, MathContext.DECIMAL64);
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
            completeExits(source, cluster);
            completeSleeps(source, cluster);
        }
    }

    /** A residency includes the exit, and so bounds one that is not known. */
    private static void completeExits(Source source, ClusterDraft cluster) throws ImportException {
        for (ListIterator<SleepDraft> states = cluster.sleeps.listIterator(); states.hasNext(); ) {
            SleepDraft state = states.next();
            String label = "Sleep state " + Foreign.quote(state.name());
            Quantity longest = state.residency().minus(state.entry());
            if (state.restarts()) {
                states.remove();
                source.harmless(1, label + " is left out: the chip restarts after it.");
            } else if (state.exit() == null && longest.isPositive()) {
                states.set(state.withExit(longest));
                source.assumed(
                        1, label + " has no exit time, so waking is taken to last as long as its residency allows.");
            } else if (state.exit() == null) {
                source.unresolved(1, label + " has no exit time, so a table could wake too late. Give it an 'exit'.");
            }
        }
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
