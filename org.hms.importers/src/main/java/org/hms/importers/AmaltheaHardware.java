package org.hms.importers;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.hms.dsl.syntax.Limits;
import org.hms.importers.Unit.Dimension;

/** Groups an Amalthea model's CPUs into clusters, by their chip, definition and frequency, and maps processes to them. */
final class AmaltheaHardware {
    /** Structures that have memory of their own, so that no job can move from one to another. */
    private static final Set<String> CHIPS = Set.of("ECU", "Microcontroller", "SoC");

    /** A cluster with the definition of its cores. */
    record CoreType(Xml definition, Quantity frequency, ClusterDraft cluster) {}

    private record Core(Xml unit, Xml chip) {}

    /** The highest frequency first. */
    final List<CoreType> types = new ArrayList<>();

    private final AmaltheaModel model;
    private final List<Core> cpus = new ArrayList<>();
    private final Map<Xml, Integer> numbers = new HashMap<>();
    private final Map<Xml, Set<Xml>> allowed = new HashMap<>();

    AmaltheaHardware(AmaltheaModel model) throws ImportException {
        this.model = model;
        List<Core> units = new ArrayList<>();
        model.all("hwModel").forEach(hardware -> collect(hardware, model.roots.get(0), units));
        for (Core core : units) {
            if (definition(core.unit()).get("puType").matches("GPU|Accelerator")) {
                core.unit().dismiss();
                core.unit()
                        .source
                        .omitted(core.unit().line, label(core.unit()) + " is left out: it is a GPU or an accelerator.");
            } else {
                numbers.put(core.unit(), cpus.size());
                cpus.add(core);
            }
        }
        group();
        if (!units.isEmpty()) {
            readAllocations();
        }
    }

    private static void collect(Xml structure, Xml chip, List<Core> units) {
        for (Xml inner : structure.all("structures")) {
            collect(inner, CHIPS.contains(inner.get("structureType")) ? inner : chip, units);
        }
        for (Xml module : structure.children) {
            if (module.type().equals("ProcessingUnit")) {
                units.add(new Core(module.read(), chip));
            }
        }
    }

    private void group() throws ImportException {
        Names names = new Names();
        Map<List<Object>, CoreType> byKey = new LinkedHashMap<>();
        Map<ClusterDraft, Set<Xml>> domains = new HashMap<>();
        for (Core core : cpus) {
            Xml unit = core.unit();
            Xml definition = definition(unit);
            Xml domain = model.follow(unit, "frequencyDomain", "domains").stream()
                    .findFirst()
                    .orElseThrow(
                            () -> unit.error(label(unit) + " names no frequency domain. Set its frequencyDomain."));
            Quantity frequency = AmaltheaModel.quantity(domain.first("defaultValue"), Dimension.FREQUENCY)
                    .orElseThrow(() -> domain.error("Frequency domain " + Foreign.quote(domain.get("name"))
                            + " has no default value. Set one."))
                    .in(Unit.MHZ);
            String chip = hasSeveralChips() ? core.chip().get("name") + "_" : "";
            String name = (chip + definition.get("name")).toLowerCase(Locale.ROOT);
            ClusterDraft cluster = byKey.computeIfAbsent(
                            List.of(core.chip(), definition, frequency.toString()),
                            key -> new CoreType(
                                    definition,
                                    frequency,
                                    ClusterDraft.placeholder(names.claim(name, "cpu"), 0, frequency)))
                    .cluster();
            cluster.cores++;
            cluster.cpus.add(numbers.get(unit));
            Set<Xml> own = domains.computeIfAbsent(cluster, key -> new HashSet<>());
            own.add(domain);
            cluster.sharedClock = cluster.cores > 1 && own.size() == 1;
        }
        if (byKey.size() > Limits.CLUSTERS) {
            throw cpus.get(0).unit().error("The model has over 64 types of core, which is the limit.");
        }
        types.addAll(byKey.values());
        types.sort(
                Comparator.comparing((CoreType type) -> type.frequency().base()).reversed());
    }

    /** A process may run on the cores of its affinity or, without one, on those that its scheduler is responsible for. */
    private void readAllocations() throws ImportException {
        Map<String, List<Xml>> responsibilities = new HashMap<>();
        for (Xml allocation : model.all("mappingModel", "schedulerAllocation")) {
            for (String scheduler : AmaltheaModel.targets(allocation, "scheduler")) {
                responsibilities
                        .computeIfAbsent(scheduler, key -> new ArrayList<>())
                        .addAll(model.follow(allocation, "responsibility", "modules"));
            }
        }
        for (String kind : List.of("task", "isr")) {
            for (Xml allocation : model.all("mappingModel", kind + "Allocation")) {
                List<Xml> units = model.follow(allocation, "affinity", "modules");
                List<String> schedulers =
                        AmaltheaModel.targets(allocation, kind.equals("task") ? "scheduler" : "controller");
                if (units.isEmpty()) {
                    schedulers.forEach(name -> units.addAll(responsibilities.getOrDefault(name, List.of())));
                }
                for (Xml process : model.follow(allocation, kind, kind + "s")) {
                    allowed.computeIfAbsent(process, key -> new HashSet<>()).addAll(units);
                }
            }
        }
    }

    boolean hasSeveralChips() {
        return spansChips(numbers.values());
    }

    boolean spansChips(Collection<Integer> cores) {
        return cores.stream()
                        .map(core -> cpus.get(core).chip())
                        .distinct()
                        .limit(2)
                        .count()
                > 1;
    }

    boolean isAllocated(Xml process) {
        return !allowed.getOrDefault(process, Set.of()).isEmpty();
    }

    /** The numbers of the CPUs that a process may run on. None if it is mapped to GPUs and accelerators alone. */
    Set<Integer> cpusOf(Xml process) {
        Set<Integer> found = new TreeSet<>();
        for (Xml unit : isAllocated(process) ? allowed.getOrDefault(process, Set.of()) : numbers.keySet()) {
            if (numbers.containsKey(unit)) {
                found.add(numbers.get(unit));
            }
        }
        return found;
    }

    private Xml definition(Xml unit) throws ImportException {
        return model.follow(unit, "definition", "definitions").stream()
                .findFirst()
                .orElseThrow(() -> unit.error(label(unit) + " has no definition. Set one in the model."));
    }

    private static String label(Xml unit) {
        return "Processing unit " + Foreign.quote(unit.get("name"));
    }
}
