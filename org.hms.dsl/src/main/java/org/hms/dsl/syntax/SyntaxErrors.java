package org.hms.dsl.syntax;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.antlr.runtime.CommonToken;
import org.antlr.runtime.RecognitionException;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.SyntaxErrorMessage;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.parser.IParseResult;
import org.eclipse.xtext.parser.antlr.ISyntaxErrorMessageProvider;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.hms.Model;
import org.hms.dsl.hms.Statement;

/** A file's syntax errors: the first of each declaration, since those after it mostly follow from it. */
public final class SyntaxErrors {
    static final SyntaxErrors NONE = new SyntaxErrors(List.of(), Map.of());

    private static final int MOST_REPORTED = 100;

    private final List<Finding> findings;
    private final Map<Statement, Integer> damaged;

    private SyntaxErrors(List<Finding> findings, Map<Statement, Integer> damaged) {
        this.findings = findings;
        this.damaged = damaged;
    }

    static SyntaxErrors of(IParseResult result, String text) {

        Set<Integer> offsets = new TreeSet<>();
        for (INode node : result.getSyntaxErrors()) {
            String[] data = node.getSyntaxErrorMessage().getIssueData();
            boolean located = data != null && data.length == 1;
            offsets.add(located ? Math.min(Integer.parseInt(data[0]), text.length()) : node.getOffset());
        }
        NavigableMap<Integer, Statement> starts = new TreeMap<>();
        if (result.getRootASTElement() instanceof Model model) {
            if (!model.getLeftovers().isEmpty()) {
                NodeModelUtils.findNodesForFeature(model, HmsPackage.Literals.MODEL__LEFTOVERS)
                        .forEach(node -> offsets.add(node.getOffset()));
            }
            model.getDeclarations().forEach(each -> starts.put(Region.of(each).offset(), each));
        }
        if (offsets.isEmpty()) {
            return NONE;
        }
        SyntaxWording wording = new SyntaxWording(text);
        Set<Finding> findings = new LinkedHashSet<>();
        Map<Statement, Integer> damaged = new HashMap<>();
        for (int offset : offsets) {
            // An error on a declaration's first word means that the one before it is not closed.
            Map.Entry<Integer, Statement> before = starts.lowerEntry(offset);
            boolean first =
                    before == null ? findings.isEmpty() : damaged.putIfAbsent(before.getValue(), offset) == null;
            if (first && findings.size() < MOST_REPORTED) {
                findings.add(wording.errorAt(offset));
            }
        }
        return new SyntaxErrors(List.copyOf(findings), damaged);
    }

    List<Finding> findings() {
        return findings;
    }

    Optional<Integer> firstIn(Statement declaration) {
        return Optional.ofNullable(damaged.get(declaration));
    }

    /** Keeps only the place of each of ANTLR's errors: the offset of the token that it could not take. */
    public static class Locator implements ISyntaxErrorMessageProvider {
        private static final String MESSAGE = "Syntax error";

        @Override
        public SyntaxErrorMessage getSyntaxErrorMessage(IParserErrorContext context) {
            RecognitionException cause = context.getRecognitionException();
            if (cause != null && cause.token instanceof CommonToken token) {
                int offset = token.getType() == CommonToken.EOF ? Integer.MAX_VALUE : token.getStartIndex();
                return new SyntaxErrorMessage(MESSAGE, Codes.SYNTAX, new String[] {Integer.toString(offset)});
            }
            return new SyntaxErrorMessage(MESSAGE, Codes.SYNTAX);
        }

        @Override
        public SyntaxErrorMessage getSyntaxErrorMessage(IValueConverterErrorContext context) {
            return new SyntaxErrorMessage(MESSAGE, Codes.SYNTAX);
        }
    }
}
