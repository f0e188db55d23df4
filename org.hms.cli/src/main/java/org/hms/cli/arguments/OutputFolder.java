package org.hms.cli.arguments;

import java.io.IOException;
import java.io.Serial;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.hms.cli.console.UserError;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.generator.AtomicFiles;
import org.hms.dsl.generator.OutputRefusedException;
import org.hms.scheduler.model.Outcome;
import org.jspecify.annotations.Nullable;

/** Writes a command's files. */
public final class OutputFolder {
    private OutputFolder() {}

    /** Fails now, rather than after a long solve, if the folder cannot be one. */
    public static void check(@Nullable Path folder) {
        if (folder != null && Files.exists(folder) && !Files.isDirectory(folder)) {
            throw UserError.wrongCall(folder + " is a file, but -o takes a folder. Choose another name.");
        }
    }

    /** All of the files or none. */
    public static List<Path> write(Path folder, List<Artifact> artifacts) {
        return change(folder, () -> AtomicFiles.write(folder, artifacts));
    }

    /** A change to a folder. */
    public interface Step<T> {
        T run() throws IOException;
    }

    /** Makes a change, and puts its failure in the user's words. */
    public static <T> T change(Path folder, Step<T> step) {
        try {
            return step.run();
        } catch (OutputRefusedException e) {
            throw new Refusal(e);
        } catch (IOException e) {
            throw UserError.cannotWrite(folder, e);
        } catch (InvalidPathException e) {
            throw new UserError(
                    "This locale cannot name the file " + e.getInput() + ". Use a UTF-8 locale, or a name in ASCII.");
        }
    }

    /** An output cannot be made for this system. */
    public static final class Refusal extends RuntimeException {
        @Serial
        private static final long serialVersionUID = 1;

        private final OutputRefusedException cause;

        Refusal(OutputRefusedException cause) {
            super(cause);
            this.cause = cause;
        }

        public Outcome.Refused outcome() {
            return new Outcome.Refused(cause.problem());
        }
    }
}
