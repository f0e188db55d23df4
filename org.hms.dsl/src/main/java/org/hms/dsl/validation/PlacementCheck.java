package org.hms.dsl.validation;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Value;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;

/** What a task says of its platform's clusters, cores and frequencies. */
final class PlacementCheck {
    private PlacementCheck() {}

    /** The lowered platform is empty if it has errors. */
    static void check(Entry task, Entry platform, Optional<Platform> lowered, Findings findings) {
        Optional<Entry> bound = task.first(Keyword.ONLY_ON).flatMap(Entry::target);
        task.all(Keyword.TAKES).forEach(takes -> checkUsed(task, takes, "time", bound, findings));
        for (Entry draws : task.all(Keyword.DRAWS)) {
            checkUsed(task, draws, "power", bound, findings);
            if (lowered.isPresent()
                    && draws.target().isPresent()
                    && draws.amount(0).isPresent()) {
                checkPower(task, draws, lowered.get(), findings);
            }
        }
        for (Keyword needs : List.of(Keyword.NEEDS, Keyword.NEEDS_EXACTLY)) {
            if (lowered.isPresent() && task.amount(needs).isPresent()) {
                checkFrequency(task, needs, bound, lowered.get(), findings);
            }
        }
        if (task.amount(Keyword.CORE).isPresent()) {
            Entry core = task.first(Keyword.CORE).orElseThrow();
            List<Entry> clusters = platform.all(Keyword.CLUSTER);
            if (bound.isPresent() || clusters.size() == 1) {
                checkCore(core, bound.orElseGet(() -> clusters.get(0)), findings);
            } else if (!task.has(Keyword.ONLY_ON) && !clusters.isEmpty()) {
                findings.add(coreWithoutCluster(task, core, clusters));
            }
        }
    }

    private static void checkUsed(Entry task, Entry member, String noun, Optional<Entry> bound, Findings findings) {
        if (bound.isPresent() && member.target().isPresent() && !member.target().equals(bound)) {
            findings.add(Finding.warning(
                            Codes.UNUSED_TAKES,
                            member.origin().keyword(),
                            task.subject() + " runs only on " + bound.get().name() + ", so its " + noun + " on "
                                    + member.target().get().name() + " has no effect.",
                            "Remove it, or remove 'only on'.")
                    .with(member.origin().removal("Remove '" + member.keyword().phrase() + "'")));
        }
    }

    private static void checkPower(Entry task, Entry draws, Platform platform, Findings findings) {
        Value power = draws.values().get(0);
        Cluster cluster = platform.cluster(draws.target().orElseThrow().name()).orElseThrow();
        if (power.amount().orElseThrow().isLessThan(cluster.idlePower())) {
            findings.add(LevelCheck.underIdle(task.subject(), power.text(), cluster.idlePower(), power.region()));
        } else if (platform.power(cluster, cluster.topFrequency())
                <= cluster.idlePower().toDouble()) {
            findings.add(Finding.error(
                    Codes.BAD_VALUE,
                    power.region(),
                    "At its top frequency, cluster " + cluster.name()
                            + " draws no more than its idle power, so 'draws' has nothing to scale.",
                    "Give the cluster's busy power, or remove 'draws'."));
        }
    }

    private static void checkFrequency(
            Entry task, Keyword needs, Optional<Entry> bound, Platform platform, Findings findings) {
        Value value = task.value(needs).orElseThrow();
        Rational frequency = value.amount().orElseThrow();
        List<Cluster> clusters = platform.clusters().stream()
                .filter(cluster -> bound.isEmpty() || bound.get().name().equals(cluster.name()))
                .toList();
        if (clusters.stream()
                .noneMatch(cluster -> needs == Keyword.NEEDS
                        ? !cluster.topFrequency().isLessThan(frequency)
                        : cluster.offers(frequency))) {
            List<String> offered = clusters.stream()
                    .flatMap(cluster -> Stream.concat(
                            cluster.levels().stream().map(Level::frequency), Stream.of(cluster.topFrequency())))
                    .distinct()
                    .sorted(Comparator.reverseOrder())
                    .map(Unit.MEGAHERTZ::write)
                    .toList();
            findings.add(Finding.error(
                            Codes.BAD_VALUE,
                            value.region(),
                            task.subject() + " " + needs.phrase() + " " + value.text()
                                    + ", which no cluster that it may run on has.",
                            "Choose " + Words.or(offered) + ".")
                    .with(Fix.change(value.region(), offered.get(0))));
        }
    }

    private static void checkCore(Entry core, Entry cluster, Findings findings) {
        Rational number = core.amount(0).orElseThrow();
        Rational cores = cluster.amount(Keyword.CORES).orElse(null);
        if (cores != null && !number.isLessThan(cores)) {
            String last = cores.minus(Rational.ONE).toString();
            Region region = core.values().get(0).region();
            findings.add(Finding.error(
                            Codes.UNKNOWN_CORE,
                            region,
                            cluster.subject() + " has no core " + Words.clip(number.toString()) + ".",
                            "Cores count from 0, so its last is " + last + ".")
                    .with(Fix.change(region, last)));
        }
    }

    private static Finding coreWithoutCluster(Entry task, Entry core, List<Entry> clusters) {
        Region region = core.origin().whole();
        Finding finding = Finding.error(
                Codes.UNKNOWN_CORE,
                region,
                task.subject() + " names a core, but not the cluster that it is in.",
                "Add 'only on' and the cluster's name.");
        for (Entry cluster : clusters) {
            if (cluster.amount(Keyword.CORES)
                    .filter(core.amount(0).orElseThrow()::isLessThan)
                    .isPresent()) {
                String only = "only on " + cluster.name();
                finding = finding.with(new Fix("Add " + Words.quote(only), new Region(region.offset(), 0), only + " "));
            }
        }
        return finding;
    }
}
