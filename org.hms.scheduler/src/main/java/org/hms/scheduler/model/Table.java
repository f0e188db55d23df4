package org.hms.scheduler.model;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that a table file holds: the slices, the sleeps, and the proof of the bound. Immutable. */
public final class Table {
    private final Schedule schedule;
    private final List<Sleep> sleeps;
    private final @Nullable Proof proof;

    private Table(Schedule schedule, List<Sleep> sleeps, @Nullable Proof proof) {
        this.schedule = schedule;
        this.sleeps = List.copyOf(sleeps);
        this.proof = proof;
    }

    /** A table with no sleeps and no proof. */
    public static Table of(Schedule schedule) {
        return new Table(schedule, List.of(), null);
    }

    /** The slices and the stated figures. The energy counts the sleeps. */
    public Schedule schedule() {
        return schedule;
    }

    /** In a table from the scheduler, ordered by cluster, core and start, with a cluster's own after its cores'. */
    public List<Sleep> sleeps() {
        return sleeps;
    }

    public Optional<Proof> proof() {
        return Optional.ofNullable(proof);
    }

    public Table withSchedule(Schedule other) {
        return new Table(other, sleeps, proof);
    }

    public Table withSleeps(List<Sleep> others) {
        return new Table(schedule, others, proof);
    }

    public Table withProof(Proof other) {
        return new Table(schedule, sleeps, other);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Table that
                && schedule.equals(that.schedule)
                && sleeps.equals(that.sleeps)
                && Objects.equals(proof, that.proof);
    }

    @Override
    public int hashCode() {
        return Objects.hash(schedule, sleeps, proof);
    }
}
