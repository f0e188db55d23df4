package org.hms.cli.console;

import java.io.IOException;
import java.io.Serial;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.hms.importers.input.ImportException;
import org.jspecify.annotations.Nullable;

/** Ends a command with a message that names the cause and a remedy, and no stack trace. */
public final class UserError extends RuntimeException {
    @Serial
    private static final long serialVersionUID = 1;

    private final int status;
    private final @Nullable String place;
    private final String code;

    /** The input has an error. */
    public UserError(String message) {
        this(message, Status.BAD_INPUT, null, "");
    }

    private UserError(String message, int status, @Nullable String place, String code) {
        super(message);
        this.status = status;
        this.place = place;
        this.code = code;
    }

    /** The input has an error at a place, such as "table.json:3:7". */
    public static UserError at(String place, String message, String code) {
        return new UserError(message, Status.BAD_INPUT, place, code);
    }

    public static UserError of(ImportException cause) {
        return at(cause.file() + ":" + cause.line() + ":1", String.valueOf(cause.getMessage()), ImportException.CODE);
    }

    public static UserError wrongCall(String message) {
        return new UserError(message, Status.WRONG_CALL, null, "");
    }

    public static UserError cannotRead(Path file, IOException cause) {
        return wrongCall("Cannot read " + file + ": " + reason(cause) + ".");
    }

    public static UserError cannotWrite(Path place, IOException cause) {
        String file =
                cause instanceof FileSystemException e && e.getFile() != null && Files.exists(Path.of(e.getFile()))
                        ? e.getFile()
                        : place.toString();
        return new UserError(
                "Cannot write to " + file + ": " + reason(cause) + ". Earlier files there are as they were.");
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "there is no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return "it is a file, not a folder";
        }
        String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
        return reason == null || reason.isEmpty()
                ? cause.toString()
                : Character.toLowerCase(reason.charAt(0)) + reason.substring(1);
    }

    /** Prints the error, and returns the exit status. */
    public int report(Terminal terminal) {
        if (place == null) {
            terminal.error(String.valueOf(getMessage()));
        } else {
            terminal.problem(place, true, String.valueOf(getMessage()), code);
        }
        return status;
    }
}
