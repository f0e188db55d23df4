package org.hms.dsl.generator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.hms.scheduler.model.Schedule;

/** A folder of tables that a build changes as little as it can. A system that has none there is planned afresh. */
public record EarlierTables(Path folder) {
    /** Why a mode can have no table there. */
    public static String ofMode(String system) {
        return system + " is a mode, whose table is planned along with the other modes'.";
    }

    public Path file(String system) {
        return folder.resolve(Output.JSON.fileName(system));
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
