package org.hms.dsl.generator;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Table;

/** Writes the JSON's slices and its sleeps as a CSV file each, with their times in nanoseconds besides. */
final class CsvTable {
    private CsvTable() {}

    static void write(Schedule schedule, Writer out) throws IOException {
        Map<String, String> names = new HashMap<>();
        for (Slice slice : schedule.slices()) {
            names.computeIfAbsent(slice.cluster(), Literals::csv);
            names.computeIfAbsent(slice.task(), Literals::csv);
        }
        markEncoding(names.keySet().stream(), out);
        out.write("cluster,core,start,end,task,job,frequency_hz,start_ns,end_ns\n");
        Map<Rational, String> frequencies = new HashMap<>();
        TickScale nanoseconds = new TickScale(schedule.tick(), Unit.NANOSECOND);
        StringBuilder line = new StringBuilder();
        for (Slice slice : schedule.slices()) {
            line.setLength(0);
            line.append(names.get(slice.cluster())).append(',').append(slice.core());
            line.append(',').append(slice.start()).append(',').append(slice.end());
            line.append(',').append(names.get(slice.task())).append(',').append(slice.job());
            line.append(',').append(frequencies.computeIfAbsent(slice.frequency(), Literals::decimal));
            line.append(',').append(nanoseconds.of(slice.start())).append(',').append(nanoseconds.of(slice.end()));
            out.append(line.append('\n'));
        }
    }

    /** A cluster's own sleep has no core. */
    static void writeSleeps(Table table, Writer out) throws IOException {
        markEncoding(table.sleeps().stream().flatMap(sleep -> Stream.of(sleep.cluster(), sleep.state())), out);
        out.write("cluster,core,start,end,state,start_ns,end_ns\n");
        TickScale nanoseconds = new TickScale(table.schedule().tick(), Unit.NANOSECOND);
        for (Sleep sleep : table.sleeps()) {
            out.write(Literals.csv(sleep.cluster()) + "," + Objects.toString(sleep.core(), "") + "," + sleep.start()
                    + "," + sleep.end() + "," + Literals.csv(sleep.state()) + "," + nanoseconds.of(sleep.start()) + ","
                    + nanoseconds.of(sleep.end()) + "\n");
        }
    }

    /** Without a byte-order mark, Excel reads UTF-8 as the local code page. */
    private static void markEncoding(Stream<String> names, Writer out) throws IOException {
        if (!names.allMatch(StandardCharsets.US_ASCII.newEncoder()::canEncode)) {
            out.write('\uFEFF');
        }
    }
}
