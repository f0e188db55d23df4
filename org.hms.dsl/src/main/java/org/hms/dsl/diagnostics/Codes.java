package org.hms.dsl.diagnostics;

import org.hms.scheduler.model.Problem;

/**
 * The stable codes of the language's diagnostics. Those of the scheduler are constants of {@link Problem}.
 * docs/diagnostics.md explains each.
 */
public final class Codes {
    public static final String SYNTAX = "syntax";
    public static final String BAD_NUMBER = "bad-number";
    public static final String DECIMAL_COMMA = "decimal-comma";
    public static final String MISSING_UNIT = "missing-unit";
    public static final String WRONG_UNIT = "wrong-unit";
    public static final String UNIT_CASE = "unit-case";
    public static final String BAD_VALUE = "bad-value";
    public static final String MISSING_VALUE = "missing-value";
    public static final String MISSING_PROPERTY = "missing-property";
    public static final String REPEATED_PROPERTY = "repeated-property";
    public static final String MISPLACED_PROPERTY = "misplaced-property";
    public static final String DUPLICATE_NAME = "duplicate-name";
    public static final String SIMILAR_NAME = "similar-name";
    public static final String DUPLICATE_FREQUENCY = "duplicate-frequency";
    public static final String UNKNOWN_PLATFORM = "unknown-platform";
    public static final String AMBIGUOUS_PLATFORM = "ambiguous-platform";
    public static final String BROKEN_PLATFORM = "broken-platform";
    public static final String UNKNOWN_CONSTANT = "unknown-constant";
    public static final String BROKEN_CONSTANT = "broken-constant";
    public static final String UNKNOWN_SYSTEM = "unknown-system";
    public static final String BROKEN_SYSTEM = "broken-system";
    public static final String CIRCULAR = "circular";
    public static final String UNKNOWN_CLUSTER = "unknown-cluster";
    public static final String UNKNOWN_TASK = "unknown-task";
    public static final String UNKNOWN_RESOURCE = "unknown-resource";
    public static final String UNKNOWN_CORE = "unknown-core";
    public static final String UNKNOWN_DEVICE = "unknown-device";
    public static final String UNKNOWN_SLEEP = "unknown-sleep";
    public static final String INTERRUPT_RULE = "interrupt-rule";
    public static final String BAD_CHANNEL = "bad-channel";
    public static final String BAD_MODES = "bad-modes";
    public static final String BAD_WAIT = "bad-wait";
    public static final String SPORADIC_RULE = "sporadic-rule";
    public static final String SLEEP_ABOVE_AWAKE = "sleep-above-awake";
    public static final String SHORT_RESIDENCY = "short-residency";
    public static final String USELESS_SLEEP = "useless-sleep";
    public static final String UNUSED_RESOURCE = "unused-resource";
    public static final String REDUNDANT_RULE = "redundant-rule";
    public static final String ROUNDED_TIME = "rounded-time";
    public static final String SWITCH_TIME = "switch-time";
    public static final String RESERVED_NAME = "reserved-name";
    public static final String EMPTY = "empty";
    public static final String POWER_UNDER_IDLE = "power-under-idle";
    public static final String DOMINATED_LEVEL = "dominated-level";
    public static final String UNUSED_TAKES = "unused-takes";
    public static final String SHORT_WINDOW = "short-window";
    public static final String DENSITY = "density";
    public static final String TOO_FEW_LEVELS = "too-few-levels";
    public static final String UNRESOLVED = "unresolved";
    public static final String LIMIT = "limit";

    private Codes() {}
}
