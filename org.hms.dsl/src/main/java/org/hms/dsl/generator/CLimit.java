package org.hms.dsl.generator;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** What a port watches of a task beyond its slices: a sporadic task's deadline, or another's {@code start jitter}. */
final class CLimit {
    private static final BigInteger LONGEST_QUEUE = BigInteger.valueOf(1024);

    final int task;

    /** How many deadlines may be open at once; 0 unless the task is sporadic. */
    final int queue;

    private final Rational limit;
    private final Rational period;

    private CLimit(int task, Rational limit, Rational period, int queue) {
        this.task = task;
        this.limit = limit;
        this.period = period;
        this.queue = queue;
    }

    /** By task; null for one that has nothing to watch. */
    static List<@Nullable CLimit> of(Plan plan, List<String> tasks) {
        List<@Nullable CLimit> limits = new ArrayList<>();
        for (String name : tasks) {
            Task task = plan.task(name).orElse(null);
            int number = limits.size();
            if (task == null) {
                limits.add(null);
            } else if (task.kind() == Task.Kind.SPORADIC) {
                // One spare on top of those that arrive within a deadline, for an arrival that is a little early.
                BigInteger open = task.deadline().over(task.period()).ceil().add(BigInteger.TWO);
                limits.add(new CLimit(
                        number,
                        task.deadline(),
                        Rational.ZERO,
                        open.min(LONGEST_QUEUE).intValue()));
            } else {
                limits.add(plan.allowedJitter(task.name())
                        .map(jitter -> new CLimit(number, jitter, plan.period(task), 0))
                        .orElse(null));
            }
        }
        return limits;
    }

    Stream<BigInteger> numbers() {
        return Stream.of(limit.numerator(), limit.denominator(), period.numerator(), period.denominator());
    }

    /** The limit and the period, as fractions of a second in C. */
    String times() {
        return String.format(Locale.ROOT, "{%su, %su}, {%su, %su}", numbers().toArray());
    }
}
