package org.hms.cli.arguments;

import java.lang.invoke.MethodHandles;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.xtext.XtextPackage;
import org.hms.dsl.Workspace;
import org.hms.dsl.hms.HmsPackage;
import org.hms.dsl.parser.antlr.internal.InternalHmsLexer;
import org.hms.dsl.parser.antlr.internal.InternalHmsParser;
import org.hms.dsl.table.Stamp;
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
        if (thread == null) {
            return;
        }
        language = null;
        loadSlowClasses();
        try {
            thread.join();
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
            Thread thread = new Thread(StartUp::loadLanguage, "hms-start-up");
            thread.setDaemon(true);
            thread.start();
            language = thread;
        }
    }

    /** The packages go first, so that the other core can load the parser meanwhile. */
    private static void loadLanguage() {
        XtextPackage.eINSTANCE.getName();
        HmsPackage.eINSTANCE.getName();
        new Workspace().add("start-up", "platform p {}");
    }

    /** The parser and the digest are slow to load, and need nothing of EMF. */
    private static void loadSlowClasses() {
        try {
            MethodHandles.lookup().ensureInitialized(InternalHmsParser.class);
            MethodHandles.lookup().ensureInitialized(InternalHmsLexer.class);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("The generated parser is public", e);
        }
        Stamp.ofAll(Stream.empty());
    }
}
