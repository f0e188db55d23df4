package org.hms.dsl.ui.editor;

import java.util.regex.Pattern;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;
import org.eclipse.jface.text.TextUtilities;
import org.eclipse.jface.text.contentassist.CompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.contentassist.IContentAssistProcessor;
import org.eclipse.jface.text.contentassist.IContextInformation;
import org.eclipse.jface.text.contentassist.IContextInformationValidator;
import org.eclipse.jface.text.templates.DocumentTemplateContext;
import org.eclipse.jface.text.templates.GlobalTemplateVariables;
import org.eclipse.jface.text.templates.Template;
import org.eclipse.jface.text.templates.TemplateContext;
import org.eclipse.jface.text.templates.TemplateContextType;
import org.eclipse.jface.text.templates.TemplateProposal;
import org.eclipse.jface.text.templates.TemplateVariable;
import org.eclipse.jface.text.templates.TemplateVariableResolver;
import org.hms.dsl.ide.Completion;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Syntax;
import org.hms.dsl.ui.Plugin;
import org.jspecify.annotations.Nullable;

/** Content assist. Templates open in linked mode, where Tab goes from field to field. */
final class Proposals implements IContentAssistProcessor {
    private static final Pattern FIELD = Pattern.compile("\\$\\{(\\d+):([^}]*)}");

    private final HmsEditor editor;

    Proposals(HmsEditor editor) {
        this.editor = editor;
    }

    @Override
    public ICompletionProposal[] computeCompletionProposals(ITextViewer viewer, int offset) {
        Document document = editor.document();
        return Completion.at(document, offset).stream()
                .map(proposal -> adapt(proposal, document.text(), viewer.getDocument()))
                .toArray(ICompletionProposal[]::new);
    }

    private static ICompletionProposal adapt(Completion.Proposal proposal, String text, IDocument buffer) {
        int offset = proposal.replaces().offset();
        int length = proposal.replaces().length();
        if (proposal.kind() != Completion.Kind.TEMPLATE) {
            String word = proposal.text() + (proposal.kind() == Completion.Kind.KEYWORD ? " " : "");
            return new CompletionProposal(
                    word,
                    offset,
                    length,
                    word.length(),
                    null,
                    proposal.label(),
                    null,
                    TextHover.escape(proposal.meaning()));
        }
        String indent = text.substring(Syntax.lineStart(text, offset), offset).replaceFirst("\\S.*", "");
        String pattern = FIELD.matcher(proposal.text())
                .replaceAll("\\${field$1:field('$2')}")
                .replace("\t", "    ")
                .replace("\n", TextUtilities.getDefaultLineDelimiter(buffer) + indent);
        TemplateContextType type = new TemplateContextType(Plugin.ID);
        type.addResolver(new GlobalTemplateVariables.Cursor());
        type.addResolver(new Field());
        Template template = new Template(proposal.label(), "", Plugin.ID, pattern + "${cursor}", false);
        return new TemplateProposal(
                template,
                new DocumentTemplateContext(type, buffer, offset, length),
                new Region(offset, length),
                Plugin.icon("system")) {
            @Override
            public String getDisplayString() {
                return proposal.label();
            }

            @Override
            public String getAdditionalProposalInfo() {
                return TextHover.escape(proposal.meaning());
            }
        };
    }

    @Override
    public IContextInformation @Nullable [] computeContextInformation(ITextViewer viewer, int offset) {
        return null;
    }

    @Override
    public char @Nullable [] getCompletionProposalAutoActivationCharacters() {
        return null;
    }

    @Override
    public char @Nullable [] getContextInformationAutoActivationCharacters() {
        return null;
    }

    @Override
    public @Nullable String getErrorMessage() {
        return null;
    }

    @Override
    public @Nullable IContextInformationValidator getContextInformationValidator() {
        return null;
    }

    /** Fills a field with its one parameter, and leaves it open to be typed over. */
    private static final class Field extends TemplateVariableResolver {
        Field() {
            super("field", "");
        }

        @Override
        public void resolve(TemplateVariable variable, TemplateContext context) {
            variable.setValue(variable.getVariableType().getParams().get(0));
            variable.setUnambiguous(false);
            variable.setResolved(true);
        }
    }
}
