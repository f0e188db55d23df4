package org.hms.scheduler.internal.lp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;

/**
 * Maximises one column over {@code x >= 0} and rows {@code A x <= b} with {@code b >= 0}, in exact arithmetic. It is
 * Dantzig's simplex method on a sparse tableau, for the few questions that floating point cannot settle.
 *
 * <p>The origin is feasible, and every pivot keeps the basis so. Bland's rule (1977) takes over where the objective stalls,
 * so it cannot cycle. The pivots may be exponentially many, so their operations are limited.
 */
public final class ExactSimplex {
    private static final int BOUND = -1;

    /** Some seconds of arithmetic on fractions. Then the question stays open. */
    private static final long MOST_OPERATIONS = 3_000_000;

    private final int columns;
    private final List<NavigableMap<Integer, Rational>> rows = new ArrayList<>();
    private final List<Integer> basis = new ArrayList<>();
    private final NavigableMap<Integer, Rational> objective = new TreeMap<>();
    private long operations;

    public ExactSimplex(int columns) {
        this.columns = columns;
    }

    public int addRow(Rational bound) {
        NavigableMap<Integer, Rational> row = new TreeMap<>();
        add(row, BOUND, bound);
        row.put(columns + rows.size(), Rational.ONE);
        basis.add(columns + rows.size());
        rows.add(row);
        return rows.size() - 1;
    }

    public void addEntry(int row, int column, Rational value) {
        add(rows.get(row), column, value);
    }

    private static void add(Map<Integer, Rational> row, int column, Rational value) {
        Rational sum = row.getOrDefault(column, Rational.ZERO).plus(value);
        if (sum.signum() == 0) {
            row.remove(column);
        } else {
            row.put(column, sum);
        }
    }

    /** The column's maximum; empty if there is none, or if finding it takes too long. */
    public Optional<Rational> maximise(int column, Monitor monitor) {
        objective.put(column, Rational.ONE.negate());
        int standstill = 0;
        while (operations < MOST_OPERATIONS) {
            monitor.check();
            Stream<Map.Entry<Integer, Rational>> improving = objective.tailMap(0, true).entrySet().stream()
                    .filter(entry -> entry.getValue().signum() < 0);
            int entering = (standstill > rows.size()
                            ? improving.findFirst()
                            : improving.min(Map.Entry.comparingByValue()))
                    .map(Map.Entry::getKey)
                    .orElse(BOUND);
            if (entering == BOUND) {
                return Optional.of(objective.getOrDefault(BOUND, Rational.ZERO));
            }
            int leaving = leavingRow(entering);
            if (leaving < 0) {
                break;
            }
            standstill = rows.get(leaving).containsKey(BOUND) ? 0 : standstill + 1;
            pivot(leaving, entering);
        }
        return Optional.empty();
    }

    /** Whether the row limits the maximum that was found. */
    public boolean binds(int row) {
        return objective.containsKey(columns + row);
    }

    private int leavingRow(int entering) {
        int leaving = -1;
        Rational least = null;
        for (int row = 0; row < rows.size(); row++) {
            Rational entry = rows.get(row).get(entering);
            if (entry != null && entry.signum() > 0) {
                Rational ratio =
                        rows.get(row).getOrDefault(BOUND, Rational.ZERO).over(entry);
                if (least == null
                        || ratio.isLessThan(least)
                        || (ratio.equals(least) && basis.get(row) < basis.get(leaving))) {
                    least = ratio;
                    leaving = row;
                }
            }
        }
        return leaving;
    }

    private void pivot(int leaving, int entering) {
        Map<Integer, Rational> pivotRow = rows.get(leaving);
        Rational pivot = pivotRow.getOrDefault(entering, Rational.ONE);
        pivotRow.replaceAll((column, value) -> value.over(pivot));
        basis.set(leaving, entering);
        for (int index = 0; index <= rows.size(); index++) {
            Map<Integer, Rational> row = index < rows.size() ? rows.get(index) : objective;
            Rational factor = row.get(entering);
            if (index != leaving && factor != null) {
                Rational negated = factor.negate();
                pivotRow.forEach((column, value) -> add(row, column, value.times(negated)));
                operations += pivotRow.size() * (1L + factor.denominator().bitLength() / Long.SIZE);
            }
        }
    }
}
