package org.hms.importers.sysfs;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;

/**
 * A copy of a running board's {@code /sys/devices/system/cpu} and of debugfs's {@code energy_model}. A folder and a tar
 * file are first turned into the third form, the {@code path:value} lines that {@code grep -r .} prints. Only the ends
 * of the paths matter, so the copy may have been made from any folder.
 */
final class Sysfs {
    /** Windows cannot have the colon of "ps:600000" in a name, and copies put something else there. */
    static final Pattern PATH = Pattern.compile("(?:^|/)(?:"
            + "(?<policy>policy\\d{1,4}|cpu\\d{1,4}/cpufreq)/(?<setting>\\w+|stats/time_in_state)"
            + "|(?:cpu|pd)(?<domain>\\d{1,4})/(?:(?<kind>[pc]s)\\D(?<state>\\d{1,12})/(?<figure>\\w+)|(?<about>cpus|flags|units))"
            + "|cpu(?<cpu>\\d{1,4})/(?<property>cpu_capacity|online|of_node/compatible|topology/thread_siblings_list|cpuidle/state\\d{1,2}/\\w+)"
            + "|(?<release>osrelease))$");

    private static final Pattern LINE = Pattern.compile("(.{1,400}?)(?<!/[pc]s):(.*)");
    private static final Pattern MORE_NUMBERS = Pattern.compile("[>\\s]*+(\\d[\\d\\s]*+)");
    static final int LONGEST_VALUE = 4096;

    /** One file's text, with its lines joined by line feeds. */
    record Value(Source source, int line, String name, String text) {
        long number() throws ImportException {
            List<Long> numbers = numbers();
            if (numbers.size() != 1) {
                throw wrong("a whole number");
            }
            return numbers.get(0);
        }

        List<Long> numbers() throws ImportException {
            if (!text.matches("[\\d\\s]*") || text.matches("(?s).*\\d{13}.*")) {
                throw wrong("whole numbers");
            }
            return Arrays.stream(text.split("\\s+", -1))
                    .filter(word -> !word.isEmpty())
                    .map(Long::valueOf)
                    .toList();
        }

        /** A list such as "0-3,6" or "0 1". */
        SortedSet<Integer> cpus() throws ImportException {
            SortedSet<Integer> cpus = new TreeSet<>();
            for (String part : text.split("[,\\s]+", -1)) {
                if (!part.matches("\\d{1,4}(-\\d{1,4})?")) {
                    throw wrong("a list of CPUs");
                }
                String[] ends = part.split("-", -1);
                IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                        .forEach(cpus::add);
            }
            if (cpus.isEmpty()) {
                throw wrong("a list of CPUs");
            }
            return cpus;
        }

        ImportException wrong(String expected) {
            return source.error(
                    line,
                    name + " is " + Foreign.quote(text) + ", but should be " + expected + ". Collect the files again.");
        }
    }

    /** Each folder's files by name. A policy is under the number in its name, which is its first CPU's. */
    final NavigableMap<Integer, Map<String, Value>> policies = new TreeMap<>();

    final NavigableMap<Integer, Map<String, Value>> cpus = new TreeMap<>();

    /** The energy model's domains. A state's files are under names such as "600000/power". */
    final NavigableMap<Integer, Map<String, Value>> domains = new TreeMap<>();

    /** Whether the states' folders have the name that they had up to Linux 5.8. */
    boolean hasOldStates;

    String release = "";

    Sysfs(List<Source> sources) throws ImportException {
        for (Source source : sources) {
            Set<String> seen = new HashSet<>();
            if (CpufreqInfo.matches(source.text().lines().map(String::strip).toList())) {
                source.assumed(
                        1,
                        "This listing rounds its frequencies to three digits. For exact ones, import what examples/boards/collect.sh prints.");
            }
            List<String> lines = lines(source);
            for (int i = 0; i < lines.size(); i++) {
                Matcher line = LINE.matcher(unwrapped(lines, i));
                Matcher path = line.matches() ? PATH.matcher(line.group(1).replace('\\', '/')) : null;
                if (path != null && path.find() && !line.group(2).isBlank()) {
                    put(
                            path,
                            new Value(
                                    source,
                                    i + 1,
                                    Foreign.quote(path.group()),
                                    line.group(2).strip()),
                            seen.add(line.group(1)));
                }
            }
        }
    }

    private void put(Matcher path, Value value, boolean isFirstLine) throws ImportException {
        if (path.group("release") != null) {
            release = value.text();
            return;
        }
        hasOldStates |= "cs".equals(path.group("kind"));
        String folder = Stream.of("policy", "domain", "cpu")
                .map(path::group)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        String name = path.group("state") != null
                ? path.group("state") + "/" + path.group("figure")
                : Stream.of("setting", "about", "property")
                        .map(path::group)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElseThrow();
        Map<String, Value> files = (path.group("policy") != null
                        ? policies
                        : path.group("cpu") != null ? cpus : domains)
                .computeIfAbsent(Integer.valueOf(folder.replaceAll("\\D", "")), key -> new TreeMap<>());
        Value earlier = files.get(name);
        if (earlier == null) {
            files.put(name, value);
        } else if (!isFirstLine && name.startsWith("stats/") && earlier.text().length() < LONGEST_VALUE) {
            files.put(
                    name,
                    new Value(earlier.source(), earlier.line(), earlier.name(), earlier.text() + "\n" + value.text()));
        } else if (name.matches(".*(related_cpus|available_frequencies|/power|cpu_capacity)")
                && !earlier.text().equals(value.text())) {
            throw value.source()
                    .error(
                            value.line(),
                            value.name() + " is given twice, with different values. Import one board at a time.");
        }
    }

    private static List<String> lines(Source source) {
        List<String> lines = source.text()
                .replaceAll("[\\uFEFF\\x00\\u00A0]", " ")
                .lines()
                .map(String::strip)
                .toList();
        return CpufreqInfo.matches(lines) ? CpufreqInfo.asSysfs(lines) : lines;
    }

    /** A line with the rest of its numbers, if mail or a terminal has wrapped it. */
    private static String unwrapped(List<String> lines, int index) {
        StringBuilder line = new StringBuilder(lines.get(index));
        boolean isList = lines.get(index).matches(".*(_frequencies|_cpus):[\\d ]*");
        for (int next = index + 1; isList && next < lines.size(); next++) {
            Matcher more = MORE_NUMBERS.matcher(lines.get(next));
            if (!more.matches()) {
                break;
            }
            line.append(' ').append(more.group(1));
        }
        return line.toString();
    }

    /** Whether a file is grep's output for these folders, or that of a tool that prints them. */
    static boolean matches(Source source) {
        return lines(source).stream().anyMatch(text -> {
            Matcher line = LINE.matcher(text.strip());
            return line.matches()
                    && line.group(1).contains("/")
                    && PATH.matcher(line.group(1)).find();
        });
    }
}
