package org.hms.dsl.ui.editor;

import java.util.List;
import java.util.Locale;
import org.eclipse.jface.viewers.DelegatingStyledCellLabelProvider;
import org.eclipse.jface.viewers.IElementComparer;
import org.eclipse.jface.viewers.ITreeContentProvider;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.viewers.SelectionChangedEvent;
import org.eclipse.jface.viewers.StyledString;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.ui.ISharedImages;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.views.contentoutline.ContentOutlinePage;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.ui.Plugin;
import org.jspecify.annotations.Nullable;

/** The editor's page in the Outline view. */
final class OutlinePage extends ContentOutlinePage {
    /** More rows than this are shown on request, since a native tree takes seconds to fill with thousands. */
    private static final int ROWS_AT_ONCE = 300;

    private final HmsEditor editor;
    private List<Symbol> symbols;
    private boolean refreshing;

    OutlinePage(HmsEditor editor, List<Symbol> symbols) {
        this.editor = editor;
        this.symbols = symbols;
    }

    @Override
    public void createControl(Composite parent) {
        super.createControl(parent);
        TreeViewer tree = getTreeViewer();
        tree.setUseHashlookup(true);
        tree.setComparer(new ByName());
        tree.setDisplayIncrementally(ROWS_AT_ONCE);
        tree.setContentProvider(new Content());
        tree.setLabelProvider(new DelegatingStyledCellLabelProvider(new Labels()));
        tree.setInput(editor);
        tree.expandAll();
    }

    boolean isDisposed() {
        return getControl() != null && getControl().isDisposed();
    }

    void show(List<Symbol> outline) {
        List<Symbol> before = symbols;
        symbols = outline;
        if (getControl() != null && !isDisposed()) {
            refreshing = true;
            getTreeViewer().refresh();
            for (Symbol symbol : outline.subList(0, Math.min(outline.size(), ROWS_AT_ONCE))) {
                if (before.stream()
                        .noneMatch(old -> old.name().equals(symbol.name())
                                && !old.children().isEmpty())) {
                    getTreeViewer().expandToLevel(symbol, TreeViewer.ALL_LEVELS);
                }
            }
            refreshing = false;
        }
    }

    @Override
    public void selectionChanged(SelectionChangedEvent event) {
        super.selectionChanged(event);
        if (!refreshing && event.getStructuredSelection().getFirstElement() instanceof Symbol symbol) {
            editor.select(symbol.nameRegion());
        }
    }

    private final class Content implements ITreeContentProvider {
        @Override
        public Object[] getElements(Object input) {
            return symbols.toArray();
        }

        @Override
        public Object[] getChildren(Object parent) {
            return ((Symbol) parent).children().toArray();
        }

        @Override
        public @Nullable Object getParent(Object element) {
            return null;
        }

        @Override
        public boolean hasChildren(Object element) {
            return element instanceof Symbol symbol && !symbol.children().isEmpty();
        }
    }

    /** Each edit makes new symbols. Platforms and systems are matched by name, so that they stay expanded. */
    private static final class ByName implements IElementComparer {
        @Override
        public boolean equals(Object a, Object b) {
            return identity(a).equals(identity(b));
        }

        @Override
        public int hashCode(Object element) {
            return identity(element).hashCode();
        }

        private static Object identity(Object element) {
            return element instanceof Symbol symbol && !symbol.children().isEmpty()
                    ? symbol.keyword() + " " + symbol.name()
                    : element;
        }
    }

    private static final class Labels extends LabelProvider
            implements DelegatingStyledCellLabelProvider.IStyledLabelProvider {
        @Override
        public StyledString getStyledText(Object element) {
            Symbol symbol = (Symbol) element;
            return new StyledString(symbol.name()).append("  " + symbol.detail(), StyledString.QUALIFIER_STYLER);
        }

        @Override
        public Image getImage(Object element) {
            Block block = ((Symbol) element).block();
            return switch (block) {
                case UNRESOLVED ->
                    PlatformUI.getWorkbench().getSharedImages().getImage(ISharedImages.IMG_OBJS_ERROR_TSK);
                case CHANNEL -> Plugin.icon("chain");
                case MODES -> Plugin.icon("system");
                case INTERRUPT -> Plugin.icon("sporadic");
                case CONST, DEVICE -> Plugin.icon("resource");
                default -> Plugin.icon(block.name().toLowerCase(Locale.ROOT));
            };
        }
    }
}
