package org.hms.dsl.generator;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.jspecify.annotations.Nullable;

/** A table's sleeps as the C dispatcher wants them: by domain, each up to the time at which waking must begin. */
final class CSleeps {
    private final Plan plan;
    private final List<Domain> domains = new ArrayList<>();
    private final CRows layout;

    /** A core, or a cluster that sleeps. Not a record: Xtend cannot see the accessors of one in its own module. */
    static final class Domain {
        int number;
        int firstCore;
        int coreCount;
        String parent = "HMS_NONE";
        List<SleepState> states = List.of();
        private List<long[]> rows = List.of();

        int rowCount() {
            return rows.size();
        }
    }

    CSleeps(Plan plan) {
        this.plan = plan;
        List<Cluster> sleeping = plan.sleepingClusters();
        for (int core = 0; core < plan.coreCount(); core++) {
            Cluster cluster = plan.cluster(core);
            Domain domain = add(cluster, core - plan.firstCore(cluster.name()));
            if (sleeping.contains(cluster)) {
                domain.parent = plan.coreCount() + sleeping.indexOf(cluster) + "u";
            }
        }
        sleeping.forEach(cluster -> add(cluster, null));
        layout = CRows.of(
                List.of("start", "length", "state"),
                3,
                domains.stream().map(domain -> domain.rows).toList(),
                plan);
    }

    private Domain add(Cluster cluster, @Nullable Integer core) {
        Domain domain = new Domain();
        domain.number = domains.size();
        domain.firstCore = plan.firstCore(cluster.name()) + (core == null ? 0 : core);
        domain.coreCount = core == null ? cluster.cores() : 1;
        domain.states = core == null
                ? plan.specification().power(cluster.name()).clusterSleeps()
                : plan.specification().power(cluster.name()).coreSleeps();
        domain.rows = plan.table().sleeps().stream()
                .filter(sleep -> sleep.cluster().equals(cluster.name()) && Objects.equals(sleep.core(), core))
                .sorted(Comparator.comparingLong(Sleep::start))
                .map(sleep -> row(sleep, domain.states))
                .toList();
        domains.add(domain);
        return domain;
    }

    private long[] row(Sleep sleep, List<SleepState> states) {
        int state = states.stream().map(SleepState::name).toList().indexOf(sleep.state());
        return sleep.length() == plan.horizonTicks()
                ? new long[] {0, sleep.length(), state}
                : new long[] {
                    sleep.start(),
                    sleep.length() - ticks(states.get(state).exit()).longValueExact(),
                    state
                };
    }

    /** Rounded up, so that a core is never late. */
    BigInteger ticks(Rational seconds) {
        return seconds.over(plan.system().tick()).ceil();
    }

    boolean isEmpty() {
        return plan.table().sleeps().isEmpty();
    }

    long bytes() {
        return layout.bytes();
    }

    List<Domain> domains() {
        return domains;
    }

    CRows rows() {
        return layout;
    }
}
