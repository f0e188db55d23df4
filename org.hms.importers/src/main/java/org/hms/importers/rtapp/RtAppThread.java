package org.hms.importers.rtapp;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.hms.dsl.syntax.Limits;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;

/** What one of rt-app's threads does: its phases played on a {@link Timeline}, its locks, its waits and its CPUs. */
final class RtAppThread {
    /** What only an online scheduler uses, and the settings of rt-app's own run. */
    private static final Pattern HARMLESS = Pattern.compile(
            "policy|priority|util_min|util_max|taskgroup|membind_nodes|nodes_membind|unlock.*|yield.*|lock_pages");

    private static final Pattern SETTING =
            Pattern.compile("instance|delay|loop|cpus|phases|exec|(dl-)?(period|deadline)|dl-runtime");
    private static final Pattern WAIT = Pattern.compile("(suspend|wait|sem_wait).*");
    private static final int ROUNDS = 3;

    final RtAppJson json;
    final Timeline timeline = new Timeline();
    final Set<String> locks = new LinkedHashSet<>();
    final Set<String> timers = new HashSet<>();

    /** What it waits for, by the names of {@link Timeline#beats}. */
    final Set<String> waits = new HashSet<>();

    final List<Set<Integer>> affinities = new ArrayList<>();

    private final Source source;
    private final List<RtAppJson> phases;
    private final boolean isWoken;

    RtAppThread(RtAppJson json) throws ImportException {
        this.json = json;
        source = json.source();
        phases = json.get("phases").map(RtAppJson::children).orElse(List.of(json));
        isWoken = phases.stream().noneMatch(phase -> has(phase, "timer.*"))
                && phases.stream().anyMatch(phase -> has(phase, WAIT.pattern()));
        for (RtAppJson setting : json.get("phases").isPresent() ? json.children() : List.<RtAppJson>of()) {
            reportUnread(setting);
        }
        try {
            play();
        } catch (ArithmeticException e) {
            throw source.error(json.line(), label() + " runs for years. Check its loops.");
        }
    }

    String label() {
        return "Thread " + Foreign.quote(json.key());
    }

    /** Whether only other threads set its pace. */
    boolean isWoken() {
        return isWoken;
    }

    private static boolean has(RtAppJson phase, String key) {
        return phase.children().stream().anyMatch(event -> event.key().matches(key));
    }

    /** Several rounds, since the work after the last timer belongs to the same job as that before the first. */
    private void play() throws ImportException {
        for (int round = 0; round < ROUNDS; round++) {
            for (RtAppJson phase : phases) {
                if (round == 0) {
                    readSettings(phase);
                }
                // rt-app leaves a phase when its count equals 'loop', which 0 never does.
                long loops = phase == json ? 1 : phase.number("loop", 1);
                boolean paced = has(phase, isWoken ? WAIT.pattern() : "(timer|sleep).*");
                if (loops <= 0 && !paced && phases.size() > 1) {
                    source.unresolved(
                            phase.line(),
                            "Phase " + Foreign.quote(phase.key()) + " of " + Foreign.quote(json.key())
                                    + " repeats for ever without a pause. It is counted once.");
                }
                long played = loops > 0 ? Math.min(loops, Timeline.LOOPS_PLAYED) : paced ? Timeline.LOOPS_PLAYED : 1;
                for (int loop = 0; loop < played; loop++) {
                    playOnce(phase);
                }
                if (loops <= 0 && paced) {
                    return;
                }
                timeline.repeatLoop(Math.max(0, loops - played));
            }
        }
    }

    /** rt-app tells an event by the start of its key, so that run0 and run1 are both a run. */
    private void playOnce(RtAppJson phase) throws ImportException {
        timeline.startLoop();
        // Without a timer or a wait, the last sleep ends the job.
        boolean sleepsPace = !isWoken && !has(phase, "timer.*");
        long sleepsLeft = phase.children().stream()
                .filter(event -> event.key().startsWith("sleep"))
                .count();
        long slept = 0;
        for (RtAppJson event : phase.children()) {
            String key = event.key();
            if (key.startsWith("sleep") && sleepsPace) {
                slept += Math.max(0, event.number());
                if (--sleepsLeft == 0 && slept > 0) {
                    timeline.release(timeline.pending() + slept);
                    source.assumed(
                            json.line(),
                            label() + " has no timer, so its runs and sleeps together are taken as its period.");
                }
            } else if (key.startsWith("run") || key.startsWith("sleep")) {
                timeline.work(Math.max(0, event.number()));
                if (key.startsWith("sleep")) {
                    source.assumed(json.line(), label() + " sleeps within its jobs; that time is counted as work.");
                } else if (key.startsWith("runtime")) {
                    source.assumed(
                            1, "A 'runtime' lasts as long at any frequency, but is taken as work, like a 'run'.");
                }
            } else if (key.startsWith("timer")) {
                waitForTimer(event);
            } else {
                synchronise(event);
            }
        }
    }

    private void waitForTimer(RtAppJson event) throws ImportException {
        long period = event.number("period", 0);
        if (period <= 0) {
            throw source.error(
                    event.line(), "A timer of " + Foreign.quote(json.key()) + " has no period. Give it one.");
        }
        String name = event.text("ref", "unknown");
        timers.add(name);
        if (timeline.waitFor(name, period) && event.text("mode", "").startsWith("absolute")) {
            source.unresolved(
                    event.line(),
                    label()
                            + " has an absolute timer that falls behind. The burst in which it catches up is left out.");
        }
    }

    private void synchronise(RtAppJson event) throws ImportException {
        String key = event.key();
        String shared = key.startsWith("sem_") ? "semaphore " : "condition ";
        if (WAIT.matcher(key).matches()) {
            // A thread suspends under its own name, whatever the event says.
            waits.add(shared + (key.startsWith("suspend") ? json.key() : event.text("ref", event.text())));
            if (isWoken) {
                timeline.release(1);
            }
        } else if (key.matches("(resume|signal|broad|sem_post).*")) {
            timeline.wake(shared + event.text());
        } else if (key.startsWith("lock") && !key.matches("lock_(pages|order)")) {
            locks.add(event.text());
        } else {
            reportUnread(event);
        }
    }

    private void readSettings(RtAppJson phase) throws ImportException {
        Optional<RtAppJson> cpus = phase.get("cpus").or(() -> json.get("cpus"));
        if (cpus.isPresent()) {
            Set<Integer> numbers = new TreeSet<>();
            for (RtAppJson cpu : cpus.get().children().isEmpty()
                    ? List.of(cpus.get())
                    : cpus.get().children()) {
                if (cpu.number() < 0 || cpu.number() >= Limits.CORES) {
                    throw source.error(cpu.line(), "There is no CPU " + cpu.text() + ". Correct it.");
                }
                numbers.add((int) cpu.number());
            }
            affinities.add(numbers);
        }
        for (RtAppJson setting : phase == json ? List.<RtAppJson>of() : phase.children()) {
            if (SETTING.matcher(setting.key()).matches() && !setting.key().matches("loop|cpus")) {
                source.unresolved(setting.line(), Foreign.quote(setting.key()) + " of a single phase is left out.");
            }
        }
    }

    private void reportUnread(RtAppJson event) throws ImportException {
        if (!SETTING.matcher(event.key()).matches()
                && !HARMLESS.matcher(event.key()).matches()) {
            source.unresolved(
                    event.line(),
                    Foreign.quote(event.key()) + " is left out of thread " + Foreign.quote(json.key())
                            + ", with any time or order that it gives.");
        }
    }
}
