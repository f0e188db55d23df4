package org.hms.dsl.generator;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A folder's record of which model file each of its systems came from. Whoever has it open has the folder's lock. */
final class Ledger implements Closeable {
    static final String NAME = ".hms-outputs";

    /** A file lock belongs to the whole process, so its threads take turns here first. */
    private static final Map<Path, Semaphore> TURNS = new ConcurrentHashMap<>();

    private final Path folder;
    private final Semaphore turn;
    private final FileChannel channel;
    private final Properties models;

    private Ledger(Path folder, Semaphore turn, FileChannel channel, Properties models) {
        this.folder = folder;
        this.turn = turn;
        this.channel = channel;
        this.models = models;
    }

    /** Waits for any other run to finish with the folder, and says so first. An interrupt ends the wait. */
    static Ledger open(Path folder, Runnable beforeWaiting) throws IOException {
        Path real = folder.toRealPath();
        Semaphore turn = TURNS.computeIfAbsent(real, key -> new Semaphore(1));
        if (!turn.tryAcquire()) {
            beforeWaiting.run();
            try {
                turn.acquire();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("Cancelled while another run had the folder");
            }
        }
        FileChannel channel = null;
        Ledger ledger = null;
        try {
            channel = FileChannel.open(
                    real.resolve(NAME),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    LinkOption.NOFOLLOW_LINKS);
            if (channel.tryLock() == null) {
                beforeWaiting.run();
                channel.lock();
            }
            Properties models = new Properties();
            models.load(Channels.newInputStream(channel));
            ledger = new Ledger(real, turn, channel, models);
            return ledger;
        } catch (IllegalArgumentException e) {
            throw new IOException("Its file " + NAME + " is damaged, so delete that", e);
        } finally {
            if (ledger == null) {
                release(channel, turn);
            }
        }
    }

    /** By system, each as a real path. */
    Map<String, Path> models() {
        Map<String, Path> paths = new TreeMap<>();
        for (String system : models.stringPropertyNames()) {
            paths.put(system, folder.resolve(models.getProperty(system)).normalize());
        }
        return paths;
    }

    /** The path is kept relative to the folder, so that the two can be moved together. */
    void put(String system, Path model) throws IOException {
        boolean sameDrive = folder.getRoot().equals(model.getRoot());
        String path = (sameDrive ? folder.relativize(model) : model).toString().replace(File.separatorChar, '/');
        if (!path.equals(models.setProperty(system, path))) {
            save();
        }
    }

    void remove(String system) throws IOException {
        if (models.remove(system) != null) {
            save();
        }
    }

    /** Sorted and without the date, so that the same input gives the same bytes. */
    private void save() throws IOException {
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        models.store(stored, null);
        byte[] bytes = stored.toString(StandardCharsets.ISO_8859_1)
                .lines()
                .skip(1)
                .sorted()
                .collect(Collectors.joining("\n", "# The model of each system that HMS has written here.\n", "\n"))
                .getBytes(StandardCharsets.ISO_8859_1);
        Channels.newOutputStream(channel.truncate(0)).write(bytes);
    }

    @Override
    public void close() throws IOException {
        release(channel, turn);
    }

    private static void release(@Nullable FileChannel channel, Semaphore turn) throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            turn.release();
        }
    }
}
