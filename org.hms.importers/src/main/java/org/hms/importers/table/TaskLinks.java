package org.hms.importers.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.dsl.syntax.Limits;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.draft.TaskDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Names;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit.Dimension;
import org.hms.importers.table.Table.Row;

/** Reads the columns of a task table that tie a task to others, to resources or to cores. */
final class TaskLinks {
    private static final Pattern CPUS = Pattern.compile("(?i)(?:cpu|core|p|c)?[ _]?(\\d{1,4})(?:-(\\d{1,4}))?");

    private static final Pattern YES = Pattern.compile("(?i)y(es)?|true|1|x|✓");
    private static final Pattern NO = Pattern.compile("(?i)no?|false|0");

    private final Table table;
    private final Set<String> leftOut = new HashSet<>();
    private final List<ClusterDraft> board;
    private final Map<Row, TaskDraft> tasks = new LinkedHashMap<>();
    private final Map<String, Set<TaskDraft>> named = new HashMap<>();

    /** The board's clusters are empty if it is not among the files. */
    TaskLinks(Table table, List<ClusterDraft> board) {
        this.table = table;
        this.board = board;
        ClusterDraft.number(board);
    }

    void add(Row row, TaskDraft task) throws ImportException {
        tasks.put(row, task);
        for (Role role : List.of(Role.NAME, Role.ID)) {
            named.computeIfAbsent(folded(table.text(row, role)), key -> new HashSet<>())
                    .add(task);
        }
        readCores(row, task);
        task.startJitter = table.quantity(row, Role.JITTER, Dimension.TIME).orElse(null);
        task.waits = table.quantity(row, Role.WAITS, Dimension.TIME)
                .filter(Quantity::isPositive)
                .orElse(null);
        if (task.waits != null && table.text(row, Role.AFTER).isEmpty()) {
            table.source.unresolved(
                    row.line(),
                    "The wait of " + Foreign.quote(task.name) + " is left out: the task comes after no other.");
        }
        task.nonpreemptive = says(row, task, Role.PREEMPTIBLE, NO) || says(row, task, Role.NONPREEMPTIVE, YES);
        for (String resource : table.text(row, Role.RESOURCES).split("[,;|&+/\\s\\[\\]{}'\"]+", -1)) {
            if (!resource.isEmpty() && !resource.matches("(?i)no|false")) {
                task.resources.add(folded(resource));
                table.source.assumed(
                        table.headerLine, "A task that uses a resource is taken to hold it for its whole job.");
            }
        }
    }

    /** Notes a row that gives no task, though others may name it. */
    void leaveOut(Row row) {
        leftOut.add(folded(table.text(row, Role.NAME)));
        leftOut.add(folded(table.text(row, Role.ID)));
    }

    /** Whether a cell gives an answer. One that is neither yes nor no counts as giving it, which is the stricter reading. */
    private boolean says(Row row, TaskDraft task, Role role, Pattern answer) throws ImportException {
        String cell = whole(table.text(row, role));
        if (!cell.isEmpty() && !YES.matcher(cell).matches() && !NO.matcher(cell).matches()) {
            table.source.assumed(
                    row.line(),
                    Foreign.quote(cell) + " is neither yes nor no, so " + Foreign.quote(task.name)
                            + " is never preempted.");
            return true;
        }
        return answer.matcher(cell).matches();
    }

    private void readCores(Row row, TaskDraft task) throws ImportException {
        String cell = whole(table.text(row, Role.CORE));
        if (cell.matches("(?i)|any|all|both|either|\\*|-1|auto|global")) {
            return;
        }
        String list = cell.replaceAll("[\\[\\]{}()]", "")
                .replaceAll("(?i)(cpu|core)\\s+", "")
                .strip();
        for (String word : list.split("[,;|&/\\s]+", -1)) {
            Matcher range = CPUS.matcher(word);
            Optional<ClusterDraft> cluster =
                    board.stream().filter(c -> c.name.equalsIgnoreCase(word)).findFirst();
            if (cluster.isPresent()) {
                task.cpus.addAll(cluster.get().cpus);
            } else if (range.matches()) {
                int first = Integer.parseInt(range.group(1));
                int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
                if (last < first || last >= Limits.CORES) {
                    throw table.wrong(row, Role.CORE, "is not a core's number, or a range such as 0-3. Correct it");
                }
                IntStream.rangeClosed(first, last).forEach(task.cpus::add);
                table.source.assumed(
                        table.headerLine, "Cores are taken to be numbered from 0, across the whole platform.");
            } else if (board.isEmpty() && table.namesAPlatform() && word.equals(list) && Names.isValid(word)) {
                task.properties.add("only on " + word);
            } else {
                table.source.unresolved(
                        row.line(),
                        "The core " + Foreign.quote(cell) + " of " + Foreign.quote(task.name)
                                + " is left out: it is neither a number nor a cluster of a platform that is given.");
            }
        }
    }

    /** Once all tasks are there. A predecessor is named by its name, or by its number in an ID column. */
    void link() throws ImportException {
        for (Map.Entry<Row, TaskDraft> entry : tasks.entrySet()) {
            String cell = table.text(entry.getKey(), Role.AFTER);
            for (String name : split(cell)) {
                Set<TaskDraft> found = named.getOrDefault(folded(name), Set.of());
                if (found.isEmpty() && leftOut.contains(folded(name))) {
                    table.source.unresolved(
                            entry.getKey().line(),
                            "Task " + Foreign.quote(entry.getValue().name) + " comes after " + Foreign.quote(name)
                                    + ", which is left out.");
                    continue;
                }
                if (found.size() != 1) {
                    throw table.wrong(
                            entry.getKey(),
                            Role.AFTER,
                            "names " + Foreign.quote(name) + ", and "
                                    + (found.isEmpty() ? "no task that is imported has" : "several tasks have")
                                    + " that name. Correct it");
                }
                order(entry.getKey(), found.iterator().next(), entry.getValue());
            }
        }
    }

    private void order(Row row, TaskDraft first, TaskDraft second) throws ImportException {
        second.after.add(first);
        if (first.isPeriodic()
                && second.isPeriodic()
                && second.timing.firstRelease().isLessThan(first.timing.firstRelease())) {
            table.source.unresolved(
                    row.line(),
                    "Task " + Foreign.quote(second.name) + " is released before " + Foreign.quote(first.name)
                            + ", so 'after' makes it wait for the job of the period before. If the same period is meant, raise its offset.");
        }
    }

    /** Names may hold the marks that separate them, so the longest that name a task are tried first. */
    private List<String> split(String cell) {
        List<String> names = List.of(cell);
        for (String separator : List.of("[\\[\\]{}'\"]|[,;|&+\\n]", "\\s+")) {
            names = names.stream()
                    .flatMap(name -> named.containsKey(folded(name)) || leftOut.contains(folded(name))
                            ? Stream.of(name)
                            : Arrays.stream(name.split(separator, -1)))
                    .map(String::strip)
                    .filter(name -> !name.isEmpty())
                    .toList();
        }
        return names;
    }

    /** Data frames write 2 as 2.0 in a column that has gaps. */
    private static String whole(String cell) {
        return cell.replaceFirst("^(-?\\d+)\\.0+$", "$1");
    }

    private static String folded(String name) {
        return Normalizer.normalize(whole(name.strip()), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
