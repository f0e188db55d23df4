package org.hms.cli.verify;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.hms.cli.arguments.OutputFolder;
import org.hms.cli.console.UserError;
import org.hms.dsl.generator.JsonReader;
import org.hms.dsl.generator.StoredTable;
import org.hms.scheduler.model.ChangePoints;

/** Reads a command's tables and change points, and puts a failure in the user's words. */
public final class TableReader {
    private TableReader() {}

    public static StoredTable read(Path file) {
        return read(file, () -> JsonReader.read(file));
    }

    public static List<ChangePoints> readChanges(Path file) {
        return read(file, () -> JsonReader.readChanges(file));
    }

    private static <T> T read(Path file, OutputFolder.Step<T> reading) {
        try {
            return reading.run();
        } catch (JsonReader.Malformed e) {
            throw UserError.at(e.place(), String.valueOf(e.getMessage()), StoredTable.INVALID);
        } catch (IOException e) {
            throw UserError.cannotRead(file, e);
        }
    }
}
