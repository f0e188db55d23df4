package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.LevelDecl;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.RangeDecl;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Rational;

/** A platform and its clusters. */
final class PlatformCheck {
    private PlatformCheck() {}

    static void check(PlatformDecl platform, List<Finding> findings) {
        String owner = "Platform " + Words.clip(platform.getName());
        List<ClusterDecl> clusters = platform.getClusters();
        NameCheck.length(platform, platform.getName(), findings);
        NameCheck.asFileName(platform, findings);
        if (clusters.isEmpty()) {
            findings.add(Finding.error(
                    Codes.EMPTY,
                    Region.ofName(platform),
                    owner + " has no cluster.",
                    "For example: cluster cpu { cores 1 level 1 GHz 100 mW }"));
        }
        if (MemberCheck.withinLimit(platform, owner, clusters.size(), Limits.CLUSTERS, "cluster", findings)) {
            NameCheck.distinct(clusters, ClusterDecl::getName, "cluster", owner, findings);
            clusters.forEach(cluster -> check(cluster, findings));
            if (findings.stream().noneMatch(Finding::isError)) {
                RangeCheck.powerAboveIdle(platform, findings);
            }
        }
        UnresolvedCheck.check(platform.getUnresolved(), findings);
    }

    private static void check(ClusterDecl cluster, List<Finding> findings) {
        String owner = "Cluster " + Words.clip(cluster.getName());
        List<Member> members = cluster.getMembers();
        List<LevelDecl> levels = Values.all(members, LevelDecl.class);
        List<RangeDecl> ranges = Values.all(members, RangeDecl.class);
        NameCheck.length(cluster, cluster.getName(), findings);
        // A misspelt keyword after a sleep state is a stray in that state.
        int before = findings.size();
        StrayCheck.checkAll(cluster, findings);
        if (findings.size() > before
                || Sanity.hasEnough(findings)
                || !MemberCheck.withinLimit(cluster, owner, levels.size(), Limits.LEVELS, "level", findings)) {
            return;
        }
        MemberCheck.check(members, owner, findings);
        checkCores(cluster, owner, findings);
        if (levels.isEmpty() && ranges.isEmpty()) {
            findings.add(MemberCheck.missingProperty(cluster, owner, "a level or a range", "level 800 MHz 327 mW"));
        } else if (!levels.isEmpty() && !ranges.isEmpty()) {
            findings.add(Finding.error(
                            Codes.REPEATED_PROPERTY,
                            Region.ofKeyword(ranges.get(0)),
                            owner + " has both levels and a range.",
                            "Keep one or the other.")
                    .with(Fix.remove("Remove the range", Edits.removal(ranges.get(0)))));
        }
        LevelCheck.check(levels, Values.of(members, Property.IDLE).orElse(Rational.ZERO), findings);
        ranges.forEach(range -> RangeCheck.order(range, findings));
        SleepCheck.check(cluster, owner, findings);
    }

    private static void checkCores(ClusterDecl cluster, String owner, List<Finding> findings) {
        Setting cores = Values.setting(cluster.getMembers(), Property.CORES).orElse(null);
        if (cores == null) {
            findings.add(MemberCheck.missingProperty(cluster, owner, "its number of cores", "cores 4"));
        } else if (Values.of(cores.getValue()).orElse(Rational.ONE).isMoreThan(Rational.of(Limits.CORES))) {
            findings.add(Finding.error(
                    Codes.LIMIT,
                    Region.of(cores.getValue()),
                    owner + " has more than the limit of " + Words.count(Limits.CORES) + " cores.",
                    "Split it into several clusters."));
        }
    }
}
