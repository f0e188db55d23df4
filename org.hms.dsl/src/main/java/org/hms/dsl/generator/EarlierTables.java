package org.hms.dsl.generator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.hms.scheduler.model.Schedule;

/** A folder of tables that a build changes as little as it can. A system that has none there is planned afresh. */
public record EarlierTables(Path folder) {
    public Path file(String system) {
        return folder.resolve(Output.JSON.fileName(system));
    }

    /** The tables of those of some systems that have one, by name. */
    public Map<String, Schedule> of(Collection<String> systems) throws IOException {
        Map<String, Schedule> tables = new LinkedHashMap<>();
        for (String system : systems) {
            of(system).ifPresent(table -> tables.put(system, table));
        }
        return tables;
    }

    /** @throws IOException with the place, the cause and the remedy, if the folder is missing or the file is no table */
    public Optional<Schedule> of(String system) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new IOException(folder.toAbsolutePath() + " is not a folder. Name the one with the earlier tables.");
        }
        try {
            return Files.exists(file(system))
                    ? Optional.of(JsonReader.read(file(system)).table())
                    : Optional.empty();
        } catch (JsonReader.Malformed e) {
            throw new IOException(e.place() + ": " + e.getMessage(), e);
        }
    }
}
