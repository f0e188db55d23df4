package org.hms.scheduler.internal.check;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.Verification;
import org.jspecify.annotations.Nullable;

/** The verifier's findings. The start jitter is measured once, on demand, since most callers never ask. */
final class Report implements Audit {
    private final Verification verification;
    private final EnergySplit energy;
    private final Findings findings;
    private final Rational tick;
    private final OptionalDouble provenBound;
    private @Nullable Map<String, Rational> jitter;

    Report(
            Verification verification,
            EnergySplit energy,
            Findings findings,
            Rational tick,
            OptionalDouble provenBound) {
        this.verification = verification;
        this.energy = energy;
        this.findings = findings;
        this.tick = tick;
        this.provenBound = provenBound;
    }

    Report withBound(double bound) {
        return new Report(verification, energy, findings, tick, OptionalDouble.of(bound));
    }

    @Override
    public Verification verification() {
        return verification;
    }

    @Override
    public OptionalDouble provenBound() {
        return provenBound;
    }

    @Override
    public EnergySplit energy() {
        return energy;
    }

    @Override
    public List<Latency> chains() {
        return List.copyOf(findings.latencies.values());
    }

    @Override
    public synchronized Map<String, Rational> startJitter() {
        if (jitter == null) {
            Map<String, Rational> measured = new LinkedHashMap<>();
            findings.times.forEach((name, jobs) -> {
                if (jobs.task.kind() == Task.Kind.PERIODIC) {
                    measured.put(name, JitterRule.measure(jobs, tick));
                }
            });
            jitter = Collections.unmodifiableMap(measured);
        }
        return jitter;
    }

    @Override
    public Map<String, Core> pinnedCores() {
        return Collections.unmodifiableMap(findings.pinnedCores);
    }
}
