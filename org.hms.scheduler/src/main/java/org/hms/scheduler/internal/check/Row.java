package org.hms.scheduler.internal.check;

import java.util.Arrays;
import java.util.List;

/**
 * Jobs that run one after another within a limit, or one job by itself. The least that they pay together is a knapsack problem, solved by
 * dynamic programming over equal parts of their slack.
 *
 * @param limit in ticks, for the sum of their spans
 */
record Row(List<Member> members, long limit) {
    /** The slack is cut into so many parts at most. Each job gets up to one part for nothing. */
    private static final long PARTS = 100;

    /**
     * A job, as far as its cost goes.
     *
     * @param first the index of its first rent
     * @param least the fewest ticks in which it can run
     */
    record Member(Ways ways, int first, long least, long window, Cell cell) {}

    /** What they pay at least; the plane gets their ticks. Jobs that cannot keep the limit have no table, and pay nothing. */
    double cost(double[] prices, Plane.Builder plane) {
        long slack = limit - members.stream().mapToLong(Member::least).sum();
        if (slack < 0) {
            return 0;
        }
        long step = members.size() == 1 ? slack + 1 : slack / PARTS + 1;
        int parts = (int) (slack / step);
        int[][] taken = new int[members.size()][parts + 1];
        double[] least = new double[parts + 1];
        for (int index = 0; index < members.size(); index++) {
            least = with(least, costs(members.get(index), prices, step, parts), taken[index]);
        }
        if (least[parts] == Double.POSITIVE_INFINITY) {
            return 0;
        }
        for (int index = members.size() - 1, left = parts; index >= 0; left -= taken[index--][left]) {
            Member member = members.get(index);
            member.ways.select(prices, member.first, member.cell);
            member.ways.cost(span(member, step, taken[index][left]));
            member.ways.addTo(plane);
        }
        return least[parts];
    }

    /** The longest span that counts as so many parts. */
    private static long span(Member member, long step, int parts) {
        return Math.min(member.window, member.least + step * (parts + 1) - 1);
    }

    /** By the parts that it takes, up to those with which it pays its least. */
    private static double[] costs(Member member, double[] prices, long step, int parts) {
        member.ways.select(prices, member.first, member.cell);
        double lowest = member.ways.cost(span(member, step, parts));
        double[] costs = new double[parts + 1];
        int part = 0;
        for (; part < parts; part++) {
            costs[part] = member.ways.cost(span(member, step, part));
            if (costs[part] <= lowest) {
                return Arrays.copyOf(costs, part + 1);
            }
        }
        costs[part] = lowest;
        return costs;
    }

    /** By the parts that they may take, the least cost of some jobs and one more. */
    private static double[] with(double[] others, double[] own, int[] taken) {
        double[] least = new double[others.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int part = 0; part < own.length; part++) {
            // A part that saves nothing is of no use.
            for (int all = part; all < least.length && (part == 0 || own[part] < own[part - 1]); all++) {
                if (others[all - part] + own[part] < least[all]) {
                    least[all] = others[all - part] + own[part];
                    taken[all] = part;
                }
            }
        }
        return least;
    }
}
