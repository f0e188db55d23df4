package org.hms.scheduler.internal.fluid.compaction;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** Turns a valid table's slices into parts that share their jobs and operating points. */
final class PartReader {
    private final Specification system;
    private final Speeds speeds;
    private final long horizon;
    private final Map<String, Integer> tasks = new HashMap<>();
    private final Map<Long, Job> jobs = new HashMap<>();
    private final Map<String, Map<Rational, Part.Point>> points = new HashMap<>();

    PartReader(Specification system, Speeds speeds) {
        this.system = system;
        this.speeds = speeds;
        horizon = system.horizonTicks();
        system.tasks().forEach(task -> tasks.put(task.name(), tasks.size()));
    }

    Part read(Slice slice, int core) {
        int task = Objects.requireNonNull(tasks.get(slice.task()));
        Job job = jobs.computeIfAbsent((long) slice.job() * tasks.size() + task, key -> job(task, slice.job()));
        Part.Point point = points.computeIfAbsent(slice.cluster(), name -> new HashMap<>())
                .computeIfAbsent(slice.frequency(), frequency -> point(slice));
        long from = slice.start() - Math.floorMod(slice.start() - job.release, horizon);
        Part part = new Part(
                job,
                core,
                point,
                speeds.gain(task, point.cluster),
                Math.max(0, from),
                Math.min(horizon, from + job.window));
        part.start = slice.start();
        part.end = slice.end();
        job.parts.add(part);
        job.surplus += part.length() * part.speed;
        return part;
    }

    /** A window counts as no longer than the table, so that no slice grows across the point at which it starts. */
    private Job job(int index, int number) {
        Task task = system.tasks().get(index);
        Rational release = task.release(number).over(system.tick());
        BigInteger first = release.ceil();
        BigInteger last = release.plus(task.deadline().over(system.tick())).floor();
        return new Job(
                index,
                number,
                first.mod(BigInteger.valueOf(horizon)).longValueExact(),
                last.subtract(first).min(BigInteger.valueOf(horizon)).longValueExact(),
                speeds.work(index));
    }

    private Part.Point point(Slice slice) {
        Cluster cluster = system.platform().cluster(slice.cluster()).orElseThrow();
        return new Part.Point(
                system.platform().clusters().indexOf(cluster),
                slice.frequency(),
                slice.frequency().over(cluster.topFrequency()).toDouble());
    }
}
