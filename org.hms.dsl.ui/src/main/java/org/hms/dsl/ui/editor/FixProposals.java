package org.hms.dsl.ui.editor;

import java.util.List;
import java.util.Optional;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.contentassist.IContextInformation;
import org.eclipse.jface.text.quickassist.IQuickAssistInvocationContext;
import org.eclipse.jface.text.quickassist.IQuickAssistProcessor;
import org.eclipse.jface.text.source.Annotation;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.Point;
import org.eclipse.ui.ISharedImages;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.texteditor.MarkerAnnotation;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.QuickFixes;
import org.hms.dsl.ui.Plugin;
import org.jspecify.annotations.Nullable;

/** Quick fixes in the editor, on Ctrl+1. */
final class FixProposals implements IQuickAssistProcessor {
    private final HmsEditor editor;

    FixProposals(HmsEditor editor) {
        this.editor = editor;
    }

    static List<QuickFixes.QuickFix> find(Document document, Region selection) {
        return Plugin.await("Looking for fixes", monitor -> Optional.of(QuickFixes.at(document, selection, monitor)))
                .orElse(List.of());
    }

    @Override
    public ICompletionProposal[] computeQuickAssistProposals(IQuickAssistInvocationContext context) {
        Document document = editor.document();
        return find(document, new Region(context.getOffset(), Math.max(0, context.getLength()))).stream()
                .map(fix -> new Proposal(editor, document, fix.change()))
                .toArray(ICompletionProposal[]::new);
    }

    @Override
    public boolean canFix(Annotation annotation) {
        return annotation instanceof MarkerAnnotation problem && new MarkerFixes().hasResolutions(problem.getMarker());
    }

    @Override
    public boolean canAssist(IQuickAssistInvocationContext context) {
        return false;
    }

    @Override
    public String getErrorMessage() {
        return "There is no quick fix here.";
    }

    private record Proposal(HmsEditor editor, Document document, Change change) implements ICompletionProposal {
        @Override
        public void apply(IDocument buffer) {
            Changes.apply(editor, document, change);
        }

        @Override
        public String getDisplayString() {
            return change.label();
        }

        @Override
        public @Nullable String getAdditionalProposalInfo() {
            List<String> others = change.files().stream()
                    .filter(file -> !file.equals(document.file()))
                    .toList();
            return others.isEmpty() ? null : TextHover.escape("This changes " + String.join(", ", others) + ".");
        }

        @Override
        public Image getImage() {
            return PlatformUI.getWorkbench().getSharedImages().getImage(ISharedImages.IMG_TOOL_FORWARD);
        }

        @Override
        public @Nullable Point getSelection(IDocument buffer) {
            return null;
        }

        @Override
        public @Nullable IContextInformation getContextInformation() {
            return null;
        }
    }
}
