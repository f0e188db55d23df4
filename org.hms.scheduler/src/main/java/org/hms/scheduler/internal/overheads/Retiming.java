package org.hms.scheduler.internal.overheads;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.lp.InteriorPoint;
import org.hms.scheduler.internal.lp.LinearProgram;
import org.hms.scheduler.internal.lp.Solution;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * Moves the ends of a table's slices so that every job gets its work after overheads, at the least energy for that
 * order. With the order fixed this is a linear program in each slice's start and useful length.
 *
 * <p>Its rows keep each slice after those that it follows, inside its window, and give each job its work. They are
 * eliminated in order of time, so the cost grows in line with the slices. Starts and lengths are then rounded to ticks;
 * {@link #isSound} says whether the table is valid.
 */
final class Retiming {

    /** Resolves a tick in a window of a hundred million. */
    private static final double TOLERANCE = 1e-8;

    /** Work left undone costs so many times the usual, far more than any way of doing it. */
    private static final double PENALTY = 300;

    /** A value this close to a whole tick is rounded up, since the solver's noise is all it lacks. */
    private static final double NEARLY_A_TICK = 0.02;

    /** With more, the waiting jobs make the factorisation slow. */
    private static final int FEW_TASKS = 60;

    /** In slices of other jobs. */
    private static final int LONG_WAIT = 200;

    /** Consecutive slices of a job, and the work that they must do. */
    private record Part(List<SliceOrder.Link> links, double work) {}

    private final Specification system;
    private final Speeds speeds;
    private final SliceOrder order;
    private final List<SliceOrder.Link> links;
    private final LinearProgram program = new LinearProgram();
    /** By link, the rows that its start and its useful length stand in, with their coefficients. */
    private final List<Map<Integer, Double>> startEntries = new ArrayList<>();

    private final List<Map<Integer, Double>> lengthEntries = new ArrayList<>();
    private final Rational[] speed;
    private final long[] useful;
    private final long[] start;
    private boolean sound = true;

    Retiming(Specification system, Speeds speeds, SliceOrder order) {
        this.system = system;
        this.speeds = speeds;
        this.order = order;
        links = order.links();
        speed = links.stream()
                .map(link -> speeds.exactSpeed(link.task, link.cluster, link.slice.frequency()))
                .toArray(Rational[]::new);
        useful = new long[links.size()];
        start = new long[links.size()];
        for (int index = 0; index < links.size(); index++) {
            startEntries.add(new TreeMap<>());
            lengthEntries.add(new TreeMap<>());
        }
    }

    /** The retimed slices, in the order of the order's links. Some may be empty. */
    List<Slice> solve(Monitor monitor) {
        List<Part> parts =
                order.jobs().stream().flatMap(job -> parts(job).stream()).toList();
        for (SliceOrder.Link link : links) {
            monitor.check();
            addPrecedence(link);
        }
        for (Part part : parts) {
            monitor.check();
            addPart(part);
        }
        int firstColumn = program.columns();
        double unitPower = speeds.typicalPower();
        Map<List<Object>, Double> powers = new HashMap<>();
        for (SliceOrder.Link link : links) {
            monitor.check();
            Cluster cluster = system.platform().clusters().get(link.cluster);
            double power = powers.computeIfAbsent(
                    List.of(link.cluster, link.slice.frequency()),
                    key -> system.platform().power(cluster, link.slice.frequency())
                            - cluster.idlePower().toDouble());
            program.column(0, size(link));
            startEntries.get(link.index).forEach(program::entry);
            program.column(Math.max(1e-3, power / unitPower), size(link));
            lengthEntries.get(link.index).forEach(program::entry);
        }
        Solution solution = InteriorPoint.solve(program, TOLERANCE, monitor);
        for (SliceOrder.Link link : links) {
            start[link.index] = link.earliest + (long) (solution.value(firstColumn + 2 * link.index) + NEARLY_A_TICK);
            useful[link.index] = (long) (solution.value(firstColumn + 2 * link.index + 1) + NEARLY_A_TICK);
        }
        order.jobs().forEach(this::trim);
        return place();
    }

    /** Whether every job got its work within its window. */
    boolean isSound() {
        return sound;
    }

    long useful(SliceOrder.Link link) {
        return useful[link.index];
    }

    private double size(SliceOrder.Link link) {
        return Math.sqrt((1.0 + link.slice.length() + link.overhead) * (1.0 + link.latest - link.earliest));
    }

    /**
     * Each job that waits between two slices widens the factorisation's front. So where there are many tasks, a job is
     * cut at its long waits, and each part keeps its share of the work and its side of the wait.
     */
    private List<Part> parts(List<SliceOrder.Link> job) {
        double work = speeds.work(job.get(0).task);
        if (system.tasks().size() <= FEW_TASKS) {
            return List.of(new Part(job, work));
        }
        List<Part> parts = new ArrayList<>();
        double kept = work / plannedWork(job);
        int from = 0;
        for (int to = 1; to <= job.size(); to++) {
            if (to < job.size() && Math.abs(job.get(to).index - job.get(to - 1).index) <= LONG_WAIT) {
                continue;
            }
            if (to < job.size() && job.get(to).index > job.get(to - 1).index) {
                long fence = (job.get(to - 1).slice.end() + job.get(to).slice.start()) / 2;
                job.get(to - 1).latest = fence;
                job.get(to).earliest = fence;
            }
            parts.add(new Part(job.subList(from, to), kept * plannedWork(job.subList(from, to))));
            from = to;
        }
        return parts;
    }

    private double plannedWork(List<SliceOrder.Link> part) {
        return part.stream()
                .mapToDouble(link -> speed[link.index].toDouble() * (double) Math.max(1, link.slice.length()))
                .sum();
    }

    private void addPrecedence(SliceOrder.Link link) {
        for (SliceOrder.Link earlier : link.after) {
            if (earlier.latest > link.earliest) {
                double bound = (double) link.earliest - earlier.earliest - earlier.overhead;
                int row = earlier.equals(link.joined)
                        ? program.equation(bound, size(link), link.slice.start())
                        : program.atMost(bound, size(link), link.slice.start());
                startEntries.get(earlier.index).put(row, 1.0);
                lengthEntries.get(earlier.index).put(row, 1.0);
                startEntries.get(link.index).put(row, -1.0);
            }
        }
        SliceOrder.Link leader = link.leader;
        if (leader != null) {
            int row = program.atMost(
                    (double) link.earliest - leader.earliest - order.switchTicks(link), size(link), link.slice.start());
            startEntries.get(leader.index).put(row, 1.0);
            startEntries.get(link.index).put(row, -1.0);
        }
    }

    /** Each slice asks for a tick more than it needs, which rounding may take away. Work and deadlines may give way. */
    private void addPart(Part part) {
        List<SliceOrder.Link> job = part.links;
        int task = job.get(0).task;
        double work = part.work;
        long end = 0;
        for (SliceOrder.Link link : job) {
            work += speed[link.index].toDouble() * (1 + TOLERANCE * size(link));
            end = Math.max(end, link.slice.end());
        }
        int workRow = program.equation(work, work, end);
        program.column(PENALTY / speeds.fastest(task), work);
        program.entry(workRow, 1);
        for (int index = 0; index < job.size(); index++) {
            SliceOrder.Link link = job.get(index);
            lengthEntries.get(link.index).put(workRow, speed[link.index].toDouble());
            if (index + 1 == job.size() || job.get(index + 1).index < link.index) {
                int row = program.atMost(
                        (double) link.latest - link.earliest - link.overhead, size(link), link.slice.start());
                program.column(10 * PENALTY, size(link));
                program.entry(row, -1);
                startEntries.get(link.index).put(row, 1.0);
                lengthEntries.get(link.index).put(row, 1.0);
            }
        }
    }

    /** Takes the margin off again, from the shortest slices first. */
    private void trim(List<SliceOrder.Link> job) {
        Rational spare = speeds.exactWork(job.get(0).task).negate();
        for (SliceOrder.Link link : job) {
            spare = spare.plus(speed[link.index].times(useful[link.index]));
        }
        sound &= spare.signum() >= 0;
        List<SliceOrder.Link> shortestFirst = new ArrayList<>(job);
        shortestFirst.sort(Comparator.comparingLong(link -> useful[link.index]));
        for (SliceOrder.Link link : shortestFirst) {
            long ticks = spare.signum() <= 0 || link.continued
                    ? 0
                    : Math.min(
                            useful[link.index],
                            spare.over(speed[link.index]).floor().longValueExact());
            useful[link.index] -= ticks;
            spare = spare.minus(speed[link.index].times(ticks));
        }
    }

    private List<Slice> place() {
        long[] end = new long[links.size()];
        for (SliceOrder.Link link : links) {
            int index = link.index;
            start[index] = Math.max(link.earliest, Math.min(start[index], link.latest - link.overhead - useful[index]));
            for (SliceOrder.Link earlier : link.after) {
                start[index] = Math.max(start[index], end[earlier.index]);
            }
            if (link.leader != null) {
                start[index] = Math.max(start[index], start[link.leader.index] + order.switchTicks(link));
            }
            if (link.joined != null) {
                end[link.joined.index] = start[index];
            }
            end[index] = start[index] + link.overhead + useful[index];
            sound &= end[index] <= link.latest;
        }
        return links.stream()
                .map(link -> {
                    Slice old = link.slice;
                    return new Slice(
                            old.cluster(),
                            old.core(),
                            start[link.index],
                            end[link.index],
                            old.task(),
                            old.job(),
                            old.frequency());
                })
                .toList();
    }
}
