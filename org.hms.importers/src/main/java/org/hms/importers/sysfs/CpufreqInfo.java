package org.hms.importers.sysfs;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.importers.input.Unit;

/** Turns what {@code cpufreq-info} and {@code cpupower frequency-info} print back into the files that they read. */
final class CpufreqInfo {
    private static final Pattern CPU = Pattern.compile("analyzing CPU (\\d{1,4}):");
    private static final Pattern VALUE = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?([kMG]Hz|[mun]s)");
    private static final String STEPS = "available frequency steps";

    private CpufreqInfo() {}

    static boolean matches(List<String> lines) {
        return lines.stream().anyMatch(CPU.asMatchPredicate());
    }

    /** Each line becomes one line, so that messages keep their places. */
    static List<String> asSysfs(List<String> lines) {
        List<String> files = new ArrayList<>();
        String policy = "policy0/";
        boolean inSteps = false;
        for (String line : lines) {
            Matcher cpu = CPU.matcher(line);
            policy = cpu.matches() ? "policy" + cpu.group(1) + "/" : policy;
            String[] parts = line.split(":", 2);
            inSteps = parts.length == 1 ? inSteps : parts[0].equals(STEPS);
            String file = parts.length == 1 ? "" : file(parts[0], parts[1].strip());
            files.add(!file.isEmpty() ? policy + file : inSteps ? String.join(" ", numbers(line)) : "");
        }
        return files;
    }

    private static String file(String label, String text) {
        List<String> numbers = numbers(text);
        String last = numbers.isEmpty() ? "" : numbers.get(numbers.size() - 1);
        return switch (label) {
            case "driver" -> "scaling_driver:" + text;
            case "CPUs which run at the same hardware frequency" ->
                text.matches("[\\d ]+") ? "related_cpus:" + text : "";
            // A driver that does not know it gives the largest number of 32 bits, which is printed as over four
            // seconds.
            case "maximum transition latency" -> last.length() > 9 ? "" : "cpuinfo_transition_latency:" + last;
            case "hardware limits" -> "cpuinfo_max_freq:" + last;
            case "current policy" -> "scaling_max_freq:" + last;
            case STEPS -> "scaling_available_frequencies:" + String.join(" ", numbers);
            default -> "";
        };
    }

    /** In kilohertz or nanoseconds. */
    private static List<String> numbers(String text) {
        return VALUE.matcher(text)
                .results()
                .map(value -> Unit.parse(value.group(2)).orElseThrow().of(new BigDecimal(value.group(1))))
                .map(value -> value.in(value.unit().dimension == Unit.Dimension.TIME ? Unit.NS : Unit.KHZ)
                        .value()
                        .toBigInteger()
                        .toString())
                .toList();
    }
}
