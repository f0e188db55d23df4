package org.hms.dsl.syntax;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.eclipse.xtext.diagnostics.AbstractDiagnostic;
import org.eclipse.xtext.linking.lazy.LazyLinkingResource;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.util.LazyStringInputStream;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Model;
import org.hms.dsl.hms.Statement;
import org.jspecify.annotations.Nullable;

/** An {@code .hms} file. It detects its encoding, refuses what is past the limits and words its own syntax errors. */
public class HmsResource extends LazyLinkingResource {
    private String text = "";
    private @Nullable Finding refusal;
    private SyntaxErrors syntaxErrors = SyntaxErrors.NONE;

    /** The text that was parsed; empty if the file was refused. */
    public String text() {
        return text;
    }

    /** The platforms, systems and constants, in the order of the text. */
    public List<Statement> declarations() {
        return !getContents().isEmpty() && getContents().get(0) instanceof Model model
                ? model.getDeclarations()
                : List.of();
    }

    /** The file's refusal, or its syntax errors. */
    public List<Finding> syntaxFindings() {
        return refusal != null ? List.of(refusal) : syntaxErrors.findings();
    }

    /** The offset of a declaration's first syntax error, past which its model is the parser's guess. */
    public static Optional<Integer> damageAt(Statement declaration) {
        return declaration.eResource() instanceof HmsResource resource
                ? resource.syntaxErrors.firstIn(declaration)
                : Optional.empty();
    }

    @Override
    protected Reader createReader(InputStream in) throws IOException {
        Optional<String> read = in instanceof LazyStringInputStream given
                ? Optional.of(given.getString())
                : SourceText.read(in, Limits.FILE_BYTES).map(SourceText::text);
        refusal = refusalOf(read.orElse(null));
        text = refusal == null ? read.orElse("") : "";
        return new StringReader(text);
    }

    private static @Nullable Finding refusalOf(@Nullable String text) {
        Region start = new Region(0, 0);
        String split = "Split it: a system finds its platform in any file that is given with it.";
        if (text == null || text.length() > Limits.FILE_BYTES) {
            String size = (Limits.FILE_BYTES >> 20) + " MiB";
            return Finding.error(Codes.LIMIT, start, "This file is larger than the limit of " + size + ".", split);
        }
        if (text.indexOf('\0') >= 0) {
            return Finding.error(
                    Codes.SYNTAX,
                    start,
                    "This is not a text file.",
                    "Give an .hms file. To turn another tool's file into one, use 'hms import'.");
        }
        if (text.length() > Limits.WORDS && Token.first(text, Limits.WORDS + 1).size() > Limits.WORDS) {
            String most = Words.count(Limits.WORDS);
            return Finding.error(Codes.LIMIT, start, "This file has more than the limit of " + most + " words.", split);
        }
        if (hasTooDeepBrackets(text)) {
            return Finding.error(
                    Codes.LIMIT,
                    start,
                    "This file has brackets over the limit of " + Limits.NESTING + " deep.",
                    "Close them, or give the inner parts names with 'const'.");
        }
        if (hasTooManyDeclarations(text)) {
            String message = "This file has more than the limit of " + Words.count(Limits.DECLARATIONS)
                    + " platforms and systems.";
            return Finding.error(Codes.LIMIT, start, message, split);
        }
        return null;
    }

    /** The parser calls itself for each. */
    private static boolean hasTooDeepBrackets(String text) {
        int depth = 0;
        for (Token token :
                text.chars().filter(c -> c == '(').count() > Limits.NESTING ? Token.all(text) : List.<Token>of()) {
            depth = Math.max(0, depth + (token.is("(") ? 1 : token.is(")") ? -1 : 0));
            if (depth > Limits.NESTING) {
                return true;
            }
        }
        return false;
    }

    /** Counts the letters first, which spares nearly every file a second pass of the lexer. */
    private static boolean hasTooManyDeclarations(String text) {
        int mentions = 0;
        for (String keyword : List.of("platform", "system", "modes")) {
            for (int at = text.indexOf(keyword); at >= 0; at = text.indexOf(keyword, at + 1)) {
                mentions++;
            }
        }
        return mentions > Limits.DECLARATIONS
                && Token.all(text).stream()
                                .filter(token -> token.is("platform") || token.is("system") || token.is("modes"))
                                .count()
                        > Limits.DECLARATIONS;
    }

    /** Always parses the whole text: that is quick, and errors are worded from their surroundings. */
    @Override
    public void update(int offset, int replacedLength, String replacement) {
        try {
            reparse(text.substring(0, offset) + replacement + text.substring(offset + replacedLength));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected void addSyntaxErrors() {
        syntaxErrors = SyntaxErrors.of(getParseResult(), text);
        for (Finding finding : syntaxFindings()) {
            getErrors().add(new SyntaxDiagnostic(finding, getParseResult().getRootNode()));
        }
    }

    /** A finding in the form that Xtext's builders and editors read. */
    private static final class SyntaxDiagnostic extends AbstractDiagnostic {
        private final Finding finding;
        private final INode root;

        SyntaxDiagnostic(Finding finding, INode root) {
            this.finding = finding;
            this.root = root;
        }

        @Override
        protected INode getNode() {
            return root;
        }

        @Override
        public String getCode() {
            return finding.code();
        }

        @Override
        public String[] getData() {
            return finding.issueData();
        }

        @Override
        public String getMessage() {
            return finding.fullMessage();
        }

        @Override
        public int getOffset() {
            return finding.region().offset();
        }

        @Override
        public int getLength() {
            return finding.region().length();
        }

        @Override
        public int getLine() {
            return NodeModelUtils.getLineAndColumn(root, getOffset()).getLine();
        }

        @Override
        public int getColumn() {
            return NodeModelUtils.getLineAndColumn(root, getOffset()).getColumn();
        }

        @Override
        public int getLineEnd() {
            return NodeModelUtils.getLineAndColumn(root, finding.region().end()).getLine();
        }

        @Override
        public int getColumnEnd() {
            return NodeModelUtils.getLineAndColumn(root, finding.region().end()).getColumn();
        }
    }
}
