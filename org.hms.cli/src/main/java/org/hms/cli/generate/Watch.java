package org.hms.cli.generate;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.hms.cli.arguments.ModelFiles;
import org.hms.cli.arguments.SystemSelection;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Status;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.Limits;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/**
 * {@code hms generate --watch}. It compares the files' bytes ten times a second, which also works on network and
 * container mounts that send no notifications, and for editors that save by renaming.
 */
final class Watch {
    private static final long POLL_MILLIS = 100;

    /** An editor that saves in several steps is given this long for the next. */
    private static final long SETTLE_MILLIS = 30;

    /** The files that were written for a system, or why there are none. */
    record Generated(
            List<Path> files, List<Long> modified, @Nullable Problem problem) {
        Generated(List<Path> files, @Nullable Problem problem) {
            this(files, modified(files), problem);
        }

        /** Whether nothing else has removed or replaced the files. */
        boolean isInPlace() {
            return modified.equals(modified(files));
        }

        private static List<Long> modified(List<Path> files) {
            return files.stream().map(file -> file.toFile().lastModified()).toList();
        }
    }

    /** Generates one system or one modes block, and prints what came of it. */
    interface Generator<T> {
        Generated generate(T checked, Round round, DiagnosticPrinter printer, Monitor monitor);
    }

    private final Terminal terminal;
    private final SystemSelection selection;
    private final Path folder;
    private final Baselines baselines;
    private final Generator<CheckedSystem> generator;
    private final Generator<CheckedModes> modesGenerator;

    /** A specification is a value, so a new comment or an edit to another system leaves its entry valid. */
    private final Map<Specification, Generated> done = new HashMap<>();

    private final Map<Modes, Generated> doneModes = new HashMap<>();

    /** Whether an edit ended the last round early, so that another is due even if the edit was undone. */
    private volatile boolean wasOvertaken;

    Watch(
            Terminal terminal,
            SystemSelection selection,
            Path folder,
            Baselines baselines,
            Generator<CheckedSystem> generator,
            Generator<CheckedModes> modesGenerator) {
        this.folder = folder;
        this.baselines = baselines;
        this.terminal = terminal;
        this.selection = selection;
        this.generator = generator;
        this.modesGenerator = modesGenerator;
    }

    /** Runs until the thread is interrupted, as it is by Ctrl-C. */
    int run() {
        for (Path path : selection.paths()) {
            if (Files.exists(path) && !Files.isDirectory(path) && !Files.isRegularFile(path)) {
                throw UserError.wrongCall("--watch needs files or folders, and " + path + " is neither.");
            }
        }
        // A file that is missing from the start is a wrong call. One that goes later may come back.
        ModelFiles.read(selection.paths());
        Map<Path, Object> seen = contents();
        try {
            while (true) {
                round(seen);
                seen = nextVersion(seen);
            }
        } catch (InterruptedException e) {
            return Status.CANCELLED;
        }
    }

    private void round(Map<Path, Object> version) {
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        int unchanged = 0;
        try (Round round = new Round(terminal, folder)) {
            Round.Chosen chosen = round.read(selection, printer);
            baselines.check(chosen, printer);
            for (CheckedSystem checked : chosen.systems()) {
                Generated last = done.get(checked.specification());
                if (last == null || !last.isInPlace()) {
                    done.keySet()
                            .removeIf(old ->
                                    old.system().name().equals(checked.system().name()));
                    done.put(
                            checked.specification(),
                            generator.generate(
                                    checked,
                                    round,
                                    printer,
                                    new UntilEdited(checked.system().name(), version)));
                } else if (last.problem() != null) {
                    printer.print(checked.diagnostics(new Outcome.Refused(last.problem())));
                } else {
                    unchanged++;
                }
            }
            doneModes
                    .keySet()
                    .retainAll(chosen.modes().stream().map(CheckedModes::modes).toList());
            for (CheckedModes checked : chosen.modes()) {
                Generated last = doneModes.get(checked.modes());
                if (last == null || last.problem() != null || !last.isInPlace()) {
                    doneModes.put(
                            checked.modes(),
                            modesGenerator.generate(
                                    checked,
                                    round,
                                    printer,
                                    new UntilEdited(checked.modes().name(), version)));
                } else {
                    unchanged += checked.modes().modes().size();
                }
            }
        } catch (UserError error) {
            if (terminal.isCancelled()) {
                throw error;
            }
            error.report(terminal);
        } catch (CancellationException e) {
            // Either Ctrl-C or an edit: the wait for the next version notices both at once.
            return;
        }
        terminal.err()
                .println((unchanged > 0 ? Words.count(unchanged, "system") + " unchanged. " : "")
                        + "Watching for changes; Ctrl-C stops.");
    }

    /** Waits for a change, and then until the files have stopped changing. */
    private Map<Path, Object> nextVersion(Map<Path, Object> seen) throws InterruptedException {
        Map<Path, Object> last = seen;
        boolean changed = false;
        while (true) {
            Thread.sleep(changed ? SETTLE_MILLIS : POLL_MILLIS);
            Map<Path, Object> now = contents();
            if (now.equals(last) && (changed || wasOvertaken)) {
                wasOvertaken = false;
                return now;
            }
            changed |= !now.equals(last);
            last = now;
        }
    }

    /** A digest of each file, or why it cannot be read. The round that follows a change reports that. */
    private Map<Path, Object> contents() {
        Map<Path, Object> contents = new HashMap<>();
        for (Path given : selection.paths()) {
            try {
                for (Path file : ModelFiles.expand(List.of(given))) {
                    try (InputStream in = Files.newInputStream(file)) {
                        contents.put(file, UUID.nameUUIDFromBytes(in.readNBytes(Limits.FILE_BYTES + 1)));
                    }
                }
            } catch (IOException | UserError e) {
                contents.put(given, e.toString());
            }
        }
        return contents;
    }

    /** Ends a search whose model has been edited meanwhile. */
    private final class UntilEdited implements Monitor {
        private final Monitor shown;
        private final Map<Path, Object> version;
        private volatile long nextLook = System.nanoTime();

        UntilEdited(String name, Map<Path, Object> version) {
            shown = terminal.monitor(name);
            this.version = version;
        }

        @Override
        public boolean isCancelled() {
            if (System.nanoTime() - nextLook > 0) {
                nextLook = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS);
                if (!contents().equals(version)) {
                    wasOvertaken = true;
                }
            }
            return wasOvertaken || shown.isCancelled();
        }

        @Override
        public void progress(String step, double fraction) {
            shown.progress(step, fraction);
        }
    }
}
