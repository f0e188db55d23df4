package org.hms.importers.sysfs;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZUtils;
import org.apache.commons.compress.compressors.zstandard.ZstdUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;

/** Turns a folder or a tar file with a copy of sysfs into the lines that {@code grep -r .} would print. */
public final class SysfsFiles {
    private static final int DEEPEST_FOLDER = 10;
    private static final int MOST_FILES = 200_000;
    private static final long MOST_UNPACKED = 256L << 20;
    private static final int TAR_HEADER = 512;

    private SysfsFiles() {}

    public static boolean isArchive(byte[] bytes) {
        return isCompressed(bytes) || TarArchiveInputStream.matches(bytes, Math.min(bytes.length, TAR_HEADER));
    }

    private static boolean isCompressed(byte[] bytes) {
        return isGzip(bytes) || BZip2CompressorInputStream.matches(bytes, bytes.length) || needsOtherTool(bytes);
    }

    private static boolean isGzip(byte[] bytes) {
        return GzipCompressorInputStream.matches(bytes, bytes.length);
    }

    private static boolean needsOtherTool(byte[] bytes) {
        return XZUtils.matches(bytes, bytes.length) || ZstdUtils.matches(bytes, bytes.length);
    }

    /** Nothing is written to disk, and links are not followed. */
    public static Source unpack(Source archive) throws ImportException {
        if (needsOtherTool(archive.bytes())) {
            throw archive.error(
                    1, "This is an xz or zstd archive, which is not read. Unpack it, and import the folder.");
        }
        StringBuilder lines = new StringBuilder();
        long unpacked = 0;
        InputStream packed = new ByteArrayInputStream(archive.bytes());
        try (InputStream plain = isGzip(archive.bytes())
                        ? new GZIPInputStream(packed)
                        : isCompressed(archive.bytes()) ? new BZip2CompressorInputStream(packed) : packed;
                TarArchiveInputStream tar = new TarArchiveInputStream(BoundedInputStream.builder()
                        .setInputStream(plain)
                        .setMaxCount(MOST_UNPACKED + TAR_HEADER)
                        .get())) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                unpacked += TAR_HEADER + entry.getSize();
                if (unpacked > MOST_UNPACKED) {
                    throw archive.error(
                            1, "The archive unpacks to over the limit of 256 MiB. Pack the CPUs' folders alone.");
                }
                if (entry.isFile()) {
                    append(lines, entry.getName(), tar);
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw archive.error(
                    1, "The archive is cut off or damaged, or is no tar file. Pack it again, with tar czf.");
        }
        return collected(archive.name(), lines, "archive");
    }

    /** Links are not followed, since sysfs is full of loops. A file that cannot be read is as good as absent. */
    public static Source walk(Path folder) throws IOException, ImportException {
        List<Path> files = new ArrayList<>();
        Path root = folder.toRealPath();
        Files.walkFileTree(root, Set.of(), DEEPEST_FOLDER, new SimpleFileVisitor<>() {
            private int visited;

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                if (++visited > MOST_FILES) {
                    throw new IOException("it has over the limit of 200,000 files");
                }
                if (attributes.isRegularFile()
                        && Sysfs.PATH.matcher(slashed(file)).find()) {
                    files.add(file);
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException cause) {
                return FileVisitResult.CONTINUE;
            }
        });
        Collections.sort(files);
        StringBuilder lines = new StringBuilder();
        List<String> unreadable = new ArrayList<>();
        for (Path file : files) {
            try (InputStream in = Files.newInputStream(file)) {
                append(lines, slashed(file), in);
            } catch (IOException e) {
                unreadable.add(String.valueOf(file.getFileName()));
            }
        }
        Source source = collected(folder.toString(), lines, "folder");
        if (!unreadable.isEmpty()) {
            source.leftOutKind(
                    unreadable.stream()
                            .anyMatch(name -> name.matches(".*(latency|capacity|cpus|siblings|boost|max_freq).*")),
                    1,
                    "These files cannot be read, and are left out: " + Foreign.quote(unreadable) + ".");
        }
        return source;
    }

    private static String slashed(Path file) {
        return file.toString().replace('\\', '/');
    }

    /** Tar pads a file of sysfs with zero bytes, since each claims the size of a page. */
    private static void append(StringBuilder lines, String path, InputStream content) throws IOException {
        Matcher end = Sysfs.PATH.matcher(path);
        if (end.find()) {
            new String(content.readNBytes(Sysfs.LONGEST_VALUE), StandardCharsets.UTF_8)
                    .replace('\0', ' ')
                    .lines()
                    .filter(line -> !line.isBlank())
                    .forEach(line -> lines.append('/')
                            .append(end.group())
                            .append(':')
                            .append(line.strip())
                            .append('\n'));
        }
    }

    private static Source collected(String name, StringBuilder lines, String what) throws ImportException {
        if (lines.isEmpty()) {
            throw new ImportException(
                    name,
                    1,
                    "The " + what + " holds nothing of a board's /sys/devices/system/cpu or energy_model"
                            + (what.equals("folder") ? ", and no .amxmi file" : "") + ". Name the files to import.");
        }
        return Source.withoutLines(name, lines.toString().getBytes(StandardCharsets.UTF_8));
    }
}
