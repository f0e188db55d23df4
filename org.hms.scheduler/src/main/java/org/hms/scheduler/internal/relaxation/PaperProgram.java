package org.hms.scheduler.internal.relaxation;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.ProgramSink;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/**
 * Streams LP-DVFS as the paper states it, with a column per job, interval, cluster and level, for other solvers.
 *
 * <p>Times are in milliseconds and costs in watts. It departs from the paper where a valid table does: a task with a
 * deadline past its period carries work from stretch to stretch, and shared clocks cut each interval into phases.
 * Ranges are sampled; ticks and overheads are left out.
 */
public final class PaperProgram {

    /** A file of about 3 GB. */
    private static final double MOST_COLUMNS = 30e6;

    /** Sampling a range so finely costs about a part in 10^5. */
    private static final int RANGE_STEPS = 100;

    private final Specification system;
    private final Workload workload;
    private final Speeds speeds;
    private final ProgramSink sink;
    private final Rational awakePower;
    private final double millis;
    private final List<List<Level>> levels;
    private final List<List<Integer>> active;
    private final int phases;

    private PaperProgram(
            Specification system, Workload workload, List<List<Level>> levels, int phases, ProgramSink sink) {
        this.system = system;
        this.workload = workload;
        this.levels = levels;
        this.phases = phases;
        this.sink = sink;

        speeds = new Speeds(system, workload.unit());
        awakePower = system.platform().clusters().stream()
                .map(cluster -> system.power(cluster.name()).base())
                .reduce(system.platform().idlePower(), Rational::plus);
        millis = workload.unit().times(1000).toDouble();
        active = workload.activeJobs();
    }

    /** Takes a system without sporadic tasks whose table is not too large. */
    public static Optional<Problem> stream(Specification system, ProgramSink sink) {
        Workload workload = Workload.exact(system);
        Platform platform = system.platform();
        List<List<Level>> levels = platform.clusters().stream()
                .map(cluster -> SpeedLadder.evenLevels(platform, cluster, RANGE_STEPS))
                .toList();
        double phases = 1;
        double perPhase = 0;
        for (int cluster = 0; cluster < levels.size(); cluster++) {
            boolean shared = platform.clusters().get(cluster).sharedClock();
            phases *= shared ? levels.get(cluster).size() : 1;
            perPhase += shared ? 1 : levels.get(cluster).size();
        }
        if (phases * perPhase * (double) Math.max(workload.pairs(), workload.intervals()) > MOST_COLUMNS) {
            return Optional.of(Problem.of(
                    Problem.TOO_LARGE,
                    "The linear program of " + system.name() + " would have over 30,000,000 columns.",
                    "Leave the MPS file out; the table does not need it."));
        }
        new PaperProgram(system, workload, levels, (int) phases, sink).stream();
        return Optional.empty();
    }

    private String place(int interval, int phase) {
        return "_i" + interval + (phases > 1 ? "_p" + phase : "");
    }

    private void stream() {
        sink.row("always", -1);
        for (int job = 0; job < workload.jobs(); job++) {
            double work = speeds.work(workload.task(job)) * millis;
            sink.row("work_j" + job, workload.bringsWork(job) ? -work : 0);
            if (workload.backlog(job) > 0) {
                sink.row("backlog_j" + job, workload.backlog(job) * work);
            }
        }
        IntStream.range(0, workload.intervals()).forEach(this::streamRows);
        sink.column("idle", system.horizon().times(awakePower).times(1000).toDouble());
        sink.entry("always", -1);
        for (int job = 0; job < workload.jobs(); job++) {
            if (workload.backlog(job) > 0) {
                sink.column("carry_j" + job, 0);
                sink.entry("backlog_j" + job, 1);
                sink.entry("work_j" + job, -1);
                sink.entry("work_j" + workload.next(job), 1);
            }
        }
        for (int interval = 0; interval < workload.intervals(); interval++) {
            for (int phase = 0; phase < phases; phase++) {
                streamColumns(interval, phase);
            }
        }
    }

    private void streamRows(int interval) {
        double length = workload.length(interval) * millis;
        if (phases > 1) {
            sink.row("length_i" + interval, length);
        }
        for (int phase = 0; phase < phases; phase++) {
            for (int cluster = 0; cluster < levels.size(); cluster++) {
                sink.row("cores_c" + cluster + place(interval, phase), phases > 1 ? 0 : speeds.cores(cluster) * length);
            }
            for (int job : active.get(interval)) {
                sink.row("serial_j" + job + place(interval, phase), phases > 1 ? 0 : length);
            }
        }
    }

    private void streamColumns(int interval, int phase) {
        String place = place(interval, phase);
        if (phases > 1) {
            sink.column("phase" + place, 0);
            sink.entry("length_i" + interval, 1);
            IntStream.range(0, levels.size())
                    .forEach(cluster -> sink.entry("cores_c" + cluster + place, -speeds.cores(cluster)));
            active.get(interval).forEach(job -> sink.entry("serial_j" + job + place, -1));
        }
        int digits = phase;
        for (int index = 0; index < levels.size(); index++) {
            Cluster cluster = system.platform().clusters().get(index);
            int count = levels.get(index).size();
            int from = cluster.sharedClock() ? digits % count : 0;
            digits /= cluster.sharedClock() ? count : 1;
            for (int level = from; level < (cluster.sharedClock() ? from + 1 : count); level++) {
                Level point = levels.get(index).get(level);
                double ratio = point.frequency().over(cluster.topFrequency()).toDouble();
                double power = point.power().minus(cluster.idlePower()).toDouble();
                for (int job : active.get(interval)) {
                    double speed = speeds.gain(workload.task(job), index) * ratio;
                    if (speed > 0) {
                        sink.column(
                                "time_j" + job + place + "_c" + index + "_l" + level,
                                power * speeds.powerFactor(workload.task(job), index));
                        sink.entry("work_j" + job, -speed);
                        sink.entry("serial_j" + job + place, 1);
                        sink.entry("cores_c" + index + place, 1);
                    }
                }
            }
        }
    }
}
