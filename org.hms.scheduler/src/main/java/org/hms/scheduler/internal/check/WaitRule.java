package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Wait;

/** Rule 14: a job starts its wait after the awaited job ends, and a device is held by one job at a time and outside the sleeps that it forbids. */
final class WaitRule {
    private WaitRule() {}

    /** Checks the waits, and notes each in the findings. */
    static void check(Wait wait, JobTimes later, JobTimes earlier, Rational tick, Findings findings) {
        // No job of a valid table waits for longer than its table's times can count.
        long ticks = wait.time()
                .over(tick)
                .min(Rational.of(Long.MAX_VALUE / 2))
                .ceil()
                .longValueExact();
        for (int job = 0; job < later.count(); job++) {
            Audit.JobSpan awaited = earlier.span(earlier.awaitedBy(later, job));
            if (later.start(job) - awaited.end() < ticks) {
                findings.violation(
                        "Job " + job + " of " + wait.task() + " starts at tick " + later.start(job) + ", but it waits "
                                + Quantities.time(wait.time()) + " after " + Stretch.describe(awaited) + ".");
                return;
            }
            findings.waits.add(new Audit.Waiting(wait, awaited, awaited.end() + ticks));
        }
    }

    /** When the device is held. */
    static List<Stretch> holds(Device device, List<Audit.Waiting> waits, long horizon) {
        return waits.stream()
                .filter(waiting -> device.name().equals(waiting.rule().device()))
                .map(waiting -> {
                    long start = Math.floorMod(waiting.awaited().start(), horizon);
                    return new Stretch(
                            start, start + waiting.until() - waiting.awaited().start(), waiting);
                })
                .toList();
    }

    static void checkDevice(Device device, List<Sleep> sleeps, long horizon, Findings findings) {
        List<Stretch> holds = holds(device, findings.waits, horizon);
        Optional<String> overlap = Stretch.firstOverlap(holds, horizon);
        overlap.ifPresent(
                pair -> findings.violation("Two jobs hold device " + device.name() + " at once: " + pair + "."));
        Map<List<Object>, List<Stretch>> forbidden = new LinkedHashMap<>();
        for (Sleep sleep : overlap.isEmpty() ? sleeps : List.<Sleep>of()) {
            if (device.forbids().contains(new Device.Forbidden(sleep.cluster(), sleep.state()))) {
                forbidden
                        .computeIfAbsent(
                                List.of(sleep.cluster(), Optional.ofNullable(sleep.core())),
                                key -> new ArrayList<>(holds))
                        .add(new Stretch(sleep.start(), sleep.end(), sleep));
            }
        }
        forbidden
                .values()
                .forEach(stretches -> Stretch.firstOverlap(stretches, horizon)
                        .ifPresent(pair -> findings.violation(
                                "Device " + device.name() + " forbids a sleep while it is held: " + pair + ".")));
    }
}
