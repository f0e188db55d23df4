package org.hms.importers;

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
import org.hms.importers.Table.Row;
import org.hms.importers.Unit.Dimension;

/** Reads the columns of a task table that tie a task to others or to cores. */
final class TaskLinks {
    private static final Pattern CPUS = Pattern.compile("(?i)(?:cpu|core|p|c)?[ _]?(\\d{1,4})(?:-(\\d{1,4}))?");

    private final Table table;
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
        Optional<Quantity> jitter = table.quantity(row, Role.JITTER, Dimension.TIME);
        task.startJitter = jitter.orElse(null);
        if (jitter.isPresent() && !table.heading(Role.JITTER).matches("(?is).*(start|allow|max|limit).*")) {
            table.source.assumed(
                    table.headerLine,
                    "Column " + Foreign.quote(table.heading(Role.JITTER))
                            + " is taken for how much a task's starts may vary."
                            + " If it says how late its releases come, call it 'Release jitter'.");
        }
    }

    private void readCores(Row row, TaskDraft task) throws ImportException {
        String cell = whole(table.text(row, Role.CORE));
        if (cell.matches("(?i)|any|all|\\*|-1|auto|global")) {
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
                table.source.omitted(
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
                if (found.size() != 1) {
                    throw table.wrong(
                            entry.getKey(),
                            Role.AFTER,
                            "names " + Foreign.quote(name) + ", and "
                                    + (found.isEmpty() ? "no task that is imported has" : "several tasks have")
                                    + " that name. Correct it");
                }
                entry.getValue().after.addAll(found);
            }
        }
    }

    /** Names may hold the marks that separate them, so the longest that name a task are tried first. */
    private List<String> split(String cell) {
        List<String> names = List.of(cell);
        for (String separator : List.of("[\\[\\]{}'\"]|[,;|&+\\n]", "\\s+")) {
            names = names.stream()
                    .flatMap(name -> named.containsKey(folded(name))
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
