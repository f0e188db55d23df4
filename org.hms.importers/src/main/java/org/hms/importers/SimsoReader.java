package org.hms.importers;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Reads a SimSo configuration. Its times are milliseconds at speed 1, and its overheads cycles. */
final class SimsoReader {
    private static final BigDecimal DEFAULT_CYCLES_PER_MS = BigDecimal.valueOf(1_000_000);
    private static final int NANOSECOND_SCALE = 6;

    private final Xml root;
    private final Source source;
    private final SystemDraft system;
    private BigDecimal topSpeed = BigDecimal.ONE;

    private SimsoReader(Xml root) {
        this.root = root;
        source = root.source;
        system = new SystemDraft(source, source.stem());
    }

    static SystemDraft read(Xml root, boolean needsPlatform) throws ImportException {
        SimsoReader reader = new SimsoReader(root);
        BigDecimal cyclesPerMs = positive(root, "cycles_per_ms").orElse(DEFAULT_CYCLES_PER_MS);
        if (needsPlatform) {
            reader.readProcessors(cyclesPerMs);
        }
        for (Xml task : root.all("tasks", "task")) {
            reader.readTask(task);
        }
        if (reader.system.isEmpty()) {
            throw root.source.nothingLeft("The configuration has no task to import.");
        }
        if (!needsPlatform) {
            root.source.omitted(1, "SimSo's processors are left out: the tasks run on your platform.");
        }
        reader.readOverheads(cyclesPerMs);
        return reader.system;
    }

    private void readProcessors(BigDecimal cyclesPerMs) throws ImportException {
        NavigableMap<BigDecimal, Integer> cores = new TreeMap<>(Comparator.reverseOrder());
        for (Xml processor : root.all("processors", "processor")) {
            cores.merge(positive(processor, "speed").orElse(BigDecimal.ONE), 1, Integer::sum);
        }
        if (cores.isEmpty()) {
            system.addPlaceholder(1);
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

    private void readOverheads(BigDecimal cyclesPerMs) throws ImportException {
        BigDecimal cycles = BigDecimal.ZERO;
        for (Xml processor : root.all("processors", "processor")) {
            BigDecimal save = processor.number("cs_overhead").orElse(BigDecimal.ZERO);
            cycles = cycles.max(save.add(processor.number("cl_overhead").orElse(BigDecimal.ZERO)));
        }
        if (cycles.signum() > 0) {
            system.dispatch = Unit.MS
                    .of(cycles.divide(cyclesPerMs, NANOSECOND_SCALE, RoundingMode.UP))
                    .in(Unit.US);
            source.assumed(1, "The dispatch time is the longest context save plus context load.");
        }
        for (Xml scheduler : root.all("sched")) {
            source.omitted(scheduler.line, "SimSo's scheduler and its overheads are left out: a table replaces it.");
        }
    }

    private void readTask(Xml task) throws ImportException {
        String name = task.get("name");
        String label = "Task " + Foreign.quote(name);
        Optional<BigDecimal> wcet = positive(task, "WCET");
        if (wcet.isEmpty()) {
            source.omitted(task.line, label + " is left out: its WCET is 0. Set it in the file.");
            return;
        }
        int scale = Math.max(NANOSECOND_SCALE, wcet.get().scale());
        String work = "wcet " + Unit.MS.of(wcet.get().divide(topSpeed, scale, RoundingMode.UP));
        Optional<Quantity> deadline = positive(task, "deadline").map(Unit.MS::of);
        if (!task.get("followed_by").isEmpty()) {
            source.omitted(task.line, label + " activates another task; that precedence is left out.");
        }
        if (positive(task, "preemption_cost").isPresent()) {
            source.omitted(task.line, "Preemption costs of single tasks are left out. See 'dispatch'.");
        }
        String type = task.get("task_type");
        if (type.equals("Periodic") || (type.isEmpty() && !task.get("periodic").equals("no"))) {
            BigDecimal period =
                    positive(task, "period").orElseThrow(() -> task.error(label + " has no period. Set one."));
            List<String> properties = new ArrayList<>(List.of(work, "period " + Unit.MS.of(period)));
            deadline.ifPresent(value -> properties.add("deadline " + value));
            positive(task, "activationDate").ifPresent(v -> properties.add("offset " + Unit.MS.of(v)));
            system.add("task", name, properties);
            return;
        }
        String dates = task.get("list_activation_dates");
        if (!type.equals("Sporadic") || dates.isEmpty() || deadline.isEmpty()) {
            source.omitted(
                    task.line, label + " is left out: it is not periodic, and lacks activation dates or a deadline.");
            return;
        }
        for (String date : dates.split("[,;\\s]+", -1)) {
            BigDecimal arrival = Quantity.number(date)
                    .filter(value -> value.signum() >= 0)
                    .orElseThrow(() -> task.error(Foreign.quote(date) + " is no activation date. Correct it."));
            system.add("job", name, List.of(work, "arrival " + Unit.MS.of(arrival), "deadline " + deadline.get()));
        }
        source.assumed(
                task.line,
                label + " is sporadic: it becomes one job for each activation date, and its period, which"
                        + " SimSo does not use, is left out. For any arrivals, write 'sporadic' with a 'gap'.");
    }

    private static Optional<BigDecimal> positive(Xml element, String attribute) throws ImportException {
        return element.number(attribute).filter(value -> value.signum() > 0);
    }
}
