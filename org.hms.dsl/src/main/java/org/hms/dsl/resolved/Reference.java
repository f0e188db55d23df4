package org.hms.dsl.resolved;

import java.util.Optional;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.syntax.Block;
import org.jspecify.annotations.Nullable;

/** A name that refers to a platform, a task, or anything else that is declared. */
public final class Reference {
    private final Block kind;
    private final String name;
    private final Origin origin;
    private @Nullable Entry target;

    Reference(Block kind, String name, Origin origin) {
        this.kind = kind;
        this.name = name;
        this.origin = origin;
    }

    public Block kind() {
        return kind;
    }

    public String name() {
        return name;
    }

    public Origin origin() {
        return origin;
    }

    public Region region() {
        return origin.whole();
    }

    /** Empty if nothing has the name, or if several other files declare it. */
    public Optional<Entry> target() {
        return Optional.ofNullable(target);
    }

    void link(@Nullable Entry found) {
        target = found;
    }
}
