package org.hms.dsl.syntax;

import java.util.Arrays;
import java.util.List;
import org.hms.dsl.diagnostics.Words;

/** The places in which a {@link Keyword} may stand. */
public enum Block {
    FILE("file", 0, true),
    CONST("constant", 1, false),
    PLATFORM("platform", 1, true),
    CLUSTER("cluster", 2, true),
    SLEEP("sleep state", 3, false),
    DEVICE("device", 2, false),
    SYSTEM("system", 1, true),
    TASK("task", 2, false),
    JOB("job", 2, false),
    SPORADIC("sporadic task", 2, false),
    INTERRUPT("interrupt", 2, false),
    RESOURCE("resource", 2, false),
    CHAIN("chain", 2, false),
    CHANNEL("channel", 2, false),
    MODES("modes block", 1, true),
    UNRESOLVED("unresolved point", 2, false);

    private final String noun;
    private final int depth;
    private final boolean holdsStatements;

    Block(String noun, int depth, boolean holdsStatements) {
        this.noun = noun;
        this.depth = depth;
        this.holdsStatements = holdsStatements;
    }

    public String noun() {
        return noun;
    }

    /** The noun and a name, as a sentence starts with them: "Sporadic task alarm". */
    public String subject(String name) {
        return Character.toUpperCase(noun.charAt(0)) + noun.substring(1) + " " + Words.clip(name);
    }

    /** How many blocks lie round this one. */
    public int depth() {
        return depth;
    }

    /** Whether it is the file or stands in braces. Any other block is one statement, and ends at the next. */
    public boolean holdsStatements() {
        return holdsStatements;
    }

    public boolean isTask() {
        return this == TASK || this == JOB || this == SPORADIC;
    }

    /** What may stand in it, the likeliest first. */
    public List<Keyword> keywords() {
        return Arrays.stream(Keyword.values())
                .filter(keyword -> keyword.standsIn(this))
                .toList();
    }

    /** The same, as they are written. */
    public List<String> phrases() {
        return keywords().stream().map(Keyword::phrase).toList();
    }
}
