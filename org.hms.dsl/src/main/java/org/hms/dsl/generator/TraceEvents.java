package org.hms.dsl.generator;

import static org.hms.dsl.generator.JsonLayout.number;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.jspecify.annotations.Nullable;

/**
 * Writes the Trace Event format for Perfetto: a process per cluster, a thread per core, another for a cluster's own
 * sleeps, and a counter per clock.
 */
final class TraceEvents {
    private final JsonGenerator json;
    private final VerifiedTable table;
    private final TickScale microseconds;
    private final Map<String, Integer> processes = new HashMap<>();

    private TraceEvents(VerifiedTable table, JsonGenerator json) {
        this.json = json;
        this.table = table;
        this.microseconds = new TickScale(table.schedule().tick(), Unit.MICROSECOND);
    }

    static void write(VerifiedTable table, Writer out) throws IOException {
        try (JsonGenerator json = JsonLayout.tight(out)) {
            json.writeStartObject();
            json.writeStringField("displayTimeUnit", "ns");
            json.writeObjectFieldStart("otherData");
            json.writeStringField("system", table.system().name());
            JsonLayout.stamp(json, table.stamp());
            json.writeEndObject();
            json.writeArrayFieldStart("traceEvents");
            TraceEvents trace = new TraceEvents(table, json);
            for (Cluster cluster : table.system().platform().clusters()) {
                trace.describe(cluster);
            }
            trace.slices();
            trace.sleeps();
            json.writeEndArray();
            json.writeEndObject();
        }
        out.write('\n');
    }

    private void describe(Cluster cluster) throws IOException {
        processes.put(cluster.name(), processes.size() + 1);
        name("process_name", cluster.name(), null, cluster.name());
        for (int core = 0; core < cluster.cores(); core++) {
            name("thread_name", cluster.name(), core, cluster.name() + " " + core);
        }
        if (!table.specification().power(cluster.name()).clusterSleeps().isEmpty()) {
            name("thread_name", cluster.name(), cluster.cores(), cluster.name() + " cluster");
        }
    }

    private void slices() throws IOException {
        Map<String, Rational> clocks = new HashMap<>();
        Map<Rational, String> frequencies = new HashMap<>();
        List<Slice> slices = new ArrayList<>(table.schedule().slices());
        slices.sort(Comparator.comparingLong(Slice::start));
        for (Slice slice : slices) {
            String hertz = frequencies.computeIfAbsent(slice.frequency(), Literals::decimal);
            String clock =
                    slice.cluster() + (cluster(slice.cluster()).sharedClock() ? "" : " " + slice.core()) + " clock";
            if (!slice.frequency().equals(clocks.put(clock, slice.frequency()))) {
                begin("C", clock, slice.cluster(), slice.core());
                number(json, "ts", microseconds.of(slice.start()));
                json.writeObjectFieldStart("args");
                number(json, "Hz", hertz);
                end();
            }
            begin("X", slice.task(), slice.cluster(), slice.core());
            span("job", slice.start(), slice.end());
            json.writeNumberField("job", slice.job());
            number(json, "frequency_hz", hertz);
            end();
        }
    }

    /** The trace shows one pass, so a sleep that runs past its end goes on at its start. */
    private void sleeps() throws IOException {
        long horizon = table.schedule().horizonTicks();
        for (Sleep sleep : table.schedule().sleeps()) {
            sleep(sleep, sleep.start(), Math.min(sleep.end(), horizon));
            if (sleep.end() > horizon) {
                sleep(sleep, 0, sleep.end() - horizon);
            }
        }
    }

    private void sleep(Sleep sleep, long start, long end) throws IOException {
        int thread = Objects.requireNonNullElse(
                sleep.core(), cluster(sleep.cluster()).cores());
        begin("X", "sleep " + sleep.state(), sleep.cluster(), thread);
        span("sleep", start, end);
        json.writeStringField("state", sleep.state());
        end();
    }

    private void name(String kind, String cluster, @Nullable Integer thread, String name) throws IOException {
        begin("M", kind, cluster, thread);
        json.writeObjectFieldStart("args");
        json.writeStringField("name", name);
        end();
    }

    /** Perfetto takes thread numbers to be unique across processes, and distinct from those of the processes. */
    private void begin(String phase, String name, String cluster, @Nullable Integer thread) throws IOException {
        int process = Objects.requireNonNull(processes.get(cluster));
        json.writeStartObject();
        json.writeStringField("ph", phase);
        json.writeStringField("name", name);
        json.writeNumberField("pid", process);
        if (thread != null) {
            json.writeNumberField("tid", process * 10_000 + thread);
        }
    }

    /** Writes an event's times, and opens its arguments. */
    private void span(String category, long start, long end) throws IOException {
        number(json, "ts", microseconds.of(start));
        number(json, "dur", microseconds.of(end - start));
        json.writeStringField("cat", category);
        json.writeObjectFieldStart("args");
    }

    /** Closes the arguments and their event. */
    private void end() throws IOException {
        json.writeEndObject();
        json.writeEndObject();
    }

    private Cluster cluster(String name) {
        return table.system().platform().cluster(name).orElseThrow();
    }
}
