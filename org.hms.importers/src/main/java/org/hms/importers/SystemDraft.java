package org.hms.importers;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.Limits;
import org.jspecify.annotations.Nullable;

/** A system as a reader fills it in, with the clusters that its own file describes. */
final class SystemDraft {
    private static final int MOST_PLACEHOLDER_CORES = 64;

    final Source source;
    final String suggestedName;
    final List<ClusterDraft> clusters = new ArrayList<>();
    final List<TaskDraft> tasks = new ArrayList<>();

    @Nullable
    Quantity dispatch;

    @Nullable
    Quantity migration;

    private final Names names = new Names();
    private final Names chainNames = new Names();
    private final List<String> chains = new ArrayList<>();

    SystemDraft(Source source, String suggestedName) {
        this.source = source;
        this.suggestedName = suggestedName;
    }

    /**
     * Adds a task.
     *
     * @param keyword {@code task}, {@code sporadic} or {@code job}
     * @param foreignName the name in the file, kept in a comment if it has to change
     * @param properties its work and timing, as the language writes them
     */
    TaskDraft add(String keyword, String foreignName, int line, List<String> properties) throws ImportException {
        if (tasks.size() >= Limits.TASKS) {
            throw source.error(1, "The file has over 10,000 tasks, which is the limit. Split it.");
        }
        String name = names.claim(foreignName.isBlank() ? "t" + (tasks.size() + 1) : foreignName, "t");
        tasks.add(new TaskDraft(keyword, name, foreignName, line, properties));
        return tasks.get(tasks.size() - 1);
    }

    /** The bounds are as the language writes them. */
    void addChain(String foreignName, List<TaskDraft> steps, List<String> bounds) {
        chains.add("chain " + chainNames.claim(foreignName, "chain") + " "
                + steps.stream().map(task -> task.name).collect(Collectors.joining(" -> ")) + " "
                + String.join(" ", bounds));
    }

    /** Gives a file that has only tasks something to run on, with cores for its load and for every CPU that it names. */
    void addPlaceholder(double load) throws ImportException {
        int named = tasks.stream()
                .mapToInt(task -> task.cpus.isEmpty() ? 0 : task.cpus.last() + 1)
                .max()
                .orElse(0);
        int cores = (int) Math.min(MOST_PLACEHOLDER_CORES, Math.max(1, Math.ceil(load)));
        clusters.add(ClusterDraft.placeholder("cpu", Math.max(cores, named), Unit.MHZ.of(1000)));
        source.assumed(
                1,
                "The file has no platform, so a placeholder stands in. Name your own with --platform, or"
                        + " import a board or a power table along with the tasks.");
    }

    boolean isEmpty() {
        return tasks.isEmpty();
    }

    /** The platform's clusters are empty if it is in another file. */
    void write(StringBuilder out, String name, String platform, List<ClusterDraft> onClusters) throws ImportException {
        out.append("system ").append(name).append(" on ").append(platform).append(" {\n");
        Names resourceNames = new Names();
        Map<String, String> resources = new LinkedHashMap<>();
        StringBuilder lines = new StringBuilder();
        ClusterDraft.number(onClusters);
        for (TaskDraft task : tasks) {
            dropWhatCannotBeProven(task);
            List<String> words = new ArrayList<>(List.of(task.keyword, task.name));
            words.addAll(task.properties);
            words.add(placement(task, onClusters));
            words.add(task.nonpreemptive ? "nonpreemptive" : "");
            words.add(task.startJitter == null ? "" : "start jitter " + task.startJitter);
            task.resources.forEach(resource ->
                    words.add("uses " + resources.computeIfAbsent(resource, key -> resourceNames.claim(key, "lock"))));
            task.after.forEach(other -> words.add("after " + other.name));
            words.removeIf(String::isEmpty);
            lines.append(String.join(" ", words)).append(task.comment()).append('\n');
        }
        String settings = (dispatch == null ? "" : "dispatch " + dispatch + "\n")
                + (migration == null ? "" : "migration " + migration + "\n")
                + resources.values().stream().map(r -> "resource " + r + "\n").collect(Collectors.joining());
        out.append(settings).append(settings.isEmpty() ? "" : "\n").append(lines);
        out.append(chains.isEmpty() ? "" : "\n" + String.join("\n", chains) + "\n")
                .append("}\n\n");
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
            dropped.addAll(task.nonpreemptive ? List.of("nonpreemptive") : List.of());
            task.nonpreemptive = false;
        }
        if (!task.isPeriodic() && task.startJitter != null) {
            dropped.add("start jitter " + task.startJitter);
            task.startJitter = null;
        }
        if (!dropped.isEmpty()) {
            source.omitted(
                    task.line,
                    "Of task " + Foreign.quote(task.name) + ", " + Foreign.quote(dropped)
                            + " is left out: a table can keep that only for tasks that are periodic.");
        }
    }

    private String placement(TaskDraft task, List<ClusterDraft> onClusters) throws ImportException {
        if (task.cpus.isEmpty()) {
            return "";
        }
        if (onClusters.isEmpty()) {
            if (task.cpus.size() > 1) {
                source.omitted(
                        task.line,
                        "The CPUs of task " + Foreign.quote(task.name) + " are left out: the platform is in another"
                                + " file. Import the board along with the tasks, or add 'only on'.");
            }
            return task.cpus.size() > 1 ? "" : "core " + task.cpus.first();
        }
        Set<Integer> present = new TreeSet<>();
        onClusters.forEach(cluster -> present.addAll(cluster.cpus));
        int count = present.size();
        present.retainAll(task.cpus);
        if (present.isEmpty()) {
            throw source.error(
                    task.line,
                    "Task " + Foreign.quote(task.name) + " is on CPU " + task.cpus.first() + ", which is not among the"
                            + " platform's " + Words.count(count, "CPU") + ", counted from 0. Correct its number.");
        }
        Placement placement = Placement.of(present, onClusters);
        placement.warnIfNarrowed(source, task.line, task.name);
        return placement.toString();
    }
}
