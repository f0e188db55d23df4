package org.hms.dsl.ide;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.hms.dsl.generator.EarlierTables;
import org.hms.scheduler.model.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * The earlier tables that a project's build changes as little as it can, so that its editors show the same tables. Each is read once,
 * on first need, so a change in the folder calls for a new instance. Thread-safe.
 */
public final class KeptTables {
    /** Every system is planned afresh. */
    public static final KeptTables NONE = new KeptTables(null);

    private final @Nullable EarlierTables folder;
    private final Map<String, Optional<Schedule>> tables = new ConcurrentHashMap<>();

    private KeptTables(@Nullable EarlierTables folder) {
        this.folder = folder;
    }

    public static KeptTables in(Path folder) {
        return new KeptTables(new EarlierTables(folder));
    }

    /** Empty also if the table cannot be read. The build reports that, and the model can still be checked. */
    Optional<Schedule> of(String system) {
        EarlierTables from = folder;
        if (from == null) {
            return Optional.empty();
        }
        return tables.computeIfAbsent(system, name -> {
            try {
                return from.of(name);
            } catch (IOException e) {
                return Optional.empty();
            }
        });
    }
}
