package org.hms.dsl.run;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.run.Trace.Event;
import org.hms.dsl.run.Trace.Kind;
import org.hms.dsl.syntax.SourceText;
import org.jspecify.annotations.Nullable;

/** Reads a trace, which may stand in the middle of a console's log, with any line ends and in any Unicode encoding. */
public final class TraceReader {
    private static final String FORMAT = "hms-trace/2";

    /** It has no totals, and every job that overran was discarded. */
    private static final String FIRST_FORMAT = "hms-trace/1";

    private static final String AGAIN = " Capture it again, with nothing else writing to the same console.";
    private static final int SAMPLE = 4096;
    private static final int LONGEST_LINE = 1000;
    private static final int MOST_EVENTS = 20_000_000;
    private static final Pattern SPACE = Pattern.compile("[\\s\\h]+");
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}");
    private static final Pattern HEADER = Pattern.compile("(.*\\W)?hms-trace/[0-9]+");
    private static final Map<String, Kind> KINDS =
            Arrays.stream(Kind.values()).collect(Collectors.toMap(Kind::word, kind -> kind));

    private final Reader in;
    private final long fingerprint;
    private final int cores;
    private final int tasks;
    private final int domains;
    private final CRC32 crc = new CRC32();
    private int line;
    private boolean afterReturn;

    private TraceReader(Reader in, List<Plan> plans, long fingerprint, int tasks) {
        this.in = in;
        this.fingerprint = fingerprint;
        this.cores = plans.get(0).coreCount();
        this.tasks = tasks;
        this.domains = cores
                + plans.stream()
                        .mapToInt(plan -> plan.sleepingClusters().size())
                        .max()
                        .orElse(0);
    }

    public static Trace read(InputStream stream, Plan plan) throws IOException, TraceException {
        return read(
                stream, List.of(plan), plan.fingerprint(), plan.system().tasks().size());
    }

    public static Trace read(InputStream stream, ModesPlan plan) throws IOException, TraceException {
        return read(stream, plan.plans(), plan.fingerprint(), plan.tasks().size());
    }

    private static Trace read(InputStream stream, List<Plan> plans, long fingerprint, int tasks)
            throws IOException, TraceException {
        InputStream in = new BufferedInputStream(stream);
        in.mark(SAMPLE);
        byte[] start = in.readNBytes(SAMPLE);
        in.reset();
        return new TraceReader(
                        new BufferedReader(new InputStreamReader(in, SourceText.charsetOf(start))),
                        plans,
                        fingerprint,
                        tasks)
                .trace();
    }

    private Trace trace() throws IOException, TraceException {
        String header = nextHeader();
        if (header == null) {
            throw new TraceException(
                    1,
                    "No line says " + FORMAT + ", so this is no trace of a run. Give the file that the Linux port's"
                            + " --trace wrote, or the console of a port built with HMS_TRACE_EVENTS.");
        }
        boolean first = header.endsWith(FIRST_FORMAT);
        if (!first && !header.endsWith(FORMAT)) {
            throw error("The format is " + Words.quote(header) + ", but this release reads " + FIRST_FORMAT + " and "
                    + FORMAT + ".");
        }
        sum(first ? FIRST_FORMAT : FORMAT);
        if (number(setting("table")) != fingerprint) {
            throw error("This is a run of another table, or this line is damaged. Give the table that the program"
                    + " was built from, or build it again.");
        }
        long rate = number(setting("clock"));
        String frequencies = setting("frequencies");
        if (rate == 0 || !List.of("set", "ignored").contains(frequencies)) {
            throw damaged("its clock or its frequencies are not as a port writes them");
        }
        List<Event> events = new ArrayList<>();
        String[] words = next();
        for (; !words[0].equals("end") && !words[0].equals("full"); words = next()) {
            Event event = event(words);
            if (!events.isEmpty()
                    && event.time() < events.get(events.size() - 1).time()) {
                throw damaged("its time goes backwards here");
            }
            if (events.size() >= MOST_EVENTS) {
                throw error("There are more than the limit of " + Words.count(MOST_EVENTS) + " events. Record fewer.");
            }
            events.add(event);
            if (first && event.kind() == Kind.OVERRUN) {
                events.add(new Event(line, Kind.DISCARD, event.time(), 0, event.task(), event.value()));
            }
        }
        long end = number(value(words));
        int endLine = line;
        Trace.Totals totals = first ? null : totals();
        long expected = crc.getValue();
        if (number(setting("crc")) != expected) {
            throw damaged("its checksum is wrong, so a line before this one is lost or changed");
        }
        if (nextHeader() != null) {
            throw error("A second trace starts here. Keep one run in a file.");
        }
        return new Trace(rate, frequencies.equals("set"), events, end, words[0].equals("full"), endLine, totals);
    }

    private Trace.Totals totals() throws IOException, TraceException {
        String[] words = next();
        if (words.length != 4 || !words[0].equals("totals")) {
            throw damaged("'totals' and three numbers should come here");
        }
        return new Trace.Totals(number(words[1]), number(words[2]), number(words[3]));
    }

    private Event event(String[] words) throws TraceException {
        Kind kind = KINDS.get(words[0]);
        if (kind == null
                || words.length != 2 + (kind.hasCore ? 1 : 0) + (kind.hasTask ? 1 : 0) + (kind.hasValue ? 1 : 0)) {
            throw damaged(Words.quote(String.join(" ", words))
                    + (kind == null ? " is no event" : " has too few or too many numbers"));
        }
        int at = 2;
        long core = kind.hasCore ? number(words[at++]) : 0;
        long task = kind.hasTask ? number(words[at++]) : 0;
        long value = kind.hasValue ? number(words[at]) : 0;
        if (core >= (kind == Kind.SLEEP || kind == Kind.WAKE ? domains : cores) || task >= tasks) {
            throw damaged("the table has no such core or task");
        }
        return new Event(line, kind, number(words[1]), (int) core, (int) task, value);
    }

    private String setting(String name) throws IOException, TraceException {
        String[] words = next();
        if (!words[0].equals(name)) {
            throw damaged("'" + name + "' should come here");
        }
        return value(words);
    }

    private String value(String[] words) throws TraceException {
        if (words.length != 2) {
            throw damaged("'" + words[0] + "' takes one value");
        }
        return words[1];
    }

    private long number(String word) throws TraceException {
        if (!NUMBER.matcher(word).matches()) {
            throw damaged(Words.quote(word) + " is no number");
        }
        return Long.parseLong(word);
    }

    /** The words of the next line that has any. */
    private String[] next() throws IOException, TraceException {
        for (String text = readLine(); text != null; text = readLine()) {
            if (!text.isEmpty()) {
                sum(text);
                return text.split(" ");
            }
        }
        throw error("The trace is cut: it ends before its 'crc' line. Let the program finish writing, and copy all"
                + " of its output.");
    }

    private @Nullable String nextHeader() throws IOException {
        for (String text = readLine(); text != null; text = readLine()) {
            if (HEADER.matcher(text).matches()) {
                return text;
            }
        }
        return null;
    }

    /** With single spaces, and without what lies past the longest line that is of use. */
    private @Nullable String readLine() throws IOException {
        int c = in.read();
        if (afterReturn && c == '\n') {
            c = in.read();
        }
        if (c < 0) {
            return null;
        }
        StringBuilder text = new StringBuilder();
        for (; c >= 0 && c != '\n' && c != '\r'; c = in.read()) {
            if (text.length() < LONGEST_LINE) {
                text.append((char) c);
            }
        }
        afterReturn = c == '\r';
        line++;
        return SPACE.matcher(text).replaceAll(" ").strip();
    }

    private void sum(String text) {
        crc.update((text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    private TraceException damaged(String cause) {
        return error("The trace is damaged or cut: " + cause + "." + AGAIN);
    }

    private TraceException error(String message) {
        return new TraceException(Math.max(1, line), message);
    }
}
