package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;

/**
 * Rule 13: a sleep has a length that its state allows, and overlaps no slice and no other sleep of its kind. A cluster whose
 * cores have sleep states sleeps only within a sleep of each.
 */
final class SleepRule {
    private final Specification system;
    private final long horizon;
    private final Findings findings;

    SleepRule(Specification system, long horizon, Findings findings) {
        this.system = system;
        this.horizon = horizon;
        this.findings = findings;
    }

    static Optional<SleepState> state(Specification system, Sleep sleep) {
        ClusterPower power = system.power(sleep.cluster());
        for (SleepState state : sleep.core() == null ? power.clusterSleeps() : power.coreSleeps()) {
            if (state.name().equals(sleep.state())) {
                return Optional.of(state);
            }
        }
        return Optional.empty();
    }

    void check(List<Sleep> sleeps, List<Placed> slices) {
        sleeps.forEach(this::checkAlone);
        List<Cluster> clusters = system.platform().clusters();
        for (int index = 0; index < clusters.size() && findings.violations.isEmpty() && !sleeps.isEmpty(); index++) {
            Map<Integer, List<Stretch>> busy = new TreeMap<>();
            for (Placed placed : slices) {
                if (placed.cluster == index) {
                    busy.computeIfAbsent(placed.slice.core(), core -> new ArrayList<>())
                            .add(new Stretch(placed.slice.start(), placed.slice.end(), placed));
                }
            }
            checkCluster(clusters.get(index), sleeps, busy);
        }
    }

    private void checkAlone(Sleep sleep) {
        Cluster cluster = system.platform().cluster(sleep.cluster()).orElse(null);
        SleepState state = state(system, sleep).orElse(null);
        Integer core = sleep.core();
        String fault = null;
        if (cluster == null || (core != null && (core < 0 || core >= cluster.cores()))) {
            fault = "names a " + (cluster == null ? "cluster" : "core") + " that the platform does not have";
        } else if (state == null) {
            fault = "names the state " + sleep.state() + ", which is no " + (core == null ? "cluster" : "core")
                    + " sleep there";
        } else if (sleep.start() < 0
                || sleep.start() >= horizon
                || sleep.end() <= sleep.start()
                || sleep.length() > horizon) {
            fault = "is empty, starts outside the horizon or is longer than it";
        } else if (sleep.length() < horizon
                && system.tick().times(sleep.length()).isLessThan(state.shortest())) {
            fault = "is shorter than the " + Quantities.time(state.shortest()) + " that " + state.name()
                    + " needs to enter and exit";
        } else if (sleep.length() < horizon
                && state.longest() != null
                && system.tick().times(sleep.length()).isMoreThan(state.longest())) {
            fault = "is longer than the " + Quantities.time(state.longest()) + " that " + state.name() + " can last";
        }
        if (fault != null) {
            findings.violation("T" + Stretch.describe(sleep).substring(1) + " " + fault + ".");
        }
    }

    private void checkCluster(Cluster cluster, List<Sleep> sleeps, Map<Integer, List<Stretch>> busy) {
        List<Stretch> together = new ArrayList<>();
        Map<Integer, List<Stretch>> asleep = new TreeMap<>();
        for (Sleep sleep : sleeps) {
            Integer core = sleep.core();
            if (sleep.cluster().equals(cluster.name())) {
                (core == null ? together : asleep.computeIfAbsent(core, key -> new ArrayList<>()))
                        .add(new Stretch(sleep.start(), sleep.end(), sleep));
            }
        }
        asleep.forEach((core, own) -> checkApart(own, busy.getOrDefault(core, List.of())));
        checkApart(together, List.of());
        if (together.isEmpty() || !findings.violations.isEmpty()) {
            return;
        }
        busy.values().forEach(slices -> checkApart(together, slices));
        boolean coresMustSleep = !system.power(cluster.name()).coreSleeps().isEmpty();
        for (int core = 0; coresMustSleep && core < cluster.cores() && findings.violations.isEmpty(); core++) {
            checkCovered(together, asleep.getOrDefault(core, List.of()), core);
        }
    }

    private void checkApart(List<Stretch> sleeps, List<Stretch> slices) {
        Stretch.firstOverlap(Stream.concat(sleeps.stream(), slices.stream()).toList(), horizon)
                .ifPresent(pair -> findings.violation("A sleep overlaps: " + pair + "."));
    }

    private void checkCovered(List<Stretch> together, List<Stretch> ofCore, int core) {
        NavigableMap<Long, Stretch> byStart = new TreeMap<>();
        ofCore.forEach(sleep -> byStart.put(sleep.start(), sleep));
        for (Stretch sleep : together) {
            Map.Entry<Long, Stretch> entry = byStart.floorEntry(sleep.start());
            Stretch cover = entry != null
                    ? entry.getValue()
                    : byStart.isEmpty() ? null : byStart.lastEntry().getValue();
            if (cover == null
                    || (cover.end() - cover.start() < horizon
                            && sleep.end() + (entry == null ? horizon : 0) > cover.end())) {
                findings.violation("Core " + core + " is awake during " + Stretch.describe(sleep.owner()) + ".");
                return;
            }
        }
    }
}
