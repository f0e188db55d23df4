package org.hms.dsl.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.runtime.CommonToken;
import org.hms.dsl.parser.antlr.internal.InternalHmsLexer;

/** One word, number, symbol or comment of a text. Tokens need no parser, so they exist for any text. */
public record Token(Kind kind, String text, int offset) {
    private static final Set<String> BEFORE_NAME =
            Set.of("platform", "cluster", "system", "task", "job", "sporadic", "on");

    /** What a token is where it stands. */
    public enum Kind {
        KEYWORD,
        /** A word, or a keyword, in the place of a name. */
        NAME,
        /** Any other word: a unit, or a slip. */
        WORD,
        NUMBER,
        /** A brace or an operator. */
        SYMBOL,
        COMMENT,
        /** A character that the language does not use, or a comment that never ends. */
        OTHER
    }

    /** All but the white space. */
    public static List<Token> all(String text) {
        return first(text, Integer.MAX_VALUE);
    }

    /** The first so many tokens. */
    static List<Token> first(String text, int count) {
        InternalHmsLexer lexer = new InternalHmsLexer(new ANTLRStringStream(text));
        List<Token> tokens = new ArrayList<>();
        boolean nameFollows = false;
        while (tokens.size() < count && lexer.nextToken() instanceof CommonToken raw && raw.getType() >= 0) {
            int start = raw.getStartIndex();
            if (start > 0 && text.codePointAt(start - 1) > Character.MAX_VALUE) {
                // The lexer takes each half of a character such as an emoji for a token.
                tokens.set(tokens.size() - 1, new Token(Kind.OTHER, text.substring(start - 1, start + 1), start - 1));
            } else if (raw.getType() != InternalHmsLexer.RULE_WS) {
                String word = text.substring(start, Math.min(raw.getStopIndex() + 1, text.length()));
                Kind kind = kindOf(raw.getType(), word, nameFollows);
                tokens.add(new Token(kind, word, start));
                if (kind != Kind.COMMENT) {
                    nameFollows = kind == Kind.KEYWORD && BEFORE_NAME.contains(word);
                }
            }
        }
        return tokens;
    }

    private static Kind kindOf(int type, String text, boolean nameFollows) {
        return switch (type) {
            case InternalHmsLexer.RULE_ID -> nameFollows ? Kind.NAME : Kind.WORD;
            case InternalHmsLexer.RULE_NUMBER -> Kind.NUMBER;
            case InternalHmsLexer.RULE_ML_COMMENT, InternalHmsLexer.RULE_SL_COMMENT -> Kind.COMMENT;
            case InternalHmsLexer.RULE_ANY_OTHER, CommonToken.INVALID_TOKEN_TYPE -> Kind.OTHER;
            default -> {
                if (!Character.isLetter(text.charAt(0))) {
                    yield Kind.SYMBOL;
                }
                yield nameFollows ? Kind.NAME : Kind.KEYWORD;
            }
        };
    }

    public int end() {
        return offset + text.length();
    }

    /** Whether this is the given keyword or symbol, and not a name that is spelled like it. */
    public boolean is(String keyword) {
        return (kind == Kind.KEYWORD || kind == Kind.SYMBOL) && text.equals(keyword);
    }
}
