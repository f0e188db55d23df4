package org.hms.dsl.ui.build;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.eclipse.core.filebuffers.FileBuffers;
import org.eclipse.core.filebuffers.ITextFileBuffer;
import org.eclipse.core.filebuffers.LocationKind;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IFolder;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.resources.IncrementalProjectBuilder;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.OperationCanceledException;
import org.eclipse.core.runtime.Path;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.SubMonitor;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.generator.GeneratedFolder;
import org.hms.dsl.generator.Output;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.ModesStatus;
import org.hms.dsl.ide.Project;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.ide.SystemStatus;
import org.hms.dsl.ide.Verdict;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.ui.Markers;
import org.hms.dsl.ui.ModelFiles;
import org.hms.dsl.ui.Plugin;
import org.hms.scheduler.model.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * Checks the saved models that a change bears on, and generates their outputs. A system with errors keeps its earlier
 * outputs, as on the command line; a system that is gone loses them.
 */
public final class HmsBuilder extends IncrementalProjectBuilder {
    static final String ID = Plugin.ID + ".builder";
    static final String FOLDER = "src-gen";

    /** By file, the solves that outlive a build which gave way. */
    private final Map<String, Solving> unfinished = new HashMap<>();

    @Override
    protected IProject @Nullable [] build(int kind, Map<String, String> arguments, IProgressMonitor monitor)
            throws CoreException {
        IResourceDelta delta = kind == FULL_BUILD ? null : getDelta(getProject());
        if (delta != null
                && !ModelFiles.isTouchedBy(delta)
                && !touches(delta, FOLDER)
                && !OutputsPage.baseline(getProject()).isTouchedBy(delta)
                && !touches(delta, ".settings")) {
            return null;
        }
        try {
            BuildState state = new BuildState(getProject());
            try {
                buildAll(state, kind == FULL_BUILD, monitor);
            } finally {
                state.save();
            }
        } catch (CancellationException | OperationCanceledException e) {
            // The next build then sees the same changes again.
            rememberLastBuiltState();
            throw new OperationCanceledException();
        } catch (IOException e) {
            throw new CoreException(Status.error("The HMS builder cannot write its files: " + e.getMessage(), e));
        }
        return null;
    }

    @Override
    protected void clean(IProgressMonitor monitor) throws CoreException {
        getProject().deleteMarkers(Markers.TYPE, false, IResource.DEPTH_INFINITE);
        try {
            BuildState state = new BuildState(getProject());
            state.retainFiles(List.of());
            for (String system : state.systems()) {
                removeOutputs(state, system);
            }
            state.save();
        } catch (IOException e) {
            throw new CoreException(Status.error("The HMS builder cannot clean: " + e.getMessage(), e));
        }
    }

    private void buildAll(BuildState state, boolean everything, IProgressMonitor monitor)
            throws CoreException, IOException {
        Project project = ModelFiles.load(getProject());
        Set<Output> outputs = OutputsPage.outputs(getProject());
        Baseline baseline = OutputsPage.baseline(getProject());
        getProject().deleteMarkers(Markers.TYPE, false, IResource.DEPTH_ZERO);
        SubMonitor progress = SubMonitor.convert(
                monitor, "Generating schedule tables", project.files().size());
        state.retainFiles(everything ? List.of() : project.files());
        Set<String> declared = new HashSet<>();
        for (String file : project.files()) {
            Document document = project.document(file).orElseThrow();
            List<String> systems = Symbol.outline(document.text()).stream()
                    .filter(symbol -> symbol.keyword().equals("system")
                            || symbol.keyword().equals("modes"))
                    .map(Symbol::name)
                    .toList();
            declared.addAll(systems);
            String fingerprint = BuildState.fingerprint(document, outputs) + baseline.version(document);
            boolean complete = systems.stream()
                    .flatMap(system -> state.outputs(system).stream())
                    .allMatch(name -> folder().getFile(name).exists());
            SubMonitor step = progress.split(1);
            if (!complete || !state.isBuilt(file, fingerprint)) {
                state.setBuilt(
                        file, buildFile(document, fingerprint, outputs, baseline, state, step) ? fingerprint : "");
            }
        }
        unfinished.values().forEach(Solving::cancel);
        unfinished.clear();
        for (String system : state.systems()) {
            if (!declared.contains(system)) {
                removeOutputs(state, system);
            }
        }
    }

    /** Returns whether all that could be generated was written. */
    private boolean buildFile(
            Document document,
            String fingerprint,
            Set<Output> outputs,
            Baseline baseline,
            BuildState state,
            SubMonitor progress)
            throws CoreException {
        IFile file = ModelFiles.file(document.file());
        Map<String, Schedule> earlier;
        try {
            earlier = baseline.tables(document);
        } catch (IOException e) {
            // An editor replaces its file's markers, and knows nothing of this problem.
            getProject()
                    .createMarker(
                            Markers.TYPE,
                            Map.of(
                                    IMarker.SEVERITY,
                                    IMarker.SEVERITY_ERROR,
                                    IMarker.MESSAGE,
                                    file.getName() + " is not built. " + e.getMessage()));
            return false;
        }
        Verdict verdict = solve(document, earlier, fingerprint, file.getName(), progress);
        List<Finding> findings = new ArrayList<>(verdict.findings());
        for (SystemStatus status : verdict.systems()) {
            progress.checkCanceled();
            VerifiedTable table = status.table();
            if (table != null && !status.isMode()) {
                writeOutputs(
                                state,
                                List.of(status.name()),
                                status.keyword(),
                                generated -> generated.write(onDisk(file).toPath(), outputs, table))
                        .ifPresent(findings::add);
            }
        }
        for (ModesStatus status : verdict.modes()) {
            progress.checkCanceled();
            VerifiedModes modes = status.verified();
            if (modes != null) {
                writeOutputs(
                                state,
                                modes.names(),
                                status.keyword(),
                                generated -> generated.write(onDisk(file).toPath(), outputs, modes))
                        .ifPresent(findings::add);
            }
        }
        ITextFileBuffer open =
                FileBuffers.getTextFileBufferManager().getTextFileBuffer(file.getFullPath(), LocationKind.IFILE);
        // An editor with other text has marked that text's problems.
        if (open == null || !open.isDirty() && open.getDocument().get().equals(document.text())) {
            Markers.replace(file, document.text(), findings);
        }
        return findings.size() == verdict.findings().size();
    }

    private Verdict solve(
            Document document,
            Map<String, Schedule> earlier,
            String fingerprint,
            String title,
            IProgressMonitor progress)
            throws CoreException {
        Solving solving = unfinished.remove(document.file());
        if (solving == null || !solving.isFor(fingerprint)) {
            Optional.ofNullable(solving).ifPresent(Solving::cancel);
            solving = Solving.start(document, earlier, fingerprint);
        }
        try {
            return solving.await(title, progress, this::isInterrupted);
        } catch (CancellationException e) {
            unfinished.put(document.file(), solving);
            throw e;
        } catch (ExecutionException e) {
            throw new CoreException(Status.error(title + " cannot be built: " + e.getCause(), e.getCause()));
        }
    }

    private interface Writing {
        GeneratedFolder.Changes into(GeneratedFolder generated) throws IOException;
    }

    /** Writes the outputs of a system, or of some modes and their systems, and returns the error if that fails. */
    private Optional<Finding> writeOutputs(BuildState state, List<String> owners, Region keyword, Writing writing)
            throws CoreException {
        List<String> names;
        try (GeneratedFolder generated = new GeneratedFolder(onDisk(folder()).toPath())) {
            names = writing.into(generated).written().stream()
                    .map(file -> file.getFileName().toString())
                    .toList();
        } catch (IOException e) {
            return Optional.of(Finding.error(
                    "output",
                    keyword,
                    "The outputs of " + owners.get(0) + " cannot be written: " + e.getMessage(),
                    ""));
        }
        folder().refreshLocal(IResource.DEPTH_ONE, null);
        owners.forEach(owner -> state.setOutputs(owner, names));
        for (String name : names) {
            folder().getFile(name).setDerived(!GeneratedFolder.isForEditing(name), null);
        }
        return Optional.empty();
    }

    private void removeOutputs(BuildState state, String system) throws CoreException, IOException {
        try (GeneratedFolder generated = new GeneratedFolder(onDisk(folder()).toPath())) {
            generated.remove(system);
        }
        folder().refreshLocal(IResource.DEPTH_ONE, null);
        state.setOutputs(system, List.of());
    }

    private static File onDisk(IResource resource) throws IOException {
        if (resource.getLocation() == null) {
            throw new IOException("the project is not on a local disk.");
        }
        return resource.getLocation().toFile();
    }

    private IFolder folder() {
        return getProject().getFolder(FOLDER);
    }

    private static boolean touches(IResourceDelta delta, String folder) {
        return delta.findMember(new Path(folder)) != null;
    }
}
