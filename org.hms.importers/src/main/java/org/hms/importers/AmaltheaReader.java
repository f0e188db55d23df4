package org.hms.importers;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hms.importers.AmaltheaHardware.CoreType;
import org.hms.importers.Unit.Dimension;

/** Reads the tasks, deadlines and cores of an Eclipse APP4MC Amalthea model. */
final class AmaltheaReader {
    /** What the language cannot express, by the type of element that shows it. */
    private static final Map<String, String> LEFT_OUT = Map.of(
            "LabelAccess", "Label accesses are left out: neither their time nor their data flow counts.",
            "ChannelSend", "Channels are left out: tasks are independent.",
            "SemaphoreAccess", "Locks are left out: tasks are independent.",
            "WaitEvent", "Waiting for events is left out, with the time spent waiting.",
            "InterProcessTrigger", "Precedence between tasks is left out.",
            "RunnableSequencingConstraint", "Sequencing constraints are left out.",
            "EventChainLatencyConstraint", "Latency limits of event chains are left out.");

    private final AmaltheaModel model;
    private final SystemDraft system;
    private final Map<CoreType, AmaltheaTicks> ticks = new LinkedHashMap<>();
    private final Map<String, Quantity> deadlines = new HashMap<>();
    private final Set<String> acceleratorTasks;
    private final AmaltheaTicks anyCore;
    private final boolean ownPlatform;

    private AmaltheaReader(AmaltheaModel model, List<CoreType> types, boolean ownPlatform) throws ImportException {
        this.model = model;
        acceleratorTasks = AmaltheaHardware.acceleratorTasks(model);
        this.ownPlatform = ownPlatform;
        Source main = model.all("swModel").stream().findFirst().orElse(model.roots.get(0)).source;
        system = new SystemDraft(main, commonStem(model.roots));
        types.forEach(type -> ticks.put(type, new AmaltheaTicks(model, type.definition())));
        anyCore = new AmaltheaTicks(model, null);
    }

    static SystemDraft read(List<Xml> files, boolean hasBoard, boolean needsPlatform) throws ImportException {
        AmaltheaModel model = new AmaltheaModel(files);
        List<CoreType> types = AmaltheaHardware.read(model);
        AmaltheaReader reader = new AmaltheaReader(model, types, !hasBoard && !types.isEmpty());
        SystemDraft system = reader.system;
        List<Xml> processes = new ArrayList<>(model.all("swModel", "tasks"));
        processes.addAll(model.all("swModel", "isrs"));
        if (processes.isEmpty() && !reader.ownPlatform) {
            throw system.source.error(
                    1,
                    "The model has no tasks"
                            + (model.all("swModel", "runnables").isEmpty() ? "" : ", only runnables")
                            + ". Create tasks in APP4MC or, if the model is split, import all its files together.");
        }
        reader.readDeadlines();
        for (Xml process : processes) {
            reader.readProcess(process);
        }
        if (processes.isEmpty()) {
            system.source.omitted(1, "The model has no tasks. If it is split, import all its files together.");
        } else if (system.isEmpty()) {
            throw system.source.nothingLeft("The model has no task to import.");
        }
        if (reader.ownPlatform) {
            types.forEach(type -> system.clusters.add(type.cluster()));
            system.source.assumed(
                    1,
                    "The model gives no power figures, so each core has one level with a placeholder of "
                            + ClusterDraft.PLACEHOLDER_POWER + " and no idle power. Replace them.");
        } else if (needsPlatform) {
            system.addPlaceholder(1);
        } else {
            system.source.assumed(1, "Each task's largest tick count is taken as its cycles on your platform.");
        }
        reader.reportLeftOut();
        return system;
    }

    private static String commonStem(List<Xml> roots) {
        String stem = roots.get(0).source.stem();
        for (Xml root : roots) {
            while (!root.source.stem().startsWith(stem)) {
                stem = stem.substring(0, stem.length() - 1);
            }
        }
        return stem;
    }

    private void readDeadlines() throws ImportException {
        for (Xml requirement : model.all("constraintsModel", "requirements")) {
            Optional<Xml> limit = requirement
                    .first("limit")
                    .filter(xml -> xml.get("metric").equals("ResponseTime"))
                    .filter(xml -> xml.get("limitType").equals("UpperLimit"));
            Optional<Quantity> deadline = time(limit.flatMap(xml -> xml.first("limitValue")));
            List<String> processes = AmaltheaModel.names(requirement, "process");
            if (deadline.isEmpty() || processes.isEmpty()) {
                requirement.source.omitted(1, "Requirements other than a task's response time are left out.");
                continue;
            }
            deadlines.merge(processes.get(0), deadline.get(), (a, b) -> a.base().compareTo(b.base()) <= 0 ? a : b);
        }
    }

    private void readProcess(Xml process) throws ImportException {
        String name = process.get("name");
        String label = "Task " + Foreign.quote(name);
        List<Xml> stimuli = model.follow(process, "stimuli", "stimuli");
        if (stimuli.isEmpty()) {
            process.source.omitted(process.line, label + " is left out: nothing activates it.");
        }
        List<String> work = null;
        for (Xml stimulus : stimuli) {
            Optional<Quantity> deadline = Optional.ofNullable(deadlines.get(name));
            Optional<Quantity> period = time(stimulus.first("recurrence"));
            Optional<Quantity> gap = gap(stimulus);
            List<String> timing = new ArrayList<>();
            String keyword;
            if (stimulus.type().equals("PeriodicStimulus") && period.isPresent()) {
                keyword = "task";
                timing.add("period " + period.get());
                deadline.ifPresent(value -> timing.add("deadline " + value));
                time(stimulus.first("offset")).ifPresent(value -> timing.add("offset " + value));
                if (stimulus.first("jitter").isPresent()) {
                    process.source.omitted(
                            process.line, "The release jitter of " + Foreign.quote(name) + " is left out.");
                }
            } else if (gap.isPresent()) {
                keyword = "sporadic";
                timing.addAll(List.of("gap " + gap.get(), "deadline " + deadline.orElse(gap.get())));
            } else if (stimulus.type().equals("SingleStimulus") && deadline.isPresent()) {
                keyword = "job";
                timing.add("arrival " + time(stimulus.first("occurrence")).orElse(Unit.MS.of(0)));
                timing.add("deadline " + deadline.get());
            } else {
                process.source.omitted(
                        process.line,
                        label + (acceleratorTasks.contains(name) ? ", a GPU task," : "") + " is left out: its "
                                + Foreign.quote(stimulus.type()) + " has no period.");
                continue;
            }
            if (work == null) {
                work = acceleratorTasks.contains(name) ? List.of() : work(process);
            }
            if (work.isEmpty()) {
                process.source.omitted(process.line, label + " is left out: it has no ticks on a CPU.");
                continue;
            }
            if (deadline.isEmpty()) {
                process.source.assumed(
                        process.line, label + " has no response-time limit; its period is its deadline.");
            }
            timing.add(0, work.get(0));
            timing.addAll(work.subList(1, work.size()));
            system.add(keyword, name, timing);
        }
    }

    private static Optional<Quantity> gap(Xml stimulus) throws ImportException {
        Optional<Xml> distance = stimulus.first("nextOccurrence").or(() -> stimulus.first("occurrence"));
        return time(distance.flatMap(xml -> xml.first("lowerBound").or(() -> xml.first("value"))));
    }

    /** Returns the execution time, then what sets one cluster apart from another. */
    private List<String> work(Xml process) throws ImportException {
        Map<CoreType, BigDecimal> counts = new LinkedHashMap<>();
        for (Map.Entry<CoreType, AmaltheaTicks> entry : ticks.entrySet()) {
            entry.getValue().of(process).filter(n -> n.signum() > 0).ifPresent(n -> counts.put(entry.getKey(), n));
        }
        if (!ownPlatform) {
            Optional<BigDecimal> most = ticks.isEmpty()
                    ? anyCore.of(process)
                    : counts.values().stream().max(Comparator.naturalOrder());
            return most.filter(n -> n.signum() > 0)
                    .map(n -> List.of("cycles " + Quantity.plain(n)))
                    .orElse(List.of());
        }
        if (counts.isEmpty()) {
            return List.of();
        }
        BigDecimal base = counts.values().iterator().next();
        List<String> work = new ArrayList<>(
                List.of("wcet " + duration(base, ticks.keySet().iterator().next())));
        counts.forEach((type, count) -> {
            if (count.compareTo(base) != 0) {
                work.add("takes " + duration(count, type) + " on " + type.cluster().name);
            }
        });
        if (counts.size() < ticks.size()) {
            String cluster = counts.keySet().iterator().next().cluster().name;
            process.source.assumed(
                    process.line,
                    "Task " + Foreign.quote(process.get("name")) + " lacks ticks for a type of core, so it is kept on "
                            + cluster + ".");
            return List.of(work.get(0), "only on " + cluster);
        }
        return work;
    }

    /** Rounds up, to the picosecond. */
    private static Quantity duration(BigDecimal count, CoreType type) {
        return Unit.US.of(count.divide(type.frequency().in(Unit.MHZ).value(), 6, RoundingMode.UP));
    }

    private void reportLeftOut() throws ImportException {
        for (Xml root : model.roots) {
            reportLeftOut(root, new HashMap<>(LEFT_OUT));
        }
        for (Xml allocation : model.all("mappingModel", "taskAllocation")) {
            allocation.source.omitted(
                    1,
                    "The mapping of tasks to cores is left out: the table makes its own. Use 'only on' to keep a task on a cluster.");
        }
        for (Xml task : model.all("swModel", "tasks")) {
            if (task.get("preemption").matches("non_preemptive|cooperative")) {
                task.source.assumed(
                        task.line,
                        "Task " + Foreign.quote(task.get("name")) + " is taken to be preemptive, though it is not.");
            }
        }
    }

    private static void reportLeftOut(Xml element, Map<String, String> unreported) throws ImportException {
        String message = unreported.remove(element.type());
        if (message != null) {
            element.source.omitted(element.line, message);
        } else if (element.type().endsWith("Constraint") && !LEFT_OUT.containsKey(element.type())) {
            element.source.omitted(1, "Each " + Foreign.quote(element.type()) + " is left out.");
        }
        if (element.get("interruptible").equals("false")) {
            element.source.assumed(1, "Groups that may not be interrupted are taken to be preemptive.");
        }
        for (Xml child : element.children) {
            reportLeftOut(child, unreported);
        }
    }

    private static Optional<Quantity> time(Optional<Xml> element) throws ImportException {
        return AmaltheaModel.quantity(element, Dimension.TIME);
    }
}
