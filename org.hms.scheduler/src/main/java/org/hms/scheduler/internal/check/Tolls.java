package org.hms.scheduler.internal.check;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * What a job with a price on its window pays for a second of work: that price, and a toll at each setting that is too slow
 * to finish it alone.
 *
 * <p>A job that uses such a setting must use another too, so it migrates or waits for a switch. The bound pays it for that
 * time, and takes the payment back in proportion to how much of its slack the slow setting uses up. No table uses up more
 * than all of it.
 */
final class Tolls {
    private Tolls() {}

    /** In watts, by cluster and level. A range has one entry. The task is not sporadic. */
    static double[][] of(Specification system, Windows windows, int index, long window, Proof.Price price) {
        Task task = system.tasks().get(index);
        List<Cluster> clusters = system.platform().clusters();
        List<Cluster> usable = clusters.stream()
                .filter(cluster -> windows.mayUse(index, cluster))
                .toList();
        Function<Cluster, Rational> topRate = cluster -> Rational.ONE.over(task.timeOn(system.platform(), cluster));
        Rational fastest = usable.stream().map(topRate).reduce(Rational.ZERO, Rational::max);
        Rational time = windows.unit.times(window).minus(system.dispatch());
        Rational slack = fastest.times(time).minus(Rational.ONE);
        boolean stays = system.isPinned(task.name())
                || system.isNonpreemptive(task.name())
                || usable.stream().mapToLong(Cluster::cores).sum() == 1;
        double toMigrate = Outward.productDown(
                Outward.sumDown(price.dispatch(), price.window()),
                Outward.below(system.dispatch().plus(system.migration())));
        double[][] tolls = new double[clusters.size()][];
        for (int at = 0; at < tolls.length; at++) {
            Cluster cluster = clusters.get(at);
            Rational top = topRate.apply(cluster);
            double toSwitch = Outward.productDown(price.window(), Outward.below(cluster.switchTime()));
            double toLeave = top.times(time).isLessThan(Rational.ONE)
                    ? toMigrate
                    : stays ? toSwitch : Math.min(toSwitch, toMigrate);
            Stream<Rational> rates = cluster.range() != null
                    ? Stream.of(top)
                    : cluster.levels().stream()
                            .map(level -> top.times(level.frequency()).over(cluster.topFrequency()));
            tolls[at] = rates.mapToDouble(rate -> slack.signum() > 0
                                    && rate.times(time).isLessThan(Rational.ONE)
                            ? Outward.productDown(
                                    toLeave, Outward.below(fastest.minus(rate).over(slack)))
                            : 0)
                    .map(toll -> Outward.sumDown(price.window(), Math.min(toll, BoundCheck.HIGHEST_PRICE)))
                    .toArray();
        }
        return tolls;
    }
}
