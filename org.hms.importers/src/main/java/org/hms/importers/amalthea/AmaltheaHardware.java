package org.hms.importers.amalthea;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.hms.dsl.syntax.Limits;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Names;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Unit.Dimension;
import org.hms.importers.xml.Xml;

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

    /** The units that lack a figure, each with the error for a process that needs it. */
    private final Map<Xml, ImportException> incomplete = new LinkedHashMap<>();

    private final Map<Xml, Set<Xml>> allowed = new HashMap<>();

    AmaltheaHardware(AmaltheaModel model) throws ImportException {
        this.model = model;
        List<Core> units = new ArrayList<>();
        model.all("hwModel").forEach(hardware -> collect(hardware, model.roots.get(0), units));
        for (Core core : units) {
            Xml unit = core.unit();
            boolean accelerates = model.follow(unit, "definition", "definitions").stream()
                    .anyMatch(definition -> definition.get("puType").matches("GPU|Accelerator"));
            String lack = accelerates ? "is a GPU or an accelerator" : lack(unit);
            if (lack.isEmpty()) {
                numbers.put(unit, cpus.size());
                cpus.add(core);
                continue;
            }
            unit.dismiss();
            unit.source.harmless(unit.line, label(unit) + " is left out: it " + lack + ".");
            if (!accelerates) {
                incomplete.put(unit, unit.error(label(unit) + " " + lack + ". Set that in the model."));
            }
        }
        if (cpus.isEmpty() && !incomplete.isEmpty()) {
            throw incomplete.values().iterator().next();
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
            Xml definition = model.follow(unit, "definition", "definitions").get(0);
            Xml domain = model.follow(unit, "frequencyDomain", "domains").get(0);
            Quantity frequency = frequency(domain).orElseThrow().in(Unit.MHZ);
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
    Set<Integer> cpusOf(Xml process) throws ImportException {
        Set<Integer> found = new TreeSet<>();
        for (Xml unit : isAllocated(process) ? allowed.getOrDefault(process, Set.of()) : numbers.keySet()) {
            if (numbers.containsKey(unit)) {
                found.add(numbers.get(unit));
            }
        }
        for (Map.Entry<Xml, ImportException> unit : incomplete.entrySet()) {
            if (found.isEmpty() && allowed.getOrDefault(process, Set.of()).contains(unit.getKey())) {
                throw unit.getValue();
            }
        }
        return found;
    }

    /** What keeps a unit from being a core; empty if nothing does. */
    private String lack(Xml unit) throws ImportException {
        List<Xml> domains = model.follow(unit, "frequencyDomain", "domains");
        if (model.follow(unit, "definition", "definitions").isEmpty()) {
            return "has no definition";
        }
        if (domains.isEmpty()) {
            return "names no frequency domain";
        }
        return frequency(domains.get(0)).isPresent()
                ? ""
                : "has the frequency domain " + Foreign.quote(domains.get(0).get("name"))
                        + ", which has no default value";
    }

    private static Optional<Quantity> frequency(Xml domain) throws ImportException {
        return AmaltheaModel.quantity(domain.first("defaultValue"), Dimension.FREQUENCY);
    }

    /** Whether the model says how long an access to memory takes. */
    boolean timesAccesses() {
        return model.all("hwModel").stream().anyMatch(AmaltheaHardware::timesAccesses);
    }

    private static boolean timesAccesses(Xml element) {
        return (element.name.matches("(read|write|access)Latency|dataRate")
                        && !(element.type().endsWith("Constant")
                                && element.peek("value").matches("0?")))
                || element.children.stream().anyMatch(AmaltheaHardware::timesAccesses);
    }

    private static String label(Xml unit) {
        return "Processing unit " + Foreign.quote(unit.get("name"));
    }
}
