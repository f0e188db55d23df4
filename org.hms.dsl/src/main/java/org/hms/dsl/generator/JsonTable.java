package org.hms.dsl.generator;

import static org.hms.dsl.generator.JsonLayout.number;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;

/** Writes {@code <System>.schedule.json}, one slice, sleep, chain or price a line. */
public final class JsonTable {
    /** The value of the {@code format} field. */
    public static final String FORMAT = "hms-schedule/1";

    private final JsonGenerator json;
    private final Map<Rational, String> frequencies = new HashMap<>();

    /** Writes the fields of a list's item. */
    private interface Fields<T> {
        void write(T item) throws IOException;
    }

    private JsonTable(JsonGenerator json) {
        this.json = json;
    }

    public static void write(VerifiedTable table, Writer out) throws IOException {
        try (JsonGenerator json = JsonLayout.spaced(out)) {
            new JsonTable(json).table(table);
        }
        out.write('\n');
    }

    private void table(VerifiedTable table) throws IOException {
        Schedule schedule = table.schedule();
        json.writeStartObject();
        json.writeStringField("format", FORMAT);
        JsonLayout.stamp(json, table.stamp());
        json.writeStringField("system", schedule.system());
        json.writeStringField("method", schedule.method());
        number(json, "tick_ns", Literals.nanoseconds(schedule.tick()));
        if (schedule.tick().toExactDecimal().isEmpty()) {
            // No decimal number of nanoseconds is this tick, so only its frequency is exact.
            number(json, "tick_hz", Literals.decimal(Rational.ONE.over(schedule.tick())));
        }
        json.writeNumberField("horizon_ticks", schedule.horizonTicks());
        number(json, "energy_j", Literals.decimal(schedule.energy()));
        if (table.specification().has(Feature.TYPICAL_TIMES)) {
            number(
                    json,
                    "typical_energy_j",
                    Literals.decimal(table.audit().typical().energy()));
        }
        number(json, "lower_bound_j", Literals.decimalBelow(schedule.lowerBound()));
        list("slices", schedule.slices(), this::slice);
        if (table.specification().canSleep()) {
            list("sleeps", table.schedule().sleeps(), this::sleep);
        }
        if (!table.audit().chains().isEmpty()) {
            list("chains", table.audit().chains(), this::chain);
        }
        Proof proof = table.schedule().proof();
        if (proof != null) {
            json.writeObjectFieldStart("proof");
            json.writeBooleanField("whole_ticks", proof.wholeTicks());
            if (proof.clock() != null) {
                json.writeStringField("clock", proof.clock());
            }
            list("prices", proof.prices(), this::price);
            Rents rents = proof.rents();
            if (rents != null) {
                list("rents", rents.rents(), this::rent);
                list("wakings", rents.wakings(), this::waking);
                list("paths", rents.paths(), this::path);
                list("chains", rents.chains(), this::latency);
            }
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private void slice(Slice slice) throws IOException {
        json.writeStringField("cluster", slice.cluster());
        json.writeNumberField("core", slice.core());
        json.writeNumberField("start", slice.start());
        json.writeNumberField("end", slice.end());
        json.writeStringField("task", slice.task());
        json.writeNumberField("job", slice.job());
        number(json, "frequency_hz", frequencies.computeIfAbsent(slice.frequency(), Literals::decimal));
    }

    private void sleep(Sleep sleep) throws IOException {
        json.writeStringField("cluster", sleep.cluster());
        json.writeObjectField("core", sleep.core());
        json.writeNumberField("start", sleep.start());
        json.writeNumberField("end", sleep.end());
        json.writeStringField("state", sleep.state());
    }

    private void chain(Audit.Latency chain) throws IOException {
        json.writeStringField("name", chain.chain());
        json.writeNumberField("reaction_ticks", chain.reactionTicks());
        json.writeNumberField("age_ticks", chain.ageTicks());
    }

    private void price(Proof.Price price) throws IOException {
        json.writeStringField("task", price.task());
        json.writeNumberField("job", price.job());
        number(json, "work_w", Literals.decimal(price.work()));
        number(json, "dispatch_w", Literals.decimal(price.dispatch()));
        if (price.window() != 0) {
            number(json, "window_w", Literals.decimal(price.window()));
        }
    }

    private void rent(Rents.Rent rent) throws IOException {
        json.writeStringField("task", rent.task());
        if (!rent.jobs().isEmpty()) {
            json.writeFieldName("jobs");
            json.writeArray(
                    rent.jobs().stream().mapToInt(Integer::intValue).toArray(),
                    0,
                    rent.jobs().size());
        }
        json.writeArrayFieldStart("rent_w");
        for (double watts : rent.watts()) {
            json.writeNumber(Literals.decimal(watts));
        }
        json.writeEndArray();
    }

    private void waking(Rents.Waking waking) throws IOException {
        json.writeStringField("cluster", waking.cluster());
        json.writeStringField("sleep", waking.ofCores() ? "core" : "cluster");
        json.writeStringField("task", waking.task());
        number(json, "saving_w", Literals.decimal(waking.watts()));
    }

    private void path(List<Rents.Job> path) throws IOException {
        json.writeFieldName("tasks");
        json.writeArray(path.stream().map(Rents.Job::task).toArray(String[]::new), 0, path.size());
        json.writeFieldName("jobs");
        json.writeArray(path.stream().mapToInt(Rents.Job::job).toArray(), 0, path.size());
    }

    private void latency(Rents.Latency latency) throws IOException {
        json.writeStringField("name", latency.chain());
        json.writeNumberField("wait_ticks", latency.waitTicks());
    }

    private <T> void list(String name, List<T> items, Fields<T> fields) throws IOException {
        json.writeArrayFieldStart(name);
        for (T item : items) {
            json.writeStartObject();
            fields.write(item);
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
