package org.hms.importers.amalthea;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.hms.importers.amalthea.AmaltheaHardware.CoreType;
import org.hms.importers.amalthea.AmaltheaStimuli.Arrival;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.draft.Placement;
import org.hms.importers.draft.SystemDraft;
import org.hms.importers.draft.TaskDraft;
import org.hms.importers.draft.Timing;
import org.hms.importers.draft.Timing.Kind;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.xml.Xml;
import org.jspecify.annotations.Nullable;

/** Reads the tasks, deadlines, constraints and cores of an Eclipse APP4MC Amalthea model. */
public final class AmaltheaReader {
    private final AmaltheaModel model;
    private final AmaltheaHardware hardware;
    private final AmaltheaStimuli stimuli;
    private final SystemDraft system;
    private final Map<CoreType, AmaltheaTicks> ticks = new LinkedHashMap<>();
    private final Map<Xml, Quantity> deadlines = new HashMap<>();
    private final Map<Xml, List<TaskDraft>> tasks = new HashMap<>();
    private final Map<Xml, AmaltheaActivity> activities = new LinkedHashMap<>();
    private final Map<TaskDraft, Xml> triggers = new LinkedHashMap<>();
    private final AmaltheaTicks anyCore;

    private final boolean ownPlatform;
    private int withoutTicks;

    /** A time or cycles, with what sets one cluster apart from another and where the task may run. */
    private record Work(Quantity amount, List<String> properties) {}

    private AmaltheaReader(AmaltheaModel model, boolean hasBoard) throws ImportException {
        this.model = model;
        hardware = new AmaltheaHardware(model);
        stimuli = new AmaltheaStimuli(model);
        ownPlatform = !hasBoard && !hardware.types.isEmpty();
        Source main = model.all("swModel").stream().findFirst().orElse(model.roots.get(0)).source;
        system = new SystemDraft(main, commonStem(model.roots));
        hardware.types.forEach(type -> ticks.put(type, new AmaltheaTicks(model, type.definition())));
        anyCore = new AmaltheaTicks(model, null);
    }

    public static SystemDraft read(List<Xml> files, boolean hasBoard, boolean needsPlatform) throws ImportException {
        AmaltheaReader reader = new AmaltheaReader(new AmaltheaModel(files), hasBoard);
        SystemDraft system = reader.system;
        reader.readProcesses();
        if (reader.ownPlatform) {
            reader.hardware.types.forEach(type -> system.clusters.add(type.cluster()));
            system.source.assumed(
                    1,
                    "The model gives no power figures, so each core has one level with a placeholder of "
                            + ClusterDraft.PLACEHOLDER_POWER + " and no idle power. Replace them.");
        } else if (needsPlatform) {
            system.addPlaceholder();
        } else {
            system.source.assumed(1, "Each task's largest tick count is taken as its cycles on your platform.");
        }
        AmaltheaOmissions.report(reader.model, reader.hardware.timesAccesses());
        return system;
    }

    private void readProcesses() throws ImportException {
        List<Xml> processes = new ArrayList<>(model.all("swModel", "tasks"));
        processes.addAll(model.all("swModel", "isrs"));
        if (processes.isEmpty() && !ownPlatform) {
            throw system.source.error(
                    1,
                    "The model has no tasks"
                            + (model.all("swModel", "runnables").isEmpty() ? "" : ", only runnables")
                            + ". Create tasks in APP4MC or, if the model is split, import all its files together.");
        }
        List<Xml> others = readDeadlines();
        for (Xml process : processes) {
            readProcess(process);
        }
        if (processes.isEmpty()) {
            system.source.harmless(1, "The model has no tasks. If it is split, import all its files together.");
        } else if (system.isEmpty()) {
            throw system.source.nothingLeft(
                    withoutTicks == processes.size()
                            ? "No task has ticks. Give them, or their runnables, some."
                            : "The model has no task to import.");
        }
        for (Xml requirement : others) {
            requirement.dismiss();
            requirement.source.unresolved(
                    requirement.line,
                    "Requirement " + Foreign.quote(requirement.get("name"))
                            + " is left out: it is no upper limit on a task's response time.");
        }
        triggers.forEach((task, trigger) -> task.after.addAll(tasks.getOrDefault(trigger, List.of())));
        new AmaltheaChains(model, system, tasks, activities).read();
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

    /** Returns the requirements that are no deadlines. A limit that does not say which kind it is counts as an upper one. */
    private List<Xml> readDeadlines() throws ImportException {
        List<Xml> others = new ArrayList<>();
        for (Xml requirement : model.all("constraintsModel", "requirements")) {
            Optional<Xml> limit = requirement
                    .first("limit")
                    .filter(xml -> xml.get("metric").equals("ResponseTime"))
                    .filter(xml -> !xml.get("limitType").equals("LowerLimit"));
            Optional<Quantity> deadline = AmaltheaModel.time(limit.flatMap(xml -> xml.first("limitValue")));
            List<Xml> processes = model.follow(requirement, "process", "tasks", "isrs");
            if (deadline.isEmpty() || processes.isEmpty()) {
                others.add(requirement);
            } else {
                deadlines.merge(processes.get(0), deadline.get(), Quantity::min);
            }
        }
        return others;
    }

    private void readProcess(Xml process) throws ImportException {
        String label = "Task " + Foreign.quote(process.get("name"));
        boolean onAccelerator =
                hardware.isAllocated(process) && hardware.cpusOf(process).isEmpty();
        List<Arrival> arrivals = onAccelerator ? List.of() : arrivals(process, label);
        Work work = arrivals.isEmpty() ? null : work(process, arrivals);
        if (work == null) {
            process.dismiss();
            withoutTicks += arrivals.isEmpty() ? 0 : 1;
            if (onAccelerator || !arrivals.isEmpty()) {
                process.source.unresolved(
                        process.line,
                        label + " is left out: "
                                + (onAccelerator
                                        ? "it runs on a GPU or an accelerator."
                                        : "it has no ticks on a CPU."));
            }
            return;
        }
        List<TaskDraft> drafts = new ArrayList<>();
        for (Arrival arrival : arrivals) {
            TaskDraft task = system.add(
                    AmaltheaModel.qualifiedName(process), process.line, work.amount(), timing(process, arrival, label));
            task.properties.addAll(work.properties());
            task.typical = typical(process, work.amount());
            drafts.add(task);
            if (arrival.trigger() != null) {
                triggers.put(task, arrival.trigger());
            }
        }
        if (isInterrupt(process) && !drafts.stream().allMatch(TaskDraft::isSporadic)) {
            process.source.unresolved(
                    process.line,
                    label
                            + " is an interrupt routine that comes once, and is written as a job. That is safe only if it can wait.");
        }
        tasks.put(process, drafts);
        constrain(process, drafts, label);
    }

    private static boolean isInterrupt(Xml process) {
        return process.name.equals("isrs");
    }

    /** The work's share that the averages of the process's ticks make up. */
    private @Nullable Quantity typical(Xml process, Quantity work) throws ImportException {
        for (AmaltheaTicks counter : ticks.isEmpty() ? List.of(anyCore) : ticks.values()) {
            BigDecimal worst = counter.of(process).orElse(BigDecimal.ZERO);
            if (worst.signum() > 0) {
                BigDecimal usual = counter.usual().of(process).orElse(worst);
                return usual.compareTo(worst) >= 0
                        ? null
                        : work.unit().of(work.value().multiply(usual).divide(worst, new MathContext(4)));
            }
        }
        return null;
    }

    private List<Arrival> arrivals(Xml process, String label) throws ImportException {
        List<Xml> own = model.follow(process, "stimuli", "stimuli");
        if (own.isEmpty()) {
            process.source.unresolved(process.line, label + " is left out: nothing activates it.");
        }
        List<Arrival> arrivals = new ArrayList<>();
        for (Xml stimulus : own) {
            List<Arrival> found = stimuli.of(stimulus);
            boolean lacksDeadline = stimulus.type().equals("SingleStimulus") && !deadlines.containsKey(process);
            if (found.isEmpty() || lacksDeadline) {
                stimulus.dismiss();
                process.source.unresolved(
                        process.line,
                        label + " is left out where its " + Foreign.quote(stimulus.type()) + " activates it: "
                                + (lacksDeadline
                                        ? "it has no response-time limit."
                                        : "that has neither a period nor a least distance."));
                continue;
            }
            arrivals.addAll(found);
            if (stimulus.type().matches("PeriodicBurstStimulus|ArrivalCurveStimulus")) {
                process.source.assumed(
                        process.line,
                        label + " is taken to come at its least distance all the time, which is the safe side.");
            }
        }
        return arrivals;
    }

    private Timing timing(Xml process, Arrival arrival, String label) throws ImportException {
        Quantity deadline = deadlines.get(process);
        if (deadline == null) {
            process.source.assumed(process.line, label + " has no response-time limit; its period is its deadline.");
        } else if (arrival.trigger() != null) {
            process.source.assumed(
                    process.line, label + " is due " + deadline + " after the release of the task that triggers it.");
        }
        Timing timing =
                switch (arrival.kind()) {
                    case TASK, SPORADIC, INTERRUPT -> {
                        Quantity distance = Objects.requireNonNull(arrival.distance());
                        if (isInterrupt(process)) {
                            yield Timing.interrupt(distance, deadline);
                        }
                        yield arrival.kind() == Kind.TASK
                                ? Timing.periodic(distance, deadline, arrival.offset())
                                : Timing.sporadic(distance, deadline);
                    }
                    case JOB -> Timing.single(arrival.offset(), Objects.requireNonNull(deadline));
                };
        if (arrival.jitter() == null) {
            return timing;
        }
        Optional<Timing> narrowed = AmaltheaStimuli.withJitter(timing, arrival.jitter());
        if (narrowed.isPresent()) {
            process.source.assumed(
                    1, "A task with release jitter starts after its latest release, and is due as before.");
        } else {
            process.source.unresolved(
                    process.line,
                    label
                            + " has a release jitter that is left out: it has no bounds, or leaves no time before the deadline.");
        }
        return narrowed.orElse(timing);
    }

    private void constrain(Xml process, List<TaskDraft> drafts, String label) throws ImportException {
        AmaltheaActivity activity = new AmaltheaActivity(model, process);
        activities.put(process, activity);
        String preemption = process.get("preemption");
        boolean partly = preemption.equals("cooperative") || activity.hasUninterruptibleGroup;
        if (partly && !preemption.equals("non_preemptive")) {
            process.source.assumed(
                    process.line, label + " may not be interrupted in places, so it is never preempted.");
        }
        for (Map.Entry<String, Set<String>> semaphore : activity.semaphores.entrySet()) {
            process.source.assumed(1, "A task that takes a semaphore is taken to hold it, alone, for its whole job.");
            if (semaphore.getValue().contains("request") != semaphore.getValue().contains("release")) {
                process.source.unresolved(
                        process.line,
                        label + " only requests or only releases " + Foreign.quote(semaphore.getKey())
                                + ". If that orders two tasks, the order is left out; add 'after'.");
            }
        }
        for (TaskDraft task : drafts) {
            task.nonpreemptive = partly || preemption.equals("non_preemptive");
            task.resources.addAll(activity.semaphores.keySet());
            // The parts of one process never run at once. Sporadic parts are kept apart by their core.
            if (drafts.size() > 1 && !(ownPlatform && drafts.stream().anyMatch(TaskDraft::isSporadic))) {
                task.resources.add(drafts.get(0).name + "_itself");
            }
        }
        if (drafts.size() > 1) {
            process.source.assumed(
                    process.line, label + " has several activations. Each becomes a task, and they never run at once.");
        }
    }

    /** Null if the process has no ticks on a CPU that it may run on. */
    private @Nullable Work work(Xml process, List<Arrival> arrivals) throws ImportException {
        Map<CoreType, BigDecimal> counts = new LinkedHashMap<>();
        Set<Integer> cpus = new TreeSet<>();
        Set<Integer> allowed = hardware.cpusOf(process);
        for (Map.Entry<CoreType, AmaltheaTicks> entry : ticks.entrySet()) {
            List<Integer> own = entry.getKey().cluster().cpus;
            Optional<BigDecimal> count = entry.getValue().of(process).filter(n -> n.signum() > 0);
            if (count.isPresent() && !(ownPlatform && Collections.disjoint(own, allowed))) {
                counts.put(entry.getKey(), count.get());
                cpus.addAll(own);
            }
        }
        if (!ownPlatform) {
            if (hardware.isAllocated(process)) {
                process.source.unresolved(
                        1,
                        "The mapping of tasks to cores is left out: the platform is another. Add 'only on' and 'core'.");
            }
            Optional<BigDecimal> most = ticks.isEmpty()
                    ? anyCore.of(process)
                    : counts.values().stream().max(Comparator.naturalOrder());
            return most.filter(n -> n.signum() > 0)
                    .map(n -> new Work(Unit.CYCLES.of(n), List.of()))
                    .orElse(null);
        }
        cpus.retainAll(allowed);
        if (!cpus.isEmpty() && cpus.size() < allowed.size()) {
            process.source.assumed(
                    process.line,
                    "Task " + Foreign.quote(process.get("name"))
                            + " lacks ticks for a type of core, so it is kept off those.");
        }
        boolean oneCore = isInterrupt(process)
                || (arrivals.size() > 1 && arrivals.stream().anyMatch(arrival -> arrival.kind() == Kind.SPORADIC));
        return cpus.isEmpty() ? null : placed(process, counts, cpus, oneCore);
    }

    private Work placed(Xml process, Map<CoreType, BigDecimal> counts, Set<Integer> cpus, boolean oneCore)
            throws ImportException {
        List<ClusterDraft> clusters =
                hardware.types.stream().map(CoreType::cluster).toList();
        Placement placement = oneCore ? Placement.oneCore(cpus, clusters) : Placement.of(cpus, clusters);
        placement.warnIfNarrowed(process.source, process.line, process.get("name"));
        counts.keySet().removeIf(type -> placement.cluster() != null && type.cluster() != placement.cluster());
        BigDecimal base = counts.values().iterator().next();
        List<String> work = new ArrayList<>();
        counts.forEach((type, count) -> {
            if (count.compareTo(base) != 0) {
                work.add("takes " + duration(count, type) + " on " + type.cluster().name);
            }
        });
        work.add(placement.toString());
        if (placement.cluster() == null && hardware.spansChips(cpus)) {
            process.source.assumed(
                    1,
                    "The cores are on several ECUs or chips, so each task that is mapped to none is pinned to one core.");
            work.add("pinned");
        }
        return new Work(duration(base, hardware.types.get(0)), work);
    }

    /** Rounds up, to the picosecond. */
    private static Quantity duration(BigDecimal count, CoreType type) {
        return Unit.US.of(count.divide(type.frequency().in(Unit.MHZ).value(), 6, RoundingMode.UP));
    }
}
