package org.hms.importers.draft;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.Limits;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Names;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.jspecify.annotations.Nullable;

/** A system as a reader fills it in, with the clusters that its own file describes. */
public final class SystemDraft {
    private static final int MOST_PLACEHOLDER_CORES = 64;

    public final Source source;
    public final String suggestedName;
    public final List<ClusterDraft> clusters = new ArrayList<>();
    public final List<TaskDraft> tasks = new ArrayList<>();

    public @Nullable Quantity dispatch;

    public @Nullable Quantity migration;

    private boolean hasPlaceholder;
    private final Names names = new Names();
    private final Names chainNames = new Names();
    private final List<String> chains = new ArrayList<>();

    public SystemDraft(Source source, String suggestedName) {
        this.source = source;
        this.suggestedName = suggestedName;
    }

    /**
     * Adds a task.
     *
     *
     * @param foreignName the name in the file, kept in a comment if it has to change
     * @param work a time, or cycles
     */
    public TaskDraft add(String foreignName, int line, Quantity work, Timing timing) throws ImportException {
        if (tasks.size() >= Limits.TASKS) {
            throw source.error(1, "The file has over 10,000 tasks, which is the limit. Split it.");
        }
        String name = names.claim(foreignName.isBlank() ? "t" + (tasks.size() + 1) : foreignName, "t");
        tasks.add(new TaskDraft(name, foreignName, line, work, timing));
        return tasks.get(tasks.size() - 1);
    }

    /** The bounds are as the language writes them. */
    public void addChain(String foreignName, List<TaskDraft> steps, List<String> bounds) {
        chains.add("chain " + chainNames.claim(foreignName, "chain") + " "
                + steps.stream().map(task -> task.name).collect(Collectors.joining(" -> ")) + " "
                + String.join(" ", bounds));
    }

    /** Gives a file that has only tasks something to run on, with cores for its load and for every CPU that it names. */
    public void addPlaceholder() throws ImportException {
        hasPlaceholder = true;
        // The placeholder's one level does a cycle in a nanosecond.
        double load = tasks.stream()
                .mapToDouble(task -> task.work.base().doubleValue()
                        * (task.work.unit() == Unit.CYCLES ? 1e-9 : 1)
                        * task.timing.rate())
                .sum();
        int named = tasks.stream()
                .mapToInt(task -> task.cpus.isEmpty() ? 0 : task.cpus.last() + 1)
                .max()
                .orElse(0);
        int cores = (int) Math.min(MOST_PLACEHOLDER_CORES, Math.max(1, Math.ceil(load)));
        clusters.add(ClusterDraft.placeholder(
                "cpu",
                tasks.stream().anyMatch(task -> task.cpus.isEmpty()) ? Math.max(cores, named) : Math.max(1, named),
                Unit.MHZ.of(1000)));
        source.assumed(
                1,
                "The file has no platform, so a placeholder stands in. Name your own with --platform, or"
                        + " import a board or a power table along with the tasks.");
    }

    public boolean isEmpty() {
        return tasks.isEmpty();
    }

    /** The platform's clusters are empty if it is in another file. */
    void write(StringBuilder out, List<ClusterDraft> onClusters) throws ImportException {

        Names resourceNames = new Names();
        Map<String, String> resources = new LinkedHashMap<>();
        StringBuilder lines = new StringBuilder();
        ClusterDraft.number(onClusters);
        for (TaskDraft task : tasks) {
            dropWhatCannotBeProven(task);
        }
        passOnDelays();
        Quantity frequency = hasPlaceholder ? null : timesHoldAt(onClusters);
        for (TaskDraft task : tasks) {
            List<String> words = new ArrayList<>(List.of(task.head(frequency)));
            words.addAll(task.properties);
            words.add(placement(task, onClusters));
            words.add(task.nonpreemptive ? "nonpreemptive" : "");
            words.add(task.startJitter == null ? "" : "start jitter " + task.startJitter);
            task.resources.forEach(resource ->
                    words.add("uses " + resources.computeIfAbsent(resource, key -> resourceNames.claim(key, "lock"))));
            task.after.forEach(
                    other -> words.add("after " + other.name + (task.waits == null ? "" : " waits " + task.waits)));
            words.removeIf(String::isEmpty);
            lines.append(String.join(" ", words)).append(task.comment()).append('\n');
        }
        String settings = (dispatch == null ? "" : "dispatch " + dispatch + "\n")
                + (migration == null ? "" : "migration " + migration + "\n")
                + resources.values().stream().map(r -> "resource " + r + "\n").collect(Collectors.joining());
        out.append(settings).append(settings.isEmpty() ? "" : "\n").append(lines);
        out.append(chains.isEmpty() ? "" : "\n" + String.join("\n", chains) + "\n");
    }

    /** Where the platform is known, a time gets the frequency of its fastest core, and so survives changes to the levels. */
    private @Nullable Quantity timesHoldAt(List<ClusterDraft> onClusters) throws ImportException {
        if (onClusters.isEmpty()) {
            return null;
        }
        Quantity frequency = ClusterDraft.fullSpeed(onClusters);
        if (clusters.isEmpty()
                && tasks.stream().anyMatch(task -> task.frequency == null && task.work.unit() != Unit.CYCLES)) {
            source.assumed(
                    1,
                    "Execution times are taken to hold on the fastest core at " + frequency
                            + ". If they were measured at another frequency, correct each 'at'.");
        }
        return frequency;
    }

    /** A job waits for the latest job that is released by its own release, so it is put off as far as that one was. */
    private void passOnDelays() throws ImportException {
        Map<TaskDraft, List<TaskDraft>> followers = new HashMap<>();
        tasks.forEach(task -> task.after.forEach(other ->
                followers.computeIfAbsent(other, key -> new ArrayList<>()).add(task)));
        Deque<TaskDraft> open = new ArrayDeque<>(tasks.stream()
                .sorted(Comparator.comparing(
                                (TaskDraft task) -> task.timing.delay().base())
                        .reversed())
                .toList());
        while (!open.isEmpty()) {
            TaskDraft first = open.pop();
            for (TaskDraft second : followers.getOrDefault(first, List.of())) {
                Quantity more = first.timing.delay().minus(second.timing.delay());
                Optional<Timing> later = second.timing.withJitter(Timing.ZERO, more);
                if (later.isEmpty()) {
                    source.unresolved(
                            second.line,
                            "Task " + Foreign.quote(second.name) + " is due before the latest release of "
                                    + Foreign.quote(first.name) + ", for which it waits.");
                } else if (more.isPositive()) {
                    second.timing = later.get();
                    open.push(second);
                }
            }
        }
    }

    private void dropWhatCannotBeProven(TaskDraft task) throws ImportException {
        List<String> dropped = new ArrayList<>();
        for (TaskDraft other : task.after) {
            if (task.isSporadic() || other.isSporadic()) {
                dropped.add("after " + other.name);
            }
        }
        task.after.removeIf(other -> task.isSporadic() || other.isSporadic());
        if (task.isSporadic()) {
            task.resources.forEach(resource -> dropped.add("uses " + resource));
            task.resources.clear();
            // No task preempts an interrupt, nor does another of the same priority.
            dropped.addAll(task.nonpreemptive && !task.isInterrupt() ? List.of("nonpreemptive") : List.of());
            task.nonpreemptive = false;
        }
        if (!task.isPeriodic() && task.startJitter != null) {
            dropped.addAll(task.isSporadic() ? List.of("start jitter " + task.startJitter) : List.of());
            task.startJitter = null;
        }
        if (!dropped.isEmpty()) {
            source.unresolved(
                    task.line,
                    "Of task " + Foreign.quote(task.name) + ", " + Foreign.quote(dropped)
                            + " is left out: a table can keep that only for tasks that are periodic.");
        }
    }

    private String placement(TaskDraft task, List<ClusterDraft> onClusters) throws ImportException {
        if (task.cpus.isEmpty() && (!task.isInterrupt() || onClusters.isEmpty() || !task.properties.isEmpty())) {
            return "";
        }
        if (onClusters.isEmpty()) {
            if (task.cpus.size() > 1) {
                source.unresolved(
                        task.line,
                        "The CPUs of task " + Foreign.quote(task.name) + " are left out: the platform is in another"
                                + " file. Import the board along with the tasks, or add 'only on'.");
            }
            return task.cpus.size() > 1 ? "" : "core " + task.cpus.first();
        }
        Set<Integer> present = new TreeSet<>();
        onClusters.forEach(cluster -> present.addAll(cluster.cpus));
        int count = present.size();
        present.retainAll(task.cpus.isEmpty() ? present : task.cpus);
        if (present.isEmpty()) {
            throw source.error(
                    task.line,
                    "Task " + Foreign.quote(task.name) + " is on CPU " + task.cpus.first() + ", which is not among the"
                            + " platform's " + Words.count(count, "CPU") + ", counted from 0. Correct its number.");
        }
        if (task.isInterrupt() && count == 1) {
            return "";
        }
        Placement placement =
                task.isInterrupt() ? Placement.oneCore(present, onClusters) : Placement.of(present, onClusters);
        placement.warnIfNarrowed(source, task.line, task.name);
        return placement.toString();
    }
}
