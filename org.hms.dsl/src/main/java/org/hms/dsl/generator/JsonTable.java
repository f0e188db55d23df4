package org.hms.dsl.generator;

import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.Map;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;

/** Writes {@code <System>.schedule.json}, one slice a line. */
public final class JsonTable {
    /** The value of the {@code format} field. */
    public static final String FORMAT = "hms-schedule/1";

    private JsonTable() {}

    public static void write(Schedule schedule, Writer out) throws IOException {
        StringBuilder line = new StringBuilder("{\n  \"format\": \"" + FORMAT + "\",\n");
        line.append("  \"system\": ").append(Literals.json(schedule.system())).append(",\n");
        line.append("  \"method\": ").append(Literals.json(schedule.method())).append(",\n");
        line.append("  \"tick_ns\": ")
                .append(Literals.nanoseconds(schedule.tick()))
                .append(",\n");
        line.append("  \"horizon_ticks\": ").append(schedule.horizonTicks()).append(",\n");
        line.append("  \"energy_j\": ")
                .append(Literals.decimal(schedule.energy()))
                .append(",\n");
        line.append("  \"lower_bound_j\": ")
                .append(Literals.decimalBelow(schedule.lowerBound()))
                .append(",\n");
        out.append(line.append("  \"slices\": ["));
        Map<String, String> names = new HashMap<>();
        Map<Rational, String> frequencies = new HashMap<>();
        String separator = "\n";
        for (Slice slice : schedule.slices()) {
            line.setLength(0);
            line.append(separator)
                    .append("    {\"cluster\": ")
                    .append(names.computeIfAbsent(slice.cluster(), Literals::json));
            line.append(", \"core\": ").append(slice.core());
            line.append(", \"start\": ").append(slice.start());
            line.append(", \"end\": ").append(slice.end());
            line.append(", \"task\": ").append(names.computeIfAbsent(slice.task(), Literals::json));
            line.append(", \"job\": ").append(slice.job());
            line.append(", \"frequency_hz\": ")
                    .append(frequencies.computeIfAbsent(slice.frequency(), Literals::decimal));
            out.append(line.append('}'));
            separator = ",\n";
        }
        out.write("\n  ]\n}\n");
    }
}
