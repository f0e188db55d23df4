package org.hms.dsl.generator;

import com.google.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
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
import org.hms.dsl.scoping.HmsScopeProvider;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.validation.Feasibility;
import org.hms.dsl.validation.Sanity;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/**
 * The generator that Xtext's builders run, such as {@code xtext-maven-plugin}. The property {@code hms.emit}
 * lists further outputs, as {@code --emit} does.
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
        try (GeneratedFolder folder =
                new GeneratedFolder(onDisk(files.getURI(Ledger.NAME)).resolveSibling(""))) {
            Path model = GeneratedFolder.place(onDisk(resource.getURI()));
            folder.removeUndeclared(
                    earlier -> earlier.equals(model) || Files.notExists(earlier),
                    declarations.stream().map(Entry::name).collect(Collectors.toSet()));
            for (Entry declaration : declarations) {
                Optional<Specification> system = sanity.system(declaration);
                if (system.isPresent()) {
                    generate(declaration, system.get(), folder, monitor);
                }
            }
        } catch (CancellationException e) {
            throw new OperationCanceledException(e.getMessage());
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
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
        Result result = Scheduler.solve(specification, Method.defaultFor(system.platform()), null, monitor);
        Optional<VerifiedTable> table = VerifiedTable.of(specification, result);
        if (table.isPresent()) {
            folder.write(onDisk(declaration.origin().file().getURI()), outputs(), table.get());
        } else if (result.outcome() instanceof Outcome.Refused refused) {
            // A generator has no way to report, and a build must not pass without its table.
            HmsResource resource = declaration.origin().file();
            String file = resource.getURI().toFileString();
            Finding finding =
                    Feasibility.refusal(declaration, system, refused.problem()).get(0);
            throw new IllegalStateException(new Diagnostic(file, new Lines(resource.text()), finding).toString());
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
