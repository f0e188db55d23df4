package org.hms.dsl.run;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** A valid table as the dispatcher plays it: cores numbered across the platform, and jobs counted on from pass to pass. */
public final class Plan {
    private final Specification specification;
    private final Schedule table;
    private final List<Cluster> clusterOfCore = new ArrayList<>();
    private final Map<Interrupt, Audit.Response> interrupts = new HashMap<>();
    private final Map<String, Task> tasks = new HashMap<>();
    private final Map<String, Integer> firstCores = new HashMap<>();
    private final Map<String, Map<Integer, List<Slice>>> slices;

    /**
     * One job of a periodic task or a single job.
     *
     * @param start of its first slice, in ticks since the table started
     * @param slices in the order in which they run
     */
    public record Job(Rational release, BigInteger start, List<Slice> slices) {}

    private Plan(Specification specification, Schedule table) {
        this.specification = specification;
        this.table = table;
        system().tasks().forEach(task -> tasks.put(task.name(), task));
        for (Cluster cluster : system().platform().clusters()) {
            firstCores.put(cluster.name(), clusterOfCore.size());
            for (int index = 0; index < cluster.cores(); index++) {
                clusterOfCore.add(cluster);
            }
        }
        slices = table.slices().stream().collect(Collectors.groupingBy(Slice::task, Collectors.groupingBy(Slice::job)));
    }

    public static Plan of(Specification specification, Schedule table) {
        return new Plan(specification, table);
    }

    public Specification specification() {
        return specification;
    }

    public TaskSystem system() {
        return specification.system();
    }

    public Schedule table() {
        return table;
    }

    public long horizonTicks() {
        return table.horizonTicks();
    }

    public int coreCount() {
        return clusterOfCore.size();
    }

    public Cluster cluster(int core) {
        return clusterOfCore.get(core);
    }

    public int firstCore(String cluster) {
        return Objects.requireNonNull(firstCores.get(cluster), cluster);
    }

    public int core(Slice slice) {
        return firstCore(slice.cluster()) + slice.core();
    }

    /** The core itself, or the first of a cluster with a shared clock. */
    public int clock(int core) {
        return cluster(core).sharedClock() ? firstCore(cluster(core).name()) : core;
    }

    /** Such as "big 1". */
    public String coreName(int core) {
        return cluster(core).name() + " " + (core - firstCore(cluster(core).name()));
    }

    /** The clusters that the table puts to sleep. The dispatcher numbers them after the cores. */
    public List<Cluster> sleepingClusters() {
        return system().platform().clusters().stream()
                .filter(cluster -> table.sleeps().stream()
                        .anyMatch(
                                sleep -> sleep.core() == null && sleep.cluster().equals(cluster.name())))
                .toList();
    }

    /** How the table serves each interrupt. */
    Map<Interrupt, Audit.Response> interrupts() {
        List<Interrupt> all = specification.interrupts();
        if (interrupts.size() < all.size()) {
            List<Audit.Response> responses =
                    Scheduler.verify(specification, table).interrupts();
            IntStream.range(0, all.size()).forEach(i -> interrupts.put(all.get(i), responses.get(i)));
        }
        return interrupts;
    }

    public Optional<Task> task(String name) {
        return Optional.ofNullable(tasks.get(name));
    }

    public int jobsPerPass(Task task) {
        return slices.getOrDefault(task.name(), Map.of()).size();
    }

    /** The time from one release to the next. A single job recurs in each pass. */
    public Rational period(Task task) {
        return table.horizon().over(jobsPerPass(task));
    }

    /**
     * How far a task's real starts may vary, if it has {@code start jitter}. That rule is on slices, and a job may begin
     * anywhere within the overhead at its slice's start.
     */
    public Optional<Rational> allowedJitter(String task) {
        return specification
                .limit(Rule.START_JITTER, task)
                .map(limit -> limit.plus(system().dispatch())
                        .plus(slices.getOrDefault(task, Map.of()).values().stream()
                                .flatMap(List::stream)
                                .map(slice -> cluster(core(slice)).switchTime())
                                .reduce(Rational.ZERO, Rational::max)));
    }

    public Job job(Task task, long number) {
        long horizon = horizonTicks();
        int perPass = jobsPerPass(task);
        int index = Math.floorMod(number, perPass);
        Rational release = task.release(index).plus(table.horizon().times(Math.floorDiv(number, perPass)));
        // A slice belongs to the first pass that starts it at or after its job's release.
        BigInteger releaseTick = release.over(system().tick()).ceil();
        long phase = releaseTick.mod(BigInteger.valueOf(horizon)).longValue();
        ToLongFunction<Slice> wait = slice -> Math.floorMod(slice.start() - phase, horizon);
        List<Slice> ordered =
                new ArrayList<>(slices.getOrDefault(task.name(), Map.of()).getOrDefault(index, List.of()));
        ordered.sort(Comparator.comparingLong(wait));
        return new Job(release, releaseTick.add(BigInteger.valueOf(wait.applyAsLong(ordered.get(0)))), ordered);
    }

    /** A 32-bit checksum of all that the dispatcher is told: a sum over the rows, so that their order does not matter. */
    public long fingerprint() {
        Map<String, Integer> numbers = new HashMap<>();
        system().tasks().forEach(task -> numbers.put(task.name(), numbers.size()));
        Stream<String> rows = table.slices().stream()
                .map(slice -> core(slice) + " " + slice.start() + " " + slice.end() + " " + numbers.get(slice.task())
                        + " " + slice.job() + " " + slice.frequency().ceil());
        Stream<String> sleeps = table.sleeps().stream()
                .map(sleep -> sleep.cluster() + " " + sleep.core() + " " + sleep.start() + " " + sleep.end() + " "
                        + sleep.state());
        Rational tick = system().tick();
        long sum = crc(horizonTicks() + " " + tick.numerator() + "/" + tick.denominator())
                + Stream.concat(rows, sleeps).mapToLong(Plan::crc).sum();
        return sum & 0xFFFF_FFFFL;
    }

    static long crc(String text) {
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(StandardCharsets.UTF_8));
        return crc.getValue();
    }
}
