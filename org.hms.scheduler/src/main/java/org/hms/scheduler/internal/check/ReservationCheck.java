package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * Rule 6: proves that a sporadic task's slots meet its deadline however its jobs arrive.
 *
 * <p>Jobs are served oldest first, so all deadlines hold exactly if, for every k, every stretch of time of length
 * {@code (k - 1) * gap + deadline} supplies k jobs' work. The supply is piecewise linear, so it is least where a
 * stretch starts or ends at a corner. Overheads are taken at their worst: every slot pays as if one job ran
 * through all of them, and every job pays one more dispatch, since it may arrive in mid-slot.
 */
final class ReservationCheck {
    private final Specification system;
    private final Task task;
    private final Rational horizon;
    private final Progress progress;
    private final Findings findings;
    /** The times at which the supply's rate changes, with the supply up to each and its rate after each. */
    private final List<Rational> corners = new ArrayList<>(List.of(Rational.ZERO));

    private final List<Rational> supplied = new ArrayList<>(List.of(Rational.ZERO));
    private final List<Rational> rates = new ArrayList<>(List.of(Rational.ZERO));

    private double[] roughCorners = new double[0];

    ReservationCheck(Specification system, Task task, Rational horizon, Progress progress, Findings findings) {
        this.system = system;
        this.task = task;
        this.horizon = horizon;
        this.progress = progress;
        this.findings = findings;
    }

    /** Takes the task's slots in order of their starts. */
    void check(List<Placed> slots) {
        if (!findings.violations.isEmpty() || !readSupply(slots)) {
            return;
        }
        roughCorners = corners.stream().mapToDouble(Rational::toDouble).toArray();
        Rational job = Rational.ONE.plus(system.dispatch().times(Collections.max(rates)));
        Rational failing = shortStretch(task.deadline().min(task.period()), job);
        if (failing != null && task.deadline().isMoreThan(task.period())) {
            // Beyond one horizon's jobs, supply and demand both repeat.
            long jobs = horizon.over(task.period()).floor().longValueExact();
            failing = supplyUntil(horizon).isLessThan(job.times(jobs)) ? Rational.ZERO : null;
            for (long burst = 1; failing == null && burst <= jobs; burst++) {
                failing = shortStretch(task.period().times(burst - 1).plus(task.deadline()), job.times(burst));
            }
        }
        if (failing != null) {
            findings.violation("Sporadic task " + task.name() + " misses a deadline if its jobs arrive at their least "
                    + "gap from " + Quantities.time(failing) + " on: its slots hold too little work.");
        }
    }

    private boolean readSupply(List<Placed> slots) {
        for (int index = 0; index < slots.size(); index++) {
            Placed slot = slots.get(index);
            Placed before = slots.get((index == 0 ? slots.size() : index) - 1);
            boolean unbroken = before.sharesCoreWith(slot) && before.slice.end() == slot.slice.start();
            Rational lost = slot.settling
                    .plus(unbroken ? Rational.ZERO : system.dispatch())
                    .plus(before.sharesCoreWith(slot) ? Rational.ZERO : system.migration());
            Rational from = system.tick().times(slot.slice.start()).plus(lost);
            Rational to = system.tick().times(slot.slice.end());
            if (to.isLessThan(from)) {
                findings.violation(
                        "The slice of " + slot + " is shorter than its overhead of " + Quantities.time(lost) + ".");
                return false;
            }
            corner(from, progress.perSecond(slot));
            corner(to, Rational.ZERO);
        }
        return true;
    }

    private void corner(Rational time, Rational rate) {
        int last = corners.size() - 1;
        if (time.equals(corners.get(last))) {
            rates.set(last, rate);
            return;
        }
        supplied.add(supplied.get(last).plus(time.minus(corners.get(last)).times(rates.get(last))));
        corners.add(time);
        rates.add(rate);
    }

    /** The start of a stretch of the given length that supplies less than the work, if there is one. */
    private @Nullable Rational shortStretch(Rational length, Rational work) {
        for (Rational corner : corners) {
            for (Rational start : List.of(corner, corner.minus(length))) {
                if (supplyUntil(start.plus(length)).minus(supplyUntil(start)).isLessThan(work)) {
                    return start.minus(passesBefore(start).times(horizon));
                }
            }
        }
        return null;
    }

    private Rational passesBefore(Rational time) {
        return Rational.of(time.over(horizon).floor());
    }

    private Rational supplyUntil(Rational time) {
        Rational passes = time.signum() >= 0 && time.isLessThan(horizon) ? Rational.ZERO : passesBefore(time);
        Rational within = time.minus(passes.times(horizon));
        // Rounding keeps the order of times, so doubles lead to the corner or close to it.
        int found = Arrays.binarySearch(roughCorners, within.toDouble());
        int corner = Math.max(0, found >= 0 ? found : -found - 2);
        while (corners.get(corner).isMoreThan(within)) {
            corner--;
        }
        while (corner + 1 < corners.size() && !corners.get(corner + 1).isMoreThan(within)) {
            corner++;
        }
        return passes.times(supplied.get(supplied.size() - 1))
                .plus(supplied.get(corner))
                .plus(within.minus(corners.get(corner)).times(rates.get(corner)));
    }
}
