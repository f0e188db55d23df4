package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.inject.Injector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.generator.GeneratorContext;
import org.eclipse.xtext.generator.IGenerator2;
import org.eclipse.xtext.generator.JavaIoFileSystemAccess;
import org.eclipse.xtext.resource.IResourceDescription;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.eclipse.xtext.util.CancelIndicator;
import org.eclipse.xtext.validation.CheckMode;
import org.eclipse.xtext.validation.IResourceValidator;
import org.eclipse.xtext.validation.Issue;
import org.hms.dsl.HmsStandaloneSetup;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Fix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The language as Xtext's own builders see it, through the injector, agrees with a workspace. */
class XtextBindingsTest {
    private static final Injector INJECTOR = new HmsStandaloneSetup().createInjectorAndDoEMFRegistration();
    private static final String SYSTEM = "system S on P { task a wcet 1 ms period 5 ms only on big }";

    static Stream<List<String>> files() {
        return Stream.of(
                List.of(Models.EVERYTHING),
                List.of(Models.APPLICATION),
                List.of(Models.REUSE),
                List.of(Models.MODES),
                List.of(Models.MODES.replace("mode Resting", "mode Rest")),
                List.of("system D extends S { task b wcet T rate T }", SYSTEM, Models.PLATFORM + "const T = 1 ms"),
                List.of(Models.APPLICATION.replace("task fuse", "task fusion").replace("resource bus", "resource dma")),
                List.of(SYSTEM.replace("only on big", "draws 1 mW on big core 3"), Models.PLATFORM),
                List.of(SYSTEM, Models.PLATFORM),
                List.of(SYSTEM, Models.PLATFORM, Models.PLATFORM),
                List.of(SYSTEM + Models.PLATFORM, SYSTEM),
                List.of(SYSTEM.replace("big", "bigg"), Models.PLATFORM),
                List.of(SYSTEM, Models.PLATFORM.replace("50 mW", "50 MW")),
                List.of(SYSTEM.replace("only on", "only"), "platform {"));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("files")
    void reportsTheSameFindings(List<String> texts) throws IOException {
        Workspace workspace = new Workspace();
        IntStream.range(0, texts.size()).forEach(i -> workspace.add(i + ".hms", texts.get(i)));
        List<String> issues = new ArrayList<>();
        for (Resource resource : load(texts)) {
            for (Issue issue : validate(resource, CheckMode.FAST_ONLY)) {
                issues.add(issue.getLineNumber() + ":" + issue.getColumn() + issue.getCode() + issue.getMessage()
                        + Fix.decode(issue.getData()));
            }
        }
        assertEquals(
                workspace.sanity().stream()
                        .map(d -> d.line() + ":" + d.column() + d.finding().code()
                                + d.finding().fullMessage() + d.finding().fixes())
                        .sorted()
                        .toList(),
                issues.stream().sorted().toList());
    }

    @Test
    void decidesFeasibilityAsANormalCheck() throws IOException {
        Resource resource =
                load(List.of(SYSTEM.replace("1 ms", "6 ms"), Models.PLATFORM)).get(0);
        assertEquals(List.of(), validate(resource, CheckMode.FAST_ONLY));
        assertEquals(
                List.of("infeasible"),
                validate(resource, CheckMode.ALL).stream().map(Issue::getCode).toList());
    }

    @Test
    void anEditAffectsTheFilesThatReachItThroughOthers() throws IOException {
        IResourceDescription.Manager manager = INJECTOR.getInstance(IResourceDescription.Manager.class);
        List<Resource> before = load(List.of(Models.PLATFORM, SYSTEM, "system T extends S { }"));
        IResourceDescription extending = manager.getResourceDescription(before.get(2));
        for (String cores : List.of("cores 3", "cores  2")) {
            Resource after =
                    load(List.of(Models.PLATFORM.replace("cores 2", cores))).get(0);
            IResourceDescription.Delta delta = manager.createDelta(
                    manager.getResourceDescription(before.get(0)), manager.getResourceDescription(after));
            assertEquals(cores.endsWith("3"), manager.isAffected(delta, extending));
        }
    }

    @Test
    void theGeneratorKeepsTheEarlierTablesOfModes(@TempDir Path folder) throws IOException {
        generate(Models.MODES, folder, "tested");
        System.setProperty("hms.from", folder.resolve("tested").toString());
        try {
            generate(Models.MODES, folder, "same");
            generate(Models.MODES.replace("wcet 2 ms", "wcet 2.04 ms"), folder, "longer");
        } finally {
            System.clearProperty("hms.from");
        }
        for (String name : List.of("Wearable.modes.json", "Active.schedule.json", "Resting.schedule.json")) {
            assertEquals(
                    Files.readString(folder.resolve("tested/" + name)),
                    Files.readString(folder.resolve("same/" + name)));
        }
        assertTrue(Files.readString(folder.resolve("longer/Active.html")).contains("What moved"));
    }

    private static void generate(String text, Path folder, String outputs) throws IOException {
        Path model = Files.writeString(folder.resolve("band.hms"), text);
        JavaIoFileSystemAccess files = INJECTOR.getInstance(JavaIoFileSystemAccess.class);
        files.setOutputPath(folder.resolve(outputs).toString());
        Resource resource =
                INJECTOR.getInstance(XtextResourceSet.class).getResource(URI.createFileURI(model.toString()), true);
        INJECTOR.getInstance(IGenerator2.class).doGenerate(resource, files, new GeneratorContext());
    }

    private static List<Resource> load(List<String> texts) throws IOException {
        XtextResourceSet resources = INJECTOR.getInstance(XtextResourceSet.class);
        for (int i = 0; i < texts.size(); i++) {
            resources
                    .createResource(URI.createURI("memory:/" + i + ".hms"))
                    .load(new ByteArrayInputStream(texts.get(i).getBytes(StandardCharsets.UTF_16)), Map.of());
        }
        return List.copyOf(resources.getResources());
    }

    private static List<Issue> validate(Resource resource, CheckMode mode) {
        return INJECTOR.getInstance(IResourceValidator.class).validate(resource, mode, CancelIndicator.NullImpl);
    }
}
