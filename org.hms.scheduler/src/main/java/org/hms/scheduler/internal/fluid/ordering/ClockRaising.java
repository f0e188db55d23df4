package org.hms.scheduler.internal.fluid.ordering;

import java.util.Comparator;
import java.util.List;
import java.util.ListIterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Rational;

/**
 * Gives a job the little work that it lacks on given clocks, by raising a shared clock for a moment while the job runs. The
 * clock's other cores run faster too, which is wasted. That costs far less time than laying the clocks out again.
 */
public final class ClockRaising {
    private final Speeds speeds;
    private final List<Run> runs;
    private double energy;

    /** Changes the runs, and keeps them in order of job and window. */
    public ClockRaising(Speeds speeds, List<Run> runs) {
        this.speeds = speeds;
        this.runs = runs;
    }

    /** What the raised clocks have added, in watts times ticks. */
    public double energy() {
        return energy;
    }

    /** Raises one of the job's runs by a level, where that is cheapest, again and again. Returns whether it then has its task's work. */
    public boolean serve(int job) {
        while (true) {
            List<Run> own = runs.stream().filter(run -> run.job() == job).toList();
            Run cheapest = own.stream()
                    .filter(run -> speeds.isShared(run.cluster())
                            && level(run) < speeds.ladder(run.cluster()).top())
                    .min(Comparator.comparingDouble(this::price).thenComparingLong(run -> -run.length()))
                    .orElse(null);
            Rational done =
                    own.stream().map(run -> speed(run).times(run.length())).reduce(Rational.ZERO, Rational::plus);
            Rational lack = own.isEmpty()
                    ? Rational.ONE
                    : speeds.exactWork(own.get(0).task()).minus(done);
            if (lack.signum() <= 0 || cheapest == null) {
                return lack.signum() <= 0;
            }
            Run raised = cheapest.at(speeds.ladder(cheapest.cluster()).frequency(level(cheapest) + 1));
            long ticks = lack.over(speed(raised).minus(speed(cheapest)))
                    .min(Rational.of(cheapest.length()))
                    .ceil()
                    .longValueExact();
            raise(raised.during(cheapest.start(), cheapest.start() + ticks));
        }
    }

    /** Gives the frequency of a run to all that overlap it on its cluster. */
    private void raise(Run stretch) {
        SpeedLadder ladder = speeds.ladder(stretch.cluster());
        for (ListIterator<Run> each = runs.listIterator(); each.hasNext(); ) {
            Run run = each.next();
            long from = Math.max(run.start(), stretch.start());
            long to = Math.min(run.end(), stretch.end());
            if (run.cluster() == stretch.cluster() && from < to) {
                each.remove();
                Stream.of(
                                run.during(run.start(), from),
                                run.during(from, to).at(stretch.frequency()),
                                run.during(to, run.end()))
                        .filter(part -> part.length() > 0)
                        .forEach(each::add);
                energy += (to - from)
                        * (ladder.power(level(stretch)) - ladder.power(level(run)))
                        * speeds.powerFactor(run.task(), run.cluster());
            }
        }
    }

    private Rational speed(Run run) {
        return speeds.exactSpeed(run.task(), run.cluster(), run.frequency());
    }

    private int level(Run run) {
        SpeedLadder ladder = speeds.ladder(run.cluster());
        return IntStream.rangeClosed(0, ladder.top())
                .filter(level -> ladder.frequency(level).equals(run.frequency()))
                .findFirst()
                .orElseThrow();
    }

    /** About what a unit of work costs at the next level, if all the cluster's cores are busy. */
    private double price(Run run) {
        return speeds.cores(run.cluster())
                * speeds.ladder(run.cluster()).slope(level(run) + 1)
                / speeds.gain(run.task(), run.cluster());
    }
}
