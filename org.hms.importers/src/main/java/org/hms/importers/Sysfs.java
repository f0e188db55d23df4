package org.hms.importers;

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
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.hms.dsl.syntax.SourceText;

/**
 * A copy of a running board's {@code /sys/devices/system/cpu} and of debugfs's {@code energy_model}. A folder and a tar
 * file are first turned into the third form, the {@code path:value} lines that {@code grep -r .} prints. Only the ends
 * of the paths matter, so the copy may have been made from any folder.
 */
final class Sysfs {
    /** Windows cannot have the colon of "ps:600000" in a name, and copies put something else there. */
    private static final Pattern PATH = Pattern.compile("(?:^|/)(?:"
            + "(?<policy>policy\\d{1,4}|cpu\\d{1,4}/cpufreq)/(?<setting>\\w+|stats/time_in_state)"
            + "|(?:cpu|pd)(?<domain>\\d{1,4})/(?:(?<kind>[pc]s)\\D(?<state>\\d{1,12})/(?<figure>\\w+)|(?<about>cpus|flags|units))"
            + "|cpu(?<cpu>\\d{1,4})/(?<property>cpu_capacity|online|of_node/compatible|topology/thread_siblings_list|cpuidle/state\\d{1,2}/\\w+)"
            + "|(?<release>osrelease))$");

    private static final Pattern LINE = Pattern.compile("(.{1,400}?)(?<!/[pc]s):(.*)");
    private static final int LONGEST_VALUE = 4096;
    private static final int DEEPEST_FOLDER = 10;
    private static final int MOST_FILES = 200_000;
    private static final long MOST_UNPACKED = 256L << 20;
    private static final int TAR_HEADER = 512;

    /** One file's text, with its lines joined by line feeds. */
    record Value(Source source, int line, String name, String text) {
        long number() throws ImportException {
            List<Long> numbers = numbers();
            if (numbers.size() != 1) {
                throw wrong("a whole number");
            }
            return numbers.get(0);
        }

        List<Long> numbers() throws ImportException {
            if (!text.matches("[\\d\\s]*") || text.matches("(?s).*\\d{13}.*")) {
                throw wrong("whole numbers");
            }
            return Arrays.stream(text.split("\\s+", -1))
                    .filter(word -> !word.isEmpty())
                    .map(Long::valueOf)
                    .toList();
        }

        /** A list such as "0-3,6" or "0 1". */
        SortedSet<Integer> cpus() throws ImportException {
            SortedSet<Integer> cpus = new TreeSet<>();
            for (String part : text.split("[,\\s]+", -1)) {
                if (!part.matches("\\d{1,4}(-\\d{1,4})?")) {
                    throw wrong("a list of CPUs");
                }
                String[] ends = part.split("-", -1);
                IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                        .forEach(cpus::add);
            }
            if (cpus.isEmpty()) {
                throw wrong("a list of CPUs");
            }
            return cpus;
        }

        ImportException wrong(String expected) {
            return source.error(
                    line,
                    name + " is " + Foreign.quote(text) + ", but should be " + expected + ". Collect the files again.");
        }
    }

    /** Each folder's files by name. A policy is under the number in its name, which is its first CPU's. */
    final NavigableMap<Integer, Map<String, Value>> policies = new TreeMap<>();

    final NavigableMap<Integer, Map<String, Value>> cpus = new TreeMap<>();

    /** The energy model's domains. A state's files are under names such as "600000/power". */
    final NavigableMap<Integer, Map<String, Value>> domains = new TreeMap<>();

    /** Whether the states' folders have the name that they had up to Linux 5.8. */
    boolean hasOldStates;

    String release = "";

    Sysfs(List<Source> sources) throws ImportException {
        for (Source source : sources) {
            Set<String> seen = new HashSet<>();
            List<String> lines = text(source).lines().toList();
            for (int i = 0; i < lines.size(); i++) {
                Matcher line = LINE.matcher(lines.get(i).strip());
                Matcher path = line.matches() ? PATH.matcher(line.group(1).replace('\\', '/')) : null;
                if (path != null && path.find() && !line.group(2).isBlank()) {
                    put(
                            path,
                            new Value(
                                    source,
                                    i + 1,
                                    Foreign.quote(path.group()),
                                    line.group(2).strip()),
                            seen.add(line.group(1)));
                }
            }
        }
    }

    private void put(Matcher path, Value value, boolean isFirstLine) throws ImportException {
        if (path.group("release") != null) {
            release = value.text();
            return;
        }
        hasOldStates |= "cs".equals(path.group("kind"));
        String folder = Stream.of("policy", "domain", "cpu")
                .map(path::group)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        String name = path.group("state") != null
                ? path.group("state") + "/" + path.group("figure")
                : Stream.of("setting", "about", "property")
                        .map(path::group)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElseThrow();
        Map<String, Value> files = (path.group("policy") != null
                        ? policies
                        : path.group("cpu") != null ? cpus : domains)
                .computeIfAbsent(Integer.valueOf(folder.replaceAll("\\D", "")), key -> new TreeMap<>());
        Value earlier = files.get(name);
        if (earlier == null) {
            files.put(name, value);
        } else if (!isFirstLine && name.startsWith("stats/") && earlier.text().length() < LONGEST_VALUE) {
            files.put(
                    name,
                    new Value(earlier.source(), earlier.line(), earlier.name(), earlier.text() + "\n" + value.text()));
        } else if (name.matches(".*(related_cpus|available_frequencies|/power|cpu_capacity)")
                && !earlier.text().equals(value.text())) {
            throw value.source()
                    .error(
                            value.line(),
                            value.name() + " is given twice, with different values. Import one board at a time.");
        }
    }

    private static String text(Source source) {
        return new String(source.bytes(), SourceText.unicodeForm(source.bytes())).replaceAll("[\\uFEFF\\x00]", " ");
    }

    /** Whether a file is grep's output for these folders. */
    static boolean matches(Source source) {
        return text(source).lines().anyMatch(text -> {
            Matcher line = LINE.matcher(text.strip());
            return line.matches()
                    && line.group(1).contains("/")
                    && PATH.matcher(line.group(1)).find();
        });
    }

    static boolean isArchive(byte[] bytes) {
        return isCompressed(bytes) || TarArchiveInputStream.matches(bytes, Math.min(bytes.length, TAR_HEADER));
    }

    private static boolean isCompressed(byte[] bytes) {
        return bytes.length > 2 && bytes[0] == 0x1F && bytes[1] == (byte) 0x8B;
    }

    /** Nothing is written to disk, and links are not followed. */
    static Source unpack(Source archive) throws ImportException {
        StringBuilder lines = new StringBuilder();
        long unpacked = 0;
        InputStream packed = new ByteArrayInputStream(archive.bytes());
        try (InputStream plain = isCompressed(archive.bytes()) ? new GZIPInputStream(packed) : packed;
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
    static Source walk(Path folder) throws IOException, ImportException {
        List<Path> files = new ArrayList<>();
        Path root = folder.toRealPath();
        Files.walkFileTree(root, Set.of(), DEEPEST_FOLDER, new SimpleFileVisitor<>() {
            private int visited;

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                if (++visited > MOST_FILES) {
                    throw new IOException("it has over the limit of 200,000 files");
                }
                if (attributes.isRegularFile() && PATH.matcher(slashed(file)).find()) {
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
            source.omitted(1, "These files cannot be read, and are left out: " + Foreign.quote(unreadable) + ".");
        }
        return source;
    }

    private static String slashed(Path file) {
        return file.toString().replace('\\', '/');
    }

    /** Tar pads a file of sysfs with zero bytes, since each claims the size of a page. */
    private static void append(StringBuilder lines, String path, InputStream content) throws IOException {
        Matcher end = PATH.matcher(path);
        if (end.find()) {
            new String(content.readNBytes(LONGEST_VALUE), StandardCharsets.UTF_8)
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
