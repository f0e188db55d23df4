package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.hms.scheduler.model.Rational;

/** A platform and its clusters. */
final class PlatformCheck {
    private PlatformCheck() {}

    static void check(Entry platform, Findings findings) {
        List<Entry> clusters = platform.all(Keyword.CLUSTER);
        if (clusters.isEmpty()) {
            findings.add(Finding.error(
                    Codes.EMPTY,
                    platform.origin().name(),
                    platform.subject() + " has no cluster.",
                    "For example: cluster cpu { cores 1 level 1 GHz 100 mW }"));
        }
        if (MemberCheck.withinLimit(platform, clusters, Limits.CLUSTERS, "cluster", findings)) {
            NameCheck.check(platform, clusters, "cluster", findings);
            clusters.forEach(cluster -> checkCluster(cluster, findings));
            NameCheck.check(platform, platform.all(Keyword.DEVICE), "device", findings);
            ReferenceCheck.checkPlatform(platform, findings);
            if (!findings.hasError()) {
                RangeCheck.powerAboveIdle(platform, findings);
            }
        }
        MemberCheck.check(platform, findings);
    }

    private static void checkCluster(Entry cluster, Findings findings) {
        List<Entry> levels = cluster.all(Keyword.LEVEL);
        // A misspelt keyword after a sleep state is a stray in that state.
        if (cluster.withDescendants().anyMatch(Entry::isGarbled)
                || !MemberCheck.withinLimit(cluster, levels, Limits.LEVELS, "level", findings)) {
            return;
        }
        MemberCheck.check(cluster, findings);
        MemberCheck.require(cluster, "its number of cores", findings, Keyword.CORES);
        MemberCheck.require(cluster, "a level or a range", findings, Keyword.LEVEL, Keyword.RANGE);
        if (cluster.amount(Keyword.CORES).orElse(Rational.ONE).isMoreThan(Rational.of(Limits.CORES))) {
            findings.add(Finding.error(
                    Codes.LIMIT,
                    cluster.value(Keyword.CORES).orElseThrow().region(),
                    cluster.subject() + " has more than the limit of " + Words.count(Limits.CORES) + " cores.",
                    "Split it into several clusters."));
        }
        cluster.first(Keyword.RANGE)
                .filter(range -> !levels.isEmpty())
                .ifPresent(range -> findings.add(Finding.error(
                                Codes.REPEATED_PROPERTY,
                                range.origin().keyword(),
                                cluster.subject() + " has both levels and a range.",
                                "Keep one or the other.")
                        .with(range.origin().removal("Remove the range"))));
        LevelCheck.check(levels, cluster.amount(Keyword.IDLE).orElse(Rational.ZERO), findings);
        cluster.all(Keyword.RANGE).forEach(range -> RangeCheck.order(range, findings));
        SleepCheck.check(cluster, findings);
    }
}
