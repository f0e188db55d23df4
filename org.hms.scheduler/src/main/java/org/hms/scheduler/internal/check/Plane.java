package org.hms.scheduler.internal.check;

import java.util.Arrays;

/**
 * One term of a bound at some prices, and how it would change with them if the jobs and cores kept to their choices.
 *
 * @param value in watts times ticks
 * @param indices of prices; one may come twice
 * @param ticks for each of those
 */
public record Plane(double value, int[] indices, double[] ticks) {
    /** The sum of the ticks times their prices. */
    public double dot(double[] prices) {
        double sum = 0;
        for (int at = 0; at < indices.length; at++) {
            sum += ticks[at] * prices[indices[at]];
        }
        return sum;
    }

    /** Collects the ticks of one plane after another. */
    static final class Builder {
        private int[] indices = new int[16];
        private double[] ticks = new double[16];
        private int size;

        void add(int index, double more) {
            if (size == indices.length) {
                indices = Arrays.copyOf(indices, 2 * size);
                ticks = Arrays.copyOf(ticks, 2 * size);
            }
            indices[size] = index;
            ticks[size] = more;
            size += more == 0 ? 0 : 1;
        }

        /** The plane of so many terms alike. */
        Plane build(double value, double times) {
            double[] all = new double[size];
            for (int at = 0; at < size; at++) {
                all[at] = ticks[at] * times;
            }
            size = 0;
            return new Plane(value * times, Arrays.copyOf(indices, all.length), all);
        }
    }
}
