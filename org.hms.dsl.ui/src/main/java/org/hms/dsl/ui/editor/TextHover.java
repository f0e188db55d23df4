package org.hms.dsl.ui.editor;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.eclipse.jface.text.DefaultInformationControl;
import org.eclipse.jface.text.IInformationControlCreator;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextHover;
import org.eclipse.jface.text.ITextHoverExtension;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.ide.Verdict;
import org.jspecify.annotations.Nullable;

/** The problems under the pointer, then the figures of what is there. Eclipse asks on a thread of its own. */
final class TextHover implements ITextHover, ITextHoverExtension {
    private final HmsEditor editor;

    TextHover(HmsEditor editor) {
        this.editor = editor;
    }

    /** Text for Eclipse's information controls, which read a little HTML. */
    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\n", "<br>");
    }

    @Override
    public IRegion getHoverRegion(ITextViewer viewer, int offset) {
        return new Region(offset, 0);
    }

    @Override
    @SuppressWarnings("deprecation") // The interface has no other method to implement.
    public @Nullable String getHoverInfo(ITextViewer viewer, IRegion region) {
        int offset = region.getOffset();
        List<String> parts = new ArrayList<>();
        for (Finding finding : editor.verdict().map(Verdict::findings).orElse(List.of())) {
            if (finding.region().offset() <= offset
                    && offset <= finding.region().end()) {
                parts.add("<b>" + escape(finding.message()) + "</b><br>" + escape(finding.advice()));
            }
        }
        Session session = editor.session();
        Document document = session.document();
        try {
            Hover.at(document, offset, () -> !session.isCurrent(document))
                    .ifPresent(hover -> parts.add("<b>" + escape(hover.title()) + "</b><br>"
                            + hover.lines().stream().map(TextHover::escape).collect(Collectors.joining("<br>"))));
        } catch (CancellationException e) {
            return null;
        }
        return parts.isEmpty() ? null : String.join("<br><br>", parts);
    }

    @Override
    public IInformationControlCreator getHoverControlCreator() {
        return shell -> new DefaultInformationControl(shell, false);
    }
}
