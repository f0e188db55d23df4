package org.hms.dsl.validation;

import java.util.List;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.resolved.Resolver;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;

/** Names that refer to nothing. */
final class ReferenceCheck {
    /** Looking for the nearest of thousands of names takes time, which is spent on the first findings only. */
    private static final int MOST_ADVISED = 100;

    private ReferenceCheck() {}

    /** Clusters and devices are not blamed for a platform that is lost. */
    static void checkSystem(Entry system, Findings findings) {
        boolean hasPlatform =
                system.target().filter(platform -> !platform.isDamaged()).isPresent();
        system.members().stream()
                .filter(member -> !member.isGarbled() && member.keyword() != Keyword.WITHOUT)
                .flatMap(Entry::withDescendants)
                .flatMap(entry -> entry.references().stream())
                .filter(reference -> reference.target().isEmpty() && (hasPlatform || !isOfPlatform(reference)))
                .forEachOrdered(reference -> findings.add(
                        unknownIn(system, reference, findings.list().size() < MOST_ADVISED)));
        for (Entry without : system.all(Keyword.WITHOUT)) {
            Reference name = without.references().get(0);
            if (system.base().isEmpty()) {
                findings.add(Finding.error(
                                Codes.MISPLACED_PROPERTY,
                                without.origin().keyword(),
                                system.subject() + " cannot have 'without', since it extends no other.",
                                "Remove the member itself.")
                        .with(without.origin().removal("Remove 'without'")));
            } else if (name.target().isEmpty()) {
                findings.add(unknown(
                        system.base().flatMap(Reference::target).orElseThrow(),
                        name,
                        findings.list().size() < MOST_ADVISED ? Resolver.removable(system) : List.of()));
            }
        }
    }

    static void checkPlatform(Entry platform, Findings findings) {
        for (Entry device : platform.all(Keyword.DEVICE)) {
            for (Entry forbids : device.members()) {
                Reference state = forbids.references().get(0);
                Reference cluster = forbids.references().get(1);
                Entry owner = cluster.target().orElse(null);
                if (owner == null) {
                    findings.add(unknown(platform, cluster, platform.all(Keyword.CLUSTER)));
                } else if (state.target().isEmpty()) {
                    findings.add(unknown(owner, state, owner.all(Block.SLEEP)));
                }
            }
        }
    }

    private static boolean isOfPlatform(Reference reference) {
        return reference.kind() == Block.CLUSTER || reference.kind() == Block.DEVICE;
    }

    private static Finding unknownIn(Entry system, Reference reference, boolean advise) {
        if (reference.origin().isInherited()) {
            Entry owner = isOfPlatform(reference) ? system.target().orElseThrow() : system;
            return Finding.error(
                    codeOf(reference.kind()),
                    reference.region(),
                    owner.subject() + " has no " + reference.kind().noun() + " named " + Words.clip(reference.name())
                            + ", which is needed by what comes from "
                            + Words.clip(reference.origin().writtenIn()) + ".",
                    "Give the member that names it other properties here, or leave it out with 'without'.");
        }
        Finding finding = unknown(
                isOfPlatform(reference) ? system.target().orElseThrow() : system,
                reference,
                advise ? Resolver.candidates(system, reference.kind()) : List.of());
        return reference.kind() == Block.RESOURCE && advise
                ? finding.with(system.origin().addition("resource " + reference.name()))
                : finding;
    }

    private static Finding unknown(Entry owner, Reference reference, List<Entry> candidates) {
        Block kind = reference.kind();
        String name = reference.name();
        List<String> names = candidates.stream()
                .map(candidate -> Words.clip(candidate.name()))
                .toList();
        return Finding.error(
                        codeOf(kind),
                        reference.region(),
                        owner.subject() + " has no " + kind.noun() + " named " + Words.clip(name) + ".",
                        names.isEmpty() ? "Check the name, or declare it." : "Choose " + Words.or(names) + ".")
                .suggesting(name, names);
    }

    private static String codeOf(Block kind) {
        return switch (kind) {
            case CLUSTER -> Codes.UNKNOWN_CLUSTER;
            case DEVICE -> Codes.UNKNOWN_DEVICE;
            case SLEEP -> Codes.UNKNOWN_SLEEP;
            case RESOURCE -> Codes.UNKNOWN_RESOURCE;
            default -> Codes.UNKNOWN_TASK;
        };
    }
}
