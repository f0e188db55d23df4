package org.hms.dsl.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.Moves;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * A table as the page's script reads it, and its totals, from one pass over the slices.
 *
 * <p>A core's slices are one string, five numbers for each: the ticks since the slice before, the length, the task,
 * the job and the operating point. With typical times, a sixth is the ticks at its end that a typical job leaves unused.
 * A number is written five bits to a character, lowest first, and the characters in
 * the upper half of the alphabet say that more follow. That comes to about ten bytes a slice.
 */
final class Timeline {
    private static final char[] ALPHABET =
            "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_".toCharArray();
    private static final int BITS = 5;
    private static final int MORE = 1 << BITS;

    /** A frequency that a cluster uses and the power at it, with the ticks spent there. */
    static final class Point {
        final int index;
        final Cluster cluster;
        final double hertz;
        final double watts;
        long ticks;

        private Point(int index, Cluster cluster, double hertz, double watts) {
            this.index = index;
            this.cluster = cluster;
            this.hertz = hertz;
            this.watts = watts;
        }
    }

    private record Place(Task task, int row, int firstJob) {}

    private record Start(String task, long tick) {
        static Start of(Slice slice) {
            return new Start(slice.task(), slice.start());
        }
    }

    /** @param points by frequency, and by what a task's own power multiplies the power above idle by */
    private record Lanes(Cluster cluster, List<List<Slice>> cores, Map<Map.Entry<Rational, Double>, Point> points) {}

    final List<TaskRow> rows;
    final List<Point> points = new ArrayList<>();
    final long[] slicesByRow;
    final double[] energyByRow;
    private final int[] jobsByRow;

    /** How many jobs a row's slices could do if no time were lost in them. Counted only if there are overheads. */
    private final double[] roomByRow;

    private final VerifiedTable table;
    private final TaskSystem system;
    private final Schedule schedule;
    private final Map<String, Place> places = new HashMap<>();
    private final boolean hasReserves;
    private final Map<Start, Long> typicalEnds = new HashMap<>();
    private final StringBuilder json = new StringBuilder();

    Timeline(VerifiedTable table, List<Moves.Move> moves) {
        this.table = table;
        system = table.system();
        schedule = table.schedule();
        rows = TaskRow.of(system);
        slicesByRow = new long[rows.size()];
        energyByRow = new double[rows.size()];
        jobsByRow = new int[rows.size()];
        roomByRow = new double[rows.size()];
        json.append("{\"tick\":").append(schedule.tick().toDouble());
        json.append(",\"horizon\":").append(schedule.horizonTicks());
        json.append(",\"slices\":").append(schedule.slices().size());
        json.append(",\"dispatch\":").append(ticks(system.dispatch()));
        json.append(",\"migration\":").append(ticks(system.migration()));
        hasReserves = table.specification().has(Feature.TYPICAL_TIMES);
        json.append(",\"reserves\":").append(hasReserves);
        if (hasReserves) {
            table.audit().typical().slices().forEach(slice -> typicalEnds.put(Start.of(slice), slice.end()));
        }
        writeTasks(moves.stream().collect(Collectors.toMap(Moves.Move::task, Moves.Move::moved)));
        writeClusters();
        writeChains();
        writeWaits();
        json.append(",\n\"points\":[");
        for (Point point : points) {
            separate()
                    .append('[')
                    .append(point.hertz)
                    .append(',')
                    .append(point.watts)
                    .append(']');
        }
        json.append("]}");
    }

    /** JSON without a {@code <}, so it is safe inside a script element. */
    CharSequence json() {
        return json;
    }

    /** The share of the work that a row's slices could do, but that goes to overheads and to rounding up to ticks. */
    double lostShare(int row) {
        return roomByRow[row] > 0 ? Math.max(0, 1 - jobsByRow[row] / roomByRow[row]) : 0;
    }

    private void writeTasks(Map<String, Set<Integer>> moved) {
        json.append(",\n\"tasks\":[");
        for (int i = 0; i < rows.size(); i++) {
            TaskRow row = rows.get(i);
            separate().append("{\"name\":");
            string(row.name());
            json.append(",\"colour\":\"").append(row.colour()).append("\",\"kind\":\"");
            json.append(row.first().kind()).append("\",\"period\":");
            json.append(ticks(row.first().period())).append(",\"moved\":[");
            moved.getOrDefault(row.name(), Set.of()).forEach(job -> separate().append(job));
            json.append("],\"windows\":[");
            for (int job = 0; job < row.members().size(); job++) {
                Task task = row.members().get(job);
                places.put(task.name(), new Place(task, i, job));
                separate().append('[').append(ticks(task.offset())).append(',');
                json.append(ticks(task.deadline())).append(']');
            }
            json.append("]}");
        }
        json.append(']');
    }

    private void writeClusters() {
        Map<String, Lanes> clusters = new LinkedHashMap<>();
        for (Cluster cluster : system.platform().clusters()) {
            List<List<Slice>> cores = new ArrayList<>();
            for (int core = 0; core < cluster.cores(); core++) {
                cores.add(new ArrayList<>());
            }
            clusters.put(cluster.name(), new Lanes(cluster, cores, new HashMap<>()));
        }
        for (Slice slice : schedule.slices()) {
            Objects.requireNonNull(clusters.get(slice.cluster()))
                    .cores()
                    .get(slice.core())
                    .add(slice);
        }
        json.append(",\n\"clusters\":[");
        int index = 0;
        for (Lanes lanes : clusters.values()) {
            Cluster cluster = lanes.cluster();
            separate().append("{\"name\":");
            string(cluster.name());
            json.append(",\"colour\":\"").append(Palette.cluster(index++));
            json.append("\",\"idle\":").append(cluster.idlePower().toDouble());
            json.append(",\"top\":").append(cluster.topFrequency().toDouble());
            json.append(",\"switch\":").append(ticks(cluster.switchTime()));
            json.append(",\"shared\":").append(cluster.sharedClock()).append(",\"cores\":[");
            for (List<Slice> core : lanes.cores()) {
                separate().append("\n\"");
                writeCore(lanes, core);
                json.append('"');
            }
            json.append(']');
            writeSleeps(cluster);
            json.append('}');
        }
        json.append(']');
    }

    /** Each sleep is its core (-1 for the cluster's own), start, end and state. */
    private void writeSleeps(Cluster cluster) {
        ClusterPower power = table.specification().power(cluster.name());
        json.append(",\"base\":").append(power.base().toDouble()).append(",\"states\":[");
        for (SleepState state : Stream.concat(power.coreSleeps().stream(), power.clusterSleeps().stream())
                .toList()) {
            separate().append("{\"name\":");
            string(state.name());
            json.append(",\"watts\":").append(state.power().toDouble());
            json.append(",\"entry\":")
                    .append(ticks(state.entry()))
                    .append(",\"exit\":")
                    .append(ticks(state.exit()));
            json.append(",\"residency\":").append(ticks(state.residency())).append('}');
        }
        json.append("],\"sleeps\":[");
        for (Sleep sleep : table.schedule().sleeps()) {
            if (sleep.cluster().equals(cluster.name())) {
                SleepState state = Measures.state(table.specification(), sleep);
                int index = sleep.core() == null
                        ? power.coreSleeps().size() + power.clusterSleeps().indexOf(state)
                        : power.coreSleeps().indexOf(state);
                separate()
                        .append('[')
                        .append(Objects.requireNonNullElse(sleep.core(), -1))
                        .append(',');
                json.append(sleep.start())
                        .append(',')
                        .append(sleep.end())
                        .append(',')
                        .append(index)
                        .append(']');
            }
        }
        json.append(']');
    }

    /** A row for each device, and for each wait without one. A wait is the awaited job's row, start and end, and its own end. */
    private void writeWaits() {
        Map<String, List<Audit.Waiting>> lanes = table.audit().waits().stream()
                .collect(Collectors.groupingBy(
                        wait -> Objects.requireNonNullElse(
                                wait.rule().device(),
                                wait.rule().task() + " after " + wait.rule().awaited()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        json.append(",\n\"waits\":[");
        lanes.forEach((name, waits) -> {
            separate().append("{\"name\":");
            string(name);
            json.append(",\"watts\":")
                    .append(table.specification()
                            .device(name)
                            .map(device -> device.power().toDouble())
                            .orElse(null));
            json.append(",\"spans\":[");
            for (Audit.Waiting wait : waits) {
                Audit.JobSpan job = wait.awaited();
                separate()
                        .append('[')
                        .append(Objects.requireNonNull(places.get(job.task())).row());
                json.append(',')
                        .append(job.start())
                        .append(',')
                        .append(job.end())
                        .append(',')
                        .append(wait.until())
                        .append(']');
            }
            json.append("]}");
        });
        json.append(']');
    }

    private void writeChains() {
        json.append(",\n\"chains\":[");
        for (Audit.Latency chain : table.audit().chains()) {
            separate().append("{\"name\":");
            string(chain.chain());
            writePath("reaction", chain.reactionPath());
            writePath("age", chain.agePath());
            json.append('}');
        }
        json.append(']');
    }

    /** Each job is its task's row, start and end. */
    private void writePath(String name, List<Audit.JobSpan> jobs) {
        json.append(",\"").append(name).append("\":[");
        for (Audit.JobSpan job : jobs) {
            separate()
                    .append('[')
                    .append(Objects.requireNonNull(places.get(job.task())).row());
            json.append(',').append(job.start()).append(',').append(job.end()).append(']');
        }
        json.append(']');
    }

    private void writeCore(Lanes lanes, List<Slice> slices) {
        slices.sort(Comparator.comparingLong(Slice::start));
        double tick = schedule.tick().toDouble();
        double top = lanes.cluster().topFrequency().toDouble();
        double[] jobTimes = new double[table.specification().has(Feature.OVERHEADS) ? rows.size() : 0];
        long end = 0;
        for (Slice slice : slices) {
            Map.Entry<Rational, Double> draw =
                    Map.entry(slice.frequency(), table.specification().powerFactor(slice.task(), lanes.cluster()));
            Point point = lanes.points().get(draw);
            if (point == null) {
                double plain = system.platform().power(lanes.cluster(), slice.frequency());
                double watts = plain
                        + (draw.getValue() - 1)
                                * (plain - lanes.cluster().idlePower().toDouble());
                point = new Point(
                        points.size(), lanes.cluster(), slice.frequency().toDouble(), watts);
                points.add(point);
                lanes.points().put(draw, point);
            }
            Place place = Objects.requireNonNull(places.get(slice.task()));
            number(slice.start() - end);
            number(slice.length());
            number(place.row());
            number(place.firstJob() + slice.job());
            number(point.index);
            if (hasReserves) {
                number(slice.end() - typicalEnds.getOrDefault(Start.of(slice), slice.start()));
            }
            end = slice.end();
            point.ticks += slice.length();
            slicesByRow[place.row()]++;
            energyByRow[place.row()] += slice.length() * tick * point.watts;
            if (jobTimes.length > 0) {
                if (jobTimes[place.row()] == 0) {
                    jobTimes[place.row()] = place.task()
                            .timeOn(system.platform(), lanes.cluster())
                            .toDouble();
                }
                roomByRow[place.row()] += slice.length() * tick * point.hertz / top / jobTimes[place.row()];
                jobsByRow[place.row()] = Math.max(jobsByRow[place.row()], place.firstJob() + slice.job() + 1);
            }
        }
    }

    private void number(long value) {
        long rest = value;
        while (rest >= MORE) {
            json.append(ALPHABET[(int) (rest % MORE) + MORE]);
            rest >>= BITS;
        }
        json.append(ALPHABET[(int) rest]);
    }

    private double ticks(Rational seconds) {
        return seconds.over(schedule.tick()).toDouble();
    }

    private StringBuilder separate() {
        return json.charAt(json.length() - 1) == '[' ? json : json.append(',');
    }

    private void string(String text) {
        json.append('"');
        for (char c : text.toCharArray()) {
            if (c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<') {
                json.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
            } else {
                json.append(c);
            }
        }
        json.append('"');
    }
}
