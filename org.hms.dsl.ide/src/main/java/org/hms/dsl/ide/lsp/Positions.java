package org.hms.dsl.ide.lsp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Syntax;

/** Converts between a text's offsets and the protocol's lines and UTF-16 columns. What lies outside is clamped. */
final class Positions {
    private final String text;
    private final int[] starts;

    Positions(String text) {
        this.text = text;
        starts = IntStream.rangeClosed(0, text.length())
                .filter(i -> i == 0
                        || text.charAt(i - 1) == '\n'
                        || (text.charAt(i - 1) == '\r' && !text.startsWith("\n", i)))
                .toArray();
    }

    int offset(Position position) {
        if (position.getLine() >= starts.length) {
            return text.length();
        }
        int start = starts[Math.max(0, position.getLine())];
        return start + Math.max(0, Math.min(position.getCharacter(), Syntax.lineEnd(text, start) - start));
    }

    Region region(Range range) {
        int start = offset(range.getStart());
        return new Region(start, Math.max(0, offset(range.getEnd()) - start));
    }

    Position position(int offset) {
        int found = Arrays.binarySearch(starts, offset);
        int line = found >= 0 ? found : -found - 2;
        return new Position(line, offset - starts[line]);
    }

    Range range(Region region) {
        return new Range(position(region.offset()), position(region.end()));
    }
}
