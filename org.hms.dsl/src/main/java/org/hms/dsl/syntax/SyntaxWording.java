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
    private static final Map<Keyword, String> LEADERS = Map.of(
            Keyword.AT,
            "the time of a wcet",
            Keyword.WAITS,
            "the task of an 'after'",
            Keyword.FOR,
            "the time of a wait");

    private final String text;
    private final List<Token> tokens = new ArrayList<>();

    /** A block whose brace is open. */
    private record Open(Block block, String name) {
        @Override
        public String toString() {
            return block.noun() + " " + Words.clip(name);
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
            Keyword keyword = tokens.get(head).begins().orElse(null);
            if (keyword != null) {
                return mismatch(keyword, head, at);
            }
        }
        return null;
    }

    private @Nullable Finding mismatch(Keyword written, int head, int at) {
        Open open = openBlock(head);
        Form.Match match = written.form().match(tokens, head);
        boolean inCluster = open != null && open.block() == Block.CLUSTER;
        if (inCluster && written == Keyword.CLUSTER && match.isWhole() && at < match.next()) {
            return misplaced(head);
        }
        // In a cluster, "core" and "cluster" can only start a sleep state.
        Keyword keyword =
                inCluster ? Keyword.of(tokens.get(head).text(), "sleep").orElse(written) : written;
        match = keyword.form().match(tokens, head);
        String part = match.wanted();
        int next = match.next();
        if (part == null || match.isWhole() || next > at) {
            return null;
        }
        String wanted =
                switch (part) {
                    case Form.NUMBER -> "a number";
                    case Form.TEXT -> "a text in quotation marks";
                    default -> Form.isName(part) ? "a name" : Words.quote(part);
                };
        if (keyword == Keyword.SYSTEM && part.equals("on") && next == head + 2) {
            wanted += " or 'extends'";
        }
        if (keyword == Keyword.ALL_PINNED) {
            wanted += ", 'nonpreemptive' or 'typical'";
        }
        String advice = Form.isName(part) || isGluedToName(next) ? Words.NAME_RULE + " " : "";
        String found =
                next < tokens.size() ? "found " + Words.quote(tokens.get(next).text()) : "the file ends";
        return error(
                region(next),
                "Expected " + wanted + " after "
                        + Words.quote(tokens.get(next - 1).text()) + ", but " + found + ".",
                advice + "Write it like this: " + keyword.example());
    }

    private boolean isGluedToName(int index) {
        Token before = tokens.get(index - 1);
        return before.kind() == Token.Kind.NAME
                && index < tokens.size()
                && tokens.get(index).offset() == before.end();
    }

    private Finding misplaced(int at) {
        Open block = openBlock(at);
        if (at == tokens.size()) {
            return unclosed(at, "The file ends, but " + (block == null ? "a block" : block) + " is not closed.");
        }
        Token token = tokens.get(at);
        String word = Words.quote(token.text());
        if (block == null && token.is("}")) {
            return error(region(at), "This '}' closes nothing.", "Remove it.")
                    .with(Fix.remove("Remove it", region(at)));
        }
        Keyword joint = token.keyword();
        if (joint != null && LEADERS.containsKey(joint)) {
            return error(
                    region(at),
                    word + " can only follow " + LEADERS.get(joint) + ".",
                    "Write it like this: " + (joint == Keyword.AT ? Keyword.WCET : joint).example());
        }
        Keyword keyword = token.begins().orElse(null);
        if (block != null
                && keyword != null
                && (keyword.standsIn(Block.FILE) || keyword.opens().equals(Optional.of(block.block())))) {
            return unclosed(at, "A new " + token.text() + " starts here, but " + block + " is not closed.");
        }
        Block inside = block == null ? Block.FILE : block.block();
        List<String> allowed = inside.phrases();
        String place = block == null ? "outside a platform or system" : "in " + block;
        String expected = "Expected " + Words.or(allowed) + ".";
        if (keyword != null && !keyword.standsIn(inside)) {
            String owner = keyword.home().orElseThrow().noun();
            return error(
                    region(at),
                    Words.quote(keyword.phrase()) + " belongs to a " + owner + ", and cannot stand here " + place + ".",
                    expected);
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

    private @Nullable Open openBlock(int at) {
        Deque<Open> open = new ArrayDeque<>();
        Open announced = null;
        for (int i = 0; i < at; i++) {
            Token token = tokens.get(i);
            Block block = token.begins().flatMap(Keyword::opens).orElse(null);
            if (block != null && block.holdsStatements() && i + 1 < at) {
                announced = new Open(block, tokens.get(i + 1).text());
                if (block.depth() == 1) {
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
