package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesAudit;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** Checks the tables of some modes, and that every point of each change is a change point of its two tables. */
public final class ChangeRule {
    /** Both tables and the points come round together after so many points at most. */
    private static final long MOST_MOMENTS = 20_000_000;

    private final Modes modes;
    private final Modes.Change change;
    private final Mode old;
    private final Mode next;
    private final List<Task> goingOn;

    private ChangeRule(Modes modes, Modes.Change change, Mode old, Mode next) {
        this.modes = modes;
        this.change = change;
        this.old = old;
        this.next = next;
        goingOn = modes.goingOn(change);
    }

    /** @param tables by mode */
    public static ModesAudit verify(Modes modes, Map<String, Schedule> tables, List<ChangePoints> points) {
        List<String> violations = new ArrayList<>();
        modes.modes().stream()
                .map(Modes.Mode::name)
                .filter(name -> !tables.containsKey(name))
                .forEach(name -> violations.add("Mode " + name + " has no table."));
        Map<String, Verifier.Checked> checked = new LinkedHashMap<>();
        Map<String, Audit> audits = new LinkedHashMap<>();
        for (Modes.Mode mode : violations.isEmpty() ? modes.modes() : List.<Modes.Mode>of()) {
            Verifier.Checked own = Verifier.verify(
                    mode.specification(),
                    Objects.requireNonNull(tables.get(mode.name())),
                    modes.neighbours(mode.name()).stream().map(tables::get).toList());
            own.audit().violations().forEach(violation -> violations.add("In mode " + mode.name() + ": " + violation));
            checked.put(mode.name(), own);
            audits.put(mode.name(), own.audit());
        }
        Map<Modes.Change, Rational> delays = new LinkedHashMap<>();
        if (violations.isEmpty()) {
            Map<String, Mode> played = new HashMap<>();
            checked.forEach((name, own) -> played.put(name, new Mode(own)));
            for (Modes.Change change : modes.changes()) {
                List<ChangePoints> own = points.stream()
                        .filter(some ->
                                some.from().equals(change.from()) && some.to().equals(change.to()))
                        .toList();
                ChangeRule rule = new ChangeRule(
                        modes,
                        change,
                        Objects.requireNonNull(played.get(change.from())),
                        Objects.requireNonNull(played.get(change.to())));
                (own.size() == 1
                                ? rule.fault(own.get(0))
                                : Optional.of("has " + own.size() + " lists of points, and needs one"))
                        .ifPresentOrElse(
                                fault -> violations.add("The change " + change + " " + fault + "."),
                                () -> delays.put(change, rule.delay(own.get(0))));
            }
            points.stream()
                    .filter(some -> modes.changes().stream()
                            .noneMatch(change -> some.from().equals(change.from())
                                    && some.to().equals(change.to())))
                    .forEach(some -> violations.add(
                            "The change " + some.from() + " -> " + some.to() + " has points, but is not declared."));
        }
        return new ModesAudit(violations, audits, delays);
    }

    private Rational delay(ChangePoints points) {
        return next.system.tick().times(points.widestGap()).plus(modes.lead());
    }

    private Optional<String> fault(ChangePoints given) {
        List<Long> points = given.points();
        if (points.isEmpty()
                || points.get(0) < 0
                || points.get(points.size() - 1) >= given.cycleTicks()
                || !points.equals(List.copyOf(new TreeSet<>(points)))) {
            return Optional.of("needs at least one point, and all in order from 0 to below their cycle");
        }
        Rational together =
                Rational.of(old.horizon).lcm(Rational.of(next.horizon)).lcm(Rational.of(given.cycleTicks()));
        if (together.over(given.cycleTicks()).times(points.size()).isMoreThan(Rational.of(MOST_MOMENTS))
                || together.isMoreThan(Rational.of(Long.MAX_VALUE / 4))) {
            return Optional.of("has points that meet its two tables in too many ways to check");
        }
        if (delay(given).isMoreThan(change.within())) {
            return Optional.of("can take " + Quantities.time(delay(given)) + ", more than its "
                    + Quantities.time(change.within()));
        }
        for (long start = 0, end = together.floor().longValueExact(); start < end; start += given.cycleTicks()) {
            for (long point : points) {
                String obstacle = obstacle(start + point);
                if (obstacle != null) {
                    return Optional.of("has a point at tick " + (start + point) + ", where " + obstacle);
                }
            }
        }
        return goingOn.stream()
                .flatMap(task -> jitterFault(task.name()).stream())
                .findFirst();
    }

    private @Nullable String obstacle(long moment) {
        if (old.work.holds(moment) || next.work.holds(moment)) {
            return "a job or a wait of " + (old.work.holds(moment) ? change.from() : change.to()) + " is under way";
        }
        for (Task task : goingOn) {
            if (!old.lastEnded(task.name(), moment).equals(next.lastEnded(task.name(), moment))) {
                return "a job of " + task.name() + " would be lost or run twice";
            }
        }
        for (Map.Entry<String, Mode.Stretches> following : next.following.entrySet()) {
            if (following.getValue().holds(moment)
                    && goingOn.stream().noneMatch(task -> task.name().equals(following.getKey()))) {
                return "a job would come after one of " + following.getKey() + " that never ran";
            }
        }
        for (Audit.Core core : next.cores.keySet()) {
            Cluster cluster = next.system.platform().cluster(core.cluster()).orElseThrow();
            boolean switches = !old.frequency(cluster, core, moment).equals(next.frequency(cluster, core, moment));
            Rational needed = old.latency(core).plus(switches ? cluster.switchTime() : Rational.ZERO);
            if (needed.signum() > 0
                    && next.system
                            .tick()
                            .times(next.untilNextSlice(core, moment))
                            .isLessThan(needed)) {
                return "core " + core.index() + " of " + core.cluster() + " would not be ready for its next slice";
            }
        }
        return null;
    }

    private Optional<String> jitterFault(String task) {
        List<Rational> bounds = Stream.of(old, next)
                .flatMap(mode -> mode.system.limit(Rule.START_JITTER, task).stream())
                .toList();
        if (bounds.size() < 2) {
            return Optional.empty();
        }
        List<Rational> delays = Stream.of(old, next)
                .map(mode -> mode.times(task))
                .flatMap(jobs -> IntStream.range(0, jobs.count())
                        .mapToObj(job -> Rational.of(jobs.start(job)).minus(jobs.release(job))))
                .toList();
        Rational jitter = Collections.max(delays)
                .minus(Collections.min(delays))
                .times(next.system.tick())
                .plus(old.lateness(task).max(next.lateness(task)));
        return Optional.of("gives " + task + " a start jitter of " + Quantities.time(jitter) + ", over its limit of "
                        + Quantities.time(Collections.max(bounds)))
                .filter(fault -> jitter.isMoreThan(Collections.max(bounds)));
    }
}
