package org.hms.dsl.generator;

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
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;

/**
 * Writes the Trace Event format for Perfetto: a process per cluster, a thread per core, another for a cluster's own
 * sleeps, and a counter per clock.
 */
final class TraceEvents {
    private final Writer out;
    private final TickScale microseconds;
    private final Map<String, Integer> processes = new HashMap<>();
    private String separator = "\n";

    private TraceEvents(Schedule schedule, Writer out) {
        this.out = out;
        this.microseconds = new TickScale(schedule.tick(), Unit.MICROSECOND);
    }

    static void write(VerifiedTable table, Writer out) throws IOException {
        TaskSystem system = table.system();
        Schedule schedule = table.schedule();
        TraceEvents trace = new TraceEvents(schedule, out);
        out.write("{\"displayTimeUnit\":\"ns\",\"otherData\":{\"system\":" + Literals.json(system.name())
                + "},\"traceEvents\":[");
        for (Cluster cluster : system.platform().clusters()) {
            trace.describe(cluster);
            if (!table.specification().power(cluster.name()).clusterSleeps().isEmpty()) {
                trace.name("thread_name", trace.thread(cluster.name(), cluster.cores()), cluster.name() + " cluster");
            }
        }
        Map<String, Rational> clocks = new HashMap<>();
        List<Slice> slices = new ArrayList<>(schedule.slices());
        slices.sort(Comparator.comparingLong(Slice::start));
        for (Slice slice : slices) {
            boolean shared =
                    system.platform().cluster(slice.cluster()).orElseThrow().sharedClock();
            String clock = slice.cluster() + (shared ? "" : " " + slice.core()) + " clock";
            if (!slice.frequency().equals(clocks.put(clock, slice.frequency()))) {
                trace.event("C", clock, slice, "\"args\":{\"Hz\":" + Literals.decimal(slice.frequency()) + "}");
            }
            trace.event(
                    "X",
                    slice.task(),
                    slice,
                    "\"dur\":" + trace.microseconds.of(slice.length()) + ",\"cat\":\"job\",\"args\":{\"job\":"
                            + slice.job() + ",\"frequency_hz\":" + Literals.decimal(slice.frequency()) + "}");
        }
        for (Sleep sleep : table.table().sleeps()) {
            int cores = system.platform().cluster(sleep.cluster()).orElseThrow().cores();
            String thread = trace.thread(sleep.cluster(), Objects.requireNonNullElse(sleep.core(), cores));
            long horizon = schedule.horizonTicks();
            // The trace shows one pass, so a sleep that runs past its end goes on at its start.
            trace.sleep(thread, sleep, sleep.start(), Math.min(sleep.end(), horizon));
            if (sleep.end() > horizon) {
                trace.sleep(thread, sleep, 0, sleep.end() - horizon);
            }
        }
        out.write("\n]}\n");
    }

    private void sleep(String thread, Sleep sleep, long start, long end) throws IOException {
        line("{\"ph\":\"X\",\"name\":" + Literals.json("sleep " + sleep.state()) + "," + thread + ",\"ts\":"
                + microseconds.of(start) + ",\"dur\":" + microseconds.of(end - start)
                + ",\"cat\":\"sleep\",\"args\":{\"state\":" + Literals.json(sleep.state()) + "}}");
    }

    private void describe(Cluster cluster) throws IOException {
        int process = processes.size() + 1;
        processes.put(cluster.name(), process);
        name("process_name", "\"pid\":" + process, cluster.name());
        for (int core = 0; core < cluster.cores(); core++) {
            name("thread_name", thread(cluster.name(), core), cluster.name() + " " + core);
        }
    }

    private void name(String kind, String ids, String name) throws IOException {
        line("{\"ph\":\"M\",\"name\":\"" + kind + "\"," + ids + ",\"args\":{\"name\":" + Literals.json(name) + "}}");
    }

    private void event(String phase, String name, Slice slice, String rest) throws IOException {
        line("{\"ph\":\"" + phase + "\",\"name\":" + Literals.json(name) + "," + thread(slice.cluster(), slice.core())
                + ",\"ts\":" + microseconds.of(slice.start()) + "," + rest + "}");
    }

    /** Perfetto takes thread numbers to be unique across processes, and distinct from those of the processes. */
    private String thread(String cluster, int core) {
        int process = Objects.requireNonNull(processes.get(cluster));
        return "\"pid\":" + process + ",\"tid\":" + (process * 10_000 + core);
    }

    private void line(String event) throws IOException {
        out.append(separator).append(event);
        separator = ",\n";
    }
}
