package org.hms.dsl.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.scoping.References;
import org.hms.dsl.syntax.HmsResource;

/** A whole file, short of scheduling: each declaration, and the names that it shares with other files. */
public final class FileCheck {
    private final HmsResource file;
    private final List<IEObjectDescription> elsewhere;
    private final List<Finding> findings = new ArrayList<>();

    private FileCheck(HmsResource file, List<IEObjectDescription> elsewhere) {
        this.file = file;
        this.elsewhere = elsewhere;
    }

    /** What is wrong with a file, given the platforms and systems that the other files declare. */
    public static List<Finding> of(HmsResource file, List<IEObjectDescription> elsewhere) {
        FileCheck check = new FileCheck(file, elsewhere);
        check.run();
        return check.findings;
    }

    /** Whether another file has a system of this name, whose outputs would be the same files. */
    public static boolean hasNamesake(SystemDecl system, List<IEObjectDescription> elsewhere) {
        return !filesDeclaring(system.eClass(), system.getName(), elsewhere).isEmpty();
    }

    private void run() {
        List<PlatformDecl> platforms = EcoreUtil2.typeSelect(file.declarations(), PlatformDecl.class);
        List<SystemDecl> systems = EcoreUtil2.typeSelect(file.declarations(), SystemDecl.class);
        NameCheck.distinct(platforms, PlatformDecl::getName, "platform", "This file", findings);
        NameCheck.distinct(systems, SystemDecl::getName, "system", "This file", findings);
        file.declarations().forEach(declaration -> findings.addAll(Sanity.withAdvice(declaration)));

        for (SystemDecl system : systems) {
            if (HmsResource.isDamaged(system)) {
                continue;
            }
            checkNamesakes(system, systems);
            PlatformDecl platform = system.getPlatform();
            if (!References.isResolved(platform)) {
                unresolved(system, platforms);
            } else if (platform.eResource() != file && Sanity.lowered(platform).isEmpty()) {
                findings.add(Finding.error(
                        Codes.BROKEN_PLATFORM,
                        Region.of(system, HmsPackage.Literals.SYSTEM_DECL__PLATFORM),
                        "System " + Words.clip(system.getName())
                                + " cannot be checked, because its platform has errors.",
                        "Mend them in " + fileName(platform.eResource().getURI()) + "."));
            }
        }
    }

    private void checkNamesakes(SystemDecl system, List<SystemDecl> systems) {
        List<String> files = filesDeclaring(system.eClass(), system.getName(), elsewhere);
        if (!files.isEmpty()) {
            findings.add(Finding.error(
                    Codes.DUPLICATE_NAME,
                    Region.ofName(system),
                    "There is also a system named " + Words.clip(system.getName()) + " in " + Words.and(files) + ".",
                    "Rename one of them: a system's name is that of its output files."));
        }
        String name = system.getName();
        Stream.concat(
                        systems.stream().map(SystemDecl::getName),
                        elsewhere.stream()
                                .filter(each -> each.getEClass() == system.eClass())
                                .map(each -> each.getName().toString()))
                .filter(other -> name.equalsIgnoreCase(other) && !name.equals(other))
                .findFirst()
                .ifPresent(other -> findings.add(Finding.warning(
                        Codes.SIMILAR_NAME,
                        Region.ofName(system),
                        "Systems " + Words.clip(name) + " and " + Words.clip(other) + " differ only in case.",
                        "Rename one of them: on Windows and macOS their outputs would be the same files.")));
    }

    private void unresolved(SystemDecl system, List<PlatformDecl> own) {
        String name = References.text(system, HmsPackage.Literals.SYSTEM_DECL__PLATFORM);
        Region region = Region.of(system, HmsPackage.Literals.SYSTEM_DECL__PLATFORM);
        List<String> files = filesDeclaring(HmsPackage.Literals.PLATFORM_DECL, name, elsewhere);
        if (files.size() > 1) {
            findings.add(Finding.error(
                    Codes.AMBIGUOUS_PLATFORM,
                    region,
                    "There are " + files.size() + " platforms named " + Words.clip(name) + ", in " + Words.and(files)
                            + ".",
                    "Rename one of them, or leave its file out."));
            return;
        }
        List<String> known = Stream.concat(
                        own.stream().map(PlatformDecl::getName).filter(Objects::nonNull),
                        elsewhere.stream()
                                .filter(each -> each.getEClass() == HmsPackage.Literals.PLATFORM_DECL)
                                .map(each -> each.getName().toString()))
                .distinct()
                .toList();
        String advice = "Declare it, or give the file that does"
                + (known.isEmpty()
                        ? "."
                        : ", or choose "
                                + Words.or(known.stream().map(Words::clip).toList()) + ".");
        findings.add(Finding.error(
                        Codes.UNKNOWN_PLATFORM, region, "There is no platform named " + Words.clip(name) + ".", advice)
                .suggesting(name, known));
    }

    private static List<String> filesDeclaring(EClass kind, String name, List<IEObjectDescription> elsewhere) {
        List<URI> files = elsewhere.stream()
                .filter(each ->
                        each.getEClass() == kind && each.getName().toString().equals(name))
                .map(IEObjectDescription::getEObjectURI)
                .toList();
        boolean alike = files.stream().map(FileCheck::fileName).distinct().count() < files.size();
        return files.stream()
                .map(file -> alike && file.segmentCount() > 1
                        ? fileName(file.trimSegments(1)) + "/" + fileName(file)
                        : fileName(file))
                .toList();
    }

    private static String fileName(URI uri) {
        return URI.decode(uri.lastSegment());
    }
}
