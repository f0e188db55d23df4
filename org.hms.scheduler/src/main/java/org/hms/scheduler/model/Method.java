package org.hms.scheduler.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** A way to partition the workload. */
public enum Method {
    LP_DVFS,
    NLP_DVFS,
    MINLP_DVFS,
    GWA_NODVFS,
    GWA_SVFS,
    GWA_DDISCRETE,
    GWA_SDISCRETE;

    /** The name in tables and on the command line, such as {@code lp-dvfs}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Optional<Method> byId(String id) {
        return Arrays.stream(values()).filter(method -> method.id().equals(id)).findFirst();
    }

    /** NLP-DVFS if any cluster has a range, otherwise LP-DVFS. */
    public static Method defaultFor(Platform platform) {
        return platform.clusters().stream().anyMatch(c -> c.range() != null) ? NLP_DVFS : LP_DVFS;
    }
}
