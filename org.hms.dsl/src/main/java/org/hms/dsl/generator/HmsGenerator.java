package org.hms.dsl.generator;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.eclipse.core.runtime.OperationCanceledException;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.generator.AbstractGenerator;
import org.eclipse.xtext.generator.IFileSystemAccess2;
import org.eclipse.xtext.generator.IGeneratorContext;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Lines;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.syntax.HmsResource;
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
 * The generator that Xtext's builders run, such as {@code xtext-maven-plugin}. The system property {@code hms.emit}
 * lists further outputs, as {@code --emit} does.
 */
public class HmsGenerator extends AbstractGenerator {
    @Override
    public void doGenerate(Resource resource, IFileSystemAccess2 files, IGeneratorContext context) {

        Monitor monitor = () -> context != null
                && context.getCancelIndicator() != null
                && context.getCancelIndicator().isCanceled();
        for (SystemDecl declaration :
                EcoreUtil2.typeSelect(((HmsResource) resource).declarations(), SystemDecl.class)) {
            try {
                Optional<Specification> system = Sanity.lowered(declaration);
                if (system.isPresent()) {
                    generate(declaration, system.get(), files, monitor);
                }
            } catch (CancellationException e) {
                throw new OperationCanceledException(e.getMessage());
            } catch (IOException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
        }
    }

    private static void generate(
            SystemDecl declaration, Specification specification, IFileSystemAccess2 files, Monitor monitor)
            throws IOException {
        TaskSystem system = specification.system();
        Result result = Scheduler.solve(specification, Method.defaultFor(system.platform()), null, monitor);
        Optional<VerifiedTable> table = VerifiedTable.of(specification, result);
        if (table.isPresent()) {
            for (Artifact artifact : Output.artifacts(outputs(), table.get())) {
                files.generateFile(artifact.name(), new ByteArrayInputStream(artifact.bytes()));
            }
        } else if (result.outcome() instanceof Outcome.Refused refused) {
            // A generator has no way to report, and a build must not pass without its table.
            HmsResource resource = (HmsResource) declaration.eResource();
            String file = resource.getURI().isFile()
                    ? resource.getURI().toFileString()
                    : resource.getURI().toString();
            Finding finding =
                    Feasibility.refusal(declaration, system, refused.problem()).get(0);
            throw new IllegalStateException(new Diagnostic(file, new Lines(resource.text()), finding).toString());
        }
    }

    private static Set<Output> outputs() {
        Set<Output> outputs = EnumSet.copyOf(Output.DEFAULTS);
        for (String id : System.getProperty("hms.emit", "").split("[,\\s]+")) {
            if (!id.isEmpty()) {
                outputs.add(Output.byId(id));
            }
        }
        return outputs;
    }
}
