package org.hms.scheduler.model;

import java.util.List;

/**
 * The form of a {@link Proof} in which jobs pay for their time on each cluster at each level. The manual's page on bounds has the formula.
 *
 * @param paths rows of jobs, each of which comes after the one before
 */
public record Rents(List<Rent> rents, List<Waking> wakings, List<List<Job>> paths, List<Latency> chains) {
    public Rents {
        rents = List.copyOf(rents);
        wakings = List.copyOf(wakings);
        paths = paths.stream().<List<Job>>map(List::copyOf).toList();
        chains = List.copyOf(chains);
    }

    /**
     * What some jobs of a task pay.
     *
     * @param jobs their numbers; none stands for all that no other entry names
     * @param watts for each level of each cluster, in the platform's order and from the slowest level
     */
    public record Rent(String task, List<Integer> jobs, List<Double> watts) {
        public Rent {
            jobs = List.copyOf(jobs);
            watts = List.copyOf(watts);
        }
    }

    /**
     * A task whose jobs limit the sleeps of a cluster, or of its cores.
     *
     * @param watts what an idle second is taken to save; the task is credited with what a sleep can save beyond that
     */
    public record Waking(String cluster, boolean ofCores, String task, double watts) {}

    public record Job(String task, int job) {}

    /**
     * A chain's bound that limits how long its jobs take together.
     *
     * @param waitTicks 0 for its age; for its reaction, the least time for which the counted inputs wait to be read
     */
    public record Latency(String chain, long waitTicks) {}
}
