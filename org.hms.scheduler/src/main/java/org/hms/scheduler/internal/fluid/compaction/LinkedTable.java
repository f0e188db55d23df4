package org.hms.scheduler.internal.fluid.compaction;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/** A table without overheads whose slices' boundaries move. Changes are on trial until they are kept or undone. */
final class LinkedTable {
    /** In ticks of work. Sums of doubles are off by far less, and a job closer than this to its need is checked exactly. */
    private static final double CLOSE = 1e-3;

    final Speeds speeds;

    /** By core, the slices as they were given. */
    private final List<List<Part>> given = new ArrayList<>();

    private final List<Part> all = new ArrayList<>();
    private final Specification system;
    private final List<Slice> firstOfCore = new ArrayList<>();
    private final List<Runnable> undoing = new ArrayList<>();

    /** The jobs that have lost work since the last change was kept. */
    final List<Job> givers = new ArrayList<>();

    private int size;

    /** Takes slices in order of cluster, core and start. */
    LinkedTable(Specification system, Speeds speeds, List<Slice> slices) {
        this.system = system;
        this.speeds = speeds;
        PartReader reader = new PartReader(system, speeds);
        for (Slice slice : slices) {
            Slice first = firstOfCore.isEmpty() ? null : firstOfCore.get(firstOfCore.size() - 1);
            if (first == null
                    || first.core() != slice.core()
                    || !first.cluster().equals(slice.cluster())) {
                given.add(new ArrayList<>());
                firstOfCore.add(slice);
            }
            Part part = reader.read(slice, given.size() - 1);
            List<Part> onCore = given.get(part.core);
            part.left = onCore.isEmpty() ? null : onCore.get(onCore.size() - 1);
            onCore.add(part);
            all.add(part);
        }
        all.sort((first, second) -> Long.compare(first.start, second.start));
        Part[] last = new Part[system.tasks().size()];
        for (Part part : all) {
            part.earlier = last[part.job.task];
            last[part.job.task] = part;
        }
        all.forEach(part -> link(part, true));
    }

    int size() {
        return size;
    }

    int cores() {
        return given.size();
    }

    List<Part> parts() {
        return all.stream().filter(part -> part.isLinked).toList();
    }

    /** The first slice on the core that ends at the tick or later, or else its last. */
    @Nullable
    Part at(int core, long tick) {
        List<Part> parts = given.get(core);
        int low = 0;
        for (int high = parts.size() - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (parts.get(middle).end < tick) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        while (low > 0 && !parts.get(low).isLinked) {
            low--;
        }
        Part part = parts.get(low).isLinked ? parts.get(low) : null;
        while (part != null && part.left != null && part.left.end >= tick) {
            part = part.left;
        }
        while (part != null && part.right != null && part.end < tick) {
            part = part.right;
        }
        return part;
    }

    /** Gives a slice so many ticks of its neighbour on one side. One that is left with none is taken out. */
    void grow(Part taker, boolean toRight, long ticks) {
        Part giver = Objects.requireNonNull(taker.touching(toRight));
        resize(taker, toRight, ticks);
        resize(giver, !toRight, -ticks);
        if (!givers.contains(giver.job)) {
            givers.add(giver.job);
        }
        if (giver.length() == 0) {
            unlink(giver);
            Part next = taker.touching(toRight);
            if (next != null && next.job == taker.job && next.from == taker.from) {
                grow(taker, toRight, next.length());
            }
        }
    }

    private void resize(Part part, boolean atEnd, long ticks) {
        long start = part.start;
        long end = part.end;
        double surplus = part.job.surplus;
        part.start -= atEnd ? 0 : ticks;
        part.end += atEnd ? ticks : 0;
        part.job.surplus += ticks * part.speed;
        part.job.latest = part;
        undoing.add(() -> {
            part.start = start;
            part.end = end;
            part.job.surplus = surplus;
        });
    }

    /** Puts in a slice of no length, between the neighbours that it names. */
    void add(Part part) {
        link(part, true);
        all.add(part);
        part.job.parts.add(part);
        undoing.add(() -> {
            link(part, false);
            all.remove(all.size() - 1);
            part.job.parts.remove(part.job.parts.size() - 1);
        });
    }

    private void unlink(Part part) {
        link(part, false);
        undoing.add(() -> link(part, true));
    }

    /** A slice that is out still names its neighbours, so changes can be undone in reverse order. */
    private void link(Part part, boolean in) {
        part.isLinked = in;
        size += in ? 1 : -1;
        if (part.left != null) {
            part.left.right = in ? part : part.right;
        }
        if (part.right != null) {
            part.right.left = in ? part : part.left;
        }
        if (part.earlier != null) {
            part.earlier.later = in ? part : part.later;
        }
        if (part.later != null) {
            part.later.earlier = in ? part : part.earlier;
        }
    }

    /** Whether the job has all its work, which floating point decides only where it is far from close. */
    boolean hasItsWork(Job job) {
        if (Math.abs(job.surplus) > CLOSE * (1 + 1e-9 * speeds.work(job.task))) {
            return job.surplus > 0;
        }
        Rational done = Rational.ZERO;
        for (Part part : job.parts) {
            done = part.isLinked
                    ? done.plus(speeds.exactSpeed(job.task, part.point.cluster, part.point.frequency)
                            .times(part.length()))
                    : done;
        }
        return !done.isLessThan(speeds.exactWork(job.task));
    }

    void keep() {
        undoing.clear();
        givers.clear();
    }

    void undo() {
        for (int index = undoing.size() - 1; index >= 0; index--) {
            undoing.get(index).run();
        }
        keep();
    }

    /** In order of cluster, core and start. */
    List<Slice> slices() {
        return parts().stream()
                .sorted((first, second) ->
                        first.core != second.core ? first.core - second.core : Long.compare(first.start, second.start))
                .map(part -> new Slice(
                        firstOfCore.get(part.core).cluster(),
                        firstOfCore.get(part.core).core(),
                        part.start,
                        part.end,
                        system.tasks().get(part.job.task).name(),
                        part.job.number,
                        part.point.frequency))
                .toList();
    }
}
