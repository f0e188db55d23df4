package org.hms.importers;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.hms.dsl.syntax.Limits;

/**
 * Reads rt-app's threads as tasks. A thread repeats a list of events, and a job is the work between two waits for a
 * timer. Phases differ in their jobs, so a task gets the longest job and the shortest period. Times are microseconds.
 */
final class RtAppReader {
    /** What only an online scheduler uses, and the settings of rt-app's own run. Any other key is read or reported. */
    private static final Pattern HARMLESS =
            Pattern.compile("policy|priority|util_min|util_max|taskgroup|membind_nodes|nodes_membind"
                    + "|unlock.*|duration|calibration|default_policy|pi_enabled|lock_pages|log.*|ftrace|gnuplot|io_device"
                    + "|mem_buffer_size|cumulative_slack|frag|resources");

    private static final Set<String> SETTINGS = Set.of(
            "instance",
            "delay",
            "loop",
            "cpus",
            "phases",
            "dl-runtime",
            "dl-period",
            "dl-deadline",
            "period",
            "deadline");

    /** Fewer loops only make a thread that is resumed seem more frequent, which is the safe side. */
    private static final long MOST_LOOPS = 10_000;

    private final Source source;
    private final SystemDraft system;
    private final Map<String, Worker> threads = new LinkedHashMap<>();
    private final Map<String, Set<String>> timerUsers = new HashMap<>();
    private double load;

    /** An event that wakes another thread so many times in a round, the first at a time after the round's start. */
    private record Resume(String name, long times, long at) {}

    /** What a thread's events come to. */
    private static final class Worker {
        final RtAppJson json;
        final SortedSet<Long> periods = new TreeSet<>();
        final Set<Long> jobs = new HashSet<>();
        final Set<String> locks = new LinkedHashSet<>();
        final List<Resume> resumes = new ArrayList<>();
        final List<String> suspensions = new ArrayList<>();
        final List<Set<Integer>> affinities = new ArrayList<>();
        final List<TaskDraft> tasks = new ArrayList<>();

        /** Since the last timer. */
        long work;

        /** How many timers a round of all phases has, and how long it lasts. */
        long timers;

        long round;
        long sleep;
        long period;
        long offset;

        Worker(RtAppJson json) {
            this.json = json;
        }

        String label() {
            return "Thread " + Foreign.quote(json.key());
        }
    }

    private RtAppReader(Source source) {
        this.source = source;
        system = new SystemDraft(source, source.stem());
    }

    static SystemDraft read(Source source, boolean needsPlatform) throws ImportException {
        RtAppJson root = RtAppJson.parse(source);
        RtAppJson tasks = root.get("tasks")
                .filter(all ->
                        all.children().stream().noneMatch(thread -> thread.key().isEmpty()))
                .orElseThrow(() -> Formats.notRead(source, "JSON without rt-app's object of \"tasks\""));
        RtAppReader reader = new RtAppReader(source);
        for (RtAppJson thread : tasks.children()) {
            reader.readThread(thread);
        }
        reader.addTasks();
        for (RtAppJson part : root.children()) {
            for (RtAppJson setting : part.key().equals("global")
                    ? part.children()
                    : part == tasks ? List.<RtAppJson>of() : List.of(part)) {
                reader.reportUnread(setting);
            }
        }
        source.assumed(1, "A thread's 'run' is taken as its time on the fastest core at its top frequency.");
        if (needsPlatform) {
            reader.system.addPlaceholder(reader.load);
        }
        return reader.system;
    }

    private void readThread(RtAppJson json) throws ImportException {
        Worker thread = new Worker(json);
        if (threads.put(json.key(), thread) != null) {
            throw source.error(json.line(), thread.label() + " is defined twice. Rename one.");
        }
        List<RtAppJson> phases = json.get("phases").map(RtAppJson::children).orElse(List.of(json));
        if (json.get("phases").isPresent()) {
            for (RtAppJson setting : json.children()) {
                if (!SETTINGS.contains(setting.key())) {
                    reportUnread(setting);
                }
            }
        }
        // Twice round, since the work after the last timer belongs to the same job as that before the first.
        for (int round = 0; round < 2; round++) {
            for (RtAppJson phase : phases) {
                readPhase(thread, phase, round == 0);
            }
            if (thread.periods.isEmpty()) {
                break;
            }
        }
    }

    private void readPhase(Worker thread, RtAppJson phase, boolean firstRound) throws ImportException {
        long loops = phase == thread.json ? 1 : phase.number("loop", 1);
        boolean timed = phase.children().stream().anyMatch(event -> event.key().startsWith("timer"));
        for (int pass = 0; pass < (loops == 0 ? 0 : timed && loops != 1 ? 2 : 1); pass++) {
            for (RtAppJson event : phase.children()) {
                readEvent(thread, event, timed || loops < 0 ? 1 : loops);
            }
        }
        if (loops < 0
                && !timed
                && firstRound
                && thread.json.get("phases").orElseThrow().children().size() > 1) {
            source.omitted(
                    phase.line(),
                    "Phase " + Foreign.quote(phase.key()) + " of " + Foreign.quote(thread.json.key())
                            + " repeats for ever without a timer. It is counted once, and its other loops are left out.");
        }
        if (firstRound && loops != 0) {
            readWaits(thread, phase, Math.max(1, Math.min(loops, MOST_LOOPS)));
        }
        Optional<RtAppJson> cpus = phase.get("cpus").or(() -> thread.json.get("cpus"));
        if (cpus.isPresent() && firstRound) {
            Set<Integer> numbers = new TreeSet<>();
            for (RtAppJson cpu : cpus.get().children().isEmpty()
                    ? List.of(cpus.get())
                    : cpus.get().children()) {
                if (cpu.number() < 0 || cpu.number() >= Limits.CORES) {
                    throw source.error(cpu.line(), "There is no CPU " + cpu.text() + ". Correct it.");
                }
                numbers.add((int) cpu.number());
            }
            thread.affinities.add(numbers);
        }
        for (RtAppJson setting : phase == thread.json ? List.<RtAppJson>of() : phase.children()) {
            if (SETTINGS.contains(setting.key()) && !setting.key().matches("loop|cpus")) {
                source.omitted(setting.line(), Foreign.quote(setting.key()) + " of a single phase is left out.");
            }
        }
    }

    private static void readWaits(Worker thread, RtAppJson phase, long loops) throws ImportException {
        long start = thread.round;
        long length = 0;
        for (RtAppJson event : phase.children()) {
            String name = event.text().isEmpty() ? thread.json.key() : event.text();
            if (event.key().startsWith("timer")) {
                length += event.number("period", 0);
                thread.timers += loops;
            } else if (event.key().startsWith("resume")) {
                thread.resumes.add(new Resume(name, loops, start + length));
            } else if (event.key().startsWith("suspend")) {
                thread.suspensions.addAll(Collections.nCopies((int) Math.min(2, loops), name));
            }
        }
        thread.round += Math.min(length, Long.MAX_VALUE / MOST_LOOPS / MOST_LOOPS) * loops;
    }

    /** rt-app tells an event by the start of its key, so that run0 and run1 are both a run. */
    private void readEvent(Worker thread, RtAppJson event, long times) throws ImportException {
        String key = event.key();
        if (key.startsWith("run") || key.startsWith("sleep")) {
            BigDecimal time = BigDecimal.valueOf(Math.max(0, event.number())).multiply(BigDecimal.valueOf(times));
            if (time.add(BigDecimal.valueOf(thread.work)).precision() > 15) {
                throw source.error(event.line(), thread.label() + " runs for years without a pause. Check its loops.");
            }
            thread.work += time.longValue();
            thread.sleep += key.startsWith("sleep") ? time.longValue() : 0;
            if (key.startsWith("runtime")) {
                source.assumed(1, "A 'runtime' lasts as long at any frequency, but is taken as work, like a 'run'.");
            }
        } else if (key.startsWith("timer")) {
            long period = event.number("period", 0);
            if (period <= 0) {
                throw source.error(
                        event.line(),
                        "A timer of " + Foreign.quote(thread.json.key()) + " has no period. Give it one.");
            }
            thread.periods.add(period);
            thread.jobs.add(thread.work);
            thread.work = 0;
            String name = event.get("ref").map(RtAppJson::text).orElse("unique");
            Set<String> users = timerUsers.computeIfAbsent(name, k -> new HashSet<>());
            users.add(thread.json.key());
            if (!name.startsWith("unique") && (users.size() > 1 || thread.json.number("instance", 1) > 1)) {
                source.assumed(
                        event.line(),
                        "Several threads share timer " + Foreign.quote(name) + ". Each is given its full rate.");
            }
        } else if (key.startsWith("lock") && !key.equals("lock_pages")) {
            thread.locks.add(event.text());
        } else if (!SETTINGS.contains(key) && !key.matches("(suspend|resume).*")) {
            reportUnread(event);
        }
    }

    private void reportUnread(RtAppJson json) throws ImportException {
        if (!HARMLESS.matcher(json.key()).matches()) {
            source.omittedKind(
                    1,
                    Foreign.quote(json.key().replaceFirst("\\d+$", ""))
                            + " is left out, with any time or order that it gives: it is not read.");
        }
    }

    private void addTasks() throws ImportException {
        List<Worker> waiting = new ArrayList<>();
        for (Worker thread : threads.values()) {
            if (thread.json.number("instance", 1) == 0 || thread.json.number("loop", -1) == 0) {
                source.omitted(thread.json.line(), thread.label() + " is left out: it is never started.");
            } else if (thread.periods.isEmpty() && !thread.suspensions.isEmpty()) {
                waiting.add(thread);
            } else {
                addPaced(thread);
            }
        }
        for (int before = -1; before != waiting.size(); ) {
            before = waiting.size();
            for (Worker thread : List.copyOf(waiting)) {
                if (addResumed(thread)) {
                    waiting.remove(thread);
                }
            }
        }
        for (Worker thread : waiting) {
            source.omitted(
                    thread.json.line(),
                    thread.label()
                            + " is left out: it has no timer, and no one periodic thread resumes it at even intervals.");
        }
        if (system.isEmpty()) {
            throw source.nothingLeft("The file has no thread to import.");
        }
    }

    private void addPaced(Worker thread) throws ImportException {
        RtAppJson json = thread.json;
        long budget = json.number("dl-runtime", 0);
        long reserved = reservedPeriod(json);
        long work = thread.jobs.stream().max(Long::compare).orElse(thread.work - thread.sleep);
        thread.offset = Math.max(0, json.number("delay", 0));
        if (!thread.periods.isEmpty()) {
            thread.period = thread.periods.first();
            if (thread.sleep > 0) {
                source.assumed(json.line(), thread.label() + " sleeps within its jobs; that time is counted as work.");
            }
            if (thread.jobs.stream().filter(job -> job > 0).count() > 1 || thread.periods.size() > 1) {
                source.assumed(
                        json.line(),
                        thread.label() + " has jobs that differ; it is given the longest at the shortest period.");
            }
            if (!thread.suspensions.isEmpty()) {
                source.omitted(json.line(), thread.label() + " also waits to be resumed; that wait is left out.");
            }
        } else if (reserved > 0) {
            thread.period = reserved;
            work = budget > 0 ? budget : work;
        } else if (thread.sleep > 0) {
            thread.period = thread.work;
            source.assumed(
                    json.line(),
                    thread.label() + " has no timer, so its runs and sleeps together are taken as its period.");
        } else {
            source.omitted(
                    json.line(),
                    thread.label() + " is left out: it never waits for a timer or sleeps, so it has no period.");
            return;
        }
        add(thread, work);
    }

    /** The period of a thread's SCHED_DEADLINE reservation, with rt-app's defaults; 0 if it has none. */
    private static long reservedPeriod(RtAppJson thread) throws ImportException {
        return thread.number("dl-period", thread.number("period", thread.number("dl-runtime", 0)));
    }

    private boolean addResumed(Worker thread) throws ImportException {
        Map<Resume, Worker> wakers = new IdentityHashMap<>();
        for (Worker other : threads.values()) {
            other.resumes.stream()
                    .filter(resume -> thread.suspensions.contains(resume.name()))
                    .forEach(resume -> wakers.put(resume, other));
        }
        if (thread.suspensions.size() != 1 || wakers.size() != 1) {
            return false;
        }
        Resume resume = wakers.keySet().iterator().next();
        Worker waker = wakers.values().iterator().next();
        boolean everyPeriod =
                resume.times() == Math.max(1, waker.timers) && (waker.timers <= 1 || resume.at() <= waker.period);
        if (waker.period == 0
                || waker.periods.size() > 1
                || waker.json.number("instance", 1) != 1
                || !(everyPeriod || resume.times() == 1)) {
            return false;
        }
        thread.period = everyPeriod ? waker.period : waker.round;
        thread.offset = waker.offset + resume.at();
        add(thread, thread.work);
        thread.tasks.forEach(task -> task.after.addAll(waker.tasks));
        source.assumed(
                thread.json.line(),
                thread.label()
                        + " is taken to run once each time that it is resumed, after the thread that resumes it.");
        return true;
    }

    private void add(Worker thread, long work) throws ImportException {
        RtAppJson json = thread.json;
        if (work <= 0) {
            source.omitted(json.line(), thread.label() + " is left out: it does no work.");
            return;
        }
        long reserved = reservedPeriod(json);
        // As in rt-app, a reservation's deadline is its period unless it is given.
        long deadline = json.number("dl-deadline", json.number("deadline", reserved < thread.period ? reserved : 0));
        if (reserved > 0 && (reserved != thread.period || json.number("dl-runtime", work) != work)) {
            source.omitted(
                    json.line(),
                    thread.label()
                            + " has a reservation that differs from its runs and waits. Only its deadline is kept.");
        }
        boolean sporadic = thread.periods.size() > 1;
        List<String> properties = List.of(
                "wcet " + Unit.US.of(work),
                (sporadic ? "gap " : "period ") + Unit.US.of(thread.period),
                deadline > 0 || sporadic ? "deadline " + Unit.US.of(deadline > 0 ? deadline : thread.period) : "",
                thread.offset > 0 && !sporadic ? "offset " + Unit.US.of(thread.offset) : "");
        Set<Integer> cpus = new TreeSet<>(thread.affinities.isEmpty() ? Set.of() : thread.affinities.get(0));
        thread.affinities.forEach(cpus::retainAll);
        if (cpus.isEmpty() && !thread.affinities.isEmpty()) {
            source.omitted(
                    json.line(),
                    "The CPUs of " + Foreign.quote(json.key()) + " are left out: its phases have none in common.");
        }
        if (!thread.locks.isEmpty()) {
            source.assumed(1, "A thread that takes a lock is taken to hold it for its whole job.");
        }
        long instances = json.number("instance", 1);
        for (long i = 0; i < instances; i++) {
            TaskDraft task = system.add(
                    sporadic ? "sporadic" : "task",
                    json.key() + (instances > 1 ? "_" + i : ""),
                    json.line(),
                    properties);
            task.cpus.addAll(cpus);
            task.resources.addAll(thread.locks);
            thread.tasks.add(task);
            load += (double) work / thread.period;
        }
    }
}
