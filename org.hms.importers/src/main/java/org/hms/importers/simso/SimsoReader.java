package org.hms.importers.simso;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.draft.SystemDraft;
import org.hms.importers.draft.TaskDraft;
import org.hms.importers.draft.Timing;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Names;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.xml.Unread;
import org.hms.importers.xml.Unread.Omission;
import org.hms.importers.xml.Xml;

/** Reads a SimSo configuration. Its times are milliseconds at speed 1, and its overheads cycles. */
public final class SimsoReader {
    private static final BigDecimal DEFAULT_CYCLES_PER_MS = BigDecimal.valueOf(1_000_000);
    private static final BigDecimal DEFAULT_PENALTY = BigDecimal.valueOf(100_000);
    private static final int NANOSECOND_SCALE = 6;

    /** Names, the simulation's own settings, and what only the models of average and cache-bound times use. */
    private static final Set<String> HARMLESS = Set.of(
            "@name",
            "@id",
            "@duration",
            "@abort_on_miss",
            "@ACET",
            "@et_stddev",
            "@instructions",
            "@mix",
            "@base_cpi",
            "@stack",
            "caches",
            "cache",
            "field");

    private final Xml root;
    private final Source source;
    private final SystemDraft system;
    private final BigDecimal cyclesPerMs;
    private final NavigableMap<BigDecimal, Integer> cores = new TreeMap<>(Comparator.reverseOrder());
    private final Map<String, List<Xml>> leaders = new HashMap<>();
    private final Map<Xml, TaskDraft> periodic = new HashMap<>();
    private BigDecimal topSpeed = BigDecimal.ONE;

    private SimsoReader(Xml root) throws ImportException {
        this.root = root;
        source = root.source;
        system = new SystemDraft(source, source.stem());
        cyclesPerMs = positive(root, "cycles_per_ms").orElse(DEFAULT_CYCLES_PER_MS);
        for (Xml processor : root.all("processors", "processor")) {
            cores.merge(positive(processor, "speed").orElse(BigDecimal.ONE), 1, Integer::sum);
        }
        for (Xml task : root.all("tasks", "task")) {
            if (!task.get("followed_by").isEmpty()) {
                leaders.computeIfAbsent(task.get("followed_by"), key -> new ArrayList<>())
                        .add(task);
            }
        }
    }

    public static SystemDraft read(Xml root, boolean needsPlatform) throws ImportException {
        SimsoReader reader = new SimsoReader(root);
        if (needsPlatform) {
            reader.readProcessors();
        }
        for (Xml task : root.all("tasks", "task")) {
            reader.readTask(task);
        }
        if (reader.system.isEmpty()) {
            throw root.source.nothingLeft("The configuration has no task to import.");
        }
        if (!needsPlatform) {
            root.source.harmless(1, "SimSo's processors are left out: the tasks run on your platform.");
        }
        reader.readPrecedences();
        reader.readOverheads();
        Unread.report(
                root,
                HARMLESS,
                Map.of(
                        "sched",
                        Omission.harmless("SimSo's scheduler and its overheads are left out: a table replaces it.")));
        return reader.system;
    }

    private void readProcessors() throws ImportException {
        if (cores.isEmpty()) {
            system.addPlaceholder();
            return;
        }
        topSpeed = cores.firstKey();
        Names names = new Names();
        cores.forEach((speed, count) -> {
            Quantity frequency = Unit.KHZ.of(cyclesPerMs.multiply(speed)).in(Unit.MHZ);
            system.clusters.add(ClusterDraft.placeholder(names.claim("cpu", "cpu"), count, frequency));
        });
        source.assumed(
                1,
                "SimSo gives no power figures, so each core has one level with a placeholder of "
                        + ClusterDraft.PLACEHOLDER_POWER
                        + ". Replace it, or name your own platform with --platform.");
    }

    private void readOverheads() throws ImportException {
        BigDecimal contextSwitch = BigDecimal.ZERO;
        for (Xml processor : root.all("processors", "processor")) {
            contextSwitch = contextSwitch.max(cycles(processor, "cs_overhead").add(cycles(processor, "cl_overhead")));
        }
        // The penalties count in one model of execution time only, and as work, which the slowest core takes longest
        // for.
        String model = root.get("etm");
        BigDecimal preemption = root.number("penalty_preemption").orElse(DEFAULT_PENALTY);
        BigDecimal migration = root.number("penalty_migration").orElse(DEFAULT_PENALTY);
        BigDecimal slowest = cores.isEmpty() ? BigDecimal.ONE : cores.lastKey();
        boolean penalised = model.equals("fixedpenalty");
        preemption = penalised ? preemption.divide(slowest, 0, RoundingMode.UP) : BigDecimal.ZERO;
        migration = penalised ? migration.divide(slowest, 0, RoundingMode.UP) : BigDecimal.ZERO;
        for (Xml processors : root.all("processors")) {
            migration = migration.max(cycles(processors, "migration_overhead"));
        }
        if (contextSwitch.add(preemption).signum() > 0) {
            system.dispatch = time(contextSwitch.add(preemption)).in(Unit.US);
            source.assumed(
                    1,
                    "The dispatch time is the longest context save plus context load"
                            + (preemption.signum() > 0
                                    ? ", plus the preemption penalty, which every start then pays."
                                    : "."));
        }
        system.migration = migration.signum() > 0 ? time(migration) : null;
        boolean byCaches = root.get("use_wcet").matches("false|no");
        if (model.isEmpty() ? byCaches : !model.matches("wcet|acet|fixedpenalty")) {
            source.assumed(
                    root.line,
                    "SimSo works out execution times from caches or another model here; each WCET is taken instead.");
        }
    }

    private Quantity time(BigDecimal cycles) {
        return Unit.MS.of(cycles.divide(cyclesPerMs, NANOSECOND_SCALE, RoundingMode.UP));
    }

    private void readTask(Xml task) throws ImportException {
        String name = task.get("name");
        String label = "Task " + Foreign.quote(name);
        Optional<BigDecimal> wcet = positive(task, "WCET");
        if (wcet.isEmpty()) {
            task.dismiss();
            source.unresolved(task.line, label + " is left out: its WCET is 0. Set it in the file.");
            return;
        }
        int scale = Math.max(NANOSECOND_SCALE, wcet.get().scale());
        Quantity work = Unit.MS.of(wcet.get().divide(topSpeed, scale, RoundingMode.UP));
        Optional<Quantity> deadline = positive(task, "deadline").map(Unit.MS::of);
        if (positive(task, "preemption_cost").isPresent()) {
            source.unresolved(task.line, "Preemption costs of single tasks are left out. See 'dispatch'.");
        }
        // SimSo writes all of these, and uses those of the task's type.
        String dates = task.get("list_activation_dates");
        List.of("period", "activationDate", "periodic").forEach(task::get);
        Optional<Xml> pace = pace(task);
        if (pace.isPresent()) {
            Xml leader = pace.get();
            BigDecimal period = positive(leader, "period")
                    .orElseThrow(() ->
                            leader.error("Task " + Foreign.quote(leader.get("name")) + " has no period. Set one."));
            Timing timing = Timing.periodic(
                    Unit.MS.of(period),
                    deadline.orElse(null),
                    positive(leader, "activationDate").map(Unit.MS::of).orElse(null));
            TaskDraft draft = system.add(name, task.line, work, timing);
            draft.typical = positive(task, "ACET")
                    .map(usual -> Unit.MS.of(usual.divide(topSpeed, scale, RoundingMode.UP)))
                    .orElse(null);
            periodic.put(task, draft);
            return;
        }
        if (!task.get("task_type").equals("Sporadic") || dates.isEmpty() || deadline.isEmpty()) {
            source.unresolved(
                    task.line, label + " is left out: it is not periodic, and lacks activation dates or a deadline.");
            return;
        }
        for (String date : dates.split("[,;\\s]+", -1)) {
            BigDecimal arrival = Quantity.number(date)
                    .filter(value -> value.signum() >= 0)
                    .orElseThrow(() -> task.error(Foreign.quote(date) + " is no activation date. Correct it."));
            system.add(name, task.line, work, Timing.single(Unit.MS.of(arrival), deadline.get()));
        }
        source.assumed(
                task.line,
                label + " is sporadic: it becomes one job for each activation date, and its period, which"
                        + " SimSo does not use, is left out. For any arrivals, write 'sporadic' with a 'gap'.");
    }

    /** The periodic task whose releases this one has: itself, or the one that it follows, directly or not. */
    private Optional<Xml> pace(Xml task) {
        Set<Xml> seen = new HashSet<>();
        for (Xml at = task;
                seen.add(at);
                at = leaders.getOrDefault(at.get("id"), List.of()).get(0)) {
            if (isPeriodic(at)) {
                return Optional.of(at);
            }
            if (at.get("task_type").equals("Sporadic")
                    || leaders.getOrDefault(at.get("id"), List.of()).size() != 1) {
                break;
            }
        }
        return Optional.empty();
    }

    private static boolean isPeriodic(Xml task) {
        String type = task.get("task_type");
        return type.equals("Periodic")
                || (type.isEmpty() && !task.get("periodic").equals("no"));
    }

    private void readPrecedences() throws ImportException {
        Set<Xml> kept = new HashSet<>();
        for (Xml task : root.all("tasks", "task")) {
            TaskDraft follower = periodic.get(task);
            Xml leader = follower == null || isPeriodic(task)
                    ? null
                    : leaders.getOrDefault(task.get("id"), List.of()).get(0);
            if (follower != null && leader != null && periodic.containsKey(leader)) {
                follower.after.add(periodic.get(leader));
                kept.add(leader);
                source.assumed(1, "A task that follows another has its deadline counted from the first one's release.");
            }
        }
        for (Xml task : root.all("tasks", "task")) {
            if (!task.get("followed_by").isEmpty() && !kept.contains(task)) {
                source.unresolved(
                        task.line,
                        "Task " + Foreign.quote(task.get("name"))
                                + " activates another task; that precedence, and the jobs that it adds, are left out.");
            }
        }
    }

    private static BigDecimal cycles(Xml element, String attribute) throws ImportException {
        return element.number(attribute).orElse(BigDecimal.ZERO);
    }

    private static Optional<BigDecimal> positive(Xml element, String attribute) throws ImportException {
        return element.number(attribute).filter(value -> value.signum() > 0);
    }
}
