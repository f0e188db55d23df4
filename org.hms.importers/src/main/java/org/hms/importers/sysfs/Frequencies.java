package org.hms.importers.sysfs;

import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.sysfs.Sysfs.Value;

/** Finds the frequencies, in kilohertz, that the CPUs of one cpufreq policy can hold. */
final class Frequencies {
    private static final long MEGAHERTZ = 1000;

    /** Those that the driver lists, with whether each can be held. */
    final NavigableMap<Long, Boolean> offered = new TreeMap<>();

    private final Source source;
    private final String cpu;
    private final Function<String, Optional<Value>> policy;

    /** The policy gives its files by name. */
    Frequencies(Source source, int cpu, Function<String, Optional<Value>> policy) {
        this.source = source;
        this.cpu = "CPU " + cpu;
        this.policy = policy;
    }

    /** Intel's driver for hybrid chips numbers its energy model's states in place of giving their frequencies. */
    void dropDummies(Set<Long> modelled) throws ImportException {
        if (modelled.removeIf(frequency -> frequency < MEGAHERTZ)) {
            source.harmless(1, "The energy model of " + cpu + " is left out: its frequencies are dummies.");
        }
    }

    /** The driver's list, or else the energy model's, those that were counted, or the two ends. */
    NavigableSet<Long> usable(Set<Long> modelled) throws ImportException {
        NavigableSet<Long> frequencies = new TreeSet<>(numbers("scaling_available_frequencies"));
        boolean listed = !frequencies.isEmpty();
        frequencies.addAll(listed ? Set.of() : modelled);
        List<Long> times = frequencies.isEmpty() ? numbers("stats/time_in_state") : List.of();
        for (int i = 0; i < times.size(); i += 2) {
            frequencies.add(times.get(i));
        }
        frequencies.remove(0L);
        if (frequencies.isEmpty()) {
            addEnds(frequencies);
        } else {
            dropTurbo(frequencies);
        }
        if (!frequencies.isEmpty()) {
            checkLimits(frequencies.last());
        }
        return frequencies;
    }

    private void addEnds(Set<Long> frequencies) throws ImportException {
        List<Long> base = numbers("base_frequency");
        List<Long> highest = base.isEmpty() ? numbers("cpuinfo_max_freq") : base;
        if (highest.isEmpty()) {
            return;
        }
        frequencies.addAll(highest);
        frequencies.addAll(numbers("cpuinfo_min_freq"));
        frequencies.remove(0L);
        source.assumed(1, "The driver lists no frequencies, so only the lowest and the highest are levels.");
        if (base.isEmpty()) {
            source.unresolved(
                    1,
                    "The highest frequency of " + cpu
                            + " may be a turbo frequency, which cannot be held. If it is, lower that level to the base frequency.");
        }
    }

    /** ACPI lists the whole turbo range as one frequency, 1 MHz above the base. */
    private void dropTurbo(NavigableSet<Long> frequencies) throws ImportException {
        Set<Long> boost = new HashSet<>(numbers("scaling_boost_frequencies"));
        if (frequencies.contains(frequencies.last() - MEGAHERTZ)) {
            boost.add(frequencies.last());
        }
        frequencies.forEach(frequency -> offered.put(frequency, true));
        boost.forEach(frequency -> offered.put(frequency, false));
        frequencies.removeAll(boost);
        if (!boost.isEmpty()) {
            source.harmless(
                    1,
                    "The boost frequencies of " + cpu
                            + " are left out: they cannot be held. Measure execution times with boost off.");
        }
        for (long highest : numbers("cpuinfo_max_freq")) {
            if (highest > offered.lastKey() && boost.isEmpty()) {
                source.assumed(
                        1,
                        "The frequencies of " + cpu + " end at " + text(offered.lastKey())
                                + ", but its cpuinfo_max_freq is " + text(highest)
                                + ". The rest is taken to be turbo. If the list was cut off, collect it again.");
            }
        }
    }

    private void checkLimits(long top) throws ImportException {
        for (String file : List.of("cpuinfo_max_freq", "scaling_max_freq", "bios_limit")) {
            for (long limit : numbers(file)) {
                if (limit > 0 && limit < top) {
                    source.unresolved(
                            1,
                            cpu + " has a level of " + text(top) + ", but was limited to " + text(limit) + " by its "
                                    + file + ". Remove the levels above that, or lift the limit.");
                }
            }
        }
    }

    private static String text(long kilohertz) {
        return Unit.KHZ.of(kilohertz).in(Unit.MHZ).toString();
    }

    private List<Long> numbers(String file) throws ImportException {
        Optional<Value> value = policy.apply(file);
        return value.isPresent() ? value.get().numbers() : List.of();
    }
}
