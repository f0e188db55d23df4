package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.Draws;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.OnlyOn;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.Setting;
import org.hms.dsl.hms.Takes;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/** What a task says of its platform's clusters and cores. */
final class PlacementCheck {
    private final List<Member> members;
    private final String owner;
    private final PlatformDecl platform;
    private final List<Finding> findings;

    PlacementCheck(TaskDecl task, String owner, PlatformDecl platform, List<Finding> findings) {
        this.members = task.getMembers();
        this.owner = owner;
        this.platform = platform;
        this.findings = findings;
    }

    void check() {
        ClusterDecl bound = null;
        List<OnlyOn> limits = Values.all(members, OnlyOn.class);
        for (OnlyOn only : limits) {
            if (ReferenceCheck.isKnown(only, findings)) {
                bound = only.getCluster();
            }
        }
        for (Takes takes : Values.all(members, Takes.class)) {
            if (ReferenceCheck.isKnown(takes, findings)) {
                checkUsed(takes, "time", takes.getCluster(), bound);
            }
        }
        for (Draws draws : Values.all(members, Draws.class)) {
            if (ReferenceCheck.isKnown(draws, findings)) {
                checkUsed(draws, "power", draws.getCluster(), bound);
                checkPower(draws);
            }
        }
        Setting core = Values.setting(members, Property.CORE).orElse(null);
        if (core != null && Values.of(core.getValue()).isPresent()) {
            if (bound != null || platform.getClusters().size() == 1) {
                checkCore(
                        core.getValue(),
                        bound != null ? bound : platform.getClusters().get(0));
            } else if (limits.isEmpty() && !platform.getClusters().isEmpty()) {
                findings.add(coreWithoutCluster(core));
            }
        }
    }

    private void checkUsed(Member member, String noun, ClusterDecl cluster, @Nullable ClusterDecl bound) {
        if (bound != null && cluster != bound) {
            findings.add(Finding.warning(
                            Codes.UNUSED_TAKES,
                            Region.ofKeyword(member),
                            owner + " runs only on " + bound.getName() + ", so its " + noun + " on " + cluster.getName()
                                    + " has no effect.",
                            "Remove it, or remove 'only on'.")
                    .with(Fix.remove(
                            "Remove '" + Keyword.of(member).orElseThrow().phrase() + "'", Edits.removal(member))));
        }
    }

    private void checkPower(Draws draws) {
        Rational power = Values.of(draws.getPower()).orElse(null);
        Platform lowered = Sanity.lowered(platform).orElse(null);
        if (power == null || lowered == null) {
            return;
        }
        Cluster cluster = lowered.cluster(draws.getCluster().getName()).orElseThrow();
        Region region = Region.of(draws.getPower());
        if (power.isLessThan(cluster.idlePower())) {
            findings.add(LevelCheck.underIdle(owner, Values.text(draws.getPower()), cluster.idlePower(), region));
        } else if (lowered.power(cluster, cluster.topFrequency())
                <= cluster.idlePower().toDouble()) {
            findings.add(Finding.error(
                    Codes.BAD_VALUE,
                    region,
                    "At its top frequency, cluster " + cluster.name()
                            + " draws no more than its idle power, so 'draws' has nothing to scale.",
                    "Give the cluster's busy power, or remove 'draws'."));
        }
    }

    private void checkCore(Quantity number, ClusterDecl cluster) {
        Rational core = Values.of(number).orElseThrow();
        Rational cores = Values.of(cluster.getMembers(), Property.CORES).orElse(null);
        if (cores != null && !core.isLessThan(cores)) {
            String last = cores.minus(Rational.ONE).toString();
            findings.add(Finding.error(
                            Codes.UNKNOWN_CORE,
                            Region.of(number),
                            Block.CLUSTER.subject(cluster.getName()) + " has no core " + Words.clip(core.toString())
                                    + ".",
                            "Cores count from 0, so its last is " + last + ".")
                    .with(Fix.change(Region.of(number), last)));
        }
    }

    private Finding coreWithoutCluster(Setting core) {
        Finding finding = Finding.error(
                Codes.UNKNOWN_CORE,
                Region.of(core),
                owner + " names a core, but not the cluster that it is in.",
                "Add 'only on' and the cluster's name.");
        Rational number = Values.of(core.getValue()).orElseThrow();
        for (ClusterDecl cluster : platform.getClusters()) {
            if (Values.of(cluster.getMembers(), Property.CORES)
                    .filter(number::isLessThan)
                    .isPresent()) {
                String only = "only on " + cluster.getName();
                finding = finding.with(new Fix(
                        "Add " + Words.quote(only), new Region(Region.of(core).offset(), 0), only + " "));
            }
        }
        return finding;
    }
}
