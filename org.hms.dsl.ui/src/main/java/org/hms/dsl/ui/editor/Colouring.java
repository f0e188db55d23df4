package org.hms.dsl.ui.editor;

import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IDocumentExtension3;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.ITypedRegion;
import org.eclipse.jface.text.TextPresentation;
import org.eclipse.jface.text.presentation.IPresentationReconciler;
import org.eclipse.jface.text.presentation.PresentationReconciler;
import org.eclipse.jface.text.rules.DefaultDamagerRepairer;
import org.eclipse.jface.text.rules.EndOfLineRule;
import org.eclipse.jface.text.rules.FastPartitioner;
import org.eclipse.jface.text.rules.IPredicateRule;
import org.eclipse.jface.text.rules.MultiLineRule;
import org.eclipse.jface.text.rules.RuleBasedPartitionScanner;
import org.eclipse.jface.text.rules.RuleBasedScanner;
import org.eclipse.jface.text.rules.SingleLineRule;
import org.eclipse.jface.text.rules.Token;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyleRange;
import org.eclipse.swt.graphics.Color;
import org.hms.dsl.ide.Syntax;
import org.hms.dsl.ui.Plugin;

/** Colours the lines that an edit touches, from a palette that suits the editor's background. */
final class Colouring extends DefaultDamagerRepairer {
    static final String PARTITIONING = Plugin.ID + ".partitioning";
    static final String COMMENT = Plugin.ID + ".comment";

    static final String TEXT = Plugin.ID + ".text";

    /** A longer stretch stays plain, since styling it would hold up the UI thread. */
    private static final int LONGEST = 1 << 20;

    private final ITextViewer viewer;

    private Colouring(ITextViewer viewer) {
        super(new RuleBasedScanner());
        this.viewer = viewer;
    }

    /** Sets comments and texts apart, so that an edit inside one is coloured without reading the text before it. */
    static void partition(IDocument buffer) {
        if (buffer instanceof IDocumentExtension3 document && document.getDocumentPartitioner(PARTITIONING) == null) {
            Token comment = new Token(COMMENT);
            RuleBasedPartitionScanner scanner = new RuleBasedPartitionScanner();
            scanner.setPredicateRules(new IPredicateRule[] {
                new SingleLineRule("\"", "\"", new Token(TEXT), (char) 0, true),
                new EndOfLineRule("//", comment),
                new MultiLineRule("/*", "*/", comment, (char) 0, true)
            });
            FastPartitioner partitioner = new FastPartitioner(scanner, new String[] {COMMENT, TEXT});
            partitioner.connect(buffer);
            document.setDocumentPartitioner(PARTITIONING, partitioner);
        }
    }

    static IPresentationReconciler reconciler(ITextViewer viewer) {
        PresentationReconciler reconciler = new PresentationReconciler();
        reconciler.setDocumentPartitioning(PARTITIONING);
        Colouring colouring = new Colouring(viewer);
        for (String type : new String[] {IDocument.DEFAULT_CONTENT_TYPE, COMMENT, TEXT}) {
            reconciler.setDamager(colouring, type);
            reconciler.setRepairer(colouring, type);
        }
        return reconciler;
    }

    @Override
    public void createPresentation(TextPresentation presentation, ITypedRegion region) {
        boolean dark = viewer.getTextWidget().getBackground().getRGB().getHSB()[2] < 0.5;
        int from = region.getOffset();
        if (!region.getType().equals(IDocument.DEFAULT_CONTENT_TYPE)) {
            Syntax.Style style = region.getType().equals(COMMENT) ? Syntax.Style.COMMENT : Syntax.Style.TEXT;
            presentation.addStyleRange(new StyleRange(from, region.getLength(), colour(style, dark), null));
            return;
        }
        try {
            for (Syntax.Colouring word : Syntax.colours(fDocument.get(from, Math.min(region.getLength(), LONGEST)))) {
                int start = region.getOffset() + word.region().offset();
                int font = word.style() == Syntax.Style.KEYWORD ? SWT.BOLD : SWT.NORMAL;
                presentation.addStyleRange(new StyleRange(from, start - from, null, null));
                presentation.addStyleRange(
                        new StyleRange(start, word.region().length(), colour(word.style(), dark), null, font));
                from = start + word.region().length();
            }
            presentation.addStyleRange(
                    new StyleRange(from, region.getOffset() + region.getLength() - from, null, null));
        } catch (BadLocationException e) {
            Plugin.log(e);
        }
    }

    private static Color colour(Syntax.Style style, boolean dark) {
        int rgb =
                switch (style) {
                    case KEYWORD -> dark ? 0xD79BE8 : 0x7F0055;
                    case NAME -> dark ? 0xF0D58C : 0x1F2730;
                    case NUMBER -> dark ? 0x8FC7FF : 0x1750C8;
                    case UNIT -> dark ? 0x6FD6C8 : 0x00756B;
                    case TEXT -> dark ? 0xF2A38A : 0xA31515;
                    case COMMENT -> dark ? 0x9FB39A : 0x3F7358;
                };
        return new Color(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF);
    }
}
