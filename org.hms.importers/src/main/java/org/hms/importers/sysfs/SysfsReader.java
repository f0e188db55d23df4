package org.hms.importers.sysfs;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.hms.dsl.diagnostics.Words;
import org.hms.importers.draft.Boards;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.draft.SleepDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Names;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.sysfs.Sysfs.Value;

/** Reads a board's clusters from what its kernel says of cpufreq, capacities, cpuidle and the energy model. */
public final class SysfsReader {
    private static final long UNKNOWN = 0xFFFF_FFFFL;

    /** What the kernel gives every CPU if nothing compares them. */
    private static final long DEFAULT_CAPACITY = 1024;

    private static final String COLLECT =
            " Run examples/boards/collect.sh on the board, as root, and import what it prints.";

    /** What the present governor does, counters, and what other files say better. Any other file is reported. */
    private static final Pattern HARMLESS = Pattern.compile(
            "affected_cpus|.*_cur_freq|scaling_min_freq|cpuinfo_avg_freq|scaling_(driver|governor"
                    + "|available_governors|setspeed)|energy_performance_.*|cpuinfo_m(in|ax)_freq|stats/.*|boost|base_frequency|freqdomain_cpus"
                    + "|\\d+/(frequency|cost|inefficient|performance)|cpuidle/.*/(desc|usage|time|above|below|rejected|default_status|power)");

    private final Source source;
    private final Options options;
    private final Sysfs sysfs;
    private final Set<Value> read = new HashSet<>();
    private final Set<Long> capacities = new HashSet<>();
    private final Names names = new Names();
    private final List<ClusterDraft> clusters = new ArrayList<>();

    private SysfsReader(List<Source> sources, Options options) throws ImportException {
        this.source = sources.get(0);
        this.options = options;
        sysfs = new Sysfs(sources);
    }

    public static boolean matches(Source source) {
        return Sysfs.matches(source);
    }

    /** Reads the clusters. Their levels need no powers if a power table is to replace them. */
    public static List<ClusterDraft> read(List<Source> sources, Options options, boolean needsPower)
            throws ImportException {
        SysfsReader reader = new SysfsReader(sources, options);
        reader.readClocks(needsPower);
        reader.finish();
        return reader.clusters;
    }

    private void readClocks(boolean needsPower) throws ImportException {
        SortedSet<Integer> firsts = new TreeSet<>(sysfs.policies.keySet());
        firsts.addAll(sysfs.domains.keySet());
        if (firsts.isEmpty()) {
            throw source.error(
                    1,
                    "The board shows neither cpufreq nor an energy model, so its frequencies are unknown. Import its device tree or a power table.");
        }
        Set<Integer> done = new HashSet<>();
        for (int first : firsts) {
            Map<String, Value> policy = sysfs.policies.getOrDefault(first, Map.of());
            if (done.contains(first)) {
                // The same policy, copied again through a link.
                read.addAll(policy.values());
                continue;
            }
            Map<String, Value> domain = domainOf(first);
            Optional<Value> members = get(policy, "related_cpus")
                    .or(() -> get(policy, "affected_cpus"))
                    .or(() -> get(domain, "cpus"));
            SortedSet<Integer> cpus = members.isPresent() ? members.get().cpus() : new TreeSet<>(Set.of(first));
            if (members.isEmpty() && options.list(ImportOption.CORES).isEmpty()) {
                source.assumed(
                        1,
                        "Nothing lists the CPUs that go with CPU " + first
                                + ", so it is taken to be alone. See --cores.");
            }
            done.addAll(cpus);
            NavigableMap<Long, Quantity> powers =
                    needsPower ? EnergyModel.powers(sysfs, domain, options) : new TreeMap<>();
            Frequencies frequencies = new Frequencies(source, first, name -> get(policy, name));
            frequencies.dropDummies(powers.keySet());
            addClock(cpus, policy, levels(first, frequencies.usable(powers.keySet()), powers, needsPower), frequencies);
        }
        for (int cpu : sysfs.cpus.keySet()) {
            if (!done.contains(cpu)) {
                read.addAll(filesOf(cpu).values());
                source.harmless(1, "CPU " + cpu + " is left out: it has no cpufreq policy. It may be offline.");
            }
        }
    }

    private Map<String, Value> domainOf(int cpu) throws ImportException {
        for (Map.Entry<Integer, Map<String, Value>> domain : sysfs.domains.entrySet()) {
            Optional<Value> cpus = get(domain.getValue(), "cpus");
            if (cpus.isPresent() ? cpus.get().cpus().contains(cpu) : domain.getKey() == cpu) {
                read.addAll(domain.getValue().entrySet().stream()
                        .filter(file -> file.getKey().matches("flags|units|.*/power"))
                        .map(Map.Entry::getValue)
                        .toList());
                return domain.getValue();
            }
        }
        return Map.of();
    }

    private List<ClusterDraft.Level> levels(
            int cpu, Set<Long> frequencies, Map<Long, Quantity> powers, boolean needsPower) throws ImportException {
        List<ClusterDraft.Level> levels = new ArrayList<>();
        for (long kilohertz : frequencies) {
            Quantity frequency = Unit.KHZ.of(kilohertz).in(Unit.MHZ);
            Quantity power = powers.get(kilohertz);
            if (power != null && power.isPositive()) {
                levels.add(new ClusterDraft.Level(frequency, power, null, false));
            } else if (!powers.isEmpty()) {
                source.harmless(
                        1, frequency + " of CPU " + cpu + " is left out: the energy model has no power for it.");
            } else if (needsPower && !options.estimatesPower()) {
                throw source.error(
                        1,
                        "No energy model gives the power of CPU " + cpu
                                + ". It is in debugfs, which only root can read and tar copies as empty files."
                                + COLLECT + " " + Boards.NO_POWER);
            } else {
                levels.add(new ClusterDraft.Level(frequency, Unit.MW.of(0), null, true));
            }
        }
        if (levels.isEmpty() && needsPower) {
            throw source.error(1, "Nothing gives a frequency of CPU " + cpu + " with its power." + COLLECT);
        }
        return levels;
    }

    /** The CPUs of one clock are a cluster for each capacity. Alike CPUs with a clock each are one cluster. */
    private void addClock(
            SortedSet<Integer> cpus,
            Map<String, Value> policy,
            List<ClusterDraft.Level> levels,
            Frequencies frequencies)
            throws ImportException {
        Map<Long, List<Integer>> byCapacity = new LinkedHashMap<>();
        for (int cpu : cpus) {
            Optional<Value> siblings = get(filesOf(cpu), "topology/thread_siblings_list");
            if (siblings.isPresent() && siblings.get().cpus().first() != cpu) {
                read.addAll(filesOf(cpu).values());
                source.harmless(
                        1, "CPU " + cpu + " is left out: it is a second thread of a core, and would slow the first.");
                continue;
            }
            if (number(filesOf(cpu), "online", 1) == 0) {
                source.assumed(1, "CPU " + cpu + " was offline, and is taken to be started later.");
            }
            long capacity = number(
                    filesOf(cpu),
                    "cpu_capacity",
                    byCapacity.keySet().stream().findFirst().orElse(0L));
            byCapacity.computeIfAbsent(capacity, key -> new ArrayList<>()).add(cpu);
        }
        capacities.addAll(byCapacity.keySet());
        ClusterDraft mate = null;
        for (Map.Entry<Long, List<Integer>> group : byCapacity.entrySet()) {
            List<Integer> members = group.getValue();
            ClusterDraft cluster = new ClusterDraft(names.claim(typeOf(members), "cpu"));
            cluster.cpus.addAll(members);
            cluster.cores = members.size();
            cluster.sharedClock = members.size() > 1;
            levels.forEach(cluster::add);
            frequencies.offered.forEach((kilohertz, held) ->
                    cluster.offered.put(Unit.KHZ.of(kilohertz).base(), held));
            // A capacity is that of the highest frequency, boosted or not.
            long top = number(
                    policy,
                    "cpuinfo_max_freq",
                    levels.isEmpty() ? 0 : cluster.levels.lastKey().longValue() / 1000);
            if (group.getKey() > 0 && top > 0) {
                cluster.performance =
                        BigDecimal.valueOf(group.getKey()).divide(BigDecimal.valueOf(top), MathContext.DECIMAL64);
            }
            long latency = number(policy, "cpuinfo_transition_latency", 0);
            cluster.switchTime = latency == 0 || latency == UNKNOWN
                    ? null
                    : Unit.NS.of(latency).in(Unit.US);
            addSleeps(cluster);
            ClusterDraft previous = clusters.isEmpty() ? null : clusters.get(clusters.size() - 1);
            if (byCapacity.size() == 1 && cluster.cores == 1 && previous != null && previous.takesAsOwnClock(cluster)) {
                previous.cpus.addAll(members);
                previous.cores++;
            } else {
                clusters.add(cluster);
            }
            if (mate != null) {
                Boards.shareClock(source, mate, cluster);
            }
            mate = cluster;
        }
    }

    private String typeOf(List<Integer> cpus) {
        List<String> types = cpus.stream()
                .flatMap(cpu -> get(filesOf(cpu), "of_node/compatible").stream())
                .map(type -> type.text().replaceFirst("^[^,]*,(cortex-)?", "").replaceFirst("\\s.*", ""))
                .toList();
        return types.isEmpty() ? "cpu" + cpus.get(0) : types.get(0);
    }

    /** A state's latency is the longest time to wake, even in mid-entry, so it covers the entry too. */
    private void addSleeps(ClusterDraft cluster) throws ImportException {
        List<List<SleepDraft>> lists = new ArrayList<>();
        for (int cpu : cluster.cpus) {
            Map<String, Value> files = filesOf(cpu);
            List<SleepDraft> own = new ArrayList<>();
            for (int index = 0; files.containsKey("cpuidle/state" + index + "/latency"); index++) {
                String state = "cpuidle/state" + index + "/";
                String name = get(files, state + "name").map(Value::text).orElse("state" + index);
                long latency = number(files, state + "latency", 0);
                boolean ofCluster = SleepDraft.namesACluster(name);
                SleepDraft sleep = SleepDraft.ofKernel(
                        ofCluster && cluster.cores > 1, name, 0, latency, number(files, state + "residency", 0));
                if (number(files, state + "disable", 0) != 0) {
                    source.harmless(1, "Sleep state " + Foreign.quote(name) + " is left out: it is disabled.");
                } else if (index > 0 || latency > 1) {
                    own.add(sleep);
                    if (sleep.ofCluster()) {
                        source.assumed(
                                1,
                                "A sleep state with 'cluster' in its name is taken to be that of the CPUs with one clock.");
                    }
                }
            }
            if (number(files, "online", 1) != 0) {
                lists.add(own);
            }
        }
        lists.forEach(cluster.partialSleeps::addAll);
        cluster.sleeps.addAll(lists.isEmpty() ? List.of() : lists.get(0));
        for (List<SleepDraft> own : lists) {
            if (cluster.sleeps.retainAll(own) || own.size() > cluster.sleeps.size()) {
                source.harmless(1, "Sleep states that only some cores of " + cluster.name + " have are left out.");
            }
        }
    }

    private void finish() throws ImportException {
        if (clusters.isEmpty()) {
            throw source.nothingLeft("The board has no CPU to import.");
        }
        List<String> cores = options.list(ImportOption.CORES);
        if (!cores.isEmpty() && cores.size() != clusters.size()) {
            throw source.error(
                    1,
                    "The board has " + Words.count(clusters.size(), "cluster") + ". Give --cores one number for each.");
        }
        for (int i = 0; i < cores.size(); i++) {
            ClusterDraft cluster = clusters.get(i);
            cluster.sharedClock |= cluster.cores == 1 && !cores.get(i).equals("1");
            cluster.cores = Integer.parseInt(cores.get(i));
        }
        if (capacities.equals(Set.of(DEFAULT_CAPACITY))
                || clusters.stream().anyMatch(cluster -> cluster.performance == null)) {
            clusters.forEach(cluster -> cluster.performance = null);
        }
        ClusterDraft.normalise(clusters, 4);
        source.assumed(
                1,
                clusters.stream().allMatch(cluster -> cluster.switchTime != null)
                        ? "The switch time is the one that the driver states. The Linux port's --calibrate measures it."
                        : "Where the driver states no latency, a frequency change is taken to be instant.");
        for (var folders : List.of(sysfs.policies, sysfs.cpus, sysfs.domains)) {
            for (Map<String, Value> files : folders.values()) {
                for (Map.Entry<String, Value> file : files.entrySet()) {
                    if (!read.contains(file.getValue())
                            && !HARMLESS.matcher(file.getKey()).matches()) {
                        source.leftOutKind(
                                Boards.mayLimitSpeed(file.getKey()),
                                1,
                                "File " + Foreign.quote(file.getKey().replaceFirst(".*/", ""))
                                        + " is left out: it is not read.");
                    }
                }
            }
        }
    }

    private Map<String, Value> filesOf(int cpu) {
        return sysfs.cpus.getOrDefault(cpu, Map.of());
    }

    private Optional<Value> get(Map<String, Value> files, String name) {
        Optional<Value> value = Optional.ofNullable(files.get(name));
        value.ifPresent(read::add);
        return value;
    }

    private long number(Map<String, Value> files, String name, long otherwise) throws ImportException {
        Optional<Value> value = get(files, name);
        return value.isPresent() ? value.get().number() : otherwise;
    }
}
