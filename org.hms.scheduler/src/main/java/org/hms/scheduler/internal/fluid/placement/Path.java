package org.hms.scheduler.internal.fluid.placement;

import java.util.ArrayList;
import java.util.List;

/** A chain of exchanges in which each giver is the next taker. Pushing along it leaves nobody between the ends short. */
final class Path {
    private static final int NONE = -1;

    /**
     * The taker gets ticks on a cluster and the giver, or idle time if it is -1, gets the offered cluster. Without an
     * interval the step moves carried work instead: to the next job if the cluster is 0, else back to the previous.
     */
    private record Step(int node, int taker, int giver, int interval, int cluster, int offer) {}

    private final Placement placement;
    private final WorkBalance balance;
    private final List<Step> steps = new ArrayList<>();

    Path(Placement placement, WorkBalance balance) {
        this.placement = placement;
        this.balance = balance;
    }

    int length() {
        return steps.size();
    }

    void clear() {
        steps.clear();
    }

    void add(int node, int taker, int giver, int interval, int cluster, int offer) {
        steps.add(new Step(node, taker, giver, interval, cluster, offer));
    }

    void addCarry(int node, int taker, int giver, boolean toNext) {
        steps.add(new Step(node, taker, giver, NONE, toNext ? 0 : 1, NONE));
    }

    /** The node of the step that can move the least work; the last such. */
    int weakestNode() {
        Step weakest = steps.get(steps.size() - 1);
        for (int index = steps.size() - 2; index > 0; index--) {
            Step step = steps.get(index);
            weakest = capacity(step) * gain(step) < Math.min(1, capacity(weakest) * gain(weakest)) ? step : weakest;
        }
        return weakest.node;
    }

    /** Removes the last step and returns its taker. */
    int removeLast() {
        return steps.remove(steps.size() - 1).taker;
    }

    /** Brings the first taker up to the wished work, and returns what it got. The last giver gets by at the pace. */
    double push(double wish, double sparePace) {
        int last = steps.size() - 1;
        long[] most = new long[steps.size()];
        for (int index = last; index >= 0; index--) {
            Step step = steps.get(index);
            most[index] = capacity(step);
            if (step.giver == NONE) {
                continue;
            }
            double pace = index == last ? sparePace : balance.pace(step.giver);
            double loss = perTick(step, step.giver, pace);
            double spare = Math.max(0, balance.surplus(step.giver, pace)) + balance.noise(step.giver);
            if (loss > 0) {
                double regained = index == last ? 0 : most[index + 1] * gain(steps.get(index + 1));
                most[index] = Math.min(most[index], (long) ((spare + regained) / loss));
            }
        }
        double wanted = wish;
        double gained = 0;
        for (int index = 0; index <= last; index++) {
            Step step = steps.get(index);
            long needed = (long) Math.ceil((wanted - balance.noise(step.taker)) / gain(step));
            // An earlier step may have drawn on the same share.
            long ticks = Math.min(Math.min(needed, most[index]), capacity(step));
            if (ticks <= 0) {
                break;
            }
            gained = index == 0 ? ticks * gain(step) : gained;
            if (step.giver != NONE) {
                wanted = ticks * perTick(step, step.giver, balance.pace(step.giver))
                        - Math.max(0, balance.surplus(step.giver));
            }
            apply(step, ticks);
            if (index == last && step.giver != NONE) {
                balance.fitPace(step.giver);
            }
        }
        return gained;
    }

    private double gain(Step step) {
        return perTick(step, step.taker, balance.pace(step.taker));
    }

    private double perTick(Step step, int job, double pace) {
        return step.interval == NONE
                ? 1
                : balance.speed(job, step.interval, step.cluster, pace)
                        - balance.speed(job, step.interval, step.offer, pace);
    }

    private long capacity(Step step) {
        if (step.interval == NONE) {
            return step.cluster == 0
                    ? balance.mostCarry(step.taker) - placement.carry(step.taker)
                    : placement.carry(step.giver);
        }
        long payable = step.offer == NONE
                ? placement.room(step.taker, step.interval)
                : placement.ticks(step.taker, step.interval, step.offer);
        long available = step.giver == NONE
                ? placement.free(step.interval, step.cluster)
                : placement.ticks(step.giver, step.interval, step.cluster);
        return Math.min(payable, available);
    }

    private void apply(Step step, long ticks) {
        if (step.interval == NONE) {
            placement.addCarry(step.cluster == 0 ? step.taker : step.giver, step.cluster == 0 ? ticks : -ticks);
            return;
        }
        placement.add(step.taker, step.interval, step.cluster, ticks);
        if (step.offer != NONE) {
            placement.add(step.taker, step.interval, step.offer, -ticks);
        }
        if (step.giver != NONE) {
            placement.add(step.giver, step.interval, step.cluster, -ticks);
            if (step.offer != NONE) {
                placement.add(step.giver, step.interval, step.offer, ticks);
            }
        }
    }
}
