package org.hms.cli.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.hms.scheduler.model.Monitor;

/** The command's two streams, both in UTF-8, with colour and a progress line only where a person watches. */
public final class Terminal {
    private static final long QUIET_NANOS = 400_000_000;
    private static final long REDRAW_NANOS = 100_000_000;
    private static final long PATIENCE_SECONDS = 3;
    private static final String ERASE_LINE = "\r\u001B[K";

    private final PrintWriter out;
    private final PrintWriter err;
    private final Style outStyle;
    private final Style errStyle;
    private final boolean showsProgress;
    private final CountDownLatch finished = new CountDownLatch(1);
    private volatile boolean cancelled;
    private long nextRedraw = System.nanoTime() + QUIET_NANOS;
    private boolean progressIsShown;

    public Terminal(Writer out, Writer err, boolean outIsTerminal, boolean errIsTerminal) {
        String noColour = System.getenv("NO_COLOR");
        boolean colour = noColour == null || noColour.isEmpty();
        this.out = new PrintWriter(out);
        this.err = new PrintWriter(err, true);
        this.outStyle = new Style(outIsTerminal && colour);
        this.errStyle = new Style(errIsTerminal && colour);
        this.showsProgress = errIsTerminal;
    }

    /** The process's own streams. The launcher says which are terminals, since Java cannot tell them apart. */
    public static Terminal ofProcess(OutputStream out) {
        boolean capable = !"dumb".equals(System.getenv("TERM"));
        return new Terminal(
                writer(out),
                writer(new FileOutputStream(FileDescriptor.err)),
                capable && Boolean.getBoolean("hms.terminal.out"),
                capable && Boolean.getBoolean("hms.terminal.err"));
    }

    private static Writer writer(OutputStream stream) {
        return new OutputStreamWriter(stream, StandardCharsets.UTF_8);
    }

    /** For results. */
    public PrintWriter out() {
        clearProgress();
        return out;
    }

    /** For problems. */
    public PrintWriter err() {
        clearProgress();
        out.flush();
        return err;
    }

    public Style outStyle() {
        return outStyle;
    }

    Style errStyle() {
        return errStyle;
    }

    /** A problem at a place, such as "drone.hms:3:7". */
    public void problem(String place, boolean isError, String message, String code) {
        err().println(errStyle.bold(place + ":") + " " + errStyle.severity(isError, isError ? "error:" : "warning:")
                + " " + message + " " + errStyle.faint("[" + code + "]"));
    }

    /** A problem that has no place in a model. */
    public void error(String message) {
        err().println("hms: " + errStyle.severity(true, "error") + ": " + message);
    }

    public void flush() {
        err().flush();
    }

    /** Shows a computation's progress under a title, and stops it when the process is told to end. */
    public Monitor monitor(String title) {
        out.flush();
        return new Monitor() {
            @Override
            public boolean isCancelled() {
                return cancelled;
            }

            @Override
            public void progress(String step, double fraction) {
                if (showsProgress) {
                    showProgress(title + ": " + step + " " + Math.round(100 * fraction) + "%");
                }
            }
        };
    }

    /** From now on, Ctrl-C lets the calling thread remove its temporary files before the process ends. */
    public void cancelGently() {
        Thread worker = Thread.currentThread();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (finished.getCount() == 0
                    || !worker.isAlive()
                    || !worker.getName().equals("main")) {
                return;
            }
            cancelled = true;
            worker.interrupt();
            try {
                finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            err().println("hms: cancelled");
        }));
    }

    public boolean isCancelled() {
        return cancelled;
    }

    /** The command has ended. */
    public void finish() {
        finished.countDown();
    }

    private synchronized void showProgress(String text) {
        long now = System.nanoTime();
        if (now - nextRedraw >= 0) {
            nextRedraw = now + REDRAW_NANOS;
            progressIsShown = true;
            err.print(ERASE_LINE + errStyle.faint(text));
            err.flush();
        }
    }

    private synchronized void clearProgress() {
        if (progressIsShown) {
            progressIsShown = false;
            err.print(ERASE_LINE);
            err.flush();
        }
    }
}
