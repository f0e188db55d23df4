package org.hms.dsl.run;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.run.Trace.Event;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;

/**
 * A run with changes of mode. Each change must come at the first point that its request allows. Each stay in a mode is then
 * compared with that mode's table, so a job that is lost or repeated at a change shows as one that never ran, or that none planned.
 */
public final class ModesRun {
    private final ModesPlan plan;
    private final Trace trace;
    private final List<String> tasks;
    private final List<Comparison> stays = new ArrayList<>();
    private final Deviations deviations = new Deviations();

    /** By clock, the latest. A stay begins with these. */
    private final Map<Integer, Event> frequencies = new HashMap<>();

    /** By task, its job that has overrun and is not over, and those of them that belong to an earlier stay. */
    private final Map<Integer, Long> late = new HashMap<>();

    private final Map<Integer, Long> carried = new HashMap<>();
    private List<Event> events = new ArrayList<>();
    private int mode;
    private int wanted;
    private long since;
    private long point = Long.MAX_VALUE;
    private long requested;
    private Rational longestDelay = Rational.ZERO;

    private ModesRun(ModesPlan plan, Trace trace) {
        this.plan = plan;
        this.trace = trace;
        this.tasks = plan.tasks();
    }

    public static ModesRun of(ModesPlan plan, Trace trace) throws TraceException {
        ModesRun run = new ModesRun(plan, trace);
        for (Event event : trace.events()) {
            run.follow(event);
        }
        if (run.point != Long.MAX_VALUE && run.time(run.point).isLessThan(run.seconds(trace.end())) && !trace.full()) {
            run.deviations.add(
                    Deviations.OFF_PLAN,
                    trace.endLine(),
                    run.time(run.point).toDouble(),
                    "the change that was due at " + Quantities.time(run.time(run.point)) + " never came",
                    "Check the port's timers.");
        }
        run.endStay(run.point);
        new JitterAcrossChanges(plan.modes(), run.stays).check(run.deviations);
        run.deviations.checkWhole(trace, List.of());
        return run;
    }

    public Trace trace() {
        return trace;
    }

    /** In order; there is one more than there were changes. */
    public List<Comparison> stays() {
        return stays;
    }

    public Deviations deviations() {
        return deviations;
    }

    /** In seconds, from a request to its change. */
    public Rational longestDelay() {
        return longestDelay;
    }

    private void follow(Event event) throws TraceException {
        switch (event.kind()) {
            case REQUEST -> request(event);
            case MODE -> change(event);
            case FREQUENCY -> {
                frequencies.put(event.core(), event);
                events.add(event);
            }
            default -> {
                if (!event.kind().hasTask) {
                    events.add(event);
                } else if (!isCarried(event)) {
                    events.add(renumbered(event));
                }
            }
        }
    }

    private boolean isCarried(Event event) {
        boolean earlier = carried.getOrDefault(event.task(), -1L) == event.value() && event.kind() != Trace.Kind.SKIP;
        if (event.kind() == Trace.Kind.OVERRUN) {
            late.put(event.task(), event.value());
        } else if (event.kind() == Trace.Kind.DONE || event.kind() == Trace.Kind.DISCARD) {
            late.remove(event.task());
        }
        if (event.kind() == Trace.Kind.DONE || event.kind() == Trace.Kind.RUN && !earlier) {
            carried.remove(event.task());
        }
        return earlier;
    }

    private Event renumbered(Event event) throws TraceException {
        Plan current = plan.plans().get(mode);
        Task task = current.task(tasks.get(event.task()))
                .orElseThrow(() -> Run.impossible(
                        event,
                        "task " + tasks.get(event.task()) + " is not in mode "
                                + current.system().name()));
        return new Event(
                event.line(),
                event.kind(),
                event.time(),
                event.core(),
                current.system().tasks().indexOf(task),
                event.value());
    }

    private void request(Event event) throws TraceException {
        point = Long.MAX_VALUE;
        requested = event.time();
        if (event.value() != mode) {
            ChangePoints change = plan.changes().stream()
                    .filter(each -> plan.number(each.from()) == mode && plan.number(each.to()) == event.value())
                    .findFirst()
                    .orElseThrow(() -> Run.impossible(event, "a change is taken up that the model does not declare"));
            BigInteger now = seconds(event.time()).over(time(1)).ceil();
            if (now.bitLength() >= Long.SIZE - 2) {
                throw Run.impossible(event, "a request comes later than ticks can be counted");
            }
            point = plan.pointFor(change, now.longValue());
        }
        wanted = (int) event.value();
    }

    private void change(Event event) throws TraceException {
        if (point == Long.MAX_VALUE
                || event.value() != wanted
                || seconds(event.time()).isLessThan(time(point))) {
            throw Run.impossible(event, "the mode changes unasked, or before its change point");
        }
        longestDelay = longestDelay.max(time(point).minus(seconds(requested)));
        endStay(point);
        mode = wanted;
        since = point;
        point = Long.MAX_VALUE;
        carried.putAll(late);
        events = new ArrayList<>(frequencies.values());
    }

    private void endStay(long until) throws TraceException {
        Trace part = new Trace(
                trace.countsPerSecond(), trace.frequenciesSet(), events, trace.end(), false, trace.endLine(), null);
        Comparison stay = Comparison.of(Run.of(plan.plans().get(mode), part, since, until));
        stays.add(stay);
        deviations.addAll(stay.deviations());
    }

    private Rational seconds(long counts) {
        return Rational.of(counts, trace.countsPerSecond());
    }

    private Rational time(long ticks) {
        return plan.plans().get(0).system().tick().times(ticks);
    }
}
