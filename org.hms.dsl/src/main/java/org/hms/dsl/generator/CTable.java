package org.hms.dsl.generator;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.dsl.run.Plan;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/** A table as the C dispatcher wants it: rows by core, in the smallest types that fit. */
public final class CTable {
    static final String HEADER = ".schedule.h";

    private static final int FIRST = 1;
    private static final int LAST = 2;
    private static final int FLAG_BITS = 2;

    private final Plan plan;
    private final TaskSystem system;
    private final Schedule schedule;
    private final List<Core> cores = new ArrayList<>();
    private final Map<String, Span> spans = new HashMap<>();
    private final Map<BigInteger, Integer> levels = new TreeMap<>();
    private final CRows rows;
    private final CProgram program;
    private final CSleeps sleeps;
    private final CRests rests;
    private final CSharing sharing;
    private final List<@Nullable CLimit> limits;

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

    CTable(Plan plan, Audit audit, CProgram program) {
        this.program = program;
        this.rests = new CRests(plan, audit);
        this.plan = plan;
        this.system = plan.system();
        this.schedule = plan.table();
        for (int core = 0; core < plan.coreCount(); core++) {
            Cluster cluster = plan.cluster(core);
            cores.add(new Core(core, cluster, core - plan.firstCore(cluster.name())));
        }
        for (Slice slice : schedule.slices()) {
            cores.get(plan.core(slice)).slices.add(slice);
            levels.put(hertz(slice), 0);
        }
        cores.forEach(core -> core.slices.sort(Comparator.comparingLong(Slice::start)));
        int level = 0;
        for (Map.Entry<BigInteger, Integer> entry : levels.entrySet()) {
            entry.setValue(level++);
        }
        program.tasks.forEach(task -> spans.put(task, span(task)));
        cores.forEach(this::joinRoundTheEnd);
        sharing = new CSharing(plan.specification(), program.tasks);
        limits = CLimit.of(plan, program.tasks);
        rows = CRows.of(
                List.of("start", "length", "task", "level", "lead", "backlog"),
                4,
                cores.stream()
                        .map(core -> core.slices.stream().map(this::row).toList())
                        .toList(),
                plan);
        sleeps = new CSleeps(plan);
    }

    public static CTable of(VerifiedTable table) {
        return CProgram.of(table).tables.get(0);
    }

    /** The constant data of the rows, their frequencies and the sleeps, on a target that aligns integers to their size. */
    public long bytes() {
        return rows.bytes() + sleeps.bytes() + rests.holdRows.bytes() + (long) frequencyBytes() * levels.size();
    }

    /** Xtend ends lines as the platform does, but the same input must give the same bytes everywhere. */
    static String unixLines(CharSequence text) {
        return text.toString().replace("\r\n", "\n");
    }

    void refuseWhatOverflows() throws OutputRefusedException {
        Stream<BigInteger> numbers = Stream.of(
                        levels.keySet().stream(),
                        spans.values().stream().map(span -> span.begins),
                        sleeps.domains().stream()
                                .filter(domain -> domain.rowCount() > 0)
                                .flatMap(domain -> domain.states.stream())
                                .map(state -> sleeps.ticks(state.shortest())),
                        limits.stream().filter(Objects::nonNull).flatMap(CLimit::numbers),
                        Stream.of(system.tick().numerator(), system.tick().denominator()))
                .flatMap(Function.identity());
        boolean finelyTimed = program.needsTimings()
                && system.tasks().stream()
                        .anyMatch(task -> parts(task).bitLength() >= Integer.SIZE
                                || task.deadline()
                                                .over(system.tick())
                                                .plus(Rational.of(plan.horizonTicks())
                                                        .times(4))
                                                .ceil()
                                                .multiply(parts(task))
                                                .bitLength()
                                        >= Long.SIZE);
        if (finelyTimed || numbers.anyMatch(number -> number.bitLength() >= Long.SIZE)) {
            throw new OutputRefusedException(Problem.of(
                    Problem.TOO_LARGE,
                    "The tick, an offset, a limit, a sleep state or a frequency of system " + system.name()
                            + " does not fit C's 64-bit integers.",
                    "Use a rounder tick, and smaller values."));
        }
    }

    /** A task of another mode has no slices here. */
    private Span span(String name) {
        Span span = new Span(spans.size());
        Task task = plan.task(name).orElse(null);
        for (int number = 0;
                task != null && task.kind() != Task.Kind.SPORADIC && number < plan.jobsPerPass(task);
                number++) {
            Plan.Job job = plan.job(task, number);
            span.firsts.add(job.slices().get(0));
            span.lasts.add(job.slices().get(job.slices().size() - 1));
            if (number == 0) {
                span.begins = job.start();
            }
        }
        return span;
    }

    /** A job that goes on over the table's end gets one row, since the table has no time there for a timer's interrupt. */
    private void joinRoundTheEnd(Core core) {
        int last = core.slices.size() - 1;
        if (last > 0) {
            Slice before = core.slices.get(last);
            Slice after = core.slices.get(0);
            Span span = Objects.requireNonNull(spans.get(before.task()));
            if (goesOn(before, after)
                    && !span.firsts.isEmpty()
                    && before.frequency().equals(after.frequency())) {
                Slice joined = new Slice(
                        before.cluster(),
                        before.core(),
                        before.start(),
                        before.end() + after.end(),
                        before.task(),
                        before.job(),
                        before.frequency());
                if (span.firsts.contains(before)) {
                    span.firsts.add(joined);
                }
                if (span.lasts.contains(after)) {
                    span.lasts.add(joined);
                }
                core.slices.set(last, joined);
                core.slices.remove(0);
            }
        }
    }

    /** Whether the next slice on a core continues this one's job with no gap, and so has no dispatch. */
    private boolean goesOn(Slice slice, Slice next) {
        return next.start() == slice.end() % schedule.horizonTicks()
                && next.task().equals(slice.task())
                && next.job() == slice.job()
                && !isLast(slice);
    }

    private boolean isLast(Slice slice) {
        return Objects.requireNonNull(spans.get(slice.task())).lasts.contains(slice);
    }

    private long[] row(Slice slice) {
        Task task = plan.task(slice.task()).orElseThrow();
        boolean first = Objects.requireNonNull(spans.get(slice.task())).firsts.contains(slice);
        long lead = 0;
        long backlog = 0;
        if (!first && rests.isWanted() && task.kind() != Task.Kind.SPORADIC) {
            lead = Math.floorMod(
                    slice.start() - plan.job(task, slice.job()).slices().get(0).start(), plan.horizonTicks());
        } else if (first && program.needsTimings() && task.deadline().isMoreThan(plan.period(task))) {
            Plan.Job job = plan.job(task, slice.job());
            backlog = system.tick()
                    .times(Rational.of(job.start()))
                    .minus(job.release())
                    .over(plan.period(task))
                    .floor()
                    .longValueExact();
        }
        return new long[] {
            slice.start(), slice.length(), taskAndFlags(slice), levels.getOrDefault(hertz(slice), 0), lead, backlog
        };
    }

    /** Into how many parts a tick must be cut for a task's times to be whole. */
    private BigInteger parts(Task task) {
        return Stream.of(plan.period(task), task.offset(), task.deadline())
                .map(time -> Rational.of(time.over(system.tick()).denominator()))
                .reduce(Rational.ONE, Rational::lcm)
                .numerator();
    }

    /** The members of a task's {@code hms_timing}. */
    String timing(String name) {
        Task task = plan.task(name).orElse(null);
        if (task == null) {
            return "1u, 1u, 0u, 0u, 0u, 0u";
        }
        Rational part = system.tick().over(Rational.of(parts(task)));
        BigInteger period = plan.period(task).over(part).numerator();
        BigInteger[] offset = task.offset().over(part).numerator().divideAndRemainder(period);
        int jobs = plan.jobsPerPass(task);
        return String.format(
                Locale.ROOT,
                "%su, %su, %su, %su, %su, %su",
                parts(task),
                period,
                offset[1],
                task.deadline().over(part).numerator(),
                jobs,
                Integer.toUnsignedString(offset[0].intValue() + 2 * jobs));
    }

    private long taskAndFlags(Slice slice) {
        Span span = Objects.requireNonNull(spans.get(slice.task()));
        return span.number << FLAG_BITS
                | (span.firsts.contains(slice) ? FIRST : 0)
                | (span.lasts.contains(slice) ? LAST : 0);
    }

    /** Rounded up, since a faster clock misses no deadline. */
    private static BigInteger hertz(Slice slice) {
        return slice.frequency().ceil();
    }

    private int frequencyBytes() {
        return CRows.bytesFor(Collections.max(levels.keySet()));
    }

    String frequencyType() {
        return CRows.typeOf(frequencyBytes());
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

    int timerCount() {
        return sleeps.domains().size();
    }

    CSleeps sleeps() {
        return sleeps;
    }

    long fingerprint() {
        return program.fingerprint;
    }

    CRests rests() {
        return rests;
    }

    Specification specification() {
        return plan.specification();
    }

    CSharing sharing() {
        return sharing;
    }

    List<@Nullable CLimit> limits() {
        return limits;
    }

    /** Whether one stack will do: there is one core, and no job is suspended, as a sporadic one may always be. */
    boolean needsOneStack() {
        List<Slice> slices = cores.get(0).slices;
        return cores.size() == 1
                && system.tasks().stream().noneMatch(task -> task.kind() == Task.Kind.SPORADIC)
                && IntStream.range(0, slices.size())
                        .allMatch(i ->
                                isLast(slices.get(i)) || goesOn(slices.get(i), slices.get((i + 1) % slices.size())));
    }

    /** The clusters on which a job's frequency changes as it runs. */
    List<Cluster> switchingInMidJob() {
        return cores.stream()
                .filter(core -> IntStream.range(0, core.slices.size()).anyMatch(i -> {
                    Slice slice = core.slices.get(i);
                    Slice next = core.slices.get((i + 1) % core.slices.size());
                    return goesOn(slice, next) && !slice.frequency().equals(next.frequency());
                }))
                .map(core -> core.cluster)
                .distinct()
                .toList();
    }

    CRows rows() {
        return rows;
    }

    CProgram program() {
        return program;
    }

    boolean isSporadic(String task) {
        return plan.task(task).filter(own -> own.kind() == Task.Kind.SPORADIC).isPresent();
    }

    BigInteger begins(String task) {
        return Objects.requireNonNull(spans.get(task)).begins;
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
}
