package org.hms.scheduler.online;

import org.hms.scheduler.model.Rational;

/** One job of the named task arrives at a time, in seconds. */
public record Arrival(String task, Rational time) {}
