package org.hms.scheduler.internal.relaxation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.hms.scheduler.internal.instance.PowerFactors;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * Turns the prices of jobs' work into a {@link Proof}. It adds the highest price of a dispatch that raises no job's
 * worth on any cluster, so that charging for dispatches can only raise the bound.
 */
public final class ProofWriter {
    /** Rounding makes equal what only the solver's noise tells apart. It costs the bound about a part in 10^8. */
    private static final MathContext DIGITS = new MathContext(9);

    private final TaskSystem system;
    private final Speeds speeds;
    private final double[] leastPower;

    /** Takes the system whose speeds and powers the prices were found for. */
    public ProofWriter(TaskSystem system, PowerFactors factors) {
        this.system = system;
        speeds = new Speeds(system, system.tick(), factors);
        leastPower = system.platform().clusters().stream()
                .mapToDouble(cluster -> SpeedLadder.evenLevels(system.platform(), cluster, 1).stream()
                        .mapToDouble(level ->
                                level.power().minus(cluster.idlePower()).toDouble())
                        .min()
                        .orElseThrow())
                .toArray();
    }

    /**
     * @param pricesOfTask by task, its jobs' prices; these repeat if the table holds more jobs, and are cut if fewer
     */
    public Proof write(IntFunction<double[]> pricesOfTask, boolean wholeTicks) {
        List<Proof.Price> entries = new ArrayList<>();
        Rational horizon = system.horizon();
        for (int index = 0; index < system.tasks().size(); index++) {
            Task task = system.tasks().get(index);
            double[] prices = pricesOfTask.apply(index);
            int jobs = task.kind() == Task.Kind.PERIODIC
                    ? horizon.over(task.period()).floor().intValueExact()
                    : 1;
            double last = 0;
            for (int job = 0; job < jobs; job++) {
                double price = prices[job % prices.length];
                double work = job > 0 && price == prices[(job - 1) % prices.length] ? last : rounded(price);
                if (work != last) {
                    entries.add(new Proof.Price(task.name(), job, work, rounded(dispatchPrice(index, work))));
                }
                last = work;
            }
        }
        return new Proof(wholeTicks, entries);
    }

    private static double rounded(double price) {
        return new BigDecimal(price, DIGITS).doubleValue();
    }

    /** A dispatch can run at a cluster's least power, and there must earn no more than the job's work would. */
    private double dispatchPrice(int task, double work) {
        if (system.dispatch().signum() == 0 || system.tasks().get(task).kind() == Task.Kind.SPORADIC) {
            return 0;
        }
        double price = Double.POSITIVE_INFINITY;
        for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
            if (speeds.gain(task, cluster) > 0) {
                double worth = speeds.worth(
                        task, cluster, work, 0, speeds.ladder(cluster).top());
                price = Math.min(price, Math.max(0, worth) + speeds.powerFactor(task, cluster) * leastPower[cluster]);
            }
        }
        return Math.max(0, price);
    }
}
