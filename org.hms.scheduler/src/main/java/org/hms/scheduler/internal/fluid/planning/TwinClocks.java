package org.hms.scheduler.internal.fluid.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.hms.scheduler.internal.instance.Speeds;

/**
 * Clusters that are alike in every way may trade their levels. Where both of two such twins mix the same two levels, one of
 * them can hold a level instead, and the other takes the rest. They do the same work for the same energy, with half the
 * changes, and a dense job finds a fast core for longer.
 */
final class TwinClocks {
    /** A smaller share comes from the rounding of sums. */
    private static final double NOISE = 1e-12;

    private TwinClocks() {}

    /** Takes and returns a group's phases with their shares of its time. */
    static Map<List<Integer>, Double> apart(Map<List<Integer>, Double> shares, Speeds speeds) {
        Map<List<Integer>, Double> result = shares;
        for (int first = 0; first < speeds.clusters(); first++) {
            for (int second = first + 1; second < speeds.clusters(); second++) {
                result = speeds.isShared(first) && speeds.areTwins(first, second)
                        ? apart(result, first, second)
                        : result;
            }
        }
        return result;
    }

    /** Lines up the time that both spend at each level, and gives the first the faster half. Other clocks keep their times. */
    private static Map<List<Integer>, Double> apart(Map<List<Integer>, Double> shares, int first, int second) {
        List<Map.Entry<List<Integer>, Double>> phases = new ArrayList<>(shares.entrySet());
        phases.sort(Comparator.comparingInt(
                phase -> phase.getKey().get(first) + phase.getKey().get(second)));
        NavigableMap<Integer, Double> atLevel = new TreeMap<>();
        shares.forEach((phase, share) -> {
            atLevel.merge(phase.get(first), share, Double::sum);
            atLevel.merge(phase.get(second), share, Double::sum);
        });
        NavigableMap<Double, Integer> levelFrom = new TreeMap<>();
        double both = 0;
        for (Map.Entry<Integer, Double> level : atLevel.entrySet()) {
            levelFrom.put(both, level.getKey());
            both += level.getValue();
        }
        double half = both / 2;
        NavigableMap<Double, List<Integer>> phaseFrom = new TreeMap<>();
        double passed = 0;
        for (Map.Entry<List<Integer>, Double> phase : phases) {
            phaseFrom.put(passed, phase.getKey());
            passed += phase.getValue();
        }
        NavigableSet<Double> cuts = new TreeSet<>(phaseFrom.keySet());
        levelFrom.keySet().forEach(from -> cuts.add(from < half ? from : from - half));
        Map<List<Integer>, Double> result = new LinkedHashMap<>();
        for (double from : cuts) {
            double to = Objects.requireNonNullElse(cuts.higher(from), half);
            if (to - from > NOISE) {
                double middle = (from + to) / 2;
                List<Integer> phase = new ArrayList<>(at(phaseFrom, middle));
                phase.set(first, at(levelFrom, middle + half));
                phase.set(second, at(levelFrom, middle));
                result.merge(List.copyOf(phase), to - from, Double::sum);
            }
        }
        return result;
    }

    private static <T> T at(NavigableMap<Double, T> byStart, double time) {
        return Objects.requireNonNull(byStart.floorEntry(time)).getValue();
    }
}
