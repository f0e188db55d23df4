package org.hms.dsl.ui.editor;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.preference.IPreferenceStore;
import org.eclipse.jface.preference.PreferenceConverter;
import org.eclipse.jface.preference.PreferenceStore;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.codemining.ICodeMiningProvider;
import org.eclipse.jface.text.source.DefaultCharacterPairMatcher;
import org.eclipse.jface.text.source.ISourceViewer;
import org.eclipse.jface.text.source.IVerticalRuler;
import org.eclipse.jface.text.source.projection.ProjectionSupport;
import org.eclipse.jface.text.source.projection.ProjectionViewer;
import org.eclipse.jface.util.PropertyChangeEvent;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.RGB;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.editors.text.EditorsUI;
import org.eclipse.ui.editors.text.TextEditor;
import org.eclipse.ui.texteditor.AbstractDecoratedTextEditorPreferenceConstants;
import org.eclipse.ui.texteditor.ChainedPreferenceStore;
import org.eclipse.ui.texteditor.SourceViewerDecorationSupport;
import org.eclipse.ui.views.contentoutline.IContentOutlinePage;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.LiveCheck;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.ide.Syntax;
import org.hms.dsl.ide.SystemStatus;
import org.hms.dsl.ide.Verdict;
import org.hms.dsl.ui.Plugin;
import org.jspecify.annotations.Nullable;

/** The editor for .hms files. */
public final class HmsEditor extends TextEditor {
    private static final String MATCH_BRACES = "hms.matchBraces";
    private static final String BRACE_COLOUR = "hms.braceColour";

    static {
        LiveCheck.warmUp();
    }

    private final List<Runnable> followers = new CopyOnWriteArrayList<>();
    private volatile @Nullable Session session;
    private @Nullable OutlinePage outlinePage;
    private List<Symbol> symbols = List.of();

    public HmsEditor() {
        PreferenceStore own = new PreferenceStore();
        own.setValue(MATCH_BRACES, true);
        PreferenceConverter.setValue(own, BRACE_COLOUR, new RGB(140, 140, 140));
        own.setValue(AbstractDecoratedTextEditorPreferenceConstants.EDITOR_SPACES_FOR_TABS, true);
        setPreferenceStore(new ChainedPreferenceStore(new IPreferenceStore[] {own, EditorsUI.getPreferenceStore()}));
        setSourceViewerConfiguration(new ViewerConfiguration(this, getPreferenceStore()));
        setEditorContextMenuId("#HmsEditorContext");
    }

    /** What is known of the system at the caret; empty if there is none, or the last edit is still being checked. */
    public Optional<SystemStatus> systemAtCaret() {
        int caret = selection().offset();
        return verdict()
                .flatMap(verdict ->
                        verdict.systems().stream().reduce((a, b) -> b.keyword().offset() <= caret ? b : a));
    }

    /** The verdict on the text as it is now, if there is one. */
    public Optional<Verdict> verdict() {
        return Optional.ofNullable(session).flatMap(Session::verdict);
    }

    /** Runs a follower on the UI thread whenever the caret moves or a verdict comes. */
    public void follow(Runnable follower) {
        followers.add(follower);
    }

    public void unfollow(Runnable follower) {
        followers.remove(follower);
    }

    public void selectTask(String system, String task) {
        Symbol.outline(session().buffer.get()).stream()
                .filter(symbol ->
                        symbol.keyword().equals("system") && symbol.name().equals(system))
                .flatMap(symbol -> symbol.children().stream())
                .filter(symbol -> symbol.name().equals(task))
                .findFirst()
                .ifPresent(symbol -> select(symbol.nameRegion()));
    }

    void select(Region region) {
        selectAndReveal(region.offset(), region.length());
    }

    Region selection() {
        Point range =
                getSourceViewer() == null ? new Point(0, 0) : getSourceViewer().getSelectedRange();
        return new Region(Math.max(0, range.x), Math.max(0, range.y));
    }

    Session session() {
        return Objects.requireNonNull(session);
    }

    Document document() {
        return session().document();
    }

    ProjectionViewer viewer() {
        return (ProjectionViewer) getSourceViewer();
    }

    void tell(String message) {
        setStatusLineMessage(message);
    }

    boolean mayEdit() {
        return validateEditorInputState();
    }

    void verdictChanged() {
        if (getSourceViewer() != null) {
            viewer().updateCodeMinings();
            followers.forEach(Runnable::run);
        }
    }

    void outlineChanged(List<Symbol> outline, List<Syntax.Fold> folds) {
        symbols = outline;
        if (outlinePage != null) {
            outlinePage.show(outline);
        }
        if (getSourceViewer() != null) {
            Folding.update(viewer(), session().buffer, folds);
        }
    }

    @Override
    protected void doSetInput(IEditorInput input) throws CoreException {
        endSession();
        super.doSetInput(input);
        IDocument buffer = getDocumentProvider().getDocument(input);
        if (buffer != null) {
            Colouring.partition(buffer);
            session = new Session(this, input, buffer);
            if (getSourceViewer() != null) {
                viewer().invalidateTextPresentation();
            }
        }
    }

    @Override
    public void createPartControl(Composite parent) {
        super.createPartControl(parent);
        new ProjectionSupport(viewer(), getAnnotationAccess(), getSharedColors()).install();
        viewer().doOperation(ProjectionViewer.TOGGLE);
    }

    @Override
    protected ISourceViewer createSourceViewer(Composite parent, IVerticalRuler ruler, int styles) {
        ISourceViewer viewer =
                new ProjectionViewer(parent, ruler, getOverviewRuler(), isOverviewRulerVisible(), styles);
        getSourceViewerDecorationSupport(viewer);
        return viewer;
    }

    @Override
    protected void configureSourceViewerDecorationSupport(SourceViewerDecorationSupport support) {
        support.setCharacterPairMatcher(
                new DefaultCharacterPairMatcher(new char[] {'{', '}'}, Colouring.PARTITIONING, true));
        support.setMatchingCharacterPainterPreferenceKeys(MATCH_BRACES, BRACE_COLOUR);
        super.configureSourceViewerDecorationSupport(support);
    }

    @Override
    protected void installCodeMiningProviders() {
        viewer().setCodeMiningProviders(new ICodeMiningProvider[] {new LiveLines(this)});
    }

    @Override
    protected void initializeKeyBindingScopes() {
        setKeyBindingScopes(new String[] {Plugin.ID + ".editing"});
    }

    @Override
    protected void createActions() {
        super.createActions();
        new Commands(this).actions().forEach(action -> setAction(action.getActionDefinitionId(), action));
    }

    @Override
    protected void handleCursorPositionChanged() {
        super.handleCursorPositionChanged();
        followers.forEach(Runnable::run);
    }

    @Override
    protected boolean affectsTextPresentation(PropertyChangeEvent event) {
        return event.getProperty().startsWith(PREFERENCE_COLOR_BACKGROUND) || super.affectsTextPresentation(event);
    }

    @Override
    public <T> T getAdapter(Class<T> type) {
        if (type == IContentOutlinePage.class) {
            if (outlinePage == null || outlinePage.isDisposed()) {
                outlinePage = new OutlinePage(this, symbols);
            }
            return type.cast(outlinePage);
        }
        return super.getAdapter(type);
    }

    @Override
    public void dispose() {
        endSession();
        super.dispose();
    }

    private void endSession() {
        Optional.ofNullable(session).ifPresent(Session::close);
        session = null;
    }
}
