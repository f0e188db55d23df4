package org.hms.importers.rtapp;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.hms.importers.draft.SystemDraft;
import org.hms.importers.draft.TaskDraft;
import org.hms.importers.draft.Timing;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.Formats;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.jspecify.annotations.Nullable;

/** Reads rt-app's threads as tasks. Each gets its longest job at its shortest period. Times are microseconds. */
public final class RtAppReader {
    private static final Pattern OWN_RUN = Pattern.compile(
            "duration|calibration|default_policy|pi_enabled|lock_pages|log.*|ftrace|gnuplot|io_device|mem_buffer_size|cumulative_slack|frag|spacing|resources");

    private final Source source;
    private final SystemDraft system;
    private final String defaultPolicy;
    private final List<RtAppThread> threads = new ArrayList<>();

    /** The threads that wake others, by what those wait for. */
    private final Map<String, List<RtAppThread>> wakers = new HashMap<>();

    private final Map<RtAppThread, Clock> clocks = new HashMap<>();

    /** Turns the times of a thread's timeline into microseconds, and names the task that they are of. */
    private record Clock(TaskDraft task, long offset, long unit) {}

    private RtAppReader(Source source, String defaultPolicy) {
        this.source = source;
        this.defaultPolicy = defaultPolicy;
        system = new SystemDraft(source, source.stem());
    }

    public static boolean matches(Source source) {
        return RtAppJson.matches(source);
    }

    public static SystemDraft read(Source source, boolean needsPlatform) throws ImportException {
        RtAppJson root = RtAppJson.parse(source);
        RtAppJson tasks = root.get("tasks")
                .filter(all ->
                        all.children().stream().noneMatch(thread -> thread.key().isEmpty()))
                .orElseThrow(() -> Formats.notRead(source, "JSON without rt-app's object of \"tasks\""));
        RtAppReader reader = new RtAppReader(
                source,
                root.get("global")
                        .map(global -> global.text("default_policy", ""))
                        .orElse(""));
        reader.readThreads(tasks);
        reader.addTasks();
        for (RtAppJson part : root.children()) {
            for (RtAppJson setting : part.key().equals("global") ? part.children() : List.of(part)) {
                if (setting != tasks && !OWN_RUN.matcher(setting.key()).matches()) {
                    source.leftOutKind(
                            false,
                            setting.line(),
                            Foreign.quote(setting.key()) + " is left out: it belongs to no thread.");
                }
            }
        }
        source.assumed(1, "A thread's 'run' is taken as its time on the fastest core at its top frequency.");
        if (needsPlatform) {
            reader.system.addPlaceholder();
        }
        return reader.system;
    }

    private void readThreads(RtAppJson tasks) throws ImportException {
        Set<String> names = new HashSet<>();
        Set<String> timers = new HashSet<>();
        for (RtAppJson json : tasks.children()) {
            String label = "Thread " + Foreign.quote(json.key());
            if (!names.add(json.key())) {
                throw source.error(json.line(), label + " is defined twice. Rename one.");
            }
            // Without phases, 'loop' is that of the one phase.
            if (json.number("instance", 1) == 0 || (json.get("phases").isPresent() && json.number("loop", -1) == 0)) {
                source.harmless(json.line(), label + " is left out: it is never started.");
                continue;
            }
            RtAppThread thread = new RtAppThread(json);
            threads.add(thread);
            thread.timeline
                    .beats
                    .keySet()
                    .forEach(name -> wakers.computeIfAbsent(name, key -> new ArrayList<>())
                            .add(thread));
            for (String timer : thread.timers) {
                if (!timer.startsWith("unique") && (!timers.add(timer) || json.number("instance", 1) > 1)) {
                    source.assumed(
                            1,
                            "Several threads share timer " + Foreign.quote(timer) + ". Each is given its full rate.");
                }
            }
        }
    }

    private void addTasks() throws ImportException {
        Set<RtAppThread> waiting = new LinkedHashSet<>();
        for (RtAppThread thread : threads) {
            if (thread.isWoken()) {
                waiting.add(thread);
            } else {
                addPaced(thread);
            }
        }
        for (int before = -1; before != waiting.size(); ) {
            before = waiting.size();
            for (RtAppThread thread : List.copyOf(waiting)) {
                if (addWoken(thread)) {
                    waiting.remove(thread);
                }
            }
        }
        for (RtAppThread thread : waiting) {
            source.unresolved(
                    thread.json.line(),
                    thread.label()
                            + " is left out: it has no timer, and no one periodic thread wakes it at even intervals.");
        }
        if (system.isEmpty()) {
            throw source.nothingLeft("The file has no thread to import.");
        }
    }

    private void addPaced(RtAppThread thread) throws ImportException {
        RtAppJson json = thread.json;
        Timeline timeline = thread.timeline;
        long offset = Math.max(0, json.number("delay", 0));
        long reserved = reservedPeriod(json);
        if (json.get("exec").isPresent() && !timeline.jobs.isEmpty()) {
            source.unresolved(
                    json.line(), thread.label() + " has both events and the older 'exec', which is left out.");
        }
        if (!thread.waits.isEmpty()) {
            source.unresolved(json.line(), thread.label() + " also waits for another thread; that wait is left out.");
        }
        if (json.get("exec").isPresent()
                && json.number("period", 0) > 0
                && timeline.jobs.isEmpty()
                && timeline.pending() == 0) {
            add(thread, json.number("exec", 0), json.number("period", 0), offset, true);
        } else if (thread.timers.isEmpty() && reserved > 0 && json.number("dl-runtime", 0) > 0) {
            add(thread, json.number("dl-runtime", 0), reserved, offset, true);
        } else if (!timeline.jobs.isEmpty()) {
            if (timeline.jobs.size() > 1 || !timeline.isPeriodic()) {
                source.assumed(
                        json.line(),
                        thread.label() + " has jobs that differ; it is given the longest at the shortest period.");
            }
            List<TaskDraft> tasks =
                    add(thread, timeline.jobs.last(), timeline.windows.first(), offset, timeline.isPeriodic());
            if (tasks.size() == 1 && timeline.isPeriodic()) {
                clocks.put(thread, new Clock(tasks.get(0), offset, 1));
            }
        } else if (timeline.pending() > 0 || json.get("exec").isPresent()) {
            source.unresolved(
                    json.line(),
                    thread.label() + " is left out: it never waits for a timer or sleeps, so it has no period.");
        } else {
            source.harmless(json.line(), thread.label() + " is left out: it does no work.");
        }
    }

    /** The period of a thread's reservation, with rt-app's defaults; 0 under a policy that has none. */
    private long reservedPeriod(RtAppJson thread) throws ImportException {
        return isReserved(thread)
                ? thread.number("dl-period", thread.number("period", thread.number("dl-runtime", 0)))
                : 0;
    }

    private boolean isReserved(RtAppJson thread) {
        return thread.text("policy", defaultPolicy).equals("SCHED_DEADLINE");
    }

    /** Returns false unless one periodic task, which is already there, wakes the thread at even intervals. */
    private boolean addWoken(RtAppThread thread) throws ImportException {
        String awaited = thread.waits.iterator().next();
        List<RtAppThread> found = wakers.getOrDefault(awaited, List.of());
        Clock clock = thread.waits.size() == 1 && found.size() == 1 ? clocks.get(found.get(0)) : null;
        if (clock == null) {
            return false;
        }
        RtAppThread waker = found.get(0);
        Timeline.Beat beat = Objects.requireNonNull(waker.timeline.beats.get(awaited));
        BigInteger distance = BigInteger.valueOf(
                beat.distances.size() == 1 ? beat.distances.iterator().next() : 0);
        BigInteger period = distance.multiply(BigInteger.valueOf(clock.unit()));
        // A woken thread's first job is the one at time 1 of its timeline.
        BigInteger offset = BigInteger.valueOf(Math.max(0, beat.first - (waker.isWoken() ? 1 : 0)))
                .multiply(BigInteger.valueOf(clock.unit()))
                .add(BigInteger.valueOf(clock.offset()));
        if (period.signum() == 0 || period.max(offset).bitLength() >= Long.SIZE) {
            return false;
        }
        List<TaskDraft> tasks = add(
                thread,
                thread.timeline.jobs.isEmpty() ? 0 : thread.timeline.jobs.last(),
                period.longValue(),
                offset.longValue(),
                true);
        tasks.forEach(each -> each.after.add(clock.task()));
        if (tasks.size() == 1) {
            clocks.put(thread, new Clock(tasks.get(0), offset.longValue(), period.longValue()));
        }
        source.assumed(
                thread.json.line(),
                thread.label() + " is taken to run once each time that it is woken, after the thread that wakes it.");
        return true;
    }

    /** Returns a task for each instance. */
    private List<TaskDraft> add(RtAppThread thread, long work, long period, long offset, boolean periodic)
            throws ImportException {
        RtAppJson json = thread.json;
        if (work <= 0) {
            source.harmless(json.line(), thread.label() + " is left out: it does no work.");
            return List.of();
        }
        Quantity deadline = deadline(thread, work, period);
        Timing timing = periodic
                ? Timing.periodic(Unit.US.of(period), deadline, offset > 0 ? Unit.US.of(offset) : null)
                : Timing.sporadic(Unit.US.of(period), deadline);
        Set<Integer> cpus = new TreeSet<>(thread.affinities.isEmpty() ? Set.of() : thread.affinities.get(0));
        thread.affinities.forEach(cpus::retainAll);
        if (cpus.isEmpty() && !thread.affinities.isEmpty()) {
            source.unresolved(
                    json.line(),
                    "The CPUs of " + Foreign.quote(json.key()) + " are left out: its phases have none in common.");
        }
        if (!thread.locks.isEmpty()) {
            source.assumed(1, "A thread that takes a lock is taken to hold it for its whole job.");
        }
        long instances = json.number("instance", 1);
        if (instances < 0) {
            throw source.error(json.line(), thread.label() + " has a negative 'instance'. Correct it.");
        }
        List<TaskDraft> tasks = new ArrayList<>();
        for (long i = 0; i < instances; i++) {
            TaskDraft task =
                    system.add(json.key() + (instances > 1 ? "_" + i : ""), json.line(), Unit.US.of(work), timing);
            task.cpus.addAll(cpus);
            task.resources.addAll(thread.locks);
            tasks.add(task);
        }
        return tasks;
    }

    /** As in rt-app, a reservation's deadline is its period unless it is given, and other policies have no reservation. */
    private @Nullable Quantity deadline(RtAppThread thread, long work, long period) throws ImportException {
        RtAppJson json = thread.json;
        long reserved = reservedPeriod(json);
        long deadline = json.number("deadline", reserved < period ? reserved : 0);
        if (isReserved(json)) {
            deadline = json.number("dl-deadline", deadline);
            if (reserved > 0 && (reserved != period || json.number("dl-runtime", work) != work)) {
                source.harmless(
                        json.line(),
                        thread.label()
                                + " has a reservation that differs from its runs and waits. Only its deadline is kept.");
            }
        } else if (json.children().stream().anyMatch(setting -> setting.key().startsWith("dl-"))) {
            source.harmless(
                    json.line(),
                    "The dl- keys of " + Foreign.quote(json.key())
                            + " are left out: its policy is not SCHED_DEADLINE.");
        }
        return deadline > 0 ? Unit.US.of(deadline) : null;
    }
}
