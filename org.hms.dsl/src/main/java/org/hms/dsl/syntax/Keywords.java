package org.hms.dsl.syntax;

import java.util.List;

/** The keywords that begin something, by the place where they may stand. */
public final class Keywords {
    public static final List<String> FILE = List.of("platform", "system");
    public static final List<String> PLATFORM = List.of("cluster");
    public static final List<String> CLUSTER =
            List.of("cores", "idle", "performance", "clock", "switch", "level", "range");
    public static final List<String> SYSTEM = List.of("task", "job", "sporadic", "tick", "dispatch", "migration");
    public static final List<String> TASK =
            List.of("wcet", "cycles", "period", "rate", "deadline", "offset", "takes", "only");
    public static final List<String> JOB = List.of("wcet", "cycles", "arrival", "deadline", "takes", "only");
    public static final List<String> SPORADIC = List.of("wcet", "cycles", "gap", "deadline", "takes", "only");

    private Keywords() {}

    /** What may stand in a platform, cluster, system, task, job or sporadic task; else what may stand in a file. */
    public static List<String> inside(String keyword) {
        return switch (keyword) {
            case "platform" -> PLATFORM;
            case "cluster" -> CLUSTER;
            case "system" -> SYSTEM;
            case "task" -> TASK;
            case "job" -> JOB;
            case "sporadic" -> SPORADIC;
            default -> FILE;
        };
    }
}
