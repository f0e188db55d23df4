package org.hms.dsl.ide;

import java.util.List;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Finding;

/** What is known of one version of a file. */
public record Verdict(
        String file,
        String text,
        Stage stage,
        List<Finding> findings,
        List<SystemStatus> systems,
        List<ModesStatus> modes) {
    /** How far the check has come. */
    public enum Stage {
        /** Feasibility is still open. */
        READ,
        /** It is known which systems overload their cores. */
        SCREENED,
        /** What is quick to prove of each system is known. */
        CHECKED,
        /** So are its headroom, and whether a search finds a table. */
        MEASURED,
        /** Every system that fits, and is not too large, has been solved. */
        SOLVED
    }

    public Verdict {
        findings = List.copyOf(findings);
        systems = List.copyOf(systems);
        modes = List.copyOf(modes);
    }

    /** Every line that an editor shows above the text. */
    public Stream<SystemStatus.Line> lines() {
        return Stream.concat(
                systems.stream().flatMap(system -> system.lines().stream()),
                modes.stream().flatMap(block -> block.lines().stream()));
    }

    /** Whether a later step of the check may still find a table. */
    public boolean isPending() {
        return systems.stream().anyMatch(SystemStatus::isPending)
                || modes.stream().anyMatch(ModesStatus::isPending);
    }
}
