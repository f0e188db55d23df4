package org.hms.importers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Groups an Amalthea model's CPUs into clusters, by their definition and frequency. */
final class AmaltheaHardware {
    /** A cluster with the definition of its cores. */
    record CoreType(Xml definition, Quantity frequency, ClusterDraft cluster) {}

    private AmaltheaHardware() {}

    /** Returns the core types, the highest frequency first. */
    static List<CoreType> read(AmaltheaModel model) throws ImportException {
        List<Xml> units = units(model);
        Names names = new Names();
        Map<String, CoreType> types = new LinkedHashMap<>();
        for (Xml unit : units) {
            String label = "Processing unit " + Foreign.quote(unit.get("name"));
            List<Xml> definitions = model.follow(unit, "definition", "definitions");
            if (definitions.isEmpty()) {
                throw unit.error(label + " has no definition. Set one in the model.");
            }
            Xml definition = definitions.get(0);
            if (isAccelerator(definition)) {
                unit.source.omitted(unit.line, label + " is left out: it is a GPU or an accelerator.");
                continue;
            }
            Optional<Xml> value = model.follow(unit, "frequencyDomain", "domains").stream()
                    .findFirst()
                    .flatMap(domain -> domain.first("defaultValue"));
            Quantity frequency = AmaltheaModel.quantity(value, Unit.Dimension.FREQUENCY)
                    .orElseThrow(() -> unit.error(label + " has no frequency. Set its domain's default."))
                    .in(Unit.MHZ);
            String name = definition.get("name");
            CoreType type = types.computeIfAbsent(
                    name + " " + frequency,
                    key -> new CoreType(
                            definition,
                            frequency,
                            ClusterDraft.placeholder(names.claim(name.toLowerCase(Locale.ROOT), "cpu"), 0, frequency)));
            type.cluster().cores++;
        }
        if (types.size() > 64) {
            throw units.get(0).error("The model has over 64 types of core, which is the limit.");
        }
        List<CoreType> sorted = new ArrayList<>(types.values());
        sorted.sort(
                Comparator.comparing((CoreType type) -> type.frequency().base()).reversed());
        return sorted;
    }

    /** Returns the names of the tasks that are mapped to nothing but GPUs and accelerators. */
    static Set<String> acceleratorTasks(AmaltheaModel model) throws ImportException {
        Set<String> accelerators = new HashSet<>();
        for (Xml unit : units(model)) {
            if (model.follow(unit, "definition", "definitions").stream().anyMatch(AmaltheaHardware::isAccelerator)) {
                accelerators.add(unit.get("name"));
            }
        }
        Set<String> tasks = new HashSet<>();
        for (Xml allocation : model.all("mappingModel", "taskAllocation")) {
            List<String> affinity = AmaltheaModel.names(allocation, "affinity");
            if (!affinity.isEmpty() && accelerators.containsAll(affinity)) {
                tasks.addAll(AmaltheaModel.names(allocation, "task"));
            }
        }
        return tasks;
    }

    private static boolean isAccelerator(Xml definition) {
        return definition.get("puType").matches("GPU|Accelerator");
    }

    private static List<Xml> units(AmaltheaModel model) {
        List<Xml> units = new ArrayList<>();
        model.all("hwModel").forEach(hardware -> collect(hardware, units));
        return units;
    }

    private static void collect(Xml structure, List<Xml> units) {
        for (Xml child : structure.children) {
            if (child.name.equals("structures")) {
                collect(child, units);
            } else if (child.type().equals("ProcessingUnit")) {
                units.add(child);
            }
        }
    }
}
