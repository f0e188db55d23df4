package org.hms.dsl.generator;

import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;

/** Writes {@code <System>.schedule.json}, one slice, sleep, chain or price a line. */
public final class JsonTable {
    /** The value of the {@code format} field. */
    public static final String FORMAT = "hms-schedule/1";

    private JsonTable() {}

    public static void write(VerifiedTable table, Writer out) throws IOException {
        Schedule schedule = table.schedule();
        StringBuilder line = new StringBuilder("{\n  \"format\": \"" + FORMAT + "\",\n");
        line.append("  \"system\": ").append(Literals.json(schedule.system())).append(",\n");
        line.append("  \"method\": ").append(Literals.json(schedule.method())).append(",\n");
        line.append("  \"tick_ns\": ")
                .append(Literals.nanoseconds(schedule.tick()))
                .append(",\n");
        if (schedule.tick().toExactDecimal().isEmpty()) {
            // No decimal number of nanoseconds is this tick, so only its frequency is exact.
            line.append("  \"tick_hz\": ")
                    .append(Literals.decimal(Rational.ONE.over(schedule.tick())))
                    .append(",\n");
        }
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
        out.write("\n  ]");
        if (table.specification().canSleep()) {
            list("sleeps", table.table().sleeps(), JsonTable::sleep, out);
        }
        if (!table.audit().chains().isEmpty()) {
            list("chains", table.audit().chains(), JsonTable::chain, out);
        }
        Proof proof = table.table().proof().orElse(null);
        if (proof != null) {
            String clock = proof.clock();
            out.write(",\n  \"proof\": {\"whole_ticks\": " + proof.wholeTicks()
                    + (clock == null ? "" : ", \"clock\": " + Literals.json(clock)) + ", \"prices\": [");
            items(proof.prices(), JsonTable::price, out);
            out.write("}");
        }
        out.write("\n}\n");
    }

    private static String price(Proof.Price price) {
        return "{\"task\": " + Literals.json(price.task()) + ", \"job\": " + price.job() + ", \"work_w\": "
                + Literals.decimal(price.work()) + ", \"dispatch_w\": " + Literals.decimal(price.dispatch())
                + (price.window() == 0 ? "" : ", \"window_w\": " + Literals.decimal(price.window())) + "}";
    }

    private static String sleep(Sleep sleep) {
        return "{\"cluster\": " + Literals.json(sleep.cluster()) + ", \"core\": " + sleep.core() + ", \"start\": "
                + sleep.start() + ", \"end\": " + sleep.end() + ", \"state\": " + Literals.json(sleep.state()) + "}";
    }

    private static String chain(Audit.Latency chain) {
        return "{\"name\": " + Literals.json(chain.chain()) + ", \"reaction_ticks\": " + chain.reactionTicks()
                + ", \"age_ticks\": " + chain.ageTicks() + "}";
    }

    private static <T> void list(String name, List<T> items, Function<T, String> json, Writer out) throws IOException {
        out.write(",\n  \"" + name + "\": [");
        items(items, json, out);
    }

    private static <T> void items(List<T> items, Function<T, String> json, Writer out) throws IOException {
        String separator = "\n    ";
        for (T item : items) {
            out.append(separator).append(json.apply(item));
            separator = ",\n    ";
        }
        out.write("\n  ]");
    }
}
