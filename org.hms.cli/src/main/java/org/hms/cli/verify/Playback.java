package org.hms.cli.verify;

import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hms.cli.console.UserError;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;

/** What a valid table asks of a port at each tick, worked out with no code of the generator, beside what its C asks. */
final class Playback {
    private static final long NONE = -1;
    private static final long MOST_ROWS = 20_000_000;
    private static final Pattern CALL = Pattern.compile("(CORE|CLOCK|SLEEP|START|END) \\d{1,9} \\d{1,18} -?\\d{1,18}");

    /** As runtime/player/hms_player.c prints them. */
    private enum Kind {
        CORE,
        CLOCK,
        SLEEP,
        START,
        END
    }

    private record Subject(Kind kind, int number) {}

    private record Difference(Subject subject, long tick, long planned, long played) {}

    private final Plan plan;
    private final List<String> tasks;
    private final List<Cluster> sleeping;
    private final long horizon;
    private final long passes;
    private final Map<Subject, NavigableMap<Long, Long>> planned = new LinkedHashMap<>();

    /**
     * @param tasks of the whole program
     * @param latestEntry the last tick at which another mode may hand over to this table
     */
    Playback(Plan plan, List<String> tasks, long latestEntry) {
        this.plan = plan;
        this.tasks = tasks;
        sleeping = plan.sleepingClusters();
        horizon = plan.horizonTicks();
        // The last job that a pass releases may run for most of the next.
        BigInteger needed = plan.system().tasks().stream()
                .map(task -> task.offset().over(plan.table().horizon()).ceil())
                .reduce(BigInteger.valueOf(latestEntry / horizon), BigInteger::max)
                .add(BigInteger.TWO);
        if (needed.multiply(BigInteger.valueOf(rowsPerPass())).compareTo(BigInteger.valueOf(MOST_ROWS)) > 0
                || needed.multiply(BigInteger.valueOf(horizon)).bitLength() > Long.SIZE - 3) {
            throw new UserError("Playing this table takes " + needed + " passes, which is too long. Use shorter offsets"
                    + " or a coarser tick, or leave out --c.");
        }
        passes = needed.longValueExact();
        List<Slice> slices = plan.table().slices().stream()
                .sorted(Comparator.comparingLong(Slice::start))
                .toList();
        for (long pass = -1; pass < passes; pass++) {
            for (Slice slice : slices) {
                // Each clock starts as a pass leaves it.
                of(planned, Kind.CLOCK, plan.clock(plan.core(slice)))
                        .put(
                                Math.max(0, pass * horizon + slice.start()),
                                slice.frequency().ceil().longValue());
            }
        }
        planJobs(slices);
        plan.table().sleeps().stream()
                .sorted(Comparator.comparingLong(Sleep::start))
                .forEach(this::planSleep);
    }

    long passes() {
        return passes;
    }

    long endTick() {
        return passes * horizon;
    }

    /** Up to that tick. A row needs two at most. */
    long mostTimers(long tick) {
        return 4 * (tick / horizon + 1) * rowsPerPass();
    }

    private long rowsPerPass() {
        return plan.table().slices().size() + plan.table().sleeps().size();
    }

    private static NavigableMap<Long, Long> of(Map<Subject, NavigableMap<Long, Long>> states, Kind kind, int number) {
        return states.computeIfAbsent(new Subject(kind, number), subject -> new TreeMap<>());
    }

    /** A sporadic task has one job, which arrives at once and takes every slot. */
    private void planJobs(List<Slice> slices) {
        Map<String, List<Slice>> byTask = new LinkedHashMap<>();
        slices.forEach(slice ->
                byTask.computeIfAbsent(slice.task(), name -> new ArrayList<>()).add(slice));
        for (Task task : plan.system().tasks()) {
            int number = tasks.indexOf(task.name());
            boolean sporadic = task.kind() == Task.Kind.SPORADIC;
            Map<Long, Long> starts = new TreeMap<>();
            Map<Long, Long> ends = new TreeMap<>();
            for (Slice slice : byTask.getOrDefault(task.name(), List.of())) {
                long release = sporadic ? 0 : ticks(task.release(slice.job()));
                long first = release + Math.floorMod(slice.start() - release, horizon);
                for (long pass = 0; pass < passes; pass++) {
                    long start = first + pass * horizon;
                    long job = sporadic ? 0 : pass * plan.jobsPerPass(task) + slice.job();
                    of(planned, Kind.CORE, plan.core(slice)).put(start, (long) number << Integer.SIZE | job);
                    of(planned, Kind.CORE, plan.core(slice)).putIfAbsent(start + slice.length(), NONE);
                    starts.merge(job, start, Math::min);
                    ends.merge(job, start + slice.length(), Math::max);
                }
            }
            NavigableMap<Long, Long> started = of(planned, Kind.START, number);
            starts.forEach((job, tick) -> started.put(tick, job));
            if (!sporadic) {
                NavigableMap<Long, Long> ended = of(planned, Kind.END, number);
                ends.forEach((job, tick) -> ended.put(tick, job));
            }
        }
    }

    private void planSleep(Sleep sleep) {
        Integer core = sleep.core();
        int domain = core == null
                ? plan.coreCount()
                        + sleeping.stream().map(Cluster::name).toList().indexOf(sleep.cluster())
                : plan.firstCore(sleep.cluster()) + core;
        List<SleepState> states = states(domain);
        int state = states.stream().map(SleepState::name).toList().indexOf(sleep.state());
        NavigableMap<Long, Long> own = of(planned, Kind.SLEEP, domain);
        if (sleep.length() == horizon) {
            own.put(0L, (long) state);
            return;
        }
        long length = sleep.length() - ticks(states.get(state).exit());
        for (long start = sleep.start(); length > 0 && start < endTick(); start += horizon) {
            own.put(start, (long) state);
            own.putIfAbsent(start + length, NONE);
        }
    }

    private List<SleepState> states(int domain) {
        return domain < plan.coreCount()
                ? plan.specification().power(plan.cluster(domain).name()).coreSleeps()
                : plan.specification()
                        .power(sleeping.get(domain - plan.coreCount()).name())
                        .clusterSleeps();
    }

    private long ticks(Rational seconds) {
        return seconds.over(plan.system().tick()).ceil().longValueExact();
    }

    /**
     * Reads what the player printed, and gives the earliest way in which it differs.
     *
     * @param ofModes the lines that describe the modes
     * @param entry the tick at which this table took over
     */
    Optional<String> firstDifference(BufferedReader in, List<String> ofModes, long entry) throws IOException {
        for (String wanted :
                Stream.concat(description().stream(), ofModes.stream()).toList()) {
            String line = in.readLine();
            if (!wanted.equals(line)) {
                return Optional.of("The C has " + line + " where the model has " + wanted + ".");
            }
        }
        Map<Subject, NavigableMap<Long, Long>> played = new LinkedHashMap<>();
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (!CALL.matcher(line).matches()) {
                return Optional.of("The C asks for something that no table has.");
            }
            String[] words = line.split(" ");
            Kind kind = Kind.valueOf(words[0]);
            int number = Integer.parseInt(words[1]);
            of(played, kind, kind == Kind.CLOCK && number < plan.coreCount() ? plan.clock(number) : number)
                    .put(Long.valueOf(words[2]), Long.valueOf(words[3]));
        }
        List<Subject> subjects = Stream.concat(planned.keySet().stream(), played.keySet().stream())
                .distinct()
                .toList();
        return subjects.stream()
                .flatMap(subject -> difference(subject, of(played, subject.kind, subject.number), entry).stream())
                .min(Comparator.comparingLong(Difference::tick))
                .map(first -> "At tick " + first.tick + ", " + name(first.subject) + " is "
                        + state(first.subject, first.played) + " in the C, but " + state(first.subject, first.planned)
                        + " in the table.");
    }

    private List<String> description() {
        Rational tick = plan.system().tick();
        List<String> lines =
                new ArrayList<>(List.of("a tick of " + tick.numerator() + "/" + tick.denominator() + " s"));
        for (int core = 0; core < plan.coreCount(); core++) {
            lines.add("core " + plan.coreName(core));
        }
        tasks.forEach(task -> lines.add("task " + task));
        lines.add("no more tasks");
        return lines;
    }

    /** A job that starts before the entry, or ends by then, is another table's. */
    private Optional<Difference> difference(Subject subject, NavigableMap<Long, Long> all, long entry) {
        boolean isEvent = subject.kind == Kind.START || subject.kind == Kind.END;
        long from = isEvent ? entry : 0;
        NavigableMap<Long, Long> own =
                of(planned, subject.kind, subject.number).tailMap(from, subject.kind != Kind.END);
        NavigableMap<Long, Long> played = all.tailMap(from, subject.kind != Kind.END || entry == 0);
        return Stream.concat(own.keySet().stream(), played.keySet().stream())
                .map(tick -> Math.max(tick, entry))
                .filter(tick -> tick < endTick())
                .map(tick -> new Difference(subject, tick, at(own, tick), at(played, tick)))
                .filter(each -> each.planned != each.played)
                .min(Comparator.comparingLong(Difference::tick));
    }

    private static long at(NavigableMap<Long, Long> states, long tick) {
        Map.Entry<Long, Long> latest = states.floorEntry(tick);
        return latest == null ? NONE : latest.getValue();
    }

    private String name(Subject subject) {
        int number = subject.number;
        String domain = number < plan.coreCount()
                ? "core " + plan.coreName(number)
                : number - plan.coreCount() < sleeping.size()
                        ? "cluster " + sleeping.get(number - plan.coreCount()).name()
                        : "domain " + number;
        return switch (subject.kind) {
            case CORE, SLEEP -> domain;
            case CLOCK -> "the clock of " + domain;
            case START -> "the latest job of " + task(number) + " to start";
            case END -> "the latest job of " + task(number) + " whose slices are over";
        };
    }

    private String state(Subject subject, long state) {
        return switch (subject.kind) {
            case CORE -> state == NONE ? "idle" : "running job " + (int) state + " of " + task(state >>> Integer.SIZE);
            case CLOCK -> state == NONE ? "not set" : "at " + state + " Hz";
            case SLEEP -> state == NONE ? "awake" : "in sleep state " + state;
            case START, END -> state == NONE ? "none" : "job " + state;
        };
    }

    private String task(long number) {
        return "task " + (number < tasks.size() ? tasks.get((int) number) : number);
    }
}
