package org.hms.dsl.generator;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.ByteOrderMark;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;

/** Writes the JSON's slices and its sleeps as a CSV file each, with their times in nanoseconds besides. */
final class CsvTable {
    static final String SLEEPS = ".sleeps.csv";
    static final List<String> SLICE_COLUMNS =
            List.of("cluster", "core", "start", "end", "task", "job", "frequency_hz", "start_ns", "end_ns");
    static final List<String> SLEEP_COLUMNS = List.of("cluster", "core", "start", "end", "state", "start_ns", "end_ns");

    private CsvTable() {}

    static void write(Schedule schedule, Writer out) throws IOException {
        Map<String, String> names = new HashMap<>();
        for (Slice slice : schedule.slices()) {
            names.computeIfAbsent(slice.cluster(), Csv::text);
            names.computeIfAbsent(slice.task(), Csv::text);
        }
        markEncoding(names.keySet().stream(), out);
        Csv csv = new Csv(out, SLICE_COLUMNS);
        Map<Rational, String> frequencies = new HashMap<>();
        TickScale nanoseconds = new TickScale(schedule.tick(), Unit.NANOSECOND);
        for (Slice slice : schedule.slices()) {
            csv.printRecord(
                    names.get(slice.cluster()),
                    slice.core(),
                    slice.start(),
                    slice.end(),
                    names.get(slice.task()),
                    slice.job(),
                    frequencies.computeIfAbsent(slice.frequency(), Literals::decimal),
                    nanoseconds.of(slice.start()),
                    nanoseconds.of(slice.end()));
        }
    }

    /** A cluster's own sleep has no core. */
    static void writeSleeps(Schedule table, Writer out) throws IOException {
        markEncoding(table.sleeps().stream().flatMap(sleep -> Stream.of(sleep.cluster(), sleep.state())), out);
        Csv csv = new Csv(out, SLEEP_COLUMNS);
        TickScale nanoseconds = new TickScale(table.tick(), Unit.NANOSECOND);
        for (Sleep sleep : table.sleeps()) {
            csv.printRecord(
                    Csv.text(sleep.cluster()),
                    sleep.core(),
                    sleep.start(),
                    sleep.end(),
                    Csv.text(sleep.state()),
                    nanoseconds.of(sleep.start()),
                    nanoseconds.of(sleep.end()));
        }
    }

    /** Without a byte-order mark, Excel reads UTF-8 as the local code page. */
    private static void markEncoding(Stream<String> names, Writer out) throws IOException {
        if (!names.allMatch(StandardCharsets.US_ASCII.newEncoder()::canEncode)) {
            out.write(ByteOrderMark.UTF_BOM);
        }
    }
}
