package org.hms.importers.devicetree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hms.importers.devicetree.DeviceTree.Node;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.draft.SleepDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;

/** Reads a cluster's sleep states from a device tree: listed on its cores, or reached through their power domains. */
final class DeviceTreeSleeps {
    private static final int DEEPEST_DOMAIN = 8;

    private final Source source;
    private final DeviceTree tree;
    private final List<Node> cpus;

    DeviceTreeSleeps(Source source, DeviceTree tree, List<Node> cpus) {
        this.source = source;
        this.tree = tree;
        this.cpus = cpus;
    }

    void addTo(ClusterDraft cluster, List<Node> cores) throws ImportException {
        Set<Node> shared = new LinkedHashSet<>(ownStates(cores.get(0)));
        for (Node core : cores) {
            List<Node> own = ownStates(core);
            if (shared.retainAll(own) || own.size() > shared.size()) {
                source.harmless(1, "Sleep states that only some cores of " + cluster.name + " have are left out.");
            }
        }
        cores.stream()
                .flatMap(core -> ownStates(core).stream())
                .distinct()
                .filter(state -> !shared.contains(state))
                .forEach(state -> cluster.partialSleeps.add(draft(state, false)));
        for (Node state : shared) {
            boolean ofCluster = SleepDraft.namesACluster(state.name + state.string("idle-state-name"));
            if (ofCluster) {
                source.assumed(1, "A sleep state with 'cluster' in its name is taken to be the cluster's.");
            }
            add(cluster, state, ofCluster, !ofCluster || fillsItsHardwareCluster(cores));
        }
        List<Node> above = domains(cores.get(0));
        for (Node domain : above.subList(Math.min(1, above.size()), above.size())) {
            boolean exact = cpus.stream().allMatch(cpu -> domains(cpu).contains(domain) == cores.contains(cpu));
            for (Node state : states(domain, "domain-idle-states")) {
                add(cluster, state, true, exact);
            }
        }
    }

    private void add(ClusterDraft cluster, Node state, boolean ofCluster, boolean coversJustItsCores)
            throws ImportException {
        SleepDraft sleep = draft(state, ofCluster);
        boolean stopsTimer = state.has("local-timer-stop");
        if (!coversJustItsCores) {
            source.harmless(
                    1,
                    "Sleep state " + Foreign.quote(sleep.name())
                            + " is left out: it is for other cores than one cluster's.");
            return;
        }
        cluster.sleeps.add(sleep);
        if (stopsTimer) {
            source.assumed(
                    1, "Some sleep states stop a core's own timer; the port is taken to have one that stays on.");
        }
    }

    private static SleepDraft draft(Node state, boolean ofCluster) {
        String given = state.string(state.has("idle-state-name") ? "idle-state-name" : "power-state-name");
        SleepDraft sleep = SleepDraft.ofKernel(
                ofCluster,
                given.isEmpty() ? state.name : given,
                state.cell("entry-latency-us"),
                state.cell("exit-latency-us"),
                state.cell("min-residency-us"));
        return state.has("exit-latency-us") ? sleep : sleep.withExit(null);
    }

    private List<Node> ownStates(Node core) {
        List<Node> found = new ArrayList<>(states(core, "cpu-idle-states"));
        found.addAll(states(core, "cpu-power-states"));
        domains(core).stream().limit(1).forEach(domain -> found.addAll(states(domain, "domain-idle-states")));
        return found.stream().distinct().toList();
    }

    private List<Node> states(Node from, String property) {
        return Arrays.stream(from.cells(property))
                .boxed()
                .flatMap(handle -> tree.byHandle(handle).stream())
                .filter(Node::isEnabled)
                .toList();
    }

    /** The core's own power domain, and then those that hold it. */
    private List<Node> domains(Node core) {
        List<Node> found = new ArrayList<>();
        List<DeviceTree.Reference> own = tree.references(core, "power-domains", "#power-domain-cells");
        int index = core.has("power-domain-names")
                ? core.strings("power-domain-names").indexOf("psci")
                : 0;
        Optional<Node> domain =
                index >= 0 && index < own.size() ? Optional.of(own.get(index).target()) : Optional.empty();
        for (;
                domain.isPresent() && found.size() < DEEPEST_DOMAIN;
                domain = tree.byHandle(domain.get().cell("power-domains"))) {
            found.add(domain.get());
        }
        return found;
    }

    /** Without a cpu-map, nothing says otherwise. */
    private boolean fillsItsHardwareCluster(List<Node> cores) {
        List<Set<Node>> clusters = tree.hardwareClusters();
        clusters.forEach(members -> members.retainAll(cpus));
        return clusters.isEmpty() || clusters.contains(Set.copyOf(cores));
    }
}
