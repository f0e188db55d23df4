package org.hms.dsl.ide;

import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.dsl.ide.Change.Edit;

/** Formatting and the comment toggle, as small edits that leave the caret and the markers where they are. */
public final class Rewrites {
    private static final String COMMENT = "//";

    private Rewrites() {}

    public static Change format(Document document) {
        String before = document.text();
        String after = HmsFormatter.format(before);
        List<Edit> edits = new ArrayList<>();
        int i = 0;
        int j = 0;
        // The formatter changes white space alone, so the two texts have the same other characters.
        while (i <= before.length()) {
            int wordBefore = skipSpace(before, i);
            int wordAfter = skipSpace(after, j);
            boolean inStep = wordBefore < before.length()
                    && after.startsWith(before.substring(wordBefore, wordBefore + 1), wordAfter);
            int endBefore = inStep ? wordBefore : before.length();
            int endAfter = inStep ? wordAfter : after.length();
            if (endBefore - i != endAfter - j || !before.regionMatches(i, after, j, endBefore - i)) {
                edits.add(edit(document, i, endBefore - i, after.substring(j, endAfter)));
            }
            i = endBefore + 1;
            j = endAfter + 1;
        }
        return new Change("Format", edits);
    }

    /** Comments out the lines of a selection or, if they all are comments, brings them back. */
    public static Change toggleComment(Document document, Region selection) {
        String text = document.text();
        List<Integer> firstWords = new ArrayList<>();
        int indent = Integer.MAX_VALUE;
        int last = Math.max(selection.offset(), selection.end() - 1);
        for (int start = Syntax.lineStart(text, selection.offset());
                start <= last;
                start = Syntax.lineEnd(text, start) + 1) {
            int word = skipSpace(text, start);
            if (word < Syntax.lineEnd(text, start)) {
                firstWords.add(word);
                indent = Math.min(indent, word - start);
            }
        }
        boolean commented = firstWords.stream().allMatch(word -> text.startsWith(COMMENT, word));
        List<Edit> edits = new ArrayList<>();
        for (int word : firstWords) {
            edits.add(
                    commented
                            ? edit(
                                    document,
                                    word,
                                    COMMENT.length() + (text.startsWith(COMMENT + " ", word) ? 1 : 0),
                                    "")
                            : edit(document, Syntax.lineStart(text, word) + indent, 0, COMMENT + " "));
        }
        return new Change("Toggle comment", edits);
    }

    private static Edit edit(Document document, int offset, int length, String text) {
        return new Edit(new Place(document.file(), new Region(offset, length)), text);
    }

    private static int skipSpace(String text, int from) {
        int offset = from;
        while (offset < text.length() && (text.charAt(offset) <= ' ' || Character.isSpaceChar(text.charAt(offset)))) {
            offset++;
        }
        return offset;
    }
}
