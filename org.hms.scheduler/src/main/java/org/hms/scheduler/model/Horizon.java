package org.hms.scheduler.model;

import java.math.BigInteger;

/** The length of a specification's table, and the jobs in it. */
record Horizon(Rational hyperperiod, Rational seconds, BigInteger ticks, BigInteger jobs) {
    /** @param span the horizon is a multiple of this, unless it is 0 */
    static Horizon of(TaskSystem system, Rational span) {
        Rational hyperperiod = system.tasks().stream()
                .filter(task -> task.kind() != Task.Kind.SINGLE)
                .map(Task::period)
                .distinct()
                .reduce(Rational::lcm)
                .orElse(Rational.ZERO);
        Rational lastDue = system.tasks().stream()
                .filter(task -> task.kind() == Task.Kind.SINGLE)
                .map(task -> task.offset().plus(task.deadline()))
                .reduce(Rational.ZERO, Rational::max);
        Rational cycle = hyperperiod.signum() == 0
                ? span
                : hyperperiod.lcm(span.signum() == 0 ? system.tick() : span.lcm(system.tick()));
        Rational seconds = cycle.signum() == 0
                ? lastDue
                : cycle.times(Rational.of(lastDue.over(cycle).ceil().max(BigInteger.ONE)));
        return new Horizon(
                hyperperiod,
                seconds,
                seconds.over(system.tick()).ceil(),
                system.tasks().stream().map(task -> jobs(task, seconds)).reduce(BigInteger.ZERO, BigInteger::add));
    }

    static BigInteger jobs(Task task, Rational seconds) {
        return task.kind() == Task.Kind.SINGLE
                ? BigInteger.ONE
                : seconds.over(task.period()).floor();
    }
}
