package org.hms.cli.arguments;

import java.util.Set;
import org.hms.dsl.Workspace;
import org.jspecify.annotations.Nullable;

/** Shortens the time to a first result. */
public final class StartUp {
    private static final Set<String> READ_MODELS =
            Set.of("check", "generate", "verify", "format", "compare", "fit", "simulate");

    private static volatile @Nullable Thread language;

    private StartUp() {}

    /** Waits until the language is set up. EMF's classes initialise each other, which two threads must not race in. */
    static void await() {
        Thread thread = language;
        try {
            if (thread != null) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Sets the language up on a second core while the first reads the command line. */
    public static void begin(String[] arguments) {
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("shut.up.ojAlgo", "true");
        if (arguments.length > 1 && READ_MODELS.contains(arguments[0])) {
            Thread thread = new Thread(() -> new Workspace().add("start-up", "platform p {}"), "hms-start-up");
            thread.setDaemon(true);
            thread.start();
            language = thread;
        }
    }
}
