package org.hms.scheduler.model;

import java.util.List;

/**
 * Something that works while no core does, such as a DMA channel or an accelerator. One job holds it at a time.
 *
 * @param power while a job {@linkplain Wait waits} for it
 * @param forbids the sleep states that must not be entered while it is held
 */
public record Device(String name, Rational power, List<Forbidden> forbids) implements Part {
    /** A core's or cluster's sleep state. */
    public record Forbidden(String cluster, String state) {}

    public Device {
        Require.notNegative("The power of device " + name, power);
        forbids = List.copyOf(forbids);
    }
}
