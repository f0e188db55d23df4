package org.hms.dsl.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.runtime.CommonToken;
import org.hms.dsl.parser.antlr.internal.InternalHmsLexer;
import org.jspecify.annotations.Nullable;

/**
 * One word, number, symbol or comment of a text. Tokens need no parser, so they exist for any text.
 *
 * @param keyword the keyword that it is, or is a word of
 */
public record Token(
        Kind kind, String text, int offset, @Nullable Keyword keyword) {
    /** How many names follow a word or symbol. */
    private static final Map<String, Integer> NAMES_AFTER = namesAfter();

    public Token(Kind kind, String text, int offset) {
        this(kind, text, offset, null);
    }

    /** What a token is where it stands. */
    public enum Kind {
        KEYWORD,
        /** A word, or a keyword, in the place of a name. */
        NAME,
        /** Any other word: a unit, a constant, or a slip. */
        WORD,
        NUMBER,
        /** Text in quotation marks. */
        TEXT,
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

        while (tokens.size() < count && lexer.nextToken() instanceof CommonToken raw && raw.getType() >= 0) {
            int start = raw.getStartIndex();
            if (start > 0 && text.codePointAt(start - 1) > Character.MAX_VALUE) {
                // The lexer takes each half of a character such as an emoji for a token.
                tokens.set(tokens.size() - 1, new Token(Kind.OTHER, text.substring(start - 1, start + 1), start - 1));
            } else if (raw.getType() != InternalHmsLexer.RULE_WS) {
                String word = text.substring(start, Math.min(raw.getStopIndex() + 1, text.length()));
                tokens.add(new Token(kindOf(raw.getType(), word), word, start));
            }
        }
        classify(tokens);
        return tokens;
    }

    /** Tells names from keywords by the words before them, and finds each keyword's row. */
    private static void classify(List<Token> tokens) {
        int names = 0;
        Keyword unfinished = null;
        Keyword last = null;
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.kind == Kind.COMMENT) {
                continue;
            }
            Keyword keyword = unfinished;
            unfinished = null;
            if (keyword == null && names > 0 && (token.kind == Kind.KEYWORD || token.kind == Kind.WORD)) {
                tokens.set(i, new Token(Kind.NAME, token.text, token.offset));
                names--;
                continue;
            }
            if (keyword == null && token.kind == Kind.KEYWORD) {
                // "cluster sleep {" declares a cluster of that name.
                String next = textAfter(tokens, i, 2).equals("{") ? "" : textAfter(tokens, i, 1);
                keyword = Keyword.of(token.text, next).orElseThrow();
                keyword = keyword == Keyword.READER && last == Keyword.RANGE ? Keyword.TO : keyword;
                unfinished = keyword.phrase().equals(token.text + " " + next) ? keyword : null;
            }
            if (keyword != null) {
                tokens.set(i, new Token(Kind.KEYWORD, token.text, token.offset, keyword));
                last = keyword;
            }
            names = token.kind == Kind.WORD || keyword == Keyword.TO ? 0 : NAMES_AFTER.getOrDefault(token.text, 0);
        }
    }

    /** The text of the token so many places on, comments aside; empty past the end. */
    private static String textAfter(List<Token> tokens, int index, int places) {
        int left = places;
        for (int i = index + 1; i < tokens.size(); i++) {
            left -= tokens.get(i).kind == Kind.COMMENT ? 0 : 1;
            if (left == 0) {
                return tokens.get(i).text;
            }
        }
        return "";
    }

    private static Map<String, Integer> namesAfter() {
        Map<String, Integer> counts = new HashMap<>();
        for (Keyword keyword : Keyword.values()) {
            List<String> parts = keyword.form().parts();
            int names = 0;
            for (int i = parts.size() - 1; i >= 0; i--) {
                if (Form.isName(parts.get(i))) {
                    names++;
                } else if (names > 0) {
                    counts.put(parts.get(i), names);
                    names = 0;
                }
            }
        }
        return counts;
    }

    private static Kind kindOf(int type, String text) {
        return switch (type) {
            case InternalHmsLexer.RULE_ID -> Kind.WORD;
            case InternalHmsLexer.RULE_NUMBER -> Kind.NUMBER;
            case InternalHmsLexer.RULE_STRING -> Kind.TEXT;
            case InternalHmsLexer.RULE_ML_COMMENT, InternalHmsLexer.RULE_SL_COMMENT -> Kind.COMMENT;
            case InternalHmsLexer.RULE_ANY_OTHER, CommonToken.INVALID_TOKEN_TYPE -> Kind.OTHER;
            default -> text.equals("%") ? Kind.WORD : Character.isLetter(text.charAt(0)) ? Kind.KEYWORD : Kind.SYMBOL;
        };
    }

    /** The keyword whose phrase starts with this token, if one does. */
    public Optional<Keyword> begins() {
        return Optional.ofNullable(keyword)
                .filter(found ->
                        found.form().words().get(0).equals(text) && found.home().isPresent());
    }

    public boolean isOperator() {
        return is("+") || is("-") || is("*") || is("/");
    }

    public int end() {
        return offset + text.length();
    }

    /** Whether this is the given keyword or symbol, and not a name that is spelled like it. */
    public boolean is(String keyword) {
        return (kind == Kind.KEYWORD || kind == Kind.SYMBOL) && text.equals(keyword);
    }
}
