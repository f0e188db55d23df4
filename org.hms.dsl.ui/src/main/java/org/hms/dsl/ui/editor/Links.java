package org.hms.dsl.ui.editor;

import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;
import org.eclipse.jface.text.hyperlink.IHyperlink;
import org.eclipse.jface.text.hyperlink.IHyperlinkDetector;
import org.hms.dsl.ide.Syntax;
import org.jspecify.annotations.Nullable;

/** Ctrl+click on a reference. It is resolved only on the click, because Eclipse asks at each move of the pointer. */
record Links(HmsEditor editor) implements IHyperlinkDetector {
    @Override
    public IHyperlink @Nullable [] detectHyperlinks(ITextViewer viewer, IRegion region, boolean several) {
        return Syntax.referenceAt(editor.document().text(), region.getOffset())
                .map(name -> new IHyperlink[] {new Link(editor, new Region(name.offset(), name.length()))})
                .orElse(null);
    }

    private record Link(HmsEditor editor, IRegion name) implements IHyperlink {
        @Override
        public IRegion getHyperlinkRegion() {
            return name;
        }

        @Override
        public @Nullable String getTypeLabel() {
            return null;
        }

        @Override
        public String getHyperlinkText() {
            return "Open Declaration";
        }

        @Override
        public void open() {
            new Commands(editor).openDeclaration(name.getOffset());
        }
    }
}
