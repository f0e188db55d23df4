package org.hms.dsl.generator;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** A table as the C dispatcher wants it: rows by core, in the smallest types that fit. */
public final class CTable {
    private static final int FIRST = 1;
    private static final int LAST = 2;
    private static final int FLAG_BITS = 2;

    private final TaskSystem system;
    private final Schedule schedule;
    private final List<Core> cores = new ArrayList<>();
    private final Map<String, Span> spans = new HashMap<>();
    private final Map<BigInteger, Integer> levels = new TreeMap<>();
    private final List<Field> fields;

    /** A core, numbered across the platform. Not a record: Xtend cannot see the accessors of one in its own module. */
    static final class Core {
        final int number;
        final Cluster cluster;
        final int index;
        final List<Slice> slices = new ArrayList<>();

        Core(int number, Cluster cluster, int index) {
            this.number = number;
            this.cluster = cluster;
            this.index = index;
        }

        int clock() {
            return cluster.sharedClock() ? number - index : number;
        }
    }

    /** A member of the row type. */
    private record Field(String name, int bytes, ToLongFunction<Slice> value) {}

    /** Where each job of one task begins and ends. */
    private static final class Span {
        final int number;
        final Set<Slice> firsts = Collections.newSetFromMap(new IdentityHashMap<>());
        final Set<Slice> lasts = Collections.newSetFromMap(new IdentityHashMap<>());
        BigInteger begins = BigInteger.ZERO;

        Span(int number) {
            this.number = number;
        }
    }

    private CTable(TaskSystem system, Schedule schedule) {
        this.system = system;
        this.schedule = schedule;
        Map<String, Integer> firstCores = new HashMap<>();
        for (Cluster cluster : system.platform().clusters()) {
            firstCores.put(cluster.name(), cores.size());
            for (int index = 0; index < cluster.cores(); index++) {
                cores.add(new Core(cores.size(), cluster, index));
            }
        }
        for (Slice slice : schedule.slices()) {
            cores.get(firstCores.getOrDefault(slice.cluster(), 0) + slice.core())
                    .slices
                    .add(slice);
            levels.put(hertz(slice), 0);
        }
        cores.forEach(core -> core.slices.sort(Comparator.comparingLong(Slice::start)));
        int level = 0;
        for (Map.Entry<BigInteger, Integer> entry : levels.entrySet()) {
            entry.setValue(level++);
        }
        Map<String, List<Slice>> byTask = schedule.slices().stream().collect(Collectors.groupingBy(Slice::task));
        system.tasks().forEach(task -> spans.put(task.name(), span(task, byTask.getOrDefault(task.name(), List.of()))));
        // The widest first, so that only a row's end is padded.
        fields = Stream.of(
                        field("start", Slice::start),
                        field("length", Slice::length),
                        field("task", this::taskAndFlags),
                        field("level", slice -> levels.getOrDefault(hertz(slice), 0)))
                .sorted(Comparator.comparingInt(Field::bytes).reversed())
                .toList();
    }

    public static CTable of(TaskSystem system, Schedule schedule) {
        return new CTable(system, schedule);
    }

    /** The constant data of the rows and their frequencies, on a target that aligns integers to their size. */
    public long bytes() {
        int alignment = fields.get(0).bytes();
        int row = (fields.stream().mapToInt(Field::bytes).sum() + alignment - 1) / alignment * alignment;
        return (long) row * schedule.slices().size() + (long) frequencyBytes() * levels.size();
    }

    List<Artifact> artifacts() {
        CTemplates templates = new CTemplates(this);
        return List.of(
                new Artifact(Output.C.fileName(system.name()), out -> {
                    refuseWhatOverflows();
                    templates.writeSource(out);
                }),
                new Artifact(system.name() + ".schedule.h", out -> out.write(unixLines(templates.header()))),
                copy("hms_dispatch.c"),
                copy("hms_dispatch.h"));
    }

    /** Xtend ends lines as the platform does, but the same input must give the same bytes everywhere. */
    static String unixLines(CharSequence text) {
        return text.toString().replace("\r\n", "\n");
    }

    private static Artifact copy(String name) {
        return new Artifact(name, out -> {
            try (InputStream in = Objects.requireNonNull(CTable.class.getResourceAsStream(name), name)) {
                out.write(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            }
        });
    }

    private void refuseWhatOverflows() throws OutputRefusedException {
        Stream<BigInteger> numbers = Stream.of(
                        levels.keySet().stream(),
                        spans.values().stream().map(span -> span.begins),
                        Stream.of(system.tick().numerator(), system.tick().denominator()))
                .flatMap(Function.identity());
        if (numbers.anyMatch(number -> number.bitLength() >= Long.SIZE)) {
            throw new OutputRefusedException(Problem.of(
                    Problem.TOO_LARGE,
                    "The tick, an offset or a frequency of system " + system.name()
                            + " does not fit C's 64-bit integers.",
                    "Use a rounder tick, and smaller values."));
        }
    }

    private Span span(Task task, List<Slice> slices) {
        Span span = new Span(spans.size());
        if (task.kind() == Task.Kind.SPORADIC) {
            return span;
        }
        slices.stream().collect(Collectors.groupingBy(Slice::job)).forEach((job, pieces) -> {
            // A slice belongs to the first pass that starts it at or after its job's release.
            BigInteger release = task.release(job).over(system.tick()).ceil();
            long horizon = schedule.horizonTicks();
            long phase = release.mod(BigInteger.valueOf(horizon)).longValue();
            ToLongFunction<Slice> wait = slice -> Math.floorMod(slice.start() - phase, horizon);
            Slice first = Collections.min(pieces, Comparator.comparingLong(wait));
            span.firsts.add(first);
            span.lasts.add(Collections.max(pieces, Comparator.comparingLong(wait)));
            if (job == 0) {
                span.begins = release.add(BigInteger.valueOf(wait.applyAsLong(first)));
            }
        });
        return span;
    }

    private long taskAndFlags(Slice slice) {
        Span span = Objects.requireNonNull(spans.get(slice.task()));
        return span.number << FLAG_BITS
                | (span.firsts.contains(slice) ? FIRST : 0)
                | (span.lasts.contains(slice) ? LAST : 0);
    }

    private Field field(String name, ToLongFunction<Slice> value) {
        long largest = schedule.slices().stream().mapToLong(value).max().orElse(0);
        return new Field(name, bytesFor(BigInteger.valueOf(largest)), value);
    }

    /** Rounded up, since a faster clock misses no deadline. */
    private static BigInteger hertz(Slice slice) {
        return slice.frequency().ceil();
    }

    private static int bytesFor(BigInteger largest) {
        int bytes = 1;
        while (bytes < Long.BYTES && largest.bitLength() > bytes * Byte.SIZE) {
            bytes *= 2;
        }
        return bytes;
    }

    private static String typeOf(int bytes) {
        return "uint" + bytes * Byte.SIZE + "_t";
    }

    private int frequencyBytes() {
        return bytesFor(Collections.max(levels.keySet()));
    }

    String frequencyType() {
        return typeOf(frequencyBytes());
    }

    Set<BigInteger> frequencies() {
        return levels.keySet();
    }

    TaskSystem system() {
        return system;
    }

    Schedule schedule() {
        return schedule;
    }

    List<Core> cores() {
        return cores;
    }

    /** The members of the row type, such as "uint16_t start". */
    List<String> members() {
        return fields.stream()
                .map(field -> typeOf(field.bytes()) + " " + field.name())
                .toList();
    }

    BigInteger begins(Task task) {
        return Objects.requireNonNull(spans.get(task.name())).begins;
    }

    /** The frequency that the table leaves the core's clock at, which its first slices count on. */
    BigInteger initialHertz(Core core) {
        return cores
                .subList(core.clock(), core.clock() + (core.cluster.sharedClock() ? core.cluster.cores() : 1))
                .stream()
                .filter(other -> !other.slices.isEmpty())
                .map(other -> other.slices.get(other.slices.size() - 1))
                .max(Comparator.comparingLong(Slice::start))
                .map(CTable::hertz)
                .orElse(BigInteger.ZERO);
    }

    void writeRows(Core core, Writer out) throws IOException {
        StringBuilder row = new StringBuilder();
        for (Slice slice : core.slices) {
            row.setLength(0);
            for (Field field : fields) {
                row.append(row.isEmpty() ? "    {" : ", ").append(field.value().applyAsLong(slice));
            }
            out.append(row.append("},\n"));
        }
    }
}
