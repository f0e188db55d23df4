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

/** Names in a system that refer to nothing. */
final class ReferenceCheck {
    /** Looking for the nearest of thousands of names takes time, which is spent on the first findings only. */
    private static final int MOST_ADVISED = 100;

    private ReferenceCheck() {}

    /** Clusters are not blamed for a platform that is lost. */
    static void check(Entry system, Findings findings) {
        boolean hasClusters =
                system.target().filter(platform -> !platform.isDamaged()).isPresent();
        system.members().stream()
                .filter(member -> !member.isGarbled())
                .flatMap(Entry::withDescendants)
                .flatMap(entry -> entry.references().stream())
                .filter(reference -> reference.target().isEmpty() && (hasClusters || reference.kind() != Block.CLUSTER))
                .forEachOrdered(reference ->
                        findings.add(unknown(system, reference, findings.list().size() < MOST_ADVISED)));
    }

    private static Finding unknown(Entry system, Reference reference, boolean advise) {
        Block kind = reference.kind();
        String name = reference.name();
        List<String> names = advise
                ? Resolver.candidates(system, kind).stream()
                        .map(candidate -> Words.clip(candidate.name()))
                        .toList()
                : List.of();
        Entry owner = kind == Block.CLUSTER ? system.target().orElseThrow() : system;
        String code =
                switch (kind) {
                    case CLUSTER -> Codes.UNKNOWN_CLUSTER;
                    case RESOURCE -> Codes.UNKNOWN_RESOURCE;
                    default -> Codes.UNKNOWN_TASK;
                };
        Finding finding = Finding.error(
                        code,
                        reference.region(),
                        owner.subject() + " has no " + kind.noun() + " named " + Words.clip(name) + ".",
                        names.isEmpty() ? "Check the name, or declare it." : "Choose " + Words.or(names) + ".")
                .suggesting(name, names);
        return kind == Block.RESOURCE && advise ? finding.with(system.origin().addition("resource " + name)) : finding;
    }
}
