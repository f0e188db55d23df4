package org.hms.dsl.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.jspecify.annotations.Nullable;

/** Says in the user's words why the parser stopped at a token, from the tokens before it. */
final class SyntaxWording {
    private static final String NAME = "a name";
    private static final String NUMBER = "a number";

    /** The phrases of fixed form, by their first word. */
    private static final Map<String, Phrase> PHRASES = Map.of(
            "platform", new Phrase("platform Board { ... }", NAME, "{"),
            "cluster", new Phrase("cluster big { ... }", NAME, "{"),
            "system", new Phrase("system Drone on Board { ... }", NAME, "on", NAME, "{"),
            "task", new Phrase("task imu wcet 1 ms period 10 ms", NAME),
            "job", new Phrase("job boot wcet 2 ms arrival 3 ms deadline 10 ms", NAME),
            "sporadic", new Phrase("sporadic alarm wcet 1 ms gap 10 ms", NAME),
            "clock", new Phrase("clock shared", "shared"),
            "only", new Phrase("only on big", "on", NAME),
            "takes", new Phrase("takes 9 ms on little", NUMBER, "on", NAME),
            "range",
                    new Phrase(
                            "range 250 MHz to 600 MHz power 1100 mW * speed ^ 2.3 + 18 mW",
                            NUMBER,
                            "to",
                            NUMBER,
                            "power",
                            NUMBER,
                            "*",
                            "speed",
                            "^",
                            NUMBER,
                            "+",
                            NUMBER));

    private final String text;
    private final List<Token> tokens = new ArrayList<>();

    private record Phrase(String example, List<String> parts) {
        Phrase(String example, String... parts) {
            this(example, List.of(parts));
        }
    }

    /** An open block, by its keyword and name. */
    private record Block(String keyword, String name) {
        @Override
        public String toString() {
            return keyword + " " + Words.clip(name);
        }
    }

    SyntaxWording(String text) {
        this.text = text;
        Token.all(text).stream().filter(t -> t.kind() != Token.Kind.COMMENT).forEach(tokens::add);
    }

    Finding errorAt(int offset) {
        int at = 0;
        while (at < tokens.size() && tokens.get(at).end() <= offset) {
            at++;
        }
        if (!tokens.isEmpty() && at >= tokens.size() - 1) {
            Token last = tokens.get(tokens.size() - 1);
            if (last.text().startsWith("/*")) {
                return error(new Region(last.offset(), 2), "This comment never ends.", "Close it with '*/'.");
            }
        }
        Finding broken = foreignNumber(at).orElse(brokenPhrase(at));
        return broken != null ? broken : misplaced(at);
    }

    /** The error for a number such as 1E+3, if the token is a part of one, or its unit. */
    private Optional<Finding> foreignNumber(int at) {
        return tokens.subList(Math.max(0, at - 2), at).stream()
                .filter(token -> token.kind() == Token.Kind.NUMBER)
                .flatMap(token -> Notations.at(text, token.offset()).stream())
                .findFirst();
    }

    private @Nullable Finding brokenPhrase(int at) {
        for (int head = at - 1; head >= 0; head--) {
            Token token = tokens.get(head);
            Phrase phrase = token.kind() == Token.Kind.KEYWORD ? PHRASES.get(token.text()) : null;
            if (phrase != null) {
                return mismatch(phrase, head + 1, at);
            }
        }
        return null;
    }

    private @Nullable Finding mismatch(Phrase phrase, int from, int at) {
        int next = from;
        for (String part : phrase.parts()) {
            if (next > at || part.equals("+") && !matches(next, part)) {
                return null;
            }
            if (!matches(next, part)) {
                String wanted = part.equals(NAME) || part.equals(NUMBER) ? part : Words.quote(part);
                String advice = part.equals(NAME) || isGluedToName(next) ? Words.NAME_RULE + " " : "";
                return error(
                        region(next),
                        "Expected " + wanted + " after "
                                + Words.quote(tokens.get(next - 1).text()) + ", but "
                                + (next < tokens.size()
                                        ? "found "
                                                + Words.quote(tokens.get(next).text())
                                        : "the file ends")
                                + ".",
                        advice + "Write it like this: " + phrase.example());
            }
            next++;
            if (part.equals(NUMBER) && next < tokens.size() && tokens.get(next).kind() == Token.Kind.WORD) {
                next++;
            }
        }
        return null;
    }

    private boolean isGluedToName(int index) {
        Token before = tokens.get(index - 1);
        return before.kind() == Token.Kind.NAME
                && index < tokens.size()
                && tokens.get(index).offset() == before.end();
    }

    private boolean matches(int index, String part) {
        if (index >= tokens.size()) {
            return false;
        }
        Token token = tokens.get(index);
        return switch (part) {
            case NAME -> token.kind() == Token.Kind.NAME;
            case NUMBER -> token.kind() == Token.Kind.NUMBER;
            default -> token.is(part);
        };
    }

    private Finding misplaced(int at) {
        Block block = openBlock(at);
        if (at == tokens.size()) {
            return unclosed(at, "The file ends, but " + (block == null ? "a block" : block) + " is not closed.");
        }
        Token token = tokens.get(at);
        String word = Words.quote(token.text());
        if (block == null && token.is("}")) {
            return error(region(at), "This '}' closes nothing.", "Remove it.")
                    .with(Fix.remove("Remove it", region(at)));
        }
        if (block != null && (token.is("platform") || token.is("system") || token.is(block.keyword()))) {
            return unclosed(at, "A new " + token.text() + " starts here, but " + block + " is not closed.");
        }
        List<String> allowed = Keywords.inside(block == null ? "" : block.keyword());
        String place = block == null ? "outside a platform or system" : "in " + block;
        String expected = "Expected " + Words.or(allowed) + ".";
        for (String owner : List.of("platform", "cluster", "system", "task", "job", "sporadic")) {
            if (Keywords.inside(owner).stream().anyMatch(token::is) && !allowed.contains(token.text())) {
                String noun = owner.equals("sporadic") ? "sporadic task" : owner;
                return error(
                        region(at),
                        word + " belongs to a " + noun + ", and cannot stand here " + place + ".",
                        expected);
            }
        }
        return error(region(at), "Unexpected " + word + " " + place + ".", expected)
                .suggesting(token.text(), allowed);
    }

    private Finding unclosed(int at, String message) {
        Finding finding = error(region(at), message, "Add the missing '}'.");
        return at == 0
                ? finding
                : finding.with(new Fix("Add '}'", new Region(tokens.get(at - 1).end(), 0), "\n}"));
    }

    private @Nullable Block openBlock(int at) {
        Deque<Block> open = new ArrayDeque<>();
        Block announced = null;
        for (int i = 0; i < at; i++) {
            Token token = tokens.get(i);
            if ((token.is("platform") || token.is("cluster") || token.is("system")) && i + 1 < at) {
                announced = new Block(token.text(), tokens.get(i + 1).text());
                if (!token.is("cluster")) {
                    open.clear();
                }
            } else if (token.is("{") && announced != null) {
                open.push(announced);
            } else if (token.is("}")) {
                open.poll();
            }
        }
        return open.peek();
    }

    /** The token's place; at the end of the file, that of the last token. */
    private Region region(int index) {
        if (tokens.isEmpty()) {
            return new Region(0, 0);
        }
        Token token = tokens.get(Math.min(index, tokens.size() - 1));
        return new Region(token.offset(), token.text().length());
    }

    private static Finding error(Region region, String message, String advice) {
        return Finding.error(Codes.SYNTAX, region, message, advice);
    }
}
