package org.hms.dsl.validation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Overrides;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.resolved.Resolver;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/**
 * The checks that need no scheduling, for files that are read together. A platform or system that passes them without an
 * error can be lowered. Each is checked once. One instance is for one thread at a time.
 */
public final class Sanity {
    private final Resolver resolver;
    private final Map<Entry, Checked<Platform>> platforms = new HashMap<>();
    private final Map<Entry, Checked<Specification>> systems = new HashMap<>();

    private final Map<Entry, Checked<Modes>> modes = new HashMap<>();

    /** The blocks that list each system, found on first need. */
    private @Nullable Map<Entry, Set<Entry>> owners;

    private record Checked<T>(List<Finding> findings, Optional<T> lowered) {}

    public Sanity(List<HmsResource> files, Overrides overrides) {
        resolver = new Resolver(files, overrides);
    }

    /** A file's platforms or systems, with errors or without. */
    public List<Entry> declarations(HmsResource file, Keyword kind) {
        return resolver.declarations(file, kind);
    }

    /** All that is wrong with a file, but for its syntax errors. */
    public List<Finding> findings(HmsResource file) {
        List<Finding> findings = new ArrayList<>();
        declarations(file, Keyword.CONST)
                .forEach(constant -> findings.addAll(start(constant).list()));
        declarations(file, Keyword.PLATFORM)
                .forEach(platform -> findings.addAll(checkPlatform(platform).findings()));
        declarations(file, Keyword.SYSTEM).forEach(system -> findings.addAll(shown(system)));
        declarations(file, Keyword.MODES)
                .forEach(block -> findings.addAll(checkModes(block).findings()));
        return findings;
    }

    /** The platform, unless it has an error. */
    public Optional<Platform> platform(Entry platform) {
        return checkPlatform(platform).lowered();
    }

    /** The system, unless it or its platform has an error. */
    public Optional<Specification> system(Entry system) {
        return checkSystem(system).lowered();
    }

    /** The modes, unless they or one of their systems have an error. */
    public Optional<Modes> modes(Entry block) {
        return checkModes(block).lowered();
    }

    /** The block of which a system is a mode, with errors or without. Such a system gets its table along with the others. */
    public Optional<Entry> modesOf(Entry system) {
        return ownersOf(system).stream().findFirst();
    }

    private Set<Entry> ownersOf(Entry system) {
        if (owners == null) {
            Map<Entry, Set<Entry>> found = new HashMap<>();
            for (HmsResource file : resolver.declared().files()) {
                for (Entry block : declarations(file, Keyword.MODES)) {
                    block.all(Keyword.MODE)
                            .forEach(mode -> mode.target()
                                    .ifPresent(listed -> found.computeIfAbsent(listed, key -> new LinkedHashSet<>())
                                            .add(block)));
                }
            }
            owners = found;
        }
        return owners.getOrDefault(system, Set.of());
    }

    private Checked<Modes> checkModes(Entry block) {
        return modes.computeIfAbsent(block, key -> {
            Findings findings = start(block);
            if (block.isDamaged()) {
                return new Checked<>(findings.list(), Optional.empty());
            }
            ModesCheck.check(block, resolver.declared(), findings);
            List<Entry> members = block.all(Keyword.MODE);
            List<Specification> lowered = new ArrayList<>();
            for (Entry mode : members) {
                mode.target().ifPresent(system -> {
                    ownersOf(system).stream()
                            .filter(other -> other != block)
                            .findFirst()
                            .ifPresent(other -> findings.add(ModesCheck.shared(mode, other)));
                    system(system)
                            .ifPresentOrElse(
                                    lowered::add,
                                    () -> DeclarationCheck.brokenSystem(
                                            block, mode.references().get(0), findings));
                });
            }
            boolean isWhole = !members.isEmpty() && lowered.size() == members.size();
            if (isWhole) {
                ModesCheck.compare(members, lowered, findings);
            }
            return new Checked<>(
                    findings.list(),
                    isWhole && isSound(block, findings)
                            ? Optional.of(Lowering.modes(block, lowered))
                            : Optional.empty());
        });
    }

    private Checked<Platform> checkPlatform(Entry platform) {
        return platforms.computeIfAbsent(platform, key -> {
            Findings findings = start(platform);
            if (!platform.isDamaged()) {
                PlatformCheck.check(platform, findings);
            }
            return new Checked<>(
                    findings.list(),
                    isSound(platform, findings) ? Optional.of(Lowering.platform(platform)) : Optional.empty());
        });
    }

    private Checked<Specification> checkSystem(Entry system) {
        Checked<Specification> checked = systems.get(system);
        if (checked == null) {
            Findings findings = start(system);
            Optional<Entry> brokenBase =
                    system.base().flatMap(Reference::target).filter(this::hasErrors);
            brokenBase.ifPresent(
                    base -> DeclarationCheck.brokenSystem(system, system.base().orElseThrow(), findings));
            Optional<Specification> lowered =
                    system.isDamaged() || brokenBase.isPresent() ? Optional.empty() : checkAndLower(system, findings);
            checked = new Checked<>(findings.list(), lowered);
            systems.put(system, checked);
        }
        return checked;
    }

    private Optional<Specification> checkAndLower(Entry system, Findings findings) {
        Optional<Platform> platform = system.target().flatMap(this::platform);
        DeclarationCheck.platformOf(system, platform.isPresent(), resolver.declared(), findings);
        SystemCheck.check(system, platform, findings);
        Optional<Specification> lowered =
                platform.filter(sound -> isSound(system, findings)).map(sound -> Lowering.system(system, sound));
        lowered.ifPresent(specification -> TimingCheck.check(system, specification.system(), findings));
        return lowered;
    }

    /** Whether a system or one that it extends has errors, whatever its platform has. */
    private boolean hasErrors(Entry system) {
        return system.isDamaged()
                || !resolver.declared().isUnique(system)
                || checkSystem(system).findings().stream().anyMatch(Finding::isError)
                || system.base()
                        .flatMap(Reference::target)
                        .filter(this::hasErrors)
                        .isPresent();
    }

    /** A warning stands once, in the system that first has it. No fix changes the name that inherited text stands at. */
    private List<Finding> shown(Entry system) {
        List<Finding> findings = checkSystem(system).findings();
        Reference base = system.base()
                .filter(reference -> reference.target().isPresent() && !system.isDamaged())
                .orElse(null);
        if (base == null) {
            return findings;
        }
        Set<String> known = checkSystem(base.target().orElseThrow()).findings().stream()
                .map(Finding::message)
                .collect(Collectors.toSet());
        return findings.stream()
                .filter(finding -> finding.isError() || !known.contains(finding.message()))
                .map(finding -> finding.withOnly(fix -> !fix.region().touches(base.region())))
                .toList();
    }

    private Findings start(Entry declaration) {
        Findings findings = new Findings();
        resolver.faults(declaration).forEach(findings::add);
        DeclarationCheck.name(declaration, resolver.declared(), findings);
        return findings;
    }

    /** Whether a declaration is whole, has no errors and is the only one of its name in its file. */
    private boolean isSound(Entry declaration, Findings findings) {
        return !declaration.isDamaged()
                && !findings.hasError()
                && resolver.declared().isUnique(declaration);
    }
}
