package org.hms.dsl.generator;

import com.google.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.core.runtime.OperationCanceledException;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.generator.AbstractGenerator;
import org.eclipse.xtext.generator.IFileSystemAccess2;
import org.eclipse.xtext.generator.IGeneratorContext;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Lines;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Overrides;
import org.hms.dsl.resolved.Reference;
import org.hms.dsl.scoping.HmsScopeProvider;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.validation.Feasibility;
import org.hms.dsl.validation.Sanity;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/**
 * The generator that Xtext's builders run, such as {@code xtext-maven-plugin}. The property {@code hms.emit}
 * lists further outputs, as {@code --emit} does, and {@code hms.from} names a folder of tables for {@code --from}.
 */
public class HmsGenerator extends AbstractGenerator {
    @Inject
    private HmsScopeProvider scopes;

    @Override
    public void doGenerate(Resource resource, IFileSystemAccess2 files, IGeneratorContext context) {

        Monitor monitor = () -> context != null
                && context.getCancelIndicator() != null
                && context.getCancelIndicator().isCanceled();
        Sanity sanity = new Sanity(scopes.filesWith(resource), Overrides.NONE);
        List<Entry> declarations = sanity.declarations((HmsResource) resource, Keyword.SYSTEM);
        List<Entry> blocks = sanity.declarations((HmsResource) resource, Keyword.MODES);
        try (GeneratedFolder folder =
                new GeneratedFolder(onDisk(files.getURI(Ledger.NAME)).resolveSibling(""))) {
            Path model = GeneratedFolder.place(onDisk(resource.getURI()));
            folder.removeUndeclared(
                    earlier -> earlier.equals(model) || Files.notExists(earlier), names(declarations, blocks));
            for (Entry declaration : declarations) {
                Optional<Specification> system = sanity.system(declaration);
                if (system.isPresent() && sanity.modesOf(declaration).isEmpty()) {
                    generate(declaration, system.get(), folder, monitor);
                }
            }
            for (Entry block : blocks) {
                Optional<Modes> modes = sanity.modes(block);
                if (modes.isPresent()) {
                    generate(block, modes.get(), folder, monitor);
                }
            }
        } catch (CancellationException e) {
            throw new OperationCanceledException(e.getMessage());
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    /** A file's outputs are those of its systems, and of its modes wherever their systems are. */
    private static Set<String> names(List<Entry> systems, List<Entry> blocks) {
        Stream<String> modes = blocks.stream()
                .flatMap(block -> block.all(Keyword.MODE).stream())
                .flatMap(mode -> mode.references().stream())
                .map(Reference::name);
        return Stream.concat(Stream.concat(systems.stream(), blocks.stream()).map(Entry::name), modes)
                .collect(Collectors.toSet());
    }

    private static Path onDisk(URI uri) throws IOException {
        if (!uri.isFile()) {
            throw new IOException(uri + " is not on a disk, as HMS's models and outputs must be.");
        }
        return Path.of(uri.toFileString()).toAbsolutePath();
    }

    private static void generate(
            Entry declaration, Specification specification, GeneratedFolder folder, Monitor monitor)
            throws IOException {
        TaskSystem system = specification.system();
        Optional<Schedule> earlier =
                Optional.ofNullable(earlier(List.of(system.name())).get(system.name()));
        Result result = earlier.map(schedule -> Scheduler.revise(specification, schedule, null, monitor))
                .orElseGet(() -> Scheduler.solve(specification, Method.defaultFor(system.platform()), null, monitor));
        Optional<VerifiedTable> table = VerifiedTable.of(specification, result);
        if (table.isPresent()) {
            folder.write(
                    onDisk(declaration.origin().file().getURI()),
                    outputs(),
                    table.get().revising(earlier.orElse(null)));
        } else if (result.outcome() instanceof Outcome.Refused refused) {
            throw failure(
                    declaration,
                    Feasibility.refusal(declaration, system, refused.problem()).get(0));
        }
    }

    private static void generate(Entry block, Modes modes, GeneratedFolder folder, Monitor monitor) throws IOException {
        Map<String, Schedule> earlier =
                earlier(modes.modes().stream().map(Modes.Mode::name).toList());
        ModesResult result = earlier.isEmpty()
                ? Scheduler.solve(
                        modes,
                        Method.defaultFor(modes.modes().get(0).specification().platform()),
                        null,
                        monitor)
                : Scheduler.revise(modes, earlier, null, monitor);
        if (result instanceof ModesResult.Refused refused) {
            throw failure(block, Feasibility.refusal(block, modes, refused));
        }
        folder.write(
                onDisk(block.origin().file().getURI()),
                outputs(),
                VerifiedModes.of(modes, result).orElseThrow().revising(earlier));
    }

    /** A generator has no way to report, and a build must not pass without its table. */
    private static IllegalStateException failure(Entry declaration, Finding finding) {
        HmsResource resource = declaration.origin().file();
        return new IllegalStateException(
                new Diagnostic(resource.getURI().toFileString(), new Lines(resource.text()), finding).toString());
    }

    /** The tables that some systems have in the folder that {@code hms.from} names. */
    private static Map<String, Schedule> earlier(List<String> systems) throws IOException {
        String folder = BuildProperties.get("hms.from");
        try {
            return folder.isEmpty() ? Map.of() : new EarlierTables(Path.of(folder)).of(systems);
        } catch (IOException e) {
            throw new IOException("hms.from: " + e.getMessage(), e);
        }
    }

    private static Set<Output> outputs() {
        Set<Output> outputs = EnumSet.copyOf(Output.DEFAULTS);
        for (String id : BuildProperties.get("hms.emit").split("[,\\s]+")) {
            if (!id.isEmpty()) {
                outputs.add(Output.byId(id));
            }
        }
        return outputs;
    }
}
