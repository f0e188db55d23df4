package org.hms.dsl.ui.editor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IDocumentListener;
import org.eclipse.jface.text.Position;
import org.eclipse.jface.text.source.Annotation;
import org.eclipse.jface.text.source.IAnnotationModelExtension;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.ResourceUtil;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.ide.Check;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.LiveCheck;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.ide.Syntax;
import org.hms.dsl.ide.Verdict;
import org.hms.dsl.ui.Markers;
import org.hms.dsl.ui.ModelFiles;
import org.hms.dsl.ui.Plugin;
import org.jspecify.annotations.Nullable;

/** Keeps the verdict, the markers and the outline of one editor input in step with its text. */
final class Session implements IDocumentListener {
    private static final int OUTLINE_DELAY_MILLIS = 150;

    final IDocument buffer;
    final String key;

    private final HmsEditor editor;
    private final IEditorInput input;
    private final @Nullable IFile file;
    private final LiveProject project;
    private final LiveCheck check = new LiveCheck(this::checked, Plugin::log);
    private final Job marking = Job.createSystem("Marking HMS problems", (ICoreRunnable) monitor -> mark());
    private final Job outlining = Job.createSystem("Outlining an HMS model", (ICoreRunnable) monitor -> outline());
    private Annotation[] annotations = {};
    private volatile String text;
    private volatile @Nullable Verdict verdict;
    private volatile boolean closed;
    private volatile boolean edited;

    Session(HmsEditor editor, IEditorInput input, IDocument buffer) {
        this.editor = editor;
        this.input = input;
        this.buffer = buffer;
        file = ResourceUtil.getFile(input);
        key = file == null ? input.getName() : ModelFiles.key(file);
        project = LiveProject.of(file == null ? null : file.getProject());
        text = buffer.get();
        buffer.addDocumentListener(this);
        project.edited(check, key, text);
        outlining.schedule();
    }

    @Override
    public void documentAboutToBeChanged(DocumentEvent event) {
        edited = true;
    }

    @Override
    public void documentChanged(DocumentEvent event) {
        text = buffer.get();
        project.edited(check, key, text);
        outlining.schedule(OUTLINE_DELAY_MILLIS);
    }

    /** A snapshot for the editor services. */
    Document document() {
        return project.document(key).orElseThrow();
    }

    boolean isCurrent(Document document) {
        return !closed && document.text().equals(text);
    }

    /** The verdict on the text as it is now, if there is one. */
    Optional<Verdict> verdict() {
        return Optional.ofNullable(verdict).filter(known -> known.text().equals(text));
    }

    void close() {
        closed = true;
        buffer.removeDocumentListener(this);
        project.closed(check);
        if (edited && !PlatformUI.getWorkbench().isClosing()) {
            marking.schedule();
        }
    }

    private void checked(Verdict next) {
        Verdict last = verdict;
        verdict = next;
        if (last == null
                || next.stage() == Verdict.Stage.CHECKED
                || !last.findings().equals(next.findings())) {
            marking.schedule();
        }
        Plugin.later(() -> {
            if (!closed && next.text().equals(text)) {
                if (file == null) {
                    annotate(Markers.worst(next.findings()));
                }
                editor.verdictChanged();
            }
        });
    }

    private void mark() throws CoreException {
        Optional<Verdict> shown = verdict();
        if (closed && file != null) {
            // The edits may have been thrown away, and with them their problems.
            shown = ModelFiles.load(file.getProject())
                    .document(key)
                    .map(document -> new Check(document).decide(() -> false).verdict());
        }
        if (file != null && shown.isPresent()) {
            Markers.replace(file, shown.get().text(), shown.get().findings());
        }
    }

    /** A file outside the workspace can have no markers. */
    private void annotate(List<Finding> findings) {
        if (editor.getDocumentProvider().getAnnotationModel(input) instanceof IAnnotationModelExtension model) {
            Map<Annotation, Position> next = new HashMap<>();
            for (Finding finding : findings) {
                String type = "org.eclipse.ui.workbench.texteditor." + (finding.isError() ? "error" : "warning");
                next.put(
                        new Annotation(type, false, finding.fullMessage()),
                        new Position(finding.region().offset(), finding.region().length()));
            }
            model.replaceAnnotations(annotations, next);
            annotations = next.keySet().toArray(Annotation[]::new);
        }
    }

    private void outline() {
        String read = text;
        List<Symbol> symbols = Symbol.outline(read);
        List<Syntax.Fold> folds = Syntax.folds(read);
        Plugin.later(() -> {
            if (!closed && read.equals(text)) {
                editor.outlineChanged(symbols, folds);
            }
        });
    }
}
